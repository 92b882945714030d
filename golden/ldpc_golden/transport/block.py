"""A transport block's CRC, base graph and code blocks: TS 38.212, 7.2.1, 7.2.2 and 5.2.2."""

import itertools
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ldpc_golden.arrays import Bits, as_frames, reject
from ldpc_golden.codes import Code, nr
from ldpc_golden.errors import InputError
from ldpc_golden.transport.code_block import CodeBlock, check_whole
from ldpc_golden.transport.crc import CRC16, CRC24A, CRC24B, Crc

MAX_TBS = 1 << 22  # about three times what a scheduler can grant
LARGEST_WITH_CRC16 = 3824

_RATE = re.compile(r"(\d{1,9}\.?\d{0,20}|\.\d{1,20})(?:/([1-9]\d{0,8}))?")


def _exact_rate(rate: Fraction | float | str) -> Fraction:
    """Through its decimal digits, so that 0.67 falls on the standard's side of its threshold."""
    match = _RATE.fullmatch(str(rate).replace(" ", ""))
    exact = Fraction(match[1]) / int(match[2] or 1) if match else Fraction(0)
    if not 0 < exact < 1:
        raise InputError(f"the rate must lie between 0 and 1, as in 658/1024 or 0.5, not {rate!r}")
    return exact


def _base_graph(tbs: int, rate: Fraction) -> int:
    small = tbs <= 292 or (tbs <= LARGEST_WITH_CRC16 and rate <= Fraction("0.67"))
    return 2 if small or rate <= Fraction(1, 4) else 1


def _crc(tbs: int) -> Crc:
    return CRC16 if tbs <= LARGEST_WITH_CRC16 else CRC24A


def _split(tbs: int, rate: Fraction) -> tuple[int, int]:
    """The number of code blocks, and the bits that are left over when they get equal shares."""
    bits = tbs + _crc(tbs).length
    room = nr.INFO_COLUMNS[_base_graph(tbs, rate)] * nr.MAX_Z
    count = 1 if bits <= room else -(-bits // (room - CRC24B.length))
    return count, bits % count


@dataclass(frozen=True)
class TransportBlock:
    """What all transmissions of a transport block share."""

    tbs: int  # A, the bits of payload
    rate: Fraction | float | str  # R, the target of the MCS, which only chooses the base graph
    nref: int | None = None  # the limit on each code block's circular buffer

    def __post_init__(self) -> None:
        check_whole("the transport block size", self.tbs, 1, MAX_TBS)
        rate = _exact_rate(self.rate)
        object.__setattr__(self, "tbs", int(self.tbs))
        object.__setattr__(self, "rate", rate)
        count, left_over = _split(self.tbs, rate)
        if left_over:
            below, above = (
                next(size for size in itertools.count(self.tbs, step) if not _split(size, rate)[1])
                for step in (-1, 1)
            )
            raise InputError(
                f"{self.tbs} bits and their CRC do not split into {count} equal code blocks, as "
                f"every size of TS 38.214 does; the nearest that do are {below} and {above}"
            )
        if self.nref is not None:  # a smaller buffer would hold no parity bit
            check_whole("Nref", self.nref, self.code.k - self.code.punctured + 1, 1 << 31)

    @property
    def crc(self) -> Crc:
        return _crc(self.tbs)

    @cached_property
    def code_blocks(self) -> int:
        """C."""
        return _split(self.tbs, Fraction(self.rate))[0]

    @property
    def share(self) -> int:
        """Each code block's part of the payload and its CRC."""
        return (self.tbs + self.crc.length) // self.code_blocks

    @property
    def k_prime(self) -> int:
        """K', the bits of a code block with its own CRC and without fillers."""
        return self.share + (CRC24B.length if self.code_blocks > 1 else 0)

    @cached_property
    def code(self) -> Code:
        """The code of every code block, with all its rows."""
        bg = _base_graph(self.tbs, Fraction(self.rate))
        columns = nr.INFO_COLUMNS[bg]  # Kb
        if bg == 2:
            bits = self.tbs + self.crc.length
            columns = 10 if bits > 640 else 9 if bits > 560 else 8 if bits > 192 else 6
        return nr.nr_code(bg, next(z for z in nr.LIFTING_SIZES if columns * z >= self.k_prime))

    @property
    def fillers(self) -> int:
        """In each code block."""
        return self.code.k - self.k_prime

    @property
    def ncb(self) -> int:
        """The length of the circular buffer. It counts the fillers' positions."""
        return self.code.sent if self.nref is None else min(self.code.sent, int(self.nref))

    @property
    def code_block(self) -> CodeBlock:
        """Each of its code blocks. A lone one ends in the transport block's CRC."""
        crc = CRC24B if self.code_blocks > 1 else self.crc
        return CodeBlock(self.code, self.fillers, self.ncb, crc)

    def segment(self, payload: ArrayLike) -> Bits:
        """Shape (frames * C, k) for payloads of shape (frames, tbs). Fillers are 0."""
        frames = as_frames(payload, self.tbs, "payload bits")
        reject((frames != 0) & (frames != 1), frames, "0 or 1")
        blocks = self.crc.attach(frames.astype(np.uint8)).reshape(-1, self.share)
        if self.code_blocks > 1:
            blocks = CRC24B.attach(blocks)
        return np.pad(blocks, ((0, 0), (0, self.fillers)))
