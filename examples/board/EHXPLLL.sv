// Stands in for the ECP5's PLL in simulation: the output that its dividers ask for, then lock.
`timescale 1ns / 1ps

/* verilator lint_off UNUSED */
module EHXPLLL #(
  parameter int CLKI_DIV = 1, CLKFB_DIV = 1, CLKOP_DIV = 8, CLKOP_CPHASE = 0,
  parameter     CLKOP_ENABLE = "ENABLED", FEEDBK_PATH = "CLKOP"
) (
  input  logic CLKI, CLKFB, RST, STDBY, ENCLKOP, PLLWAKESYNC,
  input  logic PHASESEL0, PHASESEL1, PHASEDIR, PHASESTEP, PHASELOADREG,
  output logic CLKOP,
  output logic LOCK
);
  realtime first, period;

  initial begin
    {CLKOP, LOCK} = '0;
    @(posedge CLKI) first = $realtime;
    @(posedge CLKI) period = ($realtime - first) * CLKI_DIV / CLKFB_DIV;
    if (period / CLKOP_DIV < 1.25 || period / CLKOP_DIV > 2.5) begin
      $fatal(1, "the PLL's oscillator must run at 400 to 800 MHz");
    end
    repeat (40) #(period / 2) CLKOP = !CLKOP;
    LOCK = 1'b1;
    forever #(period / 2) CLKOP = !CLKOP;
  end
endmodule
