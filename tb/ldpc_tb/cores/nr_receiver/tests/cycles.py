"""Tests of the receiver's pace, measured at its pins."""

from dataclasses import replace

import numpy as np

from ldpc_cores.build import Role
from ldpc_cores.nr_receiver import timing
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_golden import Code
from ldpc_golden.channel import noise_variance
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import MODULATION_ORDERS
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.crc import CRC16, CRC24B
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.cores.nr_receiver.test import ReceiverTest
from ldpc_tb.decoder.collector import Throughput

ITERATIONS = 8
LEAST_GAIN = 1.3
QUEUED_BEATS = 32  # by which the soft buffer can be ahead of a decoder that pauses


class IntakeRate(ReceiverTest):
    """A modulation order at which the receiver does not take a beat on every clock."""

    title = "intake_rate"
    check_layers = False

    async def scenario(self) -> None:
        stimulus = self.stimulus
        block = stimulus.whole_block(1, stimulus.sizes[-1], fillers=1)
        for qm in MODULATION_ORDERS:
            # The second has rows that lie on each other, and laps that each cost a cycle.
            sendings = [stimulus.sending(block, n * block.places, qm, rv=n) for n in (1, 2)]
            once, twice = await self.receive(map(stimulus.brief, sendings))
            for got, laps in ((once, 0), (twice, 3)):
                packet = got.llr_packet
                beats, cycles = len(packet.beats), packet.last_cycle - packet.first_cycle + 1
                assert cycles <= beats + laps, f"{got}: {beats} beats took {cycles} cycles"
        self.notes.append(f"{self.design.beat_llrs} LLRs a clock at every Qm")


class PaceTest(ReceiverTest):
    check_layers = False

    def first_transmission(
        self, code: Code, stop: Stop, limit: int, mean: float | None = None
    ) -> Operation:
        """One that just fills the rows of `code`."""
        assert code.bg is not None
        block = self.stimulus.whole_block(code.bg, code.z, CRC24B if code.k > 32 else CRC16)
        sending = Sending(block, code.sent, 1 + (code.z % 2 == 0))
        llr = self.stimulus.received(sending, self.stimulus.payload(block), mean)
        return Operation(Request(sending, limit, stop, harq_out=True), llr)

    async def period(self, operation: Operation) -> int:
        """Of as many blocks as it takes at once, back to back."""
        engines = self.design.engines
        checked = await self.receive([operation] * 4 * engines)
        return checked[-1].done_cycle - checked[-1 - engines].done_cycle


class Pace(PaceTest):
    """Cycles between blocks that the bare decoder would not take, or that no formula has."""

    title = "throughput"

    async def scenario(self) -> None:
        design, sizes = self.design, self.stimulus.sizes
        for code in (design.code, nr.nr_code(1, sizes[-1], 4), nr.nr_code(2, sizes[0], 4)):
            cycles = await self.period(self.first_transmission(code, Stop.NONE, ITERATIONS))
            bare, expected = (d.block_cycles(code, ITERATIONS) for d in (design.inner, design))
            assert bare <= cycles <= (expected if design.engines > 1 else bare), (
                f"{code}: {cycles} cycles, where the formula has {expected} and the decoder {bare}"
            )
            rate = design.engines * code.k / cycles
            self.env.collector.throughput.append(
                Throughput(code.name, ITERATIONS, design.iteration_cycles(code), cycles, rate)
            )


class ChainPace(PaceTest):
    """The same where the chain is slower than the decoder, and where a block stops on its CRC."""

    title = "chain_cycles"

    async def scenario(self) -> None:
        design, sizes, shape = self.design, self.stimulus.sizes, self.design.inner.shape
        tiny = self.first_transmission(nr.nr_code(2, sizes[0], 4), Stop.NONE, 1)
        assert await self.period(tiny) == design.engines * timing.SETUP

        # A long packet, which goes round a limited buffer.
        for z in (sizes[0], sizes[:16][-1]):
            code = nr.nr_code(2, z, 4)
            block = replace(self.stimulus.whole_block(2, z), ncb=code.sent)
            count = 500 * design.beat_llrs
            cycles = await self.period(self.stimulus.brief(Sending(block, count, 1)))
            beats = 500 + count // code.sent
            most = design.engines * timing.chain_cycles(code, beats, shape)
            least = most - design.engines * QUEUED_BEATS * (shape.folds(code) - 1)
            assert least <= cycles <= most, f"{code}: {cycles} cycles, and the formula has {most}"

        # The same at the largest Qm, and on top of an old buffer.
        operation = self.stimulus.brief(Sending(block, count + 10, 10))
        operation = Operation(
            replace(operation.request, old_length=code.sent),
            operation.llr,
            np.ones(code.sent, np.int8),
        )
        cycles = await self.period(operation)
        most = design.sending_cycles(code, 1, operation.request.sending, code.sent)
        assert 0.8 * most <= cycles <= most, f"{code}: {cycles} cycles, and the bound is {most}"

        for code in (nr.nr_code(1, sizes[-1], 12), nr.nr_code(2, sizes[-2], 20)):
            operation = self.first_transmission(code, Stop.CRC, ITERATIONS, mean=4)
            used = operation.outcome(design).status.iterations
            expected = timing.crc_stop_cycles(code, used, shape)
            if used < ITERATIONS and expected > design.block_cycles(code, 1):
                cycles = await self.period(operation)
                assert cycles == expected, f"{code}: the CRC stop took {cycles}, not {expected}"


class CrcStopGain(PaceTest):
    """A CRC stop that saves too little, where the parity stop takes about four iterations."""

    title = "crc_stop_gain"

    @classmethod
    def applies(cls, design: NrReceiver) -> bool:
        return design.role is Role.MAIN

    async def scenario(self) -> None:
        for rows, ebn0_db in ((13, 3.2), (46, 2.4)):
            code = nr.nr_code(1, nr.MAX_Z, rows)
            mean = 2 / noise_variance(code, ebn0_db)
            sent = [self.first_transmission(code, Stop.CRC, ITERATIONS, mean) for _ in range(9)]
            cycles, used = {}, {}
            for stop in (Stop.PARITY, Stop.CRC):
                first, *rest = await self.receive(
                    replace(each, request=replace(each.request, stop=stop)) for each in sent
                )
                cycles[stop] = rest[-1].done_cycle - first.done_cycle
                used[stop] = sum(got.outcome.status.iterations for got in rest) / len(rest)
            gain = cycles[Stop.PARITY] / cycles[Stop.CRC]
            note = f"{code}: {gain:.2f} times the parity stop, which took {used[Stop.PARITY]:.1f}"
            assert gain >= LEAST_GAIN, note
            self.notes.append(f"{note} iterations")
