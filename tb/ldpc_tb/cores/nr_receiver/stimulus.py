"""Operations for nr_receiver: drawn within its constraints, or broken on purpose."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Request, to_beats
from ldpc_cores.nr_receiver.words import CRCS, Descriptor
from ldpc_golden import Code, encode, quantize
from ldpc_golden.arrays import Bits, Llrs
from ldpc_golden.codes import nr
from ldpc_golden.formats import BUS_LIMIT
from ldpc_golden.transport.code_block import MODULATION_ORDERS, CodeBlock
from ldpc_golden.transport.combining import MAX_SCALE, UNIT_SCALE, Sending
from ldpc_golden.transport.crc import CRC16, Crc
from ldpc_golden.transport.receiver import Stop

CLEAN = 40  # the size of an LLR without noise


@dataclass(frozen=True)
class Packets:
    """One block on the three input channels."""

    descriptor: Descriptor
    llr: tuple[int, ...]
    harq: tuple[int, ...] = ()  # sent if the descriptor says so

    def described(self, **fields: int) -> "Packets":
        return replace(self, descriptor=replace(self.descriptor, **fields))


def most_fillers(block: CodeBlock) -> int:
    code = block.code
    return code.k - max(code.punctured, block.crc.length + 1 if block.crc else 1)


class Stimulus:
    def __init__(self, design: NrReceiver, rng: np.random.Generator) -> None:
        self.design, self.rng = design, rng
        self.sizes = design.inner.lifting_sizes

    def pick(self, *choices: Any) -> Any:
        return choices[int(self.rng.integers(len(choices)))]

    def between(self, least: int, most: int) -> int:
        """Either end is as likely as a quarter of the range."""
        return int(self.pick(least, most, *self.rng.integers(least, most + 1, 4)))

    def packets(self, operation: Operation) -> Packets:
        """With a random id, and with noise wherever the receiver must not look."""
        lanes, descriptor = (
            self.design.beat_llrs,
            operation.request.descriptor(self.between(0, 255)),
        )

        def padded(values: Llrs) -> tuple[int, ...]:
            return to_beats(np.concatenate([values, self.noise(-len(values) % lanes)]), lanes)

        if operation.old is None:
            unused = replace(descriptor, harq_length=self.between(0, 2**16 - 1))
            return Packets(unused, padded(operation.llr))
        return Packets(descriptor, padded(operation.llr), padded(operation.old))

    # Code blocks

    def whole_block(self, bg: int, z: int, crc: Crc | None = None, fillers: int = 0) -> CodeBlock:
        code = nr.nr_code(bg, z)
        return CodeBlock(code, fillers, code.sent, crc)

    def block(self, crc: Crc | None = None) -> CodeBlock:
        """As a transport block has them: few fillers, and the whole buffer."""
        needed = 8 + (crc.length if crc else 0)
        codes = [
            (bg, z) for bg, k in nr.INFO_COLUMNS.items() for z in self.sizes if k * z >= needed
        ]
        bg, z = self.pick(*codes)
        return self.whole_block(bg, z, crc, self.between(0, min(z, 7)))

    def any_block(self, like: Code | None = None) -> CodeBlock:
        if like is None:
            plain = self.block(self.pick(*CRCS))
        else:
            crc = self.pick(*(crc for crc in CRCS if not crc or crc.length < like.k))
            plain = self.whole_block(like.bg or 1, like.z, crc)
        code, fillers = plain.code, self.between(0, most_fillers(plain))
        least = code.k - code.punctured + 1
        limited = self.between(least, code.sent)
        ncb = self.pick(code.sent, limited, max(limited - limited % code.z, least))
        return replace(plain, fillers=self.pick(plain.fillers, fillers), ncb=ncb)

    # Bytes

    def noise(self, count: int) -> Llrs:
        return self.rng.integers(-BUS_LIMIT - 1, BUS_LIMIT + 1, count, dtype=np.int8)

    def payload(self, block: CodeBlock) -> Bits:
        """The K' bits, with their CRC."""
        length = block.k_prime - (block.crc.length if block.crc else 0)
        bits = self.rng.integers(0, 2, (1, length), dtype=np.uint8)
        return np.asarray((block.crc.attach(bits) if block.crc else bits)[0])

    def received(self, sending: Sending, bits: Bits, mean: float | None = None) -> Llrs:
        """Over AWGN that gives LLRs of this mean, or without noise."""
        block = sending.block
        word = encode(block.code, np.pad(bits, (0, block.fillers))[None])[0]
        signs = 1.0 - 2.0 * word[block.sent_positions(sending.coded_bits, sending.qm, sending.rv)]
        if mean is None:
            return np.asarray(CLEAN * signs, np.int8)
        return quantize(self.rng.normal(mean * signs, np.sqrt(2 * mean)), self.design.gain)

    # Operations

    def sending(self, block: CodeBlock, about: int, qm: int | None = None, rv: int = 0) -> Sending:
        """Of at least `about` bits."""
        qm = qm or self.pick(*MODULATION_ORDERS)
        return Sending(block, max(-(-about // qm), 1) * qm, qm, rv)

    def brief(
        self, sending: Sending, llr: Llrs | None = None, old: Llrs | None = None
    ) -> Operation:
        """For the chain before the decoder: by default any bytes, and just one iteration."""
        request = Request(sending, 1, old_length=None if old is None else len(old), harq_out=True)
        return Operation(request, self.noise(sending.coded_bits) if llr is None else llr, old)

    def operation(self, like: Code | None = None) -> Operation:
        """Any legal one; with `like`, of that base graph and Z."""
        block, rv = self.any_block(like), self.between(0, 3)
        to_end = block.places - block.first_place(rv)
        about = self.pick(
            self.between(1, block.places),
            self.between(block.k_prime, 2 * block.k_prime),
            self.between(to_end, to_end + 1),
            self.between(block.places, 3 * block.places),
        )
        scale = self.pick(UNIT_SCALE, self.between(1, 2 * UNIT_SCALE), self.between(1, MAX_SCALE))
        sending = replace(self.sending(block, about, rv=rv), scale=scale)
        llr = self.received(sending, self.payload(block), self.pick(None, 2, 4, 8))
        old = None
        if self.pick(False, True):
            old = self.noise(self.between(1, block.places)) // self.pick(1, 32)
        request = Request(
            sending,
            self.between(1, self.design.iterations),
            self.pick(*(stop for stop in Stop if block.crc or stop is not Stop.CRC)),
            drop_crc=bool(block.crc) and self.pick(False, True),
            old_length=None if old is None else len(old),
            harq_out=self.pick(False, True),
        )
        return Operation(request, self.pick(llr, llr, self.noise(len(llr))), old)

    def harq_pair(self) -> tuple[Operation, Operation]:
        """A transmission with too few bits, and one of another version that makes up for it."""
        block = self.whole_block(2, self.sizes[:15][-1], CRC16, fillers=3)
        bits, limit = self.payload(block), self.design.iterations
        few = self.sending(block, block.k_prime - 6, 6)
        first = Operation(Request(few, limit, harq_out=True), self.received(few, bits, 6))
        old, more = first.combined.soft[0], self.sending(block, 2 * block.k_prime, 4, rv=3)
        request = Request(more, limit, Stop.CRC, True, len(old), harq_out=True)
        return first, Operation(request, self.received(more, bits, 6), old)

    def small(self, *, harq_in: bool = False) -> Operation:
        """One that takes few cycles, and shows any dirt in the soft buffer's first columns."""
        block = self.whole_block(2, self.pick(*self.sizes[:3]))
        old = self.noise(self.between(1, block.places)) if harq_in else None
        return self.brief(self.sending(block, self.between(1, block.places)), old=old)

    def revealing(self, block: CodeBlock) -> Operation:
        """One whose new soft buffer shows any dirt in this block's."""
        whole = replace(block, fillers=0, ncb=block.code.sent)
        return self.brief(self.sending(whole, 1, qm=1), old=np.zeros(whole.places, np.int8))
