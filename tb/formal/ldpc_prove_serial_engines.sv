// The dispatcher and the collector, around engines that each hold one block for any time.
// One block is marked. It must come out once, and InOrder, after exactly the blocks before it.
module ldpc_prove_serial_engines
  import ldpc_nr_serial_pkg::*;
#(
  parameter bit InOrder = 1'b1,
  parameter int Engines = 3
) (
  input logic               clk_i,
  input logic               start_i,
  input logic               end_i,
  input logic               mark_i,
  input logic [Engines-1:0] go_i,
  input logic               ready_i
);
  typedef enum logic [1:0] {Before, Inside, After} marked_e;

  logic                  begun_q = 1'b0, loading_q = 1'b0, start, loaded, target_valid, valid, leaves;
  logic [Engines-1:0]    holding_q = '0, done_q = '0, marks_q = '0, offers, takes, readies;
  block_t                block;
  block_t [Engines-1:0]  blocks;
  result_t               result;
  result_t [Engines-1:0] results;
  marked_e               marked_q = Before;
  logic [3:0]            ahead_q = '0;  // blocks inside that came before the marked one
  logic                  holds_mark;

  assign start  = begun_q && start_i && !loading_q;
  assign loaded = loading_q && target_valid && end_i;
  assign block  = '{blank: mark_i && marked_q == Before, default: '0};
  assign takes  = offers & ~holding_q & go_i & {Engines{begun_q}};
  assign leaves = begun_q && valid && ready_i;

  ldpc_nr_serial_dispatcher #(.Engines(Engines), .InOrder(InOrder)) u_dispatcher (
    .clk_i, .rst_ni(begun_q), .start_i(start), .target_valid_o(target_valid), .target_o(),
    .loaded_i(loaded), .block_i(block),
    .idle_i(~holding_q), .loaded_o(offers), .blocks_o(blocks), .take_i(takes)
  );
  ldpc_nr_serial_collector #(.Engines(Engines), .InOrder(InOrder)) u_collector (
    .clk_i, .rst_ni(begun_q), .valid_i(done_q), .results_i(results), .ready_o(readies),
    .valid_o(valid), .result_o(result), .engine_o(), .ready_i
  );

  always_comb begin
    holds_mark = valid && result.blank;
    for (int e = 0; e < Engines; e++) begin
      results[e] = '{blank: marks_q[e], default: '0};
      holds_mark |= offers[e] && blocks[e].blank || holding_q[e] && marks_q[e];
    end
  end

  always_ff @(posedge clk_i) begin
    begun_q   <= 1'b1;
    loading_q <= start || loading_q && !loaded;
    holding_q <= holding_q & ~readies | takes;
    done_q    <= (done_q | holding_q & go_i) & ~readies;
    for (int e = 0; e < Engines; e++) if (takes[e]) marks_q[e] <= blocks[e].blank;
    if (loaded && block.blank) marked_q <= Inside;
    if (leaves && result.blank) marked_q <= After;
    if (InOrder) ahead_q <= ahead_q + 4'(loaded && marked_q == Before && !mark_i) - 4'(leaves);
  end

  always_comb begin
    if (begun_q) a_once: assert (holds_mark == (marked_q == Inside));
    if (leaves && marked_q == Inside) begin
      if (InOrder) a_in_turn: assert (result.blank == (ahead_q == '0));
      c_full: cover (result.blank && &offers);
    end
  end
endmodule
