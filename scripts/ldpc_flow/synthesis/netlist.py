"""The mapped logic of a whole design, flat, and its longest paths."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ldpc_flow.errors import ToolError
from ldpc_flow.synthesis.circuit import Circuit
from ldpc_flow.synthesis.mapping import Gate, Kind, Mapper
from ldpc_flow.synthesis.slices import Copies, Shape, cut

Numbers = NDArray[np.int64]

_PINS = 12  # room for the inputs of any cell, and for the address of a register file
RAM_READ = Kind("$read", (), 0, 1)  # from the address to one bit of an unclocked read


@dataclass(frozen=True)
class Timing:
    levels: int  # between ports, flip-flops and clocked memory ports
    by_block: dict[str, int]  # the longest run of cells within each block
    path: str


class Netlist:
    """One row a cell. Nets between slices have the numbers of the circuit's literals."""

    def __init__(self, circuit: Circuit, flop_inputs: dict[int, str], mapper: Mapper) -> None:
        """`flop_inputs` has the literals that the flip-flops need, each with one's name."""
        self.circuit = circuit
        self.sinks = {bit: name for name, bits in circuit.outputs.items() for bit in bits}
        self.sinks |= {bit: ram.name for ram in circuit.memories for bit in ram.inputs()}
        self.sinks |= flop_inputs
        self.blocks = sorted({region.block for region in circuit.regions})
        self.nets = 2 * len(circuit.left)
        self._kinds: dict[Kind, int] = {}
        parts = [
            self._place(shape, mapper.map(shape, len(copies.nets)), copies)
            for shape, copies in cut(circuit, list(self.sinks)).items()
        ]
        cells = np.concatenate([*parts, self._reads()])
        self.kinds = list(self._kinds)
        self.kind, self.block, self.output = cells[:, :3].T
        self.inputs = cells[:, 3 : 3 + max(1, int(cells[:, 3:].any(axis=0).sum()))]

    def area_by_block(self) -> dict[str, float]:
        areas = np.array([kind.area for kind in self.kinds], dtype=float)[self.kind]
        sums = np.bincount(self.block, areas, minlength=len(self.blocks))
        return dict(zip(self.blocks, sums.tolist(), strict=True))

    def waves(self) -> Iterator[Numbers]:
        """The cells, in groups that read only what earlier groups drive."""
        known = np.ones(self.nets, dtype=bool)
        known[self.output] = False
        waiting = np.arange(len(self.output))
        while waiting.size:
            ready = known[self.inputs[waiting]].all(axis=1)
            if not ready.any():
                block = self.blocks[self.block[waiting[0]]]
                raise ToolError(f"there is a combinational loop through {block}")
            known[self.output[waiting[ready]]] = True
            yield waiting[ready]
            waiting = waiting[~ready]

    def timing(self) -> Timing:
        levels = np.array([kind.levels for kind in self.kinds], dtype=int)[self.kind]
        driver = np.full(self.nets, -1)
        driver[self.output] = np.arange(len(self.output))
        block_of = np.full(self.nets, -1)
        block_of[self.output] = self.block
        arrival, within = np.zeros((2, self.nets), dtype=np.int32)
        for cells in self.waves():
            inputs, outputs = self.inputs[cells], self.output[cells]
            inside = block_of[inputs] == self.block[cells, None]
            arrival[outputs] = arrival[inputs].max(axis=1) + levels[cells]
            within[outputs] = (within[inputs] * inside).max(axis=1) + levels[cells]

        end = net = max(self.sinks, key=lambda sink: arrival[sink])
        passed = []
        while (cell := driver[net]) >= 0:
            passed += [self.blocks[self.block[cell]]] * levels[cell]
            net = self.inputs[cell, arrival[self.inputs[cell]].argmax()]
        steps = [f"{block} {len(list(run))}" for block, run in groupby(reversed(passed))]
        longest = [within[block_of == index].max(initial=0) for index in range(len(self.blocks))]
        return Timing(
            levels=int(arrival[end]),
            by_block=dict(zip(self.blocks, map(int, longest), strict=True)),
            path=" > ".join([self._source(int(net)), *steps, self.sinks[end]]),
        )

    def _source(self, net: int) -> str:
        names = {flop.q: flop.name for flop in self.circuit.flops}
        names |= {bit: ram.name for ram in self.circuit.memories for bit in ram.pins["RD_DATA"]}
        names |= {bit: name for name, bits in self.circuit.inputs.items() for bit in bits}
        return names.get(net, "a constant")

    def _kind(self, kind: Kind) -> int:
        return self._kinds.setdefault(kind, len(self._kinds))

    def _place(self, shape: Shape, gates: list[Gate], copies: Copies) -> Numbers:
        """The rows of all copies of one slice. Unused pins are on net 0, the constant."""
        names = ["", *(f"i{n}" for n in range(shape.inputs))]
        names += [f"o{n}" for n in range(len(shape.outputs))]
        column = {name: index for index, name in enumerate(names)}
        for gate in gates:
            column.setdefault(gate.output, len(column))
        count, inner = len(copies.nets), len(column) - len(names)
        fresh = self.nets + np.arange(count * inner).reshape(count, inner)
        self.nets += fresh.size
        nets = np.hstack([np.zeros((count, 1), dtype=int), copies.nets, fresh])
        pins = [[column[net] for net in (gate.output, *gate.inputs)] for gate in gates]
        rows = np.empty((count, len(gates), 3 + _PINS), dtype=np.int64)
        rows[..., 0] = [self._kind(gate.kind) for gate in gates]
        rows[..., 1] = [[self.blocks.index(block)] for block in copies.blocks]
        rows[..., 2:] = nets[:, [_padded(used, 1 + _PINS) for used in pins]]
        return rows.reshape(-1, 3 + _PINS)

    def _reads(self) -> Numbers:
        rows = [
            _padded([self._kind(RAM_READ), self.blocks.index(ram.block), bit, *live], 3 + _PINS)
            for ram in self.circuit.memories
            for address, data in ram.unclocked_reads()
            for live in [[bit for bit in address if bit > 1]]
            for bit in data
        ]
        return np.array(rows, dtype=np.int64).reshape(-1, 3 + _PINS)


def _padded(values: list[int], length: int) -> list[int]:
    return values + [0] * (length - len(values))


def for_fpga(circuit: Circuit, mapper: Mapper) -> Netlist:
    """The flip-flops have their own enable and reset pins."""
    pins = {pin: flop.name for flop in circuit.flops for pin in (flop.enable, flop.reset, flop.d)}
    return Netlist(circuit, pins, mapper)


def for_asic(circuit: Circuit, mapper: Mapper) -> Netlist:
    """Enables and resets are logic in front of plain flip-flops."""
    return Netlist(circuit, {flop.next: flop.name for flop in circuit.flops}, mapper)
