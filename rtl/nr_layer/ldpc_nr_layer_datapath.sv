// One layer's arithmetic, and the CTV messages that it keeps: rotated APP values in, new ones out
// in the same cycle. Cui et al., Fig. 11, from the VN units to the APP update.
module ldpc_nr_layer_datapath #(
  parameter int Bg          = 2,
  parameter int Z           = 52,
  parameter int Rows        = 40,
  parameter bit Plain       = 1'b0,
  parameter int OffsetRows  = 0,     // the leading rows in which every message takes the offset
  parameter bit Iams        = 1'b1,
  parameter int AdaptDegree = 6,
  parameter int MsgWidth    = 4,
  parameter int AppWidth    = 6,
  localparam int Layers     = ldpc_nr_layer_pkg::layers(Rows, Plain),
  localparam int Slots      = ldpc_nr_layer_slots_pkg::slots(Bg),
  localparam int Width      = Z * AppWidth
) (
  input  logic                      clk_i,
  input  logic                      step_i,
  input  logic                      first_i,
  input  logic [$clog2(Layers)-1:0] layer_i,
  input  logic [$clog2(Layers)-1:0] next_layer_i,
  input  logic [$clog2(Layers)-1:0] layer_d_i,  // layer_i a cycle ahead, to be decoded in time
  input  logic [Slots-1:0]          used_i,
  input  logic [Slots*Width-1:0]    app_i,
  output logic [Slots*Width-1:0]    app_o
);
  localparam int Half = ldpc_nr_layer_slots_pkg::half_slots(Bg);
  localparam int MagWidth = MsgWidth - 1;
  localparam int IdxWidth = $clog2(Slots);
  localparam int Minima = 2 * (IdxWidth + MagWidth);

  // The layers in which every message of a slot takes the offset.
  function automatic logic [Layers-1:0] offset_layers(int slot);
    logic [Layers-1:0] layers;
    int column;
    for (int layer = 0; layer < Layers; layer++) layers[layer] = layer < OffsetRows;
    for (int row = 0; row < ldpc_nr_layer_pkg::CoreRows; row++) begin
      column = ldpc_nr_layer_pkg::slot_column(Bg, Plain, row, slot);
      if (Iams && AdaptDegree > 0) begin
        layers[row] = ldpc_nr_layer_pkg::column_degree(Bg, Rows, column) >= AdaptDegree;
      end
    end
    return layers;
  endfunction

  logic [Slots*Z-1:0] old_sign, new_sign, vtc_sign;
  logic [Z*Minima-1:0] old_low, old_high, new_low, new_high;
  logic [Slots*Z*MagWidth-1:0] vtc_magnitude;
  logic core_q, paired_q, paired;

  always_ff @(posedge clk_i) begin
    core_q   <= int'(layer_d_i) < ldpc_nr_layer_pkg::CoreRows;
    paired_q <= ldpc_nr_layer_pkg::is_pair(Rows, Plain, int'(layer_d_i));
  end

  // Without pairs the selections go, even if a tool does not see that the register is constant.
  assign paired = Layers < Rows && paired_q;

  ldpc_nr_layer_ctv_store #(
    .Bg(Bg), .Z(Z), .Rows(Rows), .Plain(Plain), .MagWidth(MagWidth), .KeepIdx2(Iams)
  ) u_ctv_store (
    .clk_i, .step_i, .first_i, .core_i(core_q), .paired_i(paired), .layer_i, .next_layer_i,
    .sign_i(new_sign), .low_i(new_low), .high_i(new_high),
    .sign_o(old_sign), .low_o(old_low), .high_o(old_high)
  );

  ldpc_nr_layer_cnu #(.Z(Z), .Slots(Slots), .Half(Half), .MagWidth(MagWidth)) u_cnu (
    .paired_i(paired), .used_i,
    .vtc_sign_i(vtc_sign), .vtc_magnitude_i(vtc_magnitude),
    .ctv_sign_o(new_sign), .low_o(new_low), .high_o(new_high)
  );

  for (genvar slot = 0; slot < Slots; slot++) begin : g_slot
    localparam logic [Layers-1:0] Offset = offset_layers(slot);
    localparam bit Low = slot < Half;
    logic [Z*MsgWidth-1:0] old_ctv, new_ctv;
    logic [Z*(AppWidth+1)-1:0] difference;
    logic offset_q;

    always_ff @(posedge clk_i) offset_q <= Offset[layer_d_i];

    ldpc_nr_layer_ctv_expand #(
      .Z(Z), .Slot(slot), .IdxWidth(IdxWidth), .MagWidth(MagWidth), .TieOffset(Iams)
    ) u_old (
      .offset_i(offset_q), .sign_i(old_sign[slot*Z+:Z]),
      .minima_i(Low ? old_low : old_high), .ctv_o(old_ctv)
    );

    ldpc_vtc_unit #(.Lanes(Z), .AppWidth(AppWidth), .MsgWidth(MsgWidth)) u_vtc (
      .app_i(app_i[slot*Width+:Width]), .ctv_i(old_ctv), .difference_o(difference),
      .sign_o(vtc_sign[slot*Z+:Z]), .magnitude_o(vtc_magnitude[slot*Z*MagWidth+:Z*MagWidth])
    );

    ldpc_nr_layer_ctv_expand #(
      .Z(Z), .Slot(slot), .IdxWidth(IdxWidth), .MagWidth(MagWidth), .TieOffset(Iams)
    ) u_new (
      .offset_i(offset_q), .sign_i(new_sign[slot*Z+:Z]),
      .minima_i(Low ? new_low : new_high), .ctv_o(new_ctv)
    );

    ldpc_app_unit #(.Lanes(Z), .AppWidth(AppWidth), .MsgWidth(MsgWidth)) u_app (
      .difference_i(difference), .ctv_i(new_ctv), .app_o(app_o[slot*Width+:Width])
    );
  end
endmodule
