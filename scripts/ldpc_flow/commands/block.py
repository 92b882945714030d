"""Receive one rate-matched NR code block in integers: HARQ, scaling, decoding and its CRC."""

import argparse
import json
from pathlib import Path

import numpy as np

from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_cores.registry import find_design
from ldpc_flow.commands.options import files as file_options
from ldpc_flow.commands.options.common import whole_number
from ldpc_flow.commands.options.receiver import add_receiver, add_scale, add_stop
from ldpc_flow.files import Content, Kind, Output, read_frames, write_frames
from ldpc_flow.files.formats import format_of
from ldpc_flow.files.frames import Values
from ldpc_flow.files.reading import split_source
from ldpc_flow.files.writing import check_apart
from ldpc_flow.sim.receiving import outcomes
from ldpc_golden import InputError, parse_code, quantize
from ldpc_golden.formats import BUS_LIMIT
from ldpc_golden.transport.code_block import CodeBlock
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.crc import CRCS
from ldpc_golden.transport.receiver import Stop

GAIN = 4.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    command = parser.add_subparsers(required=True, metavar="decode").add_parser(
        "decode", help="received LLRs to the block's bits"
    )
    add = command.add_argument
    add("--code", required=True, help="with all its rows, such as nr-bg1-z384")
    add("--coded-bits", type=whole_number(1), metavar="E", required=True, help="LLRs received")
    add("--qm", type=whole_number(1), metavar="Q", required=True, help="bits a symbol")
    for flag, text in {"--rv": "the redundancy version", "--fillers": "K - K'"}.items():
        add(flag, type=whole_number(0), metavar="N", default=0, help=f"{text} (default: 0)")
    add("--ncb", type=whole_number(1), metavar="N", help="limits the circular buffer")
    add("--crc", type=str.upper, choices=["NONE", *CRCS], default="NONE", help="ends the block")
    add("--drop-crc", action="store_true", help="leave it out of BITS")
    add_stop(command)
    add("--gain", type=float, metavar="G", help=f"steps per unit of LLR (default: {GAIN:g})")
    add_scale(command)
    add("--harq-in", type=Path, metavar="FILE", help="the soft buffer of earlier transmissions")
    add("--harq-out", type=Path, metavar="FILE", help="write the new soft buffer")
    add_receiver(command)
    file_options.add_input(command, "LLRS")
    file_options.add_llr_options(command)
    file_options.add_output(command, "BITS")
    add("--json", action="store_true", help="print the status as a JSON line")


def _outputs(args: argparse.Namespace) -> dict[str, Output]:
    """The soft buffer alone may replace an input: its own older self."""
    old = [split_source(args.harq_in)[0]] if args.harq_in else []
    bits = Output(args.out, "bits", args.out_format)
    outputs = {"bits": file_options.checked_output(args, bits, *old)}
    if args.harq_out:
        if args.harq_out.suffix and format_of(args.harq_out) is None:
            raise InputError(f"{args.harq_out}: name the soft buffer's format, as in .npy or .int8")
        outputs["soft"] = file_options.checked_output(args, Output(args.harq_out, "soft"), args.out)
        if args.harq_in and args.harq_in not in old:  # one variable of several
            check_apart(args.harq_out, old)
    return outputs


def _received(args: argparse.Namespace) -> Values:
    source = file_options.only_source(args)
    content = Content(file_options.llr_kind(args), "received LLRs", (args.coded_bits,))
    frames = read_frames(source, content, args.in_format)
    if len(frames) > 1:
        raise InputError(f"{source} holds {len(frames)} times {content}; give one code block")
    llr = file_options.natural(args, frames)
    if args.quantized:
        return np.clip(llr, -BUS_LIMIT - 1, BUS_LIMIT).astype(np.int8)
    return quantize(llr, GAIN if args.gain is None else args.gain)


def _stored(path: Path, block: CodeBlock) -> Values:
    reason = "a soft buffer holds"
    content = Content(Kind.BUS, "stored LLRs", (block.places,), or_shorter=True, why_whole=reason)
    frames = read_frames(path, content).astype(np.float64)
    if len(frames) > 1:
        raise InputError(f"{len(frames)} soft buffers do not go with 1 transmission")
    return np.clip(frames, -BUS_LIMIT - 1, BUS_LIMIT).astype(np.int8)


def run(args: argparse.Namespace) -> int:
    code, crc = parse_code(args.code), CRCS.get(args.crc)
    block = CodeBlock(code, args.fillers, args.ncb or code.sent, crc)
    sending = Sending(block, args.coded_bits, args.qm, args.rv, args.scale)
    if crc is None and (args.drop_crc or args.stop == "crc"):
        raise InputError(f"{'--drop-crc' if args.drop_crc else '--stop crc'} needs --crc")
    design, outputs = find_design(args.design), _outputs(args)
    llr = _received(args)
    old = _stored(args.harq_in, block) if args.harq_in else None
    limit, kept = args.iterations or design.iterations, None if old is None else old.shape[1]
    request = Request(sending, limit, Stop(args.stop or "parity"), args.drop_crc, kept, True)
    operation = Operation(request, llr[0], None if old is None else old[0])
    (outcome,) = outcomes(design, [operation], args.sim)

    assert outcome.soft is not None
    frames, got = {"bits": outcome.bits[None], "soft": outcome.soft[None]}, outcome.status
    write_frames({output: frames[name] for name, output in outputs.items()})
    status = {
        "code": operation.combined.code.name,
        "iterations": got.iterations,
        "crc_ok": bool(got.crc_ok) if crc else None,
        "parity_ok": None if args.stop == "crc" else bool(got.parity_ok),
        "blank": bool(got.blank),
        "harq_length": got.harq_length,
        "saturated": got.saturated,
    }
    if args.sim:
        status["done_cycle"] = outcome.done_cycle
    words = (f"{name}: {str(value).lower()}" for name, value in status.items() if value is not None)
    file_options.report(json.dumps(status) if args.json else ", ".join(words), outputs.values())
    return 0
