// Serial single-minimum check nodes, one a lane: Petrovic and El Mezeni's Fig. 4.
// A flag replaces the second minimum: it says that the minimum occurred twice. One adder makes
// every message: minimum + weight_i for a lone least edge, minimum - Offset for all others,
// saturated. Timing and signs: see ldpc_cnu_serial_track.
// Model: rules smoms, vwsmoms and evwsmoms
module ldpc_cnu_serial_min1 #(
  parameter int Lanes     = 384,
  parameter int MagWidth  = 5,
  parameter int EdgeWidth = 5,
  parameter int Offset    = 2
) (
  input  logic                       clk_i,
  input  logic                       start_i,
  input  logic                       seeded_i,
  input  logic [Lanes-1:0]           seed_sign_i,
  input  logic [Lanes*MagWidth-1:0]  seed_mag_i,
  input  logic                       valid_i,
  input  logic                       last_i,
  input  logic [EdgeWidth-1:0]       edge_i,
  input  logic [Lanes-1:0]           sign_i,
  input  logic [Lanes*MagWidth-1:0]  mag_i,
  input  logic [EdgeWidth-1:0]       ask_edge_i,
  input  logic                       ask_seed_i,
  input  logic [MagWidth:0]          weight_i,     // w - Offset, two's complement; with ask_*
  output logic [Lanes*MagWidth-1:0]  mag_o,        // of the message; combinational from ask_*
  output logic [Lanes-1:0]           least_o,      // mag_o is the least edge's message
  output logic [Lanes*MagWidth-1:0]  min_o,        // the least input magnitude
  output logic [Lanes*EdgeWidth-1:0] index_o,
  output logic [Lanes-1:0]           parity_o
);
  typedef logic [MagWidth-1:0] mag_t;

  if (Offset < 0 || Offset >= 2 ** MagWidth) begin : g_bad_offset
    $error("ldpc_cnu_serial_min1 needs an Offset that is a magnitude");
  end

  logic [Lanes*MagWidth-1:0] min_d, min_q;
  logic [Lanes-1:0]          lower, equal_d, equal_q, held_equal_q;

  always_comb begin
    mag_t mag, least;
    for (int i = 0; i < Lanes; i++) begin
      mag        = mag_i[i*MagWidth+:MagWidth];
      least      = min_q[i*MagWidth+:MagWidth];
      lower[i]   = mag < least;
      equal_d[i] = mag == least || equal_q[i] && !(mag < least);
      min_d[i*MagWidth+:MagWidth] = mag < least ? mag : least;
    end
  end

  // A row without a seed may tie with the starting value, but only if all its edges tie anyway.
  always_ff @(posedge clk_i) begin
    if (start_i) begin
      min_q   <= seeded_i ? seed_mag_i : '1;
      equal_q <= '0;
    end else if (valid_i) begin
      {min_q, equal_q} <= {min_d, equal_d};
    end
    if (valid_i && last_i) {min_o, held_equal_q} <= {min_d, equal_d};
  end

  // A set top bit is an underflow after a negative term, and an overflow after a positive one.
  always_comb begin
    logic [MagWidth:0] term, sum;
    for (int i = 0; i < Lanes; i++) begin
      term = least_o[i] && !held_equal_q[i] ? weight_i : (MagWidth + 1)'(-Offset);
      sum  = {1'b0, min_o[i*MagWidth+:MagWidth]} + term;
      mag_o[i*MagWidth+:MagWidth] = sum[MagWidth] ? {MagWidth{!term[MagWidth]}} : mag_t'(sum);
    end
  end

  ldpc_cnu_serial_track #(.Lanes(Lanes), .EdgeWidth(EdgeWidth)) u_track (
    .clk_i, .start_i, .seeded_i, .seed_sign_i, .valid_i, .last_i, .edge_i, .sign_i,
    .lower_i(lower), .ask_edge_i, .ask_seed_i, .least_o, .index_o, .parity_o
  );
endmodule
