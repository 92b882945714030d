// A layered decoder for every 5G NR code: base graph, lifting size and rows are chosen by each
// block's control word. Each engine processes up to Lanes checks of a circulant a clock.
// Ports, timing and number formats: docs/nr_serial.md
// Model: ldpc_cores.nr_serial.design
module ldpc_nr_serial
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MaxZ        = 384,     // larger blocks are refused
  parameter int BeatLlrs    = 64,
  parameter int MsgWidth    = 6,
  parameter int AppWidth    = 8,
  parameter int ExtLimit    = 20,      // on the magnitude of the extension columns' inputs
  parameter     Rule        = "amin",  // or ms, oms, nms, smoms, vwsmoms, evwsmoms, scms, dtscms
  parameter int Offset      = 2,       // oms and the single-minimum rules
  parameter int Factor      = 13,      // nms, scms and dtscms, in sixteenths
  parameter int Theta1      = 2,       // dtscms, in sixteenths
  parameter int Theta2      = -18,
  parameter int Reserve     = 1,       // amin: only a clipped message has full scale
  parameter int Certain     = 1,       // amin: full scale counts as infinite
  parameter int Tuned       = 0,       // amin: searched correction tables, not rounded ones
  parameter int LlrWidth    = MsgWidth,
  // The rest never change a result.
  parameter int Lanes       = MaxZ,    // check nodes of an engine; a larger Z is folded
  parameter int Engines     = 1,
  parameter int InOrder     = 1,       // 0 lets results leave as they finish
  parameter int Deep        = 0,       // a loop of 9 stages in place of 5
  parameter int RamLatency  = 1,       // 2 gives block RAMs an output register, if Deep
  parameter int LutRamWords = 64,      // a RAM of up to so many words goes to LUTs
  // For ldpc_nr_receiver alone, which sees to it that the control word's crc_t is legal.
  parameter bit Crc         = 1'b0     // needs Deep; bit 18 of the status is then crc_ok
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  s_ctrl_tvalid,
  output logic                  s_ctrl_tready,
  input  logic [63:0]           s_ctrl_tdata,
  input  logic                  s_llr_tvalid,
  output logic                  s_llr_tready,
  input  logic [8*BeatLlrs-1:0] s_llr_tdata,
  input  logic                  s_llr_tlast,
  output logic                  m_bits_tvalid,
  input  logic                  m_bits_tready,
  output logic [BeatLlrs-1:0]   m_bits_tdata,
  output logic                  m_bits_tlast,
  output logic [7:0]            m_bits_tid,
  output logic                  m_status_tvalid,
  input  logic                  m_status_tready,
  output logic [31:0]           m_status_tdata
);
  localparam int Folds = folds_of(MaxZ, Lanes);

  if (MaxZ < 2 || MaxZ > 384) begin : g_bad_max_z
    $error("MaxZ must be 2 to 384");
  end
  if (MsgWidth < 3 || MsgWidth > 8 || AppWidth <= MsgWidth) begin : g_bad_widths
    $error("MsgWidth must be 3 to 8, and AppWidth larger");
  end
  if (LlrWidth < 3 || LlrWidth > MsgWidth) begin : g_bad_llr_width
    $error("LlrWidth must be 3 to MsgWidth");
  end
  if (ExtLimit < 1 || ExtLimit >= 2 ** (LlrWidth - 1)) begin : g_bad_ext_limit
    $error("ExtLimit must be from 1 to the largest input magnitude");
  end
  if (((Reserve | Certain | Tuned | InOrder | Deep) & ~1) != 0) begin : g_bad_switch
    $error("Reserve, Certain, Tuned, InOrder and Deep must be 0 or 1");
  end
  if (Lanes < 2 || Lanes > MaxZ || MaxZ > MaxFolds * Lanes) begin : g_bad_lanes
    $error("Lanes must be 2 to MaxZ, and at least MaxZ / 32");
  end
  if (Engines < 1 || Engines > 2 ** $bits(engine_t)) begin : g_bad_engines
    $error("Engines must be 1 to 8");
  end
  if (RamLatency < 1 || RamLatency > 1 + Deep) begin : g_bad_ram_latency
    $error("RamLatency must be 1, or 2 if Deep is 1");
  end
  if (LutRamWords < 0) begin : g_bad_lut_ram_words
    $error("LutRamWords must not be negative");
  end

  // An extension column's input is its VTC message, and is never a clipped one.
  localparam bit Reserved = Reserve == 1 && 64'(Rule) == "amin";
  localparam int ExtMost  = ExtLimit - int'(Reserved && ExtLimit == 2 ** (MsgWidth - 1) - 1);

  block_t                    block;
  load_t                     load;
  engine_t                   target;
  logic                      start, target_valid, target_buffer, loaded, take, load_valid;
  logic [Lanes*LlrWidth-1:0] load_llr;

  ldpc_nr_serial_loader #(
    .MaxZ(MaxZ), .Lanes(Lanes), .Folds(Folds), .BeatLlrs(BeatLlrs), .LlrWidth(LlrWidth),
    .ExtLimit(ExtMost), .Crc(Crc)
  ) u_loader (
    .clk_i, .rst_ni,
    .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
    .s_llr_tvalid, .s_llr_tready, .s_llr_tdata, .s_llr_tlast,
    .start_o(start), .target_valid_i(target_valid), .target_engine_i(target),
    .target_buffer_i(target_buffer), .loaded_o(loaded), .block_o(block), .take_i(take),
    .load_valid_o(load_valid), .load_o(load), .load_llr_o(load_llr)
  );

  logic [Engines-1:0]                 free_buffers, idle, offers, takes;
  logic [Engines-1:0]                 results_valid, results_ready;
  logic [Engines*$bits(block_t)-1:0]  blocks;
  logic [Engines*$bits(result_t)-1:0] results;
  logic [Engines*$bits(write_t)-1:0]  stored;
  logic [Engines*Lanes-1:0]           stored_signs;
  result_t                            result;
  engine_t                            result_engine, unloaded_engine;
  page_t                              unloaded_page;
  logic                               result_valid, result_ready, unloaded;

  assign target_buffer = (free_buffers & Engines'(1) << target) != '0;

  if (Engines > 1) begin : g_shared
    assign take = loaded;

    ldpc_nr_serial_dispatcher #(.Engines(Engines), .InOrder(InOrder == 1)) u_dispatcher (
      .clk_i, .rst_ni,
      .start_i(start), .target_valid_o(target_valid), .target_o(target),
      .loaded_i(loaded), .block_i(block),
      .idle_i(idle), .loaded_o(offers), .blocks_o(blocks), .take_i(takes)
    );
    ldpc_nr_serial_collector #(.Engines(Engines), .InOrder(InOrder == 1)) u_collector (
      .clk_i, .rst_ni, .valid_i(results_valid), .results_i(results), .ready_o(results_ready),
      .valid_o(result_valid), .result_o(result), .engine_o(result_engine), .ready_i(result_ready)
    );
  end else begin : g_alone
    logic unused;
    assign unused        = ^{start, idle};
    assign target_valid  = 1'b1;
    assign target        = '0;
    assign offers        = loaded;
    assign blocks        = block;
    assign take          = takes;
    assign result_valid  = results_valid;
    assign result        = results;
    assign result_engine = '0;
    assign results_ready = result_ready;
  end

  for (genvar e = 0; e < Engines; e++) begin : g_engine
    ldpc_nr_serial_engine #(
      .Lanes(Lanes), .Folds(Folds), .BeatLlrs(BeatLlrs), .LlrWidth(LlrWidth), .MsgWidth(MsgWidth),
      .AppWidth(AppWidth), .Rule(Rule), .Offset(Offset), .Factor(Factor), .Theta1(Theta1),
      .Theta2(Theta2), .Reserve(Reserved), .Certain(Certain == 1), .Tuned(Tuned == 1),
      .Deep(Deep == 1), .RamLatency(RamLatency), .LutRamWords(LutRamWords), .Crc(Crc)
    ) u_engine (
      .clk_i, .rst_ni,
      .load_valid_i   (load_valid && load.engine == engine_t'(e)),
      .load_i         (load),
      .load_llr_i     (load_llr),
      .free_buffer_o  (free_buffers[e]),
      .idle_o         (idle[e]),
      .loaded_i       (offers[e]),
      .block_i        (blocks[e*$bits(block_t)+:$bits(block_t)]),
      .take_o         (takes[e]),
      .stored_o       (stored[e*$bits(write_t)+:$bits(write_t)]),
      .stored_signs_o (stored_signs[e*Lanes+:Lanes]),
      .result_valid_o (results_valid[e]),
      .result_o       (results[e*$bits(result_t)+:$bits(result_t)]),
      .result_ready_i (results_ready[e]),
      .unloaded_i     (unloaded && unloaded_engine == engine_t'(e)),
      .unloaded_page_i(unloaded_page)
    );
  end

  ldpc_nr_serial_unloader #(
    .MaxZ(MaxZ), .Lanes(Lanes), .Folds(Folds), .Engines(Engines), .BeatBits(BeatLlrs),
    .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_unloader (
    .clk_i, .rst_ni,
    .result_valid_i(result_valid), .result_i(result), .result_engine_i(result_engine),
    .result_ready_o(result_ready),
    .unloaded_o(unloaded), .engine_o(unloaded_engine), .page_o(unloaded_page),
    .core_writes_i(stored), .core_signs_i(stored_signs),
    .m_bits_tvalid, .m_bits_tready, .m_bits_tdata, .m_bits_tlast, .m_bits_tid,
    .m_status_tvalid, .m_status_tready, .m_status_tdata
  );
endmodule
