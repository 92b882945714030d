// The part that all serial check node units share: the sign product, and which edge is the least.
//
// A row is an optional seed edge, given with start_i, then one edge on each cycle with valid_i.
// start_i comes before the row's first edge, at the earliest with the last edge of the row before.
// From the cycle after last_i until the next last_i, the outputs describe the finished row.
// Edges carry any distinct numbers but all ones, which stands for the seed.
module ldpc_cnu_serial_track #(
  parameter int Lanes     = 384,
  parameter int EdgeWidth = 5
) (
  input  logic                       clk_i,
  input  logic                       start_i,
  input  logic                       seeded_i,     // with start_i: the row has a seed
  input  logic [Lanes-1:0]           seed_sign_i,
  input  logic                       valid_i,
  input  logic                       last_i,
  input  logic [EdgeWidth-1:0]       edge_i,
  input  logic [Lanes-1:0]           sign_i,
  input  logic [Lanes-1:0]           lower_i,      // this edge is below all before it
  input  logic [EdgeWidth-1:0]       ask_edge_i,
  input  logic                       ask_seed_i,   // ask about the seed too
  output logic [Lanes-1:0]           least_o,      // the least edge is one that was asked about
  output logic [Lanes*EdgeWidth-1:0] index_o,      // the least edge
  output logic [Lanes-1:0]           parity_o      // the product of all signs
);
  localparam logic [EdgeWidth-1:0] Seed = '1;

  logic [Lanes*EdgeWidth-1:0] index_d, index_q;
  logic [Lanes-1:0]           parity_q;

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      index_d[i*EdgeWidth+:EdgeWidth] = lower_i[i] ? edge_i : index_q[i*EdgeWidth+:EdgeWidth];
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i)      {index_q, parity_q} <= {{Lanes{Seed}}, seed_sign_i & {Lanes{seeded_i}}};
    else if (valid_i) {index_q, parity_q} <= {index_d, parity_q ^ sign_i};
    if (valid_i && last_i) {index_o, parity_o} <= {index_d, parity_q ^ sign_i};
  end

  always_comb begin
    for (int i = 0; i < Lanes; i++) begin
      least_o[i] = index_o[i*EdgeWidth+:EdgeWidth] == ask_edge_i
                || index_o[i*EdgeWidth+:EdgeWidth] == Seed && ask_seed_i;
    end
  end
endmodule
