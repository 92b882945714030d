// From the soft buffer's values to the decoder and to m_harq, which share one queue.
module ldpc_nr_receiver_readout
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatLlrs = 32
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  // A read, as the soft buffer takes it
  output logic                  room_o,
  input  logic                  feed_i,
  input  logic                  store_i,
  input  lanes_t                count_i,
  input  logic                  fillers_i,
  input  logic                  last_i,
  input  logic [7:0]            id_i,
  input  logic [7:0]            scale_i,
  input  logic [8*BeatLlrs-1:0] values_i,  // when they come
  output logic                  llr_valid_o,
  input  logic                  llr_ready_i,
  output logic                  harq_valid_o,
  input  logic                  harq_ready_i,
  output logic [8*BeatLlrs-1:0] data_o,
  output logic                  last_o,
  output logic [7:0]            id_o
);
  localparam int SweepCycles = 3, BufferCycles = 5 + RotatorCycles, ScalerCycles = 3;

  logic [8*BeatLlrs-1:0] scaled;
  logic [7:0]            scale, id;
  lanes_t                count;
  logic                  fillers, push, store, last, valid, to_harq, unused_valid;

  ldpc_nr_serial_delay #(.Width(10 + $bits(lanes_t)), .Cycles(BufferCycles)) u_to_scaler (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0),
    .data_i({1'b0, feed_i ? scale_i : 8'(UnitScale), count_i, fillers_i}),
    .data_o({unused_valid, scale, count, fillers})
  );
  ldpc_nr_serial_delay #(.Width(11), .Cycles(BufferCycles + ScalerCycles)) u_to_queue (
    .clk_i, .enable_i(1'b1), .flush_i(!rst_ni),
    .data_i({feed_i || store_i, store_i, last_i, id_i}), .data_o({push, store, last, id})
  );

  ldpc_nr_receiver_scaler #(.BeatLlrs(BeatLlrs)) u_scaler (
    .clk_i, .values_i, .scale_i(scale), .count_i(count), .fillers_i(fillers), .values_o(scaled)
  );

  ldpc_nr_receiver_queue #(
    .Width(8 * BeatLlrs + 10), .Slack(SweepCycles + BufferCycles + ScalerCycles + 1)
  ) u_queue (
    .clk_i, .rst_ni, .room_o, .push_i(push), .data_i({store, last, id, scaled}),
    .valid_o(valid), .ready_i(to_harq ? harq_ready_i : llr_ready_i),
    .data_o({to_harq, last_o, id_o, data_o})
  );

  assign llr_valid_o  = valid && !to_harq;
  assign harq_valid_o = valid && to_harq;
endmodule
