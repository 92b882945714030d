// Collects one flag for each code bit from the BNU set, over the two halves of a bit phase.
// word_o holds the flags, in codeword order, throughout the next phase.
module ldpc_wimax_collect
  import ldpc_wimax_tables_pkg::*;
(
  input  logic                 clk_i,
  input  logic                 half_i,
  input  logic [Nodes*Z-1:0]   flags_i,
  output logic [Columns*Z-1:0] word_o
);
  localparam int LeftBits = LeftColumns * Z;

  logic [Columns*Z-1:0] by_column;
  logic [LeftBits-1:0] left_q;

  ldpc_wimax_network #(.Inputs(Nodes), .Outputs(Columns), .Routes(NodeToColumn)) u_order (
    .half_i, .blocks_i(flags_i), .blocks_o(by_column)
  );

  always_ff @(posedge clk_i) begin
    left_q <= by_column[LeftBits-1:0];
    if (half_i) word_o <= {by_column[Columns*Z-1:LeftBits], left_q};
  end
endmodule
