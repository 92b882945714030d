"""An FPGA netlist as the table of numbers that ldpc_netlist.sv simulates."""

from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from ldpc_flow.synthesis.circuit import Memory
from ldpc_flow.synthesis.elaboration import number
from ldpc_flow.synthesis.netlist import RAM_READ, Netlist

# A flip-flop's next value from q, d, enable and reset, by the value that the reset gives.
_NEXT = (0x00CA, 0xFFCA)


@dataclass
class Table:
    nets: int
    bits: int = 0
    fixed: list[int] = field(default_factory=list)  # the truth tables, at the start of the store
    cells: list[list[int]] = field(default_factory=list)
    writes: list[list[int]] = field(default_factory=list)
    flops: list[list[int]] = field(default_factory=list)

    def words(self) -> list[int]:
        words = [len(self.fixed), *self.fixed]
        for rows in (self.cells, self.writes, self.flops):
            words += [len(rows), *chain.from_iterable(rows)]
        return words

    def add_truth_table(self, table: int, inputs: int) -> int:
        self.fixed += [table >> row & 1 for row in range(1 << inputs)]
        self.bits = len(self.fixed)
        return self.bits - (1 << inputs)

    def add_cell(self, base: int, pins: list[int]) -> int:
        """Returns the new net that it drives."""
        self.cells.append([self.nets, *_place(base, pins)])
        self.nets += 1
        return self.nets - 1


def tabulate(netlist: Netlist) -> Table:
    table = Table(netlist.nets)
    widths = [max(len(kind.pins) - 1, 0) for kind in netlist.kinds]
    bases = [table.add_truth_table(k.table, n) for k, n in zip(netlist.kinds, widths, strict=True)]
    following = [table.add_truth_table(truth, 4) for truth in _NEXT]
    reads: dict[int, list[int]] = {}
    clocked = [read for ram in netlist.circuit.memories for read in _add_ram(table, ram, reads)]

    order = np.concatenate(list(netlist.waves()))
    columns = (netlist.kind[order], netlist.inputs[order], netlist.output[order])
    for kind, inputs, output in zip(*(column.tolist() for column in columns), strict=True):
        if netlist.kinds[kind] == RAM_READ:
            table.cells.append([output, *reads[output]])
        else:
            table.cells.append([output, *_place(bases[kind], inputs[: widths[kind]])])
    flops = [(f.q, f.d, f.enable, f.reset, f.reset_value) for f in netlist.circuit.flops]
    flops += [(q, table.add_cell(base, pins), enable, 0, 0) for q, base, pins, enable in clocked]
    for *pins, value in flops:
        table.flops.append([pins[0], table.add_cell(following[value], pins)])
    return table


def _place(base: int, pins: list[int]) -> list[int]:
    return [base, len(pins), *reversed(pins)]


def _add_ram(
    table: Table, ram: Memory, reads: dict[int, list[int]]
) -> list[tuple[int, int, list[int], int]]:
    """Adds its writes, notes its unclocked reads by net, and returns its clocked reads."""
    width, address_width = number(ram.cell, "WIDTH"), number(ram.cell, "ABITS")
    first = table.bits
    table.bits += width << address_width

    def column(side: str, index: int) -> tuple[int, list[int]]:
        port, bit = divmod(index, width)
        address = ram.pins[f"{side}_ADDR"][port * address_width :][:address_width]
        return first + (bit << address_width), address

    for index, data in enumerate(ram.pins["WR_DATA"]):
        table.writes.append([ram.pins["WR_EN"][index], data, *_place(*column("WR", index))])
    clocked = []
    for index, net in enumerate(ram.pins["RD_DATA"]):
        if number(ram.cell, "RD_CLK_ENABLE") >> index // width & 1:
            clocked.append((net, *column("RD", index), ram.pins["RD_EN"][index // width]))
        else:
            reads[net] = _place(*column("RD", index))
    return clocked
