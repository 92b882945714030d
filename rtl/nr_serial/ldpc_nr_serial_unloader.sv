// Sends a result: its status, and the information columns of its page, turned back to their
// natural order. Bits and status leave independently.
// Unfolded, each beat is a read of the page at another rotation. Folded, a read is a whole word.
module ldpc_nr_serial_unloader
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MaxZ        = 384,
  parameter int Lanes       = MaxZ,
  parameter int Folds       = 1,
  parameter int Engines     = 1,
  parameter int BeatBits    = 64,
  parameter int RamLatency  = 1,
  parameter int LutRamWords = 64
) (
  input  logic                              clk_i,
  input  logic                              rst_ni,
  input  logic                              result_valid_i,
  /* verilator lint_off UNUSEDSIGNAL */  // the rows do not matter here
  input  result_t                           result_i,
  /* verilator lint_on UNUSEDSIGNAL */
  input  engine_t                           result_engine_i,
  output logic                              result_ready_o,
  output logic                              unloaded_o,  // page_o of engine_o is free again
  output engine_t                           engine_o,
  output page_t                             page_o,
  // Decisions from the datapaths
  input  logic [Engines*$bits(write_t)-1:0] core_writes_i,
  input  logic [Engines*Lanes-1:0]          core_signs_i,
  output logic                              m_bits_tvalid,
  input  logic                              m_bits_tready,
  output logic [BeatBits-1:0]               m_bits_tdata,
  output logic                              m_bits_tlast,
  output logic [7:0]                        m_bits_tid,
  output logic                              m_status_tvalid,
  input  logic                              m_status_tready,
  output logic [31:0]                       m_status_tdata
);
  localparam int BeatLanes = BeatBits < MaxZ ? BeatBits : MaxZ;
  localparam int ReadLanes = Folds > 1 ? Lanes : BeatLanes < Lanes ? BeatLanes : Lanes;
  localparam int Latency   = signs_cycles(RamLatency);

  logic [7:0] id_q;
  z_t         z_q, word_z_q, rotation;
  part_t      word;
  column_t    column_q, last_column_q;
  logic       busy_q, reading_q, idle, take, advance, drained, status_ready;
  logic       column_ends, block_ends;

  // Reads on their way through the page's port, the oldest in the top place.
  logic [Latency-1:0]   valid_q, last_q;
  logic [ReadLanes-1:0] signs;

  assign idle           = !busy_q && drained;
  assign result_ready_o = idle && status_ready;
  assign take           = result_valid_i && result_ready_o;
  assign block_ends     = column_ends && column_q == last_column_q;
  assign unloaded_o     = reading_q && advance && block_ends;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {busy_q, reading_q, valid_q} <= '0;
    end else begin
      if (take)            reading_q <= result_i.error == '0;
      else if (unloaded_o) reading_q <= 1'b0;
      if (take)                                                    busy_q <= result_i.error == '0;
      else if (advance && valid_q[Latency-1] && last_q[Latency-1]) busy_q <= 1'b0;
      if (advance) valid_q <= Latency'({valid_q, reading_q});
    end
  end

  always_ff @(posedge clk_i) begin
    if (idle) begin
      id_q          <= result_i.id;
      z_q           <= result_i.code.z;
      word_z_q      <= result_i.code.word_z;
      engine_o      <= result_engine_i;
      page_o        <= result_i.page;
      column_q      <= '0;
      last_column_q <= info_columns(result_i.code.bg2) - 1'b1;
    end else if (reading_q && advance && column_ends) begin
      column_q <= column_q + 1'b1;
    end
    if (advance) last_q <= Latency'({last_q, block_ends});
  end

  ldpc_nr_serial_signs #(
    .Lanes(Lanes), .Folds(Folds), .Engines(Engines), .OutLanes(ReadLanes),
    .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_signs (
    .clk_i, .writes_i(core_writes_i), .write_signs_i(core_signs_i),
    .enable_i(advance), .read_i(reading_q), .engine_i(engine_o), .page_i(page_o),
    .column_i(column_q), .word_i(word), .word_z_i(word_z_q), .rotation_i(rotation), .signs_o(signs)
  );

  logic [BeatLanes-1:0] beat, in_column, bits;
  z_t                   beat_left;  // bits of the column, from this beat on
  logic                 beat_valid, beat_ready, beat_last;

  if (Folds > 1) begin : g_words
    fold_t fold_q;
    part_t next_word;

    assign rotation  = '0;
    assign drained   = advance;
    assign next_word = word + 1'b1 & last_part_of(fold_q, Folds);

    always_ff @(posedge clk_i) begin
      if (idle) begin
        fold_q      <= result_i.code.fold;
        word        <= '0;
        column_ends <= result_i.code.fold == '0;
      end else if (advance) begin
        word        <= next_word;
        column_ends <= next_word == last_part_of(fold_q, Folds);
      end
    end

    ldpc_nr_serial_unfold #(
      .MaxZ(MaxZ), .Lanes(Lanes), .Folds(Folds), .BeatLanes(BeatLanes)
    ) u_unfold (
      .clk_i, .rst_ni, .z_i(z_q), .fold_i(fold_q), .idle_o(advance),
      .valid_i(valid_q[Latency-1]), .last_i(last_q[Latency-1]), .word_i(signs),
      .valid_o(beat_valid), .ready_i(beat_ready), .last_o(beat_last), .left_o(beat_left),
      .beat_o(beat)
    );
  end else begin : g_beats
    z_t                            left_q;
    logic [Latency*$bits(z_t)-1:0] lefts_q;

    assign word        = '0;
    assign column_ends = left_q <= z_t'(BeatLanes);
    assign drained     = 1'b1;
    assign advance     = beat_ready;
    assign beat_valid  = valid_q[Latency-1];
    assign beat_last   = last_q[Latency-1];
    assign beat_left   = lefts_q[(Latency-1)*$bits(z_t)+:$bits(z_t)];
    assign beat        = BeatLanes'(signs);

    always_ff @(posedge clk_i) begin
      if (idle) begin
        rotation <= '0;
        left_q   <= result_i.code.z;
      end else if (reading_q && advance) begin
        rotation <= column_ends ? '0 : rotation + z_t'(BeatLanes);
        left_q   <= column_ends ? z_q : left_q - z_t'(BeatLanes);
      end
      if (advance) lefts_q <= (Latency * $bits(z_t))'({lefts_q, left_q});
    end
  end

  ldpc_nr_serial_mask #(.Lanes(BeatLanes)) u_in_column (.count_i(beat_left), .mask_o(in_column));
  assign bits = beat & in_column;

  ldpc_stream_buffer #(.Width(BeatBits + 9)) u_bits_buffer (
    .clk_i, .rst_ni,
    .valid_i(beat_valid), .ready_o(beat_ready), .data_i({id_q, beat_last, BeatBits'(bits)}),
    .valid_o(m_bits_tvalid), .ready_i(m_bits_tready),
    .data_o({m_bits_tid, m_bits_tlast, m_bits_tdata})
  );

  ldpc_stream_buffer #(.Width(32)) u_status_buffer (
    .clk_i, .rst_ni,
    .valid_i(result_valid_i && idle), .ready_o(status_ready),
    .data_i(ldpc_pkg::status_word(result_i.id, result_i.error, result_i.iterations,
                                  result_i.satisfied, result_i.blank)
            | 32'(result_i.crc_ok) << 18),
    .valid_o(m_status_tvalid), .ready_i(m_status_tready), .data_o(m_status_tdata)
  );
endmodule
