// Brings the engines' results to the one unloader, a cycle later. InOrder, the engines take the
// turns that ldpc_nr_serial_dispatcher gave them. Else any that has a result may go.
module ldpc_nr_serial_collector
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Engines = 4,
  parameter bit InOrder = 1'b1
) (
  input  logic                               clk_i,
  input  logic                               rst_ni,
  input  logic [Engines-1:0]                 valid_i,
  input  logic [Engines*$bits(result_t)-1:0] results_i,
  output logic [Engines-1:0]                 ready_o,
  output logic                               valid_o,
  output result_t                            result_o,
  output engine_t                            engine_o,
  input  logic                               ready_i
);
  engine_t next;
  logic    found, take;

  ldpc_nr_serial_turns #(.Engines(Engines), .Strict(InOrder)) u_turns (
    .last_i(engine_o), .ready_i(valid_i), .found_o(found), .next_o(next)
  );

  assign take    = found && !valid_o;
  assign ready_o = Engines'(take) << next;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_o  <= 1'b0;
      engine_o <= engine_t'(Engines - 1);
    end else begin
      valid_o <= take || valid_o && !ready_i;
      if (take) engine_o <= next;
    end
    for (int e = 0; e < Engines; e++) begin
      if (!valid_o && next == engine_t'(e)) begin
        result_o <= results_i[e*$bits(result_t)+:$bits(result_t)];
      end
    end
  end
endmodule
