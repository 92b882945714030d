// The check node unit that splits in two: Cui et al., Fig. 13. Combinational.
//
// Slots below Half go to one subunit and the others to a second. For a pair of rows each subunit's
// result stands; otherwise compare and select joins them, and both halves get the joint minima.
// A lane of minima is {idx2, min2, idx1, min1}, with slot numbers for indices.
module ldpc_nr_layer_cnu #(
  parameter int Z        = 52,
  parameter int Slots    = 10,
  parameter int Half     = 5,
  parameter int MagWidth = 3,
  localparam int IdxWidth = $clog2(Slots),
  localparam int Minima   = 2 * (IdxWidth + MagWidth)
) (
  input  logic                        paired_i,
  input  logic [Slots-1:0]            used_i,
  input  logic [Slots*Z-1:0]          vtc_sign_i,
  input  logic [Slots*Z*MagWidth-1:0] vtc_magnitude_i,
  output logic [Slots*Z-1:0]          ctv_sign_o,
  output logic [Z*Minima-1:0]         low_o,
  output logic [Z*Minima-1:0]         high_o
);
  localparam int Width = Z * MagWidth;

  logic [Slots*Width-1:0] magnitude;
  logic [Z*Minima-1:0] low, high, joint;

  for (genvar slot = 0; slot < Slots; slot++) begin : g_slot
    assign magnitude[slot*Width+:Width] = used_i[slot] ? vtc_magnitude_i[slot*Width+:Width] : '1;
  end

  ldpc_min_finder #(.Lanes(Z), .Edges(Half), .MagWidth(MagWidth), .IdxWidth(IdxWidth)) u_low (
    .magnitude_i(magnitude[Half*Width-1:0]), .minima_o(low)
  );

  ldpc_min_finder #(
    .Lanes(Z), .Edges(Slots - Half), .MagWidth(MagWidth), .IdxWidth(IdxWidth), .FirstEdge(Half)
  ) u_high (.magnitude_i(magnitude[Slots*Width-1:Half*Width]), .minima_o(high));

  ldpc_min_merge #(.Lanes(Z), .MagWidth(MagWidth), .IdxWidth(IdxWidth)) u_select (
    .first_i(low), .second_i(high), .minima_o(joint)
  );

  assign low_o  = paired_i ? low : joint;
  assign high_o = paired_i ? high : joint;

  always_comb begin
    logic [Z-1:0] low_parity, high_parity;
    {low_parity, high_parity} = '0;
    for (int slot = 0; slot < Slots; slot++) begin
      if (slot < Half) low_parity ^= vtc_sign_i[slot*Z+:Z] & {Z{used_i[slot]}};
      else high_parity ^= vtc_sign_i[slot*Z+:Z] & {Z{used_i[slot]}};
    end
    if (!paired_i) {low_parity, high_parity} = {2{low_parity ^ high_parity}};
    for (int slot = 0; slot < Slots; slot++) begin
      ctv_sign_o[slot*Z+:Z] = vtc_sign_i[slot*Z+:Z] ^ (slot < Half ? low_parity : high_parity);
    end
  end
endmodule
