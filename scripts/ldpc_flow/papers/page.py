"""The parts of the papers page. Every figure and verdict in it is computed from the stored data."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from textwrap import fill

from matplotlib.axes import Axes

from ldpc_flow.output.plots import draw_curves, panels, save, style
from ldpc_flow.papers.campaign import FOLDER, Series

YES, PARTLY, NO, UNKNOWN = "reproduced", "in part", "**not reproduced**", "too deep to tell"
TOO_CLOSE = "too close to tell"
RESOLUTION_DB = 0.05
SLACK = 0.75  # a gain of this share of the claimed one counts as reproduced
Panel = Callable[[Axes], None]
Claim = tuple[str, str, str]  # as the paper has it, our measurement, and the verdict


@dataclass(frozen=True)
class Plot:
    """In the page, a link to its file."""

    key: str
    caption: str
    panels: Sequence[Panel]
    columns: int = 2

    def __str__(self) -> str:
        return f"![{self.caption}]({FOLDER.name}/{self.key}.svg)"

    def write(self) -> None:
        figure, axes = panels(len(self.panels), self.columns)
        for draw, panel in zip(self.panels, axes, strict=True):
            draw(panel)
        save(figure, FOLDER / f"{self.key}.svg")


Section = list[str | Plot]


def curves(title: str, series: Iterable[Series], metric: str = "fer") -> Panel:
    """A panel of curves, from where the first of them leaves FER 1."""
    chosen = list(series)

    def draw(axes: Axes) -> None:
        draw_curves(axes, [one.curve for one in chosen], metric, [one.label for one in chosen])
        rows = [row for one in chosen for row in one.curve.rows()]
        start = min(row["ebn0_db"] for row in rows if row["fer"] < 0.99)
        axes.set_xlim(left=max(start - 0.2, axes.get_xlim()[0]))
        axes.set_title(title, fontsize="medium")

    return draw


def lines(
    title: str, values: Mapping[str, Mapping[int, float]], x: str, y: str, **scales: str
) -> Panel:
    """A panel with a line for each label of `values`."""

    def draw(axes: Axes) -> None:
        for index, (label, line) in enumerate(values.items()):
            axes.plot(list(line), list(line.values()), label=label, **style(index))
        axes.set(xlabel=x, ylabel=y, **scales)
        axes.set_title(title, fontsize="medium")
        axes.legend(fontsize="small")

    return draw


def paragraph(text: str) -> str:
    return fill(" ".join(text.split()), 100, break_on_hyphens=False)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def claims(*rows: Claim) -> str:
    return table(("Claim", "Measured", "Verdict"), rows)


def readings(stated: Sequence[str], found: Mapping[str, Sequence[tuple[str, str]]]) -> str:
    """Claims, with a column for each reading of the paper: the measurement and the verdict."""
    columns = ([f"{measured}: {verdict}" for measured, verdict in one] for one in found.values())
    return table(("Claim", *found), list(zip(stated, *columns, strict=True)))


def db(value: float) -> str:
    return "n/a" if math.isnan(value) else f"{round(value, 2) + 0.0:.2f}"


def rate(value: float, digits: int = 1) -> str:
    if math.isnan(value):
        return "n/a"
    return f"{value:.{digits}e}".replace("e-0", "e-") if value else "0"


def gain(better: Series, worse: Series, level: float, metric: str = "fer") -> float:
    """In dB, at one error rate."""
    return worse.threshold(level, metric) - better.threshold(level, metric)


def thresholds(series: Iterable[Series], *levels: tuple[float, str]) -> str:
    """Each curve's Eb/N0 at some error rates, given as (level, metric)."""
    names = (f"{metric.replace('word_', 'word ')} {rate(level, 0)}" for level, metric in levels)
    headings = [name.replace("fer", "FER").replace("ber", "BER") for name in names]
    rows = ([one.label, *(db(one.threshold(*level)) for level in levels)] for one in series)
    return table(["Eb/N0 (dB) at", *headings], rows)


def judge(*parts: bool) -> str:
    """The verdict on a claim with several parts."""
    return YES if all(parts) else PARTLY if any(parts) else NO


def judge_gain(claimed: float, *measured: float) -> str:
    """The verdict on a claimed gain, from its measurements. NaN stands for one that is missing."""
    known = [value for value in measured if not math.isnan(value)]
    if not known:
        return UNKNOWN
    if min(known) >= SLACK * claimed:
        return YES
    return PARTLY if max(known) >= (1 - SLACK) * claimed else NO


def judge_lead(*measured: float) -> str:
    """The verdict on a claim that one curve is ahead of another, by no stated amount."""
    if any(map(math.isnan, measured)):
        return UNKNOWN
    clear = [value > 0 for value in measured if abs(value) >= RESOLUTION_DB]
    return judge(*clear) if clear else TOO_CLOSE
