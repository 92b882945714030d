"""Cover points of the arithmetic, sampled from the model's state once the core has matched it."""

from collections.abc import Iterator, Sequence

import numpy as np

from ldpc_golden import CheckNode, Code, Decoder, Fixed, Layered
from ldpc_golden.arrays import Llrs
from ldpc_golden.formats import largest
from ldpc_golden.schedules import State
from ldpc_tb.contract import MAX_ITERATIONS
from ldpc_tb.coverage.point import Hit, Point
from ldpc_tb.coverage.rules import Checks, rule_hits, rule_point
from ldpc_tb.design import Design

TIES = ("no tie", "two at the minimum", "three or more", "tie at 0", "all at full scale")


def layer_points(design: Design) -> Iterator[Point]:
    degrees = sorted({row.degree for code in design.spanning_codes() for row in code.rows})
    positions = [_position(degree, edge) for degree in degrees for edge in range(degree)]
    yield Point("minimum", "The edge of a lone minimum, by row degree", tuple(positions))
    places = _saturating(design.code, design.decoder(design.code), degrees[0])
    yield Point("ties", "Equal minima in a check", TIES if "VTC" in places else TIES[:-1])
    limits = [f"{place} {side}" for place in places for side in ("high", "low")]
    yield Point("saturation", "Values at the limit of their width", tuple(limits))
    yield rule_point(design.rule_under_test())


def _position(degree: int, edge: int) -> str:
    return f"edge {edge} of {degree}"


def _saturating(code: Code, decoder: Decoder, degree: int) -> list[str]:
    """The values that can reach their limit: some rules and widths never let a CTV or an APP."""
    widths = decoder.number_format
    assert isinstance(widths, Fixed)
    vtc = np.full((degree, 2), largest(widths.vtc), dtype=np.int32)
    vtc[0, 1] -= 1
    node = CheckNode(0, False, np.ones((degree, 1), dtype=np.intp), widths, MAX_ITERATIONS - 1)
    ctv = int(widths.saturate_ctv(decoder.rule.check_to_variable(vtc, node)).max())
    app = largest(widths.llr) + int(code.column_degrees.max()) * ctv
    reached = {"VTC": app >= largest(widths.vtc), "CTV": ctv == largest(widths.msg)}
    reached["APP"] = app >= largest(widths.app)
    return [place for place, can in reached.items() if can]


class LayerHits:
    """Gathers one block's hits. Rows are looked at together, since NumPy calls are the cost."""

    def __init__(self, design: Design, code: Code) -> None:
        self.hits: set[Hit] = set()
        self._code, self._format = code, design.fixed(code)
        decoder = design.decoder(code)
        self._rule, self._schedule = decoder.rule, decoder.schedule
        self._edges = [list(range(row.degree)) for row in code.rows]
        if isinstance(decoder.schedule, Layered):
            self._edges = [edges for _, edges in sorted(decoder.schedule.layers(code))]
        self._previous: dict[tuple[int, ...], Llrs] = {}

    def sample(self, state: State) -> None:
        rows = state.rows
        if isinstance(self._schedule, Layered):
            rows = range(len(self._code.rows) if state.ends_iteration else 0)
        by_degree: dict[int, list[int]] = {}
        for row in rows:
            by_degree.setdefault(self._code.rows[row].degree, []).append(row)
        for group in by_degree.values():
            self._sample_checks(self._checks(state, tuple(group)))
        if state.ends_iteration:
            self._sample_limits("APP", state.app, self._format.app)

    def _checks(self, state: State, rows: tuple[int, ...]) -> Checks:
        code = self._code

        def joined(messages: Sequence[Llrs]) -> Llrs:
            return np.hstack([messages[row][self._edges[row], :, 0] for row in rows])

        vtc = joined(state.vtc)
        erased = np.zeros(vtc.shape, dtype=bool)
        if "erased" in state.memory[rows[0]]:
            erased = np.hstack([state.memory[row]["erased"] for row in rows])
        previous, self._previous[rows] = self._previous.get(rows, np.zeros_like(vtc)), vtc
        core = np.repeat(np.array(rows) < code.core_rows, code.z)
        columns = [[code.rows[row].columns[edge] for edge in self._edges[row]] for row in rows]
        degrees = np.repeat(code.column_degrees[columns].T, code.z, axis=1)
        return Checks(self._format, vtc, joined(state.ctv), core, degrees, previous, erased)

    def _sample_checks(self, checks: Checks) -> None:
        min1, min2 = checks.minima
        at_minimum = checks.magnitude == min1
        count = at_minimum.sum(axis=0)
        edges = np.flatnonzero((at_minimum & (count == 1)).any(axis=1))
        self.hits.update(("minimum", _position(len(at_minimum), edge)) for edge in edges.tolist())
        ties = count == 1, count == 2, count > 2, min2 == 0, min1 == largest(self._format.vtc)
        self.hits.update(
            ("ties", label) for label, tie in zip(TIES, ties, strict=True) if tie.any()
        )
        self.hits.update(rule_hits(self._rule, checks))
        self._sample_limits("VTC", checks.vtc, self._format.vtc)
        self._sample_limits("CTV", checks.ctv, self._format.msg)

    def _sample_limits(self, place: str, values: Llrs, width: int) -> None:
        for side, extreme in ("high", values.max()), ("low", -values.min()):
            if extreme == largest(width):
                self.hits.add(("saturation", f"{place} {side}"))
