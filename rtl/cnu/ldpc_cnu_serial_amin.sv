// Serial approximate-min* check nodes (Jones et al.), one a lane, at four steps per unit of LLR.
// A lane keeps the least magnitude and the box-plus of all the others. The least edge gets that
// sum, and at least 1 unless one of the others is 0; the others get it combined with the least.
// Timing and signs: see ldpc_cnu_serial_track. The minimum feeds the sum but never hears from it,
// so a register may part the two loops; all outputs then come a cycle later.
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

  // The minimum's loop passes on the larger of each new magnitude and the least so far.
  logic [Lanes*MagWidth-1:0] min_d, min_q, other_d;
  logic [Lanes-1:0]          lower;
  logic                      has_min_q;  // the row has had an edge

  always_comb begin
    mag_t mag, min;
    for (int i = 0; i < Lanes; i++) begin
      mag      = mag_i[i*MagWidth+:MagWidth];
      min      = min_q[i*MagWidth+:MagWidth];
      lower[i] = !has_min_q || mag < min;
      min_d[i*MagWidth+:MagWidth]   = lower[i] ? mag : min;
      other_d[i*MagWidth+:MagWidth] = lower[i] ? min : mag;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i)      {has_min_q, min_q} <= {seeded_i, seed_mag_i};
    else if (valid_i) {has_min_q, min_q} <= {1'b1, min_d};
  end

  logic [Lanes*EdgeWidth-1:0] index;
  logic [Lanes-1:0]           least, parity;

  ldpc_cnu_serial_track #(.Lanes(Lanes), .EdgeWidth(EdgeWidth)) u_track (
    .clk_i, .start_i, .seeded_i, .seed_sign_i, .valid_i, .last_i, .edge_i, .sign_i,
    .lower_i(lower), .ask_edge_i, .ask_seed_i, .least_o(least), .index_o(index), .parity_o(parity)
  );

  logic [Lanes*MagWidth-1:0] least_so_far, other;
  logic                      start, valid, last, has_other;

  if (Parted) begin : g_parted
    always_ff @(posedge clk_i) begin
      start        <= start_i;
      valid        <= valid_i;
      last         <= last_i;
      least_so_far <= min_d;
      other        <= other_d;
      has_other    <= has_min_q;
      least_o      <= least;
      index_o      <= index;
      parity_o     <= parity;
    end
  end else begin : g_joined
    assign start        = start_i;
    assign valid        = valid_i;
    assign last         = last_i;
    assign least_so_far = min_d;
    assign other        = other_d;
    assign has_other    = has_min_q;
    assign least_o      = least;
    assign index_o      = index;
    assign parity_o     = parity;
  end

  // The sum's loop.
  logic [Lanes*MagWidth-1:0] sum_d, sum_q, held_sum_q;
  logic [Lanes-1:0]          silent_d, silent_q, held_silent_q;  // silent: the sum has a 0
  logic                      has_sum_q;  // the row has had two edges

  ldpc_cnu_box_plus #(
    .Lanes(Lanes), .MagWidth(MagWidth), .Certain(Certain), .Tuned(Tuned)
  ) u_running (
    .a_i(other), .b_i(sum_q), .alone_i({Lanes{!has_sum_q}}), .result_o(sum_d)
  );

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      silent_d[i] = other[i*MagWidth+:MagWidth] == '0 || has_sum_q && silent_q[i];
    end
  end

  always_ff @(posedge clk_i) begin
    if (start)      has_sum_q <= 1'b0;
    else if (valid) has_sum_q <= has_other;
    if (valid) {sum_q, silent_q} <= {sum_d, silent_d};
    if (valid && last) {min_o, held_sum_q, held_silent_q} <= {least_so_far, sum_d, silent_d};
  end

  logic [Lanes*MagWidth-1:0] message;

  ldpc_cnu_box_plus #(
    .Lanes(Lanes), .MagWidth(MagWidth), .Certain(Certain), .Tuned(Tuned), .Last(1'b1)
  ) u_last (
    .a_i(held_sum_q), .b_i(min_o), .alone_i(least_o), .result_o(message)
  );

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      mag_o[i*MagWidth+:MagWidth] = message[i*MagWidth+:MagWidth]
          | mag_t'(least_o[i] && held_sum_q[i*MagWidth+:MagWidth] == '0 && !held_silent_q[i]);
    end
  end
endmodule
