// Works out, ahead of time, what each edge of the walk reads and which write it must wait for.
// Nothing here depends on when an edge is issued, so it is a plain pipeline that stops as a whole.
//
// A block's writes have serial numbers, in the order in which they will happen. For each column,
// the table holds the last part of the last row that met it. That row's other parts met the words
// before that one, each a row's worth of writes earlier.
// Model: ldpc_cores.nr_serial.timing
module ldpc_nr_serial_planner
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Folds = 4
) (
  input  logic  clk_i,
  input  logic  run_i,   // high for one block
  input  code_t code_i,
  output logic  valid_o,
  output plan_t plan_o,
  input  logic  ready_i
);
  localparam int SlotCycles = 2;

  typedef struct packed {
    serial_t serial;
    degree_t edges;
    part_t   word;
    z_t      rotation;
  } meeting_t;

  // Stage 0 has the step, its word and rotation, and its slot among the row's writes.
  step_t   step, early, p0, p1_q;
  part_t   p0_word;
  z_t      p0_rotation;
  degree_t slot, slot_q, p0_slot_q;
  logic    advance, offered, early_valid, p0_valid;

  ldpc_nr_serial_walker #(.Folds(Folds)) u_walker (
    .clk_i, .run_i, .bg2_i(code_i.bg2), .rows_i(code_i.rows), .fold_i(code_i.fold),
    .valid_o(offered), .step_o(step), .take_i(advance)
  );
  ldpc_nr_serial_shift #(.Planned(1'b1), .Folds(Folds)) u_shift (
    .clk_i, .enable_i(advance), .bg2_i(code_i.bg2), .z_i(code_i.z), .fold_i(code_i.fold),
    .number_i(step.number), .part_i(step.part), .word_o(p0_word), .rotation_o(p0_rotation)
  );
  ldpc_nr_serial_delay #(
    .Width(1 + $bits(step_t)), .Cycles(shift_cycles(1'b1) - SlotCycles)
  ) u_to_early (
    .clk_i, .enable_i(advance), .flush_i(!run_i),
    .data_i({offered, step}), .data_o({early_valid, early})
  );
  ldpc_nr_serial_slots u_slots (.bg2_i(code_i.bg2), .number_i(early.number), .slot_o(slot));
  ldpc_nr_serial_delay #(.Width(1 + $bits(step_t)), .Cycles(SlotCycles)) u_to_p0 (
    .clk_i, .enable_i(advance), .flush_i(!run_i),
    .data_i({early_valid, early}), .data_o({p0_valid, p0})
  );

  logic [$bits(meeting_t)-1:0] table_q[CoreColumns];
  logic [CoreColumns-1:0]      fresh_q;
  serial_t                     base_q;  // of the first write of the part in stage 0
  logic                        p1_valid_q, p2_valid_q, p3_valid_q, p4_valid_q;

  always_ff @(posedge clk_i) begin
    if (!run_i) begin
      {p1_valid_q, p2_valid_q, p3_valid_q, p4_valid_q} <= '0;
      base_q  <= '0;
      fresh_q <= '1;
    end else if (advance) begin
      p1_valid_q <= p0_valid;
      p2_valid_q <= p1_valid_q;
      p3_valid_q <= p2_valid_q;
      p4_valid_q <= p3_valid_q;
      if (p0_valid && p0.last) base_q <= base_q + serial_t'(p0.edges);
      if (p1_valid_q && p1_q.last_part) fresh_q <= fresh_q & ~(CoreColumns'(1) << p1_q.column);
    end
  end

  // By shifts and adds, or a tool spends a multiplier on it.
  function automatic serial_t times(part_t parts, degree_t edges);
    logic [9:0] product;
    product = '0;
    for (int b = 0; b < $clog2(Folds); b++) product += (10'(edges) & {10{parts[b]}}) << b;
    return serial_t'(product);
  endfunction

  meeting_t p1_own_q, p2_last_q;
  plan_t    p2_q, p3_q, p4_q, plan;
  part_t    p3_parts_back_q;
  degree_t  p3_edges_q;
  serial_t  p4_writes_back_q;

  always_ff @(posedge clk_i) begin
    if (advance) begin
      slot_q    <= slot;
      p0_slot_q <= slot_q;

      p1_q              <= p0;
      p1_own_q.serial   <= base_q + serial_t'(p0_slot_q);
      p1_own_q.edges    <= p0.edges;
      p1_own_q.word     <= p0_word;
      p1_own_q.rotation <= p0_rotation;

      if (p1_valid_q && p1_q.last_part) table_q[p1_q.column] <= p1_own_q;
      p2_last_q     <= table_q[p1_q.column];
      p2_q          <= '0;
      p2_q.step     <= p1_q;
      p2_q.word     <= p1_own_q.word;
      p2_q.rotation <= p1_own_q.rotation;
      p2_q.fresh    <= fresh_q[p1_q.column];
      p2_q.place    <= place_t'(p1_own_q.serial);

      // A word above the last one was met before the words wrapped, and so a lane earlier.
      p3_q         <= p2_q;
      p3_q.awaited <= p2_last_q.serial;
      if (p2_q.fresh)                       p3_q.turn <= '0;
      else if (p2_q.word <= p2_last_q.word) p3_q.turn <= p2_last_q.rotation;
      else if (p2_last_q.rotation == '0)    p3_q.turn <= code_i.word_z - 1'b1;
      else                                  p3_q.turn <= p2_last_q.rotation - 1'b1;
      p3_parts_back_q <= (p2_last_q.word - p2_q.word) & last_part_of(code_i.fold, Folds);
      p3_edges_q      <= p2_last_q.edges;

      p4_q             <= p3_q;
      p4_q.turn        <= subtract_mod(p3_q.rotation, p3_q.turn, code_i.word_z);
      p4_writes_back_q <= times(p3_parts_back_q, p3_edges_q);
    end
  end

  always_comb begin
    plan         = p4_q;
    plan.awaited = p4_q.awaited - p4_writes_back_q;
  end

  ldpc_stream_buffer #(.Width($bits(plan_t))) u_buffer (
    .clk_i, .rst_ni(run_i),
    .valid_i(p4_valid_q), .ready_o(advance), .data_i(plan),
    .valid_o, .ready_i, .data_o(plan_o)
  );
endmodule
