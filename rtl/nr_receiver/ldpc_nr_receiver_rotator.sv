// Turns a beat of bytes: data_o[i] = data_i[(i + shift_i) mod Lanes], RotatorCycles later.
module ldpc_nr_receiver_rotator #(
  parameter  int Lanes      = 32,
  localparam int Width      = 8,
  localparam int ShiftWidth = $clog2(Lanes)
) (
  input  logic                   clk_i,
  input  logic [ShiftWidth-1:0]  shift_i,
  input  logic [Lanes*Width-1:0] data_i,
  output logic [Lanes*Width-1:0] data_o
);
  localparam int Bits = Lanes * Width, Stages = ldpc_nr_receiver_pkg::RotatorCycles;

  // Each stage takes two bits of the shift, and is one LUT deep.
  for (genvar s = 0; s < Stages; s++) begin : g_stage
    localparam int Step = 4 ** s * Width;
    logic [Bits-1:0]       word, turned, turned_q;
    /* verilator lint_off UNUSEDSIGNAL */  // the top of each may be left over
    logic [ShiftWidth-1:0] shift;
    logic [2*Bits-1:0]     twice;
    /* verilator lint_on UNUSEDSIGNAL */

    if (s == 0) begin : g_first
      assign {shift, word} = {shift_i, data_i};
    end else begin : g_later
      assign word = g_stage[s-1].turned_q;
      always_ff @(posedge clk_i) shift <= g_stage[s-1].shift >> 2;
    end

    always_comb twice = {word, word};

    if (2 * s + 1 < ShiftWidth) begin : g_four
      ldpc_mux4 #(.Width(Bits)) u_mux (
        .select_i(shift[1:0]), .word0_i(word), .word1_i(twice[Step+:Bits]),
        .word2_i(twice[2*Step+:Bits]), .word3_i(twice[3*Step+:Bits]), .word_o(turned)
      );
    end else begin : g_two
      assign turned = shift[0] ? twice[Step%Bits+:Bits] : word;
    end

    always_ff @(posedge clk_i) turned_q <= turned;
  end

  assign data_o = g_stage[Stages-1].turned_q;
endmodule
