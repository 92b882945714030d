"""What a core's probe gives the scoreboard: its real storage, in the code's own coordinates."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ldpc_golden.arrays import Bits, Llrs


@dataclass(frozen=True)
class Snapshot:
    """The core's state after one step of the model's schedule, or after several at once.

    It must cover every row and column that those steps wrote, and may cover more. Messages are
    keyed by row, with shape (degree, z): edges in column order, then checks.
    """

    block: int  # counts the blocks without an error since the last reset, from 0
    iteration: int  # from 0
    step: int  # the last step covered
    columns: Sequence[int]
    app: Llrs  # shape (len(columns), z)
    ctv: Mapping[int, Llrs]
    vtc: Mapping[int, Llrs] = field(default_factory=dict)
    memory: Mapping[int, Mapping[str, Llrs]] = field(default_factory=dict)  # as `State.memory`


class Probe(ABC):
    """Made anew after each reset."""

    def __init__(self, dut: Any) -> None:
        self.dut = dut
        self.counts: Counter[str] = Counter()  # events for the collector, such as busy cycles

    @abstractmethod
    def sample(self) -> Iterable[Snapshot]:
        """Called on each rising clock edge, when signals hold their values from before it."""


def read_bits(signal: Any) -> Bits:
    """A signal's bits, the lowest first. X and Z fail."""
    bits = np.frombuffer(str(signal.value).encode(), dtype=np.uint8)[::-1] - np.uint8(ord("0"))
    assert bits.max() <= 1, f"{signal._path} holds X or Z"
    return bits


def to_unsigned(bits: Bits) -> Llrs:
    """The numbers whose bits, the lowest first, lie along the last axis."""
    weights = np.exp2(np.arange(bits.shape[-1], dtype=np.float32))
    # Exact up to 24 bits, and several times faster than NumPy's integer product.
    return np.asarray(bits.astype(np.float32) @ weights).astype(np.int32)


def to_signed(bits: Bits) -> Llrs:
    signed: Llrs = to_unsigned(bits) - (bits[..., -1].astype(np.int32) << bits.shape[-1])
    return signed


def read_lanes(signal: Any, width: int, *, signed: bool) -> Llrs:
    """A vector's lanes of `width` bits, lane 0 first."""
    bits = read_bits(signal).reshape(-1, width)
    return to_signed(bits) if signed else to_unsigned(bits)
