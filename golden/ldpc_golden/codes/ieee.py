"""The 114 codes of IEEE 802.16e (WiMAX) and the twelve of IEEE 802.11n (Wi-Fi)."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files

from ldpc_golden.codes.code import Code, Row
from ldpc_golden.errors import InputError

COLUMNS = 24
WIMAX_TABLE_Z = 96
WIMAX_LENGTHS = tuple(COLUMNS * z for z in range(24, WIMAX_TABLE_Z + 1, 4))
WIMAX_RATES = ("1/2", "2/3a", "2/3b", "3/4a", "3/4b", "5/6")
WIFI_LENGTHS = (648, 1296, 1944)
WIFI_RATES = ("1/2", "2/3", "3/4", "5/6")


@cache
def wimax_code(n: int, rate: str) -> Code:
    """The 802.16e code of `n` bits, at a rate written as in `WIMAX_RATES`."""
    if n not in WIMAX_LENGTHS:
        first, second, *_, last = WIMAX_LENGTHS
        raise InputError(
            f"802.16e has lengths {first} to {last} in steps of {second - first}, not {n}"
        )
    if rate not in WIMAX_RATES:
        raise InputError(f"802.16e has rates {', '.join(WIMAX_RATES)}, not {rate}")
    z = n // COLUMNS

    def scale(shift: int) -> int:
        return shift % z if rate == "2/3a" else shift * z // WIMAX_TABLE_Z

    return _lift(f"wimax-{n}-{rate}", f"wimax_{rate}", z, scale)


@cache
def wifi_code(n: int, rate: str) -> Code:
    """The 802.11n code of `n` bits, at a rate written as in `WIFI_RATES`."""
    if n not in WIFI_LENGTHS:
        raise InputError(f"802.11n has lengths {', '.join(map(str, WIFI_LENGTHS))}, not {n}")
    if rate not in WIFI_RATES:
        raise InputError(f"802.11n has rates {', '.join(WIFI_RATES)}, not {rate}")
    return _lift(f"wifi-{n}-{rate}", f"wifi_{n}_{rate}", n // COLUMNS, lambda shift: shift)


def _lift(name: str, table: str, z: int, scale: Callable[[int], int]) -> Code:
    """A table has one line for each row of circulants, with -1 for a zero block."""
    path = files(__package__).joinpath(f"tables/{table.replace('/', '_')}.txt")
    rows = []
    for line in path.read_text(encoding="ascii").splitlines():
        entries = enumerate(map(int, line.split()))
        shifts = {column: scale(shift) for column, shift in entries if shift >= 0}
        rows.append(Row(tuple(shifts), tuple(shifts.values())))
    return Code(name, z, COLUMNS - len(rows), tuple(rows), core_rows=len(rows))
