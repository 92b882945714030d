// A tree that finds the two smallest magnitudes of each lane, and their edges. Combinational.
// Among equal magnitudes the first edge wins. An absent edge is given all ones, and must not be
// one of the first two. idx2 is exact on a tie, and whenever min2 is below all ones.
// Model: ldpc_golden.rules.minima.two_smallest
module ldpc_min_finder #(
  parameter int Lanes     = 1,
  parameter int Edges     = 2,
  parameter int MagWidth  = 3,
  parameter int IdxWidth  = ldpc_pkg::index_width(Edges),
  parameter int FirstEdge = 0,  // the number that the first edge reports
  localparam int Width    = 2 * (IdxWidth + MagWidth)
) (
  input  logic [Edges*Lanes*MagWidth-1:0] magnitude_i,  // edge by edge, each with all its lanes
  output logic [Lanes*Width-1:0]          minima_o      // a lane is {idx2, min2, idx1, min1}
);
  if (Edges == 1) begin : g_leaf
    // The second minimum is at full scale, so it never wins.
    always_comb begin
      for (int lane = 0; lane < Lanes; lane++) begin
        minima_o[lane*Width+:Width] = {IdxWidth'(FirstEdge), {MagWidth{1'b1}},
                                       IdxWidth'(FirstEdge), magnitude_i[lane*MagWidth+:MagWidth]};
      end
    end
  end else if (Edges == 2) begin : g_pair
    always_comb begin
      logic [IdxWidth+MagWidth-1:0] a, b;
      for (int lane = 0; lane < Lanes; lane++) begin
        a = {IdxWidth'(FirstEdge), magnitude_i[lane*MagWidth+:MagWidth]};
        b = {IdxWidth'(FirstEdge + 1), magnitude_i[(Lanes+lane)*MagWidth+:MagWidth]};
        minima_o[lane*Width+:Width] = b[MagWidth-1:0] < a[MagWidth-1:0] ? {a, b} : {b, a};
      end
    end
  end else begin : g_node
    // Splitting at a power of two leaves each half's index bits constant or already made.
    localparam int Low = 2 ** ($clog2(Edges) - 1);
    logic [Lanes*Width-1:0] low, high;

    ldpc_min_finder #(
      .Lanes(Lanes), .Edges(Low), .MagWidth(MagWidth), .IdxWidth(IdxWidth), .FirstEdge(FirstEdge)
    ) u_low (.magnitude_i(magnitude_i[Low*Lanes*MagWidth-1:0]), .minima_o(low));

    ldpc_min_finder #(
      .Lanes(Lanes), .Edges(Edges - Low), .MagWidth(MagWidth), .IdxWidth(IdxWidth),
      .FirstEdge(FirstEdge + Low)
    ) u_high (.magnitude_i(magnitude_i[Edges*Lanes*MagWidth-1:Low*Lanes*MagWidth]), .minima_o(high));

    ldpc_min_merge #(.Lanes(Lanes), .MagWidth(MagWidth), .IdxWidth(IdxWidth)) u_merge (
      .first_i(low), .second_i(high), .minima_o
    );
  end
endmodule
