"""How frames lie in memory, so that vectors are full whatever the lifting size.

A *group* of frames is decoded together. Each column of the group is one run of `size` values,
bit i of frame f at i * frames + f, so a circulant's shift s is a rotation of the run by s * frames.
The first vector of a run is repeated behind its end, so a rotated vector is a single load.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ldpc_golden.arrays import Indices
from ldpc_golden.codes import Code
from ldpc_golden.fast.ir import I32, Pointer, Type, Value

VECTOR_BYTES = 64
# A group iterates until its slowest frame stops, so it takes the fewest frames that meet these.
_LEAST_SIZE = 192
_LEAST_FILL = 0.85


def lanes_of(element: Type) -> int:
    return VECTOR_BYTES * 8 // element.bits


def aligned(shape: int | tuple[int, ...], dtype: np.dtype[Any]) -> NDArray[Any]:
    """Zeros that start on a cache line."""
    size = int(np.prod(shape)) * dtype.itemsize
    raw = np.zeros(size + VECTOR_BYTES, np.uint8)
    start = -raw.ctypes.data % VECTOR_BYTES
    return raw[start : start + size].view(dtype).reshape(shape)


@dataclass(frozen=True)
class Layout:
    code: Code

    @cached_property
    def frames(self) -> int:
        """Frames in a group: a power of two, so a lane holds the same frame in every vector."""
        for frames in (1, 2, 4, 8, 16, 32):
            size = self.code.z * frames
            if size >= _LEAST_SIZE and size >= _LEAST_FILL * (size + -size % VECTOR_BYTES):
                return frames
        return 64

    @property
    def size(self) -> int:
        return self.code.z * self.frames

    @property
    def pitch(self) -> int:
        """From one run to the next."""
        return self.size + -self.size % VECTOR_BYTES + VECTOR_BYTES

    @property
    def group_length(self) -> int:
        return self.code.columns * self.pitch

    def vectors(self, lanes: int) -> int:
        """Vectors that cover a run. Lanes past its end repeat its first values."""
        return -(-self.size // lanes)

    def addresses(self, runs: Sequence[tuple[int, int]], lanes: int) -> Indices:
        """Shape (vectors, runs): where each vector starts, for runs given as (start, shift)."""
        starts, shifts = np.array(runs).T
        first_lanes = np.arange(0, self.size, lanes)[:, None]
        addresses: Indices = starts + (first_lanes + shifts * self.frames) % self.size
        return addresses

    def repeat_head(self, run: Pointer, lanes: int) -> None:
        """Completes a run that has just been written."""
        (run + self.size).store(run.load(lanes))

    def repeat_heads(self, group: Pointer) -> None:
        with group.function.loop(self.code.columns) as column:
            self.repeat_head(group + column * self.pitch, lanes_of(group.element))

    @contextmanager
    def unrotating(
        self, work: Pointer, columns: Sequence[tuple[int, int]]
    ) -> Iterator[tuple[Value, Value, Value]]:
        """Loops over the vectors of runs given as (start, shift), one for each column.

        Yields a vector's place in a group, its number within the run, and its values.
        """
        function, lanes = work.function, lanes_of(work.element)
        reads, vectors = function.table(I32, self.addresses(columns, lanes).T), self.vectors(lanes)
        with function.loop(len(columns)) as column, function.loop(vectors) as vector:
            values = (work + (reads + column * vectors + vector).load()).load(lanes)
            yield column * self.pitch + vector * lanes, vector, values

    def lane_bits(self, condition: Value, vector: Value) -> Value:
        """A comparison in a run's `vector`, as a 64-bit mask whose bit i is of frame i % frames."""
        return condition.bitmask() << (vector * condition.type.lanes & 63)

    def by_frame(self, lane_bits: Value) -> Value:
        """Sets all the bits of each frame that has any."""
        step = self.frames
        while step < 64:
            lane_bits, step = lane_bits | lane_bits.intrinsic("fshl", lane_bits, step), step * 2
        return lane_bits

    def lanes_in(self, lane_bits: Value, vector: Value, lanes: int) -> Value:
        """The inverse of `lane_bits`."""
        return lane_bits.shift_unsigned(vector * lanes & 63).to(Type(lanes)).view(Type(1, lanes))

    def pack(self, frames: NDArray[Any], dtype: np.dtype[Any]) -> NDArray[Any]:
        """Shape (frames, n) to (groups, columns, pitch). The last frame fills the last group."""
        whole = np.pad(frames.astype(dtype), ((0, -len(frames) % self.frames), (0, 0)), "edge")
        by_group = whole.reshape(-1, self.frames, self.code.n).transpose(0, 2, 1)
        groups = aligned((len(by_group), self.code.columns, self.pitch), dtype)
        groups[:, :, : self.size] = by_group.reshape(len(groups), self.code.columns, self.size)
        return groups

    def unpack(self, groups: NDArray[Any]) -> NDArray[Any]:
        by_group = groups[:, :, : self.size].reshape(len(groups), self.code.n, self.frames)
        return by_group.transpose(0, 2, 1).reshape(-1, self.code.n)
