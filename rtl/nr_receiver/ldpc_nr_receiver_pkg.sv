// The words of ldpc_nr_receiver, and what its parts share. See docs/nr_receiver.md.
//
// A place is a position in the circular buffer, counted without the fillers.
// Model: ldpc_cores.nr_receiver.words
package ldpc_nr_receiver_pkg;
  /* verilator lint_off UNUSEDPARAM */  // a part that is built on its own needs only some
  localparam int GroupSymbols = 32;  // so many symbols are gathered, and then added row by row
  localparam int UnitScale    = 16;
  localparam int RotatorCycles = 3;

  localparam logic [1:0] StopNone = 2'd0, StopParity = 2'd1, StopCrc = 2'd2;
  // The errors of ldpc_pkg are those of s_llr. These are the same two for s_harq.
  localparam logic [3:0] ErrHarqShort = 4'd4, ErrHarqLong = 4'd5;
  /* verilator lint_on UNUSEDPARAM */

  typedef logic [14:0] place_t;  // or a count of places
  typedef logic [20:0] count_t;  // up to E
  typedef logic [5:0] lanes_t;   // 0 to BeatLlrs
  typedef logic [3:0] qm_t;      // or a row of the interleaver
  typedef logic [4:0] phase_t;   // see phase_of

  typedef struct packed {
    logic [7:0]  reserved_top;
    logic [7:0]  scale;        // in sixteenths
    logic [15:0] harq_length;  // of the old soft buffer
    logic [15:0] fillers;
    logic [15:0] ncb;
    logic [1:0]  reserved_middle;
    logic [1:0]  rv;
    qm_t         qm;
    logic [23:0] coded_bits;   // E
    logic        reserved_low;
    logic        harq_out;
    logic        harq_in;
    logic        drop_crc;
    logic [1:0]  crc;
    logic        bg2;
    logic [8:0]  z;
    logic [1:0]  stop;
    logic [5:0]  iterations;
    logic [7:0]  id;
  } descriptor_t;

  // A descriptor, with all that follows from it.
  typedef struct packed {
    logic [7:0]  id;
    logic        refused;
    logic        harq_in;
    logic        harq_out;
    place_t      old_length;
    count_t      coded_bits;
    count_t      symbols;     // E / Qm, the length of a row
    qm_t         qm;
    place_t      places;
    place_t      first;       // the place of the first selected bit
    place_t      row_step;    // symbols mod places
    place_t      group_step;  // GroupSymbols mod places
    place_t      length;      // of the new soft buffer
    place_t      systematic;  // the places before the fillers
    logic [7:0]  scale;
    logic        bg2;
    logic [8:0]  z;
    logic [5:0]  rows;
    logic [5:0]  iterations;
    logic [1:0]  stop;
    logic [1:0]  crc;
    logic [13:0] k_prime;
    logic [13:0] out_bits;
  } job_t;

  // One packet on its way into the soft buffer. The old buffer is a packet with Qm = 1.
  typedef struct packed {
    logic   old;
    count_t llrs;
    count_t symbols;
    qm_t    qm;
    place_t first;
  } packet_t;

  // Neighbouring places of the soft buffer: at most a beat of them, and none past its end.
  typedef struct packed {
    place_t place;
    lanes_t count;
  } span_t;

  // What is known of a block before it is decoded.
  typedef struct packed {
    logic [7:0]  id;
    logic [3:0]  error;
    logic [8:0]  z;
    logic [13:0] out_bits;
    place_t      length;
    count_t      saturated;
  } ticket_t;

  // The six values of Qm add up to 31, so five bits number every row, or beat, of every Qm.
  function automatic phase_t phase_of(qm_t qm, qm_t row);
    case (qm)
      4'd1:    return phase_t'(row);
      4'd2:    return phase_t'(row) + 5'd1;
      4'd4:    return phase_t'(row) + 5'd3;
      4'd6:    return phase_t'(row) + 5'd7;
      4'd8:    return phase_t'(row) + 5'd13;
      default: return phase_t'(row) + 5'd21;
    endcase
  endfunction

  // A beat of symbols takes a slot of the de-interleaver's RAM: the least power of two of words
  // that has one for each row.
  function automatic logic [4:0] slot_words(qm_t qm);
    case (qm)
      4'd6:    return 5'd8;
      4'd10:   return 5'd16;
      default: return 5'(qm);
    endcase
  endfunction

  // That RAM has room for four groups of the largest Qm.
  function automatic int ring_words(int beat_llrs);
    return 4 * 16 * GroupSymbols / beat_llrs;
  endfunction

  function automatic lanes_t at_most(count_t count, int most);
    return count >> $clog2(most) != '0 ? lanes_t'(most) : lanes_t'(count);
  endfunction
endpackage
