// The CTV messages in compressed form: a sign for each edge, and for each row the column of its
// least edge, that edge's magnitude, and the magnitude that all other edges share.
//
// The two magnitudes are picked up as the check nodes send them. Where the least edge is the
// extension column, all core edges get the same magnitude; so on a row's second write those lanes
// repeat their first one, and the check nodes use the slot for the extension column's message.
//
// An extension bit has one check, so its VTC is always its input and its APP is that input plus
// one message. Only the decision is needed, and only a least edge can be overturned.
module ldpc_nr_serial_ctv_store
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int Lanes       = 384,
  parameter  int Folds       = 1,
  parameter  int MsgWidth    = 6,
  parameter  int RamLatency  = 1,
  parameter  int LutRamWords = 64,
  localparam int MagWidth    = MsgWidth - 1,
  localparam int IndexWidth  = $bits(column_t),
  localparam int EdgeWidth   = $clog2(MaxEdges * Folds),
  localparam int RowWidth    = $clog2(MaxRows * Folds)
) (
  input  logic                        clk_i,
  // The old messages
  input  logic                        read_valid_i,  // stage 0
  input  logic                        read_first_i,
  input  logic [EdgeWidth-1:0]        read_edge_i,
  input  logic [RowWidth-1:0]         read_row_i,
  input  column_t                     rotate_column_i,
  input  logic                        rotate_first_iteration_i,
  output logic [Lanes*MsgWidth-1:0]   subtract_ctv_o,  // sign and magnitude
  // The new ones, from the check nodes
  input  logic                        answer_second_i,
  input  logic [Lanes*MagWidth-1:0]   answer_mag_i,
  input  logic [Lanes-1:0]            answer_least_i,
  input  logic [Lanes*MagWidth-1:0]   answer_min_i,
  input  logic [Lanes*IndexWidth-1:0] answer_index_i,
  input  logic [Lanes-1:0]            answer_parity_i,
  input  logic [Lanes-1:0]            answer_ext_sign_i,  // of the extension column's input
  input  logic                        add_valid_i,
  input  logic                        add_last_i,
  input  logic [EdgeWidth-1:0]        add_edge_i,
  input  logic [RowWidth-1:0]         add_row_i,
  input  logic [Lanes-1:0]            add_vtc_sign_i,
  output logic [Lanes*MsgWidth-1:0]   add_ctv_o,
  output logic [Lanes-1:0]            add_ext_bits_o  // with add_last_i; zeros for a core row
);
  localparam logic [IndexWidth-1:0] Extension = '1;

  logic [Lanes*MagWidth-1:0]   mag_q, least_q, rest_q, min_q, old_least, old_rest;
  logic [Lanes*IndexWidth-1:0] index_q, old_index;
  logic [Lanes-1:0]            parity_q, ext_sign_q, ext_least_q, signs, old_signs;

  // No enable: a row's writes come on consecutive cycles, and set all of these.
  always_ff @(posedge clk_i) begin
    logic [MagWidth-1:0] mag;
    logic                ext_least;
    min_q      <= answer_min_i;
    index_q    <= answer_index_i;
    parity_q   <= answer_parity_i;
    ext_sign_q <= answer_ext_sign_i;
    for (int i = 0; i < Lanes; i++) begin
      mag       = answer_mag_i[i*MagWidth+:MagWidth];
      ext_least = answer_index_i[i*IndexWidth+:IndexWidth] == Extension;
      ext_least_q[i] <= ext_least;
      if (!(ext_least && answer_second_i)) mag_q[i*MagWidth+:MagWidth] <= mag;
      if (answer_least_i[i]) least_q[i*MagWidth+:MagWidth] <= mag;
      else                   rest_q[i*MagWidth+:MagWidth] <= mag;
    end
  end

  assign signs = parity_q ^ add_vtc_sign_i;

  // With odd parity the message opposes the input. A sum of 0 decides 0, which the low bits settle.
  always_comb begin
    logic stronger;
    for (int i = 0; i < Lanes; i++) begin
      add_ctv_o[i*MsgWidth+:MsgWidth] = {signs[i], mag_q[i*MagWidth+:MagWidth]};
      stronger = {least_q[i*MagWidth+:MagWidth], ext_sign_q[i]}
               > {min_q[i*MagWidth+:MagWidth], 1'b0};
      add_ext_bits_o[i] = ext_sign_q[i] ^ (ext_least_q[i] && parity_q[i] && stronger);
    end
  end

  ldpc_nr_serial_ram #(
    .Width(Lanes), .Depth(MaxEdges * Folds), .Latency(RotateStage), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_signs (
    .clk_i,
    .we_i(add_valid_i), .waddr_i(add_edge_i), .wdata_i(signs),
    .re_i(read_valid_i), .raddr_i(read_edge_i), .rdata_o(old_signs)
  );

  ldpc_nr_serial_ram #(
    .Width(Lanes * (IndexWidth + 2 * MagWidth)), .Depth(MaxRows * Folds), .Latency(RotateStage),
    .RamLatency(RamLatency), .LutRamWords(LutRamWords), .Seldom(1'b1)
  ) u_rows (
    .clk_i,
    .we_i(add_valid_i && add_last_i), .waddr_i(add_row_i), .wdata_i({index_q, least_q, rest_q}),
    .re_i(read_valid_i && read_first_i), .raddr_i(read_row_i),
    .rdata_o({old_index, old_least, old_rest})
  );

  always_ff @(posedge clk_i) begin
    if (rotate_first_iteration_i) begin
      subtract_ctv_o <= '0;
    end else begin
      for (int i = 0; i < Lanes; i++) begin
        subtract_ctv_o[i*MsgWidth+:MsgWidth] <= {
          old_signs[i],
          old_index[i*IndexWidth+:IndexWidth] == rotate_column_i ? old_least[i*MagWidth+:MagWidth]
                                                                 : old_rest[i*MagWidth+:MagWidth]
        };
      end
    end
  end
endmodule
