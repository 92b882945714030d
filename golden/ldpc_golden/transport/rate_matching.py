"""Which codeword bits a transmission carries, and in what order: TS 38.212, 5.4.2 and 5.5."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ldpc_golden.arrays import Bits, Indices
from ldpc_golden.encoder import encode
from ldpc_golden.errors import InputError
from ldpc_golden.transport.block import TransportBlock
from ldpc_golden.transport.code_block import check_modulation, check_whole

MAX_CODED_BITS = 1 << 24
MAX_LAYERS = 4  # of one transport block


@dataclass(frozen=True)
class Transmission:
    """What may change from one transmission of a transport block to the next."""

    coded_bits: int  # G
    qm: int  # bits a symbol
    layers: int = 1
    rv: int = 0

    def __post_init__(self) -> None:
        check_whole("the number of coded bits", self.coded_bits, 1, MAX_CODED_BITS)
        check_modulation(self.qm)
        check_whole("the number of layers", self.layers, 1, MAX_LAYERS)
        check_whole("the redundancy version", self.rv, 0, 3)
        for name, value in vars(self).items():  # NumPy's narrow integers would overflow
            object.__setattr__(self, name, int(value))
        if self.coded_bits % (self.qm * self.layers):
            raise InputError(
                f"the number of coded bits must be a multiple of Qm x layers = "
                f"{self.qm * self.layers}, not {self.coded_bits}"
            )

    def lengths(self, block: TransportBlock) -> list[int]:
        """E of each code block. The last ones get the symbols that are left over."""
        unit, count = self.qm * self.layers, block.code_blocks
        symbols, longer = divmod(self.coded_bits // unit, count)
        return [symbols * unit] * (count - longer) + [(symbols + 1) * unit] * longer

    def k0(self, block: TransportBlock) -> int:
        """Where it starts in the circular buffer."""
        return block.code_block.k0(self.rv)

    def positions(self, block: TransportBlock) -> Indices:
        """For each coded bit, its place in the C whole codewords laid end to end."""
        each = block.code_block
        return np.concatenate(
            [
                index * block.code.n + each.sent_positions(length, self.qm, self.rv)
                for index, length in enumerate(self.lengths(block))
            ]
        )


def encode_transport(block: TransportBlock, transmission: Transmission, payload: ArrayLike) -> Bits:
    """The coded bits, shape (frames, G), of payloads of shape (frames, tbs)."""
    codewords = encode(block.code, block.segment(payload))
    end_to_end = codewords.reshape(-1, block.code_blocks * block.code.n)
    return end_to_end.take(transmission.positions(block), axis=1)
