"""Run the RTL regression: every layer of every frame against the model."""

import argparse
from pathlib import Path

from ldpc_flow.arguments import SIMULATORS, add_jobs, whole_number
from ldpc_flow.folders import results_folder
from ldpc_flow.regression import plan, run_jobs
from ldpc_flow.simulation import Outcome, job_environment
from ldpc_flow.simulator import WAVES
from ldpc_flow.summary import describe_failure, summary_table, write_junit
from ldpc_flow.workers import tool_workers
from ldpc_golden import InputError
from ldpc_tb.designs import DEFAULT_SEED
from ldpc_tb.job import Job


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sim", choices=SIMULATORS, default=SIMULATORS[0])
    parser.add_argument(
        "--design", help="names or wildcards, between spaces; NAME:Z=8,Rows=10 sets RTL parameters"
    )
    parser.add_argument("--test", help="names or wildcards, between spaces")
    parser.add_argument("--seed", type=whole_number(0), default=DEFAULT_SEED)
    parser.add_argument("--waves", action="store_true", help="keep a waveform file of each design")
    parser.add_argument("--signoff", action="store_true", help="more frames, and the long runs")
    parser.add_argument("--rtl", type=Path, metavar="DIR", help="verify a changed copy of rtl/")
    parser.add_argument("--out", type=Path, metavar="DIR", help="for results (default: build)")
    add_jobs(parser)


def run(args: argparse.Namespace) -> int:
    if args.rtl is not None and not (args.rtl / "common").is_dir():
        raise InputError(f"{args.rtl} is not a copy of rtl/: it has no common/")
    out = (args.out or results_folder()).resolve()
    junit = out / "report/junit.xml"
    settings = Job(
        design="",
        tests=(),
        folder=str(out / "runs"),
        sim=args.sim,
        seed=args.seed,
        signoff=args.signoff,
        waves=args.waves,
        rtl=args.rtl and str(args.rtl.resolve()),
    )
    jobs = plan(settings, args.design, args.test)
    job_environment(settings)  # installs or refuses the tools once, before the workers need them
    junit.unlink(missing_ok=True)

    outcomes: list[Outcome] = []
    with tool_workers(args.jobs) as executor:
        for number, ended in enumerate(run_jobs(jobs, executor), 1):
            outcomes += ended
            _announce(ended, f"[{number}/{len(jobs)}]")
    outcomes.sort(key=lambda outcome: jobs.index(outcome.job))
    write_junit(outcomes, junit)

    failed = sum(outcome.failure is not None for outcome in outcomes)
    print(f"\n{summary_table(outcomes)}\n\nJUnit results: {junit}")
    print(f"{len(outcomes) - failed} passed, {failed} failed")
    return int(failed > 0 or not outcomes)


def _announce(outcomes: list[Outcome], progress: str) -> None:
    job = outcomes[0].job
    failures = [outcome for outcome in outcomes if outcome.failure is not None]
    seconds = sum(outcome.seconds for outcome in outcomes)
    print(f"{progress} {'FAIL' if failures else 'pass'} {job.design} ({seconds:.0f} s of tests)")
    # A failed build fails every test in the same words.
    for outcome in {outcome.failure: outcome for outcome in reversed(failures)}.values():
        print(f"{job.design}, {outcome.test}: {describe_failure(outcome)}")
    if job.waves:
        print(f"  waves: {Path(job.folder) / WAVES[job.sim]}")
    print(end="", flush=True)
