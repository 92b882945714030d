// Brings two's-complement lanes to another width, saturating symmetrically: the most negative
// output code never occurs. Combinational.
// Model: ldpc_golden.formats.saturate
module ldpc_saturate #(
  parameter int Lanes    = 1,
  parameter int InWidth  = 8,
  parameter int OutWidth = 4,
  parameter int Limit    = 2 ** (OutWidth - 1) - 1
) (
  input  logic [Lanes*InWidth-1:0]  value_i,
  output logic [Lanes*OutWidth-1:0] value_o
);
  localparam int Width = InWidth > OutWidth ? InWidth : OutWidth;
  localparam logic signed [Width-1:0] High = Width'(Limit + 1), Low = Width'(-Limit);

  function automatic logic [OutWidth-1:0] clip(logic signed [InWidth-1:0] value);
    if (Width'(value) < Low) return OutWidth'(-Limit);
    if (!value[InWidth-1] && $unsigned(Width'(value)) >= $unsigned(High)) return OutWidth'(Limit);
    return OutWidth'(value);
  endfunction

  always_comb begin
    for (int lane = 0; lane < Lanes; lane++) begin
      value_o[lane*OutWidth+:OutWidth] = clip(value_i[lane*InWidth+:InWidth]);
    end
  end
endmodule
