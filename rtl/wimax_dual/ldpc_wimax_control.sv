// Sequences the two words. A phase is two cycles, half 0 and half 1. In each phase one word is on
// the check side and the other on the bit side; then they change places. Either place may be empty.
//
// The decisions of an iteration are judged in the phase after its bit phase, beside the word's next
// check phase: half 0 tests them as they are, and half 1 tests the word that would be returned.
// A word at its limit gives up its place at once. One that stops early has started one more
// iteration by then, and is dropped.
module ldpc_wimax_control #(
  parameter int Votes     = 3,  // the iterations that CMVP needs, or 0 without it
  parameter int InfoWidth = 1
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,

  input  logic                 start_valid_i,
  output logic                 start_ready_o,  // also without a block: the place is free
  input  logic [5:0]           limit_i,
  input  logic                 early_stop_i,
  input  logic [InfoWidth-1:0] info_i,         // comes back on info_o

  output logic                 half_o,
  output logic                 swap_o,         // a phase ends; never while idle, so the units rest
  output logic                 first_o,        // the check side is in its word's first iteration
  input  logic                 satisfied_i,
  output logic                 use_vote_o,

  output logic                 done_o,
  output logic [5:0]           iterations_o,
  output logic [InfoWidth-1:0] info_o
);
  typedef struct packed {
    logic [InfoWidth-1:0] info;
    logic                 early_stop;
    logic [5:0]           limit;
    logic [5:0]           iteration;  // counted from 1
  } word_t;

  word_t check_q, bit_q, judged_q;
  logic check_valid_q, bit_valid_q, judged_valid_q;
  logic half_q, first_q, satisfied_q, use_vote_q;
  logic bit_goes_on, judged_is_last, stops_early, idle;

  assign bit_goes_on = bit_valid_q && bit_q.iteration != bit_q.limit;
  assign judged_is_last = judged_q.iteration == judged_q.limit;
  assign stops_early = judged_valid_q && judged_q.early_stop && satisfied_q && !judged_is_last;

  // An idle decoder waits in half 1, so that a lone block starts on any cycle.
  assign idle = !(start_valid_i || check_valid_q || bit_valid_q);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      half_q         <= 1'b1;
      check_valid_q  <= 1'b0;
      bit_valid_q    <= 1'b0;
      judged_valid_q <= 1'b0;
    end else if (half_q) begin
      half_q         <= idle;
      check_valid_q  <= bit_goes_on || start_valid_i;
      bit_valid_q    <= check_valid_q && !stops_early;
      judged_valid_q <= bit_valid_q;
    end else begin
      half_q <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (half_q) begin
      if (bit_goes_on) begin
        check_q <= {bit_q.info, bit_q.early_stop, bit_q.limit, bit_q.iteration + 6'd1};
      end else begin
        check_q <= {info_i, early_stop_i, limit_i, 6'd1};
      end
      first_q  <= !bit_goes_on;
      bit_q    <= check_q;
      judged_q <= bit_q;
    end
    satisfied_q <= satisfied_i;
    use_vote_q  <= !half_q && judged_is_last && !satisfied_i && int'(judged_q.iteration) >= Votes;
  end

  assign start_ready_o = half_q && !bit_goes_on;
  assign half_o        = half_q;
  assign swap_o        = half_q && !idle;
  assign first_o       = first_q;
  assign use_vote_o    = use_vote_q;
  assign done_o        = half_q && (stops_early || (judged_valid_q && judged_is_last));
  assign iterations_o  = judged_q.iteration;
  assign info_o        = judged_q.info;

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && half_q && stops_early) begin
      a_drops_own_word: assert (check_valid_q && check_q.info == judged_q.info)
        else $fatal(1, "an early stop would drop another word");
    end
  end
`endif
endmodule
