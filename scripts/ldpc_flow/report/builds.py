"""What the plan gives each build, whether or not it ran."""

from dataclasses import dataclass

from ldpc_cores.registry import DEFAULT_SEED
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
