// Each edge's place among the writes of its row. Combinational.
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, makes a chain of it
module ldpc_nr_serial_slots
  import ldpc_nr_serial_pkg::*;
(
  input  logic    bg2_i,
  input  edge_t   number_i,
  output degree_t slot_o
);
  assign slot_o = ldpc_nr_serial_table_pkg::edge_slot(bg2_i, number_i);
endmodule
