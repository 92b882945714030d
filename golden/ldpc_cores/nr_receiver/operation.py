"""One operation of nr_receiver: what goes in, and what must come out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.words import CRCS, STOPS, Descriptor, Status
from ldpc_golden import Code, InputError
from ldpc_golden.arrays import Bits, Llrs
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import CodeBlock, check_whole
from ldpc_golden.transport.combining import Combined, Sending, combine
from ldpc_golden.transport.receiver import Stop, receive


@dataclass(frozen=True)
class Outcome:
    status: Status
    bits: Bits
    soft: Llrs | None  # the new soft buffer, if it was asked for
    done_cycle: int | None = None  # when the status left the RTL


@dataclass(frozen=True)
class Request:
    """What a legal descriptor asks for."""

    sending: Sending
    iterations: int
    stop: Stop = Stop.PARITY
    drop_crc: bool = False
    old_length: int | None = None  # of the soft buffer that comes in
    harq_out: bool = False

    def __post_init__(self) -> None:
        block = self.sending.block
        if block.crc is None and (self.drop_crc or self.stop is Stop.CRC):
            raise InputError("a block without a CRC can neither drop it nor stop on it")
        if self.old_length is not None:
            check_whole("the soft buffer's length", self.old_length, 1, block.places)

    @classmethod
    def of(cls, descriptor: Descriptor, design: Design) -> Self:
        """Raises `InputError` for one that the design refuses."""
        d = descriptor
        if d.reserved or not d.iterations or d.stop >= len(STOPS):
            raise InputError("a reserved bit, the limit or the stop rule is wrong")
        design.check_code(code := nr.nr_code(1 + d.bg2, d.z))
        block = CodeBlock(code, d.fillers, d.ncb, CRCS[d.crc])
        sending = Sending(block, d.coded_bits, d.qm, d.rv, d.scale)
        old = d.harq_length if d.harq_in else None
        return cls(sending, d.iterations, STOPS[d.stop], bool(d.drop_crc), old, bool(d.harq_out))

    def descriptor(self, block_id: int) -> Descriptor:
        sending, block = self.sending, self.sending.block
        return Descriptor(
            id=block_id % 256,
            iterations=self.iterations,
            stop=STOPS.index(self.stop),
            z=block.code.z,
            bg2=block.code.bg == 2,
            crc=CRCS.index(block.crc),
            drop_crc=self.drop_crc,
            harq_in=self.old_length is not None,
            harq_out=self.harq_out,
            coded_bits=sending.coded_bits,
            qm=sending.qm,
            rv=sending.rv,
            ncb=block.ncb,
            fillers=block.fillers,
            harq_length=self.old_length or 0,
            scale=sending.scale,
        )

    @property
    def out_bits(self) -> int:
        block = self.sending.block
        return block.k_prime - (block.crc.length if block.crc and self.drop_crc else 0)


@dataclass(frozen=True, eq=False)
class Operation:
    """A request with its bytes."""

    request: Request
    llr: Llrs
    old: Llrs | None = None

    @cached_property
    def combined(self) -> Combined:
        return combine(self.request.sending, self.llr, self.old)

    def outcome(self, design: Design, block_id: int = 0) -> Outcome:
        """By the model of any design that has the code."""
        request, combined = self.request, self.combined
        design.check_code(combined.code)
        decoder = design.decoder(combined.code)
        result = receive(request.sending.block, combined, decoder, request.iterations, request.stop)
        status = Status(
            id=block_id % 256,
            iterations=int(result.iterations[0]),
            parity_ok=int(result.parity_ok[0]),
            blank=int(result.blank[0]),
            crc_ok=int(result.crc_ok[0]),
            harq_length=combined.soft.shape[1],
            saturated=int(combined.saturated[0]),
        )
        soft = combined.soft[0] if request.harq_out else None
        return Outcome(status, result.bits[0, : request.out_bits], soft)


def plain_operation(code: Code, llr: Llrs, iterations: int, early_stop: bool) -> Operation:
    """The one that brings a whole codeword's bytes to the decoder as they are."""
    if llr[: code.punctured].any():
        raise InputError("a receiver takes no LLRs for the punctured columns; they must be 0")
    assert code.bg is not None
    whole = nr.nr_code(code.bg, code.z)
    sending = Sending(CodeBlock(whole, 0, whole.sent), code.sent, 1)
    request = Request(sending, iterations, Stop.PARITY if early_stop else Stop.NONE)
    return Operation(request, llr[code.punctured :].astype(np.int8))


def to_beats(values: Llrs, lanes: int, width: int = 8) -> tuple[int, ...]:
    """Bytes, or bits if `width` is 1, packed from the low end. Zeros fill the last beat."""
    rows = np.pad(np.asarray(values).astype(np.uint8), (0, -len(values) % lanes)).reshape(-1, lanes)
    octets = np.packbits(rows, axis=1, bitorder="little") if width == 1 else rows
    return tuple(int.from_bytes(row.tobytes(), "little") for row in octets)


def from_beats(beats: tuple[int, ...], lanes: int, width: int = 8) -> Llrs:
    """With the padding."""
    octets = b"".join(beat.to_bytes(lanes * width // 8, "little") for beat in beats)
    if width == 1:
        return np.unpackbits(np.frombuffer(octets, np.uint8), bitorder="little")
    return np.frombuffer(octets, np.int8)
