// The two terms of ldpc_cnu_box_plus, as truth tables of a few low bits. Combinational.
// A lane has {near, gap's term, low, sum's term}. Both count only if near, and the sum's only if low.
// Kept as a unit: each output is about one LUT, and a mapper that sees the carry chains on either
// side spends four times that on a little speed.
(* keep_hierarchy = "yes" *)
module ldpc_cnu_box_terms #(
  parameter int Lanes    = 1,
  parameter int MagWidth = 5,
  parameter bit Certain  = 1'b1,
  parameter bit Tuned    = 1'b0,
  parameter bit Last     = 1'b0
) (
  input  logic [Lanes*MagWidth-1:0]     a_i,
  input  logic [Lanes*MagWidth-1:0]     b_i,
  input  logic [Lanes*(MagWidth+1)-1:0] gaps_i,  // a - b
  input  logic [Lanes-1:0]              alone_i,
  output logic [Lanes*6-1:0]            terms_o
);
  localparam int Bits = Tuned ? 3 : 4, Span = 2 ** Bits;  // no term reaches beyond Span

  // 4 log(1 + exp(-x / 4)) is taken as 3 at 0, and as 2 and 1 below two limits.
  localparam int TwoBelow    = Tuned && Last ? 3 : 4;
  localparam int GapOneBelow = Tuned ? 8 : 9;
  localparam int SumOneBelow = Tuned && Last ? 11 : 9;

  function automatic logic bump(int x, int one_below, int high);
    return (x == 0 ? 3 : x < TwoBelow ? 2 : x < one_below ? 1 : 0) / (1 + high) % 2 == 1;
  endfunction

  function automatic logic [2*Span-1:0] gap_table(int high);
    for (int n = 0; n < 2 * Span; n++) begin
      gap_table[n] = bump(n < Span ? n : 2 * Span - n, GapOneBelow, high);
    end
  endfunction

  function automatic logic [Span*Span-1:0] sum_table(int high);
    for (int n = 0; n < Span * Span; n++) sum_table[n] = bump(n / Span + n % Span, SumOneBelow, high);
  endfunction

  localparam logic [2*Span-1:0]    GapHigh = gap_table(1), GapLow = gap_table(0);
  localparam logic [Span*Span-1:0] SumHigh = sum_table(1), SumLow = sum_table(0);

  always_comb begin
    logic [MagWidth-1:0]    a, b;
    logic [MagWidth-Bits:0] gap_top;
    logic [Bits-1:0]        gap_rest;
    logic [Bits:0]          gap;
    logic [2*Bits-1:0]      both;
    logic                   near, low;
    for (int i = 0; i < Lanes; i++) begin
      a                   = a_i[i*MagWidth+:MagWidth];
      b                   = b_i[i*MagWidth+:MagWidth];
      {gap_top, gap_rest} = gaps_i[i*(MagWidth+1)+:MagWidth+1];
      gap  = {gap_top[MagWidth-Bits], gap_rest};
      both = {a[Bits-1:0], b[Bits-1:0]};
      near = (gap_top == '0 || &gap_top) && !alone_i[i] && !(Certain && (&a || &b));
      low  = (a | b) >> Bits == '0;
      terms_o[i*6+:6] = {near, GapHigh[gap], GapLow[gap], low, SumHigh[both], SumLow[both]};
    end
  end
endmodule
