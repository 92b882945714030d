// Tells where each word of the de-interleaver goes in the circular buffer: TS 38.212, 5.4.2.1.
//
// It takes a group of symbols at a time, once that is whole, and of it one row after another. A
// word that reaches the buffer's end is issued again for each lap, with other lanes.
// Model: ldpc_golden.transport.combining
module ldpc_nr_receiver_scatter
  import ldpc_nr_receiver_pkg::*;
#(
  parameter  int BeatLlrs   = 32,
  localparam int AddrWidth  = $clog2(ring_words(BeatLlrs)),
  localparam int ShiftWidth = $clog2(BeatLlrs)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  start_i,
  input  logic                  abort_i,
  input  count_t                symbols_i,
  input  qm_t                   qm_i,
  input  place_t                first_i,
  input  place_t                places_i,
  input  place_t                row_step_i,
  input  place_t                group_step_i,
  output logic                  busy_o,  // from the cycle after start_i
  // De-interleaver
  input  logic [AddrWidth-1:0]  written_i,
  input  logic                  whole_i,
  output logic                  room_o,
  // A word to read there, and to add to a span of the soft buffer
  output logic                  add_o,
  output logic [AddrWidth-1:0]  slot_o,
  output qm_t                   row_o,
  output logic [ShiftWidth-1:0] lane_o,
  output span_t                 span_o
);
  localparam int Slots = GroupSymbols / BeatLlrs;  // of a group
  localparam int GroupShift = $clog2(GroupSymbols);

  // A position is kept as the number of places that follow it, so that it shows the end at once.
  function automatic place_t moved(place_t after, place_t step, place_t rest);
    logic [$bits(place_t):0] less;
    less = {1'b0, after} - {1'b0, step};
    return less[$bits(place_t)] ? after + rest : place_t'(less);
  endfunction

  // The next row of a group.
  logic [$bits(count_t)-GroupShift-1:0] groups_q;  // after this one
  logic [AddrWidth-1:0]                 group_q, group_words_q, oldest_q;
  logic [AddrWidth-1:0]                 written_q, group_mask_q, waiting_q;  // whole groups
  logic [GroupShift-1:0]                rest_q;  // the last group's symbols, less one
  place_t                               group_after_q, row_after_q, row_rest_q, group_rest_q;
  place_t                               next_group_after;
  qm_t                                  row_q;
  logic                                 active_q, last_row_q, gathered_q, take, piece_free;
  logic                                 comes, goes;

  assign next_group_after = moved(group_after_q, group_step_i, group_rest_q);
  assign take             = active_q && gathered_q && piece_free;
  // Groups are aligned, so one is whole once the writes have left it.
  assign comes            = ((written_q ^ written_i) & group_mask_q) != '0;
  assign goes             = take && last_row_q;

  always_ff @(posedge clk_i) begin
    group_words_q <= AddrWidth'(slot_words(qm_i)) << $clog2(Slots);
    row_rest_q    <= places_i - row_step_i;
    group_rest_q  <= places_i - group_step_i;
    written_q     <= start_i ? '0 : written_i;
    group_mask_q  <= -(AddrWidth'(slot_words(qm_i)) << $clog2(Slots));
    gathered_q    <= !start_i && (whole_i || comes || waiting_q >> 1 != '0 || waiting_q[0] && !goes);
    if (start_i)           waiting_q <= '0;
    else if (comes != goes) waiting_q <= waiting_q + (comes ? AddrWidth'(1) : '1);

    if (!rst_ni || abort_i)      active_q <= 1'b0;
    else if (start_i)            active_q <= 1'b1;
    else if (goes)               active_q <= groups_q != '0;

    if (start_i) begin
      {groups_q, rest_q} <= symbols_i - 1'b1;
      group_q       <= '0;
      group_after_q <= places_i + ~first_i;
      row_after_q   <= places_i + ~first_i;
    end else if (goes) begin
      groups_q      <= groups_q - 1'b1;
      group_q       <= group_q + group_words_q;
      group_after_q <= next_group_after;
      row_after_q   <= next_group_after;
    end else if (take) begin
      row_after_q <= moved(row_after_q, row_step_i, row_rest_q);
    end

    if (start_i || goes) begin
      row_q      <= '0;
      last_row_q <= qm_i == 4'd1;
    end else if (take) begin
      row_q      <= row_q + 1'b1;
      last_row_q <= row_q + 4'd2 == qm_i;
    end
  end

  // The next piece of that row. After a lap, the word's lane 0 lies before the buffer's start.
  place_t               after_q;
  lanes_t               left_q, done_q;  // symbols from this word on; lanes that are issued
  logic [AddrWidth-1:0] slot_q;
  qm_t                  piece_row_q;
  logic                 piece_q, lapped_q, laps_q, last_slot;

  assign last_slot  = Slots == 1 || left_q <= lanes_t'(BeatLlrs);
  assign piece_free = !piece_q || !laps_q && last_slot;

  always_ff @(posedge clk_i) begin
    piece_q <= rst_ni && (take || !piece_free);
    if (piece_free) begin
      after_q     <= row_after_q;
      laps_q      <= row_after_q >> ShiftWidth == '0;
      left_q      <= groups_q == '0 ? lanes_t'(rest_q) + 1'b1 : lanes_t'(GroupSymbols);
      slot_q      <= group_q;
      piece_row_q <= row_q;
    end else if (laps_q) begin
      after_q <= after_q + places_i;
      laps_q  <= places_i >> ShiftWidth == '0 && after_q[ShiftWidth-1:0] <= ~places_i[ShiftWidth-1:0];
    end else begin
      after_q <= after_q - place_t'(BeatLlrs);
      laps_q  <= after_q >> ShiftWidth + 1 == '0;
      left_q  <= left_q - lanes_t'(BeatLlrs);
      slot_q  <= slot_q + AddrWidth'(slot_words(qm_i));
    end
    lapped_q <= !piece_free && laps_q;
    done_q   <= !piece_free && laps_q ? lanes_t'(after_q) + 1'b1 : '0;

    // The writes may be half the RAM ahead of the group that is being read.
    if (start_i)   oldest_q <= '0;
    else if (take) oldest_q <= group_q;
    room_o <= start_i || AddrWidth'(written_i - oldest_q) <= AddrWidth'(ring_words(BeatLlrs) / 2);
  end

  // Its span takes two stages.
  logic [AddrWidth-1:0] span_slot_q;
  place_t               start_q;
  qm_t                  span_row_q;
  lanes_t               low_q, high_q, lap_high, count_high;
  logic                 span_q, from_zero_q;

  assign lap_high   = laps_q ? lanes_t'(after_q) + 1'b1 : lanes_t'(BeatLlrs);
  assign count_high = at_most(count_t'(left_q), BeatLlrs);
  assign busy_o     = active_q || piece_q || span_q || add_o;

  always_ff @(posedge clk_i) begin
    span_q      <= rst_ni && piece_q;
    span_slot_q <= slot_q;
    span_row_q  <= piece_row_q;
    start_q     <= places_i + ~after_q;
    from_zero_q <= lapped_q;
    low_q       <= done_q;
    high_q      <= lap_high < count_high ? lap_high : count_high;

    add_o        <= rst_ni && span_q;
    slot_o       <= span_slot_q;
    row_o        <= span_row_q;
    lane_o       <= start_q[ShiftWidth-1:0];
    span_o.place <= from_zero_q ? '0 : start_q;
    span_o.count <= high_q > low_q ? high_q - low_q : '0;
  end
endmodule
