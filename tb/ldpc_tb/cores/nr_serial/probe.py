"""Follows each of nr_serial's engines, and reads its RAMs after each row's last write."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import Any

from ldpc_cores.nr_serial.design import MAX_ENGINES, MAX_FOLDS, NrSerial
from ldpc_cores.nr_serial.timing import folds
from ldpc_golden.arrays import Llrs
from ldpc_golden.codes import nr
from ldpc_tb.backdoor.probe import Probe, Snapshot
from ldpc_tb.backdoor.storage import number
from ldpc_tb.cores.nr_serial.rams import Rams

FROM_ADDER, FROM_EARLIER = "forward from the adder", "forward from the last write but one"
FROM_LAST = "forward from the last write"
FOLDED = {1 << n: f"a block in {1 << n} parts" for n in range(1, MAX_FOLDS.bit_length())}
IN_ENGINE = [f"a block in engine {n}" for n in range(MAX_ENGINES)]
NO_ENGINE = "stall for an engine"
_ALWAYS = (
    "stall for a column",
    "stall for the check nodes",
    "stall for a page",
    "extension bit overturned",
    "block cut short",
)


def _forwards(design: NrSerial) -> dict[int, str]:
    """By the value of the APP store's `source_q`."""
    if not design.deep:
        return {2: FROM_ADDER, 3: FROM_LAST}
    in_block_ram = nr.nr_code(1, 2).core_columns * design.shape.max_folds > design.lut_ram_words
    return {3: FROM_LAST} | ({2: FROM_EARLIER} if in_block_ram and design.ram_latency == 2 else {})


class _Engine:
    def __init__(self, engine: Any, design: NrSerial, index: int) -> None:
        self.blocks: deque[int] = deque()  # those loaded for it, as `Snapshot.block`
        self._rams, self._engine, self._index = Rams(engine, design), engine, index
        self._design, self._forwards = design, _forwards(design)
        self._planned, self._deep = design.shape.planned, bool(design.deep)
        if self._planned:
            self._front, gate = engine.g_planned.u_planner, engine.g_planned.u_issuer
            self._offered, self._issue = gate.offered_q, gate.issue_q
        else:
            self._front = gate = engine.g_plain.u_sequencer
            self._offered, self._issue = gate.offered, gate.issue
        self._stale, self._nodes_full = gate.stale, gate.nodes_full
        self._opened, self._starved = engine.opened, engine.u_control.starved
        self._rows, self._app = engine.u_datapath.u_ctv.u_rows, engine.u_datapath.u_app
        self._part_ends, self._source = self._rows.we_i, self._app.source
        self._chooses = self._app.choose_valid
        self._block = -1
        self._ext_states: list[Llrs] = []
        # Rows that have made their last CTV write: by age, then with their APP values.
        self._ending: list[tuple[int, list[Llrs]] | None] = [None] * (1 + self._deep)
        self._ended: tuple[int, Llrs, list[Llrs]] | None = None
        self._opening = self._mid_iteration = False

    def sample(self, counts: Counter[str]) -> Snapshot | None:
        """The next row may overwrite an APP word at once. A CTV word can take a cycle longer."""
        snapshot = None if self._ended is None else self._snapshot(*self._ended, counts)
        ending = self._ending.pop()
        self._ended = ending and (ending[0], self._rams.app(ending[0]), ending[1])
        # The deep pipeline stores an APP a cycle after its CTV, so a stop can come between them.
        ends = number(self._part_ends) and not (self._deep and number(self._engine.stop))
        self._ending.insert(0, self._end_part() if ends else None)
        if not number(self._issue) and number(self._offered):
            if number(self._stale):
                counts["stall for a column"] += 1
            elif number(self._nodes_full):
                counts["stall for the check nodes"] += 1
            elif number(self._starved):
                counts["stall for a page"] += 1
        if number(self._opened) and number(self._engine.iteration) == 0:
            self._opening = True
        if (self._opening or self._block >= 0) and number(self._chooses):
            if self._opening:  # by now the block before has made its last write
                self._begin_block(counts)
            if (source := number(self._source)) in self._forwards:
                counts[self._forwards[source]] += 1
        return snapshot

    def _end_part(self) -> tuple[int, list[Llrs]] | None:
        row, part = divmod(number(self._rows.waddr_i), self._design.shape.max_folds)
        assert part == len(self._ext_states), f"part {part} of row {row} came out of turn"
        self._ext_states.append(self._rams.ext_state())
        if len(self._ext_states) < self._rams.parts:
            return None
        states, self._ext_states = self._ext_states, []
        return row, states

    def _begin_block(self, counts: Counter[str]) -> None:
        shift, rows = self._front.u_shift, number(self._front.u_walker.rows_i)
        code = nr.nr_code(number(shift.bg2_i) + 1, number(shift.z_i), rows)
        self._rams.begin_block(code, number(self._engine.buffer_q))
        if self._mid_iteration or self._ext_states:
            counts["block cut short"] += 1
        if self._rams.parts > 1:
            counts[FOLDED[self._rams.parts]] += 1
        if self._design.engines > 1:
            assert self.blocks, f"engine {self._index} is decoding a block that it was not given"
            counts[IN_ENGINE[self._index]] += 1
        self._block = self.blocks.popleft() if self.blocks else self._block + 1
        self._iteration, self._opening, self._ext_states = -1, False, []

    def _snapshot(self, row: int, app: Llrs, states: list[Llrs], counts: Counter[str]) -> Snapshot:
        step = self._rams.steps[row]
        self._iteration += step == 0
        self._mid_iteration = step < len(self._rams.steps) - 1
        snapshot, overturned = self._rams.snapshot(self._block, self._iteration, row, app, states)
        if overturned:
            counts["extension bit overturned"] += 1
        return snapshot


class NrSerialProbe(Probe):
    PROBED = {
        "ldpc_nr_serial_loader": ("take_i", "error", "target_engine_i"),
        "ldpc_nr_serial_dispatcher": ("wanted_q",),
        "ldpc_nr_serial_engine": ("opened", "iteration", "buffer_q", "stop"),
        "ldpc_nr_serial_control": ("starved",),
        "ldpc_nr_serial_walker": ("rows_i",),
        "ldpc_nr_serial_shift": ("bg2_i", "z_i"),
        "ldpc_nr_serial_sequencer": ("offered", "issue", "stale", "nodes_full"),
        "ldpc_nr_serial_issuer": ("offered_q", "issue_q", "stale", "nodes_full"),
        "ldpc_nr_serial_app_store": ("choose_valid", "source"),
        "ldpc_nr_serial_ctv_store": ("parity_q", "add_ext_bits_o"),
        "ldpc_nr_serial_ram": ("we_i", "waddr_i"),
        "ldpc_ram": ("word_q",),
    }
    EVENTS = (
        *_ALWAYS,
        FROM_ADDER,
        FROM_LAST,
        FROM_EARLIER,
        *FOLDED.values(),
        *IN_ENGINE,
        NO_ENGINE,
    )

    @classmethod
    def events_of(cls, design: NrSerial) -> Sequence[str]:
        parts = sorted({folds(z, design.shape.lanes) for z in design.lifting_sizes} - {1})
        shared = [*IN_ENGINE[: design.engines], NO_ENGINE] if design.engines > 1 else []
        return [*_ALWAYS, *_forwards(design).values(), *map(FOLDED.__getitem__, parts), *shared]

    def __init__(self, dut: Any, design: NrSerial) -> None:
        super().__init__(dut, design)
        self._engines = [_Engine(g.u_engine, design, n) for n, g in enumerate(dut.g_engine)]
        self._loaded = 0

    def sample(self) -> Iterator[Snapshot]:
        for engine in self._engines:
            if (snapshot := engine.sample(self.counts)) is not None:
                yield snapshot
        if len(self._engines) > 1:
            loader = self.dut.u_loader
            if number(loader.take_i) and not number(loader.error):
                self._engines[number(loader.target_engine_i)].blocks.append(self._loaded)
                self._loaded += 1
            if number(self.dut.g_shared.u_dispatcher.wanted_q):
                self.counts[NO_ENGINE] += 1
