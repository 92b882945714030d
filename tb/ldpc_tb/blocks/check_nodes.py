"""Block-level tests of the serial check nodes, an edge a cycle, against the model's rule."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from cocotb.triggers import RisingEdge

from ldpc_cores.contract import MAX_ITERATIONS
from ldpc_cores.nr_serial.blocks import EXTENSION, INDEX_WIDTH, CheckNodes
from ldpc_golden import Fixed
from ldpc_golden.arrays import Llrs
from ldpc_golden.formats import largest
from ldpc_golden.rules import CheckNode
from ldpc_golden.rules.single_minimum import SingleMinimum
from ldpc_tb.agents.clock import start_clock
from ldpc_tb.backdoor.lanes import pack_lanes
from ldpc_tb.backdoor.storage import read_lanes
from ldpc_tb.base.cover import Counters
from ldpc_tb.base.test import BenchTest
from ldpc_tb.decoder.coverage.rules import Checks, rule_hits, rule_point

DEGREES = (3, 4, 5, 6, 7, 8, 9, 10, 19)  # all that the base graphs have
# The fields of `nodes_t` and their widths, from the top bit down.
CONTROL = {
    "start": 1,
    "seeded": 1,
    "valid": 1,
    "last": 1,
    "column": INDEX_WIDTH,
    "ask_column": INDEX_WIDTH,
    "ask_second": 1,
}


@dataclass(frozen=True)
class Row:
    """One update of a row's checks. Updates with the same `slot` share their history."""

    slot: int
    iteration: int
    seeded: bool  # its first edge is an extension column
    vtc: Llrs  # shape (degree, lanes)


class CheckNodeTest(BenchTest):
    """A subclass gives `rows`. They follow each other as closely as the unit allows, or nearly."""

    def rows(self) -> Iterator[Row]:
        raise NotImplementedError

    async def main(self) -> None:
        nodes = self.bench.design
        assert isinstance(nodes, CheckNodes)
        self.nodes, self.full_scale = nodes, largest(nodes.msg_width)
        self.draws = self.rng("rows")
        self._inputs: dict[int, dict[str, int]] = defaultdict(dict)  # by cycle
        self._outputs: dict[int, tuple[str, dict[str, tuple[Llrs, int]]]] = {}
        self._nodes: dict[int, CheckNode] = {}
        self._last_read = self._last_write = 3
        self._rows = 0
        self._coverage = Counters(nodes.core, [rule_point(nodes.model_rule)])
        for row in self.rows():
            self._plan(row)
        assert self._rows, "no row was checked"

        start_clock(self.dut.clk_i)
        for cycle in range(self._last_write + nodes.deep + 1):
            inputs, control = self._inputs[cycle], 0
            for name, width in CONTROL.items():
                control = control << width | inputs.pop(name, 0)
            for name, value in ({"recall_valid_i": 0, "control_i": control} | inputs).items():
                getattr(self.dut, name).value = value
            await RisingEdge(self.dut.clk_i)
            where, outputs = self._outputs.get(cycle, ("", {}))
            for name, (want, width) in outputs.items():
                got = read_lanes(getattr(self.dut, name), width)
                lane = int(np.argmax(got != want))
                assert got[lane] == want[lane], (
                    f"{where}, lane {lane}: {name} is {got[lane]}, not {want[lane]}"
                )

    def record(self) -> dict[str, Any]:
        return {"layers": self._rows, "coverage": self._coverage.record()}

    def _plan(self, row: Row) -> None:
        self._rows += 1
        edges = row.vtc[int(row.seeded) :]
        columns = self.draws.permutation(EXTENSION)[: len(edges)]
        times = self._last_read + np.cumsum(1 + (self.draws.random(len(edges)) < 0.1))
        times[-1] = self._last_read = max(int(times[-1]), self._last_write)
        self._last_write = self._last_read + len(edges)
        width, inputs = self.nodes.msg_width, self._inputs

        seed = np.abs(row.vtc[0]) | (row.vtc[0] < 0) << width - 1
        inputs[times[0] - 2].update(start=1, seeded=int(row.seeded))
        inputs[times[0] - 1].update(seed_llr_i=pack_lanes(seed, width))
        for edge, (time, vtc) in enumerate(zip(times, edges, strict=True)):
            number, last = row.slot + edge, int(edge == len(edges) - 1)
            inputs[time - 3].update(recall_valid_i=int(row.iteration > 0), recall_edge_i=number)
            inputs[time - 1].update(valid=1, last=last, column=int(columns[edge]))
            inputs[time].update(
                take_edge_i=number,
                take_sign_i=pack_lanes(vtc < 0, 1),
                take_mag_i=pack_lanes(np.abs(vtc), width - 1),
            )
        self._plan_answers(row, np.append([EXTENSION] * row.seeded, columns).astype(np.int32))

    def _plan_answers(self, row: Row, columns: Llrs) -> None:
        width, degree = self.nodes.msg_width, len(row.vtc)
        number_format = Fixed(width, width + 2)
        if row.iteration == 0 or row.slot not in self._nodes:
            degrees = np.ones((degree, 1), dtype=np.intp)
            self._nodes[row.slot] = CheckNode(0, not row.seeded, degrees, number_format)
        node = self._nodes[row.slot]
        node.iteration = row.iteration
        previous = node.memory.get("previous", np.zeros_like(row.vtc))
        ctv = np.abs(
            number_format.saturate_ctv(self.nodes.model_rule.check_to_variable(row.vtc, node))
        )
        erased = node.memory.get("erased", np.zeros(row.vtc.shape, dtype=bool))
        core = np.full(self.nodes.lanes, node.core)
        checks = Checks(number_format, row.vtc, ctv, core, node.column_degrees, previous, erased)
        self._coverage.sample(rule_hits(self.nodes.model_rule, checks))
        magnitude = np.where(erased, 0, np.abs(row.vtc))
        least, index = magnitude.min(axis=0), columns[magnitude.argmin(axis=0)]
        if self.nodes.rule != "amin":  # these start from full scale, in the seed's name
            index[least == self.full_scale] = EXTENSION
        of_row = {
            "answer_min_o": (least, width - 1),
            "answer_index_o": (index, INDEX_WIDTH),
            "answer_parity_o": (np.bitwise_xor.reduce(row.vtc < 0), 1),
            "answer_ext_sign_o": ((row.vtc[0] < 0) & row.seeded, 1),
        }
        for slot, edge in enumerate(self.draws.permutation(np.arange(row.seeded, degree))):
            time = self._last_read + self.nodes.deep + 1 + slot
            self._inputs[self._last_read + slot].update(
                ask_degree_i=degree,
                ask_iteration_i=row.iteration,
                ask_column=int(columns[edge]),
                ask_second=int(slot == 1),
            )
            to_seed = (index == EXTENSION) & (slot == 1)
            of_edge = {
                "answer_mag_o": (np.where(to_seed, ctv[0], ctv[edge]), width - 1),
                "answer_least_o": (to_seed | (index == columns[edge]), 1),
            }
            where = f"row {self._rows} (degree {degree}, iteration {row.iteration}), edge {edge}"
            last = time == self._last_write + self.nodes.deep
            self._outputs[time] = where, of_edge | (of_row if last else {})

    def signed(self, magnitudes: Llrs) -> Llrs:
        values: Llrs = (magnitudes * self.draws.choice([-1, 1], magnitudes.shape)).astype(np.int32)
        return values

    def in_lanes(self, cases: Llrs) -> Iterator[Llrs]:
        """Rows of shape (values, lanes) that between them hold all of `cases`, (count, values)."""
        lanes = self.nodes.lanes
        for first in range(0, len(cases), lanes):
            yield cases.take(np.arange(first, first + lanes), axis=0, mode="wrap").T


class RandomRows(CheckNodeTest):
    """A wrong message for some degree, tie or iteration; state that leaks from row to row."""

    title = "random_rows"

    def rows(self) -> Iterator[Row]:
        shape, top = (max(DEGREES), self.nodes.lanes), self.full_scale
        weighted = isinstance(self.nodes.model_rule, SingleMinimum)
        slots = [(degree, degree < 11 and index % 3 != 2) for index, degree in enumerate(DEGREES)]
        # An extension column's VTC never changes.
        seeds = self.signed(self.draws.integers(0, top + 1, shape))
        for iteration in range(MAX_ITERATIONS if weighted else 8):
            for slot, (degree, seeded) in enumerate(slots):
                # Each lane draws from a range of its own, so that narrow ones give ties.
                ends = np.sort(self.draws.integers(-2, top + 3, (2, shape[1])), axis=0)
                drawn = self.draws.integers(ends[0], ends[1] + 1, shape)
                vtc = self.signed(drawn.clip(0, top)[:degree])
                vtc[: int(seeded)] = seeds[slot]
                yield Row(slot * max(DEGREES), iteration, seeded, vtc)


class EveryTriple(CheckNodeTest):
    """One wrong entry in a comparison, a correction or the box-plus table."""

    title = "every_triple"

    @classmethod
    def applies(cls, design: CheckNodes) -> bool:
        return design.msg_width <= 6

    def rows(self) -> Iterator[Row]:
        triples = np.array(list(itertools.product(range(self.full_scale + 1), repeat=3)))
        for number, magnitudes in enumerate(self.in_lanes(triples)):
            yield Row(number % 2 * 3, 0, number % 4 > 0, self.signed(magnitudes))


class EveryErasure(CheckNodeTest):
    """A threshold that is off by one, for any previous and new VTC; two erasures in a row."""

    title = "every_erasure"

    @classmethod
    def applies(cls, design: CheckNodes) -> bool:
        return design.self_correcting

    def rows(self) -> Iterator[Row]:
        values = range(-self.full_scale, self.full_scale + 1)
        pairs = np.array(list(itertools.product(values, repeat=2)), dtype=np.int32)
        strong = np.full(self.nodes.lanes, self.full_scale, dtype=np.int32)
        for previous, new in self.in_lanes(pairs):
            for iteration, vtc in enumerate((previous, new, -new)):
                yield Row(0, iteration, True, np.stack([strong, vtc, strong]))
                yield Row(2, iteration, False, np.stack([strong, strong, -vtc]))
