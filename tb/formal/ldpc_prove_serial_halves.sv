// Any writes and reads, neither on two cycles in a row. One address is followed. A read of it
// gives its last word, unless a write of it is under way, and that stays until the next read.
module ldpc_prove_serial_halves (
  input logic        clk_i,
  input logic        write_i,
  input logic        waddr_i,
  input logic [72:0] wdata_i,
  input logic        read_i,
  input logic        raddr_i
);
  localparam int Latency = ldpc_nr_serial_pkg::HalvesCycles;

  logic                     followed_q, we_i, re_i, hit, known_q = 1'b0, due_q = 1'b0;
  logic                     wrote_q = 1'b1, hit_q = 1'b0;
  logic [Latency-2:0]       read_q = '1, sound_q = '0;
  logic [72:0]              rdata_o, word_q, expected_q;
  logic [Latency-2:0][72:0] coming_q;

  assign we_i = write_i && !wrote_q;
  assign re_i = read_i && !read_q[0];
  assign hit  = we_i && waddr_i == followed_q;

  ldpc_nr_serial_ram #(
    .Width(73), .Depth(2), .Latency(Latency), .LutRamWords(0), .Seldom(1'b1)
  ) u_dut (.*);

  always_ff @(posedge clk_i) begin
    followed_q <= followed_q;
    wrote_q    <= we_i;
    hit_q      <= hit;
    if (hit) {known_q, word_q} <= {1'b1, wdata_i};
    read_q   <= {read_q[0], re_i};
    sound_q  <= {sound_q[0] && !hit, re_i && raddr_i == followed_q && known_q && !hit && !hit_q};
    coming_q <= {coming_q[0], word_q};
    if (read_q[1]) {due_q, expected_q} <= {sound_q[1], coming_q[1]};
  end

  always_comb begin
    if (due_q) begin
      // The ends of both halves.
      a_word: assert ({rdata_o[72], rdata_o[37:36], rdata_o[0]}
                      == {expected_q[72], expected_q[37:36], expected_q[0]});
      c_read: cover (rdata_o[72]);
    end
  end
endmodule
