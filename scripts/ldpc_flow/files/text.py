"""What the readers of text share: encodings, line ends, and working in pieces."""

import codecs
import re
from collections.abc import Iterator

import numpy as np

from ldpc_flow.files.frames import Values
from ldpc_golden import InputError

PIECE_CHARACTERS = 1 << 18  # split into words at once
SEPARATORS = ",\t;|\"'[]{}"  # all that may stand between the values of a table, besides spaces
TO_SPACES = str.maketrans(dict.fromkeys(SEPARATORS, " "))
FILLED_LINE = re.compile(rf"(?m)^.*?[^\s{re.escape(SEPARATORS)}].*")

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SPACE = re.compile(r"\s")
_RESPELLED = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\x1a": "", "\u2212": "-", "\u221e": "inf"}


def _encoding(data: memoryview) -> str:
    head = bytes(data[:4])
    return next(
        (name for mark, name in _BYTE_ORDER_MARKS.items() if head.startswith(mark)), "utf-8"
    )


def is_text(data: memoryview) -> bool:
    return not _CONTROL.search(str(data[:4096], _encoding(data), "replace"))


def decode_text(data: memoryview) -> str:
    """With "\\n" for every line end. Numbers are ASCII, so a title's code page does not matter."""
    if not is_text(data):
        raise InputError(
            "is not text, and raw numbers do not say their type; "
            "give --in-format int8, int16 or float32"
        )
    text = str(data, _encoding(data), "replace")
    for old, new in _RESPELLED.items():
        text = text.replace(old, new)
    return text


def pieces(text: str) -> Iterator[str]:
    """`text` cut between words. Words as Python strings take many times the room of their text."""
    start = 0
    while start < len(text):
        space = _SPACE.search(text, start + PIECE_CHARACTERS)
        end = space.end() if space else len(text)
        yield text[start:end]
        start = end


def number(word: str) -> float | None:
    try:
        return None if "_" in word else float(word)
    except ValueError:
        return None


def narrowed(values: Values) -> Values:
    """Bits and small whole numbers in a byte each."""
    with np.errstate(invalid="ignore"):
        small = values.astype(np.int8)
    return small if np.array_equal(small, values) else values


def line_at(text: str, index: int) -> int:
    return text.count("\n", 0, index) + 1


def quoted(word: str) -> str:
    """A word of the file, fit for a one-line message."""
    return repr(word if len(word) <= 24 else f"{word[:20]}...")
