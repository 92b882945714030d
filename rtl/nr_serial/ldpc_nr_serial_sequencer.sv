// Issues one edge a cycle to an unfolded, shallow datapath, and stalls so that no read is stale.
// It has a busy flag for each column, and starts a block sooner than ldpc_nr_serial_planner does.
//
// This is the only place where the decoder waits: everything after it has a fixed latency, so the
// interlock can run here, ahead of the data. With a row's last read issued on cycle c:
//   - the row's k-th write (from 0) may be read by an edge issued on cycle c + loop_cycles + k;
//   - the next row's last read waits until c + the number of writes, as the check nodes hold only
//     one finished row.
// Model: ldpc_cores.nr_serial.timing
(* keep_hierarchy = "yes" *)  // so that the mapper spends no slack of the lanes on the interlock
module ldpc_nr_serial_sequencer
  import ldpc_nr_serial_pkg::*;
(
  input  logic                   clk_i,
  input  logic                   flush_i,
  input  logic                   run_i,       // high for one block
  input  logic                   bg2_i,
  input  z_t                     z_i,
  input  row_t                   rows_i,
  input  logic                   buffer_i,
  input  logic                   may_open_i,  // another iteration may begin
  input  iteration_t             iteration_i, // iterations closed so far
  input  page_t                  page_i,  // for this iteration, from the cycle after opened_o
  output logic                   opened_o,
  output logic                   closed_o,
  output logic                   settled_o,   // all but the last cycle's read are written
  output logic [CoreColumns-1:0] unwritten_o, // columns that the last closed iteration still owes
  output read_t                  read_o,      // these three: see ldpc_nr_serial_datapath
  output z_t                     turn_o,
  output write_t                 write_o
);
  // From an issue to stage 0. The shift then takes a cycle to become the turn.
  localparam int Front = shift_cycles(1'b0) + 1 - SelectStage;

  step_t step;
  logic  offered, issue;

  ldpc_nr_serial_walker u_walker (
    .clk_i, .run_i(run_i && !flush_i), .bg2_i, .rows_i, .fold_i(fold_t'(0)),
    .valid_o(offered), .step_o(step), .take_i(issue)
  );

  logic [CoreColumns-1:0] busy_d, busy_q, fresh_q, claimed, freed;
  edge_t                  first_edge_q, slot_q, end_slot_q;
  logic                   writing_q, last_slot_q, stale, nodes_full;

  assign stale      = offered && busy_q[step.column];
  assign nodes_full = offered && step.last && writing_q && !last_slot_q;
  assign issue      = offered && !stale && !nodes_full && (!step.opening || may_open_i);
  assign opened_o   = issue && step.opening;
  assign closed_o   = issue && step.closing;

  // Reads. A column is in at most one row at a time, so its difference waits under its own number.
  read_t read;

  always_comb begin
    read                 = '0;
    read.valid           = issue;
    read.number          = step.number;
    read.column          = step.column;
    read.row             = step.row;
    read.place           = place_t'(step.column);
    read.first           = step.first;
    read.last            = step.last;
    read.fresh           = fresh_q[step.column];
    read.first_iteration = iteration_i == '0;
    read.buffer          = buffer_i;
  end

  ldpc_nr_serial_delay #(.Width($bits(read_t)), .Cycles(Front)) u_read_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i(read), .data_o(read_o)
  );

  // A column is written back as its row turned it. The next read turns it by the difference.
  z_t      rotation_q[CoreColumns];
  z_t      shift;
  part_t   unused_word;
  column_t turned_column;
  logic    turned, turned_fresh;

  ldpc_nr_serial_shift u_shift (
    .clk_i, .enable_i(1'b1), .bg2_i, .z_i, .fold_i(fold_t'(0)), .number_i(step.number),
    .part_i(part_t'(0)), .word_o(unused_word), .rotation_o(shift)
  );
  ldpc_nr_serial_delay #(.Width(2 + $bits(column_t)), .Cycles(SelectStage - 1)) u_turn_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i({read_o.valid, read_o.fresh, read_o.column}),
    .data_o({turned, turned_fresh, turned_column})
  );

  always_ff @(posedge clk_i) begin
    if (turned) begin
      rotation_q[turned_column] <= shift;
      turn_o <= subtract_mod(shift, turned_fresh ? '0 : rotation_q[turned_column], z_i);
    end
  end

  // Writes: slot k is looked up on cycle c + 1 + k, and frees its column a cycle before that may
  // be read.
  localparam int ToFree = loop_cycles(1'b0) - 2;

  row_t       row_q;
  degree_t    degree_q;
  iteration_t iteration_q;
  page_t      page_q;
  logic       first_slot_q, second_slot_q;
  write_t     write, freeing, delayed;

  always_ff @(posedge clk_i) begin
    if (flush_i)                 writing_q <= 1'b0;
    else if (issue && step.last) writing_q <= 1'b1;
    else if (last_slot_q)        writing_q <= 1'b0;
  end

  always_ff @(posedge clk_i) begin
    if (step.first) first_edge_q <= step.number;
    first_slot_q  <= issue && step.last;
    second_slot_q <= first_slot_q;
    last_slot_q   <= writing_q && !last_slot_q && slot_q + 1'b1 == end_slot_q;
    if (issue && step.last) begin
      slot_q      <= first_edge_q;
      end_slot_q  <= step.number;
      row_q       <= step.row;
      degree_q    <= degree_of(step.row, step.edges);
      iteration_q <= iteration_i;
      page_q      <= page_i;
    end else if (writing_q) begin
      slot_q <= slot_q + 1'b1;
    end
  end

  edge_t   written_number;
  column_t written_column;
  assign {written_number, written_column} = ldpc_nr_serial_table_pkg::written_edge(bg2_i, slot_q);

  always_comb begin
    write           = '0;
    write.valid     = writing_q;
    write.number    = written_number;
    write.column    = written_column;
    write.row       = row_q;
    write.second    = second_slot_q;
    write.last      = last_slot_q;
    write.degree    = degree_q;
    write.iteration = iteration_q;
    write.page      = page_q;
  end

  ldpc_nr_serial_delay #(.Width($bits(write_t)), .Cycles(ToFree)) u_free_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i(write), .data_o(freeing)
  );
  ldpc_nr_serial_delay #(
    .Width($bits(write_t)), .Cycles(Front + ask_stage(1'b0) - 1 - ToFree)
  ) u_write_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i(freeing), .data_o(delayed)
  );

  // No later read of the column has come as far as its turn yet.
  z_t written_rotation;
  assign written_rotation = rotation_q[delayed.column];

  always_comb begin
    write_o          = delayed;
    write_o.place    = place_t'(delayed.column);
    write_o.rotation = written_rotation;
  end

  // The interlock.
  assign claimed = issue ? CoreColumns'(1) << step.column : '0;
  assign freed   = freeing.valid ? CoreColumns'(1) << freeing.column : '0;
  assign busy_d  = busy_q & ~freed | claimed;

  always_ff @(posedge clk_i) begin
    if (flush_i) begin
      busy_q      <= '0;
      unwritten_o <= '0;
    end else begin
      busy_q      <= busy_d;
      unwritten_o <= closed_o ? busy_d : unwritten_o & ~freed;
    end
    settled_o <= (busy_q & ~freed) == '0;
    fresh_q   <= run_i ? fresh_q & ~claimed : '1;
  end

  logic unused;
  assign unused = ^{step.part, step.last_part};

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (!flush_i && freeing.valid) begin
      a_written_was_read: assert (busy_q[freeing.column])
        else $fatal(1, "column %0d is written without a read", freeing.column);
    end
  end
`endif
endmodule
