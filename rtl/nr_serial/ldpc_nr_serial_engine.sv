// Decodes one block at a time, from its input RAMs to a checked page of decisions.
// The next block loads into the other buffer meanwhile, and is taken when this one is finished.
module ldpc_nr_serial_engine
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 384,
  parameter int Folds       = 1,
  parameter int BeatLlrs    = 64,
  parameter int LlrWidth    = 6,
  parameter int MsgWidth    = 6,
  parameter int AppWidth    = 8,
  parameter     Rule        = "amin",
  parameter int Offset      = 2,
  parameter int Factor      = 13,
  parameter int Theta1      = 2,
  parameter int Theta2      = -18,
  parameter bit Reserve     = 1'b1,
  parameter bit Certain     = 1'b1,
  parameter bit Tuned       = 1'b0,
  parameter bit Deep        = 1'b0,
  parameter int RamLatency  = 1,
  parameter int LutRamWords = 64,
  parameter bit Crc         = 1'b0
) (
  input  logic                      clk_i,
  input  logic                      rst_ni,
  // Loader
  input  logic                      load_valid_i,
  input  load_t                     load_i,
  input  logic [Lanes*LlrWidth-1:0] load_llr_i,
  output logic                      free_buffer_o,
  output logic                      idle_o,
  input  logic                      loaded_i,
  input  block_t                    block_i,
  output logic                      take_o,
  // Unloader
  output write_t                    stored_o,
  output logic [Lanes-1:0]          stored_signs_o,
  output logic                      result_valid_o,
  output result_t                   result_o,
  input  logic                      result_ready_i,
  input  logic                      unloaded_i,
  input  page_t                     unloaded_page_i
);
  block_t                 block;
  logic                   run, may_open, opened, closed, settled, flush, buffer_q;
  logic                   checker_idle, attach, check_valid, check_opened, check_closed;
  logic                   failed, stop;
  iteration_t             iteration, check_iteration;
  page_t                  page, check_page, judged;
  logic [CoreColumns-1:0] unwritten, check_unwritten;

  assign flush         = !rst_ni || stop;
  assign idle_o        = !run;
  assign free_buffer_o = !buffer_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni)     buffer_q <= 1'b0;
    else if (take_o) buffer_q <= !buffer_q;
  end

  ldpc_nr_serial_control u_control (
    .clk_i, .rst_ni, .loaded_i, .block_i, .take_o,
    .block_o(block), .run_o(run), .may_open_o(may_open), .iteration_o(iteration), .page_o(page),
    .opened_i(opened), .closed_i(closed), .settled_i(settled), .unwritten_i(unwritten),
    .checker_idle_i(checker_idle), .attach_o(attach), .check_valid_o(check_valid),
    .check_iteration_o(check_iteration), .check_page_o(check_page),
    .check_unwritten_o(check_unwritten), .check_opened_i(check_opened),
    .check_closed_i(check_closed), .failed_i(failed), .stop_i(stop), .judged_i(judged),
    .unloaded_i, .unloaded_page_i
  );

  read_t  read, ext_read;
  z_t     turn;
  write_t write, add;

  if (planned(Deep, Folds)) begin : g_planned
    plan_t plan;
    logic  plan_valid, plan_ready, any_unwritten;

    ldpc_nr_serial_planner #(.Folds(Folds)) u_planner (
      .clk_i, .run_i(run && rst_ni), .code_i(block.code),
      .valid_o(plan_valid), .plan_o(plan), .ready_i(plan_ready)
    );
    ldpc_nr_serial_issuer #(.Deep(Deep), .LutRamWords(LutRamWords)) u_issuer (
      .clk_i, .flush_i(flush), .run_i(run),
      .plan_valid_i(plan_valid), .plan_i(plan), .plan_ready_o(plan_ready), .buffer_i(buffer_q),
      .may_open_i(may_open), .iteration_i(iteration), .page_i(page),
      .opened_o(opened), .closed_o(closed), .unwritten_o(any_unwritten),
      .read_o(read), .turn_o(turn), .write_o(write)
    );

    assign unwritten = {CoreColumns{any_unwritten}};
    assign settled   = 1'b1;  // the last check does not begin until then
  end else begin : g_plain
    ldpc_nr_serial_sequencer u_sequencer (
      .clk_i, .flush_i(flush), .run_i(run),
      .bg2_i(block.code.bg2), .z_i(block.code.z), .rows_i(block.code.rows), .buffer_i(buffer_q),
      .may_open_i(may_open), .iteration_i(iteration), .page_i(page),
      .opened_o(opened), .closed_o(closed), .settled_o(settled), .unwritten_o(unwritten),
      .read_o(read), .turn_o(turn), .write_o(write)
    );
  end

  logic [Lanes*LlrWidth-1:0] core_llr, ext_llr;
  logic [Lanes*AppWidth-1:0] stored_app;
  logic [Lanes-1:0]          add_ext_bits;

  ldpc_nr_serial_inputs #(
    .Lanes(Lanes), .Folds(Folds), .BeatLlrs(BeatLlrs), .LlrWidth(LlrWidth),
    .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_inputs (
    .clk_i, .load_valid_i, .load_i, .load_llr_i,
    .core_read_i(read), .core_llr_o(core_llr), .ext_read_i(ext_read), .ext_llr_o(ext_llr)
  );

  ldpc_nr_serial_datapath #(
    .Lanes(Lanes), .Folds(Folds), .LlrWidth(LlrWidth), .MsgWidth(MsgWidth), .AppWidth(AppWidth),
    .Rule(Rule), .Offset(Offset), .Factor(Factor), .Theta1(Theta1), .Theta2(Theta2),
    .Reserve(Reserve), .Certain(Certain), .Tuned(Tuned), .Deep(Deep), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_datapath (
    .clk_i, .flush_i(flush), .word_z_i(block.code.word_z),
    .read_i(read), .turn_i(turn), .write_i(write),
    .core_llr_i(core_llr), .ext_read_o(ext_read), .ext_llr_i(ext_llr),
    .stored_o, .stored_app_o(stored_app), .stored_signs_o,
    .add_o(add), .add_ext_bits_o(add_ext_bits)
  );

  ldpc_nr_serial_checker #(
    .Lanes(Lanes), .Folds(Folds), .Deep(Deep), .RamLatency(RamLatency), .LutRamWords(LutRamWords),
    .Crc(Crc), .AppWidth(AppWidth)
  ) u_checker (
    .clk_i, .rst_ni,
    .idle_o(checker_idle), .attach_i(attach), .block_i(block), .check_valid_i(check_valid),
    .iteration_i(check_iteration), .page_i(check_page), .unwritten_i(check_unwritten),
    .opened_o(check_opened), .closed_o(check_closed),
    .failed_o(failed), .stop_o(stop), .judged_o(judged),
    .core_write_i(stored_o), .core_signs_i(stored_signs_o), .core_app_i(stored_app),
    .ext_write_i(add), .ext_signs_i(add_ext_bits),
    .result_valid_o, .result_o, .result_ready_i
  );
endmodule
