// A small first-in first-out queue in flip-flops. A word shows at the output the cycle after it
// went in. Neither handshake depends on the other side's in the same cycle.
module ldpc_fifo #(
  parameter int Width = 8,
  parameter int Depth = 2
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
  localparam int AddrWidth = ldpc_pkg::index_width(Depth);
  localparam int CountWidth = $clog2(Depth + 1);

  logic [Width-1:0] word_q[Depth];
  logic [AddrWidth-1:0] head_q, tail_q;
  logic [CountWidth-1:0] count_q;
  logic push, pop;

  function automatic logic [AddrWidth-1:0] after(logic [AddrWidth-1:0] addr);
    return addr == AddrWidth'(Depth - 1) ? '0 : addr + 1'b1;
  endfunction

  assign ready_o = count_q != CountWidth'(Depth);
  assign valid_o = count_q != '0;
  assign data_o  = word_q[head_q];
  assign push    = valid_i && ready_o;
  assign pop     = valid_o && ready_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {head_q, tail_q, count_q} <= '0;
    end else begin
      if (push) tail_q <= after(tail_q);
      if (pop) head_q <= after(head_q);
      count_q <= count_q + CountWidth'(push) - CountWidth'(pop);
    end
  end

  always_ff @(posedge clk_i) begin
    if (push) word_q[tail_q] <= data_i;
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni) a_bounded: assert (int'(count_q) <= Depth) else $fatal(1, "FIFO out of bounds");
  end
`endif
endmodule
