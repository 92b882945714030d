"""Finds the frames in an array of any layout, and checks their values."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ldpc_golden import InputError

Values: TypeAlias = NDArray[Any]

BATCH_VALUES = 1 << 18  # worked on at once, so that memory does not grow with the file
FILLER_MARKS = (-1, 254, -2)  # MATLAB's; srsRAN's byte, unsigned and signed


class Kind(Enum):
    """What a value may be."""

    BITS = auto()
    LLRS = auto()
    BUS = auto()  # LLRs that are the whole numbers on the bus already


@dataclass(frozen=True)
class Content:
    """What a file should hold."""

    kind: Kind
    name: str  # such as "LLRs of nr-bg1-z384"
    lengths: tuple[int, ...]  # of a frame; a second, shorter one leaves out leading punctured bits
    bus_width: int = 8  # of a value of Kind.BUS, in two's complement
    fillers: bool = False  # whether a frame of bits may end in marked filler bits
    or_shorter: bool = False  # whether the file is one frame, of any length up to lengths[0]
    why_whole: str = "--quantized says"  # that Kind.BUS is expected

    def __str__(self) -> str:
        if self.or_shorter:
            return f"one row or column of up to {self.lengths[0]} {self.name}"
        return f"{' or '.join(map(str, self.lengths))} {self.name}"

    def fits(self, shape: tuple[int, ...]) -> bool:
        sides = [side for side in shape if side != 1] or [1]
        if 0 in sides or len(sides) > 2:
            return False
        if self.or_shorter:
            return len(sides) == 1 and sides[0] <= self.lengths[0]
        if len(sides) == 1:
            return any(sides[0] % length == 0 for length in self.lengths)
        return any(side in self.lengths for side in sides)

    def square(self, shape: tuple[int, ...]) -> bool:
        """Whether both the rows and the columns could be frames."""
        return [side in self.lengths for side in shape if side != 1] == [True, True]

    def refuses(self, values: Values) -> tuple[Values, str]:
        """Which of the values are wrong, and what is expected in their place."""
        if self.kind is Kind.BITS:
            wrong = (values != 0) & (values != 1)
            if self.fillers:
                return wrong & ~_fillers(values), "0 or 1, or fillers at the end of the frame"
            return wrong, "0 or 1"
        if self.kind is Kind.LLRS:
            return np.isnan(values), "a number"
        top = (1 << self.bus_width - 1) - 1
        wrong = (values != np.clip(np.trunc(values), -top - 1, top)) & ~np.isinf(values)
        return wrong, f"a whole number from {-top - 1} to {top}, as {self.why_whole}"


def _fillers(frames: Values) -> Values:
    """The marks that close each frame. Marks alone are no frame."""
    marks = np.isin(frames, FILLER_MARKS)
    closing: Values = np.logical_and.accumulate(marks[:, ::-1], axis=1)[:, ::-1]
    closing[closing[:, 0]] = False
    return closing


def batches(frames: int, length: int) -> Iterator[slice]:
    size = max(BATCH_VALUES // length, 1)
    return (slice(start, start + size) for start in range(0, frames, size))


def as_doubles(values: Values) -> NDArray[np.float64]:
    with np.errstate(all="ignore"):  # NaN is reported where it lies, and overflow saturates
        return values.astype(np.float64)


def arrange(values: Values, content: Content, remark: str = "") -> Values:
    """Shape (frames, length), without a copy. `remark` goes into a complaint about the shape."""
    table = values.squeeze()
    if not content.fits(values.shape):
        found = " x ".join(map(str, table.shape or (1,)))
        if content.or_shorter:
            raise InputError(f"holds {found} values{remark}; expected {content}")
        raise InputError(
            f"holds {found} values{remark}; a frame is {content}, "
            "and frames are rows, columns, or one after another"
        )
    if content.or_shorter:
        return table.reshape(1, -1)
    if table.ndim < 2:
        return _cut(table.reshape(-1), content)
    return table if table.shape[1] in content.lengths else table.T


def _cut(stream: Values, content: Content) -> Values:
    length, *others = (length for length in content.lengths if len(stream) % length == 0)
    frames = stream.reshape(-1, length)
    # Zeros wherever the punctured bits would lie are no accident.
    if others and frames[:, : length - others[0]].any():
        raise InputError(
            f"its {len(stream)} values are {len(frames)} frames of {length}, or "
            f"{len(stream) // others[0]} of {others[0]}; say which with --frame-length"
        )
    return frames


def check_values(frames: Values, content: Content) -> None:
    if frames.dtype.kind == "b" and content.kind is not Kind.BITS:
        raise InputError("holds true and false, not LLRs; a bit b has an LLR such as 8 - 16 * b")
    for batch in batches(*frames.shape):
        values = as_doubles(frames[batch])
        wrong, expected = content.refuses(values)
        if wrong.any():
            frame, position = np.argwhere(wrong)[0]
            raise InputError(
                f"frame {batch.start + frame}, position {position} (counted from 0) is "
                f"{values[frame, position]:.15g}; expected {expected}"
            )
