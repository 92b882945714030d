"""The options that choose the decoder inside the integer receiver."""

import argparse

from ldpc_cores.registry import find_design
from ldpc_flow.commands.options.common import whole_number
from ldpc_flow.sim.choice import check_iterations
from ldpc_golden.transport.code_block import CodeBlock
from ldpc_golden.transport.combining import Combined
from ldpc_golden.transport.receiver import Received, Stop, receive

DEFAULT_DESIGN = "nr_serial_96"


def add_receiver(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--design", default=DEFAULT_DESIGN, help=f"whose model decodes (default: {DEFAULT_DESIGN})"
    )
    parser.add_argument(
        "--iterations", type=whole_number(1), metavar="N", help="the limit (default: the design's)"
    )


def decoded(args: argparse.Namespace, block: CodeBlock, combined: Combined, stop: Stop) -> Received:
    design = find_design(args.design)
    design.check_code(combined.code)
    check_iterations(limit := args.iterations or design.iterations, design)
    return receive(block, combined, design.decoder(combined.code), limit, stop)
