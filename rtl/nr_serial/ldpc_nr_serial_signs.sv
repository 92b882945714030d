// The pages of the core columns' hard decisions, with a port that reads them in any rotation.
// A word is stored as the decoder left it, together with that rotation. The read port gives
//   signs_o[i] = decision (i + rotation) mod word_z of the word,   for i < min(word_z, OutLanes),
// signs_cycles enabled cycles after the request; engine_i and word_z_i are steady meanwhile.
module ldpc_nr_serial_signs
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 384,
  parameter int Folds       = 1,
  parameter int Engines     = 1,  // each has its own pages
  parameter int OutLanes    = Lanes,
  parameter int RamLatency  = 1,
  parameter int LutRamWords = 64
) (
  input  logic                              clk_i,
  input  logic [Engines*$bits(write_t)-1:0] writes_i,
  input  logic [Engines*Lanes-1:0]          write_signs_i,
  input  logic                              enable_i,
  input  logic                              read_i,
  input  engine_t                           engine_i,
  input  page_t                             page_i,
  input  column_t                           column_i,
  input  part_t                             word_i,
  input  z_t                                word_z_i,
  input  z_t                                rotation_i,
  output logic [OutLanes-1:0]               signs_o
);
  localparam int Words = CoreColumns * Pages * Folds, AddrWidth = $clog2(Words);
  localparam int TurnWidth = $clog2(Lanes), Width = TurnWidth + Lanes;

  logic [Engines*Width-1:0] words;
  logic [Width-1:0]         chosen;

  for (genvar e = 0; e < Engines; e++) begin : g_engine
    /* verilator lint_off UNUSEDSIGNAL */  // only where the word goes, and its rotation
    write_t write;
    /* verilator lint_on UNUSEDSIGNAL */
    assign write = writes_i[e*$bits(write_t)+:$bits(write_t)];

    // Its output register has to stop with the rest, and so is below.
    ldpc_nr_serial_ram #(.Width(Width), .Depth(Words), .LutRamWords(LutRamWords)) u_ram (
      .clk_i,
      .we_i   (write.valid),
      .waddr_i(AddrWidth'(address_of(int'({write.column, write.page}), write.word, Folds))),
      .wdata_i({TurnWidth'(write.rotation), write_signs_i[e*Lanes+:Lanes]}),
      .re_i   (enable_i && read_i && engine_i == engine_t'(e)),
      .raddr_i(AddrWidth'(address_of(int'({column_i, page_i}), word_i, Folds))),
      .rdata_o(words[e*Width+:Width])
    );
  end

  always_comb begin
    chosen = words[0+:Width];
    for (int e = 1; e < Engines; e++) begin
      if (engine_i == engine_t'(e)) chosen = words[e*Width+:Width];
    end
  end

  z_t                   wanted_q, wanted, turn_q;
  logic [TurnWidth-1:0] stored;
  logic [Lanes-1:0]     signs, signs_q, rotate_q;

  if (RamLatency == 2) begin : g_registered
    always_ff @(posedge clk_i) begin
      if (enable_i) begin
        {stored, signs} <= chosen;
        wanted          <= wanted_q;
      end
    end
  end else begin : g_direct
    assign {stored, signs} = chosen;
    assign wanted          = wanted_q;
  end

  ldpc_rotator #(.Lanes(Lanes), .Width(1), .OutLanes(OutLanes), .Pipelined(1'b1)) u_rotator (
    .clk_i, .enable_i, .z_i(word_z_i), .shift_i(turn_q), .data_i(rotate_q), .data_o(signs_o)
  );

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      wanted_q <= rotation_i;
      turn_q   <= subtract_mod(wanted, z_t'(stored), word_z_i);
      signs_q  <= signs;
      rotate_q <= signs_q;
    end
  end
endmodule
