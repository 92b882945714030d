"""For rules whose constants are LLRs, and so must know the scale of the number format."""

import math
from dataclasses import dataclass

from ldpc_golden.errors import InputError
from ldpc_golden.formats import Fixed, NumberFormat
from ldpc_golden.rules.rule import Rule

FIXED_UNIT = 4.0  # two fraction bits


@dataclass(frozen=True)
class ScaledRule(Rule):
    """`unit` is the steps per unit of LLR: by default 4 in fixed point, and 1 in floating point."""

    unit: float | None = None

    def __post_init__(self) -> None:
        if self.unit is not None and not 0 < self.unit < math.inf:
            raise InputError(f"{self.name}: the unit must be a positive number, not {self.unit}")

    def steps(self, number_format: NumberFormat) -> float:
        return self.unit or (FIXED_UNIT if isinstance(number_format, Fixed) else 1.0)
