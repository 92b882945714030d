"""Chooses the jobs of a regression from the testplan, and runs them."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from ldpc_cores.build import Role
from ldpc_cores.registry import registry
from ldpc_flow.errors import ToolError
from ldpc_flow.host.folders import folder_name
from ldpc_flow.sim.run import Outcome, run_job
from ldpc_golden import InputError
from ldpc_tb.base.bench import Bench
from ldpc_tb.base.plan import Plan
from ldpc_tb.base.test import not_applicable, tests_of
from ldpc_tb.launch.job import Job


def check_testplan(plan: Plan) -> None:
    if faults := plan.faults():
        kind = ToolError if plan.registry.description is None else InputError
        raise kind(f"the testplan is out of date: {'; '.join(faults)}")


def _unasked(bench: Bench, planned: Sequence[str], settings: Job, *, named: bool) -> list[str]:
    """The tests that a bench runs when no test is named."""
    slow = settings.sim == "icarus"
    if settings.signoff and not slow:
        return [t for t in planned if bench.signoff_tests is None or t in bench.signoff_tests]
    offered = tests_of(bench)
    short = [t for t in planned if not offered[t].signoff_only and t not in bench.at_signoff]
    if slow:  # too slow for the tests that go through every case
        short = [title for title in short if not offered[title].exhaustive]
    chosen = bench.icarus_tests if slow else bench.verilator_tests
    if chosen is None or (named and not slow):
        return short
    if named and not chosen:
        return short[:1]
    for title in set(chosen) - set(planned):
        raise InputError(f"the bench of {bench.name} lists the test {title!r}, which it lacks")
    return [title for title in planned if title in chosen]


def _matching(patterns: str, offered: dict[Bench, list[str]]) -> dict[Bench, list[str]]:
    known = sorted({title for titles in offered.values() for title in titles})
    for pattern in patterns.split() or [patterns]:
        if any(fnmatchcase(title, pattern) for title in known):
            continue
        for bench in offered:
            if reason := not_applicable(bench).get(pattern):
                raise InputError(f"{pattern} is not applicable to {bench.name}: {reason}")
        raise InputError(f"no test matches {pattern!r}; there are {', '.join(known)}")
    return {
        bench: [title for title in titles if any(fnmatchcase(title, p) for p in patterns.split())]
        for bench, titles in offered.items()
    }


def plan_jobs(settings: Job, designs: str | None, tests: str | None) -> list[Job]:
    """A job for each bench, each a copy of `settings` with its own design, tests and folder.

    `designs` and `tests` are patterns separated by spaces; each must match something. A long
    test gets a job of its own, without code coverage.
    """
    seed, plan = settings.seed, Plan(registry(settings.core))
    benches = [plan.bench(build) for build in plan.registry.select(designs, seed)]
    planned = {bench: plan.testplan.tests_for(bench) for bench in benches}
    chosen = {b: _unasked(b, planned[b], settings, named=designs is not None) for b in benches}
    if tests is not None:
        chosen = _matching(tests, {bench: planned[bench] for bench in benches if chosen[bench]})
    whole = designs is None and tests is None and settings.rtl is None
    jobs = []
    for bench, titles in chosen.items():
        folder = Path(settings.folder) / settings.sim / f"{folder_name(bench.name)}-{seed}"
        core = plan.registry.core(bench.design.core)
        coverage = settings.coverage or (whole and bench.covered_in(core, signoff=settings.signoff))
        lesser = bench.design.role in (Role.VARIANT, Role.TEST) and settings.core is None
        brief = whole and (lesser or bench.brief) and not settings.signoff
        job = replace(settings, design=bench.name, folder=str(folder), coverage=False, brief=brief)
        offered = tests_of(bench)
        long = [title for title in titles if offered[title].long]
        if rest := tuple(title for title in titles if title not in long):
            jobs.append(replace(job, tests=rest, coverage=coverage and job.sim == "verilator"))
        for title in long:
            own = replace(job, tests=(title,), folder=f"{folder}-{title}")
            jobs.append(replace(own, plain=True, waves=False) if offered[title].plain else own)
    return jobs


def run_jobs(jobs: list[Job], executor: Executor) -> Iterator[list[Outcome]]:
    """Each job's outcomes, as it ends. The designs with the most tests start first."""
    rank = {Role.MAIN: 0, Role.SMALL: 1, Role.VARIANT: 2}
    ordered = sorted(jobs, key=lambda job: rank.get(job.build().role, len(rank)))
    for future in as_completed([executor.submit(run_job, job) for job in ordered]):
        yield future.result()
