// One row of three core edges is written and then read: each edge gets back the message that it was
// sent. The least edge is any of them, or the extension column.
module ldpc_prove_serial_ctv_store
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MsgWidth = 4
) (
  input logic                clk_i,
  input column_t             index_i,  // these four are taken in the first cycle
  input logic [MsgWidth-2:0] least_i,
  input logic [MsgWidth-2:0] rest_i,
  input logic                parity_i,
  input logic [MsgWidth-2:0] min_i,
  input logic                ext_sign_i,
  input logic                vtc_sign_i
);
  localparam column_t Extension = '1;
  localparam int Edges = 3, Write = 1, Read = Write + Edges + 1, End = Read + Edges + SubtractStage;

  logic [$clog2(End+1)-1:0]       time_q = '0;
  logic [Edges-1:0][MsgWidth-1:0] sent_q = '0;
  logic [MsgWidth-2:0]            least_q = '0, rest_q = '0;
  column_t                        index_q = '0;
  logic                           parity_q = 1'b0, is_least;
  logic [MsgWidth-1:0]            new_ctv, old_ctv;
  int                             read, rotate, subtract, answer, add;  // the edge in each stage

  function automatic logic in_row(int number);
    return 0 <= number && number < Edges;
  endfunction

  always_comb begin
    answer   = int'(time_q) - Write;
    add      = answer - 1;
    read     = int'(time_q) - Read;
    rotate   = read - RotateStage;
    subtract = read - SubtractStage;
    // The check nodes send the extension column's message in the second edge's place.
    is_least = index_q == Extension ? answer == 1 : answer == int'(index_q);
  end

  ldpc_nr_serial_ctv_store #(.Lanes(1), .MsgWidth(MsgWidth)) u_dut (
    .clk_i,
    .read_valid_i(in_row(read)), .read_first_i(read == 0), .read_edge_i(edge_t'(read[1:0])),
    .read_row_i('0), .rotate_column_i(column_t'(rotate)), .rotate_first_iteration_i(1'b0),
    .subtract_ctv_o(old_ctv),
    .answer_second_i(answer == 1), .answer_mag_i(is_least ? least_q : rest_q),
    .answer_least_i(is_least), .answer_min_i(min_i), .answer_index_i(index_q),
    .answer_parity_i(parity_q), .answer_ext_sign_i(ext_sign_i),
    .add_valid_i(in_row(add)), .add_last_i(add == Edges - 1), .add_edge_i(edge_t'(add[1:0])),
    .add_row_i('0), .add_vtc_sign_i(vtc_sign_i), .add_ctv_o(new_ctv), .add_ext_bits_o()
  );

  always_ff @(posedge clk_i) begin
    if (time_q != End) time_q <= time_q + 1'b1;
    if (time_q == 0) {index_q, least_q, rest_q, parity_q} <= {index_i, least_i, rest_i, parity_i};
    if (in_row(add)) sent_q[add] <= new_ctv;
  end

  always_comb begin
    if (in_row(add)) begin
      a_sent: assert (new_ctv[MsgWidth-2:0] == (add == int'(index_q) ? least_q : rest_q));
    end
    if (in_row(subtract)) a_read: assert (old_ctv == sent_q[subtract]);
  end
endmodule
