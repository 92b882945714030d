// The receiver of 5G NR code blocks: de-interleaving, de-rate-matching, HARQ combining and scaling,
// an ldpc_nr_serial, and the CRC.
// Ports, words and timing: docs/nr_receiver.md
// Model: ldpc_golden.transport.combining and ldpc_golden.transport.receiver
module ldpc_nr_receiver
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int MaxZ        = 384,  // larger blocks are refused
  // The rest never change a result.
  parameter int BeatLlrs    = 32,   // 8, 16 or 32
  parameter int Lanes       = MaxZ < 96 ? MaxZ : 96,  // these three are ldpc_nr_serial's
  parameter int Engines     = 1,
  parameter int LutRamWords = 128
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  s_ctrl_tvalid,
  output logic                  s_ctrl_tready,
  input  logic [127:0]          s_ctrl_tdata,
  input  logic                  s_llr_tvalid,
  output logic                  s_llr_tready,
  input  logic [8*BeatLlrs-1:0] s_llr_tdata,
  input  logic                  s_llr_tlast,
  input  logic                  s_harq_tvalid,
  output logic                  s_harq_tready,
  input  logic [8*BeatLlrs-1:0] s_harq_tdata,
  input  logic                  s_harq_tlast,
  output logic                  m_harq_tvalid,
  input  logic                  m_harq_tready,
  output logic [8*BeatLlrs-1:0] m_harq_tdata,
  output logic                  m_harq_tlast,
  output logic [7:0]            m_harq_tid,
  output logic                  m_bits_tvalid,
  input  logic                  m_bits_tready,
  output logic [BeatLlrs-1:0]   m_bits_tdata,
  output logic                  m_bits_tlast,
  output logic [7:0]            m_bits_tid,
  output logic                  m_status_tvalid,
  input  logic                  m_status_tready,
  output logic [63:0]           m_status_tdata
);
  localparam int MaxPlaces = 66 * MaxZ;

  if (BeatLlrs != 8 && BeatLlrs != 16 && BeatLlrs != 32) begin : g_bad_beat
    $error("BeatLlrs must be 8, 16 or 32");
  end

  job_t        next_job;
  /* verilator lint_off UNUSEDSIGNAL */  // the control uses the rest itself
  job_t        job;
  /* verilator lint_on UNUSEDSIGNAL */
  packet_t     packet;
  ticket_t     ticket;
  place_t      length;
  count_t      saturated;
  logic [63:0] ctrl;
  logic        job_valid, take, receive, taking, scattering, too_short, too_long, failed;
  logic        sweep, feed, store, clear, sweeping, ctrl_valid, ctrl_ready;
  logic        ticket_room, ticket_valid;

  ldpc_nr_receiver_setup #(.MaxZ(MaxZ), .Lanes(Lanes)) u_setup (
    .clk_i, .rst_ni, .s_ctrl_tvalid, .s_ctrl_tready, .s_ctrl_tdata,
    .valid_o(job_valid), .job_o(next_job), .take_i(take)
  );

  ldpc_nr_receiver_control #(.MaxPlaces(MaxPlaces)) u_control (
    .clk_i, .rst_ni, .job_valid_i(job_valid), .job_i(next_job), .take_o(take), .job_o(job),
    .receive_o(receive), .packet_o(packet), .receiving_i(taking || scattering),
    .short_i(too_short), .long_i(too_long), .failed_o(failed),
    .sweep_o(sweep), .feed_o(feed), .store_o(store), .clear_o(clear), .length_o(length),
    .sweeping_i(sweeping), .ctrl_valid_o(ctrl_valid), .ctrl_ready_i(ctrl_ready), .ctrl_o(ctrl),
    .saturated_i(saturated), .ticket_room_i(ticket_room), .ticket_valid_o(ticket_valid),
    .ticket_o(ticket)
  );

  // Into the soft buffer.
  logic [$clog2(ring_words(BeatLlrs))-1:0] written, slot;
  logic [$clog2(BeatLlrs)-1:0]             lane;
  logic [8*BeatLlrs-1:0]                   addends;
  qm_t                                     row;
  span_t                                   add_span;
  logic                                    room, beat, final_beat, whole, add;

  ldpc_nr_receiver_intake #(.BeatLlrs(BeatLlrs)) u_intake (
    .clk_i, .rst_ni,
    .s_llr_tvalid, .s_llr_tready, .s_llr_tlast, .s_harq_tvalid, .s_harq_tready, .s_harq_tlast,
    .start_i(receive), .old_i(packet.old), .llrs_i(packet.llrs), .drop_i(failed), .room_i(room),
    .busy_o(taking), .beat_o(beat), .final_o(final_beat), .short_o(too_short), .long_o(too_long)
  );

  ldpc_nr_receiver_deinterleaver #(.BeatLlrs(BeatLlrs)) u_deinterleaver (
    .clk_i, .rst_ni, .s_llr_tdata, .s_harq_tdata,
    .start_i(receive), .old_i(packet.old), .qm_i(packet.qm), .beat_i(beat), .final_i(final_beat),
    .written_o(written), .whole_o(whole),
    .read_i(add), .slot_i(slot), .row_i(row), .lane_i(lane), .word_o(addends)
  );

  ldpc_nr_receiver_scatter #(.BeatLlrs(BeatLlrs)) u_scatter (
    .clk_i, .rst_ni, .start_i(receive), .abort_i(failed),
    .symbols_i(packet.symbols), .qm_i(packet.qm), .first_i(packet.first), .places_i(job.places),
    .row_step_i(job.row_step), .group_step_i(job.group_step), .busy_o(scattering),
    .written_i(written), .whole_i(whole), .room_o(room),
    .add_o(add), .slot_o(slot), .row_o(row), .lane_o(lane), .span_o(add_span)
  );

  // Out of it.
  logic [8*BeatLlrs-1:0] values;
  span_t                 read_span;
  logic                  read_room, read, fillers, last, llr_valid, llr_ready;

  ldpc_nr_receiver_sweep #(.BeatLlrs(BeatLlrs)) u_sweep (
    .clk_i, .rst_ni, .start_i(sweep), .feed_i(feed), .length_i(length),
    .bg2_i(job.bg2), .z_i(job.z), .rows_i(job.rows), .systematic_i(job.systematic),
    .room_i(read_room), .busy_o(sweeping),
    .read_o(read), .span_o(read_span), .fillers_o(fillers), .last_o(last)
  );

  ldpc_nr_receiver_soft_buffer #(.BeatLlrs(BeatLlrs), .MaxPlaces(MaxPlaces)) u_soft_buffer (
    .clk_i, .rst_ni, .add_i(add), .counted_i(!packet.old), .read_i(read), .clear_i(clear),
    .span_i(add ? add_span : read_span), .addends_i(addends), .values_o(values),
    .recount_i(take), .saturated_o(saturated)
  );

  ldpc_nr_receiver_readout #(.BeatLlrs(BeatLlrs)) u_readout (
    .clk_i, .rst_ni, .room_o(read_room), .feed_i(read && feed), .store_i(read && store),
    .count_i(read_span.count), .fillers_i(fillers), .last_i(last), .id_i(job.id),
    .scale_i(job.scale), .values_i(values),
    .llr_valid_o(llr_valid), .llr_ready_i(llr_ready),
    .harq_valid_o(m_harq_tvalid), .harq_ready_i(m_harq_tready),
    .data_o(m_harq_tdata), .last_o(m_harq_tlast), .id_o(m_harq_tid)
  );

  logic [BeatLlrs-1:0] bits;
  /* verilator lint_off UNUSEDSIGNAL */  // the ticket has the id, and the decoder finds no error
  logic [31:0]         status;
  logic [7:0]          bits_id;
  /* verilator lint_on UNUSEDSIGNAL */
  logic                bits_valid, bits_ready, bits_last, status_valid, status_ready;

  // The arithmetic and the pipeline of nr_serial_96.
  ldpc_nr_serial #(
    .MaxZ(MaxZ), .BeatLlrs(BeatLlrs), .Lanes(Lanes), .Engines(Engines), .LutRamWords(LutRamWords),
    .MsgWidth(7), .AppWidth(9), .LlrWidth(6), .ExtLimit(31), .Reserve(0), .Certain(0), .Tuned(1),
    .Deep(1), .RamLatency(2), .Crc(1'b1)
  ) u_decoder (
    .clk_i, .rst_ni,
    .s_ctrl_tvalid(ctrl_valid), .s_ctrl_tready(ctrl_ready), .s_ctrl_tdata(ctrl),
    .s_llr_tvalid(llr_valid), .s_llr_tready(llr_ready), .s_llr_tdata(m_harq_tdata),
    .s_llr_tlast(m_harq_tlast),
    .m_bits_tvalid(bits_valid), .m_bits_tready(bits_ready), .m_bits_tdata(bits),
    .m_bits_tlast(bits_last), .m_bits_tid(bits_id),
    .m_status_tvalid(status_valid), .m_status_tready(status_ready), .m_status_tdata(status)
  );

  ldpc_nr_receiver_results #(.BeatBits(BeatLlrs)) u_results (
    .clk_i, .rst_ni, .ticket_room_o(ticket_room), .ticket_valid_i(ticket_valid), .ticket_i(ticket),
    .bits_valid_i(bits_valid), .bits_ready_o(bits_ready), .bits_i(bits), .bits_last_i(bits_last),
    .status_valid_i(status_valid), .status_ready_o(status_ready), .status_i(status[19:8]),
    .m_bits_tvalid, .m_bits_tready, .m_bits_tdata, .m_bits_tlast, .m_bits_tid,
    .m_status_tvalid, .m_status_tready, .m_status_tdata
  );
endmodule
