// The BNU set with its wiring: the first 240 bits of a word in half 0, the other 336 in half 1.
// Combinational. ctv_i is MMU0's output, with lanes in check order; vtc_o is MMU1's input, in bit
// order. app_o has a block for each node of each subset; NodeToColumn says whose APPs they are.
module ldpc_wimax_bit_side
  import ldpc_wimax_tables_pkg::*;
(
  input  logic                                          half_i,
  input  logic [Columns*ldpc_wimax_pkg::BlockWidth-1:0] channel_i,
  input  logic [Slots*ldpc_wimax_pkg::BlockWidth-1:0]   ctv_i,
  output logic [Slots*ldpc_wimax_pkg::BlockWidth-1:0]   vtc_o,
  output logic [Nodes*Z*ldpc_wimax_pkg::AppWidth-1:0]   app_o
);
  localparam int MsgWidth = ldpc_wimax_pkg::MsgWidth;
  localparam int BlockWidth = ldpc_wimax_pkg::BlockWidth;
  localparam int AppBlockWidth = Z * ldpc_wimax_pkg::AppWidth;

  logic [Nodes*BlockWidth-1:0] unit_channel;
  logic [BnuPorts*BlockWidth-1:0] unit_ctv, unit_vtc;

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(Columns), .Outputs(Nodes), .Routes(ChannelToBnu)
  ) u_channel (
    .half_i, .blocks_i(channel_i), .blocks_o(unit_channel)
  );

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(Slots), .Outputs(BnuPorts), .Routes(Mmu0ToBnu)
  ) u_read (
    .half_i, .blocks_i(ctv_i), .blocks_o(unit_ctv)
  );

  for (genvar u = 0; u < BnuSubsets; u++) begin : g_subset
    localparam int Port = int'(BnuFirstPort[8*u+:8]);
    localparam int Inputs = int'(BnuFirstPort[8*(u+1)+:8]) - Port;
    localparam int Node = int'(BnuFirstNode[8*u+:8]);
    localparam int Parts = int'(BnuFirstNode[8*(u+1)+:8]) - Node;

    ldpc_wimax_bnu #(.Inputs(Inputs), .Nodes(Parts)) u_bnu (
      .split_i  (half_i),
      .channel_i(unit_channel[Node*BlockWidth+:Parts*BlockWidth]),
      .ctv_i    (unit_ctv[Port*BlockWidth+:Inputs*BlockWidth]),
      .vtc_o    (unit_vtc[Port*BlockWidth+:Inputs*BlockWidth]),
      .app_o    (app_o[Node*AppBlockWidth+:Parts*AppBlockWidth])
    );
  end

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(BnuPorts), .Outputs(Slots), .Routes(BnuToMmu1)
  ) u_write (
    .half_i, .blocks_i(unit_vtc), .blocks_o(vtc_o)
  );
endmodule
