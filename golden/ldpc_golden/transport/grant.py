"""From a scheduler's grant to its transport block: TS 38.214, 5.1.3.1 and 5.1.3.2."""

import bisect
import math
from dataclasses import dataclass
from fractions import Fraction

from ldpc_golden.transport.block import LARGEST_WITH_CRC16
from ldpc_golden.transport.code_block import check_whole
from ldpc_golden.transport.rate_matching import MAX_LAYERS, Transmission

MAX_PRBS = 275
RES_IN_A_PRB = 12 * 14
_COUNTED_RES = 156  # of a PRB; any more only lower the rate

# Tables 5.1.3.1-1 to -4: for each Qm, the target rates x 1024 in the order of their indices.
_RATES = {
    1: {
        2: "120 157 193 251 308 379 449 526 602 679",
        4: "340 378 434 490 553 616 658",
        6: "438 466 517 567 616 666 719 772 822 873 910 948",
    },
    2: {
        2: "120 193 308 449 602",
        4: "378 434 490 553 616 658",
        6: "466 517 567 616 666 719 772 822 873",
        8: "682.5 711 754 797 841 885 916.5 948",
    },
    3: {
        2: "30 40 50 64 78 99 120 157 193 251 308 379 449 526 602",
        4: "340 378 434 490 553 616",
        6: "438 466 517 567 616 666 719 772",
    },
    4: {
        2: "120 193 449",
        4: "378 490 616",
        6: "466 517 567 616 666 719 772 822 873",
        8: "682.5 711 754 797 841 885 916.5 948",
        10: "805.5 853 900.5 948",
    },
}
MCS_TABLES = {
    table: [(qm, Fraction(rate) / 1024) for qm, rates in by_qm.items() for rate in rates.split()]
    for table, by_qm in _RATES.items()
}
# Table 5.1.3.2-1.
SMALL_SIZES = (
    *range(24, 192, 8),
    *range(192, 384, 16),
    *range(384, 576, 24),
    *range(576, 768, 32),
    *(768, 808, 848, 888, 928, 984, 1032, 1064),
    *range(1128, 1352, 32),
    *range(1352, 1929, 64),
    *range(2024, 2281, 64),
    *range(2408, 2857, 64),
    *(2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824),
)


@dataclass(frozen=True)
class Grant:
    """One user's resources in a slot, for one transport block."""

    prbs: int
    layers: int
    mcs: int
    mcs_table: int
    res: int  # the data REs of a PRB

    def __post_init__(self) -> None:
        check_whole("the number of PRBs", self.prbs, 1, MAX_PRBS)
        check_whole("the number of layers", self.layers, 1, MAX_LAYERS)
        check_whole("the MCS table", self.mcs_table, 1, len(MCS_TABLES))
        most = len(MCS_TABLES[self.mcs_table]) - 1
        check_whole(f"the MCS in table {self.mcs_table}", self.mcs, 0, most)
        check_whole("the number of REs in a PRB", self.res, 1, RES_IN_A_PRB)

    @property
    def qm(self) -> int:
        return MCS_TABLES[self.mcs_table][self.mcs][0]

    @property
    def rate(self) -> Fraction:
        return MCS_TABLES[self.mcs_table][self.mcs][1]

    def transmission(self, rv: int) -> Transmission:
        return Transmission(self.prbs * self.res * self.layers * self.qm, self.qm, self.layers, rv)

    @property
    def tbs(self) -> int:
        bits = min(self.res, _COUNTED_RES) * self.prbs * self.layers * self.qm * self.rate
        if bits <= LARGEST_WITH_CRC16:
            step = 1 << max(3, int(bits).bit_length() - 7)
            return SMALL_SIZES[bisect.bisect_left(SMALL_SIZES, bits // step * step)]
        step = 1 << int(bits - 24).bit_length() - 6
        rounded = max(3840, math.floor((bits - 24) / step + Fraction(1, 2)) * step)
        if self.rate <= Fraction(1, 4):
            blocks = -(-(rounded + 24) // 3816)
        else:
            blocks = -(-(rounded + 24) // 8424) if rounded > 8424 else 1
        return -(-(rounded + 24) // (8 * blocks)) * 8 * blocks - 24
