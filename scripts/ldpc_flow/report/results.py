"""results.json: all that a report is made from, so that it can be merged and shown again later."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from ldpc_cores.paths import RTL
from ldpc_cores.wrapper import file_owners
from ldpc_flow.host.folders import digest
from ldpc_flow.report.builds import PlannedBuild, planned_builds
from ldpc_flow.report.code_coverage import CodeCoverage
from ldpc_flow.report.elaborated import Position, built_blocks
from ldpc_flow.report.logs import job_log, log_name, proof_log
from ldpc_flow.report.origin import Origin
from ldpc_flow.report.runs import UNKNOWN_BUILD, Hits, Run, Share, shares_of, totals
from ldpc_flow.report.sources import read_named, read_sources
from ldpc_flow.sim.run import Outcome
from ldpc_flow.sim.simulators import SIMULATORS
from ldpc_golden import InputError
from ldpc_tb.base.closure import Waiver
from ldpc_tb.base.cover import Point
from ldpc_tb.base.plan import Plan
from ldpc_tb.base.test import not_applicable
from ldpc_tb.base.testplan import Feature

FORMAT = "ldpc-regression"
VERSION = 1
# A part of the regression has no gates; the whole of it and sign-off each have their own.
SCOPES = ("part", "regress", "signoff")


@dataclass(frozen=True)
class TestResult:
    __test__ = False  # for pytest

    core: str
    design: str  # with its simulator or its netlist, where that is not Verilator on the RTL
    test: str
    seed: int
    seconds: float
    failure: str | None
    rerun: str
    record: dict[str, Any]  # see `Collector.record`
    run: str = ""  # the id of its `Run`
    log: str | None = None  # of a failure: its name in `Results.logs`
    counted: bool = True  # towards coverage

    @property
    def build(self) -> str:
        return self.design.partition(" (")[0]


@dataclass(frozen=True)
class ProofResult:
    name: str
    scope: str
    failure: str | None
    claim: str = ""
    rerun: str = ""
    log: str | None = None


@dataclass(frozen=True, order=True)
class NotApplicable:
    """A test that a design lacks something for."""

    core: str
    design: str
    test: str
    reason: str


@dataclass(frozen=True)
class Results:
    scope: str
    tests: list[TestResult]
    hits: Hits  # of all builds together
    code: CodeCoverage
    proofs: list[ProofResult]
    # What was verified, and against which plan.
    sources: dict[str, str]
    features: list[Feature]
    points: list[Point]
    waivers: list[Waiver]
    gates: dict[str, float]
    disturbed: bool = False  # the sources changed while the run lasted
    not_applicable: list[NotApplicable] = field(default_factory=list)
    root: str | None = None  # of a user's core: the folder that `sources` are named from
    runs: list[Run] = field(default_factory=list)  # `hits` and `code` are their sums
    builds: list[PlannedBuild] = field(default_factory=list)  # of all cores; empty if not stored
    owners: dict[str, str] = field(default_factory=dict)  # the core of a file that is not shared
    blocks: list[Position] | None = None  # the generate blocks of covered builds, if known
    logs: dict[str, str] = field(default_factory=dict)

    @classmethod
    def gather(
        cls,
        plan: Plan,
        scope: str,
        outcomes: Sequence[Outcome],
        proofs: Sequence[ProofResult],
        root: Path,
        sources: dict[str, str],
    ) -> Self:
        """Of the cores that ran. `sources` are those under `root` before the run.

        A job in which any test failed adds no coverage, and nor does a netlist.
        """
        failed = {outcome.job for outcome in outcomes if outcome.failure is not None}
        counted = [o for o in outcomes if o.job not in failed and not o.job.netlist]
        benches = {job: job.bench() for job in {outcome.job for outcome in outcomes}}
        cores = {job: bench.design.core for job, bench in benches.items()}
        lacking = {
            NotApplicable(bench.design.core, bench.name, *entry)
            for bench in benches.values()
            for entry in not_applicable(bench).items()
        }
        programs = {SIMULATORS[job.sim].programs[0] for job in benches}
        programs |= {"yosys"} if proofs or any(job.netlist for job in benches) else set()
        origin = Origin.now(root, sources, programs, users=plan.registry.description is not None)
        run = Run(
            digest(origin, outcomes),
            origin,
            shares_of({job.seed for job in benches}, counted, root),
            sorted({job.label for job in benches if job.coverage}),
        )
        logs: dict[str, str] = {}

        def keep(title: str, text: str) -> str | None:
            if not text:
                return None
            logs[name := log_name(title, text)] = text
            return name

        kept = {j: keep(f"{j.label}_{j.seed}", job_log(j)) for j in sorted(failed, key=repr)}
        return cls(
            scope,
            [
                TestResult(
                    cores[o.job],
                    o.job.label,
                    o.test,
                    o.job.seed,
                    round(o.seconds, 2),
                    o.failure,
                    o.job.rerun(o.test),
                    {key: value for key, value in o.record.items() if key != "coverage"},
                    run.id,
                    None if o.failure is None else kept[o.job],
                    o.job not in failed and not o.job.netlist,
                )
                for o in outcomes
            ],
            *totals([run]),
            [replace(p, log=keep(p.name, proof_log(p.failure or ""))) for p in proofs],
            sources,
            plan.features_of(set(cores.values())),
            plan.points_of(set(cores.values())),
            plan.testplan.waivers,
            plan.testplan.gates.get(scope, {}),
            disturbed=sources != read_named(root, sources),
            not_applicable=sorted(lacking),
            root=str(root) if plan.registry.description else None,
            runs=[run],
            builds=planned_builds(plan),
            owners=file_owners([bench.design for bench in plan.benches]),
            blocks=built_blocks({o.job for o in counted if o.job.coverage}, root),
            logs=logs,
        )

    @property
    def copies(self) -> list[Origin]:
        """Of the runs that verified a copy of rtl/, one for each copy."""
        origins = (run.origin for run in self.runs if run.origin)
        return list({origin.copy: origin for origin in origins if origin.copy}.values())

    def path_of(self, file: str) -> str:
        """Where other tools find a source."""
        folder = self.root or (self.copies[0].copy if self.copies else None) or "rtl"
        return os.path.normpath(Path(folder, file))

    def is_current(self, rtl: Path = RTL) -> bool:
        """Whether they are of the RTL as it is now."""
        now = read_sources(rtl) if self.root is None else read_named(Path(self.root), self.sources)
        return self.sources == now

    @classmethod
    def merged(cls, parts: Sequence[Self]) -> Self:
        """The same in any order. The widest scope, and with it its gates, holds for the whole."""
        parts = sorted(parts, key=repr)
        widest = max(parts, key=lambda part: (SCOPES.index(part.scope), repr(part.gates)))
        parts.sort(key=lambda part: (-len(part.points), repr(part.points), repr(part.features)))
        features = {(f.core, f.name): f for part in parts for f in part.features}
        points = {point.name: point for part in parts for point in part.points}
        builds = {build.name: build for part in parts for build in part.builds}
        agree = all(
            all(_stored(features[f.core, f.name]) == _stored(f) for f in part.features)
            and all(points[point.name] == point for point in part.points)
            and all(builds[build.name].bins == build.bins for build in part.builds)
            for part in parts
        )
        if not agree or len({repr((part.sources, part.waivers)) for part in parts}) > 1:
            raise InputError(
                "these results are of different RTL or testplans, and cannot be merged"
            )
        runs, tests = _each_once(parts)
        hits, code = totals(runs)
        blocks = {block for part in parts for block in part.blocks or ()}
        unknown = any(part.blocks is None and part.code.toggles for part in parts)
        return replace(
            widest,
            tests=tests,
            hits=hits,
            code=code,
            proofs=sorted({proof for part in parts for proof in part.proofs}, key=repr),
            features=list(features.values()),
            points=list(points.values()),
            not_applicable=sorted({entry for part in parts for entry in part.not_applicable}),
            disturbed=any(part.disturbed for part in parts),
            runs=runs,
            builds=list(builds.values()),
            owners={file: core for part in parts for file, core in part.owners.items()},
            blocks=None if unknown else sorted(blocks),
            logs=dict(sorted(log for part in parts for log in part.logs.items())),
        )

    def to_json(self) -> str:
        stored: dict[str, Any] = asdict(replace(self, code=CodeCoverage(), runs=[])) | {
            "code": self.code.to_json(),
            "runs": [run.to_json(self.code) for run in self.runs],
        }
        for point in stored["points"]:
            del point["ignored"]
        return json.dumps({"format": FORMAT, "version": VERSION, **stored})

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            stored = json.loads(path.read_bytes())
            if stored["format"] != FORMAT:
                raise ValueError
            version = stored["version"]
            if version == VERSION:
                return cls._from_json(stored)
        except (ValueError, LookupError, TypeError, RecursionError):
            raise InputError(f"{path} is not the results.json of a regression") from None
        raise InputError(f"{path} has format version {version!r}; this release reads {VERSION}")

    @classmethod
    def _from_json(cls, stored: dict[str, Any]) -> Self:
        code = CodeCoverage.from_json(stored["code"])
        tests = [TestResult(**entry) for entry in stored["tests"]]
        if "runs" in stored:
            runs = [Run.from_json(entry, code) for entry in stored["runs"]]
        else:  # only the sums were stored, which make one run
            seeds = {test.seed for test in tests}
            seed = seeds.pop() if len(seeds) == 1 else None
            share = Share(seed, {UNKNOWN_BUILD: stored["hits"]}, code)
            runs = [Run(digest(sorted(map(repr, tests)), stored["hits"]), None, [share])]
            tests = [replace(test, run=runs[0].id) for test in tests]
        blocks = stored.get("blocks")
        return cls(
            SCOPES[SCOPES.index(stored["scope"])],
            tests,
            stored["hits"],
            code,
            [ProofResult(**entry) for entry in stored["proofs"]],
            stored["sources"],
            [Feature(**entry) for entry in stored["features"]],
            [Point(p["name"], p["description"], tuple(p["bins"])) for p in stored["points"]],
            [Waiver(**entry) for entry in stored["waivers"]],
            stored["gates"],
            stored["disturbed"],
            [NotApplicable(**entry) for entry in stored.get("not_applicable", [])],
            stored.get("root"),
            runs,
            [PlannedBuild(**entry) for entry in stored.get("builds", [])],
            stored.get("owners", {}),
            None if blocks is None else [Position(*block) for block in blocks],
            stored.get("logs", {}),
        )


def _stored(feature: Feature) -> str:
    """In which a list equals a tuple."""
    return json.dumps(asdict(feature))


def _each_once(parts: Sequence[Results]) -> tuple[list[Run], list[TestResult]]:
    """The runs that any part holds, and their tests."""
    runs = {run.id: run for part in parts for run in part.runs}
    tests = {
        run.id: [test for test in part.tests if test.run == run.id]
        for part in parts
        for run in part.runs
    }
    # A file of sums may be a merge itself. Its tests, with their times, show which runs it holds.
    sums = {
        name: {repr(replace(test, run="")) for test in tests[name]}
        for name, run in runs.items()
        if run.origin is None
    }
    held = {name for name, own in sums.items() if any(own < other for other in sums.values())}
    names = sorted(runs.keys() - held)
    return [runs[name] for name in names], sorted((t for n in names for t in tests[n]), key=repr)
