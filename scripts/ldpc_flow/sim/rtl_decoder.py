"""Decodes a user's frames, or receives her code blocks, through the RTL with the scoreboard on."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Outcome, plain_operation
from ldpc_cores.nr_receiver.words import Status
from ldpc_flow.errors import ToolError
from ldpc_flow.sim.choice import STATUS, Choice, check_iterations
from ldpc_flow.sim.run import job_environment, run_job
from ldpc_golden import InputError
from ldpc_golden.arrays import Llrs
from ldpc_golden.disk import naming
from ldpc_tb.decoder.tests.replay import REPLY, REQUEST, Replay
from ldpc_tb.launch.job import Job


def _replay(design: str, sim: str, core: str | None, **request: Any) -> dict[str, Llrs]:
    job_environment(Job("", (), "", sim))  # a missing tool leaves no folder behind
    folder = Path(tempfile.mkdtemp(prefix="ldpc-decode-"))
    job = Job(design, (Replay.title,), str(folder), sim, core=core)
    try:
        with naming(folder / REQUEST):
            np.savez(folder / REQUEST, **request)
        (outcome,) = run_job(job, clean=False, limit_s=None)
    except (KeyboardInterrupt, OSError):
        shutil.rmtree(folder, ignore_errors=True)
        raise
    if outcome.failure is not None:
        raise ToolError(f"the simulation failed, and its logs are in {folder}: {outcome.failure}")
    with np.load(folder / REPLY) as reply:
        result = dict(reply)
    shutil.rmtree(folder)
    return result


def decode_in_rtl(choice: Choice, llr: Llrs, sim: str) -> dict[str, Llrs]:
    """What came out at the pins, by the names of REPLY, for bus bytes of shape (frames, n)."""
    if (design := choice.design) is None:
        raise InputError("--sim needs --design: a rule alone has no RTL")
    check_iterations(choice.iterations, design)
    code, limit, early_stop = design.own_code(choice.code), choice.iterations, choice.early_stop
    if not isinstance(design, NrReceiver):
        settings = {"iterations": limit, "early_stop": early_stop}
        return _replay(
            design.name, sim, choice.core, code=code.name, llr=llr.astype(np.int8), **settings
        )
    outcomes = receive_in_rtl(
        design, [plain_operation(code, f, limit, early_stop) for f in llr], sim
    )
    status = {name: np.array([getattr(o.status, name) for o in outcomes]) for name in STATUS}
    return {
        "bits": np.array([outcome.bits for outcome in outcomes]),
        **{name: values if name == "iterations" else values > 0 for name, values in status.items()},
        "done_cycle": np.array([outcome.done_cycle for outcome in outcomes]),
    }


def receive_in_rtl(design: NrReceiver, operations: Sequence[Operation], sim: str) -> list[Outcome]:
    """What came out at the pins. One simulation takes them all, back to back."""
    request: dict[str, Any] = {
        "descriptors": [f"{op.request.descriptor(n).pack():x}" for n, op in enumerate(operations)]
    }
    for n, operation in enumerate(operations):
        request |= {
            f"llr{n}": operation.llr,
            f"old{n}": () if operation.old is None else operation.old,
        }
    reply = _replay(design.name, sim, None, **request)
    return [
        Outcome(Status.unpack(int(word)), reply[f"bits{n}"], reply.get(f"soft{n}"), int(cycle))
        for n, (word, cycle) in enumerate(zip(reply["statuses"], reply["done_cycle"], strict=True))
    ]
