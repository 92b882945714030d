// The CNU set with its wiring: the upper 144 checks of H in half 0, the lower 144 in half 1.
// Combinational. In a word's first iteration the channel values stand in for its VTCs.
// vtc_i is MMU1's output, with lanes in bit order; ctv_o is MMU0's input, in check order.
module ldpc_wimax_check_side
  import ldpc_wimax_tables_pkg::*;
(
  input  logic                                          half_i,
  input  logic                                          first_i,
  input  logic [Columns*ldpc_wimax_pkg::BlockWidth-1:0] channel_i,
  input  logic [Slots*ldpc_wimax_pkg::BlockWidth-1:0]   vtc_i,
  output logic [Slots*ldpc_wimax_pkg::BlockWidth-1:0]   ctv_o
);
  localparam int MsgWidth = ldpc_wimax_pkg::MsgWidth;
  localparam int BlockWidth = ldpc_wimax_pkg::BlockWidth;
  localparam logic [MsgWidth-1:0] Largest = {1'b0, {ldpc_wimax_pkg::MagWidth{1'b1}}};

  function automatic logic [BlockWidth-1:0] converted(input logic [BlockWidth-1:0] block);
    logic [BlockWidth-1:0] result;
    for (int i = 0; i < Z; i++) begin
      result[i*MsgWidth+:MsgWidth] =
          ldpc_wimax_pkg::to_sign_magnitude(ldpc_wimax_pkg::widen(block[i*MsgWidth+:MsgWidth]));
    end
    return result;
  endfunction

  logic [Columns*BlockWidth-1:0] channel;
  logic [CnuPorts*BlockWidth-1:0] from_channel, from_memory, unit_vtc, unit_ctv;

  always_comb begin
    for (int c = 0; c < Columns; c++) begin
      channel[c*BlockWidth+:BlockWidth] = converted(channel_i[c*BlockWidth+:BlockWidth]);
    end
  end

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(Columns), .Outputs(CnuPorts), .Routes(ChannelToCnu), .Fill(Largest)
  ) u_channel (
    .half_i, .blocks_i(channel), .blocks_o(from_channel)
  );

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(Slots), .Outputs(CnuPorts), .Routes(Mmu1ToCnu), .Fill(Largest)
  ) u_read (
    .half_i, .blocks_i(vtc_i), .blocks_o(from_memory)
  );

  assign unit_vtc = first_i ? from_channel : from_memory;

  for (genvar u = 0; u < CnuSubsets; u++) begin : g_subset
    localparam int Port = int'(CnuFirstPort[8*u+:8]);
    localparam int Inputs = int'(CnuFirstPort[8*(u+1)+:8]) - Port;

    ldpc_wimax_cnu #(.Inputs(Inputs)) u_cnu (
      .vtc_i(unit_vtc[Port*BlockWidth+:Inputs*BlockWidth]),
      .ctv_o(unit_ctv[Port*BlockWidth+:Inputs*BlockWidth])
    );
  end

  ldpc_wimax_network #(
    .Width(MsgWidth), .Inputs(CnuPorts), .Outputs(Slots), .Routes(CnuToMmu0)
  ) u_write (
    .half_i, .blocks_i(unit_ctv), .blocks_o(ctv_o)
  );
endmodule
