"""Approximate-min*, after Jones et al.: nearly belief propagation, with two magnitudes a check."""

from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Llrs
from ldpc_golden.errors import InputError
from ldpc_golden.formats import MAX_WIDTH, Fixed, NumberFormat, largest
from ldpc_golden.rules.minima import with_signs
from ldpc_golden.rules.rule import CheckNode
from ldpc_golden.rules.settings import check_range
from ldpc_golden.rules.units import FIXED_UNIT, ScaledRule

# A table of log(1 + exp(-x)) at 4 steps a unit is 3, 2 and 1 below three limits; rounding gives
# (1, 4, 9). These, for the terms of the gap and of the sum, come from a search for fewest errors.
TUNED_RUNNING = (1, 4, 8), (1, 4, 9)
TUNED_LAST = (1, 3, 8), (1, 3, 11)
TUNED_SPAN = 8  # the sum's term counts only if both magnitudes are below this


@dataclass(frozen=True)
class ApproximateMinStar(ScaledRule):
    """The least edge gets the box-plus of all the others; the others get that of all edges.

    In fixed point box-plus is not associative. The sum grows edge by edge, each time by the larger
    of the new magnitude and the least so far.

    A long sum of weak inputs rounds to 0, and a punctured bit would then never learn its sign. So
    in fixed point the least edge gets at least `floor` steps, or min-sum's message if that is less.

    A sum of saturated inputs sinks well below full scale, and the core checks are then too weak to
    overturn a bit and its degree-1 neighbours. With `certain`, full scale counts as infinite.

    `tuned` takes searched tables for the rounded ones. They exist for 4 steps a unit.
    """

    name = "amin"
    floor: int = 0
    certain: bool = False
    tuned: bool | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_range(self, "the floor", self.floor, 0, 2**MAX_WIDTH - 1)
        if self.floor % 1:
            raise InputError(f"amin: the floor is a whole number of steps, not {self.floor}")

    def check_format(self, number_format: NumberFormat) -> None:
        if self.tuned and not (
            isinstance(number_format, Fixed) and self.steps(number_format) == FIXED_UNIT
        ):
            raise InputError(f"amin: the tuned tables are for {FIXED_UNIT:g} whole steps a unit")

    def bumps(self, x: Llrs, number_format: NumberFormat, *, last: bool) -> tuple[Llrs, Llrs]:
        """log(1 + exp(-x)) in units of the format, of a gap `x[0]` and of a sum `x[1]`."""
        if self.tuned:
            tables = zip(x, TUNED_LAST if last else TUNED_RUNNING, strict=True)
            terms = np.stack([np.sum([at < n for n in ends], 0, np.int32) for at, ends in tables])
        else:
            unit = self.steps(number_format)
            terms = number_format.round(unit * np.log1p(np.exp(-x / unit)))
        return terms[0], terms[1]

    def box_plus(self, a: Llrs, b: Llrs, number_format: NumberFormat, last: bool = False) -> Llrs:
        """Of two magnitudes."""
        of_gap, of_sum = self.bumps(np.stack([np.abs(a - b), a + b]), number_format, last=last)
        if self.tuned:
            of_sum = of_sum * (np.maximum(a, b) < TUNED_SPAN)
        magnitude: Llrs = np.maximum(np.minimum(a, b) - of_gap + of_sum, 0)
        if self.certain and isinstance(number_format, Fixed):
            saturated = np.maximum(a, b) == largest(number_format.vtc)
            return np.where(saturated, np.minimum(a, b), magnitude)
        return magnitude

    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        magnitude = np.abs(vtc)
        least_so_far = np.minimum.accumulate(magnitude)
        others = np.maximum(magnitude[1:], least_so_far[:-1])
        total, *later = others
        for other in later:
            total = self.box_plus(total, other, node.number_format)
        with_least = self.box_plus(total, least_so_far[-1], node.number_format, last=True)
        if isinstance(node.number_format, Fixed):
            total = np.maximum(total, np.minimum(others.min(axis=0), int(self.floor)))
        is_least = np.arange(len(vtc))[:, None] == magnitude.argmin(axis=0)
        return with_signs(np.where(is_least, total, with_least), vtc)
