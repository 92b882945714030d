"""The pieces that min-sum rules share. Arrays have shape (degree, checks)."""

import numpy as np

from ldpc_golden.arrays import Llrs


def two_smallest(magnitude: Llrs) -> tuple[Llrs, Llrs]:
    """min1 and min2, each of shape (checks,). They are equal on a tie."""
    ordered = np.sort(magnitude, axis=0)
    return ordered[0], ordered[1]


def others_minimum(vtc: Llrs) -> Llrs:
    """For each edge, the least magnitude among the check's other edges."""
    magnitude = np.abs(vtc)
    min1, min2 = two_smallest(magnitude)
    return np.where(magnitude == min1, min2, min1)


def with_signs(magnitude: Llrs, vtc: Llrs) -> Llrs:
    """Gives each edge the product of the other edges' signs. A VTC of 0 counts as positive."""
    negative = vtc < 0
    return np.where(np.logical_xor.reduce(negative) ^ negative, -magnitude, magnitude)
