"""The twin of CMVP. It counts each bit's ones over the last iterations, so it needs no history."""

import math

from ldpc_golden.cmvp import Cmvp
from ldpc_golden.fast.ir import Pointer, Value
from ldpc_golden.fast.schedules import ScheduleTwin
from ldpc_golden.formats import largest

MAX_VOTERS = 127  # a count must fit a byte


class VoteTwin:
    def __init__(self, cmvp: Cmvp, schedule: ScheduleTwin) -> None:
        self._cmvp, self._schedule, self._layout = cmvp, schedule, schedule.layout
        self._windows = [window for window in (cmvp.mv, cmvp.p) if window]
        self._ones = [schedule.reserve(self._layout.group_length) for _ in self._windows]

    def record(self, work: Pointer, left: Value) -> None:
        """After an iteration, with `left` more to go until the limit."""
        for window, start in zip(self._windows, self._ones, strict=True):
            outputs = self._layout.unrotating(work, self._schedule.outputs)
            with work.function.when(left < window), outputs as (at, _, app):
                ones = (work + start + at).load(app.type.lanes)
                (work + start + at).store((app < 0).where(ones + 1, ones))

    def vote(self, work: Pointer, decisions: Pointer, voters: Value) -> None:
        """Changes `decisions`, negative for bit 1, in the frames of the mask `voters`."""
        cmvp, fixed = self._cmvp, self._schedule.fixed
        with self._layout.unrotating(work, self._schedule.outputs) as (at, vector, app):
            lanes = app.type.lanes
            ones = [(work + start + at).load(lanes) for start in self._ones]
            votes = self._layout.lanes_in(voters, vector, lanes)
            if fixed is None:
                votes &= abs(app) < cmvp.c
            elif cmvp.c <= largest(fixed.app):
                votes &= abs(app) < math.ceil(cmvp.c)
            if cmvp.p:
                votes &= (ones[1] > 0) & (ones[1] < cmvp.p)
            majority = app.like(cmvp.mv // 2) - ones[0]
            (decisions + at).store(votes.where(majority, (decisions + at).load(lanes)))
        self._layout.repeat_heads(decisions)
