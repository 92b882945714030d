"""The options of the integer receiver."""

import argparse
from fractions import Fraction

from ldpc_flow.commands.options.common import SIMULATORS, whole_number
from ldpc_golden.transport.combining import MAX_SCALE, UNIT_SCALE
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


def _sixteenths(text: str) -> int:
    try:
        scale = Fraction(text[:20].lower().replace("e", "?")) * UNIT_SCALE  # 1e999999 takes long
    except (ValueError, ZeroDivisionError):
        scale = Fraction(0)
    if len(text) > 20 or scale.denominator != 1 or not 1 <= scale <= MAX_SCALE:
        raise argparse.ArgumentTypeError(
            f"expected a multiple of 1/{UNIT_SCALE} from 1/{UNIT_SCALE} to "
            f"{MAX_SCALE}/{UNIT_SCALE}, such as 0.5 or 11/16, not {text!r}"
        )
    return int(scale)


def add_scale(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--scale", type=_sixteenths, default="1", metavar="S", help="multiplies a receiver's sums"
    )


def add_stop(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stop",
        choices=[stop.value for stop in Stop],
        help="what ends the decoding before its limit (default: parity)",
    )
