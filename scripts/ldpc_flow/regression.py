"""Chooses the jobs of a regression, and runs them."""

from collections.abc import Iterator
from concurrent.futures import Executor, as_completed
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from ldpc_flow.folders import folder_name
from ldpc_flow.simulation import Outcome, run_job
from ldpc_golden import InputError
from ldpc_tb.bench import Bench
from ldpc_tb.designs import all_benches, select_benches
from ldpc_tb.job import Job
from ldpc_tb.tests.base import tests_of


def _unasked(bench: Bench, settings: Job, *, named: bool) -> list[str]:
    """The tests that a bench runs when no test is named."""
    tests = {title: test for title, test in tests_of(bench).items() if test.listed}
    short = [title for title, test in tests.items() if not test.signoff_only]
    if settings.signoff and settings.sim == "verilator":
        return list(tests)
    chosen = bench.verilator_tests if settings.sim == "verilator" else bench.icarus_tests
    if chosen is None:
        return short
    if named and settings.sim == "verilator":
        return short
    if named and not chosen:
        return short[:1]
    assert set(chosen) <= set(tests), f"{bench.name} lists a test that it does not have: {chosen}"
    return list(chosen)


def plan(settings: Job, designs: str | None, tests: str | None) -> list[Job]:
    """One job a bench, each a copy of `settings` with its own design, tests and folder.

    `designs` and `tests` are patterns separated by spaces; each must match something.
    """
    seed = settings.seed
    benches = all_benches(seed) if designs is None else select_benches(designs, seed)
    chosen = {bench.name: _unasked(bench, settings, named=designs is not None) for bench in benches}
    if tests is not None:
        offered = {
            bench.name: [title for title, test in tests_of(bench).items() if test.listed]
            for bench in benches
            if chosen[bench.name]
        }
        known = sorted({title for titles in offered.values() for title in titles})
        patterns = tests.split() or [tests]
        for pattern in patterns:
            if not any(fnmatchcase(title, pattern) for title in known):
                raise InputError(f"no test matches {pattern!r}; there are {', '.join(known)}")
        chosen = {
            name: [title for title in titles if any(fnmatchcase(title, p) for p in patterns)]
            for name, titles in offered.items()
        }
    runs = Path(settings.folder) / settings.sim
    return [
        replace(
            settings,
            design=name,
            tests=tuple(titles),
            folder=str(runs / f"{folder_name(name)}-{seed}"),
        )
        for name, titles in chosen.items()
        if titles
    ]


def run_jobs(jobs: list[Job], executor: Executor) -> Iterator[list[Outcome]]:
    """Each job's outcomes, as it ends."""
    for future in as_completed([executor.submit(run_job, job) for job in jobs]):
        yield future.result()
