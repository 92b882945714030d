"""Reads and writes the frames of `ldpc encode` and `ldpc decode`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ldpc_golden import InputError


def read_frames(path: Path, lengths: tuple[int, ...], what: str) -> NDArray[Any]:
    """Shape (frames, length), for one of `lengths`."""
    try:
        values = np.lib.format.open_memmap(path, mode="r")
    except ValueError as error:
        raise InputError(f"{path} is not a .npy file of numbers ({error})") from None
    frames = np.atleast_2d(values)
    if frames.dtype.kind not in "biuf":
        raise InputError(f"{path} holds {frames.dtype}; {what} must be real numbers")
    if frames.ndim != 2 or frames.shape[1] not in lengths or not len(frames):
        wanted = " or ".join(map(str, dict.fromkeys(lengths)))
        raise InputError(f"{path} has shape {values.shape}; expected rows of {wanted} {what}")
    return frames


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` only if all goes well."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def check_output(path: Path) -> None:
    """Refuses a path before the work, not after."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"cannot write {path}: name a file in a folder that exists")


def write_frames(path: Path, frames: NDArray[Any]) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        np.save(file, frames)
