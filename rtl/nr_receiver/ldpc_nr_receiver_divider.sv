// Divides, a bit a clock. The results hold from done_o until the next start_i.
// A divisor of 0 takes the same time, and gives nothing of use.
module ldpc_nr_receiver_divider
  import ldpc_nr_receiver_pkg::*;
(
  input  logic   clk_i,
  input  logic   rst_ni,
  input  logic   start_i,
  input  count_t dividend_i,
  input  place_t divisor_i,
  output logic   done_o,  // pulses, a cycle more after start_i than count_t has bits
  output count_t quotient_o,
  output place_t remainder_o
);
  localparam int Steps = $bits(count_t), Width = $bits(place_t);

  place_t         divisor_q;
  logic [Width:0] partial, less;
  logic [4:0]     steps_q;
  logic           busy_q;

  assign partial = {remainder_o, quotient_o[Steps-1]};
  assign less    = partial - {1'b0, divisor_q};

  always_ff @(posedge clk_i) begin
    busy_q <= rst_ni && (start_i || busy_q && steps_q != 5'd1);
    done_o <= rst_ni && busy_q && steps_q == 5'd1;
    if (start_i) begin
      {quotient_o, remainder_o, divisor_q} <= {dividend_i, place_t'(0), divisor_i};
      steps_q <= 5'(Steps);
    end else if (busy_q) begin
      quotient_o  <= {quotient_o[Steps-2:0], !less[Width]};
      remainder_o <= less[Width] ? partial[Width-1:0] : less[Width-1:0];
      steps_q     <= steps_q - 1'b1;
    end
  end
endmodule
