// The network, from the columns' banks to the slots' lanes, and the de-network back again.
//
// A circulant's rotation, its shift modulo Lanes, is the same for every slice. So there are no
// barrel shifters: each output chooses among at most one fixed wiring for each row, and is 0 in
// a row that does not use it. Combinational.
module ldpc_nr_folded_network
  import ldpc_nr_folded_pkg::*;
#(
  parameter  int Z      = 384,
  parameter  int Lanes  = 64,
  parameter  int Stride = 1,  // from the slot of an edge to that of its neighbour
  localparam int Window = Lanes * AppWidth
) (
  input  row_t                      read_row_i,
  input  logic [Columns*Window-1:0] read_columns_i,
  output logic [Slots*Window-1:0]   read_slots_o,
  output logic [Slots-1:0]          read_used_o,

  input  row_t                      write_row_i,
  input  logic [Slots*Window-1:0]   write_slots_i,
  output logic [Columns*Window-1:0] write_columns_o
);
  localparam int MapWidth = Columns * SlotWidth;

  function automatic logic [Rows*MapWidth-1:0] slot_maps(int z);
    logic [Rows*MapWidth-1:0] maps;
    for (int row = 0; row < Rows; row++) maps[row*MapWidth+:MapWidth] = slot_map(z, row, Stride);
    return maps;
  endfunction

  // The column that the slot serves, or -1.
  function automatic int column_of(logic [MapWidth-1:0] map, int slot);
    int found;
    found = -1;
    for (int column = 0; column < Columns; column++) begin
      if (int'(map[column*SlotWidth+:SlotWidth]) == slot) found = column;
    end
    return found;
  endfunction

  localparam logic [Rows*MapWidth-1:0] Maps = slot_maps(Z);

  for (genvar slot = 0; slot < Slots; slot++) begin : g_slot
    logic [Window-1:0] source[Rows];
    logic [Rows-1:0]   used;

    for (genvar row = 0; row < Rows; row++) begin : g_row
      localparam int Column = column_of(Maps[row*MapWidth+:MapWidth], slot);

      assign used[row] = Column >= 0;
      if (Column < 0) begin : g_idle
        assign source[row] = '0;
      end else begin : g_edge
        localparam int Turn = shift(Z, row, Column) % Lanes * AppWidth;
        assign source[row] = read_columns_i[Column*Window+:Window] >> Turn
                           | read_columns_i[Column*Window+:Window] << (Window - Turn);
      end
    end

    assign read_slots_o[slot*Window+:Window] = source[read_row_i];
    assign read_used_o[slot] = used[read_row_i];
  end

  for (genvar column = 0; column < Columns; column++) begin : g_column
    logic [Window-1:0] source[Rows];

    for (genvar row = 0; row < Rows; row++) begin : g_row
      localparam int Slot = int'(Maps[row*MapWidth+column*SlotWidth+:SlotWidth]);

      if (Slot >= Slots) begin : g_idle
        assign source[row] = '0;
      end else begin : g_edge
        localparam int Turn = shift(Z, row, column) % Lanes * AppWidth;
        assign source[row] = write_slots_i[Slot*Window+:Window] << Turn
                           | write_slots_i[Slot*Window+:Window] >> (Window - Turn);
      end
    end

    assign write_columns_o[column*Window+:Window] = source[write_row_i];
  end
endmodule
