// A register slice for a valid/ready stream: one word a clock, one cycle of latency.
// All three outputs come straight from flip-flops; a second word absorbs the late ready.
module ldpc_stream_buffer #(
  parameter int Width = 8
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             valid_i,
  output logic             ready_o,
  input  logic [Width-1:0] data_i,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o
);
  logic [Width-1:0] spare_q;
  logic spare_valid_q, waiting, advance;

  assign waiting = spare_valid_q || (valid_i && ready_o);
  assign advance = !valid_o || ready_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {valid_o, ready_o, spare_valid_q} <= '0;
    end else begin
      valid_o       <= waiting || !advance;
      spare_valid_q <= waiting && !advance;
      ready_o       <= !waiting || advance;
    end
  end

  always_ff @(posedge clk_i) begin
    if (advance && waiting) data_o <= spare_valid_q ? spare_q : data_i;
    if (ready_o) spare_q <= data_i;
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && spare_valid_q) begin
      a_bounded: assert (valid_o && !ready_o) else $fatal(1, "a full stream buffer is open");
    end
  end
`endif
endmodule
