// Packs the minima of a row that keeps to `Count` slots from `First` on, and unpacks them again.
// Both ways are combinational, and independent of each other.
//
// Cui et al. store min2 and idx2 (Fig. 12). But idx2 matters only on a tie, when min2 is known, so
// here they share a field: a lane is {min2 or idx2, tie, idx1, min1}. A rule that needs no idx2
// stores {min2, idx1, min1}. An index keeps only the low bits that tell the row's slots apart.
module ldpc_nr_layer_ctv_codec #(
  parameter int Z        = 52,
  parameter int First    = 0,
  parameter int Count    = 10,
  parameter int IdxWidth = 4,
  parameter int MagWidth = 3,
  parameter bit KeepIdx2 = 1'b1,
  localparam int Minima  = 2 * (IdxWidth + MagWidth),
  localparam int Packed  = ldpc_nr_layer_pkg::packed_minima(Count, MagWidth, KeepIdx2)
) (
  input  logic [Z*Minima-1:0] minima_i,
  output logic [Z*Packed-1:0] packed_o,
  input  logic [Z*Packed-1:0] packed_i,
  output logic [Z*Minima-1:0] minima_o
);
  localparam int Short = $clog2(Count);
  localparam int Rest = Packed - Short - MagWidth;  // the bits above idx1

  function automatic logic [IdxWidth-1:0] slot_of(logic [Short-1:0] low_bits);
    logic [Short-1:0] position;
    position = low_bits - Short'(First);
    return IdxWidth'(First) + IdxWidth'(position);
  endfunction

  // An index's top bits are what is being dropped.
  /* verilator lint_off UNUSEDSIGNAL */
  always_comb begin
    logic [IdxWidth-1:0] idx1, idx2;
    logic [MagWidth-1:0] min1, min2;
    logic [Rest-1:0] rest;
    for (int lane = 0; lane < Z; lane++) begin
      {idx2, min2, idx1, min1} = minima_i[lane*Minima+:Minima];
      if (KeepIdx2) rest = min1 == min2 ? Rest'({Short'(idx2), 1'b1}) : Rest'({min2, 1'b0});
      else rest = Rest'(min2);
      packed_o[lane*Packed+:Packed] = {rest, Short'(idx1), min1};
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */

  always_comb begin
    logic [Short-1:0] idx1;
    logic [MagWidth-1:0] min1, min2;
    logic [Rest-1:0] rest;
    for (int lane = 0; lane < Z; lane++) begin
      {rest, idx1, min1} = packed_i[lane*Packed+:Packed];
      min2 = KeepIdx2 && rest[0] ? min1 : MagWidth'(rest >> KeepIdx2);
      minima_o[lane*Minima+:Minima] = {slot_of(Short'(rest >> 1)), min2, slot_of(idx1), min1};
    end
  end
endmodule
