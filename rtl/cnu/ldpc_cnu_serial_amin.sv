// Serial approximate-min* check nodes (Jones et al.), one a lane, at four steps per unit of LLR.
// A lane keeps the least magnitude and the box-plus of all the others. The least edge gets that
// sum, and at least 1 unless one of the others is 0; the others get it combined with the least.
// Timing and signs: see ldpc_cnu_serial_track. The minimum feeds the sum but never hears from it,
// so a register may part the two loops; the outputs then come a cycle later.
// Model: rule amin:floor=1, with the seed as the first edge
module ldpc_cnu_serial_amin #(
  parameter int Lanes     = 384,
  parameter int MagWidth  = 5,
  parameter int EdgeWidth = 5,
  parameter bit Certain   = 1'b1,  // full scale counts as infinite
  parameter bit Tuned     = 1'b0,  // the model's searched tables
  parameter bit Parted    = 1'b0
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

  // 4 log(1 + exp(-x / 4)) is taken as 3 at 0, and as 2 and 1 below two limits.
  function automatic logic [1:0] bump(logic [MagWidth:0] x, int two_below, int one_below);
    return x == 0 ? 2'd3 : int'(x) < two_below ? 2'd2 : int'(x) < one_below ? 2'd1 : 2'd0;
  endfunction

  // Of two magnitudes; never above the smaller one. With these tables it is never negative either.
  function automatic mag_t box_plus(mag_t a, mag_t b, bit last);
    logic [MagWidth:0] gap;
    logic [1:0]        of_gap, of_sum, loss;
    mag_t              smaller;
    gap     = {1'b0, a} - {1'b0, b};
    smaller = gap[MagWidth] ? a : b;
    of_gap  = bump(gap[MagWidth] ? -gap : gap, Tuned && last ? 3 : 4, Tuned ? 8 : 9);
    of_sum  = bump({1'b0, a} + {1'b0, b}, Tuned && last ? 3 : 4, Tuned && last ? 11 : 9);
    loss    = of_gap - of_sum;
    if (Certain && (&a || &b) || Tuned && of_gap == '0) loss = '0;
    return smaller - mag_t'(loss);
  endfunction

  // The minimum's loop passes on the larger of each new magnitude and the least so far.
  logic [Lanes*MagWidth-1:0] min_d, min_q, other_d;
  logic [Lanes-1:0]          lower_d;
  logic                      has_min_q;  // the row has had an edge

  always_comb begin
    mag_t mag, least;
    for (int i = 0; i < Lanes; i++) begin
      mag        = mag_i[i*MagWidth+:MagWidth];
      least      = min_q[i*MagWidth+:MagWidth];
      lower_d[i] = !has_min_q || mag < least;
      min_d[i*MagWidth+:MagWidth]   = lower_d[i] ? mag : least;
      other_d[i*MagWidth+:MagWidth] = lower_d[i] ? least : mag;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i)      {has_min_q, min_q} <= {seeded_i, seed_mag_i};
    else if (valid_i) {has_min_q, min_q} <= {1'b1, min_d};
  end

  logic [Lanes*MagWidth-1:0] least_so_far, other;
  logic [Lanes-1:0]          lower, sign, seed_sign;
  logic [EdgeWidth-1:0]      number;
  logic                      start, seeded, valid, last, has_other;

  if (Parted) begin : g_parted
    always_ff @(posedge clk_i) begin
      start        <= start_i;
      seeded       <= seeded_i;
      seed_sign    <= seed_sign_i;
      valid        <= valid_i;
      last         <= last_i;
      number       <= edge_i;
      sign         <= sign_i;
      lower        <= lower_d;
      least_so_far <= min_d;
      other        <= other_d;
      has_other    <= has_min_q;
    end
  end else begin : g_joined
    assign start        = start_i;
    assign seeded       = seeded_i;
    assign seed_sign    = seed_sign_i;
    assign valid        = valid_i;
    assign last         = last_i;
    assign number       = edge_i;
    assign sign         = sign_i;
    assign lower        = lower_d;
    assign least_so_far = min_d;
    assign other        = other_d;
    assign has_other    = has_min_q;
  end

  // The sum's loop.
  logic [Lanes*MagWidth-1:0] sum_d, sum_q, held_sum_q;
  logic [Lanes-1:0]          silent_d, silent_q, held_silent_q;  // silent: the sum has a 0
  logic                      has_sum_q;  // the row has had two edges

  always_comb begin
    mag_t term;
    for (int i = 0; i < Lanes; i++) begin
      term        = other[i*MagWidth+:MagWidth];
      silent_d[i] = term == '0 || has_sum_q && silent_q[i];
      sum_d[i*MagWidth+:MagWidth] =
          has_sum_q ? box_plus(sum_q[i*MagWidth+:MagWidth], term, 1'b0) : term;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start)      has_sum_q <= 1'b0;
    else if (valid) has_sum_q <= has_other;
    if (valid) {sum_q, silent_q} <= {sum_d, silent_d};
    if (valid && last) {min_o, held_sum_q, held_silent_q} <= {least_so_far, sum_d, silent_d};
  end

  always_comb begin
    mag_t sum;
    for (int i = 0; i < Lanes; i++) begin
      sum = held_sum_q[i*MagWidth+:MagWidth];
      mag_o[i*MagWidth+:MagWidth] = least_o[i] ? sum | mag_t'(sum == '0 && !held_silent_q[i])
                                               : box_plus(sum, min_o[i*MagWidth+:MagWidth], 1'b1);
    end
  end

  ldpc_cnu_serial_track #(.Lanes(Lanes), .EdgeWidth(EdgeWidth)) u_track (
    .clk_i, .start_i(start), .seeded_i(seeded), .seed_sign_i(seed_sign), .valid_i(valid),
    .last_i(last), .edge_i(number), .sign_i(sign), .lower_i(lower),
    .ask_edge_i, .ask_seed_i, .least_o, .index_o, .parity_o
  );
endmodule
