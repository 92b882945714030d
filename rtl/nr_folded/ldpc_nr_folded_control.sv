// Steps through slices, layers and iterations, and decides when a block is finished.
//
// A layer takes Slices cycles of reads and Bubbles idle ones, so that its last write lands just
// before the next layer's first read. With an iteration's last read on cycle t:
//   t+3  its last write
//   t+4  the decisions are checked; the next iteration, or the next block, starts to read
//   t+5  the verdict; on an early stop flush_o drops the two slices that are under way
//   t+6  the result is offered
//   t+7  the first write that would change the decisions
// A block starts behind an undelivered result only if that result is sure to be taken in time:
// result_ready_i, once high, must stay high until it has taken one.
module ldpc_nr_folded_control #(
  parameter  int Slices     = 6,
  localparam int SliceWidth = ldpc_pkg::index_width(Slices)
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,

  input  logic                     job_valid_i,
  output logic                     job_ready_o,
  input  ldpc_nr_folded_pkg::job_t job_i,
  input  ldpc_pkg::error_e         job_error_i,

  output logic                     start_o,      // job_i's first read is on the next cycle
  output logic                     read_o,
  output ldpc_nr_folded_pkg::row_t row_o,
  output logic [SliceWidth-1:0]    slice_o,
  output logic                     first_o,      // the first iteration: there are no messages yet
  output logic                     flush_o,

  output logic                     check_o,
  input  logic                     satisfied_i,  // the cycle after check_o

  output logic                     result_valid_o,
  input  logic                     result_ready_i,
  output logic                     result_bg2_o,
  output logic [31:0]              result_status_o
);
  import ldpc_nr_folded_pkg::*;

  localparam int Steps     = Slices + Bubbles;
  localparam int StepWidth = $clog2(Steps);

  logic                 running_q;
  job_t                 job_q;
  logic [StepWidth-1:0] step_q;
  logic [1:0]           layer_q;
  logic [5:0]           iteration_q;
  logic                 judge_q;     // satisfied_i is valid
  logic                 at_limit_q;  // the iteration under check was the block's last

  logic layer_ends, iteration_ends, block_ends, owed, refuse;

  assign layer_ends     = running_q && step_q == StepWidth'(Steps - 1);
  assign iteration_ends = layer_ends && layer_q == 2'(Layers - 1);
  assign block_ends     = iteration_ends && iteration_q == job_q.iterations;
  assign owed           = running_q || check_o || judge_q || result_valid_o;

  assign start_o = job_valid_i && job_error_i == ldpc_pkg::ErrNone
                   && (!running_q || block_ends) && (!owed || result_ready_i);
  assign refuse  = job_valid_i && job_error_i != ldpc_pkg::ErrNone && !owed;
  assign flush_o = judge_q && !at_limit_q && satisfied_i;

  assign job_ready_o = start_o || refuse;
  assign read_o      = running_q && step_q < StepWidth'(Slices);
  assign row_o       = {job_q.bg2, layer_q};
  assign slice_o     = read_o ? SliceWidth'(step_q) : '0;
  assign first_o     = iteration_q == 6'd1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      running_q      <= 1'b0;
      check_o        <= 1'b0;
      judge_q        <= 1'b0;
      result_valid_o <= 1'b0;
    end else begin
      running_q      <= start_o || (running_q && !block_ends && !flush_o);
      check_o        <= block_ends || (iteration_ends && job_q.early_stop);
      judge_q        <= check_o;
      result_valid_o <= refuse || flush_o || (judge_q && at_limit_q)
                        || (result_valid_o && !result_ready_i);
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_o) begin
      job_q       <= job_i;
      step_q      <= '0;
      layer_q     <= '0;
      iteration_q <= 6'd1;
    end else if (layer_ends) begin
      step_q  <= '0;
      layer_q <= layer_q + 1'b1;
      if (iteration_ends) iteration_q <= iteration_q + 1'b1;
    end else if (running_q) begin
      step_q <= step_q + 1'b1;
    end
  end

  // The next block may replace job_q before the verdict on this one is in.
  logic [7:0] id_q;
  logic [3:0] error_q;
  logic [5:0] used_q;
  logic       blank_q, satisfied_q;

  always_ff @(posedge clk_i) begin
    if (refuse) begin
      id_q    <= job_i.id;
      error_q <= job_error_i;
    end else if (iteration_ends) begin
      id_q         <= job_q.id;
      error_q      <= ldpc_pkg::ErrNone;
      used_q       <= iteration_q;
      blank_q      <= job_q.blank;
      result_bg2_o <= job_q.bg2;
      at_limit_q   <= block_ends;
    end
    if (judge_q) satisfied_q <= satisfied_i;
  end

  assign result_status_o = ldpc_pkg::status_word(id_q, error_q, used_q, satisfied_q, blank_q);

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && running_q && result_valid_o) begin
      a_result_taken: assert (result_ready_i)
        else $fatal(1, "the next block is about to overwrite a result");
    end
  end
`endif
endmodule
