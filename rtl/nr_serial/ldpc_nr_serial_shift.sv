// Where a part of an edge meets its column, shift_cycles(Planned) enabled cycles later.
// The circulant's shift is the standard's value for the set that z is in, modulo z (TS 38.212,
// 5.3.2). Unfolded, that is rotation_o. The code is steady meanwhile.
module ldpc_nr_serial_shift
  import ldpc_nr_serial_pkg::*;
#(
  parameter bit Planned = 1'b0,  // folds, and has a register after the ROM
  parameter int Folds   = 1
) (
  input  logic  clk_i,
  input  logic  enable_i,
  input  logic  bg2_i,
  input  z_t    z_i,
  input  fold_t fold_i,
  input  edge_t number_i,
  input  part_t part_i,
  output part_t word_o,
  output z_t    rotation_o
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

  // The step of a long division that finds quotient bit b.
  function automatic z_t reduce(z_t value, z_t z, int b);
    logic [9:0] difference;
    difference = (10'(value) >> b) - 10'(z);
    return difference[9] ? value : difference[8:0] << b | value & ~(9'h1ff << b);
  endfunction

  logic [71:0] all_sets_q, all_sets;
  logic [2:0]  set_q;
  z_t          value, dividend, below_64z_q, below_16z_q, below_4z_q, position_q;

  always_comb begin
    value = '0;
    for (int s = 0; s < 8; s++) begin
      if (set_q == 3'(s)) value = all_sets[9*s+:9];
    end
  end

  always_ff @(posedge clk_i) begin
    set_q <= lifting_set(z_i);
    if (enable_i) begin
      all_sets_q  <= ldpc_nr_serial_table_pkg::edge_shifts(bg2_i, number_i);
      below_64z_q <= reduce(reduce(dividend, z_i, 7), z_i, 6);
      below_16z_q <= reduce(reduce(below_64z_q, z_i, 5), z_i, 4);
      below_4z_q  <= reduce(reduce(below_16z_q, z_i, 3), z_i, 2);
      position_q  <= reduce(reduce(below_4z_q, z_i, 1), z_i, 0);
    end
  end

  if (Planned) begin : g_planned
    part_t at_rom_q, at_sets_q, at_value_q;
    z_t    value_q;

    always_ff @(posedge clk_i) begin
      if (enable_i) begin
        at_rom_q   <= part_i & part_t'(Folds - 1);
        all_sets   <= all_sets_q;
        at_sets_q  <= at_rom_q;
        value_q    <= value;
        at_value_q <= at_sets_q;
        dividend   <= value_q + z_t'(at_value_q);  // the values end at 383, so this fits
        word_o     <= part_t'(position_q) & last_part_of(fold_i, Folds);
        rotation_o <= position_q >> fold_i;
      end
    end
  end else begin : g_plain
    logic unused;
    assign unused     = ^{fold_i, part_i};
    assign all_sets   = all_sets_q;
    assign dividend   = value;
    assign word_o     = '0;
    assign rotation_o = position_q;
  end
endmodule
