// Compare and select: the two smallest of two groups, from the two smallest of each.
// A lane is {idx2, min2, idx1, min1}. On equal magnitudes the first group wins. Combinational.
module ldpc_min_merge #(
  parameter int Lanes    = 1,
  parameter int MagWidth = 3,
  parameter int IdxWidth = 4,
  localparam int Entry   = IdxWidth + MagWidth
) (
  input  logic [Lanes*2*Entry-1:0] first_i,
  input  logic [Lanes*2*Entry-1:0] second_i,
  output logic [Lanes*2*Entry-1:0] minima_o
);
  function automatic logic [2*Entry-1:0] merge(logic [Entry-1:0] a2, logic [Entry-1:0] a1,
                                               logic [Entry-1:0] b2, logic [Entry-1:0] b1);
    logic [Entry-1:0] least, a_next, b_next;
    {least, a_next, b_next} = b1[MagWidth-1:0] < a1[MagWidth-1:0] ? {b1, a1, b2} : {a1, a2, b1};
    return {b_next[MagWidth-1:0] < a_next[MagWidth-1:0] ? b_next : a_next, least};
  endfunction

  always_comb begin
    for (int lane = 0; lane < Lanes; lane++) begin
      minima_o[2*lane*Entry+:2*Entry] = merge(
          first_i[(2*lane+1)*Entry+:Entry], first_i[2*lane*Entry+:Entry],
          second_i[(2*lane+1)*Entry+:Entry], second_i[2*lane*Entry+:Entry]);
    end
  end
endmodule
