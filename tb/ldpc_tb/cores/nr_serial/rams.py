"""One engine's APP, CTV and history RAMs, read in the code's own coordinates."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ldpc_cores.nr_serial.blocks import EXTENSION, INDEX_WIDTH
from ldpc_cores.nr_serial.design import NrSerial
from ldpc_cores.nr_serial.order import active_layers, all_layers
from ldpc_golden import Code
from ldpc_golden.arrays import Indices, Llrs
from ldpc_golden.codes import nr
from ldpc_tb.backdoor.probe import Snapshot
from ldpc_tb.backdoor.storage import Fields, Storage, from_sign


class _Words(NamedTuple):
    """Some entries of the RAMs, each with a word for every part."""

    storage: Storage
    starts: Indices  # shape (entries, parts)


class _Row(NamedTuple):
    """What the RAMs hold of one row of a base graph, at one fold."""

    columns: Indices  # its core columns, rising
    app: _Words  # those columns
    ctv: _Words  # the minima, then the signs for each of those columns
    history: _Words | None  # in the order in which the check nodes meet the edges


class _Place(NamedTuple):
    """Where a row of one code lies in its words."""

    row: _Row
    app: Fields  # shape (columns, z), once the row has turned each column
    ctv: Fields  # shape (3 + columns, z): the others' magnitude, the least's, its column, the signs


def _sign_magnitude(lanes: Llrs, width: int) -> Llrs:
    return from_sign(lanes >> width - 1 & 1, lanes & (1 << width - 1) - 1)


class Rams:
    def __init__(self, engine: Any, design: NrSerial) -> None:
        self._shape, self._format = design.shape, design.number_format
        self._ext, self._datapath = engine.u_inputs.u_ext, engine.u_datapath
        self._self_correcting = design.self_correcting
        ctv = self._datapath.u_ctv
        self._ext_state = Storage([ctv.parity_q, ctv.add_ext_bits_o])
        self._rows: dict[tuple[int, int, int], _Row] = {}
        self.code = nr.nr_code(1, nr.LIFTING_SIZES[0], nr.CORE_ROWS)  # until a block comes
        self._take_code(self.code)

    def begin_block(self, code: Code, buffer: int) -> None:
        if code != self.code:
            self._take_code(code)
        self._buffer = buffer
        self._ext_inputs: dict[int, Llrs] = {}

    def _take_code(self, code: Code) -> None:
        self.code, self.parts = code, self._shape.folds(code)
        self.steps = {layer.row: step for step, layer in enumerate(active_layers(code))}
        self._lane, self._part = np.divmod(np.arange(code.z), self.parts)
        self._places: dict[int, _Place] = {}
        starts = np.array(self._ext_state.starts)[:, None]
        self._ext_lanes = Fields(starts + np.arange(code.z // self.parts), 1)

    def _words(self, *entries: tuple[Any, int | None, Iterable[int]]) -> _Words:
        """For each RAM: its entries, if it may hold its words as two halves, and those wanted."""
        signals: list[Any] = []
        firsts, most = [], self._shape.max_folds
        for ram, count, indices in entries:
            words = ram.g_ram.u_ram.word_q
            pieces = len(words) // (count * most) if count else 1
            for index in indices:
                for address in range(index * most, index * most + self.parts):
                    firsts.append(len(signals))
                    signals += [words[pieces * address + piece] for piece in range(pieces)]
        storage = Storage(signals)
        return _Words(storage, np.array(storage.starts)[firsts].reshape(-1, self.parts))

    def _row(self, row: int) -> _Row:
        assert self.code.bg is not None
        if (key := (self.code.bg, row, self.parts)) not in self._rows:
            layers, datapath = all_layers(self.code.bg), self._datapath
            position = [layer.row for layer in layers].index(row)
            reads = layers[position].reads
            edges = sum(len(layer.reads) for layer in layers[:position]) + np.argsort(reads)
            minima = datapath.u_ctv.u_rows, max(nr.MAX_ROWS.values()), [row]
            ctv = self._words(minima, (datapath.u_ctv.u_signs, None, edges.tolist()))
            app, history = self._words((datapath.u_app.u_ram, None, sorted(reads))), None
            if self._self_correcting:
                ram = datapath.u_nodes.g_erase.u_history
                history = self._words((ram, None, sorted(edges.tolist())))
            self._rows[key] = _Row(np.sort(reads), app, ctv, history)
        return self._rows[key]

    def _place(self, row: int) -> _Place:
        if row not in self._places:
            words, width, mag = self._row(row), self._format.app, self._format.msg - 1
            count, field = len(words.columns), self._shape.lanes * mag
            shifts = np.array(self.code.rows[row].shifts[:count])
            lanes = self._lane[(np.arange(self.code.z) - shifts[:, None]) % self.code.z]
            app = Fields(words.app.starts[:, self._part] + lanes * width, width, signed=True)
            minima, signs = words.ctv.starts[:1], words.ctv.starts[1:]
            starts = np.concatenate([minima, minima + field, minima + 2 * field, signs])
            ctv = self._checks(starts, [mag, mag, INDEX_WIDTH, *[1] * count])
            self._places[row] = _Place(words, app, ctv)
        return self._places[row]

    def _checks(self, starts: Indices, widths: Sequence[int]) -> Fields:
        """A row's z checks, in words that have these starts and lane widths."""
        width = np.array(widths)[:, None]
        return Fields(starts[:, self._part] + self._lane * width, width)

    def ext_state(self) -> Llrs:
        """Of the part that is making its last write: the parities, and the extension bits."""
        return self._ext_state.read(self._ext_lanes)

    def app(self, row: int) -> Llrs:
        place = self._place(row)
        return place.row.app.storage.read(place.app)

    def _ext_words(self, row: int) -> tuple[Storage, Fields]:
        words = self._words((self._ext, 2 * max(nr.MAX_ROWS.values()), [2 * row + self._buffer]))
        return words.storage, self._checks(words.starts, [self._format.llr])

    def _ext_input(self, row: int) -> Llrs:
        if row not in self._ext_inputs:
            storage, fields = self._ext_words(row)
            self._ext_inputs[row] = _sign_magnitude(storage.read(fields), self._format.llr)
        return self._ext_inputs[row]

    def snapshot(
        self, block: int, iteration: int, row: int, app: Llrs, ext_states: Sequence[Llrs]
    ) -> tuple[Snapshot, bool]:
        """And whether the row has overturned an extension bit."""
        code, place, overturned = self.code, self._place(row), False
        words = place.row
        stored = words.ctv.storage.read(place.ctv)
        (rest, least, index), signs = stored[:3], stored[3:]
        ctv = from_sign(signs, np.where(index == words.columns[:, None], least, rest))

        # The core keeps an extension column's input and its decision; its APP is implied.
        ext_input = self._ext_input(row) if row >= code.core_rows else None
        if ext_input is not None:
            parity, decisions = np.array(ext_states).transpose(1, 2, 0).reshape(2, -1)
            negative = ext_input < 0
            ext_ctv = from_sign(parity ^ negative, np.where(index == EXTENSION, least, rest))
            app, ctv = np.concatenate([app, ext_input + ext_ctv]), np.concatenate([ctv, ext_ctv])
            assert np.array_equal(decisions, app[-1] < 0), (
                f"{code}, row {row}: an extension bit's decision is not the sign of its APP"
            )
            overturned = bool((decisions != negative).any())
        memory = {} if words.history is None else self._memory(words.history, ext_input)
        origin = {kind: partial(self._locate, row, kind) for kind in ("APP", "CTV", *memory)}
        at, columns = (block, iteration, self.steps[row]), code.rows[row].columns
        return Snapshot(*at, columns, app, (row,), ctv, memory=memory, origin=origin), overturned

    def _history(self, history: _Words) -> Fields:
        return self._checks(history.starts, [self._format.msg + 1])

    def _memory(self, history: _Words, ext_input: Llrs | None) -> dict[str, Llrs]:
        """The self-correction's history: in each lane the last VTC, and above it a flag."""
        width = self._format.msg
        lanes = history.storage.read(self._history(history))
        previous, erased = _sign_magnitude(lanes, width), lanes >> width
        if ext_input is not None:
            previous = np.concatenate([ext_input, previous])
            erased = np.concatenate([np.zeros_like(ext_input), erased])
        return {"previous": previous, "erased": erased}

    def _locate(self, row: int, kind: str, edge: int, check: int) -> str:
        place, lane = self._place(row), check // self.parts
        words, ctv = place.row, place.row.ctv.storage
        if kind not in ("APP", "CTV") and words.history is not None:
            edge -= row >= self.code.core_rows  # the extension column comes first
            if edge < 0:
                return self._locate_input(row, check)
            return words.history.storage.locate(self._history(words.history), edge, check)
        if kind == "APP" and edge < len(words.columns):
            return words.app.storage.locate(place.app, edge, check)
        minima = "; ".join(
            f"{ctv.locate(place.ctv, field, check, lane=lane)} ({name})"
            for field, name in enumerate(("rest", "least", "index"))
        )
        if edge < len(words.columns):
            return f"{ctv.locate(place.ctv, 3 + edge, check)} (sign); {minima}"
        # No RAM has an extension column's APP or message: these are what they follow from.
        parity = self._ext_state.locate(self._ext_lanes, 0, lane)
        return f"{self._locate_input(row, check)} (input); {parity} (parity); {minima}"

    def _locate_input(self, row: int, check: int) -> str:
        storage, fields = self._ext_words(row)
        return storage.locate(fields, 0, check, lane=check // self.parts)
