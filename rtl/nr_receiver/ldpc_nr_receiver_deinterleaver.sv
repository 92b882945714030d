// Transposes a packet, a beat a clock: Qm beats go in, which hold BeatLlrs symbols, and Qm words
// can then be read, each with one bit of all those symbols. TS 38.212, 5.4.2.2.
//
// The RAM has a bank for each lane. Write Qm = 2^a * m, with m odd. LLR number n goes to bank
//   (n div 2^a) / m + (n mod 2^a) * BeatLlrs / 2^a    modulo BeatLlrs,
// and to the word of its row. The LLRs of a beat then meet in no bank, and a row's lie in their
// own order, turned by an amount that only the row decides.
module ldpc_nr_receiver_deinterleaver
  import ldpc_nr_receiver_pkg::*;
#(
  parameter  int BeatLlrs   = 32,
  localparam int AddrWidth  = $clog2(ring_words(BeatLlrs)),
  localparam int ShiftWidth = $clog2(BeatLlrs)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic [8*BeatLlrs-1:0] s_llr_tdata,
  input  logic [8*BeatLlrs-1:0] s_harq_tdata,
  input  logic                  start_i,
  input  logic                  old_i,
  input  qm_t                   qm_i,
  input  logic                  beat_i,     // the beat that was at the pins a cycle ago
  input  logic                  final_i,
  // Both say so four cycles before read_i may ask for the words.
  output logic [AddrWidth-1:0]  written_o,  // the slots before this address are whole
  output logic                  whole_o,    // so is the packet
  input  logic                  read_i,
  input  logic [AddrWidth-1:0]  slot_i,
  input  qm_t                   row_i,
  input  logic [ShiftWidth-1:0] lane_i,     // where the first symbol is to lie
  output logic [8*BeatLlrs-1:0] word_o      // RotatorCycles + 2 later
);
  localparam int W = BeatLlrs, Phases = 2 ** $bits(phase_t);

  function automatic int twos(int qm);
    return qm & -qm;
  endfunction

  function automatic int bank_of(int qm, int n);
    int inverse;
    inverse = qm == 6 ? 11 : qm == 10 ? 13 : 1;  // of m, modulo 32
    return (n / twos(qm) * inverse + n % twos(qm) * W / twos(qm)) % W;
  endfunction

  // By phase: the row of the LLR that a beat has for this bank; or, without one, a row's turn.
  function automatic logic [5*Phases-1:0] by_phase(int bank);
    int phase, entry;
    by_phase = '0;
    phase    = 0;
    for (int qm = 1; qm <= 10; qm = qm + 1 + int'(qm > 1)) begin
      for (int index = 0; index < qm; index++) begin
        entry = bank_of(qm, index);
        for (int n = W * index; n < W * (index + 1); n++) begin
          if (bank_of(qm, n) == bank) entry = n % qm;
        end
        for (int b = 0; b < 5; b++) by_phase[b*Phases+phase] = entry[b];
        phase = phase + 1;
      end
    end
  endfunction

  // Which beat of its slot this is.
  qm_t                  beat_q;
  phase_t               first_phase_q;
  logic [AddrWidth-1:0] slot_q;
  logic [1:0]           source_q, twos_q;
  logic [2:0]           eighths_q;  // of the lanes, by which this beat is turned back

  always_ff @(posedge clk_i) begin
    first_phase_q <= phase_of(qm_i, '0);
    source_q      <= old_i ? 2'd3 : qm_i == 4'd10 ? 2'd2 : qm_i == 4'd6 ? 2'd1 : 2'd0;
    twos_q        <= qm_i[0] ? 2'd0 : qm_i[1] ? 2'd1 : qm_i[2] ? 2'd2 : 2'd3;
    eighths_q     <= -(beat_q[2:0] << 2'd3 - twos_q);
    if (start_i) begin
      {beat_q, slot_q, whole_o} <= '0;
    end else if (beat_i) begin
      whole_o <= final_i;
      beat_q  <= beat_q + 1'b1 == qm_i ? '0 : beat_q + 1'b1;
      if (beat_q + 1'b1 == qm_i) slot_q <= slot_q + AddrWidth'(slot_words(qm_i));
    end
  end

  assign written_o = slot_q;

  // The first beat's banks, in two steps. Qm = 6 and 10 are brought to the order of Qm = 2 first.
  logic [8*W-1:0] llr_q, harq_q, six, ten, picked, picked_q, spread, spread_q, turned;
  logic [32*W-1:0] shuffles;
  logic [2:0]     spread_eighths_q;

  for (genvar lane = 0; lane < W; lane++) begin : g_lane
    localparam int Six = bank_of(6, lane), Ten = bank_of(10, lane);
    assign six[8*(2*Six%W+2*Six/W)+:8] = llr_q[8*lane+:8];
    assign ten[8*(2*Ten%W+2*Ten/W)+:8] = llr_q[8*lane+:8];
    for (genvar a = 0; a < 4; a++) begin : g_shuffle
      localparam int Bank = bank_of(2 ** a, lane);
      assign shuffles[8*(a*W+Bank)+:8] = picked_q[8*lane+:8];
    end
  end

  assign picked = source_q[1] ? (source_q[0] ? harq_q : ten) : (source_q[0] ? six : llr_q);

  ldpc_mux4 #(.Width(8 * W)) u_shuffle (
    .select_i(twos_q), .word0_i(shuffles[0+:8*W]), .word1_i(shuffles[8*W+:8*W]),
    .word2_i(shuffles[16*W+:8*W]), .word3_i(shuffles[24*W+:8*W]), .word_o(spread)
  );

  always_ff @(posedge clk_i) begin
    {llr_q, harq_q, picked_q, spread_q} <= {s_llr_tdata, s_harq_tdata, picked, spread};
    spread_eighths_q <= eighths_q;
  end

  // Each later beat is turned by BeatLlrs / 2^a lanes more.
  ldpc_nr_receiver_rotator #(.Lanes(8), .Width(W)) u_write_turn (
    .clk_i, .shift_i(spread_eighths_q), .data_i(spread_q), .data_o(turned)
  );

  phase_t               phase;
  logic [AddrWidth-1:0] slot, read_address_q;
  logic                 writes, write_q, read_q;

  ldpc_nr_serial_delay #(
    .Width(1 + $bits(phase_t) + AddrWidth), .Cycles(RotatorCycles + 1)
  ) u_to_write (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({beat_i, first_phase_q + phase_t'(beat_q), slot_q}), .data_o({writes, phase, slot})
  );

  localparam logic [5*Phases-1:0] Turns = by_phase(-1);

  logic [8*W-1:0]        word;
  logic [ShiftWidth-1:0] turn, lane_q, shift_q;
  phase_t                read_phase_q;

  for (genvar b = 0; b < ShiftWidth; b++) begin : g_turn
    localparam logic [Phases-1:0] Bit = Turns[b*Phases+:Phases];
    assign turn[b] = Bit[read_phase_q];
  end

  always_ff @(posedge clk_i) begin
    write_q        <= rst_ni && writes;
    read_q         <= rst_ni && read_i;
    read_address_q <= slot_i | AddrWidth'(row_i);
    read_phase_q   <= first_phase_q + phase_t'(row_i);
    lane_q         <= lane_i;
    shift_q        <= turn - lane_q;
  end

  for (genvar bank = 0; bank < W; bank++) begin : g_bank
    localparam logic [5*Phases-1:0] Rows = by_phase(bank);
    logic [AddrWidth-1:0] address_q;
    qm_t                  row;

    for (genvar b = 0; b < $bits(qm_t); b++) begin : g_row
      localparam logic [Phases-1:0] Bit = Rows[b*Phases+:Phases];
      assign row[b] = Bit[phase];
    end

    always_ff @(posedge clk_i) address_q <= slot | AddrWidth'(row);

    // AMD's LUT RAM is seven bits wide at this depth, and a whole byte would take two of them.
    for (genvar low = 0; low < 8; low += 7) begin : g_part
      localparam int Width = low == 0 ? 7 : 1;
      ldpc_ram #(.Width(Width), .Depth(ring_words(W)), .Style("distributed")) u_ram (
        .clk_i, .we_i(write_q), .waddr_i(address_q), .wdata_i(turned[8*bank+low+:Width]),
        .re_i(read_q), .raddr_i(read_address_q), .rdata_o(word[8*bank+low+:Width])
      );
    end
  end

  ldpc_nr_receiver_rotator #(.Lanes(W), .Width(8)) u_read_turn (
    .clk_i, .shift_i(shift_q), .data_i(word), .data_o(word_o)
  );
endmodule
