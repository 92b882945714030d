// Brings two's-complement lanes to another width, saturating symmetrically: the most negative
// output code never occurs. Combinational.
// Model: ldpc_golden.formats.saturate
module ldpc_saturate #(
  parameter int Lanes    = 1,
  parameter int InWidth  = 8,
  parameter int OutWidth = 4
) (
  input  logic [Lanes*InWidth-1:0]  value_i,
  output logic [Lanes*OutWidth-1:0] value_o
);
  localparam int Width = InWidth > OutWidth ? InWidth : OutWidth;

  // No comparators: a value fits if its top bits all equal its sign. The most negative code that
  // fits is then one too low, which only its last bit has to know.
  function automatic logic [OutWidth-1:0] clip(logic signed [InWidth-1:0] value);
    logic [Width-1:0] wide;
    logic [OutWidth-2:0] low;
    logic negative, fits;
    wide = Width'(value);
    {negative, low} = {wide[Width-1], wide[OutWidth-2:0]};
    fits = wide[Width-1:OutWidth-1] == {(Width - OutWidth + 1){negative}};
    clip = {negative, fits ? low : {(OutWidth - 1){!negative}}};
    clip[0] = low[0] || !fits || (negative && low >> 1 == '0);
  endfunction

  always_comb begin
    for (int lane = 0; lane < Lanes; lane++) begin
      value_o[lane*OutWidth+:OutWidth] = clip(value_i[lane*InWidth+:InWidth]);
    end
  end
endmodule
