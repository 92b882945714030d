"""Reads numbers from CSV and text, as spreadsheets, programs and people write them.

Comments and headings go first. Then the one real question is what a comma means; once that is
settled, every separator counts as a space. Line ends stay, so that messages can name the line.
"""

import re
from collections.abc import Iterator

import numpy as np

from ldpc_flow.files import gaps, lists
from ldpc_flow.files.frames import Content, Kind, Values
from ldpc_flow.files.headings import without_comments, without_headings
from ldpc_flow.files.labels import without_labels
from ldpc_flow.files.text import FILLED_LINE, TO_SPACES, line_at, narrowed, number, pieces, quoted
from ldpc_golden import InputError

_STATED_SEPARATOR = re.compile(r'(?i)\s*"?sep=(.)')  # Excel's first line
_QUOTED_DECIMAL = re.compile(r'(?<![^\s,;])"([-+]?\d+),(\d+(?:[eE][-+]?\d+)?)"')
_NO_DECIMAL_COMMA = re.compile(r",(?<!\d,)|,(?!\d)|,\d+(?:[eE][-+]?\d+)?,")
_BIT_STRING = re.compile(r"(?<!\S)[01]{3}")
_LONE_DASH = re.compile(r"-(?!\S)")


def read_table(text: str, content: Content, notes: list[str]) -> Values:
    """The numbers, a row for each line or each inner list."""
    stated = _STATED_SEPARATOR.match(text)
    text = without_comments(text, content, notes)
    gaps.note_empty_rows(text, content, notes)
    text, headed = without_headings(text, content, notes)
    if "," in text:
        text = _settle_commas(text, content, stated[1] if stated else None)
    table, filled = parse_rows(_spaced(text, content))
    if (lines := lists.as_lines(text, table.shape, content, notes)) is None:
        return _checked(text, table, filled, content, notes, headed=headed)
    try:
        return _checked(lines, *parse_rows(_spaced(lines, content)), content, notes, headed=headed)
    except InputError as error:
        raise InputError(f"with each inner list as a line, {error}") from None


def _checked(
    text: str, table: Values, filled: Values, content: Content, notes: list[str], *, headed: bool
) -> Values:
    """`table` without its labels, if no gap in `text` has shifted its values."""
    table = without_labels(table, content, notes, headed=headed)
    gaps.check_cells(text, table.shape, content, notes)
    gaps.check_lines(text, filled, table.shape, content, notes)
    # Above one or two columns, the header of pandas looks like data.
    one_too_long = not content.fits(table.shape) and content.fits(table[1:].shape)
    maybe = one_too_long or (content.or_shorter and len(table) > 1 and not headed)
    if maybe and table[0, :3].tolist() in ([0], [0, 1]):
        notes.append("if the first line is a header of pandas, save with header=False")
    return table


def _spaced(text: str, content: Content) -> str:
    """`text` with only spaces between its values."""
    text = text.translate(TO_SPACES)
    if content.kind is Kind.BITS and "." not in text and _BIT_STRING.search(text):
        for character in set(text) - set(" \n"):
            text = text.replace(character, f"{character} ")
    return _LONE_DASH.sub("-1", text) if content.fillers else text


def _settle_commas(text: str, content: Content, separator: str | None) -> str:
    """`text` with points for its decimal commas."""
    point = text.find(".")
    if comma := _QUOTED_DECIMAL.search(text):
        place, settled = comma.start(), _QUOTED_DECIMAL.sub(r"\1.\2", text)
    elif separator == "," or _NO_DECIMAL_COMMA.search(text):
        return text
    elif separator or re.search(r"[\d\"][;|\t ]+[-+\d\"]", text):
        place, settled = text.index(","), text.replace(",", ".")
    else:
        decimal = point < 0 and _is_one_column(text, content)
        return text.replace(",", ".") if decimal else text
    if point >= 0:
        raise InputError(
            f"line {line_at(text, place)} has a comma in a number, and line {line_at(text, point)} "
            "a point; use one decimal mark, and no marks for thousands"
        )
    return settled


def _is_one_column(text: str, content: Content) -> bool:
    """For lines such as 3,25, which hold one number or two."""
    lines = sum(1 for _ in FILLED_LINE.finditer(text))
    if content.kind is Kind.BITS or 2 in content.lengths:
        return False
    if text.count(",") < lines or re.search(r",0\d", text) or lines not in content.lengths:
        return True
    first = re.search(r"(?<!\S)[^\s,]*,\S*", text)
    assert first is not None
    raise InputError(
        f"{quoted(first[0])} in line {line_at(text, first.start())} is one number with a decimal "
        "comma, or two numbers; put the line sep=; on top for one, or sep=, for two"
    )


def parse_rows(text: str) -> tuple[Values, Values]:
    """The table of numbers that spaces separate, and which lines hold its rows."""
    parts, counts, open_line = [np.zeros(0, np.int8)], [], 0
    for piece in pieces(text):
        try:
            values = np.array(piece.split(), dtype=np.float64)
        except ValueError:
            values = np.array([np.nan])
        if np.isnan(values).any() or "_" in piece:
            raise _bad_cell(text)
        parts.append(narrowed(values))
        # A piece may begin and end inside a line.
        widths = [len(line.split()) for line in piece.split("\n")]
        widths[0] += open_line
        open_line = widths.pop()
        counts.append(np.array(widths, dtype=np.int32))
    by_line = np.concatenate([*counts, np.array([open_line], dtype=np.int32)])
    first = int(np.argmax(by_line > 0))
    ragged = (by_line > 0) & (by_line != by_line[first])
    if ragged.any():
        line = int(np.argmax(ragged))
        raise InputError(
            f"line {line + 1} has {by_line[line]} values, and line {first + 1} has "
            f"{by_line[first]}; every line must have as many, with no empty cell"
        )
    return np.concatenate(parts).reshape(-1, by_line[first] or 1), by_line > 0


def _cells(text: str) -> Iterator[tuple[int, int, str]]:
    """Each word with its line and its place in that line, both counted from 1."""
    line, place = 1, 0
    for match in re.finditer(r"\n|\S+", text):
        if match[0] == "\n":
            line, place = line + 1, 0
        else:
            place += 1
            yield line, place, match[0]


def _bad_cell(text: str) -> InputError:
    line, place, word = next(
        cell for cell in _cells(text) if (value := number(cell[2])) is None or value != value
    )
    return InputError(f"line {line}, value {place} is {quoted(word)}; expected a decimal number")
