"""What the layer checks cost: Verilator's cycles a second of CPU time, with them and without."""

from collections.abc import Iterator
from typing import Any

from ldpc_cores.build import Role
from ldpc_cores.registry import all_designs
from ldpc_cores.wrapper import Wrapper
from ldpc_flow.errors import ToolError
from ldpc_flow.host.folders import results_folder
from ldpc_flow.output.text import table
from ldpc_flow.sim.run import run_job
from ldpc_tb.launch.job import Job

LEAST_RATIO = 1 / 3
RUNS = 3  # of each kind, in turn; the fastest counts, since other load only slows a run


def _speed(design: str, *, check_layers: bool) -> float:
    folder = results_folder() / "runs/speed" / design
    (outcome,) = run_job(Job(design, ("speed",), str(folder), check_layers=check_layers))
    if outcome.failure is not None:
        raise ToolError(f"{design}: {outcome.failure}")
    return float(outcome.record["cycles_a_second"])


def measure(seconds: float) -> list[dict[str, Any]]:
    """Each decoder's default design runs a fixed number of cycles, whatever `seconds` is."""
    rows = []
    for name in (
        d.name for d in all_designs() if d.role is Role.MAIN and not isinstance(d, Wrapper)
    ):
        pairs = [[_speed(name, check_layers=on) for on in (False, True)] for _ in range(RUNS)]
        off, on = map(max, zip(*pairs, strict=True))
        rows.append({"design": name, "checks_off": off, "checks_on": on, "ratio": on / off})
    return rows


def missed(rows: list[dict[str, Any]]) -> Iterator[str]:
    for row in rows:
        if row["ratio"] < LEAST_RATIO:
            yield f"layer checks keep {row['ratio']:.2f} of {row['design']}'s speed, under a third"


def describe(rows: list[dict[str, Any]]) -> str:
    cells = [
        [
            row["design"],
            f"{row['checks_off']:.0f}",
            f"{row['checks_on']:.0f}",
            f"{row['ratio']:.2f}",
        ]
        for row in rows
    ]
    headings = ["design", "layer checks off", "layer checks on", "ratio"]
    return f"Verilator, cycles a second\n{table(headings, cells)}"
