// Serial approximate-min* check nodes (Jones et al.), one a lane, at four steps per unit of LLR.
// A lane keeps the least magnitude and the box-plus of all the others. The least edge gets that
// sum, and at least 1 unless one of the others is 0; the others get it combined with the least.
// Timing and signs: see ldpc_cnu_serial_track.
// Model: rule amin:floor=1,certain=1, with the seed as the first edge
module ldpc_cnu_serial_amin #(
  parameter int Lanes     = 384,
  parameter int MagWidth  = 5,
  parameter int EdgeWidth = 5
) (
  input  logic                       clk_i,
  input  logic                       start_i,
  input  logic                       seeded_i,
  input  logic [Lanes-1:0]           seed_sign_i,
  input  logic [Lanes*MagWidth-1:0]  seed_mag_i,
  input  logic                       valid_i,
  input  logic                       last_i,
  input  logic [EdgeWidth-1:0]       edge_i,
  input  logic [Lanes-1:0]           sign_i,
  input  logic [Lanes*MagWidth-1:0]  mag_i,
  input  logic [EdgeWidth-1:0]       ask_edge_i,
  input  logic                       ask_seed_i,
  output logic [Lanes*MagWidth-1:0]  mag_o,        // of the message; combinational from ask_*
  output logic [Lanes-1:0]           least_o,      // mag_o is the least edge's message
  output logic [Lanes*MagWidth-1:0]  min_o,        // the least input magnitude
  output logic [Lanes*EdgeWidth-1:0] index_o,
  output logic [Lanes-1:0]           parity_o
);
  typedef logic [MagWidth-1:0] mag_t;

  if (MagWidth < 4) begin : g_bad_width
    $error("ldpc_cnu_serial_amin needs MagWidth >= 4");
  end

  // round(4 log(1 + exp(-x / 4)))
  function automatic logic [1:0] bump(logic [MagWidth:0] x);
    return x == 0 ? 2'd3 : x < 4 ? 2'd2 : x < 9 ? 2'd1 : 2'd0;
  endfunction

  // Of two magnitudes; never above the smaller one. With this table it is never negative either.
  function automatic mag_t box_plus(mag_t a, mag_t b);
    logic [MagWidth:0] gap;
    logic [1:0]        loss;
    mag_t              smaller;
    gap     = {1'b0, a} - {1'b0, b};
    smaller = gap[MagWidth] ? a : b;
    loss    = bump(gap[MagWidth] ? -gap : gap) - bump({1'b0, a} + {1'b0, b});
    if (&a || &b) loss = '0;  // full scale counts as certain
    return smaller - mag_t'(loss);
  endfunction

  logic [Lanes*MagWidth-1:0] min_d, min_q, sum_d, sum_q, held_sum_q;
  logic [Lanes-1:0]          lower, silent_d, silent_q, held_silent_q;  // silent: the sum has a 0
  logic                      has_min_q, has_sum_q;  // the row has had one edge; two edges

  always_comb begin
    mag_t mag, least, other;
    for (int i = 0; i < Lanes; i++) begin
      mag      = mag_i[i*MagWidth+:MagWidth];
      least    = min_q[i*MagWidth+:MagWidth];
      lower[i] = !has_min_q || mag < least;
      other    = lower[i] ? least : mag;
      silent_d[i] = other == '0 || has_sum_q && silent_q[i];
      min_d[i*MagWidth+:MagWidth] = lower[i] ? mag : least;
      sum_d[i*MagWidth+:MagWidth] = has_sum_q ? box_plus(sum_q[i*MagWidth+:MagWidth], other) : other;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i)      {has_min_q, has_sum_q, min_q} <= {seeded_i, 1'b0, seed_mag_i};
    else if (valid_i) {has_min_q, has_sum_q, min_q} <= {1'b1, has_min_q, min_d};
    if (valid_i) {sum_q, silent_q} <= {sum_d, silent_d};
    if (valid_i && last_i) {min_o, held_sum_q, held_silent_q} <= {min_d, sum_d, silent_d};
  end

  always_comb begin
    mag_t sum;
    for (int i = 0; i < Lanes; i++) begin
      sum = held_sum_q[i*MagWidth+:MagWidth];
      mag_o[i*MagWidth+:MagWidth] = least_o[i] ? sum | mag_t'(sum == '0 && !held_silent_q[i])
                                               : box_plus(sum, min_o[i*MagWidth+:MagWidth]);
    end
  end

  ldpc_cnu_serial_track #(.Lanes(Lanes), .EdgeWidth(EdgeWidth)) u_track (
    .clk_i, .start_i, .seeded_i, .seed_sign_i, .valid_i, .last_i, .edge_i, .sign_i,
    .lower_i(lower), .ask_edge_i, .ask_seed_i, .least_o, .index_o, .parity_o
  );
endmodule
