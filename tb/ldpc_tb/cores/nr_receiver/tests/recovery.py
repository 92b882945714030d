"""Tests of the chain before the decoder: where each LLR goes, and what it adds up to."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ldpc_cores.build import Role
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_cores.outside import hex_bits, read_cases
from ldpc_golden import Transmission, TransportBlock
from ldpc_golden.formats import BUS_LIMIT
from ldpc_golden.transport.code_block import MODULATION_ORDERS, CodeBlock
from ldpc_golden.transport.combining import GATHERED_SYMBOLS, MAX_CODED_BITS, MAX_SCALE, Sending
from ldpc_golden.transport.crc import CRC24B
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.cores.nr_receiver.stimulus import CLEAN, most_fillers
from ldpc_tb.cores.nr_receiver.test import ReceiverTest


class Smoke(ReceiverTest):
    """A receiver that cannot receive a block, or combine a second transmission with it."""

    title = "smoke"

    async def scenario(self) -> None:
        first, second = self.stimulus.harq_pair()
        (failed,) = await self.receive([first])
        (passed,) = await self.receive([replace(second, old=failed.soft)])
        verdicts = [got.status and got.status.crc_ok for got in (failed, passed)]
        assert verdicts == [False, True], f"crc_ok, alone and combined: {verdicts}"


class RandomOperations(ReceiverTest):
    """What the directed tests miss: every field is drawn, and every channel stalls."""

    title = "random_operations"

    async def scenario(self) -> None:
        for stalling in (0, 0.2):
            self.stall(**dict.fromkeys([*self.env.agent.sources, *self.env.agent.sinks], stalling))
            await self.receive(self.stimulus.operation() for _ in range(3 * self.frames))


class EveryVersion(ReceiverTest):
    """A k0 that is wrong for one version or a limited buffer; a lap that is one place short."""

    title = "every_version"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        for number, (bg, limit, rv) in enumerate(product((1, 2), range(3), range(4))):
            whole = stimulus.whole_block(bg, stimulus.pick(*stimulus.sizes[:6]))
            code = whole.code
            columns = stimulus.between(code.info_columns, code.sent // code.z - 1)
            block = replace(whole, ncb=columns * code.z - (limit == 2)) if limit else whole
            qm = MODULATION_ORDERS[number // 4]
            yield stimulus.brief(stimulus.sending(block, stimulus.between(1, block.places), qm, rv))
        for qm in MODULATION_ORDERS:
            block = stimulus.whole_block(2, stimulus.sizes[0])
            exact = replace(block, fillers=block.places % qm)
            yield stimulus.brief(Sending(exact, exact.places, qm))
            for rv, about in ((0, 1), (3, 40), (1, 130), (2, 230)):
                yield stimulus.brief(stimulus.sending(block, about, qm, rv))


class FillerEdges(ReceiverTest):
    """An end of the fillers that is one off, against k0 or against the last bit."""

    title = "filler_edges"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        whole = stimulus.whole_block(1, stimulus.sizes[1])
        z, past = whole.code.z, whole.code.k - whole.code.punctured
        at_17, at_20 = 17 * z, replace(whole, fillers=4, ncb=40 * z)
        cases = [(replace(whole, fillers=past - at_17 + more), 1) for more in (-1, 0, 1)]
        cases += [(at_20, 2), (replace(whole, fillers=4), 2)]
        for (block, rv), end in product(cases, range(-2, 2)):
            last = past - block.fillers + end
            count = (last - block.first_place(rv)) % block.places + 1
            yield stimulus.brief(Sending(block, count, 1, rv))
        for block in (whole, replace(whole, crc=CRC24B)):
            fullest = replace(block, fillers=most_fillers(block))
            yield stimulus.brief(stimulus.sending(fullest, 30))


class RowsMeet(ReceiverTest):
    """A sum that is read before it is written back, and sums that are clipped in the wrong order.

    With repetition, rows of the interleaver fall on the same places in consecutive cycles.
    """

    title = "rows_meet"

    def blocks(self) -> Iterator[Operation]:
        stimulus, lanes = self.stimulus, self.design.beat_llrs
        whole = stimulus.whole_block(2, stimulus.sizes[0])
        past = whole.code.k - whole.code.punctured
        for places in (1, 2, lanes - 1, lanes, lanes + 1, 2 * lanes, 2 * lanes + 3, 3 * lanes - 1):
            block = replace(whole, fillers=max(past + 1 - places, 0), ncb=max(places, past + 1))
            for qm in (1, stimulus.pick(*MODULATION_ORDERS[1:])):
                about = qm * stimulus.between(GATHERED_SYMBOLS, 2 * GATHERED_SYMBOLS + 5)
                about = min(about * (3 if qm == 1 else 1), 40 * places)
                yield stimulus.brief(stimulus.sending(block, about, qm, stimulus.between(0, 3)))
        # Each second, third or fourth row lies on the first, or a few places to either side.
        for rows, off in product((1, 2, 3, 4), (-3, 0, 2)):
            block = replace(whole, fillers=whole.places % 12)
            symbols = block.places // rows + off
            yield stimulus.brief(Sending(block, 6 * symbols, 6, stimulus.between(0, 3)))


class ManyLaps(ReceiverTest):
    """A de-interleaver that overflows, where laps make its reads far slower than the input."""

    title = "many_laps"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        whole = stimulus.whole_block(2, stimulus.sizes[0])
        past = whole.code.k - whole.code.punctured
        block = replace(whole, fillers=past - 4, ncb=past + 1)
        for qm in MODULATION_ORDERS:
            sending = stimulus.sending(block, 4000, qm)
            # So small that no sum is clipped, which would hide what came before.
            yield stimulus.brief(sending, stimulus.rng.integers(-2, 3, sending.coded_bits, np.int8))


class Arithmetic(ReceiverTest):
    """A sum or a product that wraps, a half that is rounded the wrong way, or a stray -128."""

    title = "arithmetic"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        z = next((z for z in stimulus.sizes if z >= 4), stimulus.sizes[-1])
        block = stimulus.whole_block(1, z)
        every = np.resize(np.arange(-BUS_LIMIT - 1, BUS_LIMIT + 1, dtype=np.int8), block.places)
        plain = Sending(block, block.places, 1)
        for scale in (1, 8, 15, 17, 24, 128, MAX_SCALE, *stimulus.rng.integers(1, MAX_SCALE, 2)):
            shuffled = stimulus.rng.permutation(every)
            yield stimulus.brief(replace(plain, scale=int(scale)), shuffled)
        for total in (-BUS_LIMIT - 1, -BUS_LIMIT, BUS_LIMIT, BUS_LIMIT + 1):
            old = stimulus.rng.permutation(every)
            llr = np.clip(total - old.astype(np.int16), -BUS_LIMIT - 1, BUS_LIMIT).astype(np.int8)
            yield stimulus.brief(plain, llr, old)


class OldBuffers(ReceiverTest):
    """A new length that ignores the old one, or a block that leaves its sums for the next."""

    title = "old_buffers"

    def blocks(self) -> Iterator[Operation]:
        stimulus, lanes = self.stimulus, self.design.beat_llrs
        block = stimulus.whole_block(2, stimulus.sizes[:4][-1], fillers=2)
        sending = Sending(block, 2 * lanes, 2)
        for kept, out in product((None, 1, 2 * lanes, 2 * lanes + 1, block.places), (False, True)):
            brief = stimulus.brief(sending, old=None if kept is None else stimulus.noise(kept))
            yield replace(brief, request=replace(brief.request, harq_out=out))
        # A place more than whole columns takes a row more.
        for places in (12 * block.code.z - 2, 12 * block.code.z - 1, 49 * block.code.z - 2):
            yield stimulus.brief(Sending(block, places, 1))
        yield stimulus.revealing(block)


class LargestBlock(ReceiverTest):
    """A counter that lacks its top bit: the largest Z, every row, and every version."""

    title = "largest_block"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        block = stimulus.whole_block(1, stimulus.sizes[-1], CRC24B, fillers=5)
        sending = stimulus.sending(block, block.places // 2, 10, rv=3)
        old = stimulus.received(Sending(block, block.places, 1), bits := stimulus.payload(block))
        request = Request(sending, 2, Stop.CRC, True, block.places, harq_out=True)
        yield Operation(request, stimulus.received(sending, bits), old)
        fullest = replace(block, fillers=most_fillers(block), ncb=block.ncb * 2 // 3)
        yield stimulus.brief(stimulus.sending(fullest, 100, rv=2))


class LongestPacket(ReceiverTest):
    """A count of LLRs, of symbols or of clipped sums that wraps."""

    title = "longest_packet"
    signoff_only = long = True
    check_layers = False

    @classmethod
    def applies(cls, design: NrReceiver) -> bool:
        return design.role is Role.MAIN

    def blocks(self) -> Iterator[Operation]:
        block = self.stimulus.whole_block(1, self.stimulus.sizes[-1])
        llr = self.stimulus.noise(MAX_CODED_BITS) // 8 + 20
        yield self.stimulus.brief(Sending(block, MAX_CODED_BITS, 1, 1), llr)


def outside_operations(design: NrReceiver) -> Iterator[tuple[Operation, str, np.ndarray]]:
    """Each code block of the outside transport blocks that fit, with its note and its K' bits."""
    for case in read_cases("nr_transport"):
        whole = TransportBlock(case["A"], f"{case['R_x1024']}/1024", case["Nref"])
        if not design.decodes(whole.code):
            continue
        sent = Transmission(case["G"], case["Qm"], case["layers"], case["rv"])
        llr = (CLEAN - 2 * CLEAN * hex_bits(case["coded"], case["G"]).astype(int)).astype(np.int8)
        blocks = whole.segment(hex_bits(case["payload"], case["A"])[None])[:, : whole.k_prime]
        for part, bits in zip(np.split(llr, np.cumsum(case["E"])[:-1]), blocks, strict=True):
            sending = Sending(whole.code_block, len(part), sent.qm, sent.rv)
            yield Operation(Request(sending, 15, Stop.CRC, harq_out=True), part), case["note"], bits


class OutsideBlocks(ReceiverTest):
    """A misreading of TS 38.212 that the RTL shares with the model: other encoders made these.

    A version that cannot be decoded alone gets a first transmission of ours as its old buffer, too
    short to be decoded itself. Either way, each sum must have the sign of the bit that was sent.
    """

    title = "outside_blocks"

    @classmethod
    def applies(cls, design: NrReceiver) -> bool:
        return any(design.inner.lifting_sizes.count(c["z"]) for c in read_cases("nr_transport"))

    def _helped(self, operation: Operation, bits: np.ndarray) -> Operation:
        block: CodeBlock = operation.request.sending.block
        if operation.request.sending.rv == 0:
            return operation
        count = block.k_prime - block.code.punctured // 2
        old = self.stimulus.received(Sending(block, count, 1), bits)
        return Operation(replace(operation.request, old_length=count), operation.llr, old)

    async def scenario(self) -> None:
        cases = list(outside_operations(self.design))
        checked = await self.receive(self._helped(operation, bits) for operation, _, bits in cases)
        for got, (operation, note, bits) in zip(checked, cases, strict=True):
            assert got.status and got.soft is not None and got.bits is not None
            block = operation.request.sending.block
            signs = self.stimulus.received(Sending(block, len(got.soft), 1), bits)
            assert (got.soft.astype(int) * signs >= 0).all(), f"{note}: an LLR is in a wrong place"
            assert got.status.crc_ok and np.array_equal(got.bits, bits), f"{note}: not decoded"
        self.notes.append(f"{len(cases)} outside code blocks decoded")
