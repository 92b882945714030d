// An ldpc_ram in the shape and style that suit an FPGA. Read data comes Latency cycles after re_i,
// and stays until the next read's does.
//
// Up to LutRamWords words go to LUTs, and more to block RAM, which has an output register if
// RamLatency is 2. A RAM that is quicker than Latency gets its request late.
//
// Block RAM is 512 words deep at its widest, so a shallow RAM wastes most of it. One that is
// Seldom used, never on two cycles in a row, stores each word as two halves, the low one first.
// A write that does come on the next cycle costs the word before it its high half.
module ldpc_nr_serial_ram #(
  parameter  int Width       = 8,
  parameter  int Depth       = 16,
  parameter  int Latency     = 1,
  parameter  int RamLatency  = 1,
  parameter  int LutRamWords = 64,
  parameter  bit Seldom      = 1'b0,  // needs a Latency of HalvesCycles
  localparam int AddrWidth   = ldpc_pkg::index_width(Depth)
) (
  input  logic                 clk_i,
  input  logic                 we_i,
  input  logic [AddrWidth-1:0] waddr_i,
  input  logic [Width-1:0]     wdata_i,
  input  logic                 re_i,
  input  logic [AddrWidth-1:0] raddr_i,
  output logic [Width-1:0]     rdata_o
);
  localparam int BlockWords = 512, BlockWidth = 72;
  localparam bit Halved = Seldom && Width > BlockWidth
                       && 2 * Depth > LutRamWords && 2 * Depth <= BlockWords;
  // Tools stack block RAMs to reach any other depth, and the multiplexer then precedes the register.
  localparam bit Padded = RamLatency == 2 && Depth > BlockWords && Depth > LutRamWords;
  localparam int Words  = Halved ? 2 * Depth : Padded ? 2 ** AddrWidth : Depth;
  localparam int Bits   = Halved ? (Width + 1) / 2 : Width;
  localparam bit InLuts = Words <= LutRamWords;
  localparam int Cycles = Halved ? ldpc_nr_serial_pkg::HalvesCycles : InLuts ? 1 : RamLatency;

  logic                                    re, word_we, word_re;
  logic [AddrWidth-1:0]                    raddr;
  logic [ldpc_pkg::index_width(Words)-1:0] word_waddr, word_raddr;
  logic [Bits-1:0]                         word_wdata, word_rdata;

  ldpc_nr_serial_delay #(.Width(1 + AddrWidth), .Cycles(Latency - Cycles)) u_request (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0), .data_i({re_i, raddr_i}), .data_o({re, raddr})
  );

  if (InLuts) begin : g_ram
    ldpc_ram #(.Width(Bits), .Depth(Words), .Style("distributed")) u_ram (
      .clk_i, .we_i(word_we), .waddr_i(word_waddr), .wdata_i(word_wdata),
      .re_i(word_re), .raddr_i(word_raddr), .rdata_o(word_rdata)
    );
  end else begin : g_ram
    ldpc_ram #(.Width(Bits), .Depth(Words), .Style("block")) u_ram (
      .clk_i, .we_i(word_we), .waddr_i(word_waddr), .wdata_i(word_wdata),
      .re_i(word_re), .raddr_i(word_raddr), .rdata_o(word_rdata)
    );
  end

  if (Halved) begin : g_halves
    logic                 write_high_q, read_high_q, arrived_q;
    logic [AddrWidth-1:0] waddr_q, raddr_q;
    logic [Bits-1:0]      high_q, low_q;

    assign word_we    = we_i || write_high_q;
    assign word_waddr = we_i ? {waddr_i, 1'b0} : {waddr_q, 1'b1};
    assign word_wdata = we_i ? wdata_i[Bits-1:0] : high_q;
    assign word_re    = re || read_high_q;
    assign word_raddr = re ? {raddr, 1'b0} : {raddr_q, 1'b1};

    always_ff @(posedge clk_i) begin
      write_high_q <= we_i;
      waddr_q      <= waddr_i;
      high_q       <= Bits'(wdata_i[Width-1:Bits]);
      read_high_q  <= re;
      raddr_q      <= raddr;
      arrived_q    <= read_high_q;
      low_q        <= word_rdata;
      if (arrived_q) rdata_o <= Width'({word_rdata, low_q});
    end
  end else begin : g_whole
    assign word_we    = we_i;
    assign word_waddr = waddr_i;
    assign word_wdata = wdata_i;
    assign word_re    = re;
    assign word_raddr = raddr;

    if (Cycles == 2) begin : g_registered
      always_ff @(posedge clk_i) rdata_o <= word_rdata;
    end else begin : g_direct
      assign rdata_o = word_rdata;
    end
  end
endmodule
