"""The papers' figures that look inside a decoder instead of counting its errors."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from ldpc_golden import CheckNode, Decoding, Fixed, Float, Rule, fast, parse_rule
from ldpc_golden.arrays import Flags, Llrs
from ldpc_golden.formats import NumberFormat, largest
from ldpc_golden.rules.grouped import grouped_minima
from ldpc_golden.rules.minima import two_smallest
from ldpc_golden.sweep import Experiment, Goal

_BATCH = 1024


def _messages(rule: Rule, vtc: Llrs, number_format: NumberFormat) -> Llrs:
    node = CheckNode(0, False, np.ones((len(vtc), 1), np.intp), number_format)
    return rule.check_to_variable(vtc, node)


def mismatch_probability(rule: Rule, degree: int, number_format: Fixed) -> float:
    """The share of messages that differ from rounded BP, over all combinations of magnitudes."""
    sets = list(combinations_with_replacement(range(largest(number_format.vtc) + 1), degree))
    orders = [1 / math.prod(map(math.factorial, Counter(inputs).values())) for inputs in sets]
    vtc = np.array(sets).T
    exact = number_format.round(_messages(parse_rule("bp"), vtc.astype(float), Float()))
    differs = _messages(rule, vtc, number_format) != exact
    return float(np.average(differs.mean(axis=0), weights=orders))


def missed_second_minima(degree: int, groups: int, trials: int = 200_000) -> float:
    """How often the grouped search misses the second minimum of random magnitudes."""
    magnitudes = np.random.default_rng([degree, groups]).random((degree, trials))
    _, found, _ = grouped_minima(magnitudes, groups)
    return float(np.mean(found != two_smallest(magnitudes)[1]))


def _failures(experiment: Experiment, ebn0_db: float, wanted: int) -> list[int]:
    """The numbers of the first frames with a wrong bit anywhere."""
    trials = experiment.trials(ebn0_db)
    numbers: list[int] = []
    start = 0
    while len(numbers) < wanted:
        outcomes = trials.run(range(start, start + _BATCH), experiment.iterations, True)
        numbers += (start + np.flatnonzero(outcomes.word_bit_errors)).tolist()
        start += _BATCH
    return numbers[:wanted]


def _frames(experiment: Experiment, ebn0_db: float, numbers: list[int]) -> tuple[Llrs, Llrs]:
    """The codewords and inputs of these frames."""
    trials = experiment.trials(ebn0_db)
    words, llr = zip(*(trials.frames(range(n, n + 1)) for n in numbers), strict=True)
    return np.vstack(words), np.vstack(llr)


def _wrong_bits(experiment: Experiment, words: Llrs, llr: Llrs) -> Flags:
    result = fast.decode(experiment.code, experiment.decoder, llr, iterations=experiment.iterations)
    wrong: Flags = result.word != words
    return wrong


def errors_by_column(experiment: Experiment, ebn0_db: float, failures: int) -> dict[str, Any]:
    """For each column, the frames in which it holds a wrong bit."""
    numbers = _failures(experiment, ebn0_db, failures)
    words, llr = _frames(experiment, ebn0_db, numbers)
    wrong = _wrong_bits(experiment, words, llr).reshape(failures, experiment.code.columns, -1)
    return {"frames": numbers[-1] + 1, "errors": wrong.any(axis=2).sum(axis=0).tolist()}


def errors_by_limit(
    experiment: Experiment, ebn0_db: float, limits: Sequence[int], goal: Goal
) -> dict[str, Any]:
    """Wrong words under each iteration limit, from one run at the experiment's own.

    A frame that went on past a lower limit failed a check there, so its word was wrong.
    """
    trials, errors = experiment.trials(ebn0_db), np.zeros(len(limits), np.int64)
    never: list[int] = []
    frames = 0
    while frames < goal.max_frames and len(never) < goal.errors:
        batch = range(frames, min(frames + _BATCH, goal.max_frames))
        outcomes = trials.run(batch, experiment.iterations, True)
        wrong = outcomes.word_bit_errors > 0
        errors += (wrong | (outcomes.iterations > np.array(limits)[:, None])).sum(axis=1)
        never += (frames + np.flatnonzero(wrong)).tolist()
        frames = batch.stop
    return {"frames": frames, "errors": errors.tolist(), "never_decoded": never}


def trapped_frames(
    experiment: Experiment, other: Experiment, ebn0_db: float, numbers: list[int]
) -> dict[str, Any]:
    """What is left wrong in the frames with these numbers, and whether `other` decodes them.

    The APP history is that of the frame with the median number of wrong bits, signed so that
    positive is right.
    """
    code = experiment.code
    words, llr = _frames(experiment, ebn0_db, numbers)
    wrong = _wrong_bits(experiment, words, llr)
    shown = int(np.argsort(wrong.sum(axis=1), kind="stable")[len(numbers) // 2])
    decoding = Decoding(code, experiment.decoder, llr[shown], iterations=experiment.iterations)
    apps = [llr[shown], *(state.app.flatten() for state in decoding if state.ends_iteration)]
    history = np.array(apps) * np.where(words[shown], -1, 1)
    failing = sum(np.logical_xor.reduce(wrong[shown][bits]).sum() for bits in code.row_bits)
    return {
        "wrong_bits": wrong.sum(axis=1).tolist(),
        "wrong_extension_bits": wrong[:, code.core_columns * code.z :].sum(axis=1).tolist(),
        "decoded_by_other": int((~_wrong_bits(other, words, llr).any(axis=1)).sum()),
        "shown_frame": numbers[shown],
        "failing_checks": int(failing),
        "trapped": history[:, wrong[shown]].T.tolist(),
        "others": np.percentile(history[:, ~wrong[shown]], [0, 50, 100], axis=1).tolist(),
    }


def minimum_gaps(experiment: Experiment, ebn0_db: float, frames: int) -> dict[str, list[float]]:
    """The mean of min2 - min1 in each iteration, as an LLR, by row degree."""
    code, gain = experiment.code, experiment.llr_gain
    assert gain is not None
    _, llr = experiment.trials(ebn0_db).frames(range(frames))
    gaps = np.zeros((len(code.rows), experiment.iterations))
    for state in Decoding(code, experiment.decoder, llr, iterations=experiment.iterations):
        for row in state.rows:
            min1, min2 = two_smallest(np.abs(state.vtc[row]))
            gaps[row, state.iteration] = np.mean(min2 - min1) / gain
    degrees = np.array([row.degree for row in code.rows])
    return {str(d): gaps[degrees == d].mean(axis=0).round(3).tolist() for d in np.unique(degrees)}
