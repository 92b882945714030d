// Gathers a whole block of fixed length in registers, for a core that takes it in one clock.
// The next block starts to load once this one is taken. With an error, llr_o means nothing.
module ldpc_block_loader #(
  parameter int Llrs     = 128,
  parameter int InfoLlrs = 64,
  parameter int LlrWidth = 4,
  parameter int BeatLlrs = 64
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     s_ctrl_tvalid,
  output logic                     s_ctrl_tready,
  input  logic [63:0]              s_ctrl_tdata,
  input  logic                     s_llr_tvalid,
  output logic                     s_llr_tready,
  input  logic [8*BeatLlrs-1:0]    s_llr_tdata,
  input  logic                     s_llr_tlast,
  output logic                     valid_o,
  input  logic                     ready_i,
  output ldpc_pkg::ctrl_t          ctrl_o,
  output ldpc_pkg::error_e         error_o,
  output logic                     blank_o,
  output logic [Llrs*LlrWidth-1:0] llr_o
);
  localparam int Beats = ldpc_pkg::ceil_div(Llrs, BeatLlrs);
  localparam int CountWidth = ldpc_pkg::index_width(Beats);
  localparam int BeatWidth = BeatLlrs * LlrWidth;

  logic start, beat_valid, last, has_parity;
  logic [BeatWidth-1:0] beat;
  logic [CountWidth-1:0] count_q;

  ldpc_ingress #(.BeatLlrs(BeatLlrs), .LlrWidth(LlrWidth)) u_ingress (
    .clk_i, .rst_ni,
    .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
    .s_llr_tvalid, .s_llr_tready, .s_llr_tdata, .s_llr_tlast,
    .ctrl_o, .start_o(start), .refuse_i(1'b0),
    .beat_valid_o(beat_valid), .beat_ready_i(1'b1), .beat_o(beat), .beat_last_i(last),
    .done_valid_o(valid_o), .done_ready_i(ready_i), .error_o
  );

  assign last = count_q == CountWidth'(Beats - 1);

  // The first parity beat may open with information bits, and the last may end in padding.
  always_comb begin
    has_parity = 1'b0;
    for (int lane = 0; lane < BeatLlrs; lane++) begin
      has_parity |= beat[lane*LlrWidth+:LlrWidth] != '0
                 && int'(count_q) >= InfoLlrs / BeatLlrs + int'(lane < InfoLlrs % BeatLlrs)
                 && (!last || lane <= (Llrs - 1) % BeatLlrs);
    end
  end

  always_ff @(posedge clk_i) begin
    if (start) begin
      count_q <= '0;
      blank_o <= 1'b1;
    end else if (beat_valid) begin
      count_q <= count_q + 1'b1;
      blank_o <= blank_o && !has_parity;
    end
  end

  for (genvar index = 0; index < Beats; index++) begin : g_beat
    localparam int Width = index < Beats - 1 ? BeatWidth : Llrs * LlrWidth - index * BeatWidth;
    always_ff @(posedge clk_i) begin
      if (beat_valid && count_q == CountWidth'(index)) begin
        llr_o[index*BeatWidth+:Width] <= beat[Width-1:0];
      end
    end
  end
endmodule
