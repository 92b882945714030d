// The sum of value_i[i] * x^(First + Step * i), modulo a CRC's generator. Combinational.
(* keep_hierarchy = "yes" *)  // or the mapper, with slack to spend, makes chains of it
module ldpc_nr_serial_residue
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Width = CrcBits,
  parameter int First = 0,
  parameter int Step  = 1
) (
  input  crc_kind_t        kind_i,
  input  logic [Width-1:0] value_i,
  output residue_t         residue_o
);
  // For each bit of the residue, the inputs that it sums.
  function automatic logic [CrcBits*Width-1:0] taps(logic [CrcBits:0] generator,
                                                    logic [4:0] degree);
    logic [CrcBits:0] power;
    power = 1;
    for (int i = 0; i < Width; i++) begin
      for (int n = 0; n < (i == 0 ? First : Step); n++) begin
        power = power << 1;
        if (power[degree]) power = power ^ generator;
      end
      for (int b = 0; b < CrcBits; b++) taps[b*Width+i] = power[b];
    end
  endfunction

  // TS 38.212, 5.1
  localparam logic [CrcBits*Width-1:0] Taps16  = taps(25'h0011021, 16);
  localparam logic [CrcBits*Width-1:0] Taps24A = taps(25'h1864CFB, 24);
  localparam logic [CrcBits*Width-1:0] Taps24B = taps(25'h1800063, 24);

  for (genvar b = 0; b < CrcBits; b++) begin : g_bit
    assign residue_o[b] = kind_i == Crc24B ? ^(value_i & Taps24B[b*Width+:Width])
                        : kind_i == Crc24A ? ^(value_i & Taps24A[b*Width+:Width])
                                           : ^(value_i & Taps16[b*Width+:Width]);
  end
endmodule
