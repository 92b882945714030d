"""Tells the empty cells and lines that only space a table out from those that lack a value.

Lines are known to have equally many values. Skipping a gap may still shift the values after it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ldpc_flow.files.frames import Content, Values
from ldpc_flow.files.text import FILLED_LINE, SEPARATORS, line_at
from ldpc_golden import InputError

_SPARE_EDGES = 2  # a separator may open a line, and another close it
_BARE_LINE = re.compile(r"""(?m)^[ \t,;|"']+$""")
_EMPTY_LIST = re.compile(r"[\[{](?<!\w.)[\s,]*[\]}]")  # but not a title's llr[]


@dataclass(frozen=True)
class _Line:
    number: int
    cells: int
    leading: int  # empty cells before its first value
    inner: tuple[int, ...]  # the empty cells between its values, counted from 0
    trailing: int

    @property
    def first_gap(self) -> str:
        cell = (
            0 if self.leading and not self.inner else (*self.inner, self.cells - self.trailing)[0]
        )
        return f"line {self.number}, cell {cell + 1} is empty"


def check_cells(text: str, shape: tuple[int, ...], content: Content, notes: list[str]) -> None:
    """`shape` is that of the table's values, without labels."""
    separator = _separator(text, shape[1], content)
    if separator is None:
        return
    lines = _lines(text, separator)
    first = next(lines)
    holed = first if first.inner else None
    aligned, grid, all_holed, trailing = True, True, bool(first.inner), first.trailing
    for line in lines:
        aligned &= (line.leading, line.inner) == (first.leading, first.inner)
        grid &= line.cells == first.cells
        all_holed &= bool(line.inner)
        trailing = min(trailing, line.trailing)
        holed = holed or (line if line.inner else None)
    place = (holed or first).first_gap
    # Runs of tabs and of spaces may only line the values up.
    if not aligned and (grid or (all_holed and not separator.isspace())):
        raise InputError(f"{place}, and other lines have their gaps elsewhere; fill every cell")
    in_rows = shape[1] in content.lengths or shape[0] not in content.lengths
    if aligned and (in_rows or content.or_shorter):
        before = [cell - first.leading - index for index, cell in enumerate(first.inner)]
        _check_run(place, first.leading, before, trailing, shape[::-1], content)
    if holed and (grid or not separator.isspace()):
        notes.append(f"{place}; empty cells are skipped")


def note_empty_rows(text: str, content: Content, notes: list[str]) -> None:
    """A spreadsheet's spacer looks like a frame of NaN from pandas, so neither is refused."""
    # White space alone marks cells only if there is enough of it for a frame.
    least = min(content.lengths) - 1
    bare = (row for row in _BARE_LINE.finditer(text) if row[0].strip() or len(row[0]) >= least)
    if starts := [row.start() for row in (*bare, *_EMPTY_LIST.finditer(text))]:
        more = f", and {len(starts) - 1} more" if len(starts) > 1 else ""
        notes.append(
            f"skipped a row of empty cells in line {line_at(text, min(starts))}{more}; "
            "a frame may be missing"
        )


def check_lines(
    text: str, filled: Values, shape: tuple[int, ...], content: Content, notes: list[str]
) -> None:
    """For frames that run down the columns. `filled` says which lines hold values."""
    if shape[1] in content.lengths and not content.or_shorter:
        return
    first, end = int(np.argmax(filled)), len(filled) - int(np.argmax(filled[::-1]))
    blank = np.flatnonzero(~filled[first:end])
    # Below the last value, only a line of separators is a row of the table.
    below = text.rsplit("\n", len(filled) - end)[1:] if end < len(filled) else []
    trailing = sum(bool(line.strip(" ")) for line in below)
    place = f"line {(first + blank[0] if len(blank) else end) + 1} is empty"
    before = blank - np.arange(len(blank))
    _check_run(place, 0, before.tolist(), trailing, shape, content)
    _, starts, runs = np.unique(before, return_index=True, return_counts=True)
    if len(long := starts[runs >= min(content.lengths)]):
        notes.append(
            f"skipped a frame's length of empty lines from line {first + blank[long[0]] + 1}"
        )


def _check_run(
    place: str,
    leading: int,
    before: Sequence[int],
    trailing: int,
    shape: tuple[int, ...],
    content: Content,
) -> None:
    """Refuses a run of shape[0] values if values in its gaps would make whole frames of it.

    `before` has, for each gap between the values, how many values precede it.
    """
    count, gaps = shape[0], leading + len(before) + trailing
    if content.or_shorter:  # no length tells a gap from a missing value; at the end it is harmless
        if before or leading:
            raise InputError(f"{place}, so a value may be missing; fill the gaps or remove them")
        return
    if before and _is_layout(before, count, content):
        return
    least = max(len(before), gaps - _SPARE_EDGES) if before else gaps
    for missing in range(max(least, 1), gaps + 1):
        filled = count + missing
        whole = content.fits((filled,)) if shape[1] == 1 else filled in content.lengths
        punctured = not before and missing <= leading and count in content.lengths
        if whole and not punctured:
            way_out = f", or give --frame-length {count}" if count in content.lengths else ""
            raise InputError(
                f"{place}, so {missing} of {filled} values may be missing; "
                f"fill the gaps or remove them{way_out}"
            )


def _is_layout(before: Sequence[int], count: int, content: Content) -> bool:
    """Whether the gaps lie between whole frames, or between all of some equal groups."""
    step, places = int(np.gcd.reduce([*before, count])), len(set(before))
    return content.fits((step,)) or 1 < places == count // step - 1


def _separator(text: str, width: int, content: Content) -> str | None:
    first = FILLED_LINE.search(text)
    assert first is not None
    separator = max(",;|\t", key=first[0].count)
    if separator in first[0]:
        return separator
    # Spaces mark cells only where that makes a longer frame of the line.
    return " " if width < first[0].count(" ") + 1 in content.lengths else None


def _lines(text: str, separator: str) -> Iterator[_Line]:
    padding = re.escape(f" {SEPARATORS}".replace(separator, ""))
    gap = re.compile(f"{re.escape(separator)}(?=[{padding}]*{re.escape(separator)})")
    number, passed = 1, 0
    for match in FILLED_LINE.finditer(text):
        number, passed = number + text.count("\n", passed, match.start()), match.start()
        line = f"{separator}{match[0]}{separator}"
        cells, empty, cell, counted = line.count(separator) - 1, [], 0, 0
        for found in gap.finditer(line):
            cell, counted = cell + line.count(separator, counted, found.start()), found.start()
            empty.append(cell)
        leading = sum(cell == index for index, cell in enumerate(empty))
        trailing = sum(cell == cells - 1 - index for index, cell in enumerate(reversed(empty)))
        yield _Line(number, cells, leading, tuple(empty[leading : len(empty) - trailing]), trailing)
