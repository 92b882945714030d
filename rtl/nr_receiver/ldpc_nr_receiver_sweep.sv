// Reads the soft buffer from its start, a beat a clock.
// To feed the decoder, each column starts on a new beat, and the lanes of punctured bits and of
// fillers are not read. Otherwise the buffer is one long column.
module ldpc_nr_receiver_sweep
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int BeatLlrs = 32
) (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       start_i,
  input  logic       feed_i,
  input  place_t     length_i,
  input  logic       bg2_i,
  input  logic [8:0] z_i,
  input  logic [5:0] rows_i,
  input  place_t     systematic_i,
  input  logic       room_i,
  output logic       busy_o,    // from the cycle after start_i
  output logic       read_o,
  output span_t      span_o,
  output logic       fillers_o, // the lanes past the span are fillers, or else 0
  output logic       last_o
);
  // The next beat.
  place_t     left_q;  // of its column
  logic [6:0] column_q, info_columns, last_column_q;
  logic       active_q, column_ends_q, step;

  assign step         = active_q && room_i;
  assign info_columns = 7'(ldpc_nr_serial_pkg::info_columns(bg2_i));

  place_t size;
  assign size = feed_i ? place_t'(z_i) : length_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni)                    active_q <= 1'b0;
    else if (start_i)               active_q <= 1'b1;
    else if (step && column_ends_q) active_q <= column_q != last_column_q;

    if (start_i || step && column_ends_q) begin
      left_q        <= size;
      column_ends_q <= size <= place_t'(BeatLlrs);
    end else if (step) begin
      left_q        <= left_q - place_t'(BeatLlrs);
      column_ends_q <= left_q <= place_t'(2 * BeatLlrs);
    end

    if (start_i)                    column_q <= '0;
    else if (step && column_ends_q) column_q <= column_q + 1'b1;
    if (start_i) last_column_q <= feed_i ? info_columns + 7'(rows_i) - 1'b1 : '0;
  end

  // How many of its lanes have a place.
  logic [$bits(place_t):0] systematic_q;  // places that are left before the fillers, or negative
  lanes_t                  lanes_q, in_column_q, sent_q;
  logic [1:0]              beat_q, info_q, last_q;  // a bit for each stage
  logic                    punctured_q;

  assign busy_o = active_q || beat_q != '0 || read_o;

  always_ff @(posedge clk_i) begin
    {read_o, beat_q}    <= rst_ni ? {beat_q, step} : '0;
    {fillers_o, info_q} <= {info_q, feed_i && column_q >= 7'd2 && column_q < info_columns};
    {last_o, last_q}    <= {last_q, column_ends_q && column_q == last_column_q};
    lanes_q             <= at_most(count_t'(left_q), BeatLlrs);
    punctured_q         <= feed_i && column_q < 7'd2;

    if (start_i)                     systematic_q <= {1'b0, systematic_i};
    else if (beat_q[0] && info_q[0]) systematic_q <= systematic_q - 16'(lanes_q);

    in_column_q <= lanes_q;
    if (punctured_q || info_q[0] && systematic_q[$bits(place_t)]) sent_q <= '0;
    else if (info_q[0]) sent_q <= at_most(count_t'(systematic_q), BeatLlrs);
    else sent_q <= lanes_t'(BeatLlrs);

    span_o.count <= sent_q < in_column_q ? sent_q : in_column_q;
    if (start_i)     span_o.place <= '0;
    else if (read_o) span_o.place <= span_o.place + place_t'(span_o.count);
  end
endmodule
