"""The options of the integer receiver."""

import argparse

from ldpc_flow.commands.options.common import SIMULATORS, whole_number
from ldpc_golden.transport.receiver import Stop

DEFAULT_DESIGN = "nr_receiver"


def add_receiver(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--design", default=DEFAULT_DESIGN, help=f"whose model decodes (default: {DEFAULT_DESIGN})"
    )
    parser.add_argument(
        "--iterations", type=whole_number(1), metavar="N", help="the limit (default: the design's)"
    )
    parser.add_argument("--sim", choices=SIMULATORS, help="go through the receiver's RTL")


def add_stop(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stop",
        choices=[stop.value for stop in Stop],
        help="what ends the decoding before its limit (default: parity)",
    )
