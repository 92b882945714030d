// Takes the soft buffer through one block at a time:
//
//   Old     add s_harq's packet to it, if there is one
//   New     add s_llr's
//   Feed    read it out to the decoder, unless the block has an error
//   Report  hand over the block's ticket
//   Empty   read it out to m_harq; or, after an error or a reset, just clear it
//
// Between blocks it is all zeros: whichever reads it last, Feed or Empty, clears it as it goes.
module ldpc_nr_receiver_control
  import ldpc_nr_receiver_pkg::*;
#(
  parameter int MaxPlaces = 25344
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  // Setup
  input  logic        job_valid_i,
  input  job_t        job_i,
  output logic        take_o,
  output job_t        job_o,
  // Intake and scatter
  output logic        receive_o,  // pulses, a cycle after packet_o is new
  output packet_t     packet_o,
  input  logic        receiving_i,
  input  logic        short_i,
  input  logic        long_i,
  output logic        failed_o,   // the rest of this block's input is dropped
  // Sweep
  output logic        sweep_o,    // pulses; the next four hold until it is done
  output logic        feed_o,
  output logic        store_o,
  output logic        clear_o,
  output place_t      length_o,
  input  logic        sweeping_i,
  // Decoder
  output logic        ctrl_valid_o,
  input  logic        ctrl_ready_i,
  output logic [63:0] ctrl_o,
  // Results
  input  count_t      saturated_i,
  input  logic        ticket_room_i,
  output logic        ticket_valid_o,
  output ticket_t     ticket_o
);
  typedef enum logic [2:0] {Idle, Old, New, Feed, Report, Empty} state_e;

  state_e     state_q, next;
  logic [3:0] error_q;
  logic       entered_q, over_q, fresh_q;

  always_comb begin
    next = state_q;
    case (state_q)
      Idle:    if (take_o && job_i.harq_in) next = Old;
               else if (take_o) next = New;
      Old:     if (over_q) next = New;
      New:     if (over_q && failed_o) next = Report;
               else if (over_q) next = Feed;
      Feed:    if (over_q) next = Report;
      // A refused block has written nothing, and has no length to go by.
      Report:  if (over_q && (store_o || failed_o && !job_o.refused)) next = Empty;
               else if (over_q) next = Idle;
      default: if (over_q) next = Idle;
    endcase
  end

  assign take_o         = state_q == Idle && job_valid_i;
  assign ticket_valid_o = state_q == Report && over_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q <= Empty;
      {entered_q, fresh_q} <= '1;
      {receive_o, sweep_o, over_q, ctrl_valid_o} <= '0;
    end else begin
      state_q   <= next;
      entered_q <= take_o || over_q;
      fresh_q   <= fresh_q && !take_o;
      receive_o <= entered_q && (state_q == Old || state_q == New);
      sweep_o   <= entered_q && (state_q == Feed || state_q == Empty);
      over_q    <= state_q != Idle && !(entered_q || receive_o || sweep_o || over_q)
                && !(receiving_i || sweeping_i || ctrl_valid_o)
                && (state_q != Report || ticket_room_i);
      ctrl_valid_o <= entered_q && state_q == Feed || ctrl_valid_o && !ctrl_ready_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (take_o) begin
      job_o    <= job_i;
      failed_o <= job_i.refused;
      error_q  <= ldpc_pkg::ErrCtrl;
    end else if (!failed_o) begin
      failed_o <= short_i || long_i;
      if (packet_o.old) error_q <= short_i ? ErrHarqShort : ErrHarqLong;
      else              error_q <= short_i ? 4'(ldpc_pkg::ErrShort) : 4'(ldpc_pkg::ErrLong);
    end

    packet_o.old     <= state_q == Old;
    packet_o.llrs    <= state_q == Old ? count_t'(job_o.old_length) : job_o.coded_bits;
    packet_o.symbols <= state_q == Old ? count_t'(job_o.old_length) : job_o.symbols;
    packet_o.qm      <= state_q == Old ? 4'd1 : job_o.qm;
    packet_o.first   <= state_q == Old ? '0 : job_o.first;

    feed_o   <= state_q == Feed;
    store_o  <= state_q != Feed && !fresh_q && job_o.harq_out && !failed_o;
    clear_o  <= state_q != Feed || !job_o.harq_out;
    length_o <= fresh_q ? place_t'(MaxPlaces) : job_o.length;
  end

  ldpc_pkg::ctrl_t          ctrl;
  ldpc_nr_serial_pkg::crc_t crc;

  always_comb begin
    crc.stops          = job_o.stop == StopCrc;
    crc.kind           = job_o.crc;
    crc.bits           = job_o.k_prime;
    ctrl.reserved_high = 32'(crc);
    ctrl.rows          = job_o.rows;
    ctrl.reserved_low  = 1'b0;
    ctrl.z             = job_o.z;
    ctrl.bg2           = job_o.bg2;
    ctrl.early_stop    = job_o.stop != StopNone;
    ctrl.iterations    = job_o.iterations;
    ctrl.id            = job_o.id;
    ctrl_o             = ctrl;

    ticket_o.id        = job_o.id;
    ticket_o.error     = failed_o ? error_q : '0;
    ticket_o.z         = job_o.z;
    ticket_o.out_bits  = job_o.out_bits;
    ticket_o.length    = failed_o ? '0 : job_o.length;
    ticket_o.saturated = failed_o ? '0 : saturated_i;
  end
endmodule
