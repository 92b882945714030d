// Whether a word, in codeword order, meets every check of the code. Combinational.
// Model: ldpc_golden.Code.satisfied
module ldpc_nr_layer_syndrome #(
  parameter int Bg   = 2,
  parameter int Z    = 52,
  parameter int Rows = 40,
  localparam int Columns = ldpc_nr_pkg::info_columns(Bg) + Rows
) (
  input  logic [Columns*Z-1:0] word_i,
  output logic                 satisfied_o
);
  function automatic int degree(int row);
    int count = 0;
    while (ldpc_nr_pkg::edge_column(Bg, row, count) >= 0) count++;
    return count;
  endfunction

  logic [Rows-1:0] failed;

  for (genvar row = 0; row < Rows; row++) begin : g_row
    localparam int Degree = degree(row);

    for (genvar index = 0; index < Degree; index++) begin : g_edge
      localparam int Column = ldpc_nr_pkg::edge_column(Bg, row, index);
      localparam int Shift = ldpc_nr_pkg::shift(Bg, Z, row, Column);
      logic [Z-1:0] bits, parity;

      assign bits = Z'({2{word_i[Column*Z+:Z]}} >> Shift);
      if (index == 0) begin : g_first
        assign parity = bits;
      end else begin : g_later
        assign parity = bits ^ g_edge[index-1].parity;
      end
    end

    assign failed[row] = |g_edge[Degree-1].parity;
  end

  assign satisfied_o = failed == '0;
endmodule
