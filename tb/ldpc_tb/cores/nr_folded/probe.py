"""Reads nr_folded's APP banks and CTV RAMs after every layer."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from ldpc_cores.nr_folded.design import NrFolded
from ldpc_cores.nr_folded.geometry import FORMAT, SLOTS
from ldpc_golden import Code
from ldpc_golden.arrays import Indices
from ldpc_tb.backdoor.probe import Probe, Snapshot
from ldpc_tb.backdoor.storage import Fields, Storage, from_sign, number
from ldpc_tb.decoder.coverage.minima import group_estimate, two_least

MISSED = "missed second minimum"
TO_BG1 = "BG1 after BG2"
TO_BG2 = "BG2 after BG1"
FLUSHED = "early stop flushes the pipeline"
NO_GAP = "block starts without a gap"
HELD = "block waits for the unloader"
UNREAD = "beat waits for unread input"

_MAGNITUDE_BITS = FORMAT.msg - 1
_SLOT_BITS = (SLOTS - 1).bit_length()
_MINIMA_BITS = _SLOT_BITS + 2 * _MAGNITUDE_BITS


def bank_runs(banks: Any, firsts: Iterable[int]) -> list[Any]:
    """The memories of one ldpc_nr_folded_banks, which begin at the banks `firsts`."""
    return [banks.g_bank[first].g_run.cells_q for first in sorted({0, *firsts})]


def app_words(dut: Any, modes: Sequence[Code], lanes: int, column: int) -> list[Any]:
    """The pieces of a column's APP memory, in the order of its bits."""
    rows = [row for code in modes for row in code.rows if column in row.columns]
    firsts = (row.shifts[row.columns.index(column)] % lanes for row in rows)
    runs = bank_runs(dut.g_column[column].u_column.u_app, firsts)
    return [run[word] for word in range(modes[0].z // lanes) for run in runs]


@cache
def _layer_plan(
    code: Code, layer: int, design: NrFolded, *, first: bool
) -> tuple[tuple[int, ...], Indices, Indices]:
    """The columns to read, the layer's bits among theirs, and its edges in the search's order.

    Until a layer of the `first` iteration has met it, a column is still in the input buffer.
    """
    met = code.rows[: layer + 1] if first else code.rows
    columns = tuple(sorted({column for row in met for column in row.columns}))
    column, bit = np.divmod(code.row_bits[layer], code.z)
    order = np.array(design.searched(range(len(column))))
    return columns, np.searchsorted(columns, column) * code.z + bit, order


class NrFoldedProbe(Probe):
    PROBED = {
        "ldpc_nr_folded_control": (
            *("layer_ends", "row_o", "iteration_q"),
            *("block_ends", "start_o", "flush_o", "job_valid_i", "result_ready_i"),
        ),
        "ldpc_nr_folded_loader": ("beat_valid", "beat_ready"),
        "ldpc_nr_folded_banks": ("cells_q", "write_i", "read_data_o"),
        "ldpc_nr_folded_slot": ("s1_app_q",),
        "ldpc_ram": ("word_q", "we_i", "re_i"),
    }
    EVENTS = (MISSED, TO_BG1, TO_BG2, FLUSHED, NO_GAP, HELD, UNREAD)

    @classmethod
    def events_of(cls, design: NrFolded) -> list[str]:
        return [event for event in cls.EVENTS if event != MISSED or not design.exact]

    def __init__(self, dut: Any, design: NrFolded) -> None:
        super().__init__(dut, design)
        modes, lanes = design.codes, design.lane_count
        self._modes, self._lanes, self._groups = modes, lanes, design.groups
        degrees = {row.degree for code in modes for row in code.rows}
        self._slots = {degree: np.array(design.slots(degree))[:, None] for degree in degrees}
        self._control, self._loader = dut.u_control, dut.u_loader
        self._columns = [app_words(dut, modes, lanes, at) for at in range(modes[0].columns)]
        self._app: dict[tuple[int, ...], tuple[Storage, Fields]] = {}  # by the columns to read
        self._ctv = [
            [self._layer_words(code, layer) for layer in range(len(code.rows))] for code in modes
        ]
        self._block = -1
        self._code: Code | None = None
        self._written: tuple[int, int] | None = None  # the iteration and row of the last edge

    def sample(self) -> Iterator[Snapshot]:
        control = self._control
        if self._written is not None:
            yield self._snapshot(*self._written)
        self._written = None
        if number(control.layer_ends):
            self._written = number(control.iteration_q) - 1, number(control.row_o)
            if number(control.block_ends) and number(control.job_valid_i):
                self._count(NO_GAP, bool(number(control.start_o)))
                self._count(HELD, not number(control.result_ready_i))
        self._count(FLUSHED, bool(number(control.flush_o)))
        if number(self._loader.beat_valid):
            self._count(UNREAD, not number(self._loader.beat_ready))

    def _count(self, event: str, times: int) -> None:
        if times:
            self.counts[event] += times

    def _snapshot(self, iteration: int, row: int) -> Snapshot:
        mode, layer = divmod(row, len(self._modes[0].rows))
        code = self._modes[mode]
        if (iteration, layer) == (0, 0):
            self._block += 1
            self._count((TO_BG1, TO_BG2)[mode], self._code not in (None, code))
            self._code = code
        columns, bits, order = _layer_plan(code, layer, self.design, first=iteration == 0)
        banks, values = self._app_of(columns)
        app = banks.read(values)
        words, fields = self._ctv[mode][layer]
        stored = words.read(fields)
        (min1, min2, slot), negative = stored[:3], stored[3:]
        ctv = from_sign(negative, np.where(self._slots[len(negative)] == slot, min2, min1))

        # No APP saturates, so the storage tells what the search was given.
        magnitude = np.abs(app.take(bits) - ctv).astype(np.int16)
        found = group_estimate(magnitude[order], self._groups)
        self._count(MISSED, int(np.count_nonzero(found != two_least(magnitude)[1])))
        origin = {
            "APP": banks.origin(values),
            "CTV": lambda edge, check: "; ".join(
                f"{words.locate(fields, field, check, lane=check % self._lanes)} ({name})"
                for field, name in ((3 + edge, "sign"), *enumerate(("min1", "min2", "slot")))
            ),
        }
        return Snapshot(self._block, iteration, layer, columns, app, (layer,), ctv, origin=origin)

    def _app_of(self, columns: tuple[int, ...]) -> tuple[Storage, Fields]:
        if columns not in self._app:
            words = [word for column in columns for word in self._columns[column]]
            bits = np.arange(len(columns) * self._modes[0].z).reshape(len(columns), -1)
            self._app[columns] = Storage(words), Fields(bits * FORMAT.app, FORMAT.app, signed=True)
        return self._app[columns]

    def _layer_words(self, code: Code, layer: int) -> tuple[Storage, Fields]:
        """A layer's RAM words, and in them each check's min1, min2, slot of min1, and signs.

        A word is a slice's minima, lane by lane, then its signs, slot by slot.
        """
        units, lanes, degree = self.dut.u_units, self._lanes, code.rows[layer].degree
        rams = [units.u_ctv_shared.word_q, *[units.u_ctv_bg1.word_q] * (code.bg == 1)]
        addresses = range(layer, len(rams[0]), len(code.rows))
        words = Storage([ram[address] for address in addresses for ram in rams])
        slices, lane = np.divmod(np.arange(code.z), lanes)
        word = slices * (words.width // len(addresses))
        minima = word + lane * _MINIMA_BITS + np.arange(3)[:, None] * _MAGNITUDE_BITS
        signs = word + lane + (_MINIMA_BITS + self._slots[degree]) * lanes
        widths = np.array([_MAGNITUDE_BITS, _MAGNITUDE_BITS, _SLOT_BITS, *[1] * degree])
        return words, Fields(np.vstack([minima, signs]), widths[:, None])
