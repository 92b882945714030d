// The read network (APP ports to slots) or the write network (slots to APP ports).
// Data passes combinationally; the layer comes a cycle ahead, to keep its decoding off that path.
// An output has multiplexer inputs only for the links that some layer uses. While it is not
// active, its data means nothing.
module ldpc_nr_layer_network #(
  parameter int Bg    = 2,
  parameter int Rows  = 40,
  parameter bit Plain = 1'b0,
  parameter int Width = 312,
  parameter bit Write = 1'b0,
  localparam int Layers  = ldpc_nr_layer_pkg::layers(Rows, Plain),
  localparam int Slots   = ldpc_nr_layer_slots_pkg::slots(Bg),
  localparam int Ports   = ldpc_nr_layer_pkg::ports(Bg, Rows, Plain),
  localparam int Inputs  = Write ? Slots : Ports,
  localparam int Outputs = Write ? Ports : Slots
) (
  input  logic                      clk_i,
  input  logic [$clog2(Layers)-1:0] layer_d_i,
  input  logic [Inputs*Width-1:0]   data_i,
  output logic [Outputs*Width-1:0]  data_o,
  output logic [Outputs-1:0]        active_o
);
  // For each output and each input, the layers in which the two are linked.
  function automatic logic [Outputs*Inputs*Layers-1:0] find_links();
    logic [Outputs*Inputs*Layers-1:0] links;
    int column, port, link;
    links = 0;
    for (int row = 0; row < Rows; row++) begin
      for (int slot = 0; slot < Slots; slot++) begin
        column = ldpc_nr_layer_pkg::slot_column(Bg, Plain, row, slot);
        if (column >= 0) begin
          port = ldpc_nr_layer_pkg::column_port(Bg, Plain, column);
          link = Write ? port * Inputs + slot : slot * Inputs + port;
          links[link*Layers+ldpc_nr_layer_pkg::row_layer(Plain, row)] = 1'b1;
        end
      end
    end
    return links;
  endfunction

  localparam logic [Outputs*Inputs*Layers-1:0] Links = find_links();

  // The `rank`th input that is ever linked to `out`; with a rank past the last, minus their count.
  function automatic int source(int out, int rank);
    int count = 0;
    for (int in = 0; in < Inputs; in++) begin
      if (Links[(out*Inputs+in)*Layers+:Layers] != '0) begin
        if (count == rank) return in;
        count++;
      end
    end
    return -count;
  endfunction

  for (genvar out = 0; out < Outputs; out++) begin : g_output
    localparam int Sources = -source(out, Inputs);
    logic [Sources-1:0] selected_q;
    logic [Sources*Width-1:0] offered;
    logic [Width-1:0] chosen;

    for (genvar rank = 0; rank < Sources; rank++) begin : g_source
      localparam int In = source(out, rank);
      localparam logic [Layers-1:0] When = Links[(out*Inputs+In)*Layers+:Layers];
      always_ff @(posedge clk_i) selected_q[rank] <= When[layer_d_i];
      assign offered[rank*Width+:Width] = data_i[In*Width+:Width];
    end

    always_comb begin
      chosen = '0;
      for (int rank = 0; rank < Sources; rank++) begin
        if (selected_q[rank] || Sources == 1) chosen |= offered[rank*Width+:Width];
      end
    end

    assign data_o[out*Width+:Width] = chosen;
    assign active_o[out] = |selected_q;
  end
endmodule
