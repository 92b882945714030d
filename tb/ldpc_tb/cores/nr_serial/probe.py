"""Reads nr_serial's APP, CTV and history RAMs on the cycle after each row's last write."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ldpc_golden import Code, Fixed
from ldpc_golden.arrays import Bits, Indices, Llrs
from ldpc_golden.codes import nr
from ldpc_tb.cores.nr_serial.order import active_layers, all_layers
from ldpc_tb.probe import Probe, Snapshot, read_bits, to_signed, to_unsigned

INDEX_WIDTH = 5
EXTENSION = 2**INDEX_WIDTH - 1  # in place of a column: the row's extension column is its least
FORWARDS = {2: "forward from the adder", 3: "forward from the last write"}
PROBED = {
    "ldpc_nr_serial_sequencer": (
        *("bg2_i", "z_i", "rows_i", "buffer_i", "round_i"),
        *("offered", "issue", "opened_o", "stale", "nodes_full"),
    ),
    "ldpc_nr_serial_control": ("starved",),
    "ldpc_nr_serial_app_store": ("s1_source_q",),
    "ldpc_nr_serial_ctv_store": ("s6_parity_q", "s6_ext_bits_o"),
    "ldpc_nr_serial_datapath": ("s1_valid_q", "s6_row_done_o", "s6_row_o"),
    "ldpc_ram": ("word_q",),
}
EVENTS = (
    "stall for a column",
    "stall for the check nodes",
    "stall for a snapshot",
    *FORWARDS.values(),
    "extension bit overturned",
    "block cut short",
)


@dataclass(frozen=True)
class _Place:
    """Where a row lies in the core's order and in its RAMs."""

    step: int
    columns: Indices  # its core columns, rising
    edges: Indices  # their edge numbers
    lanes: Indices  # shape (columns, z): the lane of each bit, once the row has turned the column


@lru_cache(maxsize=8)
def _places(code: Code) -> dict[int, _Place]:
    assert code.bg is not None
    steps = {layer.row: step for step, layer in enumerate(active_layers(code))}
    places, first = {}, 0
    for layer in all_layers(code.bg):
        if layer.row in steps:
            shifts = np.array(code.rows[layer.row].shifts[: len(layer.reads)])
            lanes = (np.arange(code.z) - shifts[:, None]) % code.z
            edges = first + np.argsort(layer.reads)
            places[layer.row] = _Place(steps[layer.row], np.sort(layer.reads), edges, lanes)
        first += len(layer.reads)
    return places


def _signed(sign: Llrs | Bits, magnitude: Llrs) -> Llrs:
    return np.where(sign, -magnitude, magnitude)


class NrSerialProbe(Probe):
    def __init__(self, dut: Any, max_z: int, number_format: Fixed, *, history: bool) -> None:
        super().__init__(dut)
        self._max_z, self._format = max_z, number_format
        self._sequencer, self._datapath = dut.u_sequencer, dut.u_datapath
        self._starved = dut.u_control.starved
        self._ctv, self._app = dut.u_datapath.u_ctv, dut.u_datapath.u_app
        self._ext_rams = [segment.u_ext.word_q for segment in dut.u_loader.g_segment]
        self._history = dut.u_datapath.u_nodes.g_erase.u_history.word_q if history else None
        self._block = -1
        self._written: tuple[int, Bits, Bits] | None = None
        self._opening = self._mid_iteration = False

    def sample(self) -> Iterator[Snapshot]:
        if self._written is not None:
            yield self._snapshot(*self._written)
        self._written = None
        sequencer, datapath, counts = self._sequencer, self._datapath, self.counts
        if datapath.s6_row_done_o.value:
            parity, decisions = read_bits(self._ctv.s6_parity_q), read_bits(self._ctv.s6_ext_bits_o)
            self._written = int(datapath.s6_row_o.value), parity, decisions
        if sequencer.stale.value:
            counts["stall for a column"] += 1
        elif sequencer.nodes_full.value:
            counts["stall for the check nodes"] += 1
        elif sequencer.opened_o.value and sequencer.round_i.value == 0:
            self._opening = True
        elif self._starved.value and sequencer.offered.value and not sequencer.issue.value:
            counts["stall for a snapshot"] += 1
        if datapath.s1_valid_q.value:
            if self._opening:  # by now the block before has made its last write
                self._begin_block()
            if (source := int(self._app.s1_source_q.value)) in FORWARDS:
                counts[FORWARDS[source]] += 1

    def _begin_block(self) -> None:
        sequencer = self._sequencer
        bg, z = int(sequencer.bg2_i.value) + 1, int(sequencer.z_i.value)
        self._code = nr.nr_code(bg, z, int(sequencer.rows_i.value))
        self._places = _places(self._code)
        self._buffer = int(sequencer.buffer_i.value)
        self._ext_inputs: dict[int, Llrs] = {}
        self._block += 1
        self._iteration, self._opening = -1, False
        if self._mid_iteration:
            self.counts["block cut short"] += 1

    def _lanes(self, bits: Bits, width: int) -> Bits:
        """Shape (..., z, width), from words of MaxZ lanes along the last axis."""
        return bits[..., : self._code.z * width].reshape(*bits.shape[:-1], -1, width)

    def _words(self, ram: Any, addresses: Indices, width: int) -> Bits:
        return self._lanes(np.stack([read_bits(ram[at]) for at in addresses.tolist()]), width)

    def _ext_input(self, row: int) -> Llrs:
        if row not in self._ext_inputs:
            word = np.concatenate([read_bits(r[2 * row + self._buffer]) for r in self._ext_rams])
            lanes = self._lanes(word, self._format.msg)
            self._ext_inputs[row] = _signed(lanes[:, -1], to_unsigned(lanes[:, :-1]))
        return self._ext_inputs[row]

    def _snapshot(self, row: int, parity: Bits, decisions: Bits) -> Snapshot:
        code, place, mag = self._code, self._places[row], self._format.msg - 1
        self._iteration += place.step == 0
        self._mid_iteration = place.step < len(code.rows) - 1

        turned = to_signed(self._words(self._app.u_ram.word_q, place.columns, self._format.app))
        app = np.take_along_axis(turned, place.lanes, axis=1)
        word, field = read_bits(self._ctv.u_rows.word_q[row]), self._max_z * mag
        rest, least = to_unsigned(self._lanes(word[: 2 * field].reshape(2, -1), mag))
        index = to_unsigned(self._lanes(word[2 * field :], INDEX_WIDTH))
        signs = self._words(self._ctv.u_signs.word_q, place.edges, 1)[:, :, 0]
        ctv = _signed(signs, np.where(index == place.columns[:, None], least, rest))

        # The core keeps an extension column's input and its decision; its APP is implied.
        ext_input = self._ext_input(row) if row >= code.core_rows else None
        if ext_input is not None:
            ext_ctv = _signed(
                parity[: code.z] ^ (ext_input < 0), np.where(index == EXTENSION, least, rest)
            )
            app, ctv = np.vstack([app, ext_input + ext_ctv]), np.vstack([ctv, ext_ctv])
            assert np.array_equal(decisions[: code.z], app[-1] < 0), (
                f"{code}, row {row}: an extension bit's decision is not the sign of its APP"
            )
            if (decisions[: code.z] != (ext_input < 0)).any():
                self.counts["extension bit overturned"] += 1
        memory = {} if self._history is None else {row: self._memory(place, ext_input)}
        columns = code.rows[row].columns
        return Snapshot(
            self._block, self._iteration, place.step, columns, app, {row: ctv}, memory=memory
        )

    def _memory(self, place: _Place, ext_input: Llrs | None) -> dict[str, Llrs]:
        """The self-correction's history, in the order in which the check nodes meet the edges."""
        lanes = self._words(self._history, np.sort(place.edges), self._format.msg + 1)
        previous, erased = _signed(lanes[..., -2], to_unsigned(lanes[..., :-2])), lanes[..., -1]
        if ext_input is not None:
            previous = np.vstack([ext_input, previous])
            erased = np.vstack([np.zeros_like(erased[0]), erased])
        return {"previous": previous, "erased": erased}
