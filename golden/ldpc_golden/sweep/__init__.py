"""Error-rate measurement: an `Experiment` is measured at each Eb/N0 into a `Tally`."""

from ldpc_golden.sweep.engine import Goal, measure, refine
from ldpc_golden.sweep.experiment import Experiment
from ldpc_golden.sweep.store import Curve, read_curve, recording
from ldpc_golden.sweep.tally import Tally

__all__ = ["Curve", "Experiment", "Goal", "Tally", "measure", "read_curve", "recording", "refine"]
