// Puts results back in arrival order. A block reserves an entry before it starts and fills it when
// it ends, so the decoder never has to stall. A filled entry is offered from the next cycle on.
module ldpc_wimax_reorder #(
  parameter int Width = 1,
  parameter int Depth = 4   // a power of two
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,

  output logic                     space_o,
  input  logic                     reserve_i,
  output logic [$clog2(Depth)-1:0] tag_o,      // the entry that reserve_i takes

  input  logic                     fill_i,
  input  logic [$clog2(Depth)-1:0] tag_i,
  input  logic [Width-1:0]         data_i,

  output logic                     valid_o,
  input  logic                     ready_i,
  output logic [Width-1:0]         data_o
);
  localparam int TagWidth = $clog2(Depth);

  logic [Width-1:0] entries_q[Depth];
  logic [Depth-1:0] filled_q;
  logic [TagWidth:0] head_q, tail_q;  // one more bit tells full from empty
  logic [TagWidth-1:0] oldest;

  assign oldest  = head_q[TagWidth-1:0];
  assign tag_o   = tail_q[TagWidth-1:0];
  assign space_o = tag_o != oldest || head_q == tail_q;
  assign valid_o = filled_q[oldest];
  assign data_o  = entries_q[oldest];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      head_q   <= '0;
      tail_q   <= '0;
      filled_q <= '0;
    end else begin
      if (reserve_i) tail_q <= tail_q + 1'b1;
      if (fill_i) filled_q[tag_i] <= 1'b1;
      if (valid_o && ready_i) begin
        head_q <= head_q + 1'b1;
        filled_q[oldest] <= 1'b0;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (fill_i) entries_q[tag_i] <= data_i;
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && reserve_i) a_space: assert (space_o) else $fatal(1, "no entry is free");
    if (rst_ni && fill_i) a_once: assert (!filled_q[tag_i]) else $fatal(1, "entry filled twice");
  end
`endif
endmodule
