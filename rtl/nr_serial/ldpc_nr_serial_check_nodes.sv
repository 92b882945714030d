// The check nodes of all lanes, with their weight table or their self-correction.
// In the deep pipeline they come in groups, so that no control signal has to reach far.
module ldpc_nr_serial_check_nodes
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int Lanes       = 384,
  parameter  int Folds       = 1,
  parameter  int LlrWidth    = 6,
  parameter  int MsgWidth    = 6,
  parameter      Rule        = "amin",
  parameter  int Offset      = 2,
  parameter  int Factor      = 13,
  parameter  int Theta1      = 2,
  parameter  int Theta2      = -18,
  parameter  int Certain     = 1,
  parameter  int Tuned       = 0,
  parameter  int Deep        = 0,
  parameter  int RamLatency  = 1,
  parameter  int LutRamWords = 64,
  localparam int MagWidth    = MsgWidth - 1,
  localparam int IndexWidth  = $bits(column_t),
  localparam int EdgeWidth   = $clog2(MaxEdges * Folds)
) (
  input  logic                        clk_i,
  // An edge's history is recalled three cycles before the edge is taken
  input  logic                        recall_valid_i,  // not in the first iteration
  input  logic [EdgeWidth-1:0]        recall_edge_i,
  input  logic [EdgeWidth-1:0]        take_edge_i,
  input  nodes_t                      control_i,
  input  degree_t                     ask_degree_i,    // with control_i
  input  iteration_t                  ask_iteration_i,
  input  logic [Lanes*LlrWidth-1:0]   seed_llr_i,      // sign and magnitude
  input  logic [Lanes-1:0]            take_sign_i,
  input  logic [Lanes*MagWidth-1:0]   take_mag_i,
  output logic [Lanes*MagWidth-1:0]   answer_mag_o,
  output logic [Lanes-1:0]            answer_least_o,
  output logic [Lanes*MagWidth-1:0]   answer_min_o,
  output logic [Lanes*IndexWidth-1:0] answer_index_o,
  output logic [Lanes-1:0]            answer_parity_o,
  output logic [Lanes-1:0]            answer_ext_sign_o
);
  localparam logic [63:0] Name = 64'(Rule);
  localparam int GroupLanes = Deep == 1 ? 12 : Lanes;

  logic [Lanes*MagWidth-1:0] seed_mag, mag;
  logic [Lanes-1:0]          seed_sign;

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      seed_sign[i]                   = seed_llr_i[i*LlrWidth+LlrWidth-1];
      seed_mag[i*MagWidth+:MagWidth] = MagWidth'(seed_llr_i[i*LlrWidth+:LlrWidth-1]);
    end
  end

  // An extension column's VTC never changes, so it is never erased and needs no history.
  if (Name == "scms" || Name == "dtscms") begin : g_erase
    localparam int Bits = Lanes * (MagWidth + 2);
    // No VTC is this many sixteenths of another, so only the change of sign counts.
    localparam int Unreachable = -(16 << MagWidth);
    logic [Bits-1:0] old_history, new_history;
    logic [1:0]      recalled_q;
    logic            take_valid_q;

    always_ff @(posedge clk_i) begin
      recalled_q   <= {recalled_q[0], recall_valid_i};
      take_valid_q <= control_i.valid;
    end

    ldpc_nr_serial_ram #(
      .Width(Bits), .Depth(MaxEdges * Folds), .Latency(2), .RamLatency(RamLatency),
      .LutRamWords(LutRamWords)
    ) u_history (
      .clk_i,
      .we_i(take_valid_q), .waddr_i(take_edge_i), .wdata_i(new_history),
      .re_i(recall_valid_i), .raddr_i(recall_edge_i), .rdata_o(old_history)
    );
    ldpc_cnu_serial_erase #(
      .Lanes(Lanes), .MagWidth(MagWidth),
      .Theta1(Name == "scms" ? 0 : Theta1), .Theta2(Name == "scms" ? Unreachable : Theta2)
    ) u_erase (
      .clk_i, .history_i(recalled_q[1] ? old_history : '0),
      .sign_i(take_sign_i), .mag_i(take_mag_i), .mag_o(mag), .history_o(new_history)
    );
  end else begin : g_plain
    logic unused;
    assign unused = ^{recall_valid_i, recall_edge_i, take_edge_i};
    assign mag    = take_mag_i;
  end

  logic [MagWidth:0] held_weight;

  if (Name == "smoms" || Name == "vwsmoms" || Name == "evwsmoms") begin : g_weights
    ldpc_nr_serial_weights #(.Rule(Rule), .MsgWidth(MsgWidth), .Offset(Offset)) u_weights (
      .degree_i(ask_degree_i), .iteration_i(ask_iteration_i), .weight_o(held_weight)
    );
  end else begin : g_no_weight
    logic unused;
    assign unused      = ^{ask_degree_i, ask_iteration_i};
    assign held_weight = '0;
  end

  for (genvar first = 0; first < Lanes; first += GroupLanes) begin : g_group
    localparam int Count = Lanes - first < GroupLanes ? Lanes - first : GroupLanes;

    ldpc_nr_serial_node_group #(
      .Lanes(Count), .MsgWidth(MsgWidth), .Rule(Rule), .Offset(Offset), .Factor(Factor),
      .Certain(Certain == 1), .Tuned(Tuned == 1), .Deep(Deep == 1)
    ) u_group (
      .clk_i, .control_i, .weight_i(held_weight),
      .seed_sign_i(seed_sign[first+:Count]),
      .seed_mag_i (seed_mag[first*MagWidth+:Count*MagWidth]),
      .sign_i     (take_sign_i[first+:Count]),
      .mag_i      (mag[first*MagWidth+:Count*MagWidth]),
      .mag_o      (answer_mag_o[first*MagWidth+:Count*MagWidth]),
      .least_o    (answer_least_o[first+:Count]),
      .min_o      (answer_min_o[first*MagWidth+:Count*MagWidth]),
      .index_o    (answer_index_o[first*IndexWidth+:Count*IndexWidth]),
      .parity_o   (answer_parity_o[first+:Count]),
      .ext_sign_o (answer_ext_sign_o[first+:Count])
    );
  end
endmodule
