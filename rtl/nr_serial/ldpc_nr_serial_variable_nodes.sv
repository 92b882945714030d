// Takes the old CTV message out of the APP, keeps the difference, and adds the new message to it.
// The deep pipeline has a register inside each of the two halves. It uses each unit twice for that:
// first for the exact sum alone, and then, with no message, for the clipping.
// Model: ldpc_golden.schedules.layered
module ldpc_nr_serial_variable_nodes
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int Lanes       = 384,
  parameter  int MsgWidth    = 6,
  parameter  int AppWidth    = 8,
  parameter  bit Reserve     = 1'b1,
  parameter  bit Deep        = 1'b0,
  parameter  int Waiting     = CoreColumns,  // places for differences
  parameter  int RamLatency  = 1,
  parameter  int LutRamWords = 64,
  localparam int PlaceWidth  = $clog2(Waiting)
) (
  input  logic                          clk_i,
  input  logic                          subtract_valid_i,
  input  logic [PlaceWidth-1:0]         subtract_place_i,
  input  logic [Lanes*AppWidth-1:0]     subtract_app_i,
  input  logic [Lanes*MsgWidth-1:0]     subtract_ctv_i,
  output logic [Lanes-1:0]              take_sign_o,
  output logic [Lanes*(MsgWidth-1)-1:0] take_mag_o,
  input  logic                          fetch_valid_i,  // two cycles before the add stage
  input  logic [PlaceWidth-1:0]         fetch_place_i,
  output logic [Lanes-1:0]              add_vtc_sign_o,
  input  logic [Lanes*MsgWidth-1:0]     add_ctv_i,
  output logic [Lanes*AppWidth-1:0]     store_app_o
);
  localparam int Width = AppWidth + 1;

  logic [Lanes*Width-1:0]        difference, difference_q, add_difference;
  logic [Lanes*(MsgWidth-1)-1:0] mag;
  logic [Lanes-1:0]              sign;
  logic [PlaceWidth-1:0]         place_q;
  logic                          valid_q;

  ldpc_vtc_unit #(
    .Lanes(Lanes), .AppWidth(AppWidth), .MsgWidth(MsgWidth), .Reserve(Reserve)
  ) u_subtract (
    .app_i(subtract_app_i), .ctv_i(subtract_ctv_i),
    .difference_o(difference), .sign_o(sign), .magnitude_o(mag)
  );

  always_ff @(posedge clk_i) begin
    valid_q      <= subtract_valid_i;
    place_q      <= subtract_place_i;
    difference_q <= difference;
  end

  ldpc_nr_serial_ram #(
    .Width(Lanes * Width), .Depth(Waiting), .Latency(2), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_differences (
    .clk_i,
    .we_i(valid_q), .waddr_i(place_q), .wdata_i(difference_q),
    .re_i(fetch_valid_i), .raddr_i(fetch_place_i), .rdata_o(add_difference)
  );

  always_comb begin
    for (int i = 0; i < Lanes; i++) add_vtc_sign_o[i] = add_difference[i*Width+AppWidth];
  end

  if (Deep) begin : g_deep
    logic [Lanes*(Width+1)-1:0]    widened, unused_difference;
    logic [Lanes*Width-1:0]        sum, sum_q;
    logic [Lanes*(MsgWidth-1)-1:0] late_mag;
    logic [Lanes-1:0]              late_sign;
    logic                          unused;

    assign unused = ^{sign, mag};

    ldpc_vtc_unit #(
      .Lanes(Lanes), .AppWidth(Width), .MsgWidth(2), .VtcWidth(MsgWidth), .Reserve(Reserve)
    ) u_magnitude (
      .app_i(difference_q), .ctv_i({Lanes{2'b10}}),
      .difference_o(unused_difference), .sign_o(late_sign), .magnitude_o(late_mag)
    );

    // An APP and two messages fit Width bits, so the unit needs no bit above those.
    always_comb begin
      for (int i = 0; i < Lanes; i++) begin
        widened[i*(Width+1)+:Width+1] = {1'b0, add_difference[i*Width+:Width]};
      end
    end

    ldpc_app_unit #(
      .Lanes(Lanes), .AppWidth(Width), .MsgWidth(MsgWidth), .Saturate(1'b0)
    ) u_add (
      .difference_i(widened), .ctv_i(add_ctv_i), .app_o(sum)
    );
    ldpc_saturate #(.Lanes(Lanes), .InWidth(Width), .OutWidth(AppWidth)) u_saturate (
      .value_i(sum_q), .value_o(store_app_o)
    );

    always_ff @(posedge clk_i) begin
      take_sign_o <= late_sign;
      take_mag_o  <= late_mag;
      sum_q       <= sum;
    end
  end else begin : g_shallow
    always_ff @(posedge clk_i) begin
      take_sign_o <= sign;
      take_mag_o  <= mag;
    end

    ldpc_app_unit #(.Lanes(Lanes), .AppWidth(AppWidth), .MsgWidth(MsgWidth)) u_add (
      .difference_i(add_difference), .ctv_i(add_ctv_i), .app_o(store_app_o)
    );
  end
endmodule
