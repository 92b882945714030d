// The box-plus of two magnitudes in each lane, at four steps per unit of LLR. Combinational.
// It is the smaller one, less a term of their gap, plus a term of their sum. That is never above
// the smaller one, and with these tables never negative.
// Model: ldpc_golden.rules.amin.ApproximateMinStar.box_plus
module ldpc_cnu_box_plus #(
  parameter int Lanes    = 1,
  parameter int MagWidth = 5,
  parameter bit Certain  = 1'b1,  // full scale counts as infinite
  parameter bit Tuned    = 1'b0,  // the model's searched tables
  parameter bit Last     = 1'b0   // those for the last box-plus of a row
) (
  input  logic [Lanes*MagWidth-1:0] a_i,
  input  logic [Lanes*MagWidth-1:0] b_i,
  input  logic [Lanes-1:0]          alone_i,  // the result is a_i
  output logic [Lanes*MagWidth-1:0] result_o
);
  localparam int GapWidth = MagWidth + 1;

  typedef logic [MagWidth-1:0] mag_t;

  logic [Lanes*GapWidth-1:0] gaps;
  logic [Lanes*6-1:0]        terms;

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      gaps[i*GapWidth+:GapWidth] =
          {1'b0, a_i[i*MagWidth+:MagWidth]} - {1'b0, b_i[i*MagWidth+:MagWidth]};
    end
  end

  ldpc_cnu_box_terms #(
    .Lanes(Lanes), .MagWidth(MagWidth), .Certain(Certain), .Tuned(Tuned), .Last(Last)
  ) u_terms (
    .a_i, .b_i, .gaps_i(gaps), .alone_i, .terms_o(terms)
  );

  always_comb begin
    logic [1:0] of_gap, of_sum;
    logic [2:0] change;
    logic       near, low;
    mag_t       smaller;
    for (int i = 0; i < Lanes; i++) begin
      {near, of_gap, low, of_sum} = terms[i*6+:6];
      of_sum = of_sum & {2{low}};
      // The sum's term less the gap's, from -3 to 0, without a carry chain of its own.
      change = {of_sum != of_gap, of_sum[1] ^ of_gap[1] ^ (of_gap[0] && !of_sum[0]),
                of_sum[0] ^ of_gap[0]} & {3{near}};
      smaller = gaps[i*GapWidth+MagWidth] || alone_i[i] ? a_i[i*MagWidth+:MagWidth]
                                                        : b_i[i*MagWidth+:MagWidth];
      result_o[i*MagWidth+:MagWidth] = mag_t'($signed(change)) + smaller;
    end
  end
endmodule
