"""Counts of frames and errors, the rates that follow from them, and their confidence intervals."""

import math
from dataclasses import astuple, dataclass, field
from typing import Self

import numpy as np

from ldpc_golden.fast.trial import Outcomes

Z_95 = 1.959964


@dataclass(frozen=True)
class Tally:
    """Counts over consecutive frames. `word_` counts take in the parity bits too."""

    frames: int = 0
    frame_errors: int = 0
    bit_errors: int = 0
    bit_errors_squared: int = 0  # summed over frames: errors come in bursts
    word_frame_errors: int = 0
    word_bit_errors: int = 0
    word_bit_errors_squared: int = 0
    iterations: int = 0
    undetected: int = 0  # frames with wrong information bits and `parity_ok`
    unconfirmed: int = 0  # frames with right information bits and no `parity_ok`
    cpu_seconds: float = field(default=0.0, compare=False)

    @classmethod
    def of(cls, outcomes: Outcomes, cpu_seconds: float) -> Self:
        def errors(per_frame: np.ndarray) -> tuple[int, int, int]:
            wrong = per_frame[per_frame > 0].astype(np.int64)
            return len(wrong), int(wrong.sum()), int(wrong @ wrong)

        right = outcomes.bit_errors == 0
        return cls(
            len(right),
            *errors(outcomes.bit_errors),
            *errors(outcomes.word_bit_errors),
            int(outcomes.iterations.sum()),
            int(np.count_nonzero(~right & outcomes.parity_ok)),
            int(np.count_nonzero(right & ~outcomes.parity_ok)),
            cpu_seconds,
        )

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    def rates(self, info_bits: int, word_bits: int) -> dict[str, float]:
        """Each rate, with the ends of its 95% interval under `_low` and `_high`."""
        frames = self.frames
        info = self.frame_errors, self.bit_errors, self.bit_errors_squared, info_bits
        word = self.word_frame_errors, self.word_bit_errors, self.word_bit_errors_squared, word_bits
        rates = {}
        for prefix, (failures, errors, squares, length) in (("", info), ("word_", word)):
            fer = (failures / frames, *wilson_interval(failures, frames))
            ber = errors / (frames * length)
            # The relative error of a mean over frames, applied as a factor to stay above 0.
            spread = math.sqrt(max(squares - errors**2 / frames, 0)) / errors if errors else 0
            factor = math.exp(Z_95 * spread)
            bers = (ber, ber / factor, min(ber * factor, fer[2]) if spread else fer[2])
            for name, values in (("fer", fer), ("ber", bers)):
                for suffix, value in zip(("", "_low", "_high"), values, strict=True):
                    rates[prefix + name + suffix] = value
        return rates | {"mean_iterations": self.iterations / frames}


def wilson_interval(hits: int, trials: int) -> tuple[float, float]:
    """The 95% score interval of a proportion."""
    centre = hits + Z_95**2 / 2
    half = Z_95 * math.sqrt(hits * (trials - hits) / trials + Z_95**2 / 4)
    low, high = ((centre + side * half) / (trials + Z_95**2) for side in (-1, 1))
    return (low if hits else 0.0), (high if hits < trials else 1.0)
