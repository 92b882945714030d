// One check of one page by nr_serial's checker, from a reset and without stalls: the result says
// whether the page holds a codeword of the model's H.
//
// The harness stands in for the two page RAMs. Page `Page` holds any word, with each core word
// turned by a fixed amount. The other pages and the lanes from Z / Folds up hold anything.
module ldpc_prove_serial_syndrome
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes  = 4,
  parameter int Folds  = 1,  // above 1, also with the deep pipeline
  parameter int Bg     = 2,
  parameter int Z      = 3,
  parameter int Rows   = 4,
  parameter int Cycles = 80
) (
  input logic             clk_i,
  input logic [Lanes-1:0] anything_i
);
  localparam int Info = Bg == 1 ? 22 : 10;
  localparam int Start = 2, WordZ = Z / Folds, TurnWidth = $clog2(Lanes);
  localparam int Page = 2;

  logic [Info+Rows-1:0][Z-1:0] word_q;
  logic [9:0]                  cycle_q = '0;
  logic                        result_valid_o;
  result_t                     result_o;
  block_t                      block;

  always_ff @(posedge clk_i) begin
    word_q  <= word_q;
    cycle_q <= cycle_q + 1'b1;
  end

  assign block = '{
    limit: 1, code: '{bg2: Bg == 2, z: Z, rows: Rows, fold: $clog2(Folds), word_z: WordZ},
    default: '0
  };

  ldpc_nr_serial_checker #(
    .Lanes(Lanes), .Folds(Folds), .Deep(Folds > 1), .RamLatency(Folds > 1 ? 2 : 1)
  ) u_dut (
    .clk_i, .rst_ni(cycle_q != '0),
    .idle_o(), .attach_i(cycle_q == Start), .block_i(block), .check_valid_i(1'b1),
    .iteration_i(6'd1), .page_i(page_t'(Page)), .unwritten_i('0),
    .opened_o(), .closed_o(), .failed_o(), .stop_o(), .judged_o(),
    .core_write_i('0), .core_signs_i('0), .core_app_i('0),
    .ext_write_i('0), .ext_signs_i('0),
    .result_valid_o, .result_o, .result_ready_i(1'b0)
  );

  function automatic logic [WordZ-1:0] lanes_of(logic [Z-1:0] column, int word, int turn);
    for (int lane = 0; lane < WordZ; lane++) lanes_of[lane] = column[(lane+turn)%WordZ*Folds+word];
  endfunction

  `define CORE u_dut.u_core_signs.g_engine[0].u_ram.g_ram.u_ram
  `define EXT u_dut.u_ext_signs.g_ram.u_ram

  always_ff @(posedge clk_i) begin
    if (`CORE.re_i) `CORE.rdata_o <= {TurnWidth'(anything_i), anything_i};
    if (`EXT.re_i) `EXT.rdata_o <= anything_i;
    for (int word = 0; word < Folds; word++) begin
      for (int column = 0; column < Info + CoreRows; column++) begin
        automatic int turn = (101 * column + word) % WordZ;
        if (`CORE.re_i && `CORE.raddr_i == (column * Pages + Page) * Folds + word) begin
          `CORE.rdata_o[Lanes+:TurnWidth] <= TurnWidth'(turn);
          `CORE.rdata_o[WordZ-1:0]        <= lanes_of(word_q[column], word, turn);
        end
      end
      for (int row = 0; row < Rows; row++) begin
        if (`EXT.re_i && `EXT.raddr_i == (row * Pages + Page) * Folds + word) begin
          `EXT.rdata_o[WordZ-1:0] <= row < CoreRows ? '0 : lanes_of(word_q[Info+row], word, 0);
        end
      end
    end
  end

  always_comb begin
    if (cycle_q == Cycles - 1) begin
      a_in_time: assert (result_valid_o);
      a_equals_h: assert (result_o.satisfied == ldpc_model_pkg::satisfied(word_q));
      c_refused: cover (!result_o.satisfied);
    end
  end
endmodule
