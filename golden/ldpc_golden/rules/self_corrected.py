"""Self-corrected min-sum, and its dual-threshold form: Chen and Chen (2020)."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Flags, Llrs
from ldpc_golden.errors import InputError
from ldpc_golden.rules.min_sum import NormalizedMinSum
from ldpc_golden.rules.rule import CheckNode
from ldpc_golden.rules.settings import LARGEST, check_range


@dataclass(frozen=True)
class SelfCorrecting(NormalizedMinSum):
    """Erases a doubtful VTC, unless the same edge was erased in the iteration before.

    The memory holds `previous`, the VTC as it was before any erasure, and the flags `erased`.
    """

    @abstractmethod
    def doubtful(self, along: Llrs, previous: Llrs) -> Flags:
        """`previous` is the old magnitude; `along` is the new VTC times the old sign."""

    def changed(self, vtc: Llrs, previous: Llrs) -> Flags:
        return self.doubtful(vtc * np.sign(previous), np.abs(previous))

    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        erased = np.zeros(vtc.shape, dtype=bool)
        if node.memory:
            erased = self.changed(vtc, node.memory["previous"]) & ~node.memory["erased"]
        node.memory.update(previous=vtc.copy(), erased=erased)
        return super().check_to_variable(np.where(erased, 0, vtc), node)


@dataclass(frozen=True)
class SelfCorrectedMinSum(SelfCorrecting):
    """Equations (8) to (10): a change of sign is doubtful.

    Every punctured bit starts at 0, so the sign of 0 matters. By default it has none. With
    `zero=positive` it has a sign bit, as in equation (9). With `zero=own` it is a third sign, as
    MATLAB's sign() gives it.
    """

    name = "scms"
    factor: float = 1.0
    zero: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.zero not in (None, "positive", "own"):
            raise InputError(f"scms: zero is positive or own, or is left out; not {self.zero!r}")

    def doubtful(self, along: Llrs, previous: Llrs) -> Flags:
        return along < 0

    def changed(self, vtc: Llrs, previous: Llrs) -> Flags:
        if self.zero is None:
            return super().changed(vtc, previous)
        signs = [np.sign(v) if self.zero == "own" else v < 0 for v in (vtc, previous)]
        return np.asarray(signs[0] != signs[1])


@dataclass(frozen=True)
class DualThresholdMinSum(SelfCorrecting):
    """Section 3.2: doubtful strictly between `theta1` and `theta2` times the previous VTC.

    Equation (14) as printed never holds; this follows the prose and Table 4. The thresholds are
    not rounded.
    """

    name = "dtscms"
    factor: float = 1 / 1.2
    theta1: float = 0.125
    theta2: float = -1.125

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range(self, "theta1", self.theta1, -LARGEST)
        check_range(self, "theta2", self.theta2, -LARGEST)
        if not self.theta2 < self.theta1:
            raise InputError(f"dtscms: theta2={self.theta2} must lie below theta1={self.theta1}")

    def doubtful(self, along: Llrs, previous: Llrs) -> Flags:
        between: Flags = (self.theta2 * previous < along) & (along < self.theta1 * previous)
        return between
