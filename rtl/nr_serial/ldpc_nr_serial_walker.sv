// Offers the edges of a code's active rows in the searched order, one a cycle, round and round.
// A folded row's edges come once for each part. The first edge appears four cycles after run_i
// rises; the code is steady while it is high. Inactive rows cost no cycles.
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, chains the two searches again
module ldpc_nr_serial_walker
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Folds = 1
) (
  input  logic  clk_i,
  input  logic  run_i,
  input  logic  bg2_i,
  input  row_t  rows_i,
  input  fold_t fold_i,
  output logic  valid_o,
  output step_t step_o,
  input  logic  take_i
);
  // As a knockout between neighbours, which keeps it shallow.
  function automatic row_t lowest_one(logic [MaxRows-1:0] flags);
    logic [63:0]     any;
    logic [64*6-1:0] place;
    any   = 64'(flags);
    place = '0;
    for (int b = 0; b < 6; b++) begin
      for (int n = 0; n < 32 >> b; n++) begin
        place[6*n+:6] = any[2*n] ? place[12*n+:6] : place[12*n+6+:6] | 6'd1 << b;
        any[n]        = any[2*n] | any[2*n+1];
      end
    end
    return place[5:0];
  endfunction

  function automatic logic [MaxRows-1:0] without_lowest_one(logic [MaxRows-1:0] flags);
    logic [MaxRows-1:0] any_below;
    any_below = flags << 1;
    for (int b = 0; b < 6; b++) any_below = any_below | any_below << (1 << b);
    return flags & any_below;
  endfunction

  // Which layer comes next. A row has at least two edges, so this may take two cycles: one to pick
  // the nearest layer ahead, and one to see whether it was the last.
  logic [MaxRows-1:0] active, ahead_q, beyond;
  row_t               next_position_q;
  logic               begun_q, pick_q, wrapped_q, next_valid_q, next_taken, none_ahead;

  assign beyond     = without_lowest_one(ahead_q);
  assign none_ahead = ahead_q == '0;

  always_comb begin
    for (int p = 0; p < MaxRows; p++) begin
      active[p] = ldpc_nr_serial_table_pkg::layer_row(bg2_i, row_t'(p)) < rows_i;
    end
  end

  always_ff @(posedge clk_i) begin
    begun_q <= run_i;
    pick_q  <= run_i && (!begun_q || next_valid_q && next_taken);
    if (!run_i)      next_valid_q <= 1'b0;
    else if (pick_q) next_valid_q <= 1'b1;
    if (pick_q) {ahead_q, wrapped_q, next_position_q} <= {beyond, 1'b0, lowest_one(ahead_q)};
    else if (!begun_q || none_ahead) {ahead_q, wrapped_q} <= {active, 1'b1};
  end

  // Which edge of the current layer comes next.
  edge_t number_q, begin_q, end_q, layer_begin, layer_end;
  row_t  row_q;
  part_t part_q, part;
  logic  layer_valid_q, first_q, opens_q, closes_q, last_q, last_part_q, last_part, advance;

  column_t column;
  ldpc_nr_serial_columns u_columns (.bg2_i, .number_i(number_q), .column_o(column));

  assign advance    = !valid_o || take_i;
  assign next_taken = advance && (!layer_valid_q || last_q && last_part);
  assign part       = part_q & part_t'(Folds - 1);
  assign last_part  = Folds == 1 || last_part_q;

  assign {layer_begin, layer_end} = ldpc_nr_serial_table_pkg::layer_edges(bg2_i, next_position_q);

  always_ff @(posedge clk_i) begin
    if (!run_i) begin
      {layer_valid_q, valid_o} <= '0;
    end else if (advance) begin
      valid_o <= layer_valid_q;
      if (next_taken) layer_valid_q <= next_valid_q;
    end
  end

  always_ff @(posedge clk_i) begin
    if (next_taken) begin
      number_q    <= layer_begin;
      begin_q     <= layer_begin;
      end_q       <= layer_end;
      row_q       <= ldpc_nr_serial_table_pkg::layer_row(bg2_i, next_position_q);
      part_q      <= '0;
      last_part_q <= fold_i == '0;
      first_q     <= 1'b1;
      last_q      <= 1'b0;
      opens_q     <= !layer_valid_q || closes_q;
      closes_q    <= none_ahead || wrapped_q;
    end else if (advance && last_q && !last_part) begin
      number_q    <= begin_q;
      part_q      <= part + 1'b1;
      last_part_q <= part + 1'b1 == last_part_of(fold_i, Folds);
      first_q     <= 1'b1;
      last_q      <= 1'b0;
      opens_q     <= 1'b0;
    end else if (advance) begin
      number_q <= number_q + 1'b1;
      first_q  <= 1'b0;
      last_q   <= number_q + 1'b1 == end_q;
    end
    if (advance) begin
      step_o.number    <= number_q;
      step_o.column    <= column;
      step_o.row       <= row_q;
      step_o.edges     <= degree_t'(end_q - begin_q) + 1'b1;
      step_o.part      <= part;
      step_o.last_part <= last_part;
      step_o.first     <= first_q;
      step_o.last      <= last_q;
      step_o.opening   <= first_q && opens_q;
      step_o.closing   <= last_q && last_part && closes_q;
    end
  end
endmodule
