// For each word of the pages, whether one of its APPs is 0, and so decided nothing.
// A word can be read three cycles after it is stored. The answer comes RamLatency cycles later.
module ldpc_nr_serial_undecided
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 96,
  parameter int Folds       = 4,
  parameter int AppWidth    = 9,
  parameter int RamLatency  = 2,
  parameter int LutRamWords = 64
) (
  input  logic                      clk_i,
  input  z_t                        word_z_i,  // of the block that is being decoded
  /* verilator lint_off UNUSEDSIGNAL */  // only where the word goes
  input  write_t                    write_i,
  /* verilator lint_on UNUSEDSIGNAL */
  input  logic [Lanes*AppWidth-1:0] app_i,
  input  logic                      read_i,
  input  page_t                     page_i,
  input  column_t                   column_i,
  input  part_t                     word_i,
  output logic                      undecided_o
);
  localparam int Words = CoreColumns * Pages * Folds, AddrWidth = $clog2(Words);

  logic [Lanes-1:0]     in_use, zeros_q;
  logic [AddrWidth-1:0] address;
  logic                 write, any_q;

  ldpc_nr_serial_mask #(.Lanes(Lanes), .LiftingSize(1'b1)) u_in_use (
    .count_i(word_z_i), .mask_o(in_use)
  );

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < Lanes; i++) zeros_q[i] <= in_use[i] && app_i[i*AppWidth+:AppWidth] == '0;
    any_q <= zeros_q != '0;
  end

  ldpc_nr_serial_delay #(.Width(1 + AddrWidth), .Cycles(2)) u_to_write (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0),
    .data_i({
      write_i.valid, AddrWidth'(address_of(int'({write_i.column, write_i.page}), write_i.word, Folds))
    }),
    .data_o({write, address})
  );

  ldpc_nr_serial_ram #(
    .Width(1), .Depth(Words), .Latency(RamLatency), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_ram (
    .clk_i, .we_i(write), .waddr_i(address), .wdata_i(any_q), .re_i(read_i),
    .raddr_i(AddrWidth'(address_of(int'({column_i, page_i}), word_i, Folds))), .rdata_o(undecided_o)
  );
endmodule
