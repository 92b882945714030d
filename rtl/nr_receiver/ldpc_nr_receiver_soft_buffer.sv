// The sums of one code block. Place p lies in bank p mod BeatLlrs, so that a span can start at any
// place. It takes one access a clock, and never waits.
//
//   0  which banks           3  address the RAMs       5  add; or start to turn the values
//   1  compare with the      4  choose the RAM's       6  write
//   2  accesses before          value, or a newer one
module ldpc_nr_receiver_soft_buffer
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatLlrs  = 32,
  parameter int MaxPlaces = 25344
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  add_i,
  input  logic                  counted_i,  // with add_i: a clipped sum counts
  input  logic                  read_i,
  input  logic                  clear_i,    // with read_i
  input  span_t                 span_i,
  input  logic [8*BeatLlrs-1:0] addends_i,  // in stage 5, each in the lane of its bank
  output logic [8*BeatLlrs-1:0] values_o,   // RotatorCycles after that, the first in lane 0
  input  logic                  recount_i,
  output count_t                saturated_o  // 9 cycles after the last addition
);
  localparam int W = BeatLlrs, ShiftWidth = $clog2(W);
  localparam int AddrWidth = $clog2(ldpc_pkg::ceil_div(MaxPlaces, W));

  typedef logic [AddrWidth-1:0] address_t;

  // The banks before the span's first have their places in the next word.
  address_t              word, word1_q, word2_q, word3_q, word4_q, next1_q, next2_q, next3_q, next4_q;
  logic [ShiftWidth-1:0] lane, lane1_q;
  logic [ShiftWidth:0]   end1_q;  // past the span, counted from the start of its first word
  logic [W-1:0]          late1, late2_q, late3_q, late4_q, late5_q, within2_q;
  logic [3:1]            same_q, ahead_q, behind_q;  // the word, against that of an earlier access
  logic [2:1]            reads_q, writes_q;

  assign word  = address_t'(span_i.place >> ShiftWidth);
  assign lane  = span_i.place[ShiftWidth-1:0];
  assign late1 = ~({W{1'b1}} << lane1_q);

  always_ff @(posedge clk_i) begin
    reads_q  <= {reads_q[1], add_i || read_i};
    writes_q <= rst_ni ? {writes_q[1], add_i || read_i && clear_i} : '0;
    {word1_q, word2_q, word3_q, word4_q} <= {word, word1_q, word2_q, word3_q};
    {next1_q, next2_q, next3_q, next4_q} <= {word + 1'b1, next1_q, next2_q, next3_q};
    {late2_q, late3_q, late4_q, late5_q} <= {late1, late2_q, late3_q, late4_q};
    lane1_q   <= lane;
    end1_q    <= (ShiftWidth + 1)'(span_i.count) + (ShiftWidth + 1)'(lane);
    within2_q <= ~({W{1'b1}} << end1_q[ShiftWidth-1:0]) ^ late1 ^ {W{end1_q[ShiftWidth]}};
    same_q    <= {word1_q == word4_q, word1_q == word3_q, word1_q == word2_q};
    ahead_q   <= {word1_q == next4_q, word1_q == next3_q, word1_q == next2_q};
    behind_q  <= {next1_q == word4_q, next1_q == word3_q, next1_q == word2_q};
  end

  logic [ShiftWidth-1:0] lane5;
  logic [W-1:0]          clipped;
  logic [8*W-1:0]        values;
  logic                  counted5, clear5;

  ldpc_nr_serial_delay #(.Width(2 + ShiftWidth), .Cycles(5)) u_to_add (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({add_i && counted_i, !add_i, lane}), .data_o({counted5, clear5, lane5})
  );

  for (genvar b = 0; b < W; b++) begin : g_bank
    logic [3:1] earlier_late, same;

    assign earlier_late = {late5_q[b], late4_q[b], late3_q[b]};
    assign same = late2_q[b] ? earlier_late & same_q | ~earlier_late & behind_q
                             : earlier_late & ahead_q | ~earlier_late & same_q;

    ldpc_nr_receiver_bank #(.AddrWidth(AddrWidth)) u_bank (
      .clk_i, .rst_ni,
      .read_i(reads_q[2] && within2_q[b]), .write_i(writes_q[2] && within2_q[b]),
      .address_i(late2_q[b] ? next2_q : word2_q), .same_i(same),
      .clear_i(clear5), .addend_i(addends_i[8*b+:8]),
      .value_o(values[8*b+:8]), .clipped_o(clipped[b])
    );
  end

  ldpc_nr_receiver_rotator #(.Lanes(W)) u_turn (
    .clk_i, .shift_i(lane5), .data_i(values), .data_o(values_o)
  );

  logic [W-1:0] clipped_q;
  lanes_t       count, count_q;
  logic         counted6_q;

  always_comb begin
    count = '0;
    for (int b = 0; b < W; b++) count = count + lanes_t'(clipped_q[b]);
  end

  always_ff @(posedge clk_i) begin
    counted6_q  <= counted5;
    clipped_q   <= counted6_q ? clipped : '0;
    count_q     <= count;
    saturated_o <= recount_i ? '0 : saturated_o + count_t'(count_q);
  end
endmodule
