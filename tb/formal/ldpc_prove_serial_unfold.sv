// Any number of columns of one size and fold, with any pauses on either side.
module ldpc_prove_serial_unfold
  import ldpc_nr_serial_pkg::*;
(
  input logic       clk_i,
  input logic       valid_i,
  input logic       last_i,
  input logic [2:0] word_i,
  input logic       ready_i
);
  localparam int Lanes = 3, Beat = 5;

  logic            begun_q = 1'b0, full_q = 1'b0, idle_o, valid_o, last_o, last_q, fits;
  logic [3:0]      z_q, given_q = '0;
  logic [1:0]      fold_q, word_q = '0;
  logic [11:0]     column_q;
  logic [Beat-1:0] beat_o;
  z_t              left_o;

  assign fits = fold_q < 3 && z_q != 0 && z_q <= Lanes << fold_q;

  ldpc_nr_serial_unfold #(.MaxZ(12), .Lanes(Lanes), .Folds(4), .BeatLanes(Beat)) u_dut (
    .rst_ni(begun_q), .z_i(z_t'(z_q)), .fold_i(fold_t'(fold_q)), .*
  );

  always_ff @(posedge clk_i) begin
    begun_q       <= 1'b1;
    {z_q, fold_q} <= {z_q, fold_q};
    if (begun_q && !full_q && valid_i) begin
      for (int lane = 0; lane < Lanes; lane++) column_q[(lane<<fold_q)+word_q] <= word_i[lane];
      full_q <= word_q + 1 == 1 << fold_q;
      word_q <= word_q + 1 == 1 << fold_q ? '0 : word_q + 1'b1;
      last_q <= last_i;
    end else if (full_q && ready_i) begin
      full_q  <= given_q + Beat < z_q;
      given_q <= given_q + Beat < z_q ? given_q + 4'(Beat) : '0;
    end
  end

  always_comb begin
    if (begun_q && fits) begin
      a_valid: assert (valid_o == full_q && idle_o == !full_q);
      if (full_q) begin
        a_left: assert (left_o == z_q - given_q && last_o == (last_q && left_o <= Beat));
        a_beat: assert (((beat_o ^ Beat'(column_q >> given_q)) & ~(Beat'('1) << left_o)) == '0);
        c_third_beat: cover (given_q == 2 * Beat);
      end
    end
  end
endmodule
