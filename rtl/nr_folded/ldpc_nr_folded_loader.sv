// Takes blocks from the input streams into the columns' input buffers, LoadLlrs at a time.
// A beat waits while its column still holds unread input of the block before.
// After the packet's last beat, the block is offered as a job.
module ldpc_nr_folded_loader
  import ldpc_nr_folded_pkg::*;
#(
  parameter  int Z          = 384,
  parameter  int Lanes      = 64,
  parameter  int BeatLlrs   = 64,
  parameter  int LoadLlrs   = 64,  // the larger of Lanes and BeatLlrs
  localparam int Slices     = Z / Lanes,
  localparam int SliceWidth = ldpc_pkg::index_width(Slices)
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

  input  logic [Columns-1:0]           unread_i,
  output logic [Columns-1:0]           load_o,
  output logic [SliceWidth-1:0]        word_o,
  output logic [LoadLlrs*LlrWidth-1:0] llr_o,

  output logic                         job_valid_o,
  input  logic                         job_ready_i,
  output job_t                         job_o,
  output ldpc_pkg::error_e             job_error_o
);
  localparam int Beats       = LoadLlrs / BeatLlrs;  // in a load
  localparam int Words       = LoadLlrs / Lanes;
  localparam int BeatWidth   = BeatLlrs * LlrWidth;
  localparam int CountWidth  = ldpc_pkg::index_width(Beats);
  localparam int ColumnWidth = $clog2(Columns);

  ldpc_pkg::ctrl_t        ctrl;
  logic [BeatWidth-1:0]   beat;
  logic [CountWidth-1:0]  beat_q;
  logic [ColumnWidth-1:0] column_q, first_parity;
  logic blank_q, start, beat_valid, beat_ready, take, load_ends, column_ends, block_ends;

  ldpc_ingress #(.BeatLlrs(BeatLlrs), .LlrWidth(LlrWidth)) u_ingress (
    .clk_i, .rst_ni,
    .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
    .s_llr_tvalid, .s_llr_tready, .s_llr_tdata, .s_llr_tlast,
    .ctrl_o(ctrl), .start_o(start), .refuse_i(1'b0),
    .beat_valid_o(beat_valid), .beat_ready_i(beat_ready), .beat_o(beat), .beat_last_i(block_ends),
    .done_valid_o(job_valid_o), .done_ready_i(job_ready_i), .error_o(job_error_o)
  );

  // Z and the rows are fixed here, and the ingress has judged the reserved bits.
  logic unused_ctrl;
  assign unused_ctrl = ^{ctrl.reserved_high, ctrl.rows, ctrl.reserved_low, ctrl.z};

  assign first_parity = ColumnWidth'(ctrl.bg2 ? Bg2InfoColumns : InfoColumns);
  assign beat_ready   = !unread_i[column_q];
  assign take         = beat_valid && beat_ready;
  assign load_ends    = beat_q == CountWidth'(Beats - 1);
  assign column_ends  = load_ends && word_o == SliceWidth'(Slices - Words);
  assign block_ends   = column_ends && column_q == first_parity + ColumnWidth'(Layers - 1);
  assign load_o       = take && load_ends ? Columns'(1) << column_q : '0;
  assign job_o        = {blank_q, ctrl.bg2, ctrl.early_stop, ctrl.iterations, ctrl.id};

  always_ff @(posedge clk_i) begin
    if (start) begin
      beat_q   <= '0;
      word_o   <= '0;
      column_q <= '0;
      blank_q  <= 1'b1;
    end else if (take) begin
      beat_q <= load_ends ? '0 : beat_q + 1'b1;
      if (load_ends) word_o <= column_ends ? '0 : word_o + SliceWidth'(Words);
      if (column_ends) column_q <= column_q + 1'b1;
      if (column_q >= first_parity && beat != '0) blank_q <= 1'b0;
    end
  end

  if (Beats == 1) begin : g_direct
    assign llr_o = beat;
  end else begin : g_gather
    logic [(Beats-1)*BeatWidth-1:0] earlier_q;

    assign llr_o = {beat, earlier_q};

    always_ff @(posedge clk_i) begin
      if (take) earlier_q <= llr_o[Beats*BeatWidth-1:BeatWidth];
    end
  end
endmodule
