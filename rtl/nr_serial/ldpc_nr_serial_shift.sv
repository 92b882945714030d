// Gives an edge's circulant shift four cycles later: the standard's value for the set that z is
// in, modulo z (TS 38.212, 5.3.2). z_i is steady meanwhile.
module ldpc_nr_serial_shift
  import ldpc_nr_serial_pkg::*;
(
  input  logic  clk_i,
  input  logic  bg2_i,
  input  z_t    z_i,
  input  edge_t number_i,
  output z_t    shift_o
);
  // Table 5.3.2-1: the set of z is given by its odd factor, which is 2 * set + 1.
  function automatic logic [2:0] lifting_set(z_t z);
    logic [11:0] padded;
    padded      = 12'(z);
    lifting_set = '0;
    for (int b = 8; b >= 0; b--) begin
      if (padded[b]) lifting_set = padded[b+1+:3];
    end
  endfunction

  // The steps of a long division for quotient bits high down to low.
  function automatic z_t reduce(z_t value, z_t z, int high, int low);
    logic [9:0] difference;
    reduce = value;
    for (int b = 7; b >= 0; b--) begin
      difference = 10'(reduce) >> b;
      difference = difference - 10'(z);
      if (b <= high && b >= low && !difference[9]) begin
        reduce = difference[8:0] << b | reduce & ~(9'h1ff << b);
      end
    end
  endfunction

  logic [71:0] all_sets_q;
  logic [2:0]  set_q;
  z_t          value, coarse_q, fine_q;

  always_comb begin
    value = '0;
    for (int s = 0; s < 8; s++) begin
      if (set_q == 3'(s)) value = all_sets_q[9*s+:9];
    end
  end

  always_ff @(posedge clk_i) begin
    set_q      <= lifting_set(z_i);
    all_sets_q <= ldpc_nr_serial_table_pkg::edge_shifts(bg2_i, number_i);
    coarse_q   <= reduce(value, z_i, 7, 6);
    fine_q     <= reduce(coarse_q, z_i, 5, 3);
    shift_o    <= reduce(fine_q, z_i, 2, 0);
  end
endmodule
