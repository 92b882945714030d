"""Reads an LDPC operation from a test vector of DPDK's bbdev."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ldpc_flow.files.frames import Values
from ldpc_flow.files.reading import contents
from ldpc_flow.files.text import decode_text, is_text, line_at, quoted
from ldpc_golden import InputError
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import CodeBlock, check_whole
from ldpc_golden.transport.combining import UNIT_SCALE, Sending
from ldpc_golden.transport.crc import CRCS

SCALE = 2 * UNIT_SCALE  # its LLRs have one fractional bit, and ours two
_MAX_BYTES = 16 << 20  # the longest E, as text
_PREFIX = "RTE_BBDEV_LDPC_"
_ENCODES = {"RTE_BBDEV_OP_LDPC_DEC": False, "RTE_BBDEV_OP_LDPC_ENC": True}
_CRC_FLAGS = {False: "CRC_TYPE_{}_CHECK", True: "CRC_{}_ATTACH"}
# Interrupts and scattered buffers change no result.
_FLAGS = {
    False: "ITERATION_STOP_ENABLE HQ_COMBINE_IN_ENABLE HQ_COMBINE_OUT_ENABLE CRC_TYPE_24B_DROP "
    "DEC_INTERRUPTS DEC_SCATTER_GATHER",
    True: "RATE_MATCH ENC_INTERRUPTS ENC_SCATTER_GATHER",
}
_FAULTS = {"OK": (), "SYN": ("SYN",), "CRC": ("CRC",), "SYNCRC": ("SYN", "CRC")}
_NAME = re.compile(r"^[ \t]*(\w+)[ \t]*=", re.M)


@dataclass(frozen=True)
class Vector:
    """Buffers are bytes. One that the file does not use is None."""

    encodes: bool
    sending: Sending
    flags: frozenset[str]  # without their prefix
    input: Values
    output: Values
    harq_input: Values | None
    harq_output: Values | None
    faults: frozenset[str]  # expected: SYN, CRC


class _Entries:
    """Each entry is taken once, so that those left over are the unknown ones."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"#.*", "", text)
        names = list(_NAME.finditer(text))
        if not names or text[: names[0].start()].strip():
            raise InputError("is no bbdev test vector, which has only lines of `name = value`")
        self.left: dict[str, list[str]] = {}
        for name, end in zip(names, [*(n.start() for n in names[1:]), len(text)], strict=True):
            key = "output0" if name[1] == "hard_output0" else name[1]
            if key in self.left:
                raise InputError(f"line {line_at(text, name.start())} gives {key} a second time")
            self.left[key] = text[name.end() : end].replace(",", " ").split()

    def words(self, name: str) -> list[str]:
        if not self.left.get(name):
            raise InputError(f"has no {name}")
        return self.left.pop(name)

    def number(self, name: str) -> int:
        word = " ".join(self.words(name))
        if not re.fullmatch(r"0|[1-9][0-9]{0,8}|0[xX][0-9a-fA-F]{1,8}", word):
            raise InputError(f"{name} is {quoted(word)}; expected a whole number")
        return int(word, 0)

    def buffer(self, name: str) -> Values:
        """Little-endian words of four bytes. Only the last may have fewer."""
        words = self.words(name)
        for index, word in enumerate(words, 1):
            size = "{1,4}" if index == len(words) else "{4}"
            if not re.fullmatch(rf"0[xX](?:[0-9a-fA-F]{{2}}){size}", word):
                raise InputError(
                    f"word {index} of {name} is {quoted(word)}; expected 0x and eight hex digits, "
                    "or in the last word two for each byte"
                )
        return np.frombuffer(b"".join(bytes.fromhex(word[2:])[::-1] for word in words), np.uint8)


def read_vector(path: Path) -> Vector:
    try:
        data = contents(path)
        if len(data) > _MAX_BYTES or not is_text(data):
            raise InputError("is no bbdev test vector, which is text of at most 16 MiB")
        return _vector(_Entries(decode_text(data)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _flags(entries: _Entries, encodes: bool) -> frozenset[str]:
    known = [*_FLAGS[encodes].split(), *map(_CRC_FLAGS[encodes].format, CRCS)]
    given = entries.left.pop("op_flags", [])
    for flag in given:
        if flag not in (_PREFIX + name for name in known):
            raise InputError(f"the flag {flag[:60]!r} is not supported")
    flags = frozenset(flag.removeprefix(_PREFIX) for flag in given)
    if encodes and "RATE_MATCH" not in flags:
        raise InputError(f"an encoder's vector needs {_PREFIX}RATE_MATCH")
    return flags


def _sending(entries: _Entries, crc_names: list[str]) -> Sending:
    if len(crc_names) > 1:
        raise InputError(f"names two CRCs: {' and '.join(crc_names[:2])}")
    if entries.number("code_block_mode") != 1:
        raise InputError("only code_block_mode = 1 is supported; see `ldpc transport`")
    check_whole("basegraph", bg := entries.number("basegraph"), 1, 2)
    code, crc = nr.nr_code(bg, entries.number("z_c")), CRCS[crc_names[0]] if crc_names else None
    block = CodeBlock(code, entries.number("n_filler"), entries.number("n_cb"), crc)
    coded_bits, qm, rv = map(entries.number, ("e", "q_m", "rv_index"))
    return Sending(block, coded_bits, qm, rv, SCALE)


def _vector(entries: _Entries) -> Vector:
    kind = " ".join(entries.words("op_type"))
    if kind not in _ENCODES:
        raise InputError(f"op_type is {kind[:40]!r}; expected {' or '.join(_ENCODES)}")
    encodes = _ENCODES[kind]
    flags = _flags(entries, encodes)
    sending = _sending(entries, [crc for crc in CRCS if _CRC_FLAGS[encodes].format(crc) in flags])
    statuses = entries.words("expected_status")
    if not set(statuses) <= set(_FAULTS) or ("OK" in statuses and len(statuses) > 1):
        raise InputError(
            f"expected_status is {quoted(' '.join(statuses))}; expected one of {', '.join(_FAULTS)}"
        )
    harq = {"harq_input0": "HQ_COMBINE_IN_ENABLE", "harq_output0": "HQ_COMBINE_OUT_ENABLE"}
    old, new = (entries.buffer(name) if flag in flags else None for name, flag in harq.items())
    buffers = entries.buffer("input0"), entries.buffer("output0"), old, new
    entries.left.pop("expected_iter_count", None)  # of another decoder
    for name in entries.left:
        why = f"without {_PREFIX}{harq[name]}" if name in harq else "which is not supported"
        raise InputError(f"has {quoted(name)}, {why}")
    faults = frozenset(fault for status in statuses for fault in _FAULTS[status])
    return Vector(encodes, sending, flags, *buffers, faults)
