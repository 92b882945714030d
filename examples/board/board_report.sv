// Once the test is done, writes a line such as "PASS 00012345 cycles" on the serial port, with 8 data
// bits, no parity and one stop bit, again and again. The LEDs show the same, digit by digit.
module board_report #(
  parameter int BitCycles = 651
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        done_i,
  input  logic        failed_i,
  input  logic [31:0] cycles_i,  // eight decimal digits
  output logic        tx_o,
  output logic [7:0]  leds_o
);
  localparam int Letters = 22;

  logic [63:0]          digits;
  logic [8*Letters-1:0] line;

  for (genvar digit = 0; digit < 8; digit++) begin : g_digit
    assign digits[8*digit+:8] = {4'h3, cycles_i[4*digit+:4]};
  end

  assign line = {failed_i ? "FAIL " : "PASS ", digits, " cycles", 8'h0D, 8'h0A};

  // A letter takes 16 bit times, and a line 4096 letter times: about half a second.
  logic [$clog2(BitCycles)-1:0] tick_q;
  logic [18:0]                  bits_q;  // {line, letter, bit}
  logic [7:0]                   letter_q;
  logic [15:0]                  frame;
  logic [2:0]                   shown;

  assign frame = {6'h3F, letter_q, 2'b01};
  assign shown = ~bits_q[18:16];

  always_ff @(posedge clk_i) begin
    if (!rst_ni || !done_i) begin
      {tick_q, bits_q} <= '0;
    end else if (tick_q == $bits(tick_q)'(BitCycles - 1)) begin
      tick_q <= '0;
      bits_q <= bits_q + 1'b1;
    end else begin
      tick_q <= tick_q + 1'b1;
    end
    for (int n = 0; n < Letters; n++) begin
      if (bits_q[8:4] == 5'(n)) letter_q <= line[8*(Letters-1-n)+:8];
    end
    tx_o <= !rst_ni || bits_q[15:4] >= 12'(Letters) || frame[bits_q[3:0]];
    leds_o <= {
      done_i && bits_q[15] ? 4'd0 : cycles_i[4*shown+:4], done_i && shown == 3'd7,
      done_i && failed_i, done_i && !failed_i, rst_ni && !done_i
    };
  end
endmodule
