"""The twin of each rule in `ldpc_golden.rules`."""

import math
from functools import reduce
from itertools import accumulate, pairwise

import numpy as np

from ldpc_golden.fast import maths
from ldpc_golden.fast.check import (
    Check,
    Messages,
    first_at,
    min_sum,
    twin,
    two_smallest,
    with_signs,
)
from ldpc_golden.fast.ir import F32, F64, I32, Value
from ldpc_golden.formats import largest
from ldpc_golden.rules import grouped, self_corrected, single_minimum
from ldpc_golden.rules.amin import TUNED_SPAN, ApproximateMinStar
from ldpc_golden.rules.bp import BeliefPropagation
from ldpc_golden.rules.iams import ImprovedAdaptedMinSum
from ldpc_golden.rules.min_sum import AdaptedMinSum, MinSum, NormalizedMinSum, OffsetMinSum

# Products of two e^-x then stay normal float32 numbers.
BP_MAX_MAGNITUDE = 40.0


@twin(MinSum)
def _min_sum(rule: MinSum, vtc: Messages, check: Check) -> Messages:
    return min_sum(vtc, check.saturated)


@twin(OffsetMinSum)
def _offset(rule: OffsetMinSum, vtc: Messages, check: Check) -> Messages:
    return min_sum(vtc, lambda least: check.saturated(check.shrunk(least, rule.offset)))


@twin(AdaptedMinSum)
def _adapted(rule: AdaptedMinSum, vtc: Messages, check: Check) -> Messages:
    return _offset(rule, vtc, check) if check.node.core else min_sum(vtc, check.saturated)


@twin(NormalizedMinSum)
def _normalized(rule: NormalizedMinSum, vtc: Messages, check: Check) -> Messages:
    return min_sum(vtc, lambda least: check.linear(lambda x: rule.factor * x, least))


@twin(ImprovedAdaptedMinSum, by_degree=True)
def _improved_adapted(rule: ImprovedAdaptedMinSum, vtc: Messages, check: Check) -> Messages:
    magnitudes = [abs(message) for message in vtc]
    min1, min2 = two_smallest(magnitudes)
    less1, less2 = (check.saturated(check.shrunk(least, 1)) for least in (min1, min2))
    usual = min1.equals(min2).where(less1, check.saturated(min1))
    to_least = check.saturated(min2)
    once = twice = min1 < 0  # whether the minimum has come up on one earlier edge, and on two
    sent = []
    for magnitude, degree in zip(magnitudes, check.node.column_degrees[:, 0], strict=True):
        least = magnitude.equals(min1)
        if check.node.core and 0 < rule.d <= degree:
            sent.append(least.where(less2, less1))
        else:
            sent.append((least & ~twice).where(to_least, usual))
        once, twice = once | least, twice | (once & least)
    return with_signs(sent, vtc)


@twin(
    grouped.ProbabilisticMinSum,
    grouped.ImprovedProbabilisticMinSum,
    grouped.RevisedExtrinsicMinimum,
    grouped.SecondMinimumApproximation,
)
def _grouped(rule: grouped.ProbabilisticMinSum, vtc: Messages, check: Check) -> Messages:
    magnitudes = [abs(message) for message in vtc]
    ends = accumulate(grouped.group_sizes(len(vtc), rule.groups), initial=0)
    min1, min2 = two_smallest([reduce(Value.min, magnitudes[a:b]) for a, b in pairwise(ends)])
    usual = check.linear(lambda x: rule.factor * x, min1)
    if isinstance(rule, grouped.RevisedExtrinsicMinimum):
        if not check.fixed or rule.offset <= largest(check.fixed.vtc):
            min2 = (min2 - rule.offset < min1).where(min2, min2 - rule.offset)
        to_least = check.linear(lambda x: rule.factor * x, min2)
    else:
        to_least = check.linear(rule.second_message, min1, min2)
    return with_signs([first.where(to_least, usual) for first in first_at(magnitudes, min1)], vtc)


@twin(
    single_minimum.FixedWeight,
    single_minimum.VariableWeight,
    single_minimum.EnhancedVariableWeight,
)
def _single_minimum(rule: single_minimum.SingleMinimum, vtc: Messages, check: Check) -> Messages:
    number_format, element = check.node.number_format, vtc[0].type
    base, slope = rule.weight_line(len(vtc))
    weight = ((check.iteration.to(F64) * slope + base) * rule.steps(number_format)).min(2.0**30)
    offset = rule.offset_steps(number_format)
    magnitudes = [abs(message) for message in vtc]
    min1, min2 = two_smallest(magnitudes)
    if check.fixed:
        step = (weight.intrinsic("round") - offset).clip(largest(element.bits)).to(element)
        estimate = min1.intrinsic("sadd.sat", step)
    else:
        estimate = min1 + (weight - offset).to(F32)
    usual = check.saturated(check.shrunk(min1, offset))
    to_least = min1.equals(min2).where(usual, check.saturated(estimate.max(0)))
    return with_signs([size.equals(min1).where(to_least, usual) for size in magnitudes], vtc)


def _between(along: Value, size: Value, low: float, high: float, check: Check) -> Value:
    """low * size < along < high * size, with the thresholds unrounded."""
    if check.magnitudes is not None:
        # The largest whole numbers that are not above the one threshold, and below the other.
        bounds = np.floor(low * check.magnitudes), np.ceil(high * check.magnitudes) - 1
        below, last = (maths.mapped(np.clip(b, -128, 127).tolist(), size) for b in bounds)
        return (along > below) & (along <= last)
    if check.fixed:
        along, size = (value.to(I32).to(F64) for value in (along, size))
    return (along > size * low) & (along < size * high)


@twin(self_corrected.SelfCorrectedMinSum, self_corrected.DualThresholdMinSum)
def _self_correcting(rule: self_corrected.SelfCorrecting, vtc: Messages, check: Check) -> Messages:
    remaining, flags = [], []
    for message in vtc:
        # An edge that has just been erased cannot be doubtful, and neither can one that was 0.
        previous, place = check.keep()
        along = (previous < 0).where(-message, message)
        if isinstance(rule, self_corrected.DualThresholdMinSum):
            erased = _between(along, abs(previous), rule.theta2, rule.theta1, check)
        elif isinstance(rule, self_corrected.SelfCorrectedMinSum) and rule.zero is not None:
            # Here a 0 can change its sign, so a flag of its own tells it from an erasure.
            erasable, flag = check.keep()
            before, now = previous < 0, message < 0
            changed = (before & ~now) | (now & ~before)
            if rule.zero == "own":
                before, now = previous.equals(0), message.equals(0)
                changed = changed | (before & ~now) | (now & ~before)
            erased = changed & ~erasable.equals(0)
            flag.store(erased.where(message.like(0), message.like(1)))
        else:
            erased = (along < 0) & ~previous.equals(0)
        remaining.append(erased.where(message.like(0), message))
        place.store(remaining[-1])
        flags.append(erased.to(message.type, unsigned=True))
    check.shown.update(previous=vtc, erased=flags)
    return _normalized(rule, remaining, check)


def _weights(magnitude: Value) -> tuple[Value, Value]:
    """The relative chances that a message's sign is right, and that it is wrong."""
    return magnitude.like(1), maths.exp_minus(magnitude.min(BP_MAX_MAGNITUDE))


def _joined(a: tuple[Value, Value], b: tuple[Value, Value]) -> tuple[Value, Value]:
    """Box-plus on the weights of an even and an odd number of wrong signs. Nothing cancels."""
    return a[0] * b[0] + a[1] * b[1], a[0] * b[1] + a[1] * b[0]


@twin(BeliefPropagation)
def _belief_propagation(rule: BeliefPropagation, vtc: Messages, check: Check) -> Messages:
    edges = [_weights(abs(message)) for message in vtc]
    before = list(accumulate(edges[:-1], _joined))
    after = list(accumulate(edges[:0:-1], _joined))[::-1]
    others = [after[0], *map(_joined, before, after[1:]), before[-1]]
    return with_signs([maths.log_ratio(*weights) for weights in others], vtc)


@twin(ApproximateMinStar)
def _approximate_min_star(rule: ApproximateMinStar, vtc: Messages, check: Check) -> Messages:
    magnitudes = [abs(message) for message in vtc]
    least_so_far = list(accumulate(magnitudes, Value.min))
    others, least = list(map(Value.max, magnitudes[1:], least_so_far)), least_so_far[-1]
    unit = rule.steps(check.node.number_format)
    if check.fixed:
        full_scale = largest(check.fixed.vtc)
        reach = min(2 * full_scale, math.ceil(unit * math.log1p(2 * unit)) + 1 + bool(rule.tuned))
        every, number_format = np.tile(np.arange(reach + 1), (2, 1)), check.fixed

        def box_plus(a: Value, b: Value, last: bool = False) -> Value:
            low, high = a.min(b), a.max(b)
            tables = zip(
                rule.bumps(every, number_format, last=last), (high - low, a + b), strict=True
            )
            gap, both = (maths.mapped(t.tolist(), x.intrinsic("umin", reach)) for t, x in tables)
            loss = (high < TUNED_SPAN).where(gap - both, gap) if rule.tuned else gap - both
            result = low.intrinsic("usub.sat", loss)
            return high.equals(full_scale).where(low, result) if rule.certain else result

        total = reduce(box_plus, others)
        with_least = box_plus(total, least, last=True)
        if rule.floor:
            floor = min(int(rule.floor), full_scale)
            total = total.max(reduce(Value.min, others).intrinsic("umin", floor))
    else:
        weights = reduce(_joined, (_weights(other * (1 / unit)) for other in others))
        total = maths.log_ratio(*weights) * unit
        with_least = maths.log_ratio(*_joined(weights, _weights(least * (1 / unit)))) * unit
    to_least, usual = check.saturated(total), check.saturated(with_least)
    return with_signs([first.where(to_least, usual) for first in first_at(magnitudes, least)], vtc)
