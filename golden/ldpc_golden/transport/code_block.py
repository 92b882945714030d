"""One code block and its circular buffer: TS 38.212, 5.4.2.1."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

import numpy as np

from ldpc_golden.arrays import Indices
from ldpc_golden.codes import Code, nr
from ldpc_golden.errors import InputError
from ldpc_golden.transport.crc import Crc

MODULATION_ORDERS = (1, 2, 4, 6, 8, 10)
# Table 5.4.2.1-2: the column of a full buffer in which each redundancy version starts.
START_COLUMNS: dict[int | None, tuple[int, ...]] = {1: (0, 17, 33, 56), 2: (0, 13, 25, 43)}


def check_whole(name: str, value: object, least: int, most: int) -> None:
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")


def check_modulation(qm: int) -> None:
    check_whole("Qm", qm, 1, MODULATION_ORDERS[-1])
    if qm not in MODULATION_ORDERS:
        raise InputError(f"Qm must be one of {MODULATION_ORDERS}, not {qm}")


@dataclass(frozen=True)
class CodeBlock:
    """What all transmissions of a code block share.

    A place is a position in the circular buffer, counted without the fillers.
    """

    code: Code  # with all its rows
    fillers: int
    ncb: int  # the length of the circular buffer, which does count the fillers
    crc: Crc | None = None  # at the end of its K' bits

    def __post_init__(self) -> None:
        code, crc_bits = self.code, self.crc.length if self.crc else 0
        if code.bg is None or code != nr.nr_code(code.bg, code.z):
            raise InputError(f"a code block needs a whole NR code, such as nr-bg1-z384, not {code}")
        if crc_bits >= code.k:
            raise InputError(f"the {code.k} bits of {code} cannot end in a CRC of {crc_bits}")
        check_whole("the fillers", self.fillers, 0, code.k - max(code.punctured, crc_bits + 1))
        # A smaller buffer would hold no parity bit.
        check_whole("Ncb", self.ncb, code.k - code.punctured + 1, code.sent)

    @property
    def k_prime(self) -> int:
        return self.code.k - self.fillers

    @property
    def places(self) -> int:
        return self.ncb - self.fillers

    @cached_property
    def positions(self) -> Indices:
        """For each place, its bit of the codeword."""
        buffer = self.code.punctured + np.arange(self.ncb)
        return buffer[(buffer < self.k_prime) | (buffer >= self.code.k)]

    def k0(self, rv: int) -> int:
        return START_COLUMNS[self.code.bg][rv] * self.ncb // self.code.sent * self.code.z

    def first_place(self, rv: int) -> int:
        """That of k0, or of the first parity bit if k0 is a filler."""
        return int(np.searchsorted(self.positions, self.code.punctured + self.k0(rv)))

    def sent_positions(self, coded_bits: int, qm: int, rv: int) -> Indices:
        """For each bit of a transmission, its bit of the codeword."""
        # Selection goes round the buffer; interleaving writes Qm rows and reads columns.
        selected = np.resize(np.roll(self.positions, -self.first_place(rv)), coded_bits)
        return selected.reshape(qm, -1).T.ravel()

    def covering_code(self, places: int) -> Code:
        """The code with the fewest rows that takes in the first so many places."""
        code = self.code
        assert code.bg is not None
        columns = max(int(self.positions[places - 1]) // code.z + 1, code.core_columns)
        return nr.nr_code(code.bg, code.z, columns - code.info_columns)
