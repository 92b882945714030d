// A subset of Z check node units: normalised min-sum with factor 0.75, rounded to nearest.
// Combinational. VTCs arrive in sign and magnitude; CTVs leave in two's complement.
// An unused input must carry the largest positive value.
// Model: the rule nms with factor 0.75
module ldpc_wimax_cnu #(
  parameter int Inputs = 7
) (
  input  logic [Inputs*ldpc_wimax_pkg::BlockWidth-1:0] vtc_i,
  output logic [Inputs*ldpc_wimax_pkg::BlockWidth-1:0] ctv_o
);
  localparam int Z = ldpc_wimax_pkg::Z;
  localparam int MsgWidth = ldpc_wimax_pkg::MsgWidth;
  localparam int MagWidth = ldpc_wimax_pkg::MagWidth;

  function automatic logic [MagWidth-1:0] least(input logic [MagWidth-1:0] a, b);
    return a < b ? a : b;
  endfunction

  function automatic logic [MsgWidth-1:0] scaled(input logic [MagWidth-1:0] magnitude,
                                                 input logic negative);
    logic [MsgWidth+1:0] quarters;
    // -x is ~(x - 1), and the 1 goes in with the rounding: negation needs no adder of its own.
    quarters = {2'b0, magnitude, 1'b0} + {3'b0, magnitude} + {{MsgWidth{negative}}, 2'b10};
    return MsgWidth'(quarters >> 2) ^ {MsgWidth{negative}};
  endfunction

  // A binary tree of Min cells, walked up and then down: 3 * (Inputs - 2) cells, four deep.
  // Node n has children 2n and 2n + 1, and input k is node Inputs + k.
  function automatic logic [Inputs*MsgWidth-1:0] check_node(input logic [Inputs*MsgWidth-1:0] vtc);
    logic [MagWidth-1:0] under[2*Inputs];  // the least input under a node
    logic [MagWidth-1:0] other[2*Inputs];  // the least input that is not under it
    logic [Inputs*MsgWidth-1:0] ctv;
    logic parity;
    parity = 1'b0;
    for (int k = 0; k < Inputs; k++) begin
      under[Inputs+k] = vtc[k*MsgWidth+:MagWidth];
      parity ^= vtc[k*MsgWidth+MagWidth];
    end
    for (int n = Inputs - 1; n >= 2; n--) under[n] = least(under[2*n], under[2*n+1]);
    other[2] = under[3];
    other[3] = under[2];
    for (int n = 4; n < 2 * Inputs; n++) other[n] = least(other[n/2], under[n^1]);
    for (int k = 0; k < Inputs; k++) begin
      ctv[k*MsgWidth+:MsgWidth] = scaled(other[Inputs+k], parity ^ vtc[k*MsgWidth+MagWidth]);
    end
    return ctv;
  endfunction

  function automatic logic [Inputs*Z*MsgWidth-1:0] all_lanes(
      input logic [Inputs*Z*MsgWidth-1:0] vtc);
    logic [Inputs*Z*MsgWidth-1:0] ctv;
    logic [Inputs*MsgWidth-1:0] row;
    for (int i = 0; i < Z; i++) begin
      for (int k = 0; k < Inputs; k++) row[k*MsgWidth+:MsgWidth] = vtc[(k*Z+i)*MsgWidth+:MsgWidth];
      row = check_node(row);
      for (int k = 0; k < Inputs; k++) ctv[(k*Z+i)*MsgWidth+:MsgWidth] = row[k*MsgWidth+:MsgWidth];
    end
    return ctv;
  endfunction

  assign ctv_o = all_lanes(vtc_i);
endmodule
