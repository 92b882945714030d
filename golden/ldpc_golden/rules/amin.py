"""Approximate-min*, after Jones et al.: nearly belief propagation, with two magnitudes a check."""

from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Llrs
from ldpc_golden.formats import NumberFormat
from ldpc_golden.rules.minima import with_signs
from ldpc_golden.rules.rule import CheckNode
from ldpc_golden.rules.units import ScaledRule


@dataclass(frozen=True)
class ApproximateMinStar(ScaledRule):
    """The least edge gets the box-plus of all the others; the others get that of all edges.

    In fixed point box-plus is not associative. The sum grows edge by edge, each time by the larger
    of the new magnitude and the least so far.
    """

    name = "amin"

    def bump(self, x: Llrs, number_format: NumberFormat) -> Llrs:
        """log(1 + exp(-x)), in units of the format."""
        unit = self.steps(number_format)
        return number_format.round(unit * np.log1p(np.exp(-x / unit)))

    def box_plus(self, a: Llrs, b: Llrs, number_format: NumberFormat) -> Llrs:
        """Of two magnitudes."""
        gap_term, sum_term = self.bump(np.stack([np.abs(a - b), a + b]), number_format)
        magnitude: Llrs = np.maximum(np.minimum(a, b) - gap_term + sum_term, 0)
        return magnitude

    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        magnitude = np.abs(vtc)
        least_so_far = np.minimum.accumulate(magnitude)
        total, *later = np.maximum(magnitude[1:], least_so_far[:-1])
        for other in later:
            total = self.box_plus(total, other, node.number_format)
        with_least = self.box_plus(total, least_so_far[-1], node.number_format)
        is_least = np.arange(len(vtc))[:, None] == magnitude.argmin(axis=0)
        return with_signs(np.where(is_least, total, with_least), vtc)
