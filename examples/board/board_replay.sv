// Sends a folder of `ldpc vectors` through its decoder, and compares every bit and every status.
// It is done once all has come out, or once nothing has for too long.
module board_replay (
  input  logic        clk_i,
  input  logic        rst_ni,
  output logic        done_o,
  output logic        failed_o,
  output logic [31:0] cycles_o   // in decimal digits: from the first input to the last output
);
  // Gives BeatLlrs, Blocks, LlrBeats, BitsBeats, Patience and `LDPC_CORE.
  `include "vectors.svh"

  localparam int LlrWidth = 8 * BeatLlrs, BitsWidth = 4 * ((BeatLlrs + 3) / 4);

  logic                  s_ctrl_tvalid, s_ctrl_tready, s_llr_tvalid, s_llr_tready, s_llr_tlast;
  logic                  m_bits_tvalid, m_bits_tready, m_bits_tlast;
  logic                  m_status_tvalid, m_status_tready;
  logic [63:0]           s_ctrl_tdata;
  logic [LlrWidth-1:0]   s_llr_tdata;
  logic [BeatLlrs-1:0]   m_bits_tdata;
  logic [7:0]            m_bits_tid;
  logic [31:0]           m_status_tdata, right_status;
  logic [BitsWidth+11:0] right_bits;
  logic [2:0]            unused_digit;  // tlast takes a whole one
  logic [1:0]            unused_sent;
  logic                  bits_over, statuses_over;

  `LDPC_CORE u_core (.*);

  board_source #(.File("ctrl.hex"), .Lines(Blocks), .Width(64)) u_ctrl (
    .clk_i, .rst_ni, .valid_o(s_ctrl_tvalid), .ready_i(s_ctrl_tready), .data_o(s_ctrl_tdata),
    .empty_o(unused_sent[0])
  );
  board_source #(.File("llr.hex"), .Lines(LlrBeats), .Width(LlrWidth + 4)) u_llr (
    .clk_i, .rst_ni, .valid_o(s_llr_tvalid), .ready_i(s_llr_tready),
    .data_o({unused_digit, s_llr_tlast, s_llr_tdata}), .empty_o(unused_sent[1])
  );
  board_source #(.File("bits.hex"), .Lines(BitsBeats), .Width(BitsWidth + 12)) u_bits (
    .clk_i, .rst_ni, .valid_o(m_bits_tready), .ready_i(m_bits_tvalid), .data_o(right_bits),
    .empty_o(bits_over)
  );
  board_source #(.File("status.hex"), .Lines(Blocks), .Width(32)) u_status (
    .clk_i, .rst_ni, .valid_o(m_status_tready), .ready_i(m_status_tvalid), .data_o(right_status),
    .empty_o(statuses_over)
  );

  logic [$clog2(Patience):0] idle_q;
  logic                      bits_come, status_comes, wrong_q, begun_q, over, hangs, counts;

  assign bits_come    = m_bits_tvalid && m_bits_tready;
  assign status_comes = m_status_tvalid && m_status_tready;
  assign over         = bits_over && statuses_over;
  assign hangs        = idle_q[$clog2(Patience)];
  assign counts       = begun_q && !over && !done_o;

  always_ff @(posedge clk_i) begin
    wrong_q <= bits_come && right_bits != {3'b0, m_bits_tlast, m_bits_tid, BitsWidth'(m_bits_tdata)}
            || status_comes && right_status != m_status_tdata;
    idle_q  <= !rst_ni || bits_come || status_comes ? '0 : idle_q + 1'b1;
    if (!rst_ni) begin
      {begun_q, done_o, failed_o, wrong_q} <= '0;
    end else if (!done_o) begin
      begun_q  <= begun_q || s_ctrl_tvalid;
      done_o   <= over || hangs;
      failed_o <= failed_o || wrong_q || hangs;
    end
  end

  for (genvar digit = 0; digit < 8; digit++) begin : g_digit
    localparam logic [31:0] Lower = 32'((64'd1 << 4 * digit) - 1), Nines = 32'h9999_9999;
    logic [3:0] value_q;

    assign cycles_o[4*digit+:4] = value_q;

    always_ff @(posedge clk_i) begin
      if (!rst_ni) value_q <= '0;
      else if (counts && (~cycles_o & Nines & Lower) == '0) value_q <= value_q == 4'd9 ? '0 : value_q + 1'b1;
    end
  end
endmodule
