"""What the plan gives each build, whether or not it ran."""

from dataclasses import dataclass

from ldpc_cores.registry import DEFAULT_SEED
from ldpc_cores.wrapper import Wrapper
from ldpc_tb.base.plan import Plan
from ldpc_tb.base.test import tests_of
from ldpc_tb.launch.job import Job


@dataclass(frozen=True)
class PlannedBuild:
    core: str
    name: str
    for_users: bool  # a design, which must hit its own bins
    tests: dict[str, str]  # the command that runs each, by title
    bins: dict[str, list[str]]  # by the point's full name


def planned_builds(plan: Plan) -> list[PlannedBuild]:
    description = plan.registry.description
    core = str(description) if description else None
    builds = []
    for bench in plan.benches:
        offered = tests_of(bench)
        commands = {
            title: Job(
                bench.name,
                (title,),
                "",
                seed=DEFAULT_SEED,
                signoff=offered[title].signoff_only,
                core=core,
            ).rerun(title)
            for title in plan.testplan.tests_for(bench)
        }
        bins = {point.name: list(point.bins) for point in plan.build_points[bench.name]}
        for_users = bench.name in plan.designs
        builds.append(PlannedBuild(bench.design.core, bench.name, for_users, commands, bins))
    return builds


def file_owners(plan: Plan) -> dict[str, str]:
    """The core of each source that only one core uses, not counting those that wrap it."""
    users: dict[str, set[str]] = {}
    wrappers = {bench.design.core for bench in plan.benches if isinstance(bench.design, Wrapper)}
    for rtl in {bench.design.rtl for bench in plan.benches}:
        for path in rtl.own_files():
            users.setdefault(rtl.name_of(path), set()).add(rtl.core)
    users = {file: cores - wrappers or cores for file, cores in users.items()}
    return {file: min(cores) for file, cores in sorted(users.items()) if len(cores) == 1}
