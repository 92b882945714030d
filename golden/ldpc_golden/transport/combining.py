"""The integer receiver up to its decoder: from a transmission's bytes to a codeword's."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ldpc_golden.arrays import Indices, Llrs, as_frames, reject
from ldpc_golden.codes import Code
from ldpc_golden.errors import InputError
from ldpc_golden.formats import BUS_LIMIT, saturate
from ldpc_golden.transport.code_block import CodeBlock, check_modulation, check_whole

MAX_CODED_BITS = (1 << 21) - 1  # more than a slot of 275 PRBs and 4 layers carries
UNIT_SCALE, MAX_SCALE = 16, 255
GATHERED_SYMBOLS = 32  # hardware gathers so many, and then adds their Qm rows one after another


@dataclass(frozen=True)
class Sending:
    """One transmission of a code block, and the scale at which its sums go to the decoder."""

    block: CodeBlock
    coded_bits: int  # E
    qm: int
    rv: int = 0
    scale: int = UNIT_SCALE  # in sixteenths

    def __post_init__(self) -> None:
        check_whole("the number of coded bits", self.coded_bits, 1, MAX_CODED_BITS)
        check_modulation(self.qm)
        check_whole("the redundancy version", self.rv, 0, 3)
        check_whole("the scale in sixteenths", self.scale, 1, MAX_SCALE)
        if self.coded_bits % self.qm:
            raise InputError(
                f"the number of coded bits must be a multiple of Qm = {self.qm}, "
                f"not {self.coded_bits}"
            )


@dataclass(frozen=True)
class Combined:
    """The output of each stage, with a row or an entry for each frame."""

    selected: Llrs  # de-interleaved: shape (frames, E)
    soft: Llrs  # the new soft buffer, up to the last place ever received
    saturated: Indices  # how many of the E additions were clipped
    code: Code  # with the fewest rows that take in `soft`
    llr: Llrs  # scaled, with punctured bits and fillers: shape (frames, code.n)


def combine(sending: Sending, llr: ArrayLike, old: ArrayLike | None = None) -> Combined:
    """Adds the bytes `llr`, shape (frames, E), to the soft buffers `old`, if there are any."""
    block = sending.block
    received = _bytes(llr, sending.coded_bits, "received LLRs")
    frames, kept = len(received), 0
    soft = np.zeros((frames, block.places), np.int16)
    if old is not None:
        kept = np.atleast_2d(old).shape[-1]
        check_whole("the soft buffer's length", kept, 1, block.places)
        stored = _bytes(old, kept, "stored LLRs")
        if len(stored) != frames:
            raise InputError(f"{len(stored)} soft buffers do not go with {frames} transmissions")
        soft[:, :kept] = saturate(stored, BUS_LIMIT)

    symbols = sending.coded_bits // sending.qm
    selected = received.reshape(frames, symbols, sending.qm).swapaxes(1, 2).reshape(received.shape)
    saturated = np.zeros(frames, np.intp)
    for places, inputs in _rounds(sending):
        sums = soft[:, places] + selected[:, inputs]
        saturated += np.count_nonzero(np.abs(sums) > BUS_LIMIT, axis=1)
        soft[:, places] = saturate(sums, BUS_LIMIT)

    length = max(kept, min(block.first_place(sending.rv) + sending.coded_bits, block.places))
    code = block.covering_code(length)
    whole = np.zeros((frames, code.n), np.int8)
    whole[:, block.positions[:length]] = _scaled(soft[:, :length], sending.scale)
    whole[:, block.k_prime : code.k] = BUS_LIMIT
    return Combined(selected, soft[:, :length].astype(np.int8), saturated, code, whole)


def _bytes(values: ArrayLike, length: int, name: str) -> Llrs:
    frames = as_frames(values, length, name)
    if frames.dtype != np.int8:
        real = frames.astype(np.float64)
        wrong = real != np.clip(np.trunc(real), -BUS_LIMIT - 1, BUS_LIMIT)
        reject(wrong, frames, "a whole number that fits a signed byte")
    return frames.astype(np.int8)


def _rounds(sending: Sending) -> list[tuple[Indices, Indices]]:
    """Places, and the selected bit that each takes next. A clipped sum depends on this order."""
    count, places = sending.coded_bits, sending.block.places
    row, symbol = np.divmod(np.arange(count), count // sending.qm)
    turn = (symbol // GATHERED_SYMBOLS * sending.qm + row) * GATHERED_SYMBOLS
    turn += symbol % GATHERED_SYMBOLS
    laps = np.pad(turn, (0, -count % places), constant_values=turn.max() + 1).reshape(-1, places)
    inputs = np.argsort(laps, axis=0) * places + np.arange(places)
    targets = (sending.block.first_place(sending.rv) + np.arange(places)) % places
    return [(targets[each < count], each[each < count]) for each in inputs]


def _scaled(soft: Llrs, scale: int) -> Llrs:
    """Halves go away from zero, so that neither bit is favoured."""
    sizes = (np.abs(soft.astype(np.int32)) * scale + UNIT_SCALE // 2) // UNIT_SCALE
    return saturate(np.sign(soft) * sizes, BUS_LIMIT)
