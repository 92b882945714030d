"""Runs one job in a process of its own, and reads a verdict for each of its tests."""

import json
import re
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ldpc_cores.paths import is_library
from ldpc_flow.host.toolchain import libpython, own_environment, tool_environment
from ldpc_flow.sim.build import BUILD_LOG, LIMIT_VARIABLE, RESULTS
from ldpc_flow.sim.simulators import SIMULATORS
from ldpc_golden.cache import cache_folder
from ldpc_golden.disk import check_room
from ldpc_tb.backdoor.values import READER_VARIABLE, chosen_reader
from ldpc_tb.launch.job import JOB_VARIABLE, Job
from ldpc_tb.launch.lifetime import tied

LOG = "run.log"
# A hang in simulated time meets the testbench's watchdog; this is for a simulator that spins.
WALL_LIMIT_S = 7200
# Settings of cocotb and make that would override the job's, if they came in from outside.
_FOREIGN = re.compile(r"COCOTB_|PYTEST_CURRENT_TEST|SIM_CMD_|(WAVES|GUI|RANDOM_SEED|COVERAGE)$")
_ANY_ERROR = (
    r"%Error|%Fatal|FATAL: .*:\d+:|^\s*[\w.]+Error\b|No space left|quota exceeded"
    r"|\*\* (Error|Fatal)|\*[EF],\w+|\b[A-Z]+: (Fatal )?Error:"  # the commercial simulators'
)
# How each log shows an error. The design prints to that of the run too, in words of its own.
_ERRORS = {
    BUILD_LOG: re.compile(
        rf"{_ANY_ERROR}|^Error\b|\berror:|sorry: (?!constant selects)|syntax error"
        r"|Include file .* not found"
    ),
    LOG: re.compile(
        rf"{_ANY_ERROR}|^Error-\[|^timeout: the simulator|:\d+: (Verilog )?\$(finish|stop)\b"
    ),
}
_QUOTED = re.compile(r"\s*\d+ \|")  # beneath a warning of Verilator


@dataclass(frozen=True)
class Outcome:
    """One test of one job."""

    job: Job
    test: str
    seconds: float
    failure: str | None  # None for a pass
    record: dict[str, Any] = field(default_factory=dict)  # see `Collector.record`


def job_environment(job: Job) -> dict[str, str]:
    programs, _, commercial = SIMULATORS[job.sim]
    tools = own_environment(job.sim, *programs) if commercial else tool_environment(*programs)
    environment = {name: value for name, value in tools.items() if not _FOREIGN.match(name)}
    if not commercial:
        environment |= _compiler_settings(job, environment)
    return environment | {
        "LIBPYTHON_LOC": libpython(),
        "COCOTB_ANSI_OUTPUT": "0",
        # The scoreboard's messages say it all, and rewriting would compile every import anew.
        "COCOTB_REWRITE_ASSERTION_FILES": "",
        "OPENBLAS_NUM_THREADS": "1",
        READER_VARIABLE: chosen_reader(vpi=not commercial),
    }


def _compiler_settings(job: Job, environment: dict[str, str]) -> dict[str, str]:
    # One translation unit: Verilator's two precompiled headers cost more than most designs.
    # With a counter on every bit, optimising would take minutes even for a small build.
    # So it would for a netlist, which as one unit can also take 9 GB.
    level = "0" if job.coverage or job.netlist else "g" if job.brief else "1"
    optimise = f"OPT_FAST=-O{level} OPT_GLOBAL=-O1"
    units = "" if job.netlist else " VM_PARALLEL_BUILDS=0"
    settings = {"MAKEFLAGS": optimise + units}
    if shutil.which("ccache", path=environment["PATH"]):
        settings["OBJCACHE"] = "ccache"
        settings["CCACHE_DIR"] = environment.get("CCACHE_DIR", str(cache_folder() / "ccache"))
    return settings


def run_job(job: Job, *, clean: bool = True, limit_s: float | None = WALL_LIMIT_S) -> list[Outcome]:
    folder = Path(job.folder)
    if clean:
        shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    job.save(folder / "job.json")
    environment = job_environment(job) | {JOB_VARIABLE: str(folder / "job.json")}
    if limit_s is not None:
        environment[LIMIT_VARIABLE] = str(limit_s)
    program = "ldpc_flow.vectors.endurance" if job.plain else "ldpc_flow.sim.build"
    start = time.monotonic()
    with (folder / LOG).open("w") as log:
        done = subprocess.run(
            [sys.executable, "-m", program],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            preexec_fn=tied(),
        )
        check_room(folder)
        if done.returncode == -signal.SIGALRM:
            print(f"\ntimeout: the simulator was stopped after {limit_s} s", file=log)
    return _outcomes(job, done.returncode, time.monotonic() - start)


def _outcomes(job: Job, status: int, seconds: float) -> list[Outcome]:
    """A test passes only if it left its record, and cocotb's results say nothing against it."""
    try:
        root = ElementTree.parse(Path(job.folder) / RESULTS).getroot()
        cases = {case.get("name"): case for case in root.iter("testcase")}
    except (OSError, ElementTree.ParseError):
        cases = {}
    crashed = status != 0 or not cases
    outcomes: list[Outcome] = []
    for test in job.tests:
        case, path = cases.get(test), job.record_path(test)
        verdicts = [] if case is None else [*case.findall("failure"), *case.findall("error")]
        passed = path.exists() and not verdicts
        if crashed and test == job.tests[-1] and not any(o.failure for o in outcomes):
            passed = False
        failure = None if passed else _failure(job, test, verdicts[0] if verdicts else None)
        took = seconds / len(job.tests) if case is None else float(case.get("time", 0))
        record = json.loads(path.read_text(encoding="utf-8")) if passed else {}
        outcomes.append(Outcome(job, test, took, failure, record))
    return outcomes


def _failure(job: Job, test: str, verdict: ElementTree.Element | None) -> str:
    started = [title for title in job.tests if job.start_path(title).exists()]
    if started and test not in started:
        return f"not run: the simulator stopped in {started[-1]}"
    failure = "" if verdict is None else verdict.get("message", "")
    raised = verdict is not None and verdict.get("type") != "AssertionError"
    if verdict is not None and raised and (place := _users_line(verdict.text or "")):
        failure = f"{place}: {verdict.get('type')}: {failure}"
    elif raised or not failure:
        failure = f"{failure}\n{_last_words(job)}".strip()
    if test in started[1:]:
        # A job's tests share a simulator, and a reset leaves the RAMs as they were.
        so_far = " ".join(started[: started.index(test) + 1])
        failure += f"\n  if it passes alone, rerun after the tests before it: {job.rerun(so_far)}"
    return failure


def _users_line(traceback: str) -> str | None:
    """The last line of a user's own adapter, probe or test that was running."""
    frames = re.findall(r'File "(.*)", line (\d+)', traceback)
    return next((f"{file}, line {n}" for file, n in frames[::-1] if not is_library(file)), None)


def _last_words(job: Job) -> str:
    """The first error that the tools printed, for a run that gave no verdict of its own."""
    for name, marks in _ERRORS.items():
        path = Path(job.folder) / name
        lines = path.read_text(errors="replace").splitlines() if path.exists() else []
        if found := [line for line in lines if marks.search(line) and not _QUOTED.match(line)]:
            return f"{found[0].strip()} (see {path})"
    return f"the simulator ended without a verdict (see {Path(job.folder) / LOG})"
