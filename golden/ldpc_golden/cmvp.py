"""CMVP, the vote on the final decisions: Hung and Chen (2010), Section 3.3.5."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Flags, Llrs
from ldpc_golden.errors import InputError

_SETTING = re.compile(r"c=(\d{1,9}(\.\d{1,9})?|inf)|(p|mv)=\d{1,9}|always=[01]")


@dataclass(frozen=True)
class Cmvp:
    """A bit that is neither confident nor persistent takes the majority of its last decisions.

    A frame is voted on when it reaches its iteration limit, has had `mv` iterations, and fails a
    check. With `always` it need not fail one, as in the paper, which has no syndrome test.
    """

    c: float = 32  # an APP of this magnitude is confident, in units of the format; inf for no test
    p: int = 0  # this many equal last decisions are persistent; 0 for no test
    mv: int = 3  # the decisions that vote
    always: bool = False

    def __post_init__(self) -> None:
        if not self.c > 0:
            raise InputError(f"cmvp: c must be positive, or inf for no test, not {self.c}")
        if self.mv < 3 or self.mv % 2 == 0:
            raise InputError(f"cmvp: mv must be odd and at least 3, not {self.mv}")
        if self.p and not 2 <= self.p <= self.mv:
            raise InputError(f"cmvp: p must be 2 to mv={self.mv}, or 0 for no test, not {self.p}")

    def __str__(self) -> str:
        """The form that `parse_cmvp` reads."""
        c = np.format_float_positional(self.c, precision=9, trim="-")
        return f"c={c},p={self.p},mv={self.mv}" + (",always=1" if self.always else "")

    def vote(self, app: Llrs, decisions: Sequence[Flags]) -> Flags:
        """The voted bits. `decisions` has `mv` or more iterations, and ends with that of `app`."""
        recent = np.array(decisions)[-self.mv :]
        latest = recent[-1]
        keep = np.abs(app) >= self.c
        if self.p:
            keep |= (recent[-self.p :] == latest).all(axis=0)
        voted: Flags = np.where(keep, latest, 2 * recent.sum(axis=0) > self.mv)
        return voted


def parse_cmvp(text: str) -> Cmvp:
    """The vote written `[c=C][,p=P][,mv=MV][,always=1]`."""
    values: dict[str, str] = {}
    for setting in filter(None, text.replace(" ", "").split(",")):
        key, _, value = setting.partition("=")
        if not _SETTING.fullmatch(setting) or key in values:
            raise InputError(
                f"cannot read the vote {text!r}; write [c=C][,p=P][,mv=MV][,always=1], "
                "as in c=32,mv=3"
            )
        values[key] = value
    return Cmvp(
        float(values.get("c", Cmvp.c)),
        int(values.get("p", Cmvp.p)),
        int(values.get("mv", Cmvp.mv)),
        values.get("always") == "1",
    )
