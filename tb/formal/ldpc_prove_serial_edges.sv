// Each edge of nr_serial has the column and, for every lifting size, the shift of the model's H.
// Folded, each of its parts has the word and the rotation that follow from that shift.
module ldpc_prove_serial_edges
  import ldpc_model_pkg::*;
#(
  parameter int Folds  = 1,
  parameter int Cycles = 6  // the shift is due in the last
) (
  input logic clk_i
);
  // Any edge and size, held from the first cycle on.
  logic       bg2_i;
  logic [8:0] number_i, z_i;
  logic [2:0] fold_i;
  logic [4:0] part_i;
  always_ff @(posedge clk_i) begin
    {bg2_i, number_i, z_i, fold_i, part_i} <= {bg2_i, number_i, z_i, fold_i, part_i};
  end

  logic [3:0]      cycle_q = '0;
  logic [2:0]      set;
  logic [4:0]      column_o, column, word_o;
  logic [8:0]      rotation_o, position;
  logic [7:0][8:0] values;
  logic            is_edge, is_size, is_part;

  ldpc_nr_serial_columns u_columns (.*);
  ldpc_nr_serial_shift #(.Planned(Folds > 1), .Folds(Folds)) u_shift (.enable_i(1'b1), .*);

  always_ff @(posedge clk_i) cycle_q <= cycle_q + 1'b1;

  assign {is_edge, column, values} = edge_of({bg2_i, number_i});
  assign {is_size, set}            = set_of(z_i);
  assign is_part                   = 1 << fold_i <= Folds && part_i < 1 << fold_i;
  assign position                  = (values[set] + 9'(part_i)) % z_i;

  always_comb begin
    if (cycle_q == Cycles - 1 && is_edge && is_size && is_part) begin
      a_column: assert (column_o == column);
      a_shift: assert (rotation_o == position >> fold_i
                       && 9'(word_o) == position - (rotation_o << fold_i));
      c_wide_shift: cover (rotation_o[8]);
    end
  end
endmodule
