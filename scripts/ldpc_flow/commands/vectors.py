"""Export hex vectors for other simulators, or replay them on the plain SystemVerilog bench."""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ldpc_cores.description import load_core
from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation
from ldpc_cores.paths import IN_CHECKOUT
from ldpc_cores.registry import DEFAULT_SEED, Registry, registry
from ldpc_flow.commands.options import files as file_options
from ldpc_flow.commands.options.common import OPEN_SIMULATORS, add_core, whole_number
from ldpc_flow.commands.options.decoder import chosen_design, design_choice
from ldpc_flow.sim.abilities import decoder_bench
from ldpc_flow.sim.choice import Choice, check_iterations
from ldpc_flow.sim.decoding import decoder_input
from ldpc_flow.vectors import pinned
from ldpc_flow.vectors.folder import export, read_manifest
from ldpc_flow.vectors.words import Frame
from ldpc_golden import Code, InputError, parse_code
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.base.abilities import Ability
from ldpc_tb.cores.nr_receiver.stimulus import Stimulus as ReceiverStimulus
from ldpc_tb.decoder.stimulus import Stimulus

DEFAULT_FRAMES = 8
_FOR_FILES = ("in_format", "quantized", "invert", "frame_length", "gain")
_FOR_RANDOM = ("frames", "seed")
_FOR_EXPORT = ("design", "code", "iterations", "no_early_stop", "no_state", "sources")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    action = parser.add_mutually_exclusive_group(required=True)
    action.add_argument("--out", type=Path, metavar="DIR", help="export into this folder")
    action.add_argument("--replay", type=Path, metavar="DIR", help="run the bench on this folder")
    action.add_argument("--check", action="store_true", help="hold the model to vectors/generated")
    action.add_argument("--update", action="store_true", help="write vectors/generated again")
    parser.add_argument(
        "--sim", choices=OPEN_SIMULATORS, help=f"to replay (default: {OPEN_SIMULATORS[0]})"
    )
    parser.add_argument("--design", help="to export; see `ldpc designs`")
    add_core(parser)
    parser.add_argument("--code", help="(default: drawn from the design's codes)")
    parser.add_argument("--iterations", type=whole_number(1), metavar="N", help="the limit")
    parser.add_argument("--no-early-stop", action="store_true", help="always run to the limit")
    parser.add_argument("--no-state", action="store_true", help="leave out app.hex and ctv.hex")
    parser.add_argument(
        "--frames", type=whole_number(1), metavar="N", help=f"to draw (default: {DEFAULT_FRAMES})"
    )
    parser.add_argument("--seed", type=whole_number(0))
    file_options.add_input(parser, "LLRS", required=False)
    file_options.add_llr_options(parser)
    file_options.add_frame_length(parser)
    parser.add_argument("--gain", type=float, metavar="G", help="steps per unit of LLR")


def _refuse(args: argparse.Namespace, names: tuple[str, ...], reason: str) -> None:
    for name in names:
        if (value := getattr(args, name)) is not None and value is not False:
            raise InputError(f"--{'in' if name == 'sources' else name.replace('_', '-')} {reason}")


def run(args: argparse.Namespace) -> int:
    if args.replay is None:
        _refuse(args, ("sim",), "goes with --replay")
    if args.out is not None:
        return _export(args)
    _refuse(args, _FOR_EXPORT + _FOR_FILES + _FOR_RANDOM, "goes with --out")
    if args.replay is not None:
        return _replay(args.replay, args.sim or OPEN_SIMULATORS[0], args.core)
    _refuse(args, ("core",), "goes with --out or --replay")
    return _compare(update=args.update)


def _export(args: argparse.Namespace) -> int:
    if args.design is None and args.core is None:
        raise InputError("--out needs --design; `ldpc designs` lists them")
    design = chosen_design(args)
    lacks = None if args.core is None else _lacks(registry(args.core), design)
    code = None if args.code is None else parse_code(args.code)
    choice = design_choice(args, design, code)
    check_iterations(choice.iterations, choice.design)
    if args.sources is None:
        _refuse(args, _FOR_FILES, "goes with --in")
        frames = _random_frames(args, design, code, choice)
    else:
        _refuse(args, _FOR_RANDOM, "does not go with --in")
        frames = _users_frames(args, choice)
    export(args.out, design, frames, state=not args.no_state, lacks=lacks)
    print(f"wrote {args.out}")
    return 0


def _lacks(cores: Registry, design: Design) -> frozenset[Ability]:
    """Refuses a decoder that the plain bench cannot check."""
    bench = decoder_bench(cores, design)
    if bench.adapter is not None:
        raise InputError(f"vectors are for stream ports, and {design.name} has an adapter")
    if not design.has_model:
        raise InputError(f"vectors need a bit-true model, and {design.name} has no decoder")
    if bench.reset_cycles > 1:
        raise InputError(f"the vectors' bench resets for one cycle, and {design.name} needs more")
    return bench.lacking


def _random_frames(
    args: argparse.Namespace, design: Design, code: Code | None, choice: Choice
) -> Iterator[Frame | Operation]:
    """Noisy codewords, from hopeless to easy. For a receiver, with every field drawn."""
    rng = np.random.default_rng(DEFAULT_SEED if args.seed is None else args.seed)
    stimulus, count = Stimulus(design, rng), args.frames or DEFAULT_FRAMES
    if isinstance(design, NrReceiver):
        for _ in range(count):
            operation = ReceiverStimulus(design, rng).operation(code)
            stop = operation.request.stop if choice.early_stop else Stop.NONE
            request = replace(operation.request, iterations=choice.iterations, stop=stop)
            yield replace(operation, request=request)
        return
    for _ in range(count):
        drawn = code or design.random_code(rng)
        llr = stimulus.noisy(drawn, rng.uniform(-1, 4))
        yield Frame(drawn, llr, choice.iterations, choice.early_stop)


def _users_frames(args: argparse.Namespace, choice: Choice) -> Iterator[Frame]:
    for frame in file_options.read_llrs(args, choice.code):
        natural = file_options.natural(args, frame[None])
        llr = decoder_input(choice, natural, quantized=args.quantized)
        yield Frame(choice.code, llr[0], choice.iterations, choice.early_stop)


def _replay(folder: Path, sim: str, core: Path | None) -> int:
    from ldpc_flow.vectors.replay import chosen_rtl, compiled_bench, run_bench  # loads cocotb

    files, which = chosen_rtl(folder, None if core is None else load_core(core))
    print(f"replaying on {which}", file=sys.stderr, flush=True)
    lacks = read_manifest(folder).get("lacks")
    with compiled_bench(folder, sim, files) as command:
        print(run_bench(command, folder, sim), "back to back", flush=True)
        if isinstance(lacks, list) and Ability.BACKPRESSURE in lacks:
            print("not run with stalls, as the decoder has no backpressure")
        else:
            print(run_bench([*command, "+stalls"], folder, sim), "with stalls")
    return 0


def _compare(*, update: bool) -> int:
    if update and not IN_CHECKOUT:
        raise InputError("--update needs a checkout; it does not change an installed package")
    designs, stale = pinned.pinned_designs(), 0
    for design in designs:
        if changed := pinned.differences(design, update=update):
            stale += 1
            print(f"{design.name}: {'wrote' if update else 'differs in'} {', '.join(changed)}")
    print(f"{len(designs) - stale} of {len(designs)} designs give their committed vectors")
    if stale and not update:
        print("If the change is meant, run `ldpc vectors --update`, and say why in the commit")
    return int(stale > 0 and not update)
