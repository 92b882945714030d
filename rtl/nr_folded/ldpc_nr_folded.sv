// The dual-mode high-rate 5G NR decoder of Lin, Wang and Lu (2021): the first four rows of BG1 or
// BG2, chosen per block, Lanes whole checks a clock, with a grouped search for the minima.
//
// Exactly layered. An iteration takes 4 * (Z / Lanes + 3) cycles; loading, the syndrome check and
// unloading run beside it. The control word's Z and rows are ignored. See docs/nr_folded.md.
// Model: rule inpms, bits 5,8,in=6,vtc=8, layered in row order, edges group by group
module ldpc_nr_folded #(
  parameter int Z               = 384,
  parameter int Lanes           = 64,    // divides Z
  parameter int BeatLlrs        = Lanes, // divides Lanes, or is a multiple that divides Z
  parameter int Groups          = 4,     // 2 to 19; 19 is the exact search
  parameter int AlphaSixteenths = 1,     // 0 to 8; 0 is no compensation
  parameter bit Interleaved     = 1'b1   // 0 groups neighbouring edges, as the paper does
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
  import ldpc_nr_folded_pkg::*;

  if (ldpc_nr_pkg::lifting_set(Z) < 0) begin : g_bad_z
    $error("Z must be a lifting size of TS 38.212 Table 5.3.2-1");
  end
  if (Lanes < 1 || Z % Lanes != 0) begin : g_bad_lanes
    $error("Lanes must divide Z");
  end
  if (BeatLlrs < 1 || Z % BeatLlrs != 0 || (Lanes % BeatLlrs != 0 && BeatLlrs % Lanes != 0))
  begin : g_bad_beat
    $error("BeatLlrs must divide Lanes, or be a multiple of Lanes that divides Z");
  end

  localparam int Slices     = Z / Lanes;
  localparam int SliceWidth = ldpc_pkg::index_width(Slices);
  localparam int Window     = Lanes * AppWidth;
  localparam int LoadLlrs   = BeatLlrs > Lanes ? BeatLlrs : Lanes;

  logic [Columns-1:0]           unread, load, starts;
  logic [SliceWidth-1:0]        load_word;
  logic [LoadLlrs*LlrWidth-1:0] load_llr;
  logic                         job_valid, job_ready;
  job_t                         job;
  ldpc_pkg::error_e             job_error;

  ldpc_nr_folded_loader #(
    .Z(Z), .Lanes(Lanes), .BeatLlrs(BeatLlrs), .LoadLlrs(LoadLlrs)
  ) u_loader (
    .clk_i, .rst_ni,
    .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
    .s_llr_tvalid, .s_llr_tready, .s_llr_tdata, .s_llr_tlast,
    .unread_i(unread), .load_o(load), .word_o(load_word), .llr_o(load_llr),
    .job_valid_o(job_valid), .job_ready_i(job_ready), .job_o(job), .job_error_o(job_error)
  );

  logic                  start, read, write, first, flush, check, satisfied;
  row_t                  read_row, write_row;
  logic [SliceWidth-1:0] read_slice, write_slice;
  logic                  result_valid, result_ready, result_bg2;
  logic [31:0]           result_status;

  ldpc_nr_folded_control #(.Slices(Slices)) u_control (
    .clk_i, .rst_ni,
    .job_valid_i(job_valid), .job_ready_o(job_ready), .job_i(job), .job_error_i(job_error),
    .start_o(start), .read_o(read), .row_o(read_row), .slice_o(read_slice), .first_o(first),
    .flush_o(flush), .check_o(check), .satisfied_i(satisfied),
    .result_valid_o(result_valid), .result_ready_i(result_ready), .result_bg2_o(result_bg2),
    .result_status_o(result_status)
  );

  logic [Columns*Window-1:0] read_columns, write_columns;
  logic [Slots*Window-1:0]   read_slots, write_slots;
  logic [Slots-1:0]          read_used;
  logic [Columns*Z-1:0]      decisions;

  assign starts = start ? {{(Columns - Bg2Columns){!job.bg2}}, {Bg2Columns{1'b1}}} : '0;

  for (genvar column = 0; column < Columns; column++) begin : g_column
    ldpc_nr_folded_column #(.Column(column), .Z(Z), .Lanes(Lanes), .LoadLlrs(LoadLlrs)) u_column (
      .clk_i, .rst_ni,
      .load_i(load[column]), .load_word_i(load_word), .load_llr_i(load_llr),
      .start_i(starts[column]), .unread_o(unread[column]),
      .read_i(read), .read_row_i(read_row), .read_slice_i(read_slice),
      .read_app_o(read_columns[column*Window+:Window]),
      .write_i(write), .write_row_i(write_row), .write_slice_i(write_slice),
      .write_app_i(write_columns[column*Window+:Window]),
      .decisions_o(decisions[column*Z+:Z])
    );
  end

  ldpc_nr_folded_network #(.Z(Z), .Lanes(Lanes), .Stride(Interleaved ? 1 : Groups)) u_network (
    .read_row_i(read_row), .read_columns_i(read_columns), .read_slots_o(read_slots),
    .read_used_o(read_used),
    .write_row_i(write_row), .write_slots_i(write_slots), .write_columns_o(write_columns)
  );

  ldpc_nr_folded_units #(
    .Lanes(Lanes), .Slices(Slices), .Groups(Groups), .AlphaSixteenths(AlphaSixteenths)
  ) u_units (
    .clk_i, .rst_ni, .flush_i(flush),
    .s0_valid_i(read), .s0_first_i(first), .s0_row_i(read_row), .s0_slice_i(read_slice),
    .s0_used_i(read_used), .s0_app_i(read_slots),
    .s3_valid_o(write), .s3_row_o(write_row), .s3_slice_o(write_slice), .s3_app_o(write_slots)
  );

  ldpc_nr_folded_syndrome #(.Z(Z)) u_syndrome (
    .clk_i, .check_i(check), .bg2_i(result_bg2), .decisions_i(decisions), .satisfied_o(satisfied)
  );

  ldpc_block_unloader #(
    .Bits(InfoColumns * Z), .ShortBits(Bg2InfoColumns * Z), .BeatBits(BeatLlrs)
  ) u_unloader (
    .clk_i, .rst_ni,
    .valid_i(result_valid), .ready_o(result_ready), .status_i(result_status),
    .bits_i(decisions[InfoColumns*Z-1:0]), .short_i(result_bg2),
    .m_bits_tvalid, .m_bits_tready, .m_bits_tdata, .m_bits_tlast, .m_bits_tid,
    .m_status_tvalid, .m_status_tready, .m_status_tdata
  );
endmodule
