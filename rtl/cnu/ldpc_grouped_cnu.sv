// The check node unit of Lin, Wang and Lu: a grouped search, a register, and the scaler.
// The outputs follow valid_i by one cycle, and then hold.
//
// The edge of the first minimum gets 3/4 (alpha min1 + (1 - alpha) min2) and the others 3/4 min1,
// each rounded once, halves up, and saturated. An edge's sign is its own VTC sign XOR parity_o.
// Edge e is in group e % Groups. An absent edge is given sign 0 and a magnitude of all ones.
// Model: ldpc_golden.rules.grouped.ImprovedProbabilisticMinSum
module ldpc_grouped_cnu #(
  parameter  int Lanes           = 1,
  parameter  int Edges           = 19,
  parameter  int Groups          = 4,
  parameter  int AlphaSixteenths = 1,
  parameter  int MagWidth        = 5,  // of the VTC magnitudes
  parameter  int OutWidth        = 4,  // of the CTV magnitudes
  localparam int IdxWidth        = ldpc_pkg::index_width(Edges),
  localparam int Width           = IdxWidth + 2 * OutWidth
) (
  input  logic                            clk_i,
  input  logic                            valid_i,
  input  logic [Edges*Lanes-1:0]          sign_i,       // edge by edge, each with all its lanes
  input  logic [Edges*Lanes*MagWidth-1:0] magnitude_i,
  output logic [Lanes-1:0]                parity_o,
  output logic [Lanes*Width-1:0]          minima_o      // a lane is {idx1, min2, min1}, scaled
);
  if (AlphaSixteenths < 0 || AlphaSixteenths > 8) begin : g_bad_alpha
    $error("AlphaSixteenths must be 0 to 8");
  end

  localparam int Found    = IdxWidth + 2 * MagWidth;
  localparam int SumWidth = MagWidth + 6;

  logic [Lanes*Found-1:0] found, found_q;
  logic [Lanes-1:0]       parity;

  ldpc_grouped_search #(
    .Lanes(Lanes), .Edges(Edges), .Groups(Groups), .MagWidth(MagWidth)
  ) u_search (.magnitude_i, .minima_o(found));

  always_comb begin
    parity = '0;
    for (int index = 0; index < Edges; index++) parity ^= sign_i[index*Lanes+:Lanes];
  end

  always_ff @(posedge clk_i) begin
    if (valid_i) begin
      found_q  <= found;
      parity_o <= parity;
    end
  end

  // From 64ths of a step to a CTV magnitude.
  function automatic logic [OutWidth-1:0] round(logic [SumWidth-1:0] sum);
    logic [SumWidth-1:0] steps;
    steps = (sum + SumWidth'(32)) >> 6;
    return (steps >> OutWidth) != '0 ? '1 : OutWidth'(steps);
  endfunction

  always_comb begin
    logic [IdxWidth-1:0] idx1;
    logic [MagWidth-1:0] min1, min2;
    logic [SumWidth-1:0] blend;
    for (int lane = 0; lane < Lanes; lane++) begin
      {idx1, min2, min1} = found_q[lane*Found+:Found];
      // In sixteenths. By way of the gap, it takes fewer adders than two products would.
      blend = SumWidth'({min2, 4'b0}) - SumWidth'(AlphaSixteenths) * SumWidth'(MagWidth'(min2 - min1));
      minima_o[lane*Width+:Width] = {
        idx1,
        round(SumWidth'(3) * blend),
        round(SumWidth'(48) * SumWidth'(min1))
      };
    end
  end
endmodule
