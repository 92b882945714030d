"""Reads numbers from CSV and text, as spreadsheets, programs and people write them.

Comments and headings go first. Then the one real question is what a comma means; once that is
settled, every separator counts as a space. Line ends stay, so that messages can name the line.
"""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from ldpc_flow.files.frames import Content, Kind, Values
from ldpc_flow.files.text import line_at, narrowed, pieces, quoted
from ldpc_golden import InputError

MAX_HEADING_LINES = 100
_SAMPLE = 2000  # characters of a line, by which it is judged
_FEW_CELLS = 10  # too few for a frame
_SURE_COUNT = 16  # values that go 0, 1, 2, ... for this long are labels, not data

_SEPARATORS = "\t;|\"'[]{}"
_TO_SPACES = str.maketrans(dict.fromkeys(_SEPARATORS + ",", " "))
# What stands for a missing number is no comment and no heading: skipping it would lose a frame.
# Spreadsheets translate their errors, so these go by form: #DIV/0!, #N/A, #NV, #NOM?.
_ERROR = r"#[¡¿]?(?:[^\W\da-z]|/0?)++"
_MISSING = re.compile(
    rf"{_ERROR}[!?]?|Err:\d+|(?i:<?n/?a>?|none|null|missing|[-+]?(?:nan\(\w*\)|1\.#\w+))"
)
_COMMENT = re.compile(
    rf"(?m)^[ \t]*(?:%|//|(?!{_ERROR}(?:[!?]|[,;\t][-+]?[\d.#])|#N/A|##+[,;\t])#).*"
)
_FILLED_LINE = re.compile(rf"(?m)^.*?[^\s,{re.escape(_SEPARATORS)}].*")
_STATED_SEPARATOR = re.compile(r'(?i)\s*"?sep=(.)')  # Excel's first line
_QUOTED_DECIMAL = re.compile(r'(?<![^\s,;])"([-+]?\d+),(\d+(?:[eE][-+]?\d+)?)"')
_NO_DECIMAL_COMMA = re.compile(r",(?<!\d,)|,(?!\d)|,\d+(?:[eE][-+]?\d+)?,")
_EMPTY_CELL = re.compile(r"(?:,,|;;|\t\t)[-+]?\d")
_BIT_STRING = re.compile(r"[01]{3}")


def read_table(text: str, content: Content) -> tuple[Values, str]:
    """The numbers, a row for each line, and a remark on what was skipped."""
    stated = _STATED_SEPARATOR.match(text)
    if any(mark in text for mark in "#%/"):
        text = _COMMENT.sub("", text)
    start, heading = _skip_headings(text, content)
    remark = f" below the heading {heading}" if heading else ""
    text = "\n" * text.count("\n", 0, start) + text[start:]
    if "," in text:
        text = _settle_commas(text, content, stated[1] if stated else None)
    if empty := _EMPTY_CELL.search(text):
        remark += f", with an empty cell in line {line_at(text, empty.start())}"
    text = text.translate(_TO_SPACES)
    if content.kind is Kind.BITS and _BIT_STRING.search(text) and not re.search(r"[^01\s]", text):
        text = text.replace("0", "0 ").replace("1", "1 ")
    table = _without_labels(_parse(text), content, headed=bool(heading))
    # Above one or two columns, the header of pandas looks like data.
    if table[0, :3].tolist() in ([0], [0, 1]) and content.fits(table[1:].shape):
        remark += " (if the first line is a header of pandas, save with header=False)"
    return table, remark


def _number(word: str) -> float | None:
    try:
        return None if "_" in word else float(word)
    except ValueError:
        return None


def _counts_up(numbers: Values) -> bool:
    return bool(
        numbers[0] in (0, 1) and np.array_equal(numbers, numbers[0] + np.arange(len(numbers)))
    )


def _skip_headings(text: str, content: Content) -> tuple[int, str]:
    """Where the data starts, and the last line of title or header above it, for messages."""
    heading, ahead = "", itertools.chain(_FILLED_LINE.finditer(text), [None])
    for line, below in itertools.islice(itertools.pairwise(ahead), MAX_HEADING_LINES):
        assert line is not None
        if not _is_heading(line[0], below[0] if below else "", min(content.lengths)):
            return line.start(), heading
        heading = f"{quoted(line[0])} in line {line_at(text, line.start())}"
    raise InputError(
        f"has no line of decimal numbers{f' up to {heading}' if heading else ''}; "
        "for hex or raw numbers, give --in-format"
    )


def _first_cells(line: str) -> list[str]:
    cells = line[:_SAMPLE].translate(_TO_SPACES).split()
    return cells[:-1] if len(line) > _SAMPLE else cells


def _is_word(cell: str) -> bool:
    return _number(cell) is None and any(map(str.isalpha, cell)) and not _MISSING.fullmatch(cell)


def _is_heading(line: str, below: str, frame_length: int) -> bool:
    """Words mark a heading, but a frame with bad cells must not pass for one."""
    cells = _first_cells(line)
    numbers = [number for number in map(_number, cells) if number is not None]
    words = sum(map(_is_word, cells))
    if len(numbers) < len(cells) <= max(_FEW_CELLS, 3 * words):
        return True
    # A title full of figures is too short for a frame, and no row of the table below it.
    short = len(line) <= _SAMPLE and 2 * len(cells) < frame_length
    if words and short and len(cells) != len(_first_cells(below)):
        return True
    if not (below and numbers and _counts_up(np.array(numbers))):
        return False
    # pandas numbers its columns, and leaves the cell above its index empty.
    return len(numbers) >= _SURE_COUNT or (line[0] in ",;\t" and below[0] != line[0])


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
    lines = sum(1 for _ in _FILLED_LINE.finditer(text))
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


def _parse(text: str) -> Values:
    parts, counts, open_line = [], [], 0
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
    return np.concatenate(parts).reshape(-1, by_line[first])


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
        cell for cell in _cells(text) if (number := _number(cell[2])) is None or number != number
    )
    return InputError(f"line {line}, value {place} is {quoted(word)}; expected a decimal number")


def _without_labels(table: Values, content: Content, *, headed: bool) -> Values:
    """Drops a first row or column that only numbers the others."""
    if table.shape[1] > 2 and not content.fits(table.shape) and len(table) > 2:
        table = table[1:] if _counts_up(table[0]) and content.fits(table[1:].shape) else table
    if table.shape[1] > 1 and _counts_up(table[:, 0]):
        one_too_wide = headed and table.shape[1] - 1 in content.lengths
        if len(table) >= _SURE_COUNT or one_too_wide:
            return table[:, 1:]
    return table
