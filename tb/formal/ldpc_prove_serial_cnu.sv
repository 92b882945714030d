// Any rows, of any length from two edges, with any pauses. One edge number is followed throughout:
// its own magnitude and the least of all the others are all that its message depends on.
module ldpc_prove_serial_cnu
  import ldpc_spec_pkg::*;
#(
  parameter bit Min2       = 1'b0,
  parameter bit Min1       = 1'b0,  // with neither, the unit is amin
  parameter bit Parted     = 1'b0,  // amin as the deep pipeline has it
  parameter int MagWidth   = 4,
  parameter int Offset     = 2,
  parameter int Sixteenths = 16,
  parameter int EdgeWidth  = 2
) (
  input logic                     clk_i,
  input logic [EdgeWidth-1:0]     followed_i,  // taken in the first cycle
  input logic                     start_i,
  input logic                     seeded_i,
  input logic                     seed_sign_i,
  input logic [MagWidth-1:0]      seed_mag_i,
  input logic                     valid_i,
  input logic                     last_i,
  input logic [EdgeWidth-1:0]     edge_i,
  input logic                     sign_i,
  input logic [MagWidth-1:0]      mag_i,
  input logic [MagWidth:0]        weight_i
);
  localparam logic [EdgeWidth-1:0] Seed = '1;
  localparam int Full = 2 ** MagWidth - 1;

  typedef struct packed {
    logic                any;      // the row has had an edge
    logic                has_own;  // and the followed one among them
    logic                parity;
    logic [MagWidth-1:0] own;
    logic [MagWidth-1:0] others;
  } row_t;

  localparam row_t Empty = {3'b0, {2 * MagWidth{1'b1}}};

  logic                 begun_q = 1'b0, open_q = 1'b0, done_q = 1'b0;
  logic [EdgeWidth-1:0] ask_edge_i = '0, index_o;
  logic [MagWidth-1:0]  mag_o, min_o;
  logic                 ask_seed_i, least_o, parity_o;
  row_t                 row_d, row_q = Empty, held_q = Empty;

  function automatic row_t with_edge(row_t row, logic own, logic sign, logic [MagWidth-1:0] mag);
    if (own) {row.has_own, row.own} = {1'b1, mag};
    else if (mag < row.others) row.others = mag;
    row.parity ^= sign;
    row.any = 1'b1;
    return row;
  endfunction

  assign ask_seed_i = ask_edge_i == Seed;
  assign row_d      = with_edge(row_q, edge_i == ask_edge_i, sign_i, mag_i);

  always_ff @(posedge clk_i) begin
    begun_q <= 1'b1;
    if (!begun_q) ask_edge_i <= followed_i;
    if (valid_i) row_q <= row_d;
    if (valid_i && last_i) {open_q, done_q, held_q} <= {2'b01, row_d};
    if (start_i) begin
      open_q <= 1'b1;
      row_q  <= seeded_i ? with_edge(Empty, ask_seed_i, seed_sign_i, seed_mag_i) : Empty;
    end
  end

  // The contract in ldpc_cnu_serial_track.
  always_comb begin
    if (start_i) assume (begun_q && (!open_q || valid_i && last_i));
    if (valid_i) assume (open_q && edge_i != Seed && !(row_q.has_own && edge_i == ask_edge_i));
    if (valid_i && last_i) assume (row_q.any);
  end

  // Parted, the answers come a cycle later.
  row_t held, late_held_q = Empty;
  logic done, late_done_q = 1'b0;
  always_ff @(posedge clk_i) {late_done_q, late_held_q} <= {done_q, held_q};
  assign {done, held} = Parted ? {late_done_q, late_held_q} : {done_q, held_q};

  int own, others;
  assign {own, others} = {int'(held.own), int'(held.others)};

  always_comb begin
    if (done) begin
      a_min: assert (min_o == least(own, others));
      a_parity: assert (parity_o == held.parity);
      if (held.has_own && own != others) a_least: assert (least_o == (own < others));
    end
  end

  if (Min2) begin : g_min2
    ldpc_cnu_serial_min2 #(
      .Lanes(1), .MagWidth(MagWidth), .EdgeWidth(EdgeWidth), .Offset(Offset), .Sixteenths(Sixteenths)
    ) u_dut (.*);
    always_comb begin
      if (done && held.has_own) begin
        a_message: assert (mag_o == clamp(((others * Sixteenths + 8) >> 4) - Offset, 0, Full));
      end
    end
  end else if (Min1) begin : g_min1
    ldpc_cnu_serial_min1 #(
      .Lanes(1), .MagWidth(MagWidth), .EdgeWidth(EdgeWidth), .Offset(Offset)
    ) u_dut (.*);
    always_comb begin
      if (done && held.has_own) begin
        a_message: assert (
            mag_o == clamp(own < others ? own + $signed(weight_i) : others - Offset, 0, Full));
      end
    end
  end else begin : g_amin
    ldpc_cnu_serial_amin #(
      .Lanes(1), .MagWidth(MagWidth), .EdgeWidth(EdgeWidth),
      .Certain(!Parted), .Tuned(Parted), .Parted(Parted)
    ) u_dut (.*);
    always_comb begin
      if (done && held.has_own) a_message: assert (mag_o <= others);
    end
  end
endmodule
