"""Reads all eight sub-blocks of wimax_dual's message memories, and its APPs, on every clock."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from ldpc_golden.arrays import Indices, Llrs
from ldpc_tb.cores.wimax_dual import layout
from ldpc_tb.cores.wimax_dual.layout import APP_WIDTH, CODE, EDGES, MSG_WIDTH, Edge
from ldpc_tb.probe import Probe, Snapshot, to_signed, to_unsigned

CHECK_BUSY = "cycles with the check nodes busy"
BIT_BUSY = "cycles with the bit nodes busy"


class Event(StrEnum):
    BOTH_BUSY = "cycles with check and bit nodes busy"
    ALONE = "blocks that ended without a partner"
    OVERTAKES = "blocks that ended before an older one"
    DROPPED = "iterations dropped at an early stop"
    REFUSED = "refused blocks beside a sound one"
    NO_RESULT_SPACE = "cycles without room for a result"
    VOTE_CHANGED = "frames changed by the vote"


# What each sub-block holds of a word after each step of an iteration, as (MMU, sub-block, h_mn).
_HELD = (
    ((0, "a", "00"), (0, "b", "01"), (1, "c", "11"), (1, "d", "10")),
    ((0, "a", "11"), (0, "b", "01"), (0, "c", "00"), (0, "d", "10")),
    ((1, "a", "00"), (1, "b", "10"), (0, "c", "11"), (0, "d", "01")),
    ((1, "a", "11"), (1, "b", "10"), (1, "c", "00"), (1, "d", "01")),
)
_ROW_ENDS = np.cumsum([0, *(row.degree for row in CODE.rows)])
_EDGE_BITS = np.concatenate(CODE.row_bits)


def _read(signal: Any, width: int, lanes: Indices) -> Any:
    """The bits of some lanes. The others may hold X: they are spare, or an absent partner's."""
    text = np.frombuffer(str(signal.value).encode(), dtype=np.uint8)
    bits = text[::-1].reshape(-1, width)[lanes] - np.uint8(ord("0"))
    assert bits.max() <= 1, f"{signal._path} holds X or Z"
    return bits


def _placement(slots: Mapping[Edge, int], name: str, *, bit_order: bool) -> tuple[Indices, Indices]:
    """The edges of a sub-matrix, and the lane of its sub-block for each of their checks."""
    numbers = [number for number, edge in enumerate(EDGES) if edge.submatrix == name]
    lanes = [
        (slots[edge] - (0 if edge.diagonal else layout.DIAGONAL_SLOTS)) * CODE.z
        + (np.arange(CODE.z) + edge.shift * bit_order) % CODE.z
        for edge in (EDGES[number] for number in numbers)
    ]
    return np.array(numbers), np.array(lanes)


_PLACES = [
    {name: _placement(slots, name, bit_order=bool(mmu)) for name in ("00", "01", "10", "11")}
    for mmu, slots in enumerate((layout.MMU0_SLOT, layout.MMU1_SLOT))
]
_COLUMNS = [sorted(c for c in half if c is not None) for half in layout.NODE_COLUMNS]
_APP_LANES = [
    np.array([nodes.index(column) for column in columns])[:, None] * CODE.z + np.arange(CODE.z)
    for nodes, columns in zip(layout.NODE_COLUMNS, _COLUMNS, strict=True)
]


def _by_row(messages: Llrs) -> dict[int, Llrs]:
    return {row: messages[_ROW_ENDS[row] : _ROW_ENDS[row + 1]] for row in range(len(CODE.rows))}


@dataclass
class _Word:
    """A block in the core, with the latest CTV and VTC that the memories showed for each edge."""

    block: int
    steps: int = 0
    messages: Llrs = field(default_factory=lambda: np.zeros((2, len(EDGES), CODE.z), np.int32))


class WimaxDualProbe(Probe):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut)
        self._mmus = (dut.u_mmu0, dut.u_mmu1)
        self._blocks = 0
        self._check: _Word | None = None
        self._bit: _Word | None = None
        self._judged: _Word | None = None
        self._worked: list[tuple[_Word, int, Llrs]] = []  # the last cycle's steps, with their APPs

    def sample(self) -> Iterator[Snapshot]:
        for word, step, app in self._worked:
            yield self._snapshot(word, step, app)
        half = int(self.dut.half.value)
        self._note_work(half)
        if self.dut.loaded.value and not self.dut.result_space.value:
            self.counts[Event.NO_RESULT_SPACE] += 1
        if half:
            self._end_phase()

    def _note_work(self, half: int) -> None:
        control = self.dut.u_control
        if not control.check_valid_q.value:
            self._check = None
        if not control.bit_valid_q.value:
            self._bit = None
        self._worked = []
        if self._check:
            if not self._check.steps:
                channel = _read(self.dut.u_input_buffer.check_side_o, MSG_WIDTH, _EDGE_BITS)
                self._check.messages[1] = to_signed(channel)
            self._worked.append((self._check, half, np.zeros((0, CODE.z), np.int32)))
            self.counts[CHECK_BUSY] += 1
        if self._bit:
            app = to_signed(_read(self.dut.app, APP_WIDTH, _APP_LANES[half]))
            self._worked.append((self._bit, 2 + half, app))
            self.counts[BIT_BUSY] += 1
        if self._check and self._bit:
            self.counts[Event.BOTH_BUSY] += 1

    def _end_phase(self) -> None:
        dut = self.dut
        if self._judged and dut.done.value:
            self._count_result(self._judged)
        self._check, self._bit, self._judged = self._bit, self._check, self._bit
        if not dut.start.value:
            return
        if int(dut.error.value):
            self._check = None
            self.counts[Event.REFUSED] += self._bit is not None
        else:
            self._check = _Word(self._blocks)
            self._blocks += 1

    def _count_result(self, word: _Word) -> None:
        self.counts[Event.ALONE] += self._bit is None
        self.counts[Event.OVERTAKES] += self._bit is not None and self._bit.block < word.block
        self.counts[Event.DROPPED] += self._check is word
        self.counts[Event.VOTE_CHANGED] += self.dut.word.value != self.dut.decisions.value

    def _snapshot(self, word: _Word, step: int, app: Llrs) -> Snapshot:
        for mmu, sub_block, submatrix in _HELD[step]:
            if mmu and not word.steps:
                continue  # the first checks work on channel values: MMU1 has nothing of it yet
            edges, lanes = _PLACES[mmu][submatrix]
            bits = _read(getattr(self._mmus[mmu], f"{sub_block}_q"), MSG_WIDTH, lanes)
            if mmu:
                magnitude = to_unsigned(bits[..., :-1])
                word.messages[mmu, edges] = np.where(bits[..., -1], -magnitude, magnitude)
            else:
                word.messages[mmu, edges] = to_signed(bits)
        iteration = word.steps // len(_HELD)
        word.steps += 1
        columns = _COLUMNS[step - 2] if step >= 2 else []
        ctv, vtc = map(_by_row, word.messages)
        return Snapshot(word.block, iteration, step, columns, app, ctv, vtc)
