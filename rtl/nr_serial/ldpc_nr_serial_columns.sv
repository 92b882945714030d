// The column of each edge. Combinational.
// Kept as a unit, or synthesis pulls the caller's address register through the table, and the
// table then follows the logic that makes the next address.
(* keep_hierarchy = "yes" *)
module ldpc_nr_serial_columns
  import ldpc_nr_serial_pkg::*;
(
  input  logic    bg2_i,
  input  edge_t   number_i,
  output column_t column_o
);
  assign column_o = ldpc_nr_serial_table_pkg::edge_column(bg2_i, number_i);
endmodule
