// The input half of the stream contract: pairs each control word with one packet, and judges both.
//
// For each block: start_o pulses, the packet's beats pass while it is still valid, and then
// done_valid_o offers the verdict. ctrl_o holds from start_o until the verdict is taken. The rest
// of a refused or overlong packet is dropped here. A block takes two cycles more than its beats.
module ldpc_ingress #(
  parameter int BeatLlrs = 64,
  parameter int LlrWidth = 4,
  parameter int OwnBits  = 0   // of the reserved bits from 32 up, those that the core has a use for
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,
  input  logic                         s_ctrl_tvalid,
  output logic                         s_ctrl_tready,
  input  logic [63:0]                  s_ctrl_tdata,
  input  logic                         s_llr_tvalid,
  output logic                         s_llr_tready,
  input  logic [8*BeatLlrs-1:0]        s_llr_tdata,
  input  logic                         s_llr_tlast,
  output ldpc_pkg::ctrl_t              ctrl_o,
  output logic                         start_o,
  input  logic                         refuse_i,     // with start_o: the core lacks ctrl_o's code
  output logic                         beat_valid_o,
  input  logic                         beat_ready_i,
  output logic [BeatLlrs*LlrWidth-1:0] beat_o,       // saturated
  input  logic                         beat_last_i,  // by the core's count, this beat ends the block
  output logic                         done_valid_o,
  input  logic                         done_ready_i,
  output ldpc_pkg::error_e             error_o
);
  if (BeatLlrs < 1) begin : g_bad_beat
    $error("BeatLlrs must be at least 1");
  end

  typedef enum logic [1:0] {Idle, Pass, Drop, Done} state_e;

  state_e state_q;
  logic ctrl_valid, llr_valid, llr_ready, llr_last, bad_ctrl;
  logic [8*BeatLlrs-1:0] llr;

  ldpc_stream_buffer #(.Width(64)) u_ctrl_buffer (
    .clk_i, .rst_ni,
    .valid_i(s_ctrl_tvalid), .ready_o(s_ctrl_tready), .data_i(s_ctrl_tdata),
    .valid_o(ctrl_valid), .ready_i(done_valid_o && done_ready_i), .data_o(ctrl_o)
  );

  ldpc_stream_buffer #(.Width(8 * BeatLlrs + 1)) u_llr_buffer (
    .clk_i, .rst_ni,
    .valid_i(s_llr_tvalid), .ready_o(s_llr_tready), .data_i({s_llr_tlast, s_llr_tdata}),
    .valid_o(llr_valid), .ready_i(llr_ready), .data_o({llr_last, llr})
  );

  ldpc_saturate #(.Lanes(BeatLlrs), .InWidth(8), .OutWidth(LlrWidth)) u_saturate (
    .value_i(llr), .value_o(beat_o)
  );

  assign bad_ctrl = refuse_i || ctrl_o.iterations == '0 || ctrl_o.reserved_low
                 || ctrl_o.reserved_high >> OwnBits != '0;
  assign start_o      = state_q == Idle && ctrl_valid;
  assign beat_valid_o = state_q == Pass && llr_valid;
  assign llr_ready    = (state_q == Pass && beat_ready_i) || state_q == Drop;
  assign done_valid_o = state_q == Done;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= Idle;
    end else if (start_o) begin
      if (bad_ctrl) state_q <= Drop;
      else state_q <= Pass;
    end else if (llr_valid && llr_ready) begin
      if (llr_last) state_q <= Done;
      else if (beat_last_i) state_q <= Drop;
    end else if (done_valid_o && done_ready_i) begin
      state_q <= Idle;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_o) begin
      if (bad_ctrl) error_o <= ldpc_pkg::ErrCtrl;
      else error_o <= ldpc_pkg::ErrNone;
    end else if (beat_valid_o && beat_ready_i && llr_last != beat_last_i) begin
      if (llr_last) error_o <= ldpc_pkg::ErrShort;
      else error_o <= ldpc_pkg::ErrLong;
    end
  end
endmodule
