// Self-correction in front of serial check nodes: Chen and Chen's dual-threshold erasure.
// A VTC is erased if it lies strictly between Theta1 and Theta2 times the edge's previous VTC,
// unless that one was erased. Theta1 = 0 with a very negative Theta2 erases on a change of sign.
//
// The history of an edge is {erased, sign, magnitude} for each lane, and all zeros at first.
// history_i comes one cycle ahead of its VTC; the outputs are combinational from the VTC.
// Only the magnitude is erased: its zero silences every message that the sign would reach.
// Model: rules scms and dtscms
module ldpc_cnu_serial_erase #(
  parameter int Lanes    = 384,
  parameter int MagWidth = 5,
  parameter int Theta1   = 2,    // in sixteenths
  parameter int Theta2   = -18
) (
  input  logic                          clk_i,
  input  logic [Lanes*(MagWidth+2)-1:0] history_i,
  input  logic [Lanes-1:0]              sign_i,
  input  logic [Lanes*MagWidth-1:0]     mag_i,
  output logic [Lanes*MagWidth-1:0]     mag_o,
  output logic [Lanes*(MagWidth+2)-1:0] history_o
);
  localparam int Near         = Theta1 < 0 ? -Theta1 : Theta1;
  localparam int Far          = -Theta2;
  localparam int FactorWidth  = Far < 16 ? 5 : $clog2(Far + 1);
  localparam int ProductWidth = MagWidth + FactorWidth;
  localparam int BoundWidth   = ProductWidth - 4;

  if (Theta1 >= 16 || Theta1 <= -16 || Theta2 >= 0 || Theta2 >= Theta1) begin : g_bad_thetas
    $error("ldpc_cnu_serial_erase needs -16 < Theta1 < 16 and Theta2 below both Theta1 and 0");
  end

  typedef logic [MagWidth-1:0]   mag_t;
  typedef logic [BoundWidth-1:0] bound_t;

  // mag * sixteenths / 16, by shifts and adds. Rounding a bound away from the interval
  // keeps a strict comparison with an integer exact.
  function automatic bound_t scale(mag_t mag, int sixteenths, logic round_up);
    logic [ProductWidth-1:0] sum;
    sum = ProductWidth'({4{round_up}});
    for (int b = 0; b < FactorWidth; b++) begin
      if (sixteenths[b]) sum = sum + (ProductWidth'(mag) << b);
    end
    return bound_t'(sum >> 4);
  endfunction

  logic [Lanes*BoundWidth-1:0] near_q, far_q;
  logic [Lanes-1:0]            was_erased_q, old_sign_q;

  always_ff @(posedge clk_i) begin
    for (int i = 0; i < Lanes; i++) begin
      {was_erased_q[i], old_sign_q[i]} <= history_i[i*(MagWidth+2)+MagWidth+:2];
      near_q[i*BoundWidth+:BoundWidth] <=
          scale(history_i[i*(MagWidth+2)+:MagWidth], Near, Theta1 > 0);
      far_q[i*BoundWidth+:BoundWidth] <= scale(history_i[i*(MagWidth+2)+:MagWidth], Far, 1'b1);
    end
  end

  always_comb begin
    bound_t mag, near, far;
    logic   doubtful, erase;
    for (int i = 0; i < Lanes; i++) begin
      mag  = bound_t'(mag_i[i*MagWidth+:MagWidth]);
      near = near_q[i*BoundWidth+:BoundWidth];
      far  = far_q[i*BoundWidth+:BoundWidth];
      if (sign_i[i] == old_sign_q[i]) doubtful = Theta1 > 0 && mag < near;
      else                            doubtful = mag < far && (Theta1 > 0 || mag > near);
      erase = doubtful && !was_erased_q[i];
      mag_o[i*MagWidth+:MagWidth]           = erase ? '0 : mag_t'(mag);
      history_o[i*(MagWidth+2)+:MagWidth+2] = {erase, sign_i[i], mag_t'(mag)};
    end
  end
endmodule
