// One edge of every arithmetic unit: the paper's prior message unit, FIFO and variable node unit.
//
//   stage 1  takes the old CTV out of the APP
//   stage 2  shows the VTC to the check node unit
//   stage 3  adds the new CTV
//
// In a row that leaves the slot idle its registers hold, and it shows an absent edge.
module ldpc_nr_folded_slot
  import ldpc_nr_folded_pkg::*;
#(
  parameter int Slot     = 0,
  parameter int Lanes    = 64,
  parameter int MagWidth = 5
) (
  input  logic                         clk_i,

  input  logic                         s0_used_i,
  input  logic [Lanes*AppWidth-1:0]    s0_app_i,

  input  logic [Lanes-1:0]             s1_sign_i,
  input  logic [Lanes*MinimaWidth-1:0] s1_minima_i,

  output logic [Lanes-1:0]             s2_sign_o,
  output logic [Lanes*MagWidth-1:0]    s2_magnitude_o,

  input  logic [Lanes-1:0]             s3_parity_i,
  input  logic [Lanes*MinimaWidth-1:0] s3_minima_i,
  output logic [Lanes-1:0]             s3_sign_o,
  output logic [Lanes*AppWidth-1:0]    s3_app_o
);
  // This edge's messages, as sign and magnitude, from the compressed words.
  function automatic logic [Lanes*MsgWidth-1:0] expand(logic [Lanes-1:0] signs,
                                                       logic [Lanes*MinimaWidth-1:0] minima);
    logic [SlotWidth-1:0] idx1;
    logic [MsgWidth-2:0]  min1, min2;
    for (int lane = 0; lane < Lanes; lane++) begin
      {idx1, min2, min1} = minima[lane*MinimaWidth+:MinimaWidth];
      expand[lane*MsgWidth+:MsgWidth] = {signs[lane], idx1 == SlotWidth'(Slot) ? min2 : min1};
    end
  endfunction

  logic                          s1_used_q, s2_used_q;
  logic [Lanes*AppWidth-1:0]     s1_app_q;
  logic [Lanes*(AppWidth+1)-1:0] s1_vtc, s2_vtc_q, s3_vtc_q;
  logic [Lanes-1:0]              s1_sign, s3_sign_q;
  logic [Lanes*MagWidth-1:0]     s1_magnitude;

  ldpc_vtc_unit #(
    .Lanes(Lanes), .AppWidth(AppWidth), .MsgWidth(MsgWidth), .VtcWidth(MagWidth + 1)
  ) u_vtc (
    .app_i(s1_app_q), .ctv_i(expand(s1_sign_i, s1_minima_i)),
    .difference_o(s1_vtc), .sign_o(s1_sign), .magnitude_o(s1_magnitude)
  );

  always_ff @(posedge clk_i) begin
    s1_used_q <= s0_used_i;
    s2_used_q <= s1_used_q;

    if (s0_used_i) s1_app_q <= s0_app_i;
    if (s1_used_q) s2_vtc_q <= s1_vtc;
    if (s2_used_q) s3_vtc_q <= s2_vtc_q;

    s2_sign_o      <= s1_used_q ? s1_sign : '0;
    s2_magnitude_o <= s1_used_q ? s1_magnitude : '1;
    s3_sign_q      <= s2_sign_o;
  end

  assign s3_sign_o = s3_sign_q ^ s3_parity_i;

  ldpc_app_unit #(
    .Lanes(Lanes), .AppWidth(AppWidth), .MsgWidth(MsgWidth), .Saturate(1'b0)
  ) u_app (
    .difference_i(s3_vtc_q), .ctv_i(expand(s3_sign_o, s3_minima_i)), .app_o(s3_app_o)
  );
endmodule
