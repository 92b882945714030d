// Watches the reads of a page's information columns, and tells whether the page is all zeros only
// for want of a decision: no bit is 1, and some APP is 0.
// Model: ldpc_golden.transport.receiver.meant
module ldpc_nr_serial_zeros
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 96,
  parameter int Folds       = 4,
  parameter int AppWidth    = 9,
  parameter int RamLatency  = 2,
  parameter int LutRamWords = 64,
  parameter int ToPage      = 9
) (
  input  logic                      clk_i,
  input  logic                      clear_i,    // forgets bits_i too
  input  logic                      restart_i,  // bits_i is the next page's first word
  // The datapath
  input  z_t                        write_word_z_i,
  input  write_t                    write_i,
  input  logic [Lanes*AppWidth-1:0] app_i,
  // A read of the pages
  input  logic                      read_i,
  input  page_t                     page_i,
  input  column_t                   column_i,
  input  part_t                     word_i,
  // Its decisions, a cycle after they come out
  input  logic                      valid_i,
  input  logic [Lanes-1:0]          bits_i,
  output logic                      unmeant_o
);
  page_t   page;
  column_t column;
  part_t   word;
  z_t      written_word_z;
  logic    read, undecided, any_undecided_q, any_one_q, unused_valid;

  // A block's last writes are under way as the next block begins.
  ldpc_nr_serial_delay #(.Width(1 + $bits(z_t)), .Cycles(ToPage)) u_to_written (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0),
    .data_i({1'b0, write_word_z_i}), .data_o({unused_valid, written_word_z})
  );
  // The flags are read so late that they come with bits_i.
  ldpc_nr_serial_delay #(
    .Width (1 + $bits(page_t) + $bits(column_t) + $bits(part_t)),
    .Cycles(signs_cycles(RamLatency) + 1 - RamLatency)
  ) u_to_flag (
    .clk_i, .enable_i(1'b1), .flush_i(clear_i),
    .data_i({read_i, page_i, column_i, word_i}), .data_o({read, page, column, word})
  );
  ldpc_nr_serial_undecided #(
    .Lanes(Lanes), .Folds(Folds), .AppWidth(AppWidth), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_undecided (
    .clk_i, .word_z_i(written_word_z), .write_i, .app_i,
    .read_i(read), .page_i(page), .column_i(column), .word_i(word), .undecided_o(undecided)
  );

  always_ff @(posedge clk_i) begin
    any_undecided_q <= !clear_i && (any_undecided_q && !restart_i || valid_i && undecided);
    any_one_q       <= !clear_i && (any_one_q && !restart_i || valid_i && bits_i != '0);
  end

  assign unmeant_o = any_undecided_q && !any_one_q;
endmodule
