// Finds an engine for each block that the loader starts, and holds the loaded block until that
// engine takes it. An engine has room for one such block, in the buffer that it is not decoding.
// InOrder, the engines take turns. Else an idle one is preferred, and then any that has room.
module ldpc_nr_serial_dispatcher
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Engines = 4,
  parameter bit InOrder = 1'b1
) (
  input  logic                              clk_i,
  input  logic                              rst_ni,
  // Loader
  input  logic                              start_i,
  output logic                              target_valid_o,
  output engine_t                           target_o,
  input  logic                              loaded_i,  // is taken at once
  input  block_t                            block_i,
  // Engines
  input  logic [Engines-1:0]                idle_i,
  output logic [Engines-1:0]                loaded_o,
  output logic [Engines*$bits(block_t)-1:0] blocks_o,
  input  logic [Engines-1:0]                take_i
);
  logic [Engines-1:0] room, idle;
  engine_t            next;
  logic               wanted_q, wanted, found;

  assign room   = ~loaded_o;
  assign idle   = room & idle_i;
  assign wanted = start_i || wanted_q;

  ldpc_nr_serial_turns #(.Engines(Engines), .Strict(InOrder)) u_turns (
    .last_i(target_o), .ready_i(!InOrder && idle != '0 ? idle : room), .found_o(found), .next_o(next)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      wanted_q       <= 1'b0;
      target_valid_o <= 1'b0;
      target_o       <= engine_t'(Engines - 1);
      loaded_o       <= '0;
    end else begin
      wanted_q       <= wanted && !found;
      target_valid_o <= wanted && found || target_valid_o && !loaded_i;
      if (wanted && found) target_o <= next;
      loaded_o <= loaded_o & ~take_i | Engines'(loaded_i) << target_o;
    end
    for (int e = 0; e < Engines; e++) begin
      if (room[e]) blocks_o[e*$bits(block_t)+:$bits(block_t)] <= block_i;
    end
  end
endmodule
