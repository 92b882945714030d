// A queue of 32 words in LUT RAM, for a writer that cannot stop at once: Slack more words may be
// pushed from the first cycle on which room_o is low.
module ldpc_nr_receiver_queue #(
  parameter int Width = 8,
  parameter int Slack = 1
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  output logic             room_o,
  input  logic             push_i,
  input  logic [Width-1:0] data_i,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o
);
  localparam int Depth = 32;

  logic [4:0] write_q, read_q;
  logic       stored_q, fetch;  // a word has been in the RAM for a cycle

  assign fetch = stored_q && (!valid_o || ready_i);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {write_q, read_q, stored_q, valid_o, room_o} <= '0;
    end else begin
      if (push_i) write_q <= write_q + 1'b1;
      if (fetch)  read_q <= read_q + 1'b1;
      stored_q <= fetch ? write_q != read_q + 1'b1 : write_q != read_q;
      valid_o  <= fetch || valid_o && !ready_i;
      room_o   <= 5'(write_q - read_q) < 5'(Depth - 1 - Slack);
    end
  end

  ldpc_ram #(.Width(Width), .Depth(Depth), .Style("distributed")) u_ram (
    .clk_i, .we_i(push_i), .waddr_i(write_q), .wdata_i(data_i),
    .re_i(fetch), .raddr_i(read_q), .rdata_o(data_o)
  );

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && push_i) begin
      a_has_room: assert (5'(write_q + 1'b1) != read_q) else $fatal(1, "a queue overflows");
    end
  end
`endif
endmodule
