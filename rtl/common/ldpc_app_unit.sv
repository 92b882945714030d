// Adds the new CTV message to the difference from ldpc_vtc_unit, and saturates. Combinational.
// Model: the APP update in ldpc_golden.schedules.layered
module ldpc_app_unit #(
  parameter int Lanes    = 1,
  parameter int AppWidth = 6,
  parameter int MsgWidth = 4,
  parameter bit Saturate = 1'b1  // 0 for a core whose APP cannot overflow
) (
  input  logic [Lanes*(AppWidth+1)-1:0] difference_i,  // two's complement
  input  logic [Lanes*MsgWidth-1:0]     ctv_i,         // sign and magnitude
  output logic [Lanes*AppWidth-1:0]     app_o
);
  // An APP and two messages: these overflow one more bit only if they are equally wide.
  localparam int Width = AppWidth + (!Saturate ? 0 : MsgWidth < AppWidth ? 1 : 2);

  logic [Lanes*Width-1:0] sum;

  always_comb begin
    logic [Width-1:0] difference;
    logic [Width:0] term;
    logic [MsgWidth-2:0] ctv;
    logic ctv_negative;
    for (int lane = 0; lane < Lanes; lane++) begin
      {ctv_negative, ctv} = ctv_i[lane*MsgWidth+:MsgWidth];
      difference = Width'($signed(difference_i[lane*(AppWidth+1)+:AppWidth+1]));
      // The extra bit is the carry in: as a third term it would cost a second adder.
      term = {Width'(ctv), 1'b0} ^ {(Width + 1){ctv_negative}};
      sum[lane*Width+:Width] = Width'(({difference, 1'b1} + term) >> 1);
    end
  end

  if (Saturate) begin : g_saturate
    ldpc_saturate #(.Lanes(Lanes), .InWidth(Width), .OutWidth(AppWidth)) u_saturate (
      .value_i(sum), .value_o(app_o)
    );
  end else begin : g_exact
    assign app_o = sum;
  end
endmodule
