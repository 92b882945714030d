// One column of the base graph: its input buffer, its APP banks and its hard decisions.
//
// A block is never copied into the APP banks: the first layer that meets the column reads the
// input buffer instead. The buffer is then free for the next block, and unread_o falls.
// A row that does not meet the column leaves its addresses and write enable at rest.
// Windows are in bank order; reads are combinational.
module ldpc_nr_folded_column
  import ldpc_nr_folded_pkg::*;
#(
  parameter  int Column     = 0,
  parameter  int Z          = 384,
  parameter  int Lanes      = 64,
  parameter  int LoadLlrs   = Lanes,  // a multiple of Lanes
  localparam int Slices     = Z / Lanes,
  localparam int SliceWidth = ldpc_pkg::index_width(Slices)
) (
  input  logic                         clk_i,
  input  logic                         rst_ni,

  input  logic                         load_i,
  input  logic [SliceWidth-1:0]        load_word_i,
  input  logic [LoadLlrs*LlrWidth-1:0] load_llr_i,
  input  logic                         start_i,  // the input buffer holds a block that now starts
  output logic                         unread_o,

  input  logic                         read_i,
  input  row_t                         read_row_i,
  input  logic [SliceWidth-1:0]        read_slice_i,
  output logic [Lanes*AppWidth-1:0]    read_app_o,

  input  logic                         write_i,
  input  row_t                         write_row_i,
  input  logic [SliceWidth-1:0]        write_slice_i,
  input  logic [Lanes*AppWidth-1:0]    write_app_i,

  output logic [Z-1:0]                 decisions_o
);
  localparam int OffsetWidth = ldpc_pkg::index_width(Lanes);
  localparam int PlaceWidth  = 1 + SliceWidth + OffsetWidth;

  // The offsets at which windows start: in all rows, or in each base graph's first to meet us.
  function automatic logic [Lanes-1:0] starts(logic first_only);
    logic [Lanes-1:0] offsets;
    logic met;
    offsets = '0;
    for (int row = 0; row < Rows; row++) begin
      if (row % Layers == 0) met = 1'b0;
      if (shift(Z, row, Column) >= 0 && !(first_only && met)) begin
        offsets |= Lanes'(1) << (shift(Z, row, Column) % Lanes);
        met = 1'b1;
      end
    end
    return offsets;
  endfunction

  localparam logic [Lanes-1:0] InputStarts = starts(1'b1), AppStarts = starts(1'b0);

  // For each row and slice, where its window starts: {the row meets us, word, offset}.
  logic [PlaceWidth-1:0] places[Rows*2**SliceWidth];

  for (genvar row = 0; row < Rows; row++) begin : g_row
    localparam int Shift = shift(Z, row, Column);
    for (genvar slice = 0; slice < 2 ** SliceWidth; slice++) begin : g_slice
      assign places[row*2**SliceWidth+slice] = Shift < 0 ? '0
          : {1'b1, SliceWidth'((Shift / Lanes + slice) % Slices), OffsetWidth'(Shift % Lanes)};
    end
  end

  logic                      read_meets, write_meets, write;
  logic [SliceWidth-1:0]     read_word, write_word;
  logic [OffsetWidth-1:0]    read_offset, write_offset;
  logic [Lanes*LlrWidth-1:0] llr;
  logic [Lanes*AppWidth-1:0] app;

  assign {read_meets, read_word, read_offset}    = places[{read_row_i, read_slice_i}];
  assign {write_meets, write_word, write_offset} = places[{write_row_i, write_slice_i}];
  assign write = write_i && write_meets;

  ldpc_nr_folded_banks #(
    .Lanes(Lanes), .Words(Slices), .Width(LlrWidth), .Burst(LoadLlrs / Lanes),
    .Starts(InputStarts)
  ) u_input (
    .clk_i,
    .write_i(load_i), .write_word_i(load_word_i), .write_offset_i(OffsetWidth'(0)),
    .write_data_i(load_llr_i),
    .read_word_i(read_word), .read_offset_i(read_offset), .read_data_o(llr)
  );

  ldpc_nr_folded_banks #(
    .Lanes(Lanes), .Words(Slices), .Width(AppWidth), .Starts(AppStarts)
  ) u_app (
    .clk_i,
    .write_i(write), .write_word_i(write_word), .write_offset_i(write_offset),
    .write_data_i(write_app_i),
    .read_word_i(read_word), .read_offset_i(read_offset), .read_data_o(app)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) unread_o <= 1'b0;
    else if (start_i) unread_o <= 1'b1;
    else if (read_i && read_meets && read_slice_i == SliceWidth'(Slices - 1)) unread_o <= 1'b0;
  end

  function automatic logic [Lanes*AppWidth-1:0] widen(logic [Lanes*LlrWidth-1:0] narrow);
    for (int lane = 0; lane < Lanes; lane++) begin
      widen[lane*AppWidth+:AppWidth] = AppWidth'($signed(narrow[lane*LlrWidth+:LlrWidth]));
    end
  endfunction

  always_comb begin
    if (unread_o) read_app_o = widen(llr);
    else read_app_o = app;
  end

  // The decisions copy the APP signs into flip-flops, where all can be seen at once.
  function automatic logic [Z-1:0] decide(logic [Z-1:0] old, logic [Lanes*AppWidth-1:0] window,
                                          logic [SliceWidth-1:0] word,
                                          logic [OffsetWidth-1:0] offset);
    logic [Lanes-1:0] signs, head, mask;
    for (int lane = 0; lane < Lanes; lane++) signs[lane] = window[lane*AppWidth+AppWidth-1];
    head = {Lanes{1'b1}} << offset;
    for (int index = 0; index < Slices; index++) begin
      mask = (word == SliceWidth'(index) ? head : '0)
           | (word == SliceWidth'((index + Slices - 1) % Slices) ? ~head : '0);
      decide[index*Lanes+:Lanes] = (signs & mask) | (old[index*Lanes+:Lanes] & ~mask);
    end
  endfunction

  always_ff @(posedge clk_i) begin
    if (write) decisions_o <= decide(decisions_o, write_app_i, write_word, write_offset);
  end

`ifndef SYNTHESIS
  always @(posedge clk_i) begin
    if (rst_ni && load_i) begin
      a_input_kept: assert (!unread_o) else $fatal(1, "an input was overwritten before its read");
    end
  end
`endif
endmodule
