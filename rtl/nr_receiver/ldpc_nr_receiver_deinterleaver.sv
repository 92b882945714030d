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
  // Both say so two cycles before read_i may ask for the words.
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
  qm_t    beat_q;
  phase_t first_phase_q;
  logic   ends_slot;

  assign ends_slot = beat_q + 1'b1 == qm_i;

  always_ff @(posedge clk_i) begin
    first_phase_q <= phase_of(qm_i, '0);
    if (start_i) begin
      {beat_q, written_o, whole_o} <= '0;
    end else if (beat_i) begin
      whole_o <= final_i;
      beat_q  <= ends_slot ? '0 : beat_q + 1'b1;
      if (ends_slot) written_o <= written_o + AddrWidth'(slot_words(qm_i));
    end
  end

  // Three 4:1 multiplexers take a beat to its banks. Each beat of a slot is turned by BeatLlrs / 2^a
  // lanes more than the one before, and the banks of Qm = 8 are those of 4, and then of 2.
  //   1. As for Qm = 1, 4 or 10; or s_harq.
  //   2. As for Qm = 1, 2 or 6; or as for 2, and an eighth further.
  //   3. Turned by quarters.
  logic [8*W-1:0] llr_q, harq_q, four, ten, first, first_q, two, later_two, six, second, second_q;
  logic [8*W-1:0] turned, turned_q;
  logic [1:0]     first_way_q, second_way_q, quarters_q, late_quarters_q;

  for (genvar lane = 0; lane < W; lane++) begin : g_lane
    localparam int Two = bank_of(2, lane), Four = bank_of(4, lane);
    localparam int Six = bank_of(6, lane), Ten = bank_of(10, lane);
    assign four[8*Four+:8]               = llr_q[8*lane+:8];
    assign ten[8*Ten+:8]                 = llr_q[8*lane+:8];
    assign two[8*Two+:8]                 = first_q[8*lane+:8];
    assign later_two[8*((Two+W/8)%W)+:8] = first_q[8*lane+:8];
    assign six[8*Six+:8]                 = first_q[8*lane+:8];
  end

  ldpc_mux4 #(.Width(8 * W)) u_first (
    .select_i(first_way_q),
    .word0_i(llr_q), .word1_i(four), .word2_i(ten), .word3_i(harq_q), .word_o(first)
  );
  ldpc_mux4 #(.Width(8 * W)) u_second (
    .select_i(second_way_q),
    .word0_i(first_q), .word1_i(six), .word2_i(two), .word3_i(later_two), .word_o(second)
  );
  ldpc_mux4 #(.Width(8 * W)) u_third (
    .select_i(late_quarters_q),
    .word0_i(second_q),
    .word1_i({second_q[0+:6*W], second_q[6*W+:2*W]}),
    .word2_i({second_q[0+:4*W], second_q[4*W+:4*W]}),
    .word3_i({second_q[0+:2*W], second_q[2*W+:6*W]}),
    .word_o (turned)
  );

  always_ff @(posedge clk_i) begin
    {llr_q, harq_q}               <= {s_llr_tdata, s_harq_tdata};
    {first_q, second_q, turned_q} <= {first, second, turned};
    late_quarters_q               <= quarters_q;
    case (qm_i)
      4'd1:    {first_way_q, second_way_q, quarters_q} <= {old_i, old_i, 2'd0, 2'd0};
      4'd2:    {first_way_q, second_way_q, quarters_q} <= {2'd0, 2'd2, beat_q[0], 1'b0};
      4'd4:    {first_way_q, second_way_q, quarters_q} <= {2'd1, 2'd0, beat_q[1:0]};
      4'd6:    {first_way_q, second_way_q, quarters_q} <= {2'd0, 2'd1, beat_q[0], 1'b0};
      4'd8:    {first_way_q, second_way_q, quarters_q} <= {2'd1, 1'b1, beat_q[0], beat_q[2:1]};
      default: {first_way_q, second_way_q, quarters_q} <= {2'd2, 2'd0, beat_q[0], 1'b0};
    endcase
  end

  phase_t               phase;
  logic [AddrWidth-1:0] slot, read_address_q;
  logic                 writes, write_q, read_q;

  ldpc_nr_serial_delay #(.Width(1 + $bits(phase_t) + AddrWidth), .Cycles(2)) u_to_write (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({beat_i, first_phase_q + phase_t'(beat_q), written_o}), .data_o({writes, phase, slot})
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

    ldpc_ram #(.Width(8), .Depth(ring_words(W)), .Style("distributed")) u_ram (
      .clk_i, .we_i(write_q), .waddr_i(address_q), .wdata_i(turned_q[8*bank+:8]),
      .re_i(read_q), .raddr_i(read_address_q), .rdata_o(word[8*bank+:8])
    );
  end

  ldpc_nr_receiver_rotator #(.Lanes(W)) u_read_turn (
    .clk_i, .shift_i(shift_q), .data_i(word), .data_o(word_o)
  );
endmodule
