"""Every design of this project, against floating-point belief propagation."""

import math
from dataclasses import dataclass, replace

from ldpc_cores.design import Design
from ldpc_cores.registry import all_designs
from ldpc_cores.wrapper import Wrapper
from ldpc_flow.papers.campaign import Descent, Series
from ldpc_flow.papers.page import Plot, Section, curves, db, gain, paragraph, rate, table
from ldpc_golden import Code, Decoder, parse_code, parse_rule
from ldpc_golden.sweep import Experiment, Goal

_LEVELS = (1e-2, 1e-3)
_SHORT_CODE = parse_code("nr-bg2-z52")


@dataclass(frozen=True)
class Contest:
    """Designs on one code, and BP with the first one's schedule and iteration limit."""

    bp: Series
    designs: list[Series]

    @property
    def title(self) -> str:
        return f"{self.bp.experiment.code}, {self.bp.experiment.iterations} iterations"


def _contest(code: Code, designs: list[Design]) -> Contest:
    # From a little above the capacity of the AWGN channel.
    capacity = 10 * math.log10((4**code.rate - 1) / (2 * code.rate))
    step = 0.05 if code.k > 3000 else 0.25
    descent = Descent(step * round((capacity + 0.6) / step), step, 1e-4)
    seconds = 36 if code.n > 20_000 else 6

    def series(name: str, label: str, experiment: Experiment) -> Series:
        key = f"ours-{name}-{code}".replace("/", "")
        return Series(key, label, experiment, descent, seconds, Goal(50))

    first = designs[0]
    bp = Decoder(parse_rule("bp"), schedule=first.decoder(code).schedule)
    return Contest(
        series(
            f"bp-{first.core}-{first.iterations}",
            "float BP",
            Experiment(code, bp, first.iterations),
        ),
        [
            series(d.name, d.name, Experiment(code, d.decoder(code), d.iterations, gain=d.gain))
            for d in designs
        ],
    )


def _contests() -> list[Contest]:
    groups: dict[tuple[str, Code, int], list[Design]] = {}
    for design in all_designs():
        if isinstance(design, Wrapper):  # it has the curves of the decoder inside
            continue
        # Where a core switches between a few codes, each of them; nr_serial has too many.
        codes = design.outside_codes()
        for code in codes if len(codes) <= 2 else [design.code, _SHORT_CODE]:
            group = groups.setdefault((design.core, code, design.iterations), [])
            # Designs that differ only in their size have one curve.
            if all(other.decoder(code) != design.decoder(code) for other in group):
                group.append(design)
    return [_contest(code, designs) for (_, code, _), designs in groups.items()]


CONTESTS = _contests()
_SHORT = next(
    series
    for contest in CONTESTS
    for series in contest.designs
    if (series.label, series.experiment.code) == ("nr_serial", _SHORT_CODE)
)
FLOOR = replace(
    _SHORT,
    key="ours-floor",
    points=[0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5],
    seconds=120,
    goal=Goal(100, 4_000_000),
)
MEASUREMENTS = [*(one for contest in CONTESTS for one in (contest.bp, *contest.designs)), FLOOR]


def _floor_row(row: dict[str, float]) -> list[object]:
    return [
        f"{row['ebn0_db']:g}",
        f"{row['frames']:,}",
        row["frame_errors"],
        f"{rate(row['fer'])} ({rate(row['fer_low'])} to {rate(row['fer_high'])})",
        rate(row["word_fer"]),
        row["undetected"],
        row["unconfirmed"],
    ]


def section() -> Section:
    rows = [
        [
            f"`{series.label}`",
            contest.title,
            *(db(series.threshold(level)) for level in _LEVELS),
            db(gain(contest.bp, series, _LEVELS[0])),
        ]
        for contest in CONTESTS
        for series in contest.designs
    ]
    levels = [f"FER {rate(level, 0)}" for level in _LEVELS]
    headings = [*(f"Eb/N0 at {level}" for level in levels), f"Behind BP at {levels[0]}"]
    last = FLOOR.curve.rows()[-1]
    floor_headings = ("Frames", "Errors", "FER", "Word FER", "Undetected", "Unconfirmed")
    return [
        "## Our designs",
        paragraph("""Each design runs with its default gain and iteration limit, and early stop.
            Floating-point BP has the same code, schedule and limit. Figures are in dB."""),
        table(["Design", "Code", *headings], rows),
        Plot(
            "ours",
            "Each design's FER beside BP's",
            [curves(c.title, [c.bp, *c.designs]) for c in CONTESTS],
            columns=3,
        ),
        "### The error floor of `nr_serial`",
        paragraph(f"""On `{_SHORT_CODE}`, `nr_serial` reaches FER 1e-5 at
            {db(FLOOR.threshold(1e-5))} dB, where the curve flattens: its last point, at
            {last["ebn0_db"]:g} dB, still has FER {rate(last["fer"])}. An undetected frame has wrong
            information bits and `parity_ok`; an unconfirmed one has right ones without it."""),
        table(["Eb/N0 (dB)", *floor_headings], map(_floor_row, FLOOR.curve.rows())),
        Plot(
            "ours-floor",
            "nr_serial at low error rates",
            [curves(str(_SHORT_CODE), [FLOOR], metric) for metric in ("fer", "word_fer")],
        ),
    ]
