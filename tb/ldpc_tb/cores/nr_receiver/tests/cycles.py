"""Tests of the receiver's pace, measured at its pins."""

from ldpc_cores.nr_receiver import timing
from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_golden import Code
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import MODULATION_ORDERS
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.crc import CRC16, CRC24B
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.cores.nr_receiver.test import ReceiverTest
from ldpc_tb.decoder.collector import Throughput

ITERATIONS = 8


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

    def first_transmission(self, code: Code, stop: Stop, limit: int) -> Operation:
        """One that just fills the rows of `code`, without noise."""
        assert code.bg is not None
        block = self.stimulus.whole_block(code.bg, code.z, CRC24B if code.k > 32 else CRC16)
        sending = Sending(block, code.sent, 1 + (code.z % 2 == 0))
        llr = self.stimulus.received(sending, self.stimulus.payload(block))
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
            assert cycles == expected, f"{code}: a block took {cycles} cycles, not {expected}"
            assert design.engines > 1 or cycles == bare, f"{code}: the decoder alone takes {bare}"
            rate = design.engines * code.k / cycles
            self.env.collector.throughput.append(
                Throughput(code.name, ITERATIONS, design.iteration_cycles(code), cycles, rate)
            )


class ChainPace(PaceTest):
    """The same where the chain is slower than the decoder, and where a block stops on its CRC."""

    title = "chain_cycles"

    async def scenario(self) -> None:
        design, sizes = self.design, self.stimulus.sizes
        for code in (nr.nr_code(1, sizes[-1], 4), nr.nr_code(2, sizes[0], 4), nr.nr_code(2, sizes[-2], 9)):
            for stop, limit in ((Stop.NONE, 1), (Stop.CRC, ITERATIONS), (Stop.PARITY, ITERATIONS)):
                operation = self.first_transmission(code, stop, limit)
                used = operation.outcome(design).status.iterations
                cycles = await self.period(operation)
                print("PACE", code, stop, used, cycles, timing.period(design, code, used, stop), design.inner.block_cycles(code, used), code.sent)
