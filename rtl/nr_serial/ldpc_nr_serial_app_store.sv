// The APP values of the core columns: RAM, forwarding, and the one rotator.
//
// A column is written back in the rotation of the row that updated it, and that rotation is
// remembered; the next read turns it by the difference. A column that nothing has written yet
// comes from the input buffer. A write in stage 6 is seen by a read in stage 1 on the same cycle.
module ldpc_nr_serial_app_store
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MaxZ     = 384,
  parameter int MsgWidth = 6,
  parameter int AppWidth = 8
) (
  input  logic                     clk_i,
  input  z_t                       z_i,
  input  logic                     s0_valid_i,
  input  column_t                  s0_column_i,
  input  logic                     s0_fresh_i,
  input  z_t                       s0_shift_i,
  input  logic [MaxZ*MsgWidth-1:0] s1_llr_i,
  output logic [MaxZ*AppWidth-1:0] s3_app_o,
  input  logic                     s5_valid_i,
  input  column_t                  s5_column_i,
  input  logic                     s6_valid_i,
  input  column_t                  s6_column_i,
  input  logic [MaxZ*AppWidth-1:0] s6_app_i,
  output z_t                       s7_rotation_o,
  output logic [MaxZ-1:0]          s7_signs_o
);
  localparam logic [1:0] FromRam = 2'd0, FromInput = 2'd1, FromS6 = 2'd2, FromS7 = 2'd3;

  z_t         rotation_q[CoreColumns];
  z_t         s1_shift_q, s6_rotation_q;
  logic [1:0] source, s1_source_q;

  always_comb begin
    if (s0_fresh_i)                                    source = FromInput;
    else if (s5_valid_i && s5_column_i == s0_column_i) source = FromS6;
    else if (s6_valid_i && s6_column_i == s0_column_i) source = FromS7;
    else                                               source = FromRam;
  end

  // Stage 5 is the last moment at which a column's rotation is sure to be that of its write.
  always_ff @(posedge clk_i) begin
    if (s0_valid_i) begin
      rotation_q[s0_column_i] <= s0_shift_i;
      s1_shift_q  <= subtract_mod(s0_shift_i, s0_fresh_i ? '0 : rotation_q[s0_column_i], z_i);
      s1_source_q <= source;
    end
    s6_rotation_q <= rotation_q[s5_column_i];
    s7_rotation_o <= s6_rotation_q;
  end

  logic [MaxZ*AppWidth-1:0] s1_stored, s1_input, s1_app, s2_app_q, s2_rotated, s7_app_q;

  ldpc_ram #(.Width(MaxZ * AppWidth), .Depth(CoreColumns), .Style("block")) u_ram (
    .clk_i,
    .we_i(s6_valid_i), .waddr_i(s6_column_i), .wdata_i(s6_app_i),
    .re_i(s0_valid_i && source == FromRam), .raddr_i(s0_column_i), .rdata_o(s1_stored)
  );

  always_comb begin
    for (int i = 0; i < MaxZ; i++) begin
      s1_input[i*AppWidth+:AppWidth] = AppWidth'($signed(s1_llr_i[i*MsgWidth+:MsgWidth]));
    end
  end

  ldpc_mux4 #(.Width(MaxZ * AppWidth)) u_source (
    .select_i(s1_source_q),
    .word0_i(s1_stored), .word1_i(s1_input), .word2_i(s6_app_i), .word3_i(s7_app_q), .word_o(s1_app)
  );

  ldpc_rotator #(.Lanes(MaxZ), .Width(AppWidth)) u_rotator (
    .clk_i, .enable_i(1'b1), .z_i, .shift_i(s1_shift_q), .data_i(s2_app_q), .data_o(s2_rotated)
  );

  always_ff @(posedge clk_i) begin
    s2_app_q <= s1_app;
    s3_app_o <= s2_rotated;
    s7_app_q <= s6_app_i;
  end

  always_comb begin
    for (int i = 0; i < MaxZ; i++) s7_signs_o[i] = s7_app_q[i*AppWidth+AppWidth-1];
  end
endmodule
