// What a single-minimum rule adds to a lone minimum: its weight less Offset, and at most full
// scale, in two's complement. Combinational.
// The subtraction and the limit are worked into the tables, so each bit is one look-up.
module ldpc_nr_serial_weights
  import ldpc_nr_serial_pkg::*;
#(
  parameter     Rule     = "evwsmoms",
  parameter int MsgWidth = 6,
  parameter int Offset   = 2
) (
  input  degree_t             degree_i,
  input  iteration_t          iteration_i,
  output logic [MsgWidth-1:0] weight_o
);
  localparam logic [63:0] Name = 64'(Rule);
  localparam int Degrees = 2 ** $bits(degree_t), Iterations = 2 ** $bits(iteration_t);
  localparam int Largest = 2 ** (MsgWidth - 1) - 1;

  // For each bit of the result, its value in each iteration.
  function automatic logic [MsgWidth*Iterations-1:0] tabulate(degree_t degree);
    logic [Iterations*7-1:0] weights;
    int net;
    if (Name == "smoms")        weights = ldpc_nr_serial_table_pkg::smoms_weights(degree);
    else if (Name == "vwsmoms") weights = ldpc_nr_serial_table_pkg::vwsmoms_weights(degree);
    else                        weights = ldpc_nr_serial_table_pkg::evwsmoms_weights(degree);
    for (int n = 0; n < Iterations; n++) begin
      net = int'(weights[7*n+:7]) - Offset;
      if (net > Largest) net = Largest;
      for (int b = 0; b < MsgWidth; b++) tabulate[b*Iterations+n] = net[b];
    end
  endfunction

  logic [MsgWidth*Degrees-1:0] by_degree;

  for (genvar degree = 0; degree < Degrees; degree++) begin : g_degree
    localparam logic [MsgWidth*Iterations-1:0] Table = tabulate(degree_t'(degree));
    for (genvar b = 0; b < MsgWidth; b++) begin : g_bit
      localparam logic [Iterations-1:0] Bit = Table[b*Iterations+:Iterations];
      assign by_degree[b*Degrees+degree] = Bit[iteration_i];
    end
  end

  for (genvar b = 0; b < MsgWidth; b++) begin : g_weight
    logic [Degrees-1:0] choices;
    assign choices     = by_degree[b*Degrees+:Degrees];
    assign weight_o[b] = choices[degree_i];
  end
endmodule
