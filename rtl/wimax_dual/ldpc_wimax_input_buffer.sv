// The channel values of both words, in two parts that change places with the words at the end of
// every phase. A new word replaces the one that leaves the bit side.
module ldpc_wimax_input_buffer (
  input  logic                                                         clk_i,
  input  logic                                                         swap_i,
  input  logic                                                         load_i,
  input  logic [ldpc_wimax_pkg::CodeBits*ldpc_wimax_pkg::MsgWidth-1:0] channel_i,
  output logic [ldpc_wimax_pkg::CodeBits*ldpc_wimax_pkg::MsgWidth-1:0] check_side_o,
  output logic [ldpc_wimax_pkg::CodeBits*ldpc_wimax_pkg::MsgWidth-1:0] bit_side_o
);
  always_ff @(posedge clk_i) begin
    if (swap_i) begin
      check_side_o <= load_i ? channel_i : bit_side_o;
      bit_side_o   <= check_side_o;
    end
  end
endmodule
