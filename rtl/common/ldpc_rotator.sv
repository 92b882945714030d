// Rotates the first z lanes of a word, for any NR lifting size z up to Lanes:
//   data_o[i] = data_i[(i + shift) mod z]   for i < min(z, OutLanes) and shift < z.
// Input lanes from z up are ignored; output lanes from z up hold no meaning.
// z_i and shift_i are registered when enable_i is high; data_i -> data_o is combinational, or with
// Pipelined takes an enabled cycle. That register lies before the last multiplexer.
// Model: numpy.roll(data[:z], -shift)
//
// The result is a window on the word followed by a copy of itself. Lanes form groups of 64 (fewer
// in a small rotator), and three steps cut the window out, at 7 LUTs a bit and 7 LUTs deep:
//   1. Move a copy up by z mod 64, so that it continues the word from some group boundary.
//   2. Move by whole groups: each lane takes the word or, past its end, the copy.
//   3. Move by shift mod 64. The wrap is already in place, so this is a plain shifter.
// A lifting size has at most four significant bits. So only small words need the fine stages of
// step 1, and neighbouring lanes always fall on the same side of the end in step 2.
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, makes chains of its control
module ldpc_rotator #(
  parameter int Lanes     = 384,
  parameter int Width     = 8,
  parameter int OutLanes  = Lanes,
  parameter bit Pipelined = 1'b0
) (
  input  logic                      clk_i,
  input  logic                      enable_i,
  input  logic [8:0]                z_i,
  input  logic [8:0]                shift_i,
  input  logic [Lanes*Width-1:0]    data_i,
  output logic [OutLanes*Width-1:0] data_o
);
  localparam int Digits = Lanes <= 24 ? 1 : Lanes <= 96 ? 2 : 3;  // radix-4 digits within a group
  localparam int Group  = 4 ** Digits;
  localparam int Groups = 6;
  localparam int Span   = (Groups + 1) * Group;  // room for the longest window

  if (Lanes < 2 || Lanes > 384 || OutLanes < 1 || OutLanes > Lanes) begin : g_bad_lanes
    $error("ldpc_rotator needs 2 <= Lanes <= 384 and 1 <= OutLanes <= Lanes");
  end

  logic [2*Digits-1:0] z_fine_q, shift_fine_q;
  logic [2:0]          shift_groups, end_group;  // the word ends in this group of the window
  logic [Group-1:0]    before_end;
  assign before_end   = ~({Group{1'b1}} << z_i[2*Digits-1:0]);
  assign shift_groups = 3'(shift_i >> (2 * Digits));
  assign end_group    = 3'(z_i >> (2 * Digits)) - shift_groups;

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      z_fine_q     <= z_i[2*Digits-1:0];
      shift_fine_q <= shift_i[2*Digits-1:0];
    end
  end

  logic [Span*Width-1:0] word;
  always_comb word = (Span * Width)'(data_i);

  // Step 1. Digit d of z is zero unless z < 32 * 4^d, and then the copy ends below that lane too.
  for (genvar d = 0; d < Digits; d++) begin : g_copy
    localparam int Step  = 4 ** d * Width;
    localparam int Reach = 32 * 4 ** d < Groups * Group ? 32 * 4 ** d : Groups * Group;
    localparam int Bits  = Reach * Width;
    logic [Span*Width-1:0] source, result;
    logic [Bits-1:0]       moved;

    if (d == 0) begin : g_first
      assign source = word;
    end else begin : g_later
      assign source = g_copy[d-1].result;
    end
    ldpc_mux4 #(.Width(Bits)) u_move (
      .select_i(z_fine_q[2*d+:2]),
      .word0_i (source[Bits-1:0]),
      .word1_i (source[Bits-1:0] << Step),
      .word2_i (source[Bits-1:0] << (2 * Step)),
      .word3_i (source[Bits-1:0] << (3 * Step)),
      .word_o  (moved)
    );
    always_comb result = {source[Span*Width-1:Bits], moved};
  end

  // Step 2. A lane of group g has seven sources: groups 0..g of the copy, then g..5 of the word.
  localparam int WindowLanes = OutLanes + Group - 1;
  logic [Span*Width-1:0] copy, window;
  always_comb copy = g_copy[Digits-1].result;

  for (genvar lane = 0; lane < Span; lane++) begin : g_lane
    localparam int Run = ldpc_pkg::lane_run(lane) < Group ? ldpc_pkg::lane_run(lane) : Group;
    if (lane % Run == 0 && lane < WindowLanes) begin : g_run
      localparam int Own  = lane / Group;
      localparam int Bits = Run * Width;
      logic              in_word;
      logic [2:0]        choice;
      logic [1:0]        near_q, far_q;
      logic [7*Bits-1:0] sources;
      logic [Bits-1:0]   far;

      assign in_word = 3'(Own) < end_group || 3'(Own) == end_group && before_end[lane%Group];
      assign choice  = in_word ? 3'(Own + 1) + shift_groups : 3'(Own) - end_group;
      always_ff @(posedge clk_i) begin
        if (enable_i) {near_q, far_q} <= {choice < 3'd3 ? choice[1:0] : 2'd3, choice[1:0]};
      end
      always_comb begin
        for (int n = 0; n < 7; n++) begin
          if (n <= Own) sources[n*Bits+:Bits] = copy[(n*Group+lane%Group)*Width+:Bits];
          else          sources[n*Bits+:Bits] = word[((n-1)*Group+lane%Group)*Width+:Bits];
        end
      end
      // The low groups of the copy arrive last, so they enter at the second multiplexer.
      ldpc_mux4 #(.Width(Bits)) u_far (
        .select_i(far_q),
        .word0_i (sources[4*Bits+:Bits]),
        .word1_i (sources[5*Bits+:Bits]),
        .word2_i (sources[6*Bits+:Bits]),
        .word3_i (sources[3*Bits+:Bits]),
        .word_o  (far)
      );
      ldpc_mux4 #(.Width(Bits)) u_near (
        .select_i(near_q),
        .word0_i (sources[0*Bits+:Bits]),
        .word1_i (sources[1*Bits+:Bits]),
        .word2_i (sources[2*Bits+:Bits]),
        .word3_i (far),
        .word_o  (window[lane*Width+:Bits])
      );
    end else if (lane % Run == 0) begin : g_beyond
      assign window[lane*Width+:Run*Width] = '0;
    end
  end

  // Step 3, coarsest digit first: each stage needs fewer lanes than the one before.
  for (genvar n = 0; n < Digits; n++) begin : g_shift
    localparam int Digit = Digits - 1 - n;
    localparam int Step  = 4 ** Digit * Width;
    localparam int Bits  = (OutLanes - 1) * Width + Step;
    logic [Bits+3*Step-1:0] arrived, source;
    logic [Bits-1:0]        result;
    logic [1:0]             digit;

    if (n == 0) begin : g_first
      assign arrived = window[Bits+3*Step-1:0];
    end else begin : g_later
      assign arrived = g_shift[n-1].result;
    end
    if (Pipelined && Digit == 0) begin : g_registered
      always_ff @(posedge clk_i) begin
        if (enable_i) {digit, source} <= {shift_fine_q[1:0], arrived};
      end
    end else begin : g_direct
      assign digit  = shift_fine_q[2*Digit+:2];
      assign source = arrived;
    end
    ldpc_mux4 #(.Width(Bits)) u_move (
      .select_i(digit),
      .word0_i (source[0+:Bits]),
      .word1_i (source[Step+:Bits]),
      .word2_i (source[2*Step+:Bits]),
      .word3_i (source[3*Step+:Bits]),
      .word_o  (result)
    );
  end
  assign data_o = g_shift[Digits-1].result;

  logic unused;
  assign unused = ^{copy, window, shift_i, before_end};
endmodule
