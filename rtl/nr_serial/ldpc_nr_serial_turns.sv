// Whose turn it is: the first engine after the last one that is ready. If Strict, none is skipped.
// Combinational.
module ldpc_nr_serial_turns
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Engines = 4,
  parameter bit Strict  = 1'b1
) (
  input  engine_t            last_i,
  input  logic [Engines-1:0] ready_i,
  output logic               found_o,
  output engine_t            next_o
);
  always_comb begin
    found_o = 1'b0;
    next_o  = '0;
    for (int last = 0; last < Engines; last++) begin
      for (int ahead = Strict ? 1 : Engines; ahead > 0; ahead--) begin
        if (last_i == engine_t'(last) && ready_i[(last+ahead)%Engines]) begin
          found_o = 1'b1;
          next_o  = engine_t'((last + ahead) % Engines);
        end
      end
    end
  end
endmodule
