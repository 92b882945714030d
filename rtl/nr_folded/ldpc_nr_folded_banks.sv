// Holds Words * Lanes values in a ring, and reads and writes any Lanes consecutive ones a clock.
// Value p lives in bank p % Lanes, at address p / Lanes. A window that starts at value
// word * Lanes + offset so takes one value from every bank; the data ports are in bank order.
// A write shows on the next cycle. Reads are combinational, as in a register file.
//
// Neighbouring banks with no window start between them always share an address, and are built
// as one wider memory. Starts names the offsets that can occur; offset 0 always can.
// With Burst above 1, a write fills that many whole words, from a multiple of Burst on.
module ldpc_nr_folded_banks #(
  parameter  int               Lanes       = 64,
  parameter  int               Words       = 6,
  parameter  int               Width       = 8,
  parameter  int               Burst       = 1,
  parameter  logic [Lanes-1:0] Starts      = '0,  // not '1, which Verilator 5.052 confuses with 1
  localparam int               WordWidth   = ldpc_pkg::index_width(Words),
  localparam int               OffsetWidth = ldpc_pkg::index_width(Lanes)
) (
  input  logic                         clk_i,
  input  logic                         write_i,
  input  logic [WordWidth-1:0]         write_word_i,
  input  logic [OffsetWidth-1:0]       write_offset_i,
  input  logic [Burst*Lanes*Width-1:0] write_data_i,
  input  logic [WordWidth-1:0]         read_word_i,
  input  logic [OffsetWidth-1:0]       read_offset_i,
  output logic [Lanes*Width-1:0]       read_data_o
);
  // How many banks, from `first` on, share their address.
  function automatic int run_length(int first);
    run_length = Lanes - first;
    for (int bank = Lanes - 1; bank > first; bank--) begin
      if (Starts[bank]) run_length = bank - first;
    end
  endfunction

  // The banks before the window's start hold its tail, one address further round the ring.
  function automatic logic [WordWidth-1:0] address(
    logic [OffsetWidth-1:0] bank, logic [WordWidth-1:0] word, logic [OffsetWidth-1:0] offset
  );
    if (bank >= offset)                     address = word;
    else if (word == WordWidth'(Words - 1)) address = '0;
    else                                    address = word + 1'b1;
  endfunction

  for (genvar bank = 0; bank < Lanes; bank++) begin : g_bank
    if (bank == 0 || Starts[bank]) begin : g_run
      localparam int Bits = run_length(bank) * Width;

      logic [Bits-1:0]      cells_q[Words];
      logic [WordWidth-1:0] write_address, read_address;

      assign write_address = address(OffsetWidth'(bank), write_word_i, write_offset_i);
      assign read_address  = address(OffsetWidth'(bank), read_word_i, read_offset_i);

      always_ff @(posedge clk_i) begin
        for (int word = 0; word < Burst; word++) begin
          if (write_i) begin
            cells_q[write_address+WordWidth'(word)] <= write_data_i[(word*Lanes+bank)*Width+:Bits];
          end
        end
      end

      assign read_data_o[bank*Width+:Bits] = cells_q[read_address];
    end
  end
endmodule
