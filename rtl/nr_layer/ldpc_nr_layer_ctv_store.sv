// The split CTV storage of Cui et al., Fig. 14: one word a layer, in two synchronous RAMs.
//
// A word has one of three forms, each with the signs first, slot by slot, and then the minima:
//   wide    a core row, over all slots
//   narrow  any other single row, over the few slots that such rows use
//   pair    two rows, each over its half
// The main RAM is as wide as a narrow word. What is beyond that goes to the spill RAM, which holds
// only the core and paired layers. The old messages of layer_i are there while it is worked on,
// because each step reads the next layer's word; in the first iteration they are 0.
module ldpc_nr_layer_ctv_store #(
  parameter int Bg       = 2,
  parameter int Z        = 52,
  parameter int Rows     = 40,
  parameter bit Plain    = 1'b0,
  parameter int MagWidth = 3,
  parameter bit KeepIdx2 = 1'b1,
  localparam int Layers  = ldpc_nr_layer_pkg::layers(Rows, Plain),
  localparam int Slots   = ldpc_nr_layer_slots_pkg::slots(Bg),
  localparam int Minima  = 2 * ($clog2(Slots) + MagWidth)
) (
  input  logic                      clk_i,
  input  logic                      step_i,
  input  logic                      first_i,
  input  logic                      core_i,    // layer_i is a core row
  input  logic                      paired_i,  // or a pair
  input  logic [$clog2(Layers)-1:0] layer_i,
  input  logic [$clog2(Layers)-1:0] next_layer_i,
  input  logic [Slots*Z-1:0]        sign_i,
  input  logic [Z*Minima-1:0]       low_i,
  input  logic [Z*Minima-1:0]       high_i,
  output logic [Slots*Z-1:0]        sign_o,
  output logic [Z*Minima-1:0]       low_o,
  output logic [Z*Minima-1:0]       high_o
);
  import ldpc_nr_layer_pkg::CoreRows;
  import ldpc_nr_layer_pkg::packed_minima;

  localparam int Half = ldpc_nr_layer_slots_pkg::half_slots(Bg);
  localparam int FirstPair = ldpc_nr_layer_slots_pkg::FirstPairedRow;
  localparam int Pairs = Rows - Layers;
  localparam int Narrow = ldpc_nr_layer_pkg::narrow_slots(Bg, Rows, Plain);

  localparam int WideMinima = Z * packed_minima(Slots, MagWidth, KeepIdx2);
  localparam int NarrowMinima = Z * packed_minima(Narrow, MagWidth, KeepIdx2);
  localparam int HalfMinima = Z * packed_minima(Half, MagWidth, KeepIdx2);
  localparam int WideWidth = Z * Slots + WideMinima;
  localparam int MainWidth = Z * Narrow + NarrowMinima;
  localparam int PairWidth = Pairs > 0 ? 2 * (Z * Half + HalfMinima) : 0;
  localparam int Width = WideWidth > PairWidth ? WideWidth : PairWidth;

  logic [Width-1:0] single_word, wdata, rdata, old;
  logic [WideMinima-1:0] wide_packed;
  logic [Z*Minima-1:0] wide_minima, single_minima;

  ldpc_ram #(.Width(MainWidth), .Depth(Layers)) u_main (
    .clk_i, .we_i(step_i), .waddr_i(layer_i), .wdata_i(wdata[MainWidth-1:0]),
    .re_i(step_i), .raddr_i(next_layer_i), .rdata_o(rdata[MainWidth-1:0])
  );

  assign old = first_i ? Width'(0) : rdata;

  ldpc_nr_layer_ctv_codec #(
    .Z(Z), .Count(Slots), .IdxWidth($clog2(Slots)), .MagWidth(MagWidth), .KeepIdx2(KeepIdx2)
  ) u_wide (
    .minima_i(low_i), .packed_o(wide_packed),
    .packed_i(old[Z*Slots+:WideMinima]), .minima_o(wide_minima)
  );

  function automatic bit is_pair(logic [$clog2(Layers)-1:0] layer);
    return ldpc_nr_layer_pkg::is_pair(Rows, Plain, int'(layer));
  endfunction

  if (Narrow == Slots) begin : g_whole
    logic unused;
    assign unused        = core_i;
    assign single_word   = {wide_packed, sign_i};
    assign single_minima = wide_minima;
  end else begin : g_split
    localparam int Depth = CoreRows + Pairs;
    logic [NarrowMinima-1:0] narrow_packed;
    logic [Z*Minima-1:0] narrow_minima;

    function automatic bit spills(logic [$clog2(Layers)-1:0] layer);
      return int'(layer) < CoreRows || is_pair(layer);
    endfunction

    function automatic logic [$clog2(Depth)-1:0] spill_addr(logic [$clog2(Layers)-1:0] layer);
      return $clog2(Depth)'(is_pair(layer) ? int'(layer) - FirstPair + CoreRows : int'(layer));
    endfunction

    ldpc_ram #(.Width(Width - MainWidth), .Depth(Depth)) u_spill (
      .clk_i, .we_i(step_i && spills(layer_i)), .waddr_i(spill_addr(layer_i)),
      .wdata_i(wdata[Width-1:MainWidth]),
      .re_i(step_i && spills(next_layer_i)), .raddr_i(spill_addr(next_layer_i)),
      .rdata_o(rdata[Width-1:MainWidth])
    );

    ldpc_nr_layer_ctv_codec #(
      .Z(Z), .Count(Narrow), .IdxWidth($clog2(Slots)), .MagWidth(MagWidth), .KeepIdx2(KeepIdx2)
    ) u_narrow (
      .minima_i(low_i), .packed_o(narrow_packed),
      .packed_i(old[Z*Narrow+:NarrowMinima]), .minima_o(narrow_minima)
    );

    assign single_minima = core_i ? wide_minima : narrow_minima;

    always_comb begin
      single_word = Width'({wide_packed, sign_i});
      if (!core_i) single_word[MainWidth-1:0] = {narrow_packed, sign_i[Z*Narrow-1:0]};
    end
  end

  // Signs lie in the same place in every form. Those of unused slots are whatever else is there.
  assign sign_o = old[Z*Slots-1:0];

  if (Pairs == 0) begin : g_single
    logic unused;
    assign unused = ^{high_i, paired_i};
    assign wdata  = single_word;
    assign low_o  = single_minima;
    assign high_o = single_minima;
  end else begin : g_paired
    logic [2*HalfMinima-1:0] pair_packed;
    logic [2*Z*Minima-1:0] halves, pair_minima;

    assign halves = {high_i, low_i};

    for (genvar half = 0; half < 2; half++) begin : g_half
      ldpc_nr_layer_ctv_codec #(
        .Z(Z), .First(half * Half), .Count(Half), .IdxWidth($clog2(Slots)), .MagWidth(MagWidth),
        .KeepIdx2(KeepIdx2)
      ) u_codec (
        .minima_i(halves[half*Z*Minima+:Z*Minima]),
        .packed_o(pair_packed[half*HalfMinima+:HalfMinima]),
        .packed_i(old[2*Z*Half+half*HalfMinima+:HalfMinima]),
        .minima_o(pair_minima[half*Z*Minima+:Z*Minima])
      );
    end

    assign wdata = paired_i ? Width'({pair_packed, sign_i[2*Z*Half-1:0]}) : single_word;
    assign {high_o, low_o} = paired_i ? pair_minima : {2{single_minima}};
  end
endmodule
