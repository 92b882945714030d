"""Which codeword bits a transmission carries, and in what order: TS 38.212, 5.4.2 and 5.5."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ldpc_golden.arrays import Bits, Indices
from ldpc_golden.encoder import encode
from ldpc_golden.errors import InputError
from ldpc_golden.transport.block import TransportBlock, check_whole

MAX_CODED_BITS = 1 << 24
MAX_LAYERS = 4  # of one transport block
MODULATION_ORDERS = (1, 2, 4, 6, 8, 10)
# Table 5.4.2.1-2: the column of a full buffer in which each redundancy version starts.
START_COLUMNS: dict[int | None, tuple[int, ...]] = {1: (0, 17, 33, 56), 2: (0, 13, 25, 43)}


@dataclass(frozen=True)
class Transmission:
    """What may change from one transmission of a transport block to the next."""

    coded_bits: int  # G
    qm: int  # bits a symbol
    layers: int = 1
    rv: int = 0

    def __post_init__(self) -> None:
        check_whole("the number of coded bits", self.coded_bits, 1, MAX_CODED_BITS)
        check_whole("Qm", self.qm, 1, MODULATION_ORDERS[-1])
        if self.qm not in MODULATION_ORDERS:
            raise InputError(f"Qm must be one of {MODULATION_ORDERS}, not {self.qm}")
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
        code = block.code
        return START_COLUMNS[code.bg][self.rv] * block.ncb // code.sent * code.z

    def positions(self, block: TransportBlock) -> Indices:
        """For each coded bit, its place in the C whole codewords laid end to end."""
        code = block.code
        buffer = np.roll(code.punctured + np.arange(block.ncb), -self.k0(block))
        buffer = buffer[(buffer < block.k_prime) | (buffer >= code.k)]
        return np.concatenate(
            [
                # Selection goes round the buffer; interleaving writes Qm rows and reads columns.
                index * code.n + np.resize(buffer, length).reshape(self.qm, -1).T.ravel()
                for index, length in enumerate(self.lengths(block))
            ]
        )


def encode_transport(block: TransportBlock, transmission: Transmission, payload: ArrayLike) -> Bits:
    """The coded bits, shape (frames, G), of payloads of shape (frames, tbs)."""
    codewords = encode(block.code, block.segment(payload))
    end_to_end = codewords.reshape(-1, block.code_blocks * block.code.n)
    return end_to_end.take(transmission.positions(block), axis=1)
