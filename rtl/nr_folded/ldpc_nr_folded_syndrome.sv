// Tells, the cycle after check_i, whether the decisions satisfy every check of the base graph.
// Model: ldpc_golden.codes.code.Code.satisfied
module ldpc_nr_folded_syndrome
  import ldpc_nr_folded_pkg::*;
#(
  parameter int Z = 384
) (
  input  logic                 clk_i,
  input  logic                 check_i,
  input  logic                 bg2_i,  // read with the answer
  input  logic [Columns*Z-1:0] decisions_i,
  output logic                 satisfied_o
);
  logic [Rows-1:0] failed_q;

  for (genvar row = 0; row < Rows; row++) begin : g_row
    logic [Columns*Z-1:0] terms;

    for (genvar column = 0; column < Columns; column++) begin : g_column
      localparam int Shift = shift(Z, row, column);
      if (Shift < 0) begin : g_idle
        assign terms[column*Z+:Z] = '0;
      end else begin : g_edge
        assign terms[column*Z+:Z] = decisions_i[column*Z+:Z] >> Shift
                                  | decisions_i[column*Z+:Z] << (Z - Shift);
      end
    end

    always_ff @(posedge clk_i) begin
      if (check_i) failed_q[row] <= parities(terms) != '0;
    end
  end

  function automatic logic [Z-1:0] parities(logic [Columns*Z-1:0] circulants);
    parities = '0;
    for (int column = 0; column < Columns; column++) parities ^= circulants[column*Z+:Z];
  endfunction

  assign satisfied_o = bg2_i ? failed_q[Rows-1:Layers] == '0 : failed_q[Layers-1:0] == '0;
endmodule
