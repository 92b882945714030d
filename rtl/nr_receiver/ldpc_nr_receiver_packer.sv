// Closes the gaps between the decoder's columns, and cuts its packet down to bits_i bits.
// id_i and z_i are steady from start_i until busy_o falls.
module ldpc_nr_receiver_packer
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatBits = 32
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                start_i,
  input  logic [7:0]          id_i,
  input  logic [8:0]          z_i,
  input  logic [13:0]         bits_i,
  output logic                busy_o,  // from the cycle after start_i
  input  logic                valid_i,
  output logic                ready_o,
  input  logic [BeatBits-1:0] beat_i,  // with zeros as padding
  input  logic                last_i,
  output logic                m_bits_tvalid,
  input  logic                m_bits_tready,
  output logic [BeatBits-1:0] m_bits_tdata,
  output logic                m_bits_tlast,
  output logic [7:0]          m_bits_tid
);
  localparam int W = BeatBits, ShiftWidth = $clog2(W);

  // A beat, and where it starts. After the last comes one of zeros, which pushes out the rest.
  logic [W-1:0]          beat_q;
  logic [8:0]            column_left_q;
  logic [ShiftWidth-1:0] fill_q, shift_q;
  logic [ShiftWidth:0]   filled;
  logic                  advance, take, open_q, flush_q, beat_valid_q, completes_q;

  assign ready_o = open_q && advance;
  assign take    = valid_i && ready_o;
  assign filled  = {1'b0, fill_q} + (ShiftWidth + 1)'(at_most(count_t'(column_left_q), W));

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      fill_q        <= '0;
      column_left_q <= z_i;
    end else if (take) begin
      fill_q        <= filled[ShiftWidth-1:0];
      column_left_q <= column_left_q <= 9'(W) ? z_i : column_left_q - 9'(W);
    end
    if (advance) begin
      beat_q      <= flush_q ? '0 : beat_i;
      shift_q     <= fill_q;
      completes_q <= flush_q || filled[ShiftWidth];
    end
  end

  // The same beat, moved to its place in two words.
  logic [2*W-1:0]         wide_q;
  logic [W-1:0]           carry_q, word;
  logic [13-ShiftWidth:0] words_q;  // to send after the next
  logic [ShiftWidth-1:0]  top_q;    // the last word's last bit
  logic                   wide_valid_q, whole_q, sent_q, last_q, gives;

  assign word   = carry_q | wide_q[W-1:0];
  assign gives  = wide_valid_q && whole_q && !sent_q;
  assign busy_o = open_q || flush_q || beat_valid_q || wide_valid_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {open_q, flush_q, beat_valid_q, wide_valid_q} <= '0;
    end else begin
      open_q <= start_i || open_q && !(take && last_i);
      if (advance) begin
        flush_q      <= take && last_i;
        beat_valid_q <= take || flush_q;
        wide_valid_q <= beat_valid_q;
      end
    end

    if (advance) {wide_q, whole_q} <= {(2 * W)'(beat_q) << shift_q, completes_q};
    if (start_i) begin
      {words_q, top_q}  <= bits_i - 1'b1;
      {carry_q, sent_q} <= '0;
      last_q            <= bits_i <= 14'(W);
    end else if (advance && wide_valid_q) begin
      carry_q <= whole_q ? wide_q[2*W-1:W] : word;
      if (gives) {words_q, last_q, sent_q} <= {words_q - 1'b1, words_q == 1, last_q};
    end
  end

  ldpc_stream_buffer #(.Width(W + 9)) u_buffer (
    .clk_i, .rst_ni, .valid_i(gives), .ready_o(advance),
    .data_i({id_i, last_q, last_q ? word & ~({{W - 1{1'b1}}, 1'b0} << top_q) : word}),
    .valid_o(m_bits_tvalid), .ready_i(m_bits_tready),
    .data_o({m_bits_tid, m_bits_tlast, m_bits_tdata})
  );
endmodule
