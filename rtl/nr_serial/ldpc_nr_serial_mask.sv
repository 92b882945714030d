// Ones in the lowest count_i lanes. Combinational.
(* keep_hierarchy *)  // or the mapper, with slack to spend, makes a chain of it
module ldpc_nr_serial_mask #(
  parameter int Lanes = 64
) (
  input  ldpc_nr_serial_pkg::z_t count_i,
  output logic [Lanes-1:0]       mask_o
);
  assign mask_o = ~({Lanes{1'b1}} << count_i);
endmodule
