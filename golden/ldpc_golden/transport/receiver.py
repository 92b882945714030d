"""The integer receiver from its decoder on: the three ways to stop, and the CRC's verdict."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ldpc_golden.arrays import Bits, Flags, Indices, Llrs
from ldpc_golden.decoder import Decoder, Decoding, decode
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


def crc_passes(block: CodeBlock, app: Llrs) -> Flags:
    """For APPs of shape (frames, n).

    An APP of 0 decides 0, and every NR CRC holds on all zeros. So that word passes only if none of
    its K bits, fillers included, is undecided.
    """
    if block.crc is None:
        return np.zeros(len(app), dtype=bool)
    own = app[:, : block.k_prime]
    meant = (own < 0).any(axis=1) | app[:, : block.code.k].all(axis=1)
    return np.asarray(block.crc.holds((own < 0).astype(np.uint8)) & meant)


def receive(
    block: CodeBlock, combined: Combined, decoder: Decoder, iterations: int, stop: Stop
) -> Received:
    code, llr = combined.code, combined.llr
    if stop is Stop.CRC:
        app, used = _until_the_crc_passes(block, combined, decoder, iterations)
        parity_ok = np.zeros(len(app), dtype=bool)
    else:
        result = decode(code, decoder, llr, iterations=iterations, early_stop=stop is Stop.PARITY)
        app, used, parity_ok = result.app, result.iterations, result.parity_ok
    blank = code.blank(llr)
    bits = (app[:, : block.k_prime] < 0).astype(np.uint8)
    return Received(bits, used, crc_passes(block, app) & ~blank, parity_ok, blank)


def _until_the_crc_passes(
    block: CodeBlock, combined: Combined, decoder: Decoder, limit: int
) -> tuple[Llrs, Indices]:
    if block.crc is None:
        raise InputError("a block without a CRC cannot stop on it")
    kept, used = np.zeros(combined.llr.shape), np.zeros(len(combined.llr), dtype=np.intp)
    for state in Decoding(combined.code, decoder, combined.llr, iterations=limit, early_stop=False):
        if state.ends_iteration:
            app, done = state.app.reshape(combined.code.n, -1).T, state.iteration + 1
            stops = (used == 0) & (crc_passes(block, app) | (done == limit))
            kept[stops], used[stops] = app[stops], done
            if used.all():
                break
    return kept, used
