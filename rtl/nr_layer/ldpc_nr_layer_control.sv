// Counts layers and iterations, and decides when a block is finished.
//
// The APP store holds a whole iteration's result while layer 0 of the next one is worked out, so
// the syndrome is checked then. On a stop that layer is not written: in its place the result
// leaves and the next block loads. A block thus takes one cycle more than its layers, and nothing
// ever waits at any layer but 0.
module ldpc_nr_layer_control #(
  parameter int Layers = 30,
  localparam int LayerWidth = $clog2(Layers)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  block_valid_i,
  output logic                  block_ready_o,
  input  logic [7:0]            id_i,
  input  logic [5:0]            limit_i,
  input  logic                  early_stop_i,
  input  logic                  blank_i,
  input  ldpc_pkg::error_e      error_i,
  output logic                  load_o,
  output logic                  step_o,        // write this layer's results
  output logic [LayerWidth-1:0] layer_o,
  output logic [LayerWidth-1:0] next_layer_o,
  output logic [LayerWidth-1:0] layer_d_o,     // what layer_o will be in the next cycle
  output logic                  first_o,       // the first iteration, which has no old messages
  input  logic                  satisfied_i,   // valid at layer 0
  output logic                  result_valid_o,
  input  logic                  result_ready_i,
  output logic [31:0]           status_o
);
  logic busy_q, early_stop_q, blank_q, last_layer, stop;
  logic [7:0] id_q;
  logic [5:0] limit_q, iteration_q;
  ldpc_pkg::error_e error_q;

  assign last_layer   = layer_o == LayerWidth'(Layers - 1);
  assign next_layer_o = last_layer ? '0 : layer_o + 1'b1;
  assign layer_d_o    = step_o ? next_layer_o : '0;
  assign stop = error_q != ldpc_pkg::ErrNone || iteration_q == limit_q
             || (layer_o == '0 && !first_o && early_stop_q && satisfied_i);

  assign step_o         = busy_q && !stop;
  assign result_valid_o = busy_q && stop;
  assign block_ready_o  = !busy_q || (stop && result_ready_i);
  assign load_o         = block_valid_i && block_ready_o;
  assign status_o = ldpc_pkg::status_word(id_q, error_q, iteration_q, satisfied_i, blank_q);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) busy_q <= 1'b0;
    else if (block_ready_o) busy_q <= block_valid_i;
  end

  always_ff @(posedge clk_i) begin
    if (load_o) begin
      {id_q, limit_q, early_stop_q, blank_q} <= {id_i, limit_i, early_stop_i, blank_i};
      error_q     <= error_i;
      iteration_q <= '0;
      first_o     <= 1'b1;
    end else if (step_o) begin
      iteration_q <= iteration_q + 6'(last_layer);
      first_o     <= first_o && !last_layer;
    end
    layer_o <= layer_d_o;
  end
endmodule
