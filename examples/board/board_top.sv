// A self-test for the ULX3S: it replays stored blocks through the decoder, and reports the verdict
// and the cycles on the serial port and the LEDs. The button starts it again. See docs/board.md.
module board_top #(
  parameter int Baud = 115_200
) (
  input  logic       clk_25mhz,
  input  logic       button_n,
  output logic       uart_tx,
  output logic [7:0] led
);
  localparam int Times = 3, Hertz = Times * 25_000_000;

  logic clk, locked;

  // The oscillator inside runs at 600 MHz. The attributes set its charge pump and loop filter as
  // Project Trellis's ecppll does; nextpnr would leave them at 0.
  /* verilator lint_off PINMISSING */
  (* ICP_CURRENT = 12, LPF_RESISTOR = 8, MFG_ENABLE_FILTEROPAMP = 1, MFG_GMCREF_SEL = 2 *)
  EHXPLLL #(
    .CLKI_DIV(1), .CLKFB_DIV(Times), .CLKOP_DIV(24 / Times), .CLKOP_CPHASE(24 / Times - 1),
    .CLKOP_ENABLE("ENABLED"), .FEEDBK_PATH("CLKOP")
  ) u_pll (
    .CLKI(clk_25mhz), .CLKFB(clk), .CLKOP(clk), .LOCK(locked), .RST(1'b0), .STDBY(1'b0),
    .ENCLKOP(1'b0), .PLLWAKESYNC(1'b0), .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1),
    .PHASESTEP(1'b1), .PHASELOADREG(1'b1)
  );
  /* verilator lint_on PINMISSING */

  // The PLL's lock and the button, brought to this clock.
  /* verilator lint_off PROCASSINIT */  // configuration sets it
  logic [3:0] running_q = '0;
  /* verilator lint_on PROCASSINIT */
  logic       rst_n, done, failed;
  logic [31:0] cycles;

  always_ff @(posedge clk) running_q <= {running_q[2:0], locked && button_n};
  assign rst_n = running_q[3];

  board_replay u_replay (
    .clk_i(clk), .rst_ni(rst_n), .done_o(done), .failed_o(failed), .cycles_o(cycles)
  );

  board_report #(.BitCycles((Hertz + Baud / 2) / Baud)) u_report (
    .clk_i(clk), .rst_ni(rst_n), .done_i(done), .failed_i(failed), .cycles_i(cycles),
    .tx_o(uart_tx), .leds_o(led)
  );
endmodule
