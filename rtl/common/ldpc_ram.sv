// A synchronous RAM with one write and one read port: the place to put a memory macro.
// Read data comes one cycle after re_i and stays until the next read. No core reads the word that
// it is writing, so a macro may do anything on such a collision.
module ldpc_ram #(
  parameter int Width = 8,
  parameter int Depth = 16,
  /* verilator lint_off UNUSEDPARAM */
  parameter     Style = "auto",  // or "block" or "distributed": what FPGA tools are to use
  /* verilator lint_on UNUSEDPARAM */
  localparam int AddrWidth = ldpc_pkg::index_width(Depth)
) (
  input  logic                 clk_i,
  input  logic                 we_i,
  input  logic [AddrWidth-1:0] waddr_i,
  input  logic [Width-1:0]     wdata_i,
  input  logic                 re_i,
  input  logic [AddrWidth-1:0] raddr_i,
  output logic [Width-1:0]     rdata_o
);
  // AMD's tools and Yosys read ram_style, and Intel's read ramstyle.
  /* verilator lint_off UNUSEDPARAM */
  localparam IntelStyle = 88'(Style) == "distributed" ? "no_rw_check, MLAB"
                        : 88'(Style) == "block"       ? "no_rw_check, M20K"
                                                      : "no_rw_check      ";
  /* verilator lint_on UNUSEDPARAM */

  (* no_rw_check, ram_style = Style, ramstyle = IntelStyle *) logic [Width-1:0] word_q[Depth];

  always_ff @(posedge clk_i) begin
    if (we_i) word_q[waddr_i] <= wdata_i;
    if (re_i) rdata_o <= word_q[raddr_i];
  end

`ifndef SYNTHESIS
  bit [3:0] clocked_q;  // the ports mean nothing until the first reset has come through to them

  always @(posedge clk_i) begin
    clocked_q <= {clocked_q[2:0], 1'b1};
    if (clocked_q[3] && we_i && re_i) begin
      a_no_collision: assert (waddr_i != raddr_i) else $fatal(1, "read of a word being written");
    end
  end
`endif
endmodule
