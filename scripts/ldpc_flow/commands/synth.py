"""Synthesise designs: gates, LUTs and depth by block, and the ratios that the papers claim."""

import argparse
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ldpc_cores.build import Build
from ldpc_cores.design import Design
from ldpc_cores.paths import IN_CHECKOUT
from ldpc_cores.registry import Registry, all_designs, registry
from ldpc_flow.commands.options.common import add_core, add_jobs
from ldpc_flow.files import replacing
from ldpc_flow.host.folders import results_folder
from ldpc_flow.host.toolchain import tool_environment
from ldpc_flow.host.workers import model_workers
from ldpc_flow.synthesis import ecp5, xilinx
from ldpc_flow.synthesis.cost import Cost, cached_cost, cost_of
from ldpc_flow.synthesis.report import comparison_report, design_report, overview
from ldpc_flow.synthesis.targets import Target, liberty_target
from ldpc_golden import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--design", help="names or wildcards, between spaces; NAME:Z=8,Rows=10 sets RTL parameters"
    )
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--liberty", type=Path, metavar="FILE", help="also area and critical path in these cells"
    )
    target.add_argument(
        "--ecp5", action="store_true", help=f"only place and route (default: {ecp5.DESIGN})"
    )
    target.add_argument(
        "--xilinx", action="store_true", help=f"only plain synth_xilinx (default: {xilinx.DESIGN})"
    )
    parser.add_argument(
        "--json", action="store_true", help="with --xilinx or --ecp5: a JSON line for each design"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="for results (default: build)")
    add_core(parser)
    add_jobs(parser)


def _decoders(cores: Registry, patterns: str) -> list[Design]:
    designs = [bench for bench in cores.select(patterns) if isinstance(bench, Design)]
    if not designs:
        raise InputError(f"{patterns!r} names no whole decoder; `ldpc designs` lists them")
    return designs


def run(args: argparse.Namespace) -> int:
    cores, folder = registry(args.core), (args.out or results_folder(args.core)).resolve() / "synth"
    patterns = args.design
    if args.core is not None:
        folder /= f"core-{cores.cores[0].name}"  # apart from the built-in designs' results
        patterns = cores.designs()[0].name if patterns is None else patterns
    if args.ecp5:
        designs = _decoders(cores, ecp5.DESIGN if patterns is None else patterns)
        _place_and_route(designs, folder, args.json)
        return 0
    if args.xilinx:
        for bench in cores.select(xilinx.DESIGN if patterns is None else patterns):
            _map(bench, folder, args.json)
        return 0
    if args.json:
        raise InputError("--json goes with --xilinx or --ecp5; the others write summary.json")
    designs = all_designs() if patterns is None else _decoders(cores, patterns)
    library = liberty_target(args.liberty) if args.liberty else None
    folder.mkdir(parents=True, exist_ok=True)
    tool_environment("yosys")  # installs or refuses it once, before the workers need it
    costs = _synthesise(designs, folder, library, args.jobs)

    # Earlier results stay in the summary for as long as they are current.
    earlier = {
        d.name: cached_cost(d, folder, library) or cached_cost(d, folder) for d in cores.designs()
    }
    known = {name: cost for name, cost in earlier.items() if cost} | costs
    with replacing(folder / "summary.json") as scratch:
        scratch.write_text(json.dumps(known, indent=1) + "\n", encoding="utf-8")
    if len(costs) > 1:
        print(overview(costs))
    if args.core is None and (comparisons := comparison_report(known, set(costs))):
        print(comparisons)
    print(f"Results: {folder / 'summary.json'}", flush=True)
    if patterns is None:
        if IN_CHECKOUT:  # the error rates are stored with the docs
            from ldpc_flow.synthesis.plot import plot_cost

            plot_cost(known, folder / "cost.svg")
            print(f"Error rate against cost: {folder / 'cost.svg'}", flush=True)
        if ecp5.installed():
            _place_and_route(_decoders(cores, ecp5.DESIGN), folder, as_json=False)
        else:
            print(ecp5.MISSING)
    return 0


def _synthesise(
    designs: Sequence[Design], folder: Path, library: Target | None, jobs: int | None
) -> dict[str, Cost]:
    costs = {}
    with model_workers(1 if len(designs) == 1 else jobs) as workers:
        spread = workers.executor.map if workers.executor else map
        results = spread(partial(cost_of, folder=folder, library=library), designs)
        for design, cost in zip(designs, results, strict=True):
            costs[design.name] = cost
            print(design_report(design.name, cost), flush=True)
    return costs


def _map(build: Build, folder: Path, as_json: bool) -> None:
    mapped = xilinx.synth_xilinx(build, folder)
    text = (
        f"{build.name} by synth_xilinx: {mapped.luts:,} LUTs, {mapped.carry_cells:,} carry cells, "
        f"{mapped.ffs:,} FFs, {mapped.brams:g} BRAMs, {mapped.lut_levels} LUT levels"
    )
    print(json.dumps({"design": build.name, **mapped._asdict()}) if as_json else text, flush=True)


def _place_and_route(designs: Sequence[Design], folder: Path, as_json: bool) -> None:
    for design in designs:
        routed = ecp5.place_and_route(design, folder)
        text = (
            f"{design.name} on {ecp5.DEVICE}: {routed.mhz:.1f} MHz; "
            f"{routed.luts:,} LUT4s, {routed.ffs:,} FFs, {routed.brams} block RAMs"
        )
        line = {"design": design.name, **routed._asdict(), "device": ecp5.DEVICE}
        print(json.dumps(line) if as_json else text, flush=True)
