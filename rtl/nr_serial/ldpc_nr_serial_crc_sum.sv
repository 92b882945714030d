// Whether a CRC holds on a block that comes a word a clock: word 0 of every column, then word 1 of
// every column, and so on. Nothing is unfolded, and a word may have any length.
//
// All arithmetic is modulo the generator. The words number f make a message of their own, S(f), by
// Horner's rule with the factor x^word_z. Its bits lie F apart in the block, and over GF(2),
// S(x^F) = S(x)^F: that takes log2 F squarings. Horner's rule with the factor x then joins the F
// messages. Words that are shorter than the lanes, and zeros at the end, multiply the whole by a
// power of x, which leaves a remainder of 0 as it is.
// Model: ldpc_golden.transport.crc
module ldpc_nr_serial_crc_sum
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes = 96
) (
  input  logic             clk_i,
  input  logic             load_i,   // the next three are new, and steady from now on
  input  crc_kind_t        kind_i,
  input  fold_t            fold_i,
  input  z_t               word_z_i,
  output logic             ready_o,  // for them, at most word_z / 8 + 32 cycles later
  input  logic             start_i,  // before a block's first word
  input  logic             valid_i,
  input  logic [Lanes-1:0] word_i,   // 0 from lane word_z up
  input  logic             first_column_i,
  input  logic             last_column_i,
  input  logic             last_word_i,
  output logic             done_o,
  output logic             holds_o   // with done_o
);
  localparam int Stride = 8;

  // The factor as a matrix: row i is x^(word_z + i). Rising powers of x are shifted into it.
  logic [CrcBits*CrcBits-1:0] factor_q;
  residue_t                   power, power_times_x, power_strided;
  z_t                         steps_q;
  logic                       strides;

  assign power   = factor_q[(CrcBits-1)*CrcBits+:CrcBits];
  assign strides = steps_q >= z_t'(CrcBits + Stride);

  ldpc_nr_serial_residue #(.First(1)) u_step (.kind_i, .value_i(power), .residue_o(power_times_x));
  ldpc_nr_serial_residue #(.First(Stride)) u_stride (
    .kind_i, .value_i(power), .residue_o(power_strided)
  );

  always_ff @(posedge clk_i) begin
    if (!ready_o) begin
      factor_q <= {strides ? power_strided : power_times_x, factor_q[CrcBits*CrcBits-1:CrcBits]};
      steps_q  <= steps_q - (strides ? z_t'(Stride) : z_t'(1));
      ready_o  <= steps_q == z_t'(1);
    end
    if (load_i) begin
      factor_q[(CrcBits-1)*CrcBits+:CrcBits] <= residue_t'(1);
      steps_q <= word_z_i + z_t'(CrcBits - 1);
      ready_o <= 1'b0;
    end
  end

  logic [Lanes-1:0] reversed;  // the first bit has the highest power
  residue_t         term, term_q, message_q, moved;
  logic             term_valid_q, first_q, last_q, last_word_q, message_valid_q, closing_q;

  always_comb begin
    for (int i = 0; i < Lanes; i++) reversed[i] = word_i[Lanes-1-i];
  end

  ldpc_nr_serial_residue #(.Width(Lanes)) u_term (.kind_i, .value_i(reversed), .residue_o(term));

  always_comb begin
    residue_t column;
    for (int b = 0; b < CrcBits; b++) begin
      for (int i = 0; i < CrcBits; i++) column[i] = factor_q[i*CrcBits+b];
      moved[b] = ^(column & message_q);
    end
  end

  always_ff @(posedge clk_i) begin
    term_q          <= term;
    term_valid_q    <= valid_i && !load_i;
    first_q         <= first_column_i;
    last_q          <= last_column_i;
    last_word_q     <= last_word_i;
    message_valid_q <= term_valid_q && last_q && !load_i;
    if (term_valid_q) message_q <= first_q ? term_q : term_q ^ moved;
    if (term_valid_q && last_q) closing_q <= last_word_q;
  end

  // A message has ten words or more, which is time enough for the squarings of the one before.
  residue_t spread_q, squared, total_q, total_times_x;
  fold_t    squarings_q;
  logic     spreading_q, spread, summed_q;

  assign spread = spreading_q && squarings_q == '0;

  ldpc_nr_serial_residue #(.Step(2)) u_square (.kind_i, .value_i(spread_q), .residue_o(squared));
  ldpc_nr_serial_residue #(.First(1)) u_join (
    .kind_i, .value_i(total_q), .residue_o(total_times_x)
  );

  always_ff @(posedge clk_i) begin
    spread_q    <= message_valid_q ? message_q : squared;
    squarings_q <= message_valid_q ? fold_i : squarings_q - 1'b1;
    spreading_q <= !load_i && (message_valid_q || spreading_q && !spread);
    if (start_i)     total_q <= '0;
    else if (spread) total_q <= total_times_x ^ spread_q;
    summed_q <= !load_i && spread && closing_q;
    done_o   <= !load_i && summed_q;
    holds_o  <= total_q == '0;
  end
endmodule
