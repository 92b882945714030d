// The APP registers, with the selective-shift structure of Cui et al., Fig. 15.
//
// Columns that share a port form a ring: the port reads its head, and a write enters at its tail
// while the others move up. Each is used once an iteration, in order, so the ring comes full circle.
// llr_i and signs_o are in codeword order, which the store is in only between iterations.
module ldpc_nr_layer_app_store #(
  parameter int Bg       = 2,
  parameter int Z        = 52,
  parameter int Rows     = 40,
  parameter bit Plain    = 1'b0,
  parameter int LlrWidth = 4,
  parameter int AppWidth = 6,
  localparam int Columns = ldpc_nr_pkg::info_columns(Bg) + Rows,
  localparam int Ports   = ldpc_nr_layer_pkg::ports(Bg, Rows, Plain),
  localparam int Width   = Z * AppWidth
) (
  input  logic                          clk_i,
  input  logic                          load_i,
  input  logic [Columns*Z*LlrWidth-1:0] llr_i,
  output logic [Ports*Width-1:0]        rdata_o,
  input  logic [Ports-1:0]              we_i,
  input  logic [Ports*Width-1:0]        wdata_i,
  output logic [Columns*Z-1:0]          signs_o
);
  logic [Columns*Width-1:0] app_q;

  // The first column from `from` on that belongs to `port`; -1 if there is none.
  function automatic int ring_member(int port, int from);
    for (int column = from; column < Columns; column++) begin
      if (ldpc_nr_layer_pkg::column_port(Bg, Plain, column) == port) return column;
    end
    return -1;
  endfunction

  // An extension bit has one check, so its APP is its input plus one message: one bit wider than
  // the input. Nothing reads the bits above those, and synthesis drops their registers.
  function automatic int used_bits(int column);
    return column >= ldpc_nr_layer_pkg::core_columns(Bg) && LlrWidth < AppWidth ? LlrWidth + 1
                                                                                : AppWidth;
  endfunction

  function automatic logic [Width-1:0] widened(logic [Z*LlrWidth-1:0] llr, int rotation);
    logic [Width-1:0] app;
    for (int lane = 0; lane < Z; lane++) begin
      app[lane*AppWidth+:AppWidth] = AppWidth'($signed(llr[(lane+rotation)%Z*LlrWidth+:LlrWidth]));
    end
    return app;
  endfunction

  function automatic logic [Z-1:0] signs(logic [Width-1:0] app, int used, int rotation);
    logic [Z-1:0] stored;
    for (int lane = 0; lane < Z; lane++) stored[lane] = app[lane*AppWidth+used-1];
    return stored << rotation | stored >> (Z - rotation);
  endfunction

  for (genvar column = 0; column < Columns; column++) begin : g_column
    localparam int Port = ldpc_nr_layer_pkg::column_port(Bg, Plain, column);
    localparam int Behind = ring_member(Port, column + 1);
    localparam int Rotation = ldpc_nr_layer_pkg::rotation_before(Bg, Z, Rows, 0, column);
    localparam int Used = used_bits(column);
    logic [Width-1:0] next;

    if (Behind < 0) begin : g_tail
      assign next = wdata_i[Port*Width+:Width];
    end else begin : g_body
      assign next = app_q[Behind*Width+:Width];
    end

    always_ff @(posedge clk_i) begin
      if (load_i) begin
        app_q[column*Width+:Width] <= widened(llr_i[column*Z*LlrWidth+:Z*LlrWidth], Rotation);
      end else if (we_i[Port]) begin
        app_q[column*Width+:Width] <= next;
      end
    end

    assign signs_o[column*Z+:Z] = signs(app_q[column*Width+:Width], Used, Rotation);
  end

  for (genvar port = 0; port < Ports; port++) begin : g_port
    localparam int Head = ring_member(port, 0);
    localparam int Used = used_bits(Head);
    localparam logic [Width-1:0] Low = {Z{AppWidth'(2 ** Used - 1)}};
    localparam logic [Width-1:0] Sign = {Z{AppWidth'(2 ** (Used - 1))}};
    logic [Width-1:0] head, extended;

    assign head = app_q[Head*Width+:Width];
    always_comb begin
      extended = head & Low;
      for (int up = 1; up <= AppWidth - Used; up++) extended |= (head & Sign) << up;
    end
    assign rdata_o[port*Width+:Width] = extended;
  end
endmodule
