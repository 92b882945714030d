"""The cycle counts of ldpc_nr_receiver. The regression holds the pins to them."""

from ldpc_cores.nr_serial import timing
from ldpc_golden import Code
from ldpc_golden.transport.combining import GATHERED_SYMBOLS, Sending

SETUP = 144  # from one descriptor to the next, at the least
CHAIN = 28  # between the passes over the soft buffer, for a block with a new one and no old one
OLD_BUFFER = 12  # more for one that has an old one
CRC_PIPELINE = 19


def chain_cycles(code: Code, beats: int, shape: timing.Shape) -> int:
    """The soft buffer's time for a first transmission that ends in the last column of `code`.

    `beats` counts those of s_llr, and one for each lap, at Qm = 1. A folded block can take less.
    """
    feeding = code.columns * (shape.column_beats(code) + shape.folds(code) - 1)
    gathering, storing = (-(-count // shape.beat_llrs) for count in (GATHERED_SYMBOLS, code.sent))
    return max(beats + gathering + feeding + storing + CHAIN, SETUP)


def intake_beats(sending: Sending, old_length: int, beat_llrs: int) -> int:
    """The most that `beats` of `chain_cycles` comes to, at any Qm and with any old buffer."""
    groups = -(-sending.coded_bits // (sending.qm * GATHERED_SYMBOLS))
    rows = sending.qm * (groups + 1) - 1  # the first group is gathered before its rows are added
    laps = sending.coded_bits // sending.block.places + 1
    old = -(-old_length // beat_llrs) + OLD_BUFFER if old_length else 0
    return rows * GATHERED_SYMBOLS // beat_llrs + laps + old


def crc_stop_cycles(code: Code, iterations: int, shape: timing.Shape) -> int:
    """From an engine's taking a block that stops on its CRC, to its taking the next."""
    folds = shape.folds(code)
    check = code.info_columns * folds + folds.bit_length() - 1 + CRC_PIPELINE
    return timing.decode_cycles(code, iterations, shape) + check
