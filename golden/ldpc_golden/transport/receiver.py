"""The integer receiver from its decoder on: the three ways to stop, and the CRC's verdict."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ldpc_golden.arrays import Bits, Flags, Indices, Llrs
from ldpc_golden.codes import Code
from ldpc_golden.decoder import Decoder, Decoding
from ldpc_golden.errors import InputError
from ldpc_golden.transport.code_block import CodeBlock
from ldpc_golden.transport.combining import Combined


class Stop(Enum):
    CRC = "crc"
    PARITY = "parity"
    NONE = "none"


@dataclass(frozen=True)
class Received:
    """A row or an entry for each frame."""

    bits: Bits  # shape (frames, K'): with the CRC, and without fillers
    iterations: Indices
    crc_ok: Flags  # false for a block without a CRC
    parity_ok: Flags  # false with the CRC stop, which does not look at the checks
    blank: Flags


def meant(block: CodeBlock, app: Llrs, count: int) -> Flags:
    """Whether one of the first `count` bits is 1, or none of the K bits is undecided.

    An APP of 0 decides 0, and all zeros satisfy the checks and every NR CRC.
    """
    return np.asarray((app[:, :count] < 0).any(axis=1) | app[:, : block.code.k].all(axis=1))


def crc_passes(block: CodeBlock, app: Llrs) -> Flags:
    """For APPs of shape (frames, n)."""
    if block.crc is None:
        return np.zeros(len(app), dtype=bool)
    holds = block.crc.holds((app[:, : block.k_prime] < 0).astype(np.uint8))
    return np.asarray(holds & meant(block, app, block.k_prime))


def receive(
    block: CodeBlock, combined: Combined, decoder: Decoder, iterations: int, stop: Stop
) -> Received:
    if stop is Stop.CRC and block.crc is None:
        raise InputError("a block without a CRC cannot stop on it")
    code, llr = combined.code, combined.llr
    app, used = np.zeros(llr.shape), np.zeros(len(llr), dtype=np.intp)
    for state in Decoding(code, decoder, llr, iterations=iterations, early_stop=False):
        if state.ends_iteration:
            now, done = state.app.reshape(code.n, -1).T, state.iteration + 1
            stops = (used == 0) & (_may_stop(block, code, now, stop) | (done == iterations))
            app[stops], used[stops] = now[stops], done
            if used.all():
                break
    blank = code.blank(llr)
    parity_ok = code.satisfied(app < 0) & ~blank & (stop is not Stop.CRC)
    bits = (app[:, : block.k_prime] < 0).astype(np.uint8)
    return Received(bits, used, crc_passes(block, app) & ~blank, parity_ok, blank)


def _may_stop(block: CodeBlock, code: Code, app: Llrs, stop: Stop) -> Flags:
    if stop is Stop.CRC:
        return crc_passes(block, app)
    # To stop on zeros that the CRC will refuse would lose a block that one more iteration decides.
    guard = block.crc is None or meant(block, app, code.k)
    return np.asarray(code.satisfied(app < 0) & guard & (stop is Stop.PARITY))
