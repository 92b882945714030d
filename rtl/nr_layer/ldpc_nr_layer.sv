// A layered decoder for one 5G NR code, a whole layer a clock: Cui et al. (2021), Section V.
// Back to back, a block takes (layers x iterations + 1) cycles, or its beats + 2 if that is more.
// The code fields of the control word are ignored. See docs/nr_layer.md and docs/streams.md.
// Model: ldpc_cores.nr_layer.design.NrLayer.decoder
module ldpc_nr_layer #(
  parameter int    Bg          = 2,
  parameter int    Z           = 52,
  parameter int    Rows        = 40,
  parameter        Rule        = "iams",  // or "ms", "oms", "ams"; the offset is one step
  parameter int    AdaptDegree = 6,       // IAMS's D; 0 turns column degree adaptation off
  parameter int    MsgWidth    = 4,       // also the width of the input
  parameter int    AppWidth    = 6,
  parameter bit    Plain       = 1'b0,    // without the optimisations of Sections V-B and V-C
  parameter int    BeatLlrs    = 64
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
  localparam int CoreRows = ldpc_nr_layer_pkg::CoreRows;
  localparam logic [63:0] Name = 64'(Rule);  // Icarus aborts on comparing strings of two lengths
  localparam bit Iams = Name == "iams", Ms = Name == "ms", Oms = Name == "oms", Ams = Name == "ams";

  if (Bg != 1 && Bg != 2) begin : g_bad_bg
    $error("Bg must be 1 or 2");
  end else if (ldpc_nr_pkg::lifting_set(Z) < 0) begin : g_bad_z
    $error("Z must be a lifting size of TS 38.212 Table 5.3.2-1");
  end else if (Rows < CoreRows || Rows > ldpc_nr_pkg::max_rows(Bg)) begin : g_bad_rows
    $error("Rows must be 4 to 46 for BG1, or 4 to 42 for BG2");
  end else if (!(Iams || Ms || Oms || Ams)) begin : g_bad_rule
    $error("Rule must be iams, ms, oms or ams");
  end else if (MsgWidth < 2 || MsgWidth > 8 || AppWidth < MsgWidth) begin : g_bad_widths
    $error("MsgWidth must be 2 to 8, and AppWidth at least as much");
  end else begin : g_core
    localparam int InfoBits = ldpc_nr_pkg::info_columns(Bg) * Z;
    localparam int Bits = InfoBits + Rows * Z;
    localparam int Layers = ldpc_nr_layer_pkg::layers(Rows, Plain);
    localparam int Slots = ldpc_nr_layer_slots_pkg::slots(Bg);
    localparam int Ports = ldpc_nr_layer_pkg::ports(Bg, Rows, Plain);
    localparam int Width = Z * AppWidth;

    ldpc_pkg::ctrl_t ctrl;
    ldpc_pkg::error_e error;
    logic block_valid, block_ready, blank, result_valid, result_ready;
    logic load, step, first, satisfied, unused_ctrl;
    logic [$clog2(Layers)-1:0] layer, next_layer, layer_d;
    logic [31:0] status;
    logic [Bits*MsgWidth-1:0] llr;
    logic [Bits-1:0] signs;
    logic [Ports*Width-1:0] port_rdata, port_wdata;
    logic [Ports-1:0] port_used;
    logic [Slots*Width-1:0] slot_read, slot_rotated, slot_updated;
    logic [Slots-1:0] slot_used;

    ldpc_block_loader #(
      .Llrs(Bits), .InfoLlrs(InfoBits), .LlrWidth(MsgWidth), .BeatLlrs(BeatLlrs)
    ) u_loader (
      .clk_i, .rst_ni,
      .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
      .s_llr_tvalid, .s_llr_tready, .s_llr_tdata, .s_llr_tlast,
      .valid_o(block_valid), .ready_i(block_ready),
      .ctrl_o(ctrl), .error_o(error), .blank_o(blank), .llr_o(llr)
    );

    assign unused_ctrl = ^ctrl;

    ldpc_nr_layer_control #(.Layers(Layers)) u_control (
      .clk_i, .rst_ni,
      .block_valid_i(block_valid), .block_ready_o(block_ready),
      .id_i(ctrl.id), .limit_i(ctrl.iterations), .early_stop_i(ctrl.early_stop),
      .blank_i(blank), .error_i(error),
      .load_o(load), .step_o(step), .layer_o(layer), .next_layer_o(next_layer),
      .layer_d_o(layer_d), .first_o(first), .satisfied_i(satisfied),
      .result_valid_o(result_valid), .result_ready_i(result_ready), .status_o(status)
    );

    ldpc_nr_layer_app_store #(
      .Bg(Bg), .Z(Z), .Rows(Rows), .Plain(Plain), .LlrWidth(MsgWidth), .AppWidth(AppWidth)
    ) u_app_store (
      .clk_i, .load_i(load), .llr_i(llr), .rdata_o(port_rdata),
      .we_i(port_used & {Ports{step}}), .wdata_i(port_wdata), .signs_o(signs)
    );

    ldpc_nr_layer_network #(.Bg(Bg), .Rows(Rows), .Plain(Plain), .Width(Width)) u_read_network (
      .clk_i, .layer_d_i(layer_d), .data_i(port_rdata), .data_o(slot_read), .active_o(slot_used)
    );

    for (genvar slot = 0; slot < Slots; slot++) begin : g_slot
      ldpc_nr_layer_shifter #(
        .Bg(Bg), .Z(Z), .Rows(Rows), .Plain(Plain), .Slot(slot), .AppWidth(AppWidth)
      ) u_shifter (
        .clk_i, .layer_d_i(layer_d), .app_i(slot_read[slot*Width+:Width]),
        .app_o(slot_rotated[slot*Width+:Width])
      );
    end

    ldpc_nr_layer_datapath #(
      .Bg(Bg), .Z(Z), .Rows(Rows), .Plain(Plain), .MsgWidth(MsgWidth), .AppWidth(AppWidth),
      .OffsetRows(Oms ? Rows : Ams ? CoreRows : 0), .Iams(Iams), .AdaptDegree(AdaptDegree)
    ) u_datapath (
      .clk_i, .step_i(step), .first_i(first), .layer_i(layer), .next_layer_i(next_layer),
      .layer_d_i(layer_d), .used_i(slot_used), .app_i(slot_rotated), .app_o(slot_updated)
    );

    ldpc_nr_layer_network #(
      .Bg(Bg), .Rows(Rows), .Plain(Plain), .Width(Width), .Write(1'b1)
    ) u_write_network (
      .clk_i, .layer_d_i(layer_d), .data_i(slot_updated), .data_o(port_wdata),
      .active_o(port_used)
    );

    ldpc_nr_layer_syndrome #(.Bg(Bg), .Z(Z), .Rows(Rows)) u_syndrome (
      .word_i(signs), .satisfied_o(satisfied)
    );

    ldpc_block_unloader #(.Bits(InfoBits), .BeatBits(BeatLlrs)) u_unloader (
      .clk_i, .rst_ni,
      .valid_i(result_valid), .ready_o(result_ready),
      .status_i(status), .bits_i(signs[InfoBits-1:0]), .short_i(1'b0),
      .m_bits_tvalid, .m_bits_tready, .m_bits_tdata, .m_bits_tlast, .m_bits_tid,
      .m_status_tvalid, .m_status_tready, .m_status_tdata
    );
  end
endmodule
