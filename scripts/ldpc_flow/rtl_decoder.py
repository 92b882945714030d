"""Decodes a user's frames through the RTL, with the scoreboard on."""

import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ldpc_flow.decoder_options import Choice
from ldpc_flow.errors import ToolError
from ldpc_flow.simulation import job_environment, run_job
from ldpc_golden import InputError
from ldpc_golden.arrays import Bits, Flags, Indices, Llrs
from ldpc_tb.contract import MAX_ITERATIONS
from ldpc_tb.job import Job
from ldpc_tb.tests.replay import REPLY, REQUEST, Replay


@dataclass(frozen=True)
class RtlResult:
    """What came out at the pins, one row or entry a frame."""

    bits: Bits
    iterations: Indices
    parity_ok: Flags
    blank: Flags
    done_cycle: Indices  # the clock on which the status left, from the end of reset


def decode_in_rtl(choice: Choice, llr: Llrs, sim: str) -> RtlResult:
    """`llr` holds the bytes of the bus, shape (frames, n)."""
    if choice.design is None:
        raise InputError("--sim needs --design: a rule alone has no RTL")
    if choice.iterations > MAX_ITERATIONS:
        raise InputError(f"the RTL takes 1 to {MAX_ITERATIONS} iterations, not {choice.iterations}")
    job_environment(Job("", (), "", sim))  # a missing tool leaves no folder behind
    folder = Path(tempfile.mkdtemp(prefix="ldpc-decode-"))
    np.savez(
        folder / REQUEST,
        code=choice.code.name,
        llr=llr.astype(np.int8),
        iterations=choice.iterations,
        early_stop=choice.early_stop,
    )
    job = Job(choice.design.name, (Replay.title,), str(folder), sim)
    (outcome,) = run_job(job, clean=False, limit_s=None)
    if outcome.failure is not None:
        raise ToolError(f"the simulation failed, and its logs are in {folder}: {outcome.failure}")
    with np.load(folder / REPLY) as reply:
        result = RtlResult(**reply)
    shutil.rmtree(folder)
    return result
