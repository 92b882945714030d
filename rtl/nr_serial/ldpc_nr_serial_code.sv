// Whether a build has a code, and the least fold that fits its Z to the lanes. Combinational.
// The fold must divide Z, as it always does from 15 lanes up.
// Model: ldpc_cores.nr_serial.design.NrSerial.code_for
(* keep_hierarchy *)  // or the mapper, with slack to spend, makes a chain of it
module ldpc_nr_serial_code
  import ldpc_nr_serial_pkg::*;
#(
  parameter int MaxZ  = 384,
  parameter int Lanes = MaxZ,
  parameter int Folds = 1
) (
  input  logic  bg2_i,
  input  z_t    z_i,
  input  row_t  rows_i,
  output fold_t fold_o,
  output logic  refuse_o
);
  always_comb begin
    fold_o = '0;
    for (int f = 0; 1 << f < Folds; f++) begin
      if (int'(z_i) > Lanes << f) fold_o = fold_t'(f + 1);
    end
  end

  assign refuse_o = ldpc_nr_pkg::lifting_set(int'(z_i)) < 0 || z_i > z_t'(MaxZ)
                 || Lanes < 15 && (part_t'(z_i) & last_part_of(fold_o, Folds)) != '0
                 || rows_i < row_t'(CoreRows)
                 || rows_i > row_t'(ldpc_nr_pkg::max_rows(bg2_i ? 2 : 1));
endmodule
