// Types, sizes and latencies that the parts of ldpc_nr_serial share.
//
// The core columns are the information columns and the first four parity columns. Each row from 4
// up also has an extension column of its own, which is served beside the main path. "Edge" means
// a circulant in a core column; edges are numbered in the order that an iteration reads them.
//
// A Z above the lanes is folded F times, F a power of two. Bit i of a column then lies in word
// i mod F, lane i div F, and check i of a row in part i mod F, lane i div F. Part f of a circulant
// with shift s meets word (f + s) mod F, turned by (f + s) div F lanes.
package ldpc_nr_serial_pkg;
  /* verilator lint_off UNUSEDPARAM */  // a part that is built on its own needs only some
  localparam int CoreRows    = 4;
  localparam int MaxRows     = 46;
  localparam int CoreColumns = 26;
  localparam int MaxEdges    = 274;
  localparam int MaxFolds    = 32;
  localparam int Pages       = 4;   // being written, awaiting its check, being checked, unloading
  localparam int Places      = 64;  // more than the edges that are ever between read and write
  localparam int HalvesCycles = 3;  // to read a RAM word that is stored as two halves
  localparam int CrcBits     = 24;  // of the longest CRC
  localparam logic [1:0] NoCrc = 2'd0, Crc16 = 2'd1, Crc24A = 2'd2, Crc24B = 2'd3;

  // The stages of ldpc_nr_serial_datapath. Those before SelectStage address the RAMs.
  // Model: ldpc_cores.nr_serial.timing
  localparam int SelectStage   = 2;
  localparam int RotateStage   = SelectStage + 1;
  localparam int SubtractStage = RotateStage + 1;
  /* verilator lint_on UNUSEDPARAM */

  // The deep pipeline has four stages more: magnitude, sum, saturate, and a select of its own.
  function automatic int take_stage(bit deep);
    return SubtractStage + 1 + int'(deep);
  endfunction

  // A row's first write is in this stage while its last read is taken.
  function automatic int ask_stage(bit deep);
    return take_stage(deep);
  endfunction

  function automatic int answer_stage(bit deep);
    return ask_stage(deep) + 1 + int'(deep);
  endfunction

  function automatic int add_stage(bit deep);
    return answer_stage(deep) + 1;
  endfunction

  function automatic int store_stage(bit deep);
    return add_stage(deep) + int'(deep);
  endfunction

  // From a row's last read to the earliest read of its first write.
  function automatic int loop_cycles(bit deep);
    return store_stage(deep) + int'(deep) - SelectStage;
  endfunction

  // Whether reads go through ldpc_nr_serial_planner, or ldpc_nr_serial_sequencer is enough.
  function automatic bit planned(bit deep, int folds);
    return deep || folds > 1;
  endfunction

  // The latency of ldpc_nr_serial_shift.
  function automatic int shift_cycles(bit is_planned);
    return is_planned ? 9 : 5;
  endfunction

  // The latency of ldpc_nr_serial_signs.
  function automatic int signs_cycles(int ram_latency);
    return ram_latency + 3;
  endfunction

  typedef logic [4:0] column_t;
  typedef logic [5:0] row_t;
  typedef logic [8:0] edge_t;
  typedef logic [4:0] degree_t;
  typedef logic [8:0] z_t;
  typedef logic [2:0] fold_t;  // log2 F
  typedef logic [4:0] part_t;  // of a row, or a word of a column
  typedef logic [5:0] place_t;
  typedef logic [5:0] iteration_t;
  typedef logic [1:0] page_t;
  typedef logic [2:0] engine_t;
  typedef logic [14:0] serial_t;  // counts a block's writes; its range is over two iterations
  typedef logic [13:0] bits_t;    // up to K
  typedef logic [1:0] crc_kind_t;
  typedef logic [CrcBits-1:0] residue_t;

  // With Crc=1, this lies in the control word from bit 32 up.
  typedef struct packed {
    logic      stops;  // early stop goes by the CRC, and the parity checks are left out
    crc_kind_t kind;
    bits_t     bits;   // K': the CRC ends here, and fillers follow
  } crc_t;

  typedef struct packed {
    logic  bg2;
    z_t    z;
    row_t  rows;
    fold_t fold;
    z_t    word_z;  // Z / F, the lanes in use
  } code_t;

  // A loaded block.
  typedef struct packed {
    logic [7:0] id;
    iteration_t limit;
    logic       early_stop;
    code_t      code;
    crc_t       crc;
    logic       blank;
    logic [3:0] error;
  } block_t;

  // A decoded block, whose decisions wait in a page unless it has an error.
  typedef struct packed {
    logic [7:0] id;
    iteration_t iterations;
    logic       satisfied;
    logic       crc_ok;
    logic       blank;
    logic [3:0] error;
    code_t      code;
    page_t      page;
  } result_t;

  // A word of LLRs on its way to an engine's input RAMs.
  typedef struct packed {
    engine_t engine;
    logic    buffer;     // the half of the RAMs that holds the block
    logic    extension;
    row_t    index;      // a core column, or the row of an extension column
    part_t   word;
  } load_t;

  // One edge of the walk through the active rows, and through the parts of each.
  typedef struct packed {
    edge_t   number;
    column_t column;
    row_t    row;
    degree_t edges;    // of its row
    part_t   part;
    logic    last_part;
    logic    first;    // of its part
    logic    last;
    logic    opening;  // the first edge of an iteration
    logic    closing;  // the last
  } step_t;

  // A step, with all that is needed to issue it.
  typedef struct packed {
    step_t   step;
    part_t   word;
    z_t      rotation;  // of the word as this row sees it
    z_t      turn;      // from the word as it is stored
    logic    fresh;
    place_t  place;     // its write's serial number, modulo Places
    serial_t awaited;   // the serial number of the word's last write, unless it is fresh
  } plan_t;

  // An edge on its way from the APP RAM to the check nodes.
  typedef struct packed {
    logic    valid;
    edge_t   number;
    column_t column;
    row_t    row;
    part_t   part;
    part_t   word;
    place_t  place;    // where its difference waits
    logic    first;
    logic    last;
    logic    fresh;    // nothing has written this column yet, so its APP is the input
    logic    first_iteration;  // so there is no old CTV
    logic    buffer;
  } read_t;

  // An edge on its way from the check nodes to the APP RAM.
  typedef struct packed {
    logic       valid;
    edge_t      number;
    column_t    column;
    row_t       row;
    part_t      part;
    part_t      word;
    place_t     place;
    z_t         rotation;
    logic       second;  // of its part
    logic       last;
    degree_t    degree;  // of the row, its extension column included
    iteration_t iteration;  // counted from 0
    page_t      page;
  } write_t;

  // What the check nodes are told, a cycle ahead of the data that it goes with.
  typedef struct packed {
    logic    start;       // the seed comes, a cycle before a row's first edge
    logic    seeded;
    logic    valid;
    logic    last;
    column_t column;
    column_t ask_column;
    logic    ask_second;
  } nodes_t;

  function automatic column_t info_columns(logic bg2);
    return bg2 ? 5'd10 : 5'd22;
  endfunction

  function automatic degree_t degree_of(row_t row, degree_t edges);
    return edges + degree_t'(row >= row_t'(CoreRows));
  endfunction

  // (a - b) mod z, for a and b below z.
  function automatic z_t subtract_mod(z_t a, z_t b, z_t z);
    return a < b ? a + z - b : a - b;
  endfunction

  // The largest F of a build. Above 16, the lifting sizes are what has four significant bits.
  function automatic int folds_of(int max_z, int lanes);
    int largest;
    largest  = max_z - max_z % ldpc_pkg::lane_run(max_z);
    folds_of = 1;
    for (int n = 0; n < 9; n++) if (lanes * folds_of < largest) folds_of = 2 * folds_of;
  endfunction

  // F - 1.
  function automatic part_t last_part_of(fold_t fold, int folds);
    return ~(part_t'('1) << fold) & part_t'(folds - 1);
  endfunction

  // The RAM address of one of the `folds` words that each index has.
  function automatic int address_of(int index, part_t part, int folds);
    return index << $clog2(folds) | int'(part) & folds - 1;
  endfunction
endpackage
