// One lane of the soft buffer: a RAM of bytes, which reads, adds and writes back on every clock.
// The stages are those of ldpc_nr_receiver_soft_buffer. A sum that one of the three accesses before
// has yet to store is forwarded.
module ldpc_nr_receiver_bank #(
  parameter int AddrWidth = 10
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 read_i,     // stage 2
  input  logic                 write_i,
  input  logic [AddrWidth-1:0] address_i,
  input  logic [3:1]           same_i,     // the access so many cycles earlier had this address
  input  logic                 clear_i,    // stage 5: write 0 in place of the sum
  input  logic [7:0]           addend_i,
  output logic [7:0]           value_o,
  output logic                 clipped_o   // stage 6
);
  localparam logic [1:0] FromRam = 2'd0;  // or else, from how many cycles earlier

  logic [6:3]           writes_q;  // by stage
  logic [3:1]           owed;
  logic [AddrWidth-1:0] address3_q, address4_q, address5_q, address6_q;
  logic [1:0]           source3_q, source4_q;
  logic [7:0]           stored, sum, sum6_q, sum7_q;
  logic [8:0]           wide;
  logic                 read_q, overflows, lowest;

  assign owed = same_i & writes_q[5:3];

  // Clipped to ±127, so -128 too.
  assign wide      = {value_o[7], value_o} + {addend_i[7], addend_i};
  assign overflows = wide[8] != wide[7];
  assign lowest    = wide == 9'h180;
  assign sum       = overflows ? {wide[8], {6{!wide[8]}}, 1'b1} : wide[7:0] | 8'(lowest);

  always_ff @(posedge clk_i) begin
    writes_q  <= rst_ni ? {writes_q[5:3], write_i} : '0;
    read_q    <= read_i && !owed[3];
    source3_q <= owed[1] ? 2'd1 : owed[2] ? 2'd2 : owed[3] ? 2'd3 : FromRam;
    source4_q <= source3_q;
    {address3_q, address4_q, address5_q} <= {address_i, address3_q, address4_q};
    if (writes_q[5]) address6_q <= address5_q;

    if (source4_q[1]) value_o <= source4_q[0] ? sum7_q : sum6_q;
    else              value_o <= source4_q[0] ? sum : stored;
    sum6_q    <= clear_i ? '0 : sum;
    sum7_q    <= sum6_q;
    clipped_o <= writes_q[5] && (overflows || lowest);
  end

  // All of a block RAM: tools stack them to reach any other depth.
  ldpc_ram #(.Width(8), .Depth(2 ** AddrWidth)) u_ram (
    .clk_i, .we_i(writes_q[6]), .waddr_i(address6_q), .wdata_i(sum6_q),
    .re_i(read_q), .raddr_i(address3_q), .rdata_o(stored)
  );
endmodule
