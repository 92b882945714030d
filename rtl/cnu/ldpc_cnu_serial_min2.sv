// Serial two-minimum check nodes, one a lane: Petrovic and El Mezeni's Fig. 3.
// The input half finds both minima of a row while the output half answers for the row before.
// A message is max(m * Sixteenths / 16 - Offset, 0), rounded to nearest, where m is the least
// magnitude among the other edges. Timing and signs: see ldpc_cnu_serial_track.
// Model: rules ms, oms and nms
module ldpc_cnu_serial_min2 #(
  parameter int Lanes      = 384,
  parameter int MagWidth   = 5,
  parameter int EdgeWidth  = 5,
  parameter int Offset     = 2,
  parameter int Sixteenths = 16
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
  output logic [Lanes*MagWidth-1:0]  mag_o,        // of the message; combinational from ask_*
  output logic [Lanes-1:0]           least_o,      // mag_o is the least edge's message
  output logic [Lanes*MagWidth-1:0]  min_o,        // the least input magnitude
  output logic [Lanes*EdgeWidth-1:0] index_o,
  output logic [Lanes-1:0]           parity_o
);
  typedef logic [MagWidth-1:0] mag_t;
  localparam int Levels = 2 ** MagWidth;

  if (Offset < 0 || Sixteenths < 1 || Sixteenths > 16) begin : g_bad_correction
    $error("ldpc_cnu_serial_min2 needs Offset >= 0 and 1 <= Sixteenths <= 16");
  end

  // The correction has so few inputs that its truth table is smaller than its adders.
  function automatic logic [MagWidth*Levels-1:0] tabulate();
    int corrected;
    for (int m = 0; m < Levels; m++) begin
      corrected = (m * Sixteenths + 8) / 16 - Offset;
      for (int b = 0; b < MagWidth; b++) tabulate[b*Levels+m] = corrected > 0 && corrected[b];
    end
  endfunction
  localparam logic [MagWidth*Levels-1:0] Correction = tabulate();

  function automatic mag_t correct(mag_t m);
    logic [Levels-1:0] column;
    for (int b = 0; b < MagWidth; b++) begin
      column     = Correction[b*Levels+:Levels];
      correct[b] = column[m];
    end
  endfunction

  logic [Lanes*MagWidth-1:0] min1_d, min1_q, min2_d, min2_q, held_min2_q;
  logic [Lanes-1:0]          lower;

  always_comb begin
    mag_t mag, min1, min2;
    for (int i = 0; i < Lanes; i++) begin
      mag      = mag_i[i*MagWidth+:MagWidth];
      min1     = min1_q[i*MagWidth+:MagWidth];
      min2     = min2_q[i*MagWidth+:MagWidth];
      lower[i] = mag < min1;
      min1_d[i*MagWidth+:MagWidth] = mag < min1 ? mag : min1;
      min2_d[i*MagWidth+:MagWidth] = mag < min1 ? min1 : mag < min2 ? mag : min2;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      min1_q <= seeded_i ? seed_mag_i : '1;
      min2_q <= '1;
    end else if (valid_i) begin
      {min1_q, min2_q} <= {min1_d, min2_d};
    end
    if (valid_i && last_i) {min_o, held_min2_q} <= {min1_d, min2_d};
  end

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      mag_o[i*MagWidth+:MagWidth] =
          correct(least_o[i] ? held_min2_q[i*MagWidth+:MagWidth] : min_o[i*MagWidth+:MagWidth]);
    end
  end

  ldpc_cnu_serial_track #(.Lanes(Lanes), .EdgeWidth(EdgeWidth)) u_track (
    .clk_i, .start_i, .seeded_i, .seed_sign_i, .valid_i, .last_i, .edge_i, .sign_i,
    .lower_i(lower), .ask_edge_i, .ask_seed_i, .least_o, .index_o, .parity_o
  );
endmodule
