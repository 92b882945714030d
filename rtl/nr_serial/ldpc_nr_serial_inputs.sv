// An engine's input LLRs, for two blocks: one being decoded, and the next.
module ldpc_nr_serial_inputs
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 384,
  parameter int Folds       = 1,
  parameter int BeatLlrs    = 64,
  parameter int LlrWidth    = 6,
  parameter int RamLatency  = 1,
  parameter int LutRamWords = 64
) (
  input  logic                      clk_i,
  input  logic                      load_valid_i,
  /* verilator lint_off UNUSEDSIGNAL */  // only the fields that make an address
  input  load_t                     load_i,
  input  read_t                     core_read_i,  // stage 0
  input  read_t                     ext_read_i,
  /* verilator lint_on UNUSEDSIGNAL */
  input  logic [Lanes*LlrWidth-1:0] load_llr_i,
  output logic [Lanes*LlrWidth-1:0] core_llr_o,   // in SelectStage; two's complement
  output logic [Lanes*LlrWidth-1:0] ext_llr_o     // HalvesCycles later; sign and magnitude
);
  localparam int CoreWords = 2 * CoreColumns * Folds, CoreWidth = $clog2(CoreWords);
  localparam int ExtWords  = 2 * MaxRows * Folds, ExtWidth = $clog2(ExtWords);

  logic [ExtWidth-1:0] address;
  assign address = ExtWidth'(address_of(int'({load_i.index, load_i.buffer}), load_i.word, Folds));

  ldpc_nr_serial_ram #(
    .Width(Lanes * LlrWidth), .Depth(CoreWords), .Latency(SelectStage), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_core (
    .clk_i,
    .we_i   (load_valid_i && !load_i.extension),
    .waddr_i(CoreWidth'(address)),
    .wdata_i(load_llr_i),
    .re_i   (core_read_i.valid && core_read_i.fresh),
    .raddr_i(CoreWidth'(
        address_of(int'({core_read_i.column, core_read_i.buffer}), core_read_i.word, Folds))),
    .rdata_o(core_llr_o)
  );

  // Unfolded, a column that reaches the high half of the lanes takes at least two beats to come.
  ldpc_nr_serial_ram #(
    .Width(Lanes * LlrWidth), .Depth(ExtWords), .Latency(HalvesCycles), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords), .Seldom(Folds == 1 && 2 * BeatLlrs <= Lanes)
  ) u_ext (
    .clk_i,
    .we_i   (load_valid_i && load_i.extension),
    .waddr_i(address),
    .wdata_i(load_llr_i),
    .re_i   (ext_read_i.valid && ext_read_i.first),
    .raddr_i(ExtWidth'(
        address_of(int'({ext_read_i.row, ext_read_i.buffer}), ext_read_i.part, Folds))),
    .rdata_o(ext_llr_o)
  );
endmodule
