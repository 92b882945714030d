"""Improved adapted min-sum: Cui et al. (2021), equation (10) and Algorithm 1."""

from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Llrs
from ldpc_golden.errors import InputError
from ldpc_golden.rules.min_sum import shrink
from ldpc_golden.rules.minima import two_smallest, with_signs
from ldpc_golden.rules.rule import CheckNode, Rule


@dataclass(frozen=True)
class ImprovedAdaptedMinSum(Rule):
    """An offset of 1 on edges that see two equal minima.

    In the core rows, edges to columns of degree `d` or more always take the offset; `d=0` turns
    this column degree adaptation off.
    """

    name = "iams"
    d: int = 6

    def __post_init__(self) -> None:
        if self.d < 0:
            raise InputError(f"iams: d is a column degree, or 0 for none, not {self.d}")

    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        magnitude = np.abs(vtc)
        min1, min2 = two_smallest(magnitude)
        least = magnitude == min1
        # On a tie, the edges of min1 and min2 are the first two that have that value.
        offset = (min1 == min2) & ~(least & (least.cumsum(axis=0) <= 2))
        if node.core and self.d:
            offset |= node.column_degrees >= self.d
        return with_signs(shrink(np.where(least, min2, min1), offset), vtc)
