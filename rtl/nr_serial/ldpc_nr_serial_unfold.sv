// Gathers a column of decisions from its F words, and then gives it out in beats.
// A column takes F cycles and one for each beat. z_i and fold_i are steady until idle_o.
module ldpc_nr_serial_unfold
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MaxZ      = 384,
  parameter int Lanes     = 96,
  parameter int Folds     = 4,
  parameter int BeatLanes = 64
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  z_t                   z_i,
  input  fold_t                fold_i,
  output logic                 idle_o,  // and ready for a word
  input  logic                 valid_i,
  input  logic                 last_i,  // of the block
  input  logic [Lanes-1:0]     word_i,
  output logic                 valid_o,
  input  logic                 ready_i,
  output logic                 last_o,
  output z_t                   left_o,  // bits of the column, from this beat on
  output logic [BeatLanes-1:0] beat_o
);
  logic [MaxZ-1:0]  column_q, spread, shifted;
  logic [Folds-1:0] meant;  // by the low bits of a bit's number: it lies in this word
  part_t            word_q, last_word;
  logic             last_q, take, give, column_ends;

  assign last_word   = last_part_of(fold_i, Folds);
  assign idle_o      = !valid_o;
  assign take        = valid_i && idle_o;
  assign give        = valid_o && ready_i;
  assign column_ends = left_o <= z_t'(BeatLanes);
  assign last_o      = last_q && column_ends;
  assign beat_o      = column_q[BeatLanes-1:0];
  assign shifted     = column_q >> BeatLanes;

  always_comb begin
    for (int n = 0; n < Folds; n++) meant[n] = (part_t'(n) & last_word) == word_q;
  end

  always_comb begin
    spread = '0;
    for (int f = $clog2(Folds); f >= 0; f--) begin
      if (f == $clog2(Folds) || fold_i == fold_t'(f)) begin
        for (int i = 0; i < MaxZ && i < Lanes << f; i++) spread[i] = word_i[i>>f];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      valid_o <= 1'b0;
      word_q  <= '0;
    end else if (take) begin
      valid_o <= word_q == last_word;
      word_q  <= word_q + 1'b1 & last_word;
    end else if (give && column_ends) begin
      valid_o <= 1'b0;
    end

    if (idle_o) begin
      last_q <= last_i;
      left_o <= z_i;
    end else if (give) begin
      left_o <= left_o - z_t'(BeatLanes);
    end

    // A word that is not valid does no harm: the one that is will overwrite it.
    for (int i = 0; i < MaxZ; i++) begin
      if (valid_o ? ready_i : meant[i%Folds]) column_q[i] <= valid_o ? shifted[i] : spread[i];
    end
  end
endmodule
