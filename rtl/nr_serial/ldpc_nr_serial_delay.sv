// Delays a word by a fixed number of enabled cycles, or by none.
// The word's top bit is its valid flag, which flush_i clears in all words inside.
module ldpc_nr_serial_delay #(
  parameter int Width  = 2,
  parameter int Cycles = 1
) (
  input  logic             clk_i,
  input  logic             enable_i,
  input  logic             flush_i,
  input  logic [Width-1:0] data_i,
  output logic [Width-1:0] data_o
);
  localparam int Rest = Width - 1;

  if (Cycles == 0) begin : g_wire
    logic unused;
    assign unused = ^{clk_i, enable_i, flush_i};
    assign data_o = data_i;
  end else begin : g_line
    logic [Cycles-1:0]      valid_q;
    logic [Cycles*Rest-1:0] data_q;

    always_ff @(posedge clk_i) begin
      if (flush_i)       valid_q <= '0;
      else if (enable_i) valid_q <= Cycles'({valid_q, data_i[Rest]});
      if (enable_i) data_q <= (Cycles * Rest)'({data_q, data_i[Rest-1:0]});
    end

    assign data_o = {valid_q[Cycles-1], data_q[(Cycles-1)*Rest+:Rest]};
  end
endmodule
