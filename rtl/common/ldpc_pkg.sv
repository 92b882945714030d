// The words of the stream contract, which all cores share. See docs/streams.md.
// Model: ldpc_cores.contract

// The RTL has no delays, and sets no timescale. Verilator would refuse that beside a file with one.
`ifdef VERILATOR
`verilator_config
lint_off -rule TIMESCALEMOD -file "*ldpc_*.sv"
`verilog
`endif

package ldpc_pkg;
  typedef struct packed {
    logic [31:0] reserved_high;
    logic [5:0]  rows;
    logic        reserved_low;
    logic [8:0]  z;
    logic        bg2;
    logic        early_stop;
    logic [5:0]  iterations;  // the limit, 1 to 63
    logic [7:0]  id;
  } ctrl_t;

  typedef enum logic [3:0] {
    ErrNone  = 4'd0,
    ErrCtrl  = 4'd1,
    ErrShort = 4'd2,
    ErrLong  = 4'd3
  } error_e;

  // The m_status word. A block with an error reports nothing else but its id.
  function automatic logic [31:0] status_word(logic [7:0] id, logic [3:0] error,
                                              logic [5:0] iterations, logic satisfied,
                                              logic blank);
    return error != ErrNone ? {8'd0, error, 12'd0, id}
                            : {14'd0, blank, satisfied && !blank, 2'd0, iterations, id};
  endfunction

  // The bits that tell `count` things apart; at least one, so that a vector can be declared.
  function automatic int index_width(int count);
    return count > 1 ? $clog2(count) : 1;
  endfunction

  // Lanes come in aligned runs of this length, which no NR lifting size can part: a lifting size
  // has at most four significant bits.
  function automatic int lane_run(int lane);
    return lane < 16 ? 1 : 2 ** ($clog2(lane + 1) - 4);
  endfunction

  function automatic int ceil_div(int dividend, int divisor);
    return (dividend + divisor - 1) / divisor;
  endfunction
endpackage
