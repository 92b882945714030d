// Multiplies a beat by a scale in sixteenths, with halves away from zero, and clips it to ±127.
// The lanes from count_i up become +127 if they are fillers, or else 0. It takes three cycles.
module ldpc_nr_receiver_scaler
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatLlrs = 32
) (
  input  logic                  clk_i,
  input  logic [8*BeatLlrs-1:0] values_i,
  input  logic [7:0]            scale_i,
  input  lanes_t                count_i,
  input  logic                  fillers_i,
  output logic [8*BeatLlrs-1:0] values_o
);
  logic [BeatLlrs-1:0] own_q, fillers_q;
  lanes_t              count_q;
  logic                fill_q;

  always_ff @(posedge clk_i) begin
    {count_q, fill_q} <= {count_i, fillers_i};
    own_q     <= ~({BeatLlrs{1'b1}} << count_q);
    fillers_q <= {BeatLlrs{fill_q}} << count_q;
  end

  for (genvar lane = 0; lane < BeatLlrs; lane++) begin : g_lane
    logic signed [15:0] product_q;
    logic [8:0]         rounded_q;
    logic               negative_q, large_q, up, clips;

    assign up    = product_q[3] && (!product_q[15] || product_q[2:0] != '0);
    assign clips = large_q || rounded_q[8] != rounded_q[7];

    always_ff @(posedge clk_i) begin
      product_q  <= 16'($signed(values_i[8*lane+:8])) * 16'($signed({1'b0, scale_i}));
      rounded_q  <= {product_q[11], product_q[11:4]} + 9'(up);
      negative_q <= product_q[15];
      large_q    <= product_q[15:11] != {5{product_q[15]}};

      if (!own_q[lane]) values_o[8*lane+:8] <= fillers_q[lane] ? 8'd127 : 8'd0;
      else if (clips)   values_o[8*lane+:8] <= {negative_q, {6{!negative_q}}, 1'b1};
      else              values_o[8*lane+:8] <= rounded_q[7:0] | 8'(rounded_q[7:0] == 8'h80);
    end
  end
endmodule
