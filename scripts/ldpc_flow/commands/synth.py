"""Synthesise designs with stock tools, or estimate their cost by block and the papers' ratios."""

import argparse
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ldpc_cores.build import Build
from ldpc_cores.design import Design
from ldpc_cores.paths import IN_CHECKOUT
from ldpc_cores.registry import Registry, all_designs, registry
from ldpc_flow.commands.options.common import add_core, add_jobs, whole_number
from ldpc_flow.files import replacing
from ldpc_flow.host.folders import results_folder
from ldpc_flow.host.toolchain import tool_environment
from ldpc_flow.host.workers import model_workers, tool_workers
from ldpc_flow.synthesis import ecp5, xilinx
from ldpc_flow.synthesis.cost import Cost, cached_cost, cost_of
from ldpc_flow.synthesis.report import ESTIMATE, comparison_report, design_report, overview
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
    parser.add_argument(
        "--seeds",
        type=whole_number(1),
        metavar="N",
        help=f"with --ecp5: give the median of so many (default: {ecp5.SEEDS})",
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
    if args.seeds and not args.ecp5:
        raise InputError("--seeds goes with --ecp5")
    if args.ecp5:
        designs = _decoders(cores, ecp5.DESIGN if patterns is None else patterns)
        _place_and_route(designs, folder, args)
        return 0
    if args.xilinx:
        _map(cores.select(xilinx.DESIGN if patterns is None else patterns), folder, args)
        return 0
    if args.json:
        raise InputError("--json goes with --xilinx or --ecp5; the others write summary.json")
    designs = all_designs() if patterns is None else _decoders(cores, patterns)
    library = liberty_target(args.liberty) if args.liberty else None
    folder.mkdir(parents=True, exist_ok=True)
    tool_environment("yosys")  # installs or refuses it once, before the workers need it
    print(ESTIMATE, flush=True)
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
            _place_and_route(_decoders(cores, ecp5.DESIGN), folder, args)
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


def _map(builds: Sequence[Build], folder: Path, args: argparse.Namespace) -> None:
    tool_environment("yosys")
    with tool_workers(args.jobs) as executor:
        results = executor.map(partial(xilinx.synth_xilinx, folder=folder), builds)
        for build, mapped in zip(builds, results, strict=True):
            text = (
                f"{build.name} by synth_xilinx: {mapped.luts:,} LUTs, "
                f"{mapped.carry_cells:,} carry cells, {mapped.ffs:,} FFs, {mapped.brams:g} BRAMs, "
                f"{mapped.dsps} DSPs, {mapped.lut_levels} LUT levels"
            )
            line = {"design": build.name, **mapped._asdict()}
            print(json.dumps(line) if args.json else text, flush=True)


def _place_and_route(designs: Sequence[Design], folder: Path, args: argparse.Namespace) -> None:
    for design in designs:
        routed = ecp5.place_and_route(design, folder, args.seeds or ecp5.SEEDS, args.jobs)
        seeds = ", ".join(f"{mhz:.1f}" for mhz in routed.seed_mhz)
        which = f"the {'median' if len(routed.seed_mhz) % 2 else 'lower median'} of {seeds}"
        text = (
            f"{design.name} on {routed.device}: {routed.mhz:.1f} MHz, "
            f"{which if routed.seed_mhz[1:] else 'from one seed'}; {routed.luts:,} LUT4s, "
            f"{routed.ffs:,} FFs, {routed.brams} block RAMs, {routed.dsps} multipliers"
        )
        line = {"design": design.name, **routed._asdict()}
        print(json.dumps(line) if args.json else text, flush=True)
