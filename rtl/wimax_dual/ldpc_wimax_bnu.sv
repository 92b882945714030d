// A subset of Z bit node units. Combinational.
// The APP is the channel value plus every CTV, exactly. Each VTC is the APP less that edge's CTV,
// clipped once, in sign and magnitude. All inputs are two's complement, and unused ones must be 0.
//
// With split_i a unit works as Nodes independent bit nodes on the same adders, each with its own
// channel value and an equal run of the inputs. Without it, only node 0 has a channel value.
// Model: the bit phase of ldpc_golden.schedules.flooding
module ldpc_wimax_bnu #(
  parameter int Inputs = 6,
  parameter int Nodes  = 3
) (
  input  logic                                                        split_i,
  input  logic [Nodes*ldpc_wimax_pkg::BlockWidth-1:0]                 channel_i,
  input  logic [Inputs*ldpc_wimax_pkg::BlockWidth-1:0]                ctv_i,
  output logic [Inputs*ldpc_wimax_pkg::BlockWidth-1:0]                vtc_o,
  output logic [Nodes*ldpc_wimax_pkg::Z*ldpc_wimax_pkg::AppWidth-1:0] app_o
);
  localparam int Z = ldpc_wimax_pkg::Z;
  localparam int MsgWidth = ldpc_wimax_pkg::MsgWidth;
  localparam int AppWidth = ldpc_wimax_pkg::AppWidth;
  localparam int Run = Inputs / Nodes;

  function automatic logic [Nodes*Z*AppWidth-1:0] sums(input logic split,
                                                       input logic [Nodes*Z*MsgWidth-1:0] channel,
                                                       input logic [Inputs*Z*MsgWidth-1:0] ctv);
    logic [Nodes*Z*AppWidth-1:0] app;
    logic [Nodes*AppWidth-1:0] parts;
    logic [AppWidth-1:0] part, whole;
    for (int i = 0; i < Z; i++) begin
      whole = '0;
      for (int n = 0; n < Nodes; n++) begin
        part = ldpc_wimax_pkg::widen(channel[(n*Z+i)*MsgWidth+:MsgWidth]);
        for (int k = 0; k < Run; k++) begin
          part += ldpc_wimax_pkg::widen(ctv[((n*Run+k)*Z+i)*MsgWidth+:MsgWidth]);
        end
        parts[n*AppWidth+:AppWidth] = part;
        whole += part;
      end
      for (int n = 0; n < Nodes; n++) begin
        app[(n*Z+i)*AppWidth+:AppWidth] = split ? parts[n*AppWidth+:AppWidth] : whole;
      end
    end
    return app;
  endfunction

  function automatic logic [Inputs*Z*MsgWidth-1:0] differences(
      input logic [Nodes*Z*AppWidth-1:0] app, input logic [Inputs*Z*MsgWidth-1:0] ctv);
    logic [Inputs*Z*MsgWidth-1:0] vtc;
    for (int i = 0; i < Z; i++) begin
      for (int k = 0; k < Inputs; k++) begin
        vtc[(k*Z+i)*MsgWidth+:MsgWidth] = ldpc_wimax_pkg::to_sign_magnitude(
            app[(k/Run*Z+i)*AppWidth+:AppWidth] -
            ldpc_wimax_pkg::widen(ctv[(k*Z+i)*MsgWidth+:MsgWidth]));
      end
    end
    return vtc;
  endfunction

  assign app_o = sums(split_i, channel_i, ctv_i);
  assign vtc_o = differences(app_o, ctv_i);
endmodule
