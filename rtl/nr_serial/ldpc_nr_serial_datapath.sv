// The lanes: one word of a circulant a clock goes from the APP RAM through the check nodes and back.
// ldpc_nr_serial_pkg numbers the stages. Those in brackets have a cycle to themselves only if Deep.
//
//   reads                                       writes
//   0, 1         address the RAMs               ask         tell the check nodes the edge
//   select       RAM, input or a new write      (least)     they see whether it is the least
//   rotate       and expand the old CTV         answer      they give the magnitude
//   subtract                                    add         to the difference; store the CTV
//   (magnitude)                                 (store)     saturate; store the APP
//   take         check nodes take the VTC       stored      decisions go to the pages
//   (sum)        and add it to their box-plus
//
// A row's first write is answered on the cycle after its last read has left the check nodes.
// Nothing here ever waits; whoever issues the edges keeps the hazards away.
// Model: ldpc_golden.schedules.layered
module ldpc_nr_serial_datapath
  import ldpc_nr_serial_pkg::*;
#(
  parameter int Lanes       = 384,
  parameter int Folds       = 1,
  parameter int LlrWidth    = 6,
  parameter int MsgWidth    = 6,
  parameter int AppWidth    = 8,
  parameter     Rule        = "amin",
  parameter int Offset      = 2,
  parameter int Factor      = 13,
  parameter int Theta1      = 2,
  parameter int Theta2      = -18,
  parameter bit Reserve     = 1'b1,
  parameter bit Certain     = 1'b1,
  parameter bit Tuned       = 1'b0,
  parameter bit Deep        = 1'b0,
  parameter int RamLatency  = 1,
  parameter int LutRamWords = 64
) (
  input  logic                      clk_i,
  input  logic                      flush_i,
  input  z_t                        word_z_i,
  input  read_t                     read_i,   // in stage 0
  input  z_t                        turn_i,   // in the select stage
  input  write_t                    write_i,  // in the ask stage
  // The input RAMs
  input  logic [Lanes*LlrWidth-1:0] core_llr_i,
  output read_t                     ext_read_o,
  input  logic [Lanes*LlrWidth-1:0] ext_llr_i,
  // Decisions for the pages
  output write_t                    stored_o,
  output logic [Lanes*AppWidth-1:0] stored_app_o,
  output logic [Lanes-1:0]          stored_signs_o,
  output write_t                    add_o,
  output logic [Lanes-1:0]          add_ext_bits_o
);
  localparam int MagWidth   = MsgWidth - 1;
  localparam int TakeStage  = take_stage(Deep);
  localparam int Waiting    = planned(Deep, Folds) ? Places : CoreColumns;
  localparam int PlaceWidth = $clog2(Waiting);
  localparam int WordWidth  = $clog2(CoreColumns * Folds);
  localparam int EdgeWidth  = $clog2(MaxEdges * Folds);
  localparam int RowWidth   = $clog2(MaxRows * Folds);
  localparam int ReadBits   = $bits(read_t);
  localparam int WriteBits  = $bits(write_t);

  /* verilator lint_off UNUSEDSIGNAL */  // a stage needs only some of the fields
  read_t  recall, rotate, subtract, ahead_of_seed, ahead_of_take, take;
  write_t ahead_of_answer, answer, ahead_of_store;

  function automatic logic [WordWidth-1:0] word_of(column_t column, part_t word);
    return WordWidth'(address_of(int'(column), word, Folds));
  endfunction

  function automatic logic [EdgeWidth-1:0] edge_of(edge_t number, part_t part);
    return EdgeWidth'(address_of(int'(number), part, Folds));
  endfunction

  function automatic logic [RowWidth-1:0] row_of(row_t row, part_t part);
    return RowWidth'(address_of(int'(row), part, Folds));
  endfunction

  // Each holds the edges of all stages, the earliest in the low bits, and clears their top bits.
  localparam int WriteStages = store_stage(Deep) + 1 - ask_stage(Deep);
  localparam int ToAnswer    = answer_stage(Deep) - ask_stage(Deep);

  logic [TakeStage*ReadBits-1:0]        reads_q;
  logic [(TakeStage+1)*ReadBits-1:0]    reads;
  logic [WriteStages*WriteBits-1:0]     writes_q;
  logic [(WriteStages+1)*WriteBits-1:0] writes;
  /* verilator lint_on UNUSEDSIGNAL */

  assign reads  = {reads_q, read_i};
  assign writes = {writes_q, write_i};

  always_ff @(posedge clk_i) begin
    reads_q  <= reads[0+:TakeStage*ReadBits] & ~{TakeStage{flush_i, (ReadBits - 1)'(0)}};
    writes_q <= writes[0+:WriteStages*WriteBits] & ~{WriteStages{flush_i, (WriteBits - 1)'(0)}};
  end

  assign ext_read_o     = reads[(TakeStage-1-HalvesCycles)*ReadBits+:ReadBits];
  assign recall         = reads[(TakeStage-3)*ReadBits+:ReadBits];
  assign rotate         = reads[RotateStage*ReadBits+:ReadBits];
  assign subtract       = reads[SubtractStage*ReadBits+:ReadBits];
  assign ahead_of_seed  = reads[(TakeStage-2)*ReadBits+:ReadBits];
  assign ahead_of_take  = reads[(TakeStage-1)*ReadBits+:ReadBits];
  assign take           = reads[TakeStage*ReadBits+:ReadBits];

  assign ahead_of_answer = writes[(ToAnswer-1)*WriteBits+:WriteBits];
  assign answer          = writes[ToAnswer*WriteBits+:WriteBits];
  assign add_o           = writes[(ToAnswer+1)*WriteBits+:WriteBits];
  assign ahead_of_store  = writes[(WriteStages-2)*WriteBits+:WriteBits];
  assign stored_o        = writes[WriteStages*WriteBits+:WriteBits];

  logic [Lanes*AppWidth-1:0]        subtract_app, store_app;
  logic [Lanes*MsgWidth-1:0]        subtract_ctv, add_ctv;
  logic [Lanes*MagWidth-1:0]        take_mag, answer_mag, answer_min;
  logic [Lanes*$bits(column_t)-1:0] answer_index;
  logic [Lanes-1:0]                 take_sign, answer_least, answer_parity, answer_ext_sign;
  logic [Lanes-1:0]                 add_vtc_sign;

  ldpc_nr_serial_app_store #(
    .Lanes(Lanes), .Folds(Folds), .LlrWidth(LlrWidth), .AppWidth(AppWidth), .Deep(Deep),
    .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_app (
    .clk_i, .word_z_i,
    .read_valid_i(read_i.valid), .read_fresh_i(read_i.fresh),
    .read_address_i(word_of(read_i.column, read_i.word)),
    .select_turn_i(turn_i), .select_llr_i(core_llr_i), .subtract_app_o(subtract_app),
    .next_store_valid_i(ahead_of_store.valid && !flush_i),
    .next_store_address_i(word_of(ahead_of_store.column, ahead_of_store.word)),
    .store_app_i(store_app), .stored_app_o, .stored_signs_o
  );

  ldpc_nr_serial_ctv_store #(
    .Lanes(Lanes), .Folds(Folds), .MsgWidth(MsgWidth), .RamLatency(RamLatency),
    .LutRamWords(LutRamWords)
  ) u_ctv (
    .clk_i,
    .read_valid_i(read_i.valid && !read_i.first_iteration), .read_first_i(read_i.first),
    .read_edge_i(edge_of(read_i.number, read_i.part)), .read_row_i(row_of(read_i.row, read_i.part)),
    .rotate_column_i(rotate.column), .rotate_first_iteration_i(rotate.first_iteration),
    .subtract_ctv_o(subtract_ctv),
    .answer_second_i(answer.second), .answer_mag_i(answer_mag), .answer_least_i(answer_least),
    .answer_min_i(answer_min), .answer_index_i(answer_index), .answer_parity_i(answer_parity),
    .answer_ext_sign_i(answer_ext_sign),
    .add_valid_i(add_o.valid), .add_last_i(add_o.last),
    .add_edge_i(edge_of(add_o.number, add_o.part)), .add_row_i(row_of(add_o.row, add_o.part)),
    .add_vtc_sign_i(add_vtc_sign), .add_ctv_o(add_ctv), .add_ext_bits_o
  );

  ldpc_nr_serial_variable_nodes #(
    .Lanes(Lanes), .MsgWidth(MsgWidth), .AppWidth(AppWidth), .Reserve(Reserve), .Deep(Deep),
    .Waiting(Waiting), .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_bits (
    .clk_i,
    .subtract_valid_i(subtract.valid), .subtract_place_i(PlaceWidth'(subtract.place)),
    .subtract_app_i(subtract_app), .subtract_ctv_i(subtract_ctv),
    .take_sign_o(take_sign), .take_mag_o(take_mag),
    .fetch_valid_i(ahead_of_answer.valid), .fetch_place_i(PlaceWidth'(ahead_of_answer.place)),
    .add_vtc_sign_o(add_vtc_sign), .add_ctv_i(add_ctv), .store_app_o(store_app)
  );

  nodes_t control;

  always_comb begin
    control.start      = ahead_of_seed.valid && ahead_of_seed.first;
    control.seeded     = ahead_of_seed.row >= row_t'(CoreRows);
    control.valid      = ahead_of_take.valid;
    control.last       = ahead_of_take.last;
    control.column     = ahead_of_take.column;
    control.ask_column = write_i.column;
    control.ask_second = write_i.second;
  end

  ldpc_nr_serial_check_nodes #(
    .Lanes(Lanes), .Folds(Folds), .LlrWidth(LlrWidth), .MsgWidth(MsgWidth), .Rule(Rule),
    .Offset(Offset), .Factor(Factor), .Theta1(Theta1), .Theta2(Theta2), .Certain(int'(Certain)),
    .Tuned(int'(Tuned)), .Deep(int'(Deep)), .RamLatency(RamLatency), .LutRamWords(LutRamWords)
  ) u_nodes (
    .clk_i,
    .recall_valid_i(recall.valid && !recall.first_iteration),
    .recall_edge_i(edge_of(recall.number, recall.part)),
    .take_edge_i(edge_of(take.number, take.part)),
    .control_i(control), .ask_degree_i(write_i.degree), .ask_iteration_i(write_i.iteration),
    .seed_llr_i(ext_llr_i), .take_sign_i(take_sign), .take_mag_i(take_mag),
    .answer_mag_o(answer_mag), .answer_least_o(answer_least), .answer_min_o(answer_min),
    .answer_index_o(answer_index), .answer_parity_o(answer_parity),
    .answer_ext_sign_o(answer_ext_sign)
  );

`ifndef SYNTHESIS
  // The words that have been read, and cannot be forwarded yet to an edge that is in stage 0.
  // This goes by what passes here, and so holds the interlock to account.
  localparam int Words = CoreColumns * Folds;
  localparam int Freed = WriteStages - 1 + int'(Deep) - SelectStage;

  /* verilator lint_off UNUSEDSIGNAL */
  write_t         freeing;
  /* verilator lint_on UNUSEDSIGNAL */
  bit [Words-1:0] owed_q, still_owed, taken;
  bit             flushed_q;

  assign freeing    = writes[Freed*WriteBits+:WriteBits];
  assign still_owed = owed_q & ~(Words'(freeing.valid) << word_of(freeing.column, freeing.word));
  assign taken      = Words'(read_i.valid) << word_of(read_i.column, read_i.word);

  always @(posedge clk_i) begin
    owed_q    <= flush_i ? '0 : still_owed | taken;
    flushed_q <= flushed_q || flush_i;
    if (flushed_q && !flush_i) begin
      a_written_back: assert ((still_owed & taken) == '0)
        else $fatal(1, "column %0d is read before it is written back", read_i.column);
    end
  end
`endif
endmodule
