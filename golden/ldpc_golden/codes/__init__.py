"""The codes, and their names."""

import re

from ldpc_golden.codes.code import Code, Row
from ldpc_golden.codes.ieee import wifi_code, wimax_code
from ldpc_golden.codes.nr import nr_code
from ldpc_golden.errors import InputError

__all__ = ["Code", "Row", "nr_code", "parse_code", "wifi_code", "wimax_code"]

_NR_NAME = re.compile(r"nr-bg(\d{1,9})-z(\d{1,9})(?:-r(\d{1,9}))?(-unpunctured)?")
_IEEE_NAME = re.compile(r"(wimax|wifi)-(\d{1,9})-(\d{1,9}/\d{1,9}[a-z]?)")


def parse_code(name: str) -> Code:
    """The code with a name such as `nr-bg1-z384`, `nr-bg2-z52-r40` or `wimax-576-1/2`."""
    if match := _NR_NAME.fullmatch(name.lower()):
        bg, z, rows, unpunctured = match.groups()
        return nr_code(int(bg), int(z), int(rows) if rows else None, punctured=not unpunctured)
    if match := _IEEE_NAME.fullmatch(name.lower()):
        standard, n, rate = match.groups()
        return (wimax_code if standard == "wimax" else wifi_code)(int(n), rate)
    raise InputError(
        f"unknown code {name!r}; names look like nr-bg1-z384, nr-bg2-z52-r40, "
        "nr-bg1-z384-r4-unpunctured, wimax-672-2/3a or wifi-1944-5/6"
    )
