// For every lifting size and shift, output lane i is input lane (i + shift) mod z.
module ldpc_prove_rotator #(
  parameter int Lanes     = 24,
  parameter int Width     = 1,
  parameter bit Pipelined = 1'b0
) (
  input logic                        clk_i,
  input logic                        enable_i,
  input logic [8:0]                  z_i,
  input logic [8:0]                  shift_i,
  input logic [8:0]                  lane_i,
  input logic [Lanes-1:0][Width-1:0] data_i
);
  logic [Lanes-1:0][Width-1:0] data, word, word_q;
  logic [8:0]                  z, shift, z_q = '0, shift_q = '0, late_z_q = '0, late_shift_q = '0;
  logic [9:0]                  source;
  logic                        lifting_size;

  ldpc_rotator #(.Lanes(Lanes), .Width(Width), .Pipelined(Pipelined)) u_dut (
    .clk_i, .enable_i, .z_i, .shift_i, .data_i, .data_o(data)
  );

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      {z_q, shift_q}                   <= {z_i, shift_i};
      {late_z_q, late_shift_q, word_q} <= {z_q, shift_q, data_i};
    end
  end

  assign {z, shift, word} = Pipelined ? {late_z_q, late_shift_q, word_q} : {z_q, shift_q, data_i};

  always_comb begin
    // TS 38.212, Table 5.3.2-1: 2 to 15, times a power of two.
    lifting_size = 1'b0;
    for (int factor = 2; factor <= 15; factor++) begin
      for (int size = factor; size <= Lanes; size *= 2) lifting_size |= z == size;
    end
    source = lane_i + shift;
    if (source >= z) source -= z;
    if (lifting_size && shift < z && lane_i < z) begin
      a_rotated: assert (data[lane_i] == word[source]);
    end
  end
endmodule
