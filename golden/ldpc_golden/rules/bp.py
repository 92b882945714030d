"""Belief propagation (sum-product), the floating-point yardstick."""

from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Llrs
from ldpc_golden.errors import InputError
from ldpc_golden.formats import Fixed, NumberFormat
from ldpc_golden.rules.minima import with_signs
from ldpc_golden.rules.rule import CheckNode, Rule

# Beyond an LLR of about 700, phi underflows to 0 and the message would be infinite.
MAX_MAGNITUDE = 500.0


def phi(x: Llrs) -> Llrs:
    """-log(tanh(x / 2)), in a form that keeps its precision at both ends. Its own inverse."""
    with np.errstate(divide="ignore", over="ignore"):
        result: Llrs = np.log1p(2 / np.expm1(x))
    return result


@dataclass(frozen=True)
class BeliefPropagation(Rule):
    name = "bp"

    def check_format(self, number_format: NumberFormat) -> None:
        if isinstance(number_format, Fixed):
            raise InputError("bp is floating point only; leave out the widths")

    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        terms = phi(np.minimum(np.abs(vtc), MAX_MAGNITUDE))
        # Sums from both ends: taking an edge's own term off the total would cancel the small ones.
        others = np.zeros_like(terms)
        others[1:] += np.cumsum(terms[:-1], axis=0)
        others[:-1] += np.cumsum(terms[:0:-1], axis=0)[::-1]
        return with_signs(phi(others), vtc)
