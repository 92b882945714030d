// Replays a folder of `ldpc vectors` through its core, and checks every beat that comes out
// of it. It needs no Python: compile and run it in that folder. It ends with a line that starts
// with PASS, or with $fatal. docs/vectors.md has +stalls, +seed=S, +rounds=N and +reset_cycles=N.
module ldpc_vector_bench;
  // Gives BeatLlrs, Blocks, LlrBeats, BitsBeats, Patience and `LDPC_CORE.
  `include "vectors.svh"
`ifndef LDPC_UNREPORTED
  `define LDPC_UNREPORTED 32'h0  // the bits of the status that the core lacks
`endif
`ifdef LDPC_ANY_ORDER
  localparam bit AnyOrder = 1'b1;  // results may overtake each other, and are known by their ids
`else
  localparam bit AnyOrder = 1'b0;
`endif

`ifdef LDPC_RECEIVER  // also gives HarqInBeats and HarqOutBeats
  localparam int CtrlWidth = 128, StatusWidth = 64;
`else
  localparam int CtrlWidth = 64, StatusWidth = 32, HarqOutBeats = 0;
`endif
  localparam logic [StatusWidth-1:0] Unreported = StatusWidth'(`LDPC_UNREPORTED);
  localparam int LlrWidth = 8 * BeatLlrs;
  localparam int BitsWidth = 4 * ((BeatLlrs + 3) / 4);  // whole hex digits
  localparam int QuietCycles = 100;  // waited at the end, for anything more

  logic [CtrlWidth-1:0]   ctrl_words  [0:Blocks-1];
  logic [LlrWidth+3:0]    llr_words   [0:LlrBeats-1];   // {tlast, tdata}
  logic [BitsWidth+11:0]  bits_words  [0:BitsBeats-1];  // {tlast, tid, tdata}
  logic [StatusWidth-1:0] status_words[0:Blocks-1];
  int first_bits_line[0:Blocks-1];

  logic clk_i = 1'b0, rst_ni = 1'b0;
  logic s_ctrl_tvalid = 1'b0, s_ctrl_tready;
  logic s_llr_tvalid = 1'b0, s_llr_tready, s_llr_tlast;
  logic m_bits_tvalid, m_bits_tready = 1'b0, m_bits_tlast;
  logic m_status_tvalid, m_status_tready = 1'b0;
  logic [CtrlWidth-1:0] s_ctrl_tdata;
  logic [LlrWidth-1:0] s_llr_tdata;
  logic [BeatLlrs-1:0] m_bits_tdata;
  logic [7:0] m_bits_tid;
  logic [StatusWidth-1:0] m_status_tdata;
`ifdef LDPC_RECEIVER
  logic s_harq_tvalid = 1'b0, s_harq_tready, s_harq_tlast;
  logic m_harq_tvalid, m_harq_tready = 1'b0, m_harq_tlast;
  logic [LlrWidth-1:0] s_harq_tdata, m_harq_tdata;
  logic [7:0] m_harq_tid;
`endif

  `LDPC_CORE u_core (.*);

  // A simulator only warns when $readmemh finds no file.
  function automatic void require(input string name);
    int file;
    file = $fopen(name, "r");
    if (file == 0) $fatal(1, "FAIL: cannot open %s; run in the folder of the vectors", name);
    $fclose(file);
  endfunction

  bit stalls, seeded;
  int seed, rounds, reset_cycles, line;
  initial begin
    seeded = $value$plusargs("seed=%d", seed) != 0;
    if (!$value$plusargs("rounds=%d", rounds)) rounds = 1;
    if (!$value$plusargs("reset_cycles=%d", reset_cycles)) reset_cycles = 1;
    if (rounds < 1 || reset_cycles < 1 || seeded && seed < 1) begin
      $fatal(1, "FAIL: +seed, +rounds and +reset_cycles must be at least 1");
    end
    stalls = $test$plusargs("stalls") != 0;
    require("ctrl.hex");
    require("llr.hex");
    require("bits.hex");
    require("status.hex");
    $readmemh("ctrl.hex", ctrl_words);
    $readmemh("llr.hex", llr_words);
    $readmemh("bits.hex", bits_words);
    $readmemh("status.hex", status_words);
    line = 0;
    for (int block = 0; block < Blocks; block++) begin
      first_bits_line[block] = line;
      if (status_words[block][23:20] == '0) begin
        while (line < BitsBeats - 1 && !bits_words[line][BitsWidth+8]) line++;
        line++;
      end
    end
    forever #5 clk_i = !clk_i;
  end

  // A generator of our own, so that every simulator pauses on the same cycles.
  logic [30:0] noise_q = 31'h2545_F491;
  logic [3:0] go, halting_q = '0, slow_q = '0;
  longint edges = 0;
  assign go = seeded ? (noise_q[3:0] | ~halting_q) & ~(slow_q & {4{edges[3:0] != '0}})
            : stalls ? noise_q[3:0] : 4'hF;
  always @(posedge clk_i) begin
    noise_q <= seeded && edges == 0 ? 31'(seed) : {noise_q[26:0], noise_q[30:27] ^ noise_q[27:24]};
    edges   <= edges + 1;
    rst_ni  <= edges + 1 >= longint'(reset_cycles);
    // With a seed, each channel's pace changes every 128 cycles, so that queues fill and drain.
    if (edges[6:0] == '1) begin
      halting_q <= noise_q[7:4] & noise_q[11:8];
      slow_q    <= noise_q[15:12] & noise_q[19:16] & noise_q[23:20];
    end
  end

  longint all_blocks, all_llr_beats, all_bits_beats;
  assign all_blocks     = longint'(rounds) * Blocks;
  assign all_llr_beats  = longint'(rounds) * LlrBeats;
  assign all_bits_beats = longint'(rounds) * BitsBeats;

  longint ctrl_sent = 0, llr_sent = 0;
  int ctrl_line, llr_line;
  assign ctrl_line = int'(ctrl_sent % longint'(Blocks));
  assign llr_line  = int'(llr_sent % longint'(LlrBeats));

  // By id: the latest block's line, and flags that flip as it is sent and as its results come.
  int line_of[0:255];
  bit [255:0] status_due = '0, status_come = '0, bits_due = '0, bits_come = '0, under_way;
  logic [7:0] next_id;
  assign next_id   = ctrl_words[ctrl_line][7:0];
  assign under_way = status_due ^ status_come | bits_due ^ bits_come;

  always @(posedge clk_i) begin
    if (rst_ni && (!s_ctrl_tvalid || s_ctrl_tready)) begin
      s_ctrl_tvalid <= 1'b0;
      if (go[0] && ctrl_sent < all_blocks && !(AnyOrder && under_way[next_id])) begin
        line_of[next_id]    <= ctrl_line;
        status_due[next_id] <= !status_due[next_id];
        bits_due[next_id]   <= bits_due[next_id] ^ (status_words[ctrl_line][23:20] == '0);
        {s_ctrl_tvalid, s_ctrl_tdata} <= {1'b1, ctrl_words[ctrl_line]};
        ctrl_sent <= ctrl_sent + 1;
      end
    end
    if (rst_ni && (!s_llr_tvalid || s_llr_tready)) begin
      s_llr_tvalid <= 1'b0;
      if (go[1] && llr_sent < all_llr_beats) begin
        {s_llr_tvalid, s_llr_tlast, s_llr_tdata} <= {1'b1, llr_words[llr_line][LlrWidth:0]};
        llr_sent <= llr_sent + 1;
      end
    end
    m_bits_tready   <= go[2];
    m_status_tready <= go[3];
  end

  longint harq_seen = 0;
  logic harq_given;
`ifdef LDPC_RECEIVER
  localparam int InLines = HarqInBeats > 0 ? HarqInBeats : 1;
  localparam int OutLines = HarqOutBeats > 0 ? HarqOutBeats : 1;

  logic [LlrWidth+3:0]  harq_in_words [0:InLines-1];
  logic [LlrWidth+11:0] harq_out_words[0:OutLines-1];
  logic [LlrWidth+11:0] harq_word;
  longint harq_sent = 0;
  int harq_in_line, harq_out_line;

  assign harq_in_line  = int'(harq_sent % longint'(InLines));
  assign harq_out_line = int'(harq_seen % longint'(OutLines));
  assign harq_word     = {3'b0, m_harq_tlast, m_harq_tid, m_harq_tdata};
  assign harq_given    = m_harq_tvalid && m_harq_tready;

  initial begin
    require("harq_in.hex");
    require("harq_out.hex");
    if (HarqInBeats > 0) $readmemh("harq_in.hex", harq_in_words);
    if (HarqOutBeats > 0) $readmemh("harq_out.hex", harq_out_words);
  end

  // These two pause when s_llr and m_bits do.
  always @(posedge clk_i) begin
    if (rst_ni && (!s_harq_tvalid || s_harq_tready)) begin
      s_harq_tvalid <= 1'b0;
      if (go[1] && harq_sent < longint'(rounds) * HarqInBeats) begin
        {s_harq_tvalid, s_harq_tlast, s_harq_tdata} <= {1'b1, harq_in_words[harq_in_line][LlrWidth:0]};
        harq_sent <= harq_sent + 1;
      end
    end
    m_harq_tready <= go[2];
    if (rst_ni && m_harq_tvalid === 1'bx) $fatal(1, "FAIL: a tvalid is unknown");
    if (rst_ni && harq_given) begin
      if (harq_seen == longint'(rounds) * HarqOutBeats) begin
        $fatal(1, "FAIL: a soft buffer came after the last block");
      end
      if (harq_word !== harq_out_words[harq_out_line]) begin
        $fatal(1, "FAIL: line %0d of harq_out.hex is %h, and the core gave %h", harq_out_line + 1,
               harq_out_words[harq_out_line], harq_word);
      end
      harq_seen <= harq_seen + 1;
    end
  end
`else
  assign harq_given = 1'b0;
`endif

  logic [BitsWidth+11:0] bits_word;
  assign bits_word = {3'b0, m_bits_tlast, m_bits_tid, BitsWidth'(m_bits_tdata)};

  longint bits_seen = 0, statuses_seen = 0, cycle = 0, last_cycle = 0;
  int bits_line, status_line, beat = 0;
  logic [7:0] status_id;
  assign status_id   = m_status_tdata[7:0];
  assign bits_line   = AnyOrder ? first_bits_line[line_of[m_bits_tid]] + beat
                                : int'(bits_seen % longint'(BitsBeats));
  assign status_line = AnyOrder ? line_of[status_id] : int'(statuses_seen % longint'(Blocks));

  always @(posedge clk_i) begin
    if (rst_ni) begin
      cycle <= cycle + 1;
      if ((^{m_bits_tvalid, m_status_tvalid}) === 1'bx) $fatal(1, "FAIL: a tvalid is unknown");
      if (m_bits_tvalid && m_bits_tready) begin
        if (bits_seen == all_bits_beats) $fatal(1, "FAIL: bits came after the last block");
        if (AnyOrder && bits_due[m_bits_tid] === bits_come[m_bits_tid]) begin
          $fatal(1, "FAIL: bits came with id %0d, which no block under way has", m_bits_tid);
        end
        if (m_bits_tlast) bits_come[m_bits_tid] <= !bits_come[m_bits_tid];
        beat <= m_bits_tlast ? 0 : beat + 1;
        if (bits_word !== bits_words[bits_line]) begin
          $fatal(1, "FAIL: line %0d of bits.hex is %h, and the core gave %h", bits_line + 1,
                 bits_words[bits_line], bits_word);
        end
        bits_seen  <= bits_seen + 1;
        last_cycle <= cycle;
      end
      if (m_status_tvalid && m_status_tready) begin
        if (statuses_seen == all_blocks) $fatal(1, "FAIL: a status came after the last block");
        if (AnyOrder && status_due[status_id] === status_come[status_id]) begin
          $fatal(1, "FAIL: a status came with id %0d, which no block under way has", status_id);
        end
        status_come[status_id] <= !status_come[status_id];
        if (rounds > 1 && statuses_seen % longint'(Blocks) == 0) begin
          $display("round %0d of %0d", statuses_seen / longint'(Blocks) + 1, rounds);
        end
        if ((m_status_tdata | Unreported) !== (status_words[status_line] | Unreported)) begin
          $fatal(1, "FAIL: line %0d of status.hex is %h, and the core gave %h", status_line + 1,
                 status_words[status_line], m_status_tdata);
        end
        statuses_seen <= statuses_seen + 1;
        last_cycle    <= cycle;
      end
      if (harq_given) last_cycle <= cycle;
      if (bits_seen < all_bits_beats || statuses_seen < all_blocks
          || harq_seen < longint'(rounds) * HarqOutBeats) begin
        if (cycle - last_cycle > longint'(Patience)) begin
          $fatal(1, "FAIL: no output for %0d cycles, after %0d statuses", Patience, statuses_seen);
        end
      end else if (cycle - last_cycle == longint'(QuietCycles)) begin
        $display("PASS: %0d blocks in %0d cycles", all_blocks, last_cycle);
        $finish;
      end
    end
  end
endmodule
