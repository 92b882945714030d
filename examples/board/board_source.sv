// Offers the lines of a hex file in order, one a clock, from a block RAM.
module board_source #(
  parameter     File  = "",
  parameter int Lines = 1,
  parameter int Width = 8
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o,
  output logic             empty_o  // every line has been taken
);
  localparam int LineWidth = ldpc_pkg::index_width(Lines);

  logic [Width-1:0]     lines[Lines], word_q;
  logic [LineWidth-1:0] line_q;
  logic                 ended_q, fetched_q, room;

  initial $readmemh(File, lines);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {line_q, ended_q, fetched_q} <= '0;
    end else if (room) begin
      fetched_q <= !ended_q;
      if (line_q == LineWidth'(Lines - 1)) ended_q <= 1'b1;
      else line_q <= line_q + 1'b1;
    end
    if (room) word_q <= lines[line_q];
  end

  ldpc_stream_buffer #(.Width(Width)) u_buffer (
    .clk_i, .rst_ni, .valid_i(fetched_q), .ready_o(room), .data_i(word_q), .valid_o, .ready_i, .data_o
  );

  assign empty_o = ended_q && !fetched_q && !valid_o;
endmodule
