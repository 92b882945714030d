// Ones in the lowest count_i lanes. Combinational.
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, makes a chain of it
module ldpc_nr_serial_mask #(
  parameter int Lanes       = 64,
  parameter bit LiftingSize = 1'b0  // count_i is one, so the lanes of a run are alike
) (
  input  ldpc_nr_serial_pkg::z_t count_i,
  output logic [Lanes-1:0]       mask_o
);
  /* verilator lint_off UNUSEDSIGNAL */  // a run needs only its first lane
  logic [Lanes-1:0] exact;
  /* verilator lint_on UNUSEDSIGNAL */
  assign exact = ~({Lanes{1'b1}} << count_i);

  if (LiftingSize) begin : g_runs
    for (genvar lane = 0; lane < Lanes; lane++) begin : g_lane
      localparam int First = lane - lane % ldpc_pkg::lane_run(lane);
      assign mask_o[lane] = exact[First];
    end
  end else begin : g_exact
    assign mask_o = exact;
  end
endmodule
