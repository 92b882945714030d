"""A quasi-cyclic LDPC code, whichever standard it comes from."""

import itertools
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ldpc_golden.arrays import Bits, Flags, Indices
from ldpc_golden.errors import InputError


@dataclass(frozen=True)
class Row:
    """A row of circulants in column order. Check i meets bit (i + shift) mod z of each column."""

    columns: tuple[int, ...]
    shifts: tuple[int, ...]

    def __post_init__(self) -> None:
        if self.degree < 2:
            raise InputError(f"a row needs 2 or more columns, not {self.columns}")

    @property
    def degree(self) -> int:
        return len(self.columns)


@dataclass(frozen=True)
class Code:
    """A codeword is `info_columns` columns of z bits, then one parity column for each row."""

    name: str
    z: int
    info_columns: int
    rows: tuple[Row, ...] = field(repr=False, hash=False)
    core_rows: int  # each later row brings an extension column of degree 1
    punctured_columns: int = 0  # leading columns that are not sent
    bg: int | None = None  # the base graph of an NR code

    def __str__(self) -> str:
        return self.name

    @property
    def columns(self) -> int:
        return self.info_columns + len(self.rows)

    @property
    def core_columns(self) -> int:
        return self.info_columns + self.core_rows

    @property
    def k(self) -> int:
        """Information bits."""
        return self.info_columns * self.z

    @property
    def n(self) -> int:
        """Bits of a whole codeword, the punctured ones included."""
        return self.columns * self.z

    @property
    def punctured(self) -> int:
        return self.punctured_columns * self.z

    @property
    def sent(self) -> int:
        return self.n - self.punctured

    @property
    def rate(self) -> float:
        return self.k / self.sent

    @property
    def circulants(self) -> int:
        return sum(row.degree for row in self.rows)

    @cached_property
    def column_degrees(self) -> Indices:
        """Counted over the active rows."""
        return np.bincount([column for row in self.rows for column in row.columns])

    @cached_property
    def row_bits(self) -> tuple[Indices, ...]:
        """For each row, shape (degree, z): the codeword position at each edge of each check."""
        checks = np.arange(self.z)
        return tuple(
            np.array(row.columns)[:, None] * self.z
            + (np.array(row.shifts)[:, None] + checks) % self.z
            for row in self.rows
        )

    @cached_property
    def row_edges(self) -> tuple[slice, ...]:
        """For each row, the numbers of its edges, where all are counted row by row."""
        ends = itertools.accumulate((row.degree for row in self.rows), initial=0)
        return tuple(itertools.starmap(slice, itertools.pairwise(ends)))

    def satisfied(self, words: Bits | Flags) -> Flags:
        """Whether each of `words`, shape (frames, n), meets every check."""
        bits = np.ascontiguousarray(words.T)
        failed = np.zeros(len(words), dtype=bool)
        for positions in self.row_bits:
            failed |= np.bitwise_xor.reduce(bits[positions]).any(axis=0)
        return ~failed
