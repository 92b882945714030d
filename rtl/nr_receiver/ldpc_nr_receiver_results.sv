// Joins each block's ticket with the decoder's result, in order, and sends its bits and its status.
// A block with an error never went to the decoder.
module ldpc_nr_receiver_results
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatBits = 32
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  output logic                ticket_room_o,
  input  logic                ticket_valid_i,
  input  ticket_t             ticket_i,
  // Decoder
  input  logic                bits_valid_i,
  output logic                bits_ready_o,
  input  logic [BeatBits-1:0] bits_i,
  input  logic                bits_last_i,
  input  logic                status_valid_i,
  output logic                status_ready_o,
  input  logic [19:8]         status_i,
  output logic                m_bits_tvalid,
  input  logic                m_bits_tready,
  output logic [BeatBits-1:0] m_bits_tdata,
  output logic                m_bits_tlast,
  output logic [7:0]          m_bits_tid,
  output logic                m_status_tvalid,
  input  logic                m_status_tready,
  output logic [63:0]         m_status_tdata
);
  ticket_t ticket;
  logic    valid, failed, begins, begun_q, status_due_q, packing, ends, status_ready, offers;

  ldpc_nr_receiver_queue #(.Width($bits(ticket_t))) u_tickets (
    .clk_i, .rst_ni, .room_o(ticket_room_o), .push_i(ticket_valid_i), .data_i(ticket_i),
    .valid_o(valid), .ready_i(ends), .data_o(ticket)
  );

  assign failed         = ticket.error != '0;
  assign begins         = valid && !begun_q;
  assign ends           = begun_q && !status_due_q && !packing;
  assign offers         = status_due_q && (failed || status_valid_i);
  assign status_ready   = !m_status_tvalid;
  assign status_ready_o = status_due_q && !failed && status_ready;

  always_ff @(posedge clk_i) begin
    begun_q      <= rst_ni && valid && !ends;
    status_due_q <= rst_ni && (begins || status_due_q && !(offers && status_ready));
  end

  ldpc_nr_receiver_packer #(.BeatBits(BeatBits)) u_packer (
    .clk_i, .rst_ni,
    .start_i(begins && !failed), .id_i(ticket.id), .z_i(ticket.z), .bits_i(ticket.out_bits),
    .busy_o(packing),
    .valid_i(bits_valid_i), .ready_o(bits_ready_o), .beat_i(bits_i), .last_i(bits_last_i),
    .m_bits_tvalid, .m_bits_tready, .m_bits_tdata, .m_bits_tlast, .m_bits_tid
  );

  always_ff @(posedge clk_i) begin
    m_status_tvalid <= rst_ni && (m_status_tvalid ? !m_status_tready : offers);
    if (status_ready) begin
      m_status_tdata <= {
        24'(ticket.saturated), 16'(ticket.length), ticket.error, failed ? 12'd0 : status_i, ticket.id
      };
    end
  end
endmodule
