// The sizes, the number format and the wiring of ldpc_nr_folded. See docs/nr_folded.md.
//
// A row is {bg2, layer}: rows 0 to 3 are BG1's layers, 4 to 7 are BG2's. A slot is one input of
// the arithmetic units. Interleaved, a row's edges take slots 0, 1, ... in column order, so neighbours
// fall into different groups of the search. That matters for the two punctured columns, which
// start at 0: in one group they hide each other, and the first gets a confident, random message.
package ldpc_nr_folded_pkg;
  localparam int Layers      = 4;
  localparam int Rows        = 2 * Layers;
  localparam int InfoColumns = 22, Bg2InfoColumns = 10;
  localparam int Columns     = InfoColumns + Layers, Bg2Columns = Bg2InfoColumns + Layers;
  localparam int Slots       = 19, Bg2Slots = 10;

  // An APP is one input and at most four messages, 31 + 4 * 15, so it never saturates.
  localparam int LlrWidth = 6, AppWidth = 8, MsgWidth = 5;

  // Of a check's 32-bit CTV word, all but the signs: {slot of min1, min2, min1}.
  localparam int SlotWidth   = $clog2(Slots);
  localparam int MinimaWidth = SlotWidth + 2 * (MsgWidth - 1);

  // The cycles from a slice's read to its write, and so the idle cycles after each layer.
  localparam int Bubbles = 3;

  typedef logic [2:0] row_t;

  // A block that has arrived.
  typedef struct packed {
    logic       blank;
    logic       bg2;
    logic       early_stop;
    logic [5:0] iterations;
    logic [7:0] id;
  } job_t;

  // -1 where the row does not meet the column.
  function automatic int shift(int z, int row, int column);
    return ldpc_nr_pkg::shift(1 + row / Layers, z, row % Layers, column);
  endfunction

  // The row's wiring: for each column, SlotWidth bits that name its slot, or all ones for none.
  // Its edges fill every `stride`th slot, and then start again one further on.
  function automatic logic [Columns*SlotWidth-1:0] slot_map(int z, int row, int stride);
    logic [Columns*SlotWidth-1:0] slots;
    int slot, degree;
    slots  = '1;
    slot   = 0;
    degree = 0;
    for (int column = 0; column < Columns; column++) degree += int'(shift(z, row, column) >= 0);
    for (int column = 0; column < Columns; column++) begin
      if (shift(z, row, column) >= 0) begin
        slots[column*SlotWidth+:SlotWidth] = SlotWidth'(slot);
        slot = slot + stride < degree ? slot + stride : slot % stride + 1;
      end
    end
    return slots;
  endfunction
endpackage
