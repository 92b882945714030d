// Whether a build has a code, and the least fold that fits its Z to the lanes. Combinational.
// The fold must divide Z, as it always does from 15 lanes up.
// Model: ldpc_cores.nr_serial.design.NrSerial.code_for
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, makes a chain of it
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

  // Truth tables: as comparisons they would be a row of carry chains.
  function automatic logic [511:0] sizes(int most);
    for (int z = 0; z < 512; z++) begin
      sizes[z] = z <= most && ldpc_nr_pkg::lifting_set(z) >= 0 && z % folds_of(z, Lanes) == 0;
    end
  endfunction

  function automatic logic [63:0] row_counts(int bg);
    for (int n = 0; n < 64; n++) row_counts[n] = n >= CoreRows && n <= ldpc_nr_pkg::max_rows(bg);
  endfunction

  localparam logic [511:0] Sizes     = sizes(MaxZ);
  localparam logic [127:0] RowCounts = {row_counts(2), row_counts(1)};

  assign refuse_o = !Sizes[z_i] || !RowCounts[{bg2_i, rows_i}];
endmodule
