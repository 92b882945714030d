// Picks one of four words: one six-input LUT a bit. Combinational.
// Kept as a unit through synthesis, because a LUT mapper that sees a whole network of these
// duplicates logic to save depth that was never there to save.
(* keep_hierarchy = "yes" *)
module ldpc_mux4 #(
  parameter int Width = 1
) (
  input  logic [1:0]       select_i,
  input  logic [Width-1:0] word0_i,
  input  logic [Width-1:0] word1_i,
  input  logic [Width-1:0] word2_i,
  input  logic [Width-1:0] word3_i,
  output logic [Width-1:0] word_o
);
  always_comb begin
    if (select_i[1]) word_o = select_i[0] ? word3_i : word2_i;
    else             word_o = select_i[0] ? word1_i : word0_i;
  end
endmodule
