// The APP values of the core columns: RAM, forwarding, and the one rotator.
//
// A word is written back in the rotation of the row that updated it. One that nothing has written
// yet comes from the input RAM. A write that is too recent for the RAM is forwarded: in the shallow
// pipeline on the very cycle on which it is stored, and in the deep one from the next.
module ldpc_nr_serial_app_store
  import ldpc_nr_serial_pkg::*;
#(
  parameter  int Lanes       = 384,
  parameter  int Folds       = 1,
  parameter  int LlrWidth    = 6,
  parameter  int AppWidth    = 8,
  parameter  bit Deep        = 1'b0,
  parameter  int RamLatency  = 1,
  parameter  int LutRamWords = 64,
  localparam int Words       = CoreColumns * Folds,
  localparam int AddrWidth   = $clog2(Words)
) (
  input  logic                      clk_i,
  input  z_t                        word_z_i,
  input  logic                      read_valid_i,  // stage 0
  input  logic                      read_fresh_i,
  input  logic [AddrWidth-1:0]      read_address_i,
  input  z_t                        select_turn_i,
  input  logic [Lanes*LlrWidth-1:0] select_llr_i,
  output logic [Lanes*AppWidth-1:0] subtract_app_o,
  input  logic                      next_store_valid_i,  // a cycle before store_app_i
  input  logic [AddrWidth-1:0]      next_store_address_i,
  input  logic [Lanes*AppWidth-1:0] store_app_i,
  output logic [Lanes*AppWidth-1:0] stored_app_o,        // a cycle after it
  output logic [Lanes-1:0]          stored_signs_o
);
  localparam int Latency = Words <= LutRamWords ? 1 : RamLatency;
  localparam logic [1:0] FromRam = 2'd0, FromInput = 2'd1, FromOther = 2'd2, FromStored = 2'd3;

  logic                 fetch_valid, fetch_fresh, choose_valid, choose_fresh;
  logic                 store_valid_q, stored_valid_q, other_valid, collides;
  logic [AddrWidth-1:0] fetch_address, choose_address, store_address_q, stored_address_q;
  logic [AddrWidth-1:0] other_address;
  logic [1:0]           source, source_q;

  ldpc_nr_serial_delay #(.Width(2 + AddrWidth), .Cycles(SelectStage - Latency)) u_to_fetch (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0), .data_i({read_valid_i, read_fresh_i, read_address_i}),
    .data_o({fetch_valid, fetch_fresh, fetch_address})
  );
  ldpc_nr_serial_delay #(.Width(2 + AddrWidth), .Cycles(Latency - 1)) u_to_choose (
    .clk_i, .enable_i(1'b1), .flush_i(1'b0), .data_i({fetch_valid, fetch_fresh, fetch_address}),
    .data_o({choose_valid, choose_fresh, choose_address})
  );

  // The other forwarded write is the one after the last if shallow, and the one before it if deep.
  assign other_valid   = Deep ? Latency == 2 && stored_valid_q : next_store_valid_i;
  assign other_address = Deep ? stored_address_q : next_store_address_i;
  assign collides      = store_valid_q && store_address_q == fetch_address;

  always_comb begin
    if (choose_fresh)                                            source = FromInput;
    else if (other_valid && other_address == choose_address)     source = FromOther;
    else if (store_valid_q && store_address_q == choose_address) source = FromStored;
    else                                                         source = FromRam;
  end

  always_ff @(posedge clk_i) begin
    store_valid_q    <= next_store_valid_i;
    store_address_q  <= next_store_address_i;
    stored_valid_q   <= store_valid_q;
    stored_address_q <= store_address_q;
    if (choose_valid) source_q <= source;
  end

  logic [Lanes*AppWidth-1:0] from_ram, from_input, other, stored_q, selected, rotate_q, rotated;

  ldpc_nr_serial_ram #(
    .Width(Lanes * AppWidth), .Depth(Words), .Latency(Latency), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_ram (
    .clk_i,
    .we_i(store_valid_q), .waddr_i(store_address_q), .wdata_i(store_app_i),
    .re_i(fetch_valid && !collides), .raddr_i(fetch_address), .rdata_o(from_ram)
  );

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      from_input[i*AppWidth+:AppWidth] = AppWidth'($signed(select_llr_i[i*LlrWidth+:LlrWidth]));
    end
  end

  if (Latency == 2) begin : g_earlier
    always_ff @(posedge clk_i) other <= stored_q;
  end else begin : g_later
    assign other = Deep ? stored_q : store_app_i;
  end

  ldpc_mux4 #(.Width(Lanes * AppWidth)) u_source (
    .select_i(source_q),
    .word0_i(from_ram), .word1_i(from_input), .word2_i(other), .word3_i(stored_q), .word_o(selected)
  );

  ldpc_rotator #(.Lanes(Lanes), .Width(AppWidth), .Pipelined(Deep)) u_rotator (
    .clk_i, .enable_i(1'b1), .z_i(word_z_i), .shift_i(select_turn_i),
    .data_i(rotate_q), .data_o(rotated)
  );

  // The deep pipeline's subtraction has time to spare for the rotator's last multiplexer.
  if (Deep) begin : g_deep
    assign subtract_app_o = rotated;
  end else begin : g_shallow
    always_ff @(posedge clk_i) subtract_app_o <= rotated;
  end

  always_ff @(posedge clk_i) begin
    rotate_q <= selected;
    stored_q <= store_app_i;
  end

  assign stored_app_o = stored_q;

  always_comb begin
    for (int i = 0; i < Lanes; i++) stored_signs_o[i] = stored_q[i*AppWidth+AppWidth-1];
  end
endmodule
