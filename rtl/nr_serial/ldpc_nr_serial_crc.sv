// Checks the CRC of one page of decisions at a time, through the checker's port on the pages.
module ldpc_nr_serial_crc
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes      = 96,
  parameter int Folds      = 4,
  parameter int RamLatency = 2,
  parameter int ToPage     = 9  // from start_i until the page is whole
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             attach_i,  // block_i is new from the next cycle on
  /* verilator lint_off UNUSEDSIGNAL */  // only its sizes and its CRC
  input  block_t           block_i,
  /* verilator lint_on UNUSEDSIGNAL */
  output logic             ready_o,   // low from after start_i until after done_o
  input  logic             start_i,
  input  page_t            page_i,
  output logic             done_o,
  output logic             holds_o,
  // The pages
  output logic             read_o,
  output page_t            page_o,
  output column_t          column_o,
  output part_t            word_o,
  input  logic [Lanes-1:0] signs_i,
  // signs_i a cycle later, without the fillers. Others' reads pass with all the lanes in use.
  output logic             valid_o,
  output logic [Lanes-1:0] bits_o
);
  logic load_q, busy_q, sum_ready, begins, unused_begins;

  assign ready_o = sum_ready && !load_q && !busy_q;

  always_ff @(posedge clk_i) begin
    load_q <= attach_i || !rst_ni;
    busy_q <= rst_ni && (start_i || busy_q && !done_o);
    if (start_i) page_o <= page_i;
  end

  ldpc_nr_serial_delay #(.Width(2), .Cycles(ToPage - 1)) u_to_begin (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({start_i, 1'b0}), .data_o({begins, unused_begins})
  );

  // Of K' bits, the words number f hold (K' + F - 1 - f) div F.
  bits_t rounded_q, first_left_q, left_q;
  z_t    count_q;
  part_t last_word;
  logic  runs_out, last_column_q, counted_q, first_q, last_q, last_word_q;

  assign last_word = last_part_of(block_i.code.fold, Folds);
  assign runs_out  = left_q < bits_t'(block_i.code.word_z);

  always_ff @(posedge clk_i) begin
    if (!rst_ni)                                   read_o <= 1'b0;
    else if (begins)                               read_o <= 1'b1;
    else if (last_column_q && word_o == last_word) read_o <= 1'b0;

    if (!read_o || last_column_q) begin
      column_o      <= '0;
      last_column_q <= 1'b0;
      word_o        <= read_o ? word_o + 1'b1 : '0;
      left_q        <= first_left_q;
    end else begin
      column_o      <= column_o + 1'b1;
      last_column_q <= column_o == info_columns(block_i.code.bg2) - 5'd2;
      left_q        <= runs_out ? '0 : left_q - bits_t'(block_i.code.word_z);
    end

    if (!read_o)             rounded_q <= block_i.crc.bits + bits_t'(last_word);
    else if (column_o == '0) rounded_q <= rounded_q - 1'b1;
    first_left_q <= rounded_q >> block_i.code.fold;

    counted_q   <= rst_ni && read_o;
    count_q     <= runs_out ? z_t'(left_q) : block_i.code.word_z;
    first_q     <= column_o == '0;
    last_q      <= last_column_q;
    last_word_q <= word_o == last_word;
  end

  // The fillers' decisions count as zeros, whatever they are. The mask is made by eights.
  localparam int Eights = ldpc_pkg::ceil_div(Lanes, 8);

  logic [Eights:0]  reached_q;
  logic [7:0]       within_q;
  logic [3:0]       early_marks, marks, marks_q;  // valid, first column, last column, last word
  z_t               count;

  ldpc_nr_serial_delay #(.Width(4 + $bits(z_t)), .Cycles(signs_cycles(RamLatency) - 2)) u_to_mask (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({counted_q, first_q, last_q, last_word_q, count_q}), .data_o({early_marks, count})
  );

  always_ff @(posedge clk_i) begin
    reached_q <= ~({{Eights{1'b1}}, 1'b0} << count[8:3]);
    within_q  <= ~(8'hFF << count[2:0]);
    marks     <= rst_ni ? early_marks : '0;
    marks_q   <= marks;
    for (int i = 0; i < Lanes; i++) begin
      bits_o[i] <= signs_i[i] && (reached_q[i/8+1] || reached_q[i/8] && within_q[i%8]);
    end
  end

  assign valid_o = marks_q[3];

  ldpc_nr_serial_crc_sum #(.Lanes(Lanes)) u_sum (
    .clk_i, .load_i(load_q), .kind_i(block_i.crc.kind), .fold_i(block_i.code.fold),
    .word_z_i(block_i.code.word_z), .ready_o(sum_ready), .start_i,
    .valid_i(valid_o), .word_i(bits_o), .first_column_i(marks_q[2]), .last_column_i(marks_q[1]),
    .last_word_i(marks_q[0]), .done_o, .holds_o
  );
endmodule
