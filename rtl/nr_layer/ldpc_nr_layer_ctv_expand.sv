// The de-compressor for one slot: its CTV messages, from their signs and their rows' minima.
// Combinational.
// Model: ldpc_golden.rules.iams, ldpc_golden.rules.min_sum
module ldpc_nr_layer_ctv_expand #(
  parameter int Z         = 52,
  parameter int Slot      = 0,
  parameter int IdxWidth  = 4,
  parameter int MagWidth  = 3,
  parameter bit TieOffset = 1'b1,  // equation (10): an offset where both minima are others' and equal
  localparam int Minima   = 2 * (IdxWidth + MagWidth)
) (
  input  logic                      offset_i,  // equation (5): an offset on every lane
  input  logic [Z-1:0]              sign_i,
  input  logic [Z*Minima-1:0]       minima_i,
  output logic [Z*(MagWidth+1)-1:0] ctv_o      // sign and magnitude
);
  localparam logic [IdxWidth-1:0] Here = IdxWidth'(Slot);

  always_comb begin
    logic [IdxWidth-1:0] idx1, idx2;
    logic [MagWidth-1:0] min1, min2, magnitude;
    logic offset;
    for (int lane = 0; lane < Z; lane++) begin
      {idx2, min2, idx1, min1} = minima_i[lane*Minima+:Minima];
      magnitude = idx1 == Here ? min2 : min1;
      offset = offset_i || (TieOffset && min1 == min2 && idx1 != Here && idx2 != Here);
      magnitude -= MagWidth'(offset && magnitude != '0);
      ctv_o[lane*(MagWidth+1)+:MagWidth+1] = {sign_i[lane], magnitude};
    end
  end
endmodule
