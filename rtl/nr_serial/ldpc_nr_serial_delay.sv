// Delays a word and its valid flag by a fixed number of cycles. flush_i drops all words inside.
module ldpc_nr_serial_delay #(
  parameter int Width  = 1,
  parameter int Cycles = 1
) (
  input  logic             clk_i,
  input  logic             flush_i,
  input  logic             valid_i,
  input  logic [Width-1:0] data_i,
  output logic             valid_o,
  output logic [Width-1:0] data_o
);
  logic [Cycles-1:0]       valid_q;
  logic [Cycles*Width-1:0] data_q;

  always_ff @(posedge clk_i) begin
    valid_q <= flush_i ? '0 : Cycles'({valid_q, valid_i});
    data_q  <= (Cycles * Width)'({data_q, data_i});
  end

  assign valid_o = valid_q[Cycles-1];
  assign data_o  = data_q[(Cycles-1)*Width+:Width];
endmodule
