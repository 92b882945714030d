// Simulates the whole top: prints the first line of its serial port and its LEDs, and again after each
// of +presses=N presses of the button. Run it in the folder of the vectors.
`timescale 1ns / 1ps

module board_bench;
  localparam int  Baud    = 3_125_000;  // to be quick
  localparam real BitTime = 1e9 / Baud;

  logic       clk_25mhz = 1'b0, button_n = 1'b1, uart_tx;
  logic [7:0] led, letter;
  int         presses;

  board_top #(.Baud(Baud)) u_top (.*);

  initial forever #20 clk_25mhz = !clk_25mhz;

  initial begin
    if (!$value$plusargs("presses=%d", presses)) presses = 0;
    repeat (1 + presses) begin
      #2000;
      do begin
        @(negedge uart_tx) #(BitTime / 2);
        for (int n = 0; n < 8; n++) #(BitTime) letter[n] = uart_tx;
        #(BitTime) if (uart_tx !== 1'b1) $fatal(1, "a letter has no stop bit");
        if (letter >= " ") $write("%c", letter);
      end while (letter != 8'h0A);
      $display("; LEDs %b", led);
      button_n = 1'b0;
      #1000 button_n = 1'b1;
    end
    $finish;
  end

  initial begin
    repeat (100) #1ms;
    $fatal(1, "nothing came on the serial port");
  end
endmodule
