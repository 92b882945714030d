// CMVP unit: a bit keeps its latest decision if it is confident or persistent, and otherwise takes
// the majority of its last Votes decisions.
//
// app_i comes from the BNU set. decisions_i and voted_o are about the word that left the bit side
// in the previous phase; voted_o has a meaning once that word has had Votes iterations.
// Model: ldpc_golden.cmvp.Cmvp
module ldpc_wimax_cmvp #(
  parameter int Confidence  = 32,  // C: an APP of this magnitude is confident; 0 for no such test
  parameter int Persistence = 0,   // P: this many equal decisions are persistent; 0 for no such test
  parameter int Votes       = 3    // MV
) (
  input  logic                                                          clk_i,
  input  logic                                                          half_i,
  input  logic [ldpc_wimax_pkg::NodeLanes*ldpc_wimax_pkg::AppWidth-1:0] app_i,
  input  logic [ldpc_wimax_pkg::CodeBits-1:0]                           decisions_i,
  output logic [ldpc_wimax_pkg::CodeBits-1:0]                           voted_o
);
  localparam int Bits = ldpc_wimax_pkg::CodeBits;
  localparam int AppWidth = ldpc_wimax_pkg::AppWidth;
  localparam int Majority = Votes / 2 + 1;
  localparam int Phases = 2 * (Votes - 1);

  logic [ldpc_wimax_pkg::NodeLanes-1:0] lane_confident;
  logic [Bits-1:0] confident;

  function automatic logic is_confident(input logic signed [AppWidth-1:0] app);
    return Confidence != 0 && (int'(app) >= Confidence || int'(app) <= -Confidence);
  endfunction

  always_comb begin
    for (int i = 0; i < ldpc_wimax_pkg::NodeLanes; i++) begin
      lane_confident[i] = is_confident(app_i[i*AppWidth+:AppWidth]);
    end
  end

  ldpc_wimax_collect u_confident (.clk_i, .half_i, .flags_i(lane_confident), .word_o(confident));

  // The two words take turns, so one shift register serves both: every second entry is this word's.
  logic [Phases*Bits-1:0] earlier_q;
  logic [(Phases+1)*Bits-1:0] history;
  assign history = {earlier_q, decisions_i};

  always_ff @(posedge clk_i) begin
    if (half_i) earlier_q <= history[Phases*Bits-1:0];
  end

  function automatic logic [Bits-1:0] vote(input logic [(Phases+1)*Bits-1:0] words,
                                           input logic [Bits-1:0] sure);
    logic [(Majority+1)*Bits-1:0] at_least;  // entry n: the bits with n or more votes for 1
    logic [Bits-1:0] latest, word, persistent, keep;
    latest = words[0+:Bits];
    persistent = {Bits{Persistence != 0}};
    at_least = {{Majority{Bits'(0)}}, {Bits{1'b1}}};
    for (int age = 0; age < Votes; age++) begin
      word = words[2*age*Bits+:Bits];
      if (age < Persistence) persistent &= ~(word ^ latest);
      for (int n = Majority; n > 0; n--) begin
        at_least[n*Bits+:Bits] = at_least[n*Bits+:Bits] | (at_least[(n-1)*Bits+:Bits] & word);
      end
    end
    keep = sure | persistent;
    return (keep & latest) | (~keep & at_least[Majority*Bits+:Bits]);
  endfunction

  assign voted_o = vote(history, confident);
endmodule
