// One slot's barrel shifter: turns the column from where its last row left it to where this
// layer's row needs it, so that lane i belongs to check i.
// Data passes combinationally; the layer comes a cycle ahead, to keep its decoding off that path.
module ldpc_nr_layer_shifter #(
  parameter int Bg       = 2,
  parameter int Z        = 52,
  parameter int Rows     = 40,
  parameter bit Plain    = 1'b0,
  parameter int Slot     = 0,
  parameter int AppWidth = 6,
  localparam int Layers  = ldpc_nr_layer_pkg::layers(Rows, Plain),
  localparam int Width   = Z * AppWidth
) (
  input  logic                      clk_i,
  input  logic [$clog2(Layers)-1:0] layer_d_i,
  input  logic [Width-1:0]          app_i,
  output logic [Width-1:0]          app_o
);
  localparam int Stages = $clog2(Z);

  function automatic logic [Layers*Stages-1:0] find_turns();
    logic [Layers*Stages-1:0] turns;
    int column, turn;
    turns = '0;
    for (int row = 0; row < Rows; row++) begin
      column = ldpc_nr_layer_pkg::slot_column(Bg, Plain, row, Slot);
      if (column >= 0) begin
        turn = ldpc_nr_pkg::shift(Bg, Z, row, column)
             - ldpc_nr_layer_pkg::rotation_before(Bg, Z, Rows, row, column);
        turns[ldpc_nr_layer_pkg::row_layer(Plain, row)*Stages+:Stages] = Stages'((turn + Z) % Z);
      end
    end
    return turns;
  endfunction

  localparam logic [Layers*Stages-1:0] Turns = find_turns();

  logic [Stages-1:0] turn_q;

  always_ff @(posedge clk_i) begin
    turn_q <= '0;
    for (int layer = 0; layer < Layers; layer++) begin
      if (int'(layer_d_i) == layer) turn_q <= Turns[layer*Stages+:Stages];
    end
  end

  for (genvar stage = 0; stage < Stages; stage++) begin : g_stage
    localparam int Bits = 2 ** stage * AppWidth;
    logic [Width-1:0] in, out;

    if (stage == 0) begin : g_first
      assign in = app_i;
    end else begin : g_later
      assign in = g_stage[stage-1].out;
    end
    assign out = turn_q[stage] ? {in[Bits-1:0], in[Width-1:Bits]} : in;
  end

  assign app_o = g_stage[Stages-1].out;
endmodule
