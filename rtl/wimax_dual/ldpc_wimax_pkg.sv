// Number formats and bus types of ldpc_wimax_dual.
// Messages travel in blocks of Z, one block for each circulant of the parity-check matrix.
package ldpc_wimax_pkg;
  localparam int Z = ldpc_wimax_tables_pkg::Z;
  localparam int CodeBits = ldpc_wimax_tables_pkg::Columns * Z;
  localparam int InfoBits = CodeBits - ldpc_wimax_tables_pkg::Rows * Z;

  localparam int MsgWidth = 7;  // the paper's [7:5], for channel values and messages alike
  localparam int MagWidth = MsgWidth - 1;
  localparam int AppWidth = MsgWidth + 3;  // a sum of seven terms never overflows it

  localparam int BlockWidth = Z * MsgWidth;
  localparam int NodeLanes = ldpc_wimax_tables_pkg::Nodes * Z;

  // Clips a two's-complement value to a message in sign and magnitude: the paper's TCSM.
  function automatic logic [MsgWidth-1:0] to_sign_magnitude(input logic [AppWidth-1:0] value);
    logic [AppWidth-MagWidth-1:0] high;
    logic [MagWidth-1:0] low;
    logic clipped;
    {high, low} = value;
    clipped = high != '0 && (high != '1 || low == '0);
    return {value[AppWidth-1], (value[AppWidth-1] ? -low : low) | {MagWidth{clipped}}};
  endfunction

  function automatic logic [AppWidth-1:0] widen(input logic [MsgWidth-1:0] value);
    return {{(AppWidth - MsgWidth) {value[MsgWidth-1]}}, value};
  endfunction
endpackage
