"""Reads nr_folded's APP banks and CTV RAMs after every layer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ldpc_golden import Code
from ldpc_golden.arrays import Bits, Llrs
from ldpc_golden.rules.grouped import grouped_minima
from ldpc_tb.cores.nr_folded.geometry import FORMAT, SLOTS, dealt
from ldpc_tb.probe import Probe, Snapshot, to_signed, to_unsigned

MISSED = "missed second minimum"
TO_BG1 = "BG1 after BG2"
TO_BG2 = "BG2 after BG1"
FLUSHED = "early stop flushes the pipeline"
NO_GAP = "block starts without a gap"
HELD = "block waits for the unloader"
UNREAD = "beat waits for unread input"
EVENTS = (MISSED, TO_BG1, TO_BG2, FLUSHED, NO_GAP, HELD, UNREAD)

_MAGNITUDE_BITS = FORMAT.msg - 1
_MINIMA_BITS = (SLOTS - 1).bit_length() + 2 * _MAGNITUDE_BITS


def bank_runs(banks: Any, firsts: Iterable[int]) -> list[Any]:
    """The memories of one ldpc_nr_folded_banks, which begin at the banks `firsts`."""
    return [banks.g_bank[first].g_run.cells_q for first in sorted({0, *firsts})]


def app_words(dut: Any, modes: Sequence[Code], lanes: int, column: int) -> list[Any]:
    """The pieces of a column's APP memory, in the order of its bits."""
    rows = [row for code in modes for row in code.rows if column in row.columns]
    firsts = (row.shifts[row.columns.index(column)] % lanes for row in rows)
    runs = bank_runs(dut.g_column[column].u_column.u_app, firsts)
    return [run[word] for word in range(modes[0].z // lanes) for run in runs]


def read_joined(signals: Sequence[Any]) -> Bits:
    """As `read_bits` of the signals' concatenation, the first lowest."""
    text = "".join([str(signal.value) for signal in reversed(signals)])
    bits = np.frombuffer(text.encode(), dtype=np.uint8)[::-1] - np.uint8(ord("0"))
    assert bits.max() <= 1, f"{signals[0]._path} or a signal after it holds X or Z"
    return bits


class NrFoldedProbe(Probe):
    def __init__(self, dut: Any, modes: Sequence[Code], lanes: int, groups: int) -> None:
        super().__init__(dut)
        self._modes, self._lanes, self._groups = modes, lanes, groups
        self._control, self._loader = dut.u_control, dut.u_loader
        self._app = [app_words(dut, modes, lanes, column) for column in range(modes[0].columns)]
        self._rams = dut.u_units.u_ctv_shared.word_q, dut.u_units.u_ctv_bg1.word_q
        self._block = -1
        self._code: Code | None = None
        self._written: tuple[int, int] | None = None  # the iteration and row of the last edge

    def sample(self) -> Iterator[Snapshot]:
        control = self._control
        if self._written is not None:
            yield self._snapshot(*self._written)
        self._written = None
        if control.layer_ends.value:
            self._written = int(control.iteration_q.value) - 1, int(control.row_o.value)
            if control.block_ends.value and control.job_valid_i.value:
                self._count(NO_GAP, bool(control.start_o.value))
                self._count(HELD, not control.result_ready_i.value)
        self._count(FLUSHED, bool(control.flush_o.value))
        if self._loader.beat_valid.value:
            self._count(UNREAD, not self._loader.beat_ready.value)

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
        # Until a layer has met it, a column is still in the input buffer.
        met = code.rows if iteration else code.rows[: layer + 1]
        columns = sorted({column for each in met for column in each.columns})
        bits = read_joined([word for column in columns for word in self._app[column]])
        app = to_signed(bits.reshape(len(columns), code.z, FORMAT.app))
        ctv = self._messages(code, layer)

        # No APP saturates, so the storage tells what the search was given.
        whole = np.zeros((code.columns, code.z), app.dtype)
        whole[columns] = app
        magnitude = np.abs(whole.ravel()[code.row_bits[layer]] - ctv)
        order = list(dealt(range(len(ctv)), self._groups))
        _, found, _ = grouped_minima(magnitude[order], self._groups)
        self._count(MISSED, int(np.count_nonzero(found != np.sort(magnitude, axis=0)[1])))
        return Snapshot(self._block, iteration, layer, columns, app, {layer: ctv})

    def _messages(self, code: Code, layer: int) -> Llrs:
        """A RAM word is a slice's minima, lane by lane, then its signs, slot by slot."""
        lanes, degree = self._lanes, code.rows[layer].degree
        rams = self._rams if code.bg == 1 else self._rams[:1]
        addresses = range(layer, len(self._rams[0]), len(code.rows))
        words = read_joined([ram[address] for address in addresses for ram in rams])
        minima, signs = np.split(words.reshape(len(addresses), -1), [lanes * _MINIMA_BITS], axis=1)
        fields = to_unsigned(minima.reshape(code.z, _MINIMA_BITS))
        rest, min1 = np.divmod(fields, 2**_MAGNITUDE_BITS)
        slot, min2 = np.divmod(rest, 2**_MAGNITUDE_BITS)
        magnitude = np.where(np.arange(degree)[:, None] == slot, min2, min1)
        negative = signs.reshape(len(addresses), -1, lanes).swapaxes(0, 1).reshape(-1, code.z)
        return np.where(negative[:degree], -magnitude, magnitude)
