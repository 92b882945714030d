// Issues the planner's edges, one a cycle, and then their writes. It keeps to the two rules of
// ldpc_nr_serial_sequencer, for single words and parts of rows, at any depth of the pipeline.
// Whether an edge may go is settled a cycle ahead, by comparing two serial numbers.
// Model: ldpc_cores.nr_serial.timing
module ldpc_nr_serial_issuer
  import ldpc_nr_serial_pkg::*;
#(
  parameter bit Deep        = 1'b1,
  parameter int LutRamWords = 64
) (
  input  logic       clk_i,
  input  logic       flush_i,
  input  logic       run_i,
  input  logic       plan_valid_i,
  input  plan_t      plan_i,
  output logic       plan_ready_o,
  // As in ldpc_nr_serial_sequencer
  input  logic       buffer_i,
  input  logic       may_open_i,
  input  iteration_t iteration_i,
  input  page_t      page_i,
  output logic       opened_o,
  output logic       closed_o,
  output logic       unwritten_o,  // the last closed iteration still owes a write
  output read_t      read_o,
  output z_t         turn_o,
  output write_t     write_o
);
  localparam int Front = 2;  // from an issue to stage 0

  // The gate.
  /* verilator lint_off UNUSEDSIGNAL */  // an issued edge waits for nothing
  plan_t   offer_q, issued_q;
  /* verilator lint_on UNUSEDSIGNAL */
  serial_t written_q;  // writes that an edge may read on the next cycle
  degree_t full_q;     // cycles until the check nodes have room for a finished row
  logic    offered_q, issue_q, issued_valid_q, stale, nodes_full, next_stale;

  function automatic logic is_stale(logic fresh, serial_t awaited, serial_t written);
    return !fresh && (awaited - written) >> $bits(serial_t) - 1 == '0;
  endfunction

  assign plan_ready_o = !offered_q || issue_q;
  assign stale        = is_stale(offer_q.fresh, offer_q.awaited, written_q);
  assign next_stale   = is_stale(plan_i.fresh, plan_i.awaited, written_q);
  assign nodes_full   = full_q != '0;

  always_ff @(posedge clk_i) begin
    if (flush_i || !run_i) begin
      {offered_q, issue_q, issued_valid_q} <= '0;
      full_q <= '0;
    end else begin
      if (plan_ready_o) begin
        offered_q <= plan_valid_i;
        issue_q   <= plan_valid_i && !next_stale && !(plan_i.step.last && nodes_full)
                  && (!plan_i.step.opening || may_open_i);
      end else begin
        issue_q <= !stale && !(offer_q.step.last && nodes_full)
                && (!offer_q.step.opening || may_open_i);
      end
      issued_valid_q <= issue_q;
      // A row has at least two edges, so the cycle after a last read cannot have another.
      if (issue_q && offer_q.step.last) full_q <= offer_q.step.edges - 5'd2;
      else if (nodes_full)              full_q <= full_q - 1'b1;
    end
    if (plan_ready_o) offer_q <= plan_i;
    issued_q <= offer_q;
  end

  // Reads, from the cycle after their issue.
  read_t read;
  logic  row_read, unused_turn_valid;

  assign opened_o = issued_valid_q && issued_q.step.opening;
  assign closed_o = issued_valid_q && issued_q.step.closing;
  assign row_read = issued_valid_q && issued_q.step.last;

  always_comb begin
    read.valid           = issued_valid_q;
    read.number          = issued_q.step.number;
    read.column          = issued_q.step.column;
    read.row             = issued_q.step.row;
    read.part            = issued_q.step.part;
    read.word            = issued_q.word;
    read.place           = issued_q.place;
    read.first           = issued_q.step.first;
    read.last            = issued_q.step.last;
    read.fresh           = issued_q.fresh;
    read.first_iteration = iteration_i == '0;
    read.buffer          = buffer_i;
  end

  ldpc_nr_serial_delay #(.Width($bits(read_t)), .Cycles(Front - 1)) u_read_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i(read), .data_o(read_o)
  );
  ldpc_nr_serial_delay #(.Width(1 + $bits(z_t)), .Cycles(Front - 1 + SelectStage)) u_turn_delay (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0),
    .data_i({1'b0, issued_q.turn}), .data_o({unused_turn_valid, turn_o})
  );

  // Writes. With a row's last read issued on cycle c, slot k is looked up on cycle c + 2 + k.
  write_t  slot_q, looked_up_q, write;
  degree_t slots_left_q;
  logic    first_slot_q, closing_q, freeing, freeing_closes;

  always_ff @(posedge clk_i) begin
    slot_q.second <= first_slot_q;
    slot_q.last   <= !row_read && slots_left_q == 5'd2;
    first_slot_q  <= row_read;
    slots_left_q  <= row_read ? issued_q.step.edges : slots_left_q - 1'b1;
    if (row_read) begin
      slot_q.row       <= issued_q.step.row;
      slot_q.part      <= issued_q.step.part;
      slot_q.degree    <= degree_of(issued_q.step.row, issued_q.step.edges);
      slot_q.iteration <= iteration_i;
      slot_q.page      <= page_i;
      closing_q        <= issued_q.step.closing;
    end
    slot_q.valid <= !flush_i && (row_read || slot_q.valid && !slot_q.last);
    if (!run_i)            slot_q.place <= '0;
    else if (slot_q.valid) slot_q.place <= slot_q.place + 1'b1;
    {slot_q.number, slot_q.column, slot_q.word, slot_q.rotation} <= '0;  // these are in the RAM
    looked_up_q <= slot_q;
    if (flush_i) looked_up_q.valid <= 1'b0;
  end

  edge_t   number;
  column_t column;
  part_t   word;
  z_t      rotation;

  ldpc_nr_serial_ram #(
    .Width($bits(edge_t) + $bits(column_t) + $bits(part_t) + $bits(z_t)), .Depth(Places),
    .LutRamWords(LutRamWords)
  ) u_edges (
    .clk_i,
    .we_i   (issued_valid_q),
    .waddr_i(issued_q.place),
    .wdata_i({issued_q.step.number, issued_q.step.column, issued_q.word, issued_q.rotation}),
    .re_i   (slot_q.valid),
    .raddr_i(slot_q.place),
    .rdata_o({number, column, word, rotation})
  );

  always_comb begin
    write          = looked_up_q;
    write.number   = number;
    write.column   = column;
    write.word     = word;
    write.rotation = rotation;
  end

  ldpc_nr_serial_delay #(
    .Width($bits(write_t)), .Cycles(Front + ask_stage(Deep) - 3)
  ) u_write_delay (
    .clk_i, .enable_i(1'b1), .flush_i, .data_i(write), .data_o(write_o)
  );

  // The count has slot k on cycle c + loop_cycles + k - 1.
  ldpc_nr_serial_delay #(.Width(2), .Cycles(loop_cycles(Deep) - 4)) u_free_delay (
    .clk_i, .enable_i(1'b1), .flush_i,
    .data_i({slot_q.valid, slot_q.last && closing_q}), .data_o({freeing, freeing_closes})
  );

  always_ff @(posedge clk_i) begin
    if (!run_i)       written_q <= '0;
    else if (freeing) written_q <= written_q + 1'b1;
    unwritten_o <= run_i && (closed_o || unwritten_o && !(freeing && freeing_closes));
  end
endmodule
