"""The CRCs of TS 38.212, 5.1: the register starts at 0, and the first bit is the highest power."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ldpc_golden.arrays import Bits, Flags


@dataclass(frozen=True)
class Crc:
    length: int
    generator: int  # without its leading term

    @cached_property
    def _table(self) -> list[int]:
        """The remainder of each byte."""
        table = []
        for byte in range(256):
            register = byte << self.length - 8
            for _ in range(8):
                register <<= 1
                if register >> self.length:
                    register ^= 1 << self.length | self.generator
            table.append(register)
        return table

    def parity(self, bits: Bits) -> Bits:
        """The check bits of each row of `bits`."""
        # Leading zeros leave the register at 0, so they may complete the first byte.
        octets = np.packbits(np.pad(bits, ((0, 0), (-bits.shape[1] % 8, 0))), axis=1)
        table, top, mask = self._table, self.length - 8, (1 << self.length) - 1
        remainders = np.zeros((len(bits), 1), dtype=np.int64)
        for index, row in enumerate(octets):
            register = 0
            for byte in row.tobytes():
                register = (register << 8 & mask) ^ table[register >> top ^ byte]
            remainders[index] = register
        return (remainders >> np.arange(self.length)[::-1] & 1).astype(np.uint8)

    def attach(self, bits: Bits) -> Bits:
        return np.hstack([bits, self.parity(bits)])

    def holds(self, bits: Bits) -> Flags:
        """Whether each row ends in its own check bits."""
        return np.asarray(~self.parity(bits).any(axis=1))


CRC16 = Crc(16, 0x1021)
CRC24A = Crc(24, 0x864CFB)
CRC24B = Crc(24, 0x800063)
CRCS = {"16": CRC16, "24A": CRC24A, "24B": CRC24B}
