"""The descriptor and the status of nr_receiver (docs/nr_receiver.md). RTL: ldpc_nr_receiver_pkg."""

from dataclasses import asdict, dataclass
from enum import IntEnum
from typing import ClassVar, Self

from ldpc_golden.transport.crc import CRC16, CRC24A, CRC24B
from ldpc_golden.transport.receiver import Stop

STOPS = (Stop.NONE, Stop.PARITY, Stop.CRC)  # by the value of their field
CRCS = (None, CRC16, CRC24A, CRC24B)


class Error(IntEnum):
    NONE = 0
    DESCRIPTOR = 1
    LLR_SHORT = 2
    LLR_LONG = 3
    HARQ_SHORT = 4
    HARQ_LONG = 5


@dataclass(frozen=True, kw_only=True)
class _Word:
    BITS: ClassVar[int]
    FIELDS: ClassVar[dict[str, tuple[int, int]]]  # the lowest bit and the width

    reserved: int = 0  # all other bits, in their places

    @classmethod
    def reserved_bits(cls) -> list[int]:
        used = {low + bit for low, width in cls.FIELDS.values() for bit in range(width)}
        return [bit for bit in range(cls.BITS) if bit not in used]

    @classmethod
    def unpack(cls, word: int) -> Self:
        values = {name: word >> low & (1 << width) - 1 for name, (low, width) in cls.FIELDS.items()}
        return cls(**values, reserved=word & sum(1 << bit for bit in cls.reserved_bits()))

    def pack(self) -> int:
        values = asdict(self)
        for name, (_, width) in self.FIELDS.items():
            assert 0 <= values[name] < 1 << width, f"{name} = {values[name]} does not fit"
        return (
            sum(int(values[name]) << low for name, (low, _) in self.FIELDS.items()) | self.reserved
        )


@dataclass(frozen=True, kw_only=True)
class Descriptor(_Word):
    BITS = 128
    FIELDS = {
        "id": (0, 8),
        "iterations": (8, 6),
        "stop": (14, 2),
        "z": (16, 9),
        "bg2": (25, 1),
        "crc": (26, 2),
        "drop_crc": (28, 1),
        "harq_in": (29, 1),
        "harq_out": (30, 1),
        "coded_bits": (32, 24),
        "qm": (56, 4),
        "rv": (60, 2),
        "ncb": (64, 16),
        "fillers": (80, 16),
        "harq_length": (96, 16),
        "scale": (112, 8),
    }

    id: int
    iterations: int
    stop: int
    z: int
    bg2: int
    crc: int
    drop_crc: int
    harq_in: int
    harq_out: int
    coded_bits: int
    qm: int
    rv: int
    ncb: int
    fillers: int
    harq_length: int
    scale: int


@dataclass(frozen=True, kw_only=True)
class Status(_Word):
    """A block with an error reports nothing else but its id."""

    BITS = 64
    FIELDS = {
        "id": (0, 8),
        "iterations": (8, 6),
        "parity_ok": (16, 1),
        "blank": (17, 1),
        "crc_ok": (18, 1),
        "error": (20, 4),
        "harq_length": (24, 16),
        "saturated": (40, 24),
    }

    id: int
    iterations: int = 0
    parity_ok: int = 0
    blank: int = 0
    crc_ok: int = 0
    error: int = 0
    harq_length: int = 0
    saturated: int = 0
