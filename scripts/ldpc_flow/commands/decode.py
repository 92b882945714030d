"""Decode LLRs with the model, or through the RTL."""

import argparse
import json
from pathlib import Path
from typing import Any

import numpy as np

from ldpc_flow.arguments import SIMULATORS
from ldpc_flow.decoder_options import Choice, add_code, add_decoder, choose
from ldpc_flow.files import check_output, read_frames, write_frames
from ldpc_golden import Fixed, InputError, decode, quantize
from ldpc_golden.arrays import Llrs, reject

BATCH_VALUES = 1 << 18  # LLRs decoded at once, which bounds the model's memory


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code(parser)
    add_decoder(parser)
    parser.add_argument("--in", dest="source", type=Path, required=True, metavar="LLRS")
    parser.add_argument("--out", type=Path, required=True, metavar="BITS")
    parser.add_argument("--quantized", action="store_true", help="LLRS are the bytes on the bus")
    parser.add_argument("--soft", type=Path, metavar="APPS", help="write the model's final APPs")
    parser.add_argument("--sim", choices=SIMULATORS, help="decode through the design's RTL")
    parser.add_argument("--json", action="store_true", help="print one JSON line a frame")


def _decoder_input(args: argparse.Namespace, choice: Choice) -> Llrs:
    """The file's frames at full length, in the decoder's units."""
    code = choice.code
    llr = read_frames(args.source, (code.n, code.sent), f"LLRs of {code}")
    if args.quantized:
        if args.gain is not None:
            raise InputError("--quantized values take no --gain")
        reject(~((llr >= -128) & (llr <= 127) & (llr % 1 == 0)), llr, "a whole number, -128 to 127")
        llr = llr.astype(np.int8)
    elif isinstance(choice.decoder.number_format, Fixed):
        llr = quantize(llr, choice.gain)
    else:
        reject(np.isnan(llr), llr, "a number")
        llr = choice.gain * llr.astype(np.float64)
    return np.pad(llr, ((0, 0), (code.n - llr.shape[1], 0)))


def _model(choice: Choice, llr: Llrs, names: list[str]) -> dict[str, Any]:
    batch = max(BATCH_VALUES // choice.code.n, 1)
    parts: dict[str, list[Any]] = {name: [] for name in names}
    for start in range(0, len(llr), batch):
        result = decode(
            choice.code,
            choice.decoder,
            llr[start : start + batch],
            iterations=choice.iterations,
            early_stop=choice.early_stop,
        )
        for name in names:
            parts[name].append(getattr(result, name).copy())
    return {name: np.concatenate(values) for name, values in parts.items()}


def run(args: argparse.Namespace) -> int:
    choice = choose(args)
    for path in filter(None, (args.out, args.soft)):
        check_output(path)
    if args.soft is not None and args.soft.resolve() == args.out.resolve():
        raise InputError("--soft and --out name the same file")
    llr = _decoder_input(args, choice)

    if args.sim is None:
        names = ["bits", "iterations", "parity_ok", "blank"]
        results = _model(choice, llr, names + ["app"] * (args.soft is not None))
    else:
        from ldpc_flow.rtl_decoder import decode_in_rtl  # loads cocotb

        results = dict(vars(decode_in_rtl(choice, llr, args.sim)))
        if args.soft is not None:
            results |= _model(choice, llr, ["app"])

    write_frames(args.out, results.pop("bits"))
    if args.soft is not None:
        write_frames(args.soft, results.pop("app"))
    if args.json:
        for frame in range(len(llr)):
            print(json.dumps({name: values[frame].item() for name, values in results.items()}))
    else:
        print(
            f"{len(llr)} frames: {results['parity_ok'].sum()} with parity_ok, "
            f"{results['blank'].sum()} blank, {results['iterations'].mean():.2f} mean iterations"
        )
    return 0
