// Any beats, to any places in the column, as soon after a whole column as they may come.
module ldpc_prove_serial_fold
  import ldpc_nr_serial_pkg::*;
(
  input logic       clk_i,
  input logic [2:0] write_i,
  input logic [4:0] beat_i,
  input logic       whole_i,
  input logic [1:0] fold_i
);
  localparam int Lanes = 3, Folds = 4;

  logic             begun_q = 1'b0, due_q = 1'b0, whole, valid_o;
  logic [2:0]       write, left_q = '0;  // words still to be picked
  logic [1:0]       fold_q, word_q, due_word_q;
  logic [14:0]      column_q;
  logic [Lanes-1:0] word_o, due_lanes_q;
  load_t            load_o;

  assign write = left_q <= 1 ? write_i : '0;
  assign whole = begun_q && left_q <= 1 && whole_i && 1 << fold_i <= Folds;

  ldpc_nr_serial_fold #(.MaxZ(12), .Lanes(Lanes), .Folds(Folds), .BeatLanes(5), .Width(1)) u_dut (
    .clk_i, .rst_ni(begun_q), .write_i(write), .beat_i, .whole_i(whole), .load_i('0),
    .fold_i(fold_t'(fold_i)), .valid_o, .load_o, .word_o
  );

  logic [14:0] known_q = '0;
  logic [2:0]  due_known_q;

  always_ff @(posedge clk_i) begin
    begun_q <= 1'b1;
    for (int s = 0; s < 3; s++) if (write[s]) {known_q[5*s+:5], column_q[5*s+:5]} <= {5'h1f, beat_i};
    word_q <= whole ? '0 : word_q + 1'b1;
    left_q <= whole ? 3'd1 << fold_i : left_q - 3'(left_q != 0);
    if (whole) fold_q <= fold_i;
    due_q      <= left_q != 0;
    due_word_q <= word_q;
    for (int lane = 0; lane < Lanes; lane++) begin
      due_lanes_q[lane] <= column_q[(lane<<fold_q)+word_q];
      due_known_q[lane] <= known_q[(lane<<fold_q)+word_q];
    end
  end

  always_comb begin
    if (begun_q) a_valid: assert (valid_o == due_q);
    if (due_q) begin
      a_word: assert (load_o.word == part_t'(due_word_q));
      a_lane: assert (((word_o ^ due_lanes_q) & due_known_q) == '0);
      c_last_word: cover (due_word_q == 3 && &due_known_q);
    end
  end
endmodule
