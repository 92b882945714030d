// Simulates a synthesised netlist that is given as a table, which export.py writes. Compiling
// 150,000 cells as Verilog takes minutes; this takes seconds.
//
// Every LUT and every RAM read looks one bit up in `store`, at its base plus the value of its pins.
// Flip-flops and RAMs start random. Inputs are taken at the clock edge, as the stream contract's are.
module ldpc_netlist #(
  parameter string File    = "",
  parameter int    Words   = 1,  // in the file
  parameter int    Nets    = 2,
  parameter int    Bits    = 1,  // in `store`
  parameter int    Inputs  = 1,
  parameter int    Outputs = 1
) (
  input  logic               clk_i,
  input  logic [Inputs-1:0]  pins_i,
  output logic [Outputs-1:0] pins_o
);
  int word[Words];
  bit net[Nets];
  bit store[Bits];
  int at, cells_at;

  function automatic int take();
    at++;
    return word[at-1];
  endfunction

  // A base, a count, and that many pins from the most significant down.
  function automatic int place();
    int base, index;
    base  = take();
    index = 0;
    for (int pins = take(); pins > 0; pins--) index = 2 * index + int'(net[take()]);
    return base + index;
  endfunction

  // The cells are listed after the cells that drive them.
  task automatic settle();
    int driven;
    at = cells_at;
    for (int cells = take(); cells > 0; cells--) begin
      driven      = take();
      net[driven] = store[place()];
    end
  endtask

  initial begin
    $readmemh(File, word);
    for (int index = 0; index < Nets; index++) net[index] = index < 2 ? 1'(index) : 1'($urandom);
    for (int index = 0; index < Bits; index++) store[index] = 1'($urandom);
    at = Inputs + Outputs;
    for (int index = 0, fixed = take(); index < fixed; index++) store[index] = 1'(take());
    cells_at = at;
  end

  always @(posedge clk_i) begin
    int target;
    bit enable, data;
    logic [Outputs-1:0] pins;
    for (int pin = 0; pin < Inputs; pin++) net[word[pin]] = pins_i[pin];
    settle();
    for (int writes = take(); writes > 0; writes--) begin
      enable = net[take()];
      data   = net[take()];
      target = place();
      if (enable) store[target] = data;
    end
    // Each flip-flop has a cell of its own for its next value, so their order does not matter.
    for (int flops = take(); flops > 0; flops--) begin
      target      = take();
      net[target] = net[take()];
    end
    settle();
    for (int pin = 0; pin < Outputs; pin++) pins[pin] = net[word[Inputs+pin]];
    pins_o <= pins;
  end
endmodule
