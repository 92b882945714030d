"""Encode information bits into whole codewords, punctured bits included."""

import argparse
from pathlib import Path

from ldpc_flow.decoder_options import add_code
from ldpc_flow.files import check_output, read_frames, write_frames
from ldpc_golden import encode, parse_code


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code(parser)
    parser.add_argument("--in", dest="source", type=Path, required=True, metavar="BITS")
    parser.add_argument("--out", type=Path, required=True, metavar="CODEWORDS")


def run(args: argparse.Namespace) -> int:
    code = parse_code(args.code)
    check_output(args.out)
    info = read_frames(args.source, (code.k,), f"information bits of {code}")
    write_frames(args.out, encode(code, info))
    return 0
