// Says whether a word satisfies all 288 checks. Combinational.
module ldpc_wimax_syndrome
  import ldpc_wimax_tables_pkg::*;
(
  input  logic [Columns*Z-1:0] word_i,
  output logic                 satisfied_o
);
  function automatic logic [Rows*Z-1:0] syndrome(input logic [Columns*Z-1:0] word);
    logic [Rows*Z-1:0] checks;
    logic [7:0] row, column, shift;
    checks = '0;
    for (int e = 0; e < Circulants; e++) begin
      {row, column, shift} = Matrix[24*e+:24];
      checks[row*Z+:Z] = checks[row*Z+:Z] ^ Z'({2{word[column*Z+:Z]}} >> shift);
    end
    return checks;
  endfunction

  assign satisfied_o = syndrome(word_i) == '0;
endmodule
