"""Runs frames 0, 1, 2, ... of an experiment until a goal is met, here or on an executor.

Ranges of frames are counted strictly in order, and a point ends on the very frame that meets the
goal. So the counts depend neither on the workers, nor on timing, nor on interruptions.
"""

import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import Executor, Future
from dataclasses import dataclass

import numpy as np

from ldpc_golden.errors import InputError
from ldpc_golden.fast import has_twin
from ldpc_golden.fast.trial import Outcomes
from ldpc_golden.sweep.experiment import Experiment
from ldpc_golden.sweep.tally import Tally

_TASK_SECONDS = 0.5
_LEAST_FRAMES = 64
_MAX_COUNT = 10**15
# A batch's edges, summed over its frames. The plain decoder holds about 30 bytes for each.
_BATCH_EDGES = {True: 1 << 27, False: 1 << 21}


@dataclass(frozen=True)
class Goal:
    """A point ends at this many frames with wrong information bits, or this many frames."""

    errors: int = 100
    max_frames: int = 10_000_000

    def __post_init__(self) -> None:
        for name, count in (("frame errors", self.errors), ("frames", self.max_frames)):
            if not 1 <= count <= _MAX_COUNT:
                raise InputError(f"the number of {name} must be 1 to 1e15, not {count}")

    def progress(self, tally: Tally) -> float:
        """1 or more once the goal is met."""
        return max(tally.frame_errors / self.errors, tally.frames / self.max_frames)


def run_frames(experiment: Experiment, ebn0_db: float, frames: range, errors: int) -> Tally:
    """Counts `frames`, but none after the one that brings the frame errors to `errors`."""
    code, trials = experiment.code, experiment.trials(ebn0_db)
    most = max(_BATCH_EDGES[has_twin(experiment.decoder)] // (code.circulants * code.z), 1)
    tally = Tally()
    while tally.frames < len(frames) and tally.frame_errors < errors:
        batch = frames[tally.frames :][: min(most, max(tally.frames, _LEAST_FRAMES))]
        started = time.thread_time()
        outcomes = trials.run(batch, experiment.iterations, experiment.early_stop)
        last = np.flatnonzero(outcomes.bit_errors)[errors - tally.frame_errors - 1 :][:1]
        if len(last):
            outcomes = Outcomes(*(values[: last[0] + 1] for values in outcomes))
        tally += Tally.of(outcomes, time.thread_time() - started)
    return tally


def _next_range(start: int, tally: Tally, goal: Goal, workers: int) -> range:
    """Long enough to be worth a task, and short enough to run little beyond the goal."""
    timely = _TASK_SECONDS * tally.frames / max(tally.cpu_seconds, 1e-6)
    needed = (goal.errors - tally.frame_errors) * tally.frames / (tally.frame_errors + 1)
    length = int(min(timely, 4 * tally.frames, needed / workers))
    length = max(length - length % _LEAST_FRAMES, _LEAST_FRAMES)
    return range(start, min(start + length, goal.max_frames))


def refine(
    experiment: Experiment,
    ebn0_db: float,
    goal: Goal,
    tally: Tally | None = None,
    executor: Executor | None = None,
    workers: int = 1,
) -> Generator[Tally, None, None]:
    """Goes on from `tally`, and yields the growing counts about twice a second for each worker."""
    tally = tally or Tally()
    pending: deque[tuple[range, Future[Tally]]] = deque()
    try:
        while goal.progress(tally) < 1:
            wanted = goal.errors - tally.frame_errors
            if executor is None:
                frames = _next_range(tally.frames, tally, goal, 1)
                tally += run_frames(experiment, ebn0_db, frames, wanted)
                yield tally
                continue
            while len(pending) < 2 * workers:
                start = pending[-1][0].stop if pending else tally.frames
                if not (frames := _next_range(start, tally, goal, 2 * workers)):
                    break
                task = executor.submit(run_frames, experiment, ebn0_db, frames, wanted)
                pending.append((frames, task))
            frames, task = pending[0]
            counted = task.result()
            pending.popleft()
            if counted.frame_errors >= wanted:
                # It was sent off before the ranges ahead of it were in, so it may have overshot.
                _cancel(pending)
                counted = executor.submit(run_frames, experiment, ebn0_db, frames, wanted).result()
            tally += counted
            yield tally
    finally:
        _cancel(pending)


def _cancel(pending: deque[tuple[range, Future[Tally]]]) -> None:
    while pending:
        pending.pop()[1].cancel()


def measure(experiment: Experiment, ebn0_db: float, goal: Goal | None = None) -> Tally:
    """One point, in this process."""
    return deque(refine(experiment, ebn0_db, goal or Goal()), maxlen=1)[0]
