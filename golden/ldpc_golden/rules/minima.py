"""The pieces that min-sum rules share. Arrays have shape (degree, checks)."""

from typing import NamedTuple

import numpy as np

from ldpc_golden.arrays import Flags, Llrs


class Minima(NamedTuple):
    min1: Llrs  # shape (checks,)
    min2: Llrs  # equals min1 on a tie
    at_min1: Flags  # shape (degree, checks), set on one edge of each check
    at_min2: Flags


def two_smallest(magnitude: Llrs) -> Minima:
    """Among equal values the first edge wins."""
    edges = np.arange(len(magnitude))[:, None]
    at_min1 = edges == magnitude.argmin(axis=0)
    rest = np.where(at_min1, magnitude.max() + 1, magnitude)
    return Minima(magnitude.min(axis=0), rest.min(axis=0), at_min1, edges == rest.argmin(axis=0))


def others_minimum(vtc: Llrs) -> Llrs:
    """For each edge, the least magnitude among the check's other edges."""
    min1, min2, at_min1, _ = two_smallest(np.abs(vtc))
    return np.where(at_min1, min2, min1)


def with_signs(magnitude: Llrs, vtc: Llrs) -> Llrs:
    """Gives each edge the product of the other edges' signs. A VTC of 0 counts as positive."""
    negative = vtc < 0
    return np.where(np.logical_xor.reduce(negative) ^ negative, -magnitude, magnitude)
