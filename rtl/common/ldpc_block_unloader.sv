// The output half of the stream contract, for a core that gives a whole result in one clock.
// Bits and status then leave independently. A status with an error comes without bits.
module ldpc_block_unloader #(
  parameter int Bits      = 64,
  parameter int ShortBits = Bits,  // a second length, in whole beats, for a core with two codes
  parameter int BeatBits  = 64
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                valid_i,
  output logic                ready_o,
  input  logic [31:0]         status_i,  // from ldpc_pkg::status_word
  input  logic [Bits-1:0]     bits_i,
  input  logic                short_i,
  output logic                m_bits_tvalid,
  input  logic                m_bits_tready,
  output logic [BeatBits-1:0] m_bits_tdata,
  output logic                m_bits_tlast,
  output logic [7:0]          m_bits_tid,
  output logic                m_status_tvalid,
  input  logic                m_status_tready,
  output logic [31:0]         m_status_tdata
);
  localparam int Beats = ldpc_pkg::ceil_div(Bits, BeatBits);
  localparam int ShortBeats = ldpc_pkg::ceil_div(ShortBits, BeatBits);
  localparam int CountWidth = $clog2(Beats + 1);

  logic [Beats*BeatBits-1:0] bits_q;
  logic [CountWidth-1:0] beats, left_q;
  logic [7:0] id_q;
  logic sending, beat_ready, status_ready, take;

  assign beats   = CountWidth'(short_i ? ShortBeats : Beats);
  assign sending = left_q != '0;
  assign ready_o = !sending && status_ready;
  assign take    = valid_i && ready_o;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) left_q <= '0;
    else if (take && status_i[23:20] == ldpc_pkg::ErrNone) left_q <= beats;
    else if (sending && beat_ready) left_q <= left_q - 1'b1;
  end

  always_ff @(posedge clk_i) begin
    if (take) begin
      bits_q <= (Beats * BeatBits)'(bits_i);
      id_q   <= status_i[7:0];
    end else if (sending && beat_ready) begin
      bits_q <= bits_q >> BeatBits;
    end
  end

  ldpc_stream_buffer #(.Width(BeatBits + 9)) u_bits_buffer (
    .clk_i, .rst_ni,
    .valid_i(sending), .ready_o(beat_ready),
    .data_i({id_q, left_q == CountWidth'(1), bits_q[BeatBits-1:0]}),
    .valid_o(m_bits_tvalid), .ready_i(m_bits_tready),
    .data_o({m_bits_tid, m_bits_tlast, m_bits_tdata})
  );

  ldpc_stream_buffer #(.Width(32)) u_status_buffer (
    .clk_i, .rst_ni,
    .valid_i(take), .ready_o(status_ready), .data_i(status_i),
    .valid_o(m_status_tvalid), .ready_i(m_status_tready), .data_o(m_status_tdata)
  );
endmodule
