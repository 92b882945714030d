"""Array types, and the check that every entry point makes on a batch of frames."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ldpc_golden.errors import InputError

Bits: TypeAlias = NDArray[np.uint8]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Reals: TypeAlias = NDArray[np.float64]
# Integers in a fixed-point format, reals in floating point. A positive LLR means bit 0.
Llrs: TypeAlias = NDArray[Any]


def as_frames(values: ArrayLike, length: int, what: str) -> NDArray[Any]:
    """`values` as shape (frames, length); one frame may come as a plain vector."""
    try:
        frames = np.atleast_2d(values)
    except ValueError:
        raise InputError(f"expected {length} {what} a frame, not frames that differ") from None
    if frames.dtype.kind not in "biuf":
        raise InputError(f"{what} must be real numbers, not {frames.dtype}")
    if frames.ndim != 2 or frames.shape[1] != length:
        raise InputError(f"expected {length} {what} a frame, not shape {np.shape(values)}")
    return frames


def reject(wrong: Flags, values: NDArray[Any], expected: str) -> None:
    """Raises for the first of `values`, shape (frames, length), at which `wrong` is set."""
    if wrong.any():
        frame, position = np.unravel_index(np.argmax(wrong), wrong.shape)
        value = values[frame, position]
        raise InputError(f"frame {frame}, position {position} is {value}; expected {expected}")
