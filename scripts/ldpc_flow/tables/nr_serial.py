"""The order, shifts and weights of ldpc_nr_serial, as a SystemVerilog package."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path

from ldpc_cores.nr_serial.order import ORDER_FILE, ORDER_VERSION, Layer, all_layers
from ldpc_cores.paths import RTL
from ldpc_flow.tables import HEADER
from ldpc_golden import Fixed
from ldpc_golden.codes import nr
from ldpc_golden.rules import single_minimum

MAX_ITERATIONS = 63
MAX_WEIGHT = 127
WEIGHT_RULES = (
    single_minimum.FixedWeight(),
    single_minimum.VariableWeight(),
    single_minimum.EnhancedVariableWeight(),
)


def search() -> dict[Path, str]:
    from ldpc_flow.tables.nr_serial_search import search_layers

    graphs = [
        f'  "bg{bg}": [\n'
        + ",\n".join(f"    {json.dumps(asdict(layer))}" for layer in search_layers(bg))
        + "\n  ]"
        for bg in nr.MAX_ROWS
    ]
    return {ORDER_FILE: f'{{\n  "version": {ORDER_VERSION},\n' + ",\n".join(graphs) + "\n}\n"}


def _placed_layers() -> Iterator[tuple[int, int, int, Layer]]:
    """Base graph, position in the order, and first edge number of every layer."""
    for bg in nr.MAX_ROWS:
        first = 0
        for position, layer in enumerate(all_layers(bg)):
            yield bg, position, first, layer
            first += len(layer.reads)


def _lookup(
    name: str, width: int, key: str, key_width: int, entries: Iterable[tuple[int, int, str]]
) -> str:
    """A function of the base graph and `key`, from (base graph, key, value) entries."""
    cases = "".join(
        f"      {{1'b{bg - 1}, {key_width}'d{index}}}: {name} = {value};\n"
        for bg, index, value in entries
    )
    return f"""\
  function automatic logic [{width - 1}:0] {name}(logic bg2, logic [{key_width - 1}:0] {key});
    case ({{bg2, {key}}})
{cases}\
      default: {name} = '1;
    endcase
  endfunction
"""


def _shifts(bg: int, row: int, column: int) -> str:
    rows = [nr.base_graph(bg, index)[row] for index in reversed(range(len(nr.SET_BASES)))]
    return "{" + ", ".join(f"9'd{r.shifts[r.columns.index(column)]}" for r in rows) + "}"


def _weights(rule: single_minimum.SingleMinimum) -> str:
    """One line of the table for each group of row degrees that share their weights."""
    degrees = sorted({row.degree for bg in nr.MAX_ROWS for row in nr.base_graph(bg, 0)})
    groups: dict[tuple[int, ...], list[int]] = {}
    for degree in degrees:
        steps = (rule.weight_steps(degree, n, Fixed(6, 8)) for n in range(MAX_ITERATIONS + 1))
        groups.setdefault(tuple(min(int(w), MAX_WEIGHT) for w in steps), []).append(degree)
    cases = ""
    for number, (weights, members) in enumerate(groups.items(), 1):
        label = "default" if number == len(groups) else ", ".join(f"5'd{d}" for d in members)
        words = [f"7'd{weight}" for weight in reversed(weights)]
        lines = ",\n".join("        " + ", ".join(words[n : n + 8]) for n in range(0, 64, 8))
        cases += f"      {label}: {rule.name}_weights = {{\n{lines}}};\n"
    return f"""\
  function automatic logic [64*7-1:0] {rule.name}_weights(logic [4:0] degree);
    case (degree)
{cases}\
    endcase
  endfunction
"""


def generate() -> dict[Path, str]:
    layers = list(_placed_layers())
    rows = [(bg, position, f"6'd{layer.row}") for bg, position, _, layer in layers]
    spans = [
        (bg, position, f"{{9'd{first}, 9'd{first + len(layer.reads) - 1}}}")
        for bg, position, first, layer in layers
    ]
    columns, shifts, written, slots = [], [], [], []
    for bg, _, first, layer in layers:
        for number, (read, write) in enumerate(zip(layer.reads, layer.writes, strict=True), first):
            columns.append((bg, number, f"5'd{read}"))
            shifts.append((bg, number, _shifts(bg, layer.row, read)))
            written.append((bg, number, f"{{9'd{first + layer.reads.index(write)}, 5'd{write}}}"))
            slots.append((bg, number, f"5'd{layer.writes.index(read)}"))
    weights = "\n".join(_weights(rule) for rule in WEIGHT_RULES)
    text = f"""{HEADER}\
// The tables of ldpc_nr_serial. Edges are numbered in the order in which they are read.
// Model: ldpc_cores.nr_serial.order
package ldpc_nr_serial_table_pkg;
  // The row at each position of the layer order; all ones past its end.
{_lookup("layer_row", 6, "position", 6, rows)}
  // That row's first and last edge.
{_lookup("layer_edges", 18, "position", 6, spans)}
{_lookup("edge_column", 5, "number", 9, columns)}
  // The edge, and its column, that a row writes in the place where it read edge `slot`.
{_lookup("written_edge", 14, "slot", 9, written)}
  // The other way round: which of its row's writes an edge is, from 0.
{_lookup("edge_slot", 5, "number", 9, slots)}
  // TS 38.212 Tables 5.3.2-2 and 5.3.2-3, lifting set 0 in the low bits.
{_lookup("edge_shifts", 72, "number", 9, shifts)}
  // The single-minimum weights at 4 steps per unit of LLR, by row degree: the last iteration first.
{weights}\
endpackage
"""
    return {RTL / "generated/ldpc_nr_serial_table_pkg.sv": text}
