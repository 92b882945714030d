// Judges a descriptor, and works out its job, while the block before it is received.
//
// One divider takes six turns. All else is a pipeline that runs freely on the held descriptor: a
// turn is longer than any value takes to settle.
// Model: ldpc_golden.transport.code_block
module ldpc_nr_receiver_setup
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int MaxZ  = 384,
  parameter int Lanes = 96
) (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic         s_ctrl_tvalid,
  output logic         s_ctrl_tready,
  input  logic [127:0] s_ctrl_tdata,
  output logic         valid_o,
  output job_t         job_o,
  input  logic         take_i
);
  localparam int Symbols = 0, Start = 1, WholeColumns = 2, RowStep = 3, GroupStep = 4, Rows = 5;
  localparam int Turns = 6;

  descriptor_t      d;
  logic [Turns-1:0] turn_q;  // one-hot
  logic [2:0]       ends_q;  // the last turn's result goes through its registers
  logic             accept, held_q, start_q, done;

  assign accept = s_ctrl_tvalid && s_ctrl_tready;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {held_q, s_ctrl_tready, valid_o, start_q, ends_q} <= '0;
    end else begin
      held_q        <= accept || held_q && !take_i;
      s_ctrl_tready <= !accept && !held_q;
      start_q       <= accept || done && !turn_q[Rows];
      ends_q        <= {ends_q[1:0], done && turn_q[Rows]};
      valid_o       <= ends_q[2] || valid_o && !take_i;
    end
    if (s_ctrl_tready) {d, turn_q} <= {s_ctrl_tdata, Turns'(1)};
    else if (done)     turn_q <= turn_q << 1;
  end

  // Table 5.4.2.1-2 of TS 38.212: the column of a full buffer in which each version starts,
  // from BG2's last down to BG1's first.
  localparam logic [63:0] StartColumns = {8'd43, 8'd25, 8'd13, 8'd0, 8'd56, 8'd33, 8'd17, 8'd0};

  // These have a bit more than a place, which is set where a difference is negative.
  logic [15:0] z, sent_q, info_q, systematic_q, k_prime_q, out_bits_q, spare_q, past_q, places_q;
  logic [5:0]  start_column_q, beyond_info_q, rows_q;
  logic [6:0]  last_column_q;
  logic [4:0]  crc_bits_q;
  logic [21:0] reach_q;
  count_t      start_product_q, symbols_q, dividend, quotient;
  place_t      divisor, remainder, start_bit_q, k0_q, first_q, covered_q, length_q, last_q;
  place_t      row_step_q, group_step_q;
  logic        ragged_q;

  assign z = 16'(d.z);

  always_ff @(posedge clk_i) begin
    sent_q          <= d.bg2 ? (z << 5) + (z << 4) + (z << 1) : (z << 6) + (z << 1);  // N
    info_q          <= d.bg2 ? z << 3 : (z << 4) + (z << 2);                          // K - 2Z
    systematic_q    <= info_q - d.fillers;
    k_prime_q       <= systematic_q + (z << 1);
    crc_bits_q      <= d.crc == ldpc_nr_serial_pkg::NoCrc ? 5'd0
                     : d.crc == ldpc_nr_serial_pkg::Crc16 ? 5'd16 : 5'd24;
    spare_q         <= k_prime_q - 16'(crc_bits_q);
    out_bits_q      <= d.drop_crc ? spare_q : k_prime_q;
    places_q        <= d.ncb - d.fillers;
    start_column_q  <= StartColumns[{d.bg2, d.rv, 3'd0}+:6];
    start_product_q <= count_t'(start_column_q) * count_t'(place_t'(d.ncb));
    past_q          <= 16'(k0_q) - info_q;
    // A version that starts among the fillers starts at the first parity bit.
    first_q         <= k0_q < place_t'(systematic_q) ? k0_q
                     : place_t'(systematic_q) + (past_q[15] ? '0 : place_t'(past_q));
    reach_q         <= 22'(first_q) + 22'(count_t'(d.coded_bits));
    covered_q       <= reach_q < 22'(places_q) ? place_t'(reach_q) : place_t'(places_q);
    length_q        <= d.harq_in && place_t'(d.harq_length) > covered_q ? place_t'(d.harq_length)
                                                                        : covered_q;
    last_q          <= length_q + place_t'(d.fillers) - 1'b1;
    // Of the columns that are sent, counted from 0, the fourth parity column is number 23 or 11.
    beyond_info_q   <= 6'(last_column_q) - (d.bg2 ? 6'd7 : 6'd19);
    rows_q          <= last_column_q > (d.bg2 ? 7'd11 : 7'd23) ? beyond_info_q : 6'd4;
  end

  // k0 is column * Ncb / N, rounded down, times Z: that is column * Ncb / (N / Z), less its
  // remainder by Z.
  always_comb begin
    if (turn_q[Symbols])           dividend = count_t'(d.coded_bits);
    else if (turn_q[Start])        dividend = start_product_q;
    else if (turn_q[WholeColumns]) dividend = count_t'(start_bit_q);
    else if (turn_q[RowStep])      dividend = symbols_q;
    else if (turn_q[GroupStep])    dividend = count_t'(GroupSymbols);
    else                           dividend = count_t'(last_q);

    if (turn_q[Symbols])                           divisor = place_t'(d.qm);
    else if (turn_q[Start])                        divisor = d.bg2 ? 15'd50 : 15'd66;
    else if (turn_q[RowStep] || turn_q[GroupStep]) divisor = place_t'(places_q);
    else                                           divisor = place_t'(d.z);
  end

  ldpc_nr_receiver_divider u_divider (
    .clk_i, .rst_ni, .start_i(start_q), .dividend_i(dividend), .divisor_i(divisor),
    .done_o(done), .quotient_o(quotient), .remainder_o(remainder)
  );

  always_ff @(posedge clk_i) begin
    if (turn_q[Symbols])      {symbols_q, ragged_q} <= {quotient, remainder != '0};
    if (turn_q[Start])        start_bit_q <= place_t'(quotient);
    if (turn_q[WholeColumns]) k0_q <= start_bit_q - remainder;
    if (turn_q[RowStep])      row_step_q <= remainder;
    if (turn_q[GroupStep])    group_step_q <= remainder;
    if (turn_q[Rows])         last_column_q <= 7'(quotient);
  end

  localparam logic [15:0] Modulations = 16'b101_0101_0110;

  logic [9:0]                faults_q;
  logic                      refused_q, no_such_code;
  ldpc_nr_serial_pkg::fold_t unused_fold;

  ldpc_nr_serial_code #(
    .MaxZ(MaxZ), .Lanes(Lanes), .Folds(ldpc_nr_serial_pkg::folds_of(MaxZ, Lanes))
  ) u_code (.bg2_i(d.bg2), .z_i(d.z), .rows_i(6'd4), .fold_o(unused_fold), .refuse_o(no_such_code));

  always_ff @(posedge clk_i) begin
    faults_q[0] <= no_such_code;
    faults_q[1] <= d.reserved_low || d.reserved_middle != '0 || d.reserved_top != '0;
    faults_q[2] <= d.iterations == '0 || d.scale == '0 || d.stop > StopCrc;
    faults_q[3] <= d.crc == ldpc_nr_serial_pkg::NoCrc && (d.drop_crc || d.stop == StopCrc);
    faults_q[4] <= d.coded_bits == '0 || d.coded_bits >> $bits(count_t) != '0;
    faults_q[5] <= !Modulations[d.qm] || ragged_q;
    faults_q[6] <= d.fillers > info_q;
    faults_q[7] <= spare_q[15] || spare_q == '0;
    faults_q[8] <= d.ncb <= info_q || d.ncb > sent_q;
    faults_q[9] <= d.harq_in && (d.harq_length == '0 || d.harq_length > places_q);
    refused_q   <= faults_q != '0;
  end

  always_comb begin
    job_o.id         = d.id;
    job_o.refused    = refused_q;
    job_o.harq_in    = d.harq_in;
    job_o.harq_out   = d.harq_out;
    job_o.old_length = place_t'(d.harq_length);
    job_o.coded_bits = count_t'(d.coded_bits);
    job_o.symbols    = symbols_q;
    job_o.qm         = d.qm;
    job_o.places     = place_t'(places_q);
    job_o.first      = first_q;
    job_o.row_step   = row_step_q;
    job_o.group_step = group_step_q;
    job_o.length     = length_q;
    job_o.systematic = place_t'(systematic_q);
    job_o.scale      = d.scale;
    job_o.bg2        = d.bg2;
    job_o.z          = d.z;
    job_o.rows       = rows_q;
    job_o.iterations = d.iterations;
    job_o.stop       = d.stop;
    job_o.crc        = d.crc;
    job_o.k_prime    = 14'(k_prime_q);
    job_o.out_bits   = 14'(out_bits_q);
  end

  logic unused;
  assign unused = ^out_bits_q[15:14];
endmodule
