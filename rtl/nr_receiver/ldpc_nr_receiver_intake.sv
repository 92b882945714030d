// Takes one packet from s_llr or s_harq, through its tlast, and judges its length.
// A channel is ready only for a packet that can flow: none waits with its first beats taken.
module ldpc_nr_receiver_intake
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatLlrs = 32
) (
  input  logic   clk_i,
  input  logic   rst_ni,
  input  logic   s_llr_tvalid,
  output logic   s_llr_tready,
  input  logic   s_llr_tlast,
  input  logic   s_harq_tvalid,
  output logic   s_harq_tready,
  input  logic   s_harq_tlast,
  input  logic   start_i,
  input  logic   old_i,
  input  count_t llrs_i,
  input  logic   drop_i,
  input  logic   room_i,
  output logic   busy_o,   // from the cycle after start_i
  output logic   beat_o,   // a beat that belongs was at the pins a cycle ago
  output logic   final_o,  // with beat_o: by the count, that was the last
  output logic   short_o,
  output logic   long_o
);
  localparam int Shift = $clog2(BeatLlrs);

  logic [$bits(count_t)-Shift-1:0] left_q;  // beats after this one
  logic                            take, last, open_q, open, flows, taken_q, last_q, beyond_q;

  assign take = s_llr_tvalid && s_llr_tready || s_harq_tvalid && s_harq_tready;
  assign last = old_i ? s_harq_tlast : s_llr_tlast;
  assign open = rst_ni && (start_i || open_q && !(take && last));

  assign flows   = open && open_q && (room_i || beyond_q);
  assign busy_o  = open_q || taken_q;
  assign short_o = beat_o && last_q && !final_o;
  assign long_o  = beat_o && !last_q && final_o;

  always_ff @(posedge clk_i) begin
    open_q        <= open;
    s_llr_tready  <= flows && !old_i;
    s_harq_tready <= flows && old_i;
    taken_q       <= rst_ni && take;
    beat_o        <= rst_ni && take && !beyond_q && !(beat_o && final_o);
    last_q        <= last;
    if (start_i) begin
      left_q   <= $bits(left_q)'(llrs_i - 1'b1 >> Shift);
      final_o  <= llrs_i <= count_t'(BeatLlrs);
      beyond_q <= drop_i;
    end else if (beat_o) begin
      left_q   <= left_q - 1'b1;
      final_o  <= left_q == 1;
      beyond_q <= final_o;
    end
  end
endmodule
