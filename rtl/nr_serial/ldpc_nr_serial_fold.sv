// Gathers a column from its beats, and gives out its F words on consecutive cycles.
// The next column's first beat may come F cycles after whole_i. Lanes from Z / F up mean nothing.
module ldpc_nr_serial_fold
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int MaxZ      = 384,
  parameter  int Lanes     = 96,
  parameter  int Folds     = 4,
  parameter  int BeatLanes = 64,
  parameter  int Width     = 6,
  localparam int Segments  = ldpc_pkg::ceil_div(MaxZ, BeatLanes)
) (
  input  logic                       clk_i,
  input  logic                       rst_ni,
  input  logic [Segments-1:0]        write_i,  // where in the column the beat goes
  input  logic [BeatLanes*Width-1:0] beat_i,
  input  logic                       whole_i,  // it ends the column, which the next two describe
  input  load_t                      load_i,
  input  fold_t                      fold_i,
  output logic                       valid_o,
  output load_t                      load_o,
  output logic [Lanes*Width-1:0]     word_o
);
  localparam int BeatBits = BeatLanes * Width;
  localparam int Levels   = $clog2(Folds);

  /* verilator lint_off UNUSEDSIGNAL */  // the last beat may reach beyond any lifting size
  logic [Segments*BeatBits-1:0] column_q;
  /* verilator lint_on UNUSEDSIGNAL */
  load_t                        load_q;
  part_t                        last_word_q;
  logic                         valid_q;

  always_ff @(posedge clk_i) begin
    for (int s = 0; s < Segments; s++) begin
      if (write_i[s]) column_q[s*BeatBits+:BeatBits] <= beat_i;
    end
    valid_q <= rst_ni && (whole_i || valid_q && load_q.word != last_word_q);
    if (whole_i) begin
      load_q      <= load_i;
      last_word_q <= last_part_of(fold_i, Folds);
    end else begin
      load_q.word <= load_q.word + 1'b1 & part_t'(Folds - 1);
    end
  end

  // Each level that the fold has keeps the even or the odd LLRs, by one bit of the word's number.
  for (genvar level = 0; level <= Levels; level++) begin : g_level
    localparam int Count = Lanes << Levels - level;
    logic [Count*Width-1:0] llrs;

    if (level == 0) begin : g_column
      assign llrs = (Count * Width)'(column_q);
    end else begin : g_halved
      logic [2*Count*Width-1:0] wider;
      logic                     folded, odd;

      assign wider  = g_level[level-1].llrs;
      assign folded = last_word_q[level-1];
      assign odd    = load_q.word[level-1];

      always_comb begin
        for (int i = 0; i < Count; i++) begin
          if (i < Lanes && !folded) llrs[i*Width+:Width] = wider[i*Width+:Width];
          else if (odd)             llrs[i*Width+:Width] = wider[(2*i+1)*Width+:Width];
          else                      llrs[i*Width+:Width] = wider[2*i*Width+:Width];
        end
      end
    end
  end

  if (Folds > 1) begin : g_registered
    always_ff @(posedge clk_i) begin
      valid_o <= rst_ni && valid_q;
      load_o  <= load_q;
      word_o  <= g_level[Levels].llrs;
    end
  end else begin : g_direct
    assign valid_o = valid_q;
    assign load_o  = load_q;
    assign word_o  = g_level[0].llrs;
  end
endmodule
