// Fixed wiring between two buses of Z-lane blocks, one pattern for each half of a phase.
// Combinational. An output costs a 2:1 multiplexer if its two routes differ, and nothing otherwise.
//
// Routes holds 16 bits for each output and half, output 0 and half 0 lowest: {source, rotation}.
// Lane i of the output is lane (i + rotation) mod Z of the source. Source number Inputs is Fill.
module ldpc_wimax_network #(
  parameter int                    Width   = 1,
  parameter int                    Inputs  = 1,
  parameter int                    Outputs = 1,
  parameter logic [32*Outputs-1:0] Routes  = '0,
  parameter logic [Width-1:0]      Fill    = '0
) (
  input  logic                                       half_i,
  input  logic [Inputs*ldpc_wimax_pkg::Z*Width-1:0]  blocks_i,
  output logic [Outputs*ldpc_wimax_pkg::Z*Width-1:0] blocks_o
);
  localparam int Block = ldpc_wimax_pkg::Z * Width;

  logic [(Inputs+1)*Block-1:0] sources;
  assign sources = {{ldpc_wimax_pkg::Z{Fill}}, blocks_i};

  function automatic logic [Block-1:0] rotated(input logic [Block-1:0] block, input logic [7:0] by);
    return Block'({block, block} >> (by * Width));
  endfunction

  always_comb begin
    for (int o = 0; o < Outputs; o++) begin
      if (half_i) begin
        blocks_o[o*Block+:Block] =
            rotated(sources[Routes[32*o+24+:8]*Block+:Block], Routes[32*o+16+:8]);
      end else begin
        blocks_o[o*Block+:Block] =
            rotated(sources[Routes[32*o+8+:8]*Block+:Block], Routes[32*o+:8]);
      end
    end
  end
endmodule
