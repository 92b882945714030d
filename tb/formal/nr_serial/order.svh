// nr_serial's part of ldpc_prove_order.
ldpc_nr_serial #(.MaxZ(2), .BeatLlrs(BeatLlrs)) u_dut (.*);

`define ENGINE u_dut.g_engine[0].u_engine
`define INGRESS u_dut.u_loader.u_ingress
`define STATUSES u_dut.u_unloader.u_status_buffer

localparam int Held = 2;
place_t held[Held];

assign held[0] = {!`ENGINE.checker_idle, u_dut.result.id};
assign held[1] = {`ENGINE.u_control.active_q && !`ENGINE.u_control.attached_q, `ENGINE.block.id};

`define CONTROL `ENGINE.u_control
`define CHECKER `ENGINE.u_checker
`define WALKER `ENGINE.u_checker.u_walker

// The rest shows that a stop can only come while the control still holds the checker's block.
logic       walking_q;  // between a walk's first edge and its last
logic       then_walking, attached;
logic [5:0] limit, unwalked;

always_ff @(posedge clk_i) begin
  if (!`CHECKER.run_q) walking_q <= 1'b0;
  else if (`CHECKER.issue) walking_q <= !`CHECKER.step.closing;
end

assign then_walking = `WALKER.valid_o && !`CHECKER.step.closing;
assign attached     = `CONTROL.attached_q;
assign limit        = `CHECKER.block_q.limit;
assign unwalked     = `ENGINE.block.limit - `ENGINE.check_iteration;

// The ends of walks in the checker's three delay lines, the newest first, and their iterations.
// The words of the first two lines end with {closing, page, iteration}.
localparam int Check = 27, Stages = 14;
logic [Stages-1:0]      ends, in_turn;
logic [Stages-1:0][5:0] tags;
logic [Stages:0][5:0]   coming;  // the iteration of the next end to enter each stage

assign coming[0] = attached ? `ENGINE.check_iteration : limit;

`define END_IN(line, at) \
  assign ends[n] = `CHECKER.line.g_line.valid_q[at] && `CHECKER.line.g_line.data_q[at*Check+8]; \
  assign tags[n] = `CHECKER.line.g_line.data_q[at*Check+:6];

for (genvar n = 0; n < Stages; n++) begin : g_stage
  if (n < 8) begin : g_to_fetch
    `END_IN(u_to_fetch, n)
  end else if (n < 12) begin : g_to_sum
    `END_IN(u_to_ext_fetch, (n - 8))
  end else begin : g_to_verdict
    assign ends[n] = `CHECKER.u_to_verdict.g_line.valid_q[n-12];
    assign tags[n] = `CHECKER.u_to_verdict.g_line.data_q[(n-12)*9+:6];
    always_comb begin
      if (begun_q && `CHECKER.run_q && ends[n]) begin
        a_lemma_limit: assert (`CHECKER.u_to_verdict.g_line.data_q[(n-12)*9+8] == (tags[n] == limit));
      end
    end
  end

  assign coming[n+1] = ends[n] ? tags[n] : coming[n];
  assign in_turn[n]  = !ends[n] || coming[n] == tags[n] + 6'(tags[n] != limit);
end

always_comb begin
  if (begun_q) begin
    if (`ENGINE.stop || `ENGINE.failed || `CONTROL.last_check_begun_q) a_lemma_held: assert (attached);
    if (`ENGINE.stop || u_dut.result_valid) a_lemma_ended: assert (!`CHECKER.run_q);
    a_lemma_no_crc: assert (!`CHECKER.crc_due_q);
    if (attached) a_lemma_same: assert (`CONTROL.active_q && limit == `ENGINE.block.limit);
    if (`CONTROL.active_q) a_lemma_runs: assert (`ENGINE.run == (`ENGINE.block.error == '0));
    if (held[1].valid) a_lemma_unwalked: assert (`CONTROL.unjudged_q == unwalked);
  end
  if (begun_q && `CHECKER.run_q) begin
    if (attached) begin
      a_lemma_unjudged: assert (
          `ENGINE.run && `CONTROL.unjudged_q - 6'(`ENGINE.failed) == limit - coming[Stages]);
      if (`ENGINE.failed) a_lemma_failed: assert (`CONTROL.unjudged_q != '0);
      if (`CONTROL.last_check_begun_q) a_lemma_last: assert (unwalked == '0);
      else if (walking_q) a_lemma_not_last: assert (unwalked != '0);
    end else begin
      a_lemma_let_go: assert (coming[Stages] == limit);
    end
    a_lemma_in_turn: assert (&in_turn);
    if (walking_q) a_lemma_walk: assert (`CHECKER.iteration_q == coming[0]);
    a_lemma_offer: assert (`WALKER.valid_o
        ? `WALKER.layer_valid_q && `CHECKER.step.opening == !walking_q
          && (walking_q || !`CHECKER.step.closing)
        : !walking_q);
    if (`WALKER.layer_valid_q) begin
      a_lemma_next: assert (`WALKER.next_valid_q && !(`WALKER.first_q && `WALKER.last_q)
                            && (`WALKER.first_q && `WALKER.opens_q) == !then_walking);
    end
  end
end
