// The check node units that Rule selects, for a group of lanes, with a control register of its own.
// A row's extension column is its seed; a core edge is known by its column. A row is asked about
// from the cycle after its last edge. If Deep, each answer comes a cycle after its question.
(* keep_hierarchy = "yes" *)  // or synthesis merges the groups' control registers
module ldpc_nr_serial_node_group
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int Lanes      = 384,
  parameter  int MsgWidth   = 6,
  parameter      Rule       = "amin",
  parameter  int Offset     = 2,
  parameter  int Factor     = 13,
  parameter  bit Certain    = 1'b1,
  parameter  bit Tuned      = 1'b0,
  parameter  bit Deep       = 1'b0,
  localparam int MagWidth   = MsgWidth - 1,
  localparam int IndexWidth = $bits(column_t)
) (
  input  logic                        clk_i,
  input  nodes_t                      control_i,
  input  logic [MagWidth:0]           weight_i,  // with control_i, for the single-minimum rules
  input  logic [Lanes-1:0]            seed_sign_i,
  input  logic [Lanes*MagWidth-1:0]   seed_mag_i,
  input  logic [Lanes-1:0]            sign_i,
  input  logic [Lanes*MagWidth-1:0]   mag_i,
  output logic [Lanes*MagWidth-1:0]   mag_o,
  output logic [Lanes-1:0]            least_o,
  output logic [Lanes*MagWidth-1:0]   min_o,
  output logic [Lanes*IndexWidth-1:0] index_o,
  output logic [Lanes-1:0]            parity_o,
  output logic [Lanes-1:0]            ext_sign_o
);
  localparam logic [63:0] Name = 64'(Rule);
  localparam bit Scaled = Name == "nms" || Name == "scms" || Name == "dtscms";
  localparam bit TwoMinima = Name == "ms" || Name == "oms" || Scaled;
  localparam bit OneMinimum = Name == "smoms" || Name == "vwsmoms" || Name == "evwsmoms";
  // Only amin has work for the second stage. The others take their inputs late.
  localparam bit Late = Deep && Name != "amin";

  nodes_t                    control_q, control;
  logic [MagWidth:0]         weight_q, weight;
  logic [Lanes-1:0]          seed_sign, sign, ext_sign_q, held_ext_sign_q;
  logic [Lanes*MagWidth-1:0] seed_mag, mag;

  always_ff @(posedge clk_i) begin
    control_q <= control_i;
    weight_q  <= weight_i;
    if (control_q.start) ext_sign_q <= control_q.seeded ? seed_sign_i : '0;
    if (control_q.valid && control_q.last) held_ext_sign_q <= ext_sign_q;
  end

  if (Deep) begin : g_deep
    always_ff @(posedge clk_i) ext_sign_o <= held_ext_sign_q;
  end else begin : g_shallow
    assign ext_sign_o = held_ext_sign_q;
  end

  if (Late) begin : g_late
    always_ff @(posedge clk_i) begin
      control   <= control_q;
      weight    <= weight_q;
      seed_sign <= seed_sign_i;
      seed_mag  <= seed_mag_i;
      sign      <= sign_i;
      mag       <= mag_i;
    end
  end else begin : g_prompt
    assign control   = control_q;
    assign weight    = weight_q;
    assign seed_sign = seed_sign_i;
    assign seed_mag  = seed_mag_i;
    assign sign      = sign_i;
    assign mag       = mag_i;
  end

  if (Name == "amin") begin : g_amin
    ldpc_cnu_serial_amin #(
      .Lanes(Lanes), .MagWidth(MagWidth), .EdgeWidth(IndexWidth),
      .Certain(Certain), .Tuned(Tuned), .Parted(Deep)
    ) u_nodes (
      .clk_i, .start_i(control.start), .seeded_i(control.seeded),
      .seed_sign_i(seed_sign), .seed_mag_i(seed_mag),
      .valid_i(control.valid), .last_i(control.last), .edge_i(control.column),
      .sign_i(sign), .mag_i(mag), .ask_edge_i(control.ask_column), .ask_seed_i(control.ask_second),
      .mag_o, .least_o, .min_o, .index_o, .parity_o
    );
  end else if (TwoMinima) begin : g_min2
    ldpc_cnu_serial_min2 #(
      .Lanes(Lanes), .MagWidth(MagWidth), .EdgeWidth(IndexWidth),
      .Offset(Name == "oms" ? Offset : 0), .Sixteenths(Scaled ? Factor : 16)
    ) u_nodes (
      .clk_i, .start_i(control.start), .seeded_i(control.seeded),
      .seed_sign_i(seed_sign), .seed_mag_i(seed_mag),
      .valid_i(control.valid), .last_i(control.last), .edge_i(control.column),
      .sign_i(sign), .mag_i(mag), .ask_edge_i(control.ask_column), .ask_seed_i(control.ask_second),
      .mag_o, .least_o, .min_o, .index_o, .parity_o
    );
  end else if (OneMinimum) begin : g_min1
    ldpc_cnu_serial_min1 #(
      .Lanes(Lanes), .MagWidth(MagWidth), .EdgeWidth(IndexWidth), .Offset(Offset)
    ) u_nodes (
      .clk_i, .start_i(control.start), .seeded_i(control.seeded),
      .seed_sign_i(seed_sign), .seed_mag_i(seed_mag),
      .valid_i(control.valid), .last_i(control.last), .edge_i(control.column),
      .sign_i(sign), .mag_i(mag), .ask_edge_i(control.ask_column), .ask_seed_i(control.ask_second),
      .mag_o, .least_o, .min_o, .index_o, .parity_o, .weight_i(weight)
    );
  end else begin : g_bad_rule
    $error("Rule must be amin, ms, oms, nms, smoms, vwsmoms, evwsmoms, scms or dtscms");
  end

  if (!OneMinimum) begin : g_no_weight
    logic unused;
    assign unused = ^weight;
  end
endmodule
