"""Reads nr_layer's APP registers and CTV RAMs after every layer."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ldpc_golden import Code, Decoder, Fixed
from ldpc_golden.arrays import Bits, Indices, Llrs
from ldpc_golden.rules.iams import ImprovedAdaptedMinSum
from ldpc_tb.cores.nr_layer import geometry
from ldpc_tb.probe import Probe, Snapshot, read_bits, read_lanes, to_unsigned


def ctv_rams(dut: Any) -> list[Any]:
    """The main RAM's words, then the spill RAM's if there is one."""
    store = dut.g_core.u_datapath.u_ctv_store
    return [
        store.u_main.word_q,
        *([store.g_split.u_spill.word_q] if hasattr(store, "g_split") else []),
    ]


class NrLayerProbe(Probe):
    def __init__(self, dut: Any, code: Code, decoder: Decoder, *, plain: bool) -> None:
        super().__init__(dut)
        assert isinstance(decoder.number_format, Fixed) and code.bg is not None
        self._code, self._bg, self._plain = code, code.bg, plain
        self._rule, self._format = decoder.rule, decoder.number_format
        self._layers = geometry.layer_rows(len(code.rows), plain=plain)
        self._slots = [
            np.array(geometry.row_slots(code, row, plain=plain)) for row in range(len(code.rows))
        ]
        self._positions = self._app_positions()
        self._control = dut.g_core.u_control
        self._app = dut.g_core.u_app_store.app_q
        self._rams = ctv_rams(dut)
        self._block = -1
        self._written: tuple[int, int] | None = None  # the iteration and layer of the last edge

        self._wide = max(row.degree for row in code.rows)
        singles = [rows[0] for rows in self._layers[code.core_rows :] if len(rows) == 1]
        self._narrow = max((int(self._slots[row].max()) + 1 for row in singles), default=0)
        self._spilling = [
            layer
            for layer, rows in enumerate(self._layers)
            if len(self._rams) > 1 and (layer < code.core_rows or len(rows) == 2)
        ]

    def sample(self) -> Iterator[Snapshot]:
        if self._written is not None:
            iteration, layer = self._written
            self._block += (iteration, layer) == (0, 0)
            app = read_lanes(self._app, self._format.app, signed=True)[self._positions[layer]]
            step, columns = self._layers[layer][-1], range(self._code.columns)
            yield Snapshot(self._block, iteration, step, columns, app, self._messages(layer))
        self._written = None
        if self._control.step_o.value:
            self._written = int(self._control.iteration_q.value), int(self._control.layer_o.value)

    def _app_positions(self) -> list[Indices]:
        """After each layer, where each bit of each column lies: columns turn, and rings advance."""
        code = self._code
        rings: dict[int, list[int]] = {}
        if not self._plain:
            for column in range(code.core_columns, code.columns):
                port = geometry.port(self._bg, column - code.info_columns, column)
                rings.setdefault(port, []).append(column)
        rotation, place = np.zeros(code.columns, dtype=np.intp), np.arange(code.columns)
        positions = []
        # The first pass only finds the rotations that an iteration starts from.
        for rows in self._layers * 2:
            for row in (code.rows[index] for index in rows):
                rotation[list(row.columns)] = row.shifts
                for ring in rings.values():
                    if row.columns[-1] in ring:
                        place[ring] = np.roll(place[ring], 1)
            lanes = (np.arange(code.z) - rotation[:, None]) % code.z
            positions.append(place[:, None] * code.z + lanes)
        return positions[len(self._layers) :]

    def _messages(self, layer: int) -> dict[int, Llrs]:
        rows, z = self._layers[layer], self._code.z
        word = read_bits(self._rams[0][layer])
        count = self._narrow if len(self._rams) > 1 else self._wide
        if layer in self._spilling:
            word = np.concatenate([word, read_bits(self._rams[1][self._spilling.index(layer)])])
            count = self._wide if len(rows) == 1 else geometry.half_slots(self._bg)
        signs, rest = np.split(word, [len(rows) * count * z])
        messages = {}
        for row in rows:
            magnitude, rest = self._magnitudes(row, count, rest)
            messages[row] = np.where(signs.reshape(-1, z)[self._slots[row]], -magnitude, magnitude)
        return messages

    def _magnitudes(self, row: int, count: int, bits: Bits) -> tuple[Llrs, Bits]:
        """Reads one row's minima off the front of `bits`; see ldpc_nr_layer_ctv_codec."""
        code, rule = self._code, self._rule
        iams = isinstance(rule, ImprovedAdaptedMinSum)
        mag, index = self._format.msg - 1, (count - 1).bit_length()
        width = mag + index + (1 + max(mag, index) if iams else mag)
        lanes = to_unsigned(bits[: code.z * width].reshape(code.z, width))
        min1, idx1, rest = lanes % 2**mag, (lanes >> mag) % 2**index, lanes >> (mag + index)
        slots = self._slots[row][:, None] % 2**index
        core = row < code.core_rows
        offset: Any = rule.name == "oms" or (rule.name == "ams" and core)
        min2 = rest
        if isinstance(rule, ImprovedAdaptedMinSum):
            tie, shared = rest % 2 == 1, rest >> 1
            min2 = np.where(tie, min1, shared)
            offset = tie & (slots != idx1) & (slots != shared)
            if core and rule.d:
                offset |= code.column_degrees[list(code.rows[row].columns), None] >= rule.d
        magnitude = np.maximum(np.where(slots == idx1, min2, min1) - offset, 0)
        return magnitude, bits[code.z * width :]
