// Message memory unit: turns two halves of H by rows into two halves by columns, or the reverse.
//
// Both buses carry a diagonal sub-matrix (h00 or h11) in their low slots and an off-diagonal one
// above it. The diagonal one leaves two cycles after it came; the off-diagonal ones change places.
//
//   half_i    messages_i   A      B      C      D     (after the edge; {D, C} is messages_o)
//   0         h00, p       h00    p
//   1         h11, q       h11    p      h00    q
//   0         (next word)                h11    p
module ldpc_wimax_mmu #(
  parameter int HeldSlots = ldpc_wimax_tables_pkg::OffSlots  // the size of p, and so of B
) (
  input  logic                                                               clk_i,
  input  logic                                                               half_i,
  input  logic [ldpc_wimax_tables_pkg::Slots*ldpc_wimax_pkg::BlockWidth-1:0] messages_i,
  output logic [ldpc_wimax_tables_pkg::Slots*ldpc_wimax_pkg::BlockWidth-1:0] messages_o
);
  localparam int DiagonalWidth = ldpc_wimax_tables_pkg::DiagonalSlots * ldpc_wimax_pkg::BlockWidth;
  localparam int OffWidth = ldpc_wimax_tables_pkg::OffSlots * ldpc_wimax_pkg::BlockWidth;
  localparam int HeldWidth = HeldSlots * ldpc_wimax_pkg::BlockWidth;

  logic [DiagonalWidth-1:0] a_q, c_q;
  logic [HeldWidth-1:0] b_q;
  logic [OffWidth-1:0] d_q;

  // No reset: a word's first iteration starts from its channel values, not from stored messages.
  always_ff @(posedge clk_i) begin
    a_q <= messages_i[0+:DiagonalWidth];
    c_q <= a_q;
    d_q <= messages_i[DiagonalWidth+:OffWidth];
    if (!half_i) begin
      b_q <= messages_i[DiagonalWidth+:HeldWidth];
      d_q[0+:HeldWidth] <= b_q;
    end
  end

  assign messages_o = {d_q, c_q};
endmodule
