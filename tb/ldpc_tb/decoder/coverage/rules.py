"""The branches of each check-node rule, told from the messages that the scoreboard has checked."""

from dataclasses import dataclass
from functools import cached_property, singledispatch
from typing import TypeAlias

import numpy as np

from ldpc_golden import Fixed, Rule
from ldpc_golden.arrays import Flags, Llrs
from ldpc_golden.formats import largest
from ldpc_golden.rules.amin import ApproximateMinStar
from ldpc_golden.rules.grouped import ProbabilisticMinSum
from ldpc_golden.rules.iams import ImprovedAdaptedMinSum
from ldpc_golden.rules.min_sum import AdaptedMinSum, NormalizedMinSum, OffsetMinSum
from ldpc_golden.rules.self_corrected import SelfCorrecting
from ldpc_golden.rules.single_minimum import SingleMinimum
from ldpc_tb.base.cover import Hit, Point
from ldpc_tb.decoder.coverage.minima import group_estimate, two_least

Branches: TypeAlias = dict[str, Flags]  # for each branch, where it was taken


@dataclass(frozen=True)
class Checks:
    """Check nodes of one degree after an update. Messages have shape (degree, checks).

    They may be bytes, so a branch must not add them.
    """

    number_format: Fixed
    vtc: Llrs
    ctv: Llrs
    core: Flags  # shape (checks,)
    column_degrees: Llrs
    previous: Llrs  # the VTC messages of the iteration before; 0 in the first
    erased: Flags  # by a self-correcting rule

    @cached_property
    def magnitude(self) -> Llrs:
        magnitude: Llrs = np.abs(self.vtc)
        return magnitude

    @cached_property
    def minima(self) -> tuple[Llrs, Llrs]:
        return two_least(self.magnitude)


def rule_point(rule: Rule) -> Point:
    values = np.zeros((2, 1), dtype=np.int32)
    checks = Checks(Fixed(8, 8), values, values, values[0] > 0, values, values, values > 0)
    return Point(f"rule.{rule.name}", f"The branches of {rule.name}", tuple(branches(rule, checks)))


def rule_hits(rule: Rule, checks: Checks) -> list[Hit]:
    taken = [label for label, where in branches(rule, checks).items() if where.any()]
    return [(f"rule.{rule.name}", label) for label in taken]


@singledispatch
def branches(rule: Rule, checks: Checks) -> Branches:
    """The keys depend on the rule alone. A rule with no branches of its own has min-sum's."""
    min1, min2 = checks.minima
    return {"min2 above min1": min2 > min1, "min2 equals min1": min2 == min1}


@branches.register
def _offset(rule: OffsetMinSum, checks: Checks) -> Branches:
    min1, min2 = checks.minima
    return {
        "both minima floor at 0": min2 < rule.offset,
        "min1 floors at 0": (min1 < rule.offset) & (min2 > rule.offset),
        "offset taken whole": min1 > rule.offset,
    }


@branches.register
def _adapted(rule: AdaptedMinSum, checks: Checks) -> Branches:
    in_core = {label: where & checks.core for label, where in _offset(rule, checks).items()}
    return in_core | {"extension row, no offset": ~checks.core & (checks.minima[0] > 0)}


@branches.register
def _normalized(rule: NormalizedMinSum | ProbabilisticMinSum, checks: Checks) -> Branches:
    scaled = rule.factor * checks.minima[0]
    fraction = scaled - np.floor(scaled)
    found = {"rounds down": (fraction > 0) & (fraction < 0.5), "rounds up": fraction >= 0.5}
    if isinstance(rule, ProbabilisticMinSum):
        estimate = group_estimate(checks.magnitude, rule.groups)
        found["min2 found"] = estimate == checks.minima[1]
        found["min2 missed"] = estimate > checks.minima[1]
    return found


@branches.register
def _iams(rule: ImprovedAdaptedMinSum, checks: Checks) -> Branches:
    min1, min2 = checks.minima
    adapted = (checks.column_degrees >= rule.d) & (rule.d > 0)
    return {
        "no tie, no offset": ~checks.core & (min1 > 0) & (min2 > min1),
        "tie, offset": (min1 == min2) & (min1 > 0),
        "tie, floors at 0": min2 == 0,
        "column at or above D": checks.core & adapted & (min1 > 0) & (min2 > min1),
        "column below D": checks.core & ~adapted & (min1 > 0) & (min2 > min1),
    }


@branches.register
def _amin(rule: ApproximateMinStar, checks: Checks) -> Branches:
    min1, min2 = checks.minima
    sent = np.abs(checks.ctv)
    full = sent.max(axis=0) == largest(checks.number_format.vtc)
    return {
        "others too far off to correct": (min1 > 0) & (sent.min(axis=0) == min1),
        "corrected below min1": (sent.min(axis=0) < min1) & (sent.min(axis=0) > 0),
        "corrected to 0": (min1 > 0) & (sent.min(axis=0) == 0),
        "least edge corrected below min2": sent.max(axis=0) < min2,
    } | ({"full scale passes as certain": full} if rule.certain else {})


@branches.register
def _single(rule: SingleMinimum, checks: Checks) -> Branches:
    min1, min2 = checks.minima
    offset = rule.offset_steps(checks.number_format)
    return {
        "lone minimum, weighted": min2 > min1,
        "tied minimum, no weight": (min2 == min1) & (min1 > offset),
        "offset floors at 0": min1 < offset,
    }


@branches.register
def _self_correcting(rule: SelfCorrecting, checks: Checks) -> Branches:
    doubtful = rule.changed(checks.vtc, checks.previous)
    return {
        "kept": ~doubtful & (checks.previous != 0),
        "erased": checks.erased,
        "spared, as it was erased last time": doubtful & ~checks.erased,
    }
