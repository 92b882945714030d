"""Tests of the channels: stalls, resets, and blocks that are broken."""

from collections.abc import Iterator
from dataclasses import replace

import cocotb

from ldpc_cores.contract import MAX_ITERATIONS
from ldpc_cores.nr_receiver.operation import Operation
from ldpc_cores.nr_receiver.words import CRCS, STOPS, Descriptor, Error
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import MODULATION_ORDERS
from ldpc_golden.transport.combining import MAX_CODED_BITS, MAX_SCALE, Sending
from ldpc_golden.transport.crc import CRC16, CRC24A
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.agents.clock import cycle
from ldpc_tb.cores.nr_receiver.agent import INPUTS, OUTPUTS
from ldpc_tb.cores.nr_receiver.stimulus import Packets
from ldpc_tb.cores.nr_receiver.test import LONG_STALL, ReceiverTest

_QUEUED = 40  # blocks: more than the receiver has tickets for


class BadDescriptors(ReceiverTest):
    """A field that is not checked, or checked one off; a refused block that eats the next one."""

    title = "bad_descriptors"

    def _faults(self, good: Descriptor) -> Iterator[dict[str, int]]:
        z, sizes = good.z, self.stimulus.sizes
        yield from ({"reserved": 1 << bit} for bit in Descriptor.reserved_bits())
        yield from ({name: 0} for name in ("iterations", "scale", "coded_bits", "harq_length"))
        yield from ({"qm": qm} for qm in range(16) if qm not in MODULATION_ORDERS)
        yield from ({"coded_bits": good.coded_bits + (MAX_CODED_BITS + 1 << n)} for n in range(3))
        yield from ({"qm": qm, "coded_bits": 2 * qm + qm // 2} for qm in MODULATION_ORDERS[1:])
        beyond = [size for size in nr.LIFTING_SIZES if size not in sizes]
        for size in (0, 1, 17, 385, 511, *beyond[:1]):
            yield {"z": size, "ncb": 50 * size, "crc": 0}
        yield {"stop": len(STOPS)}
        yield {"crc": 0, "stop": STOPS.index(Stop.CRC)}
        yield {"crc": 0, "drop_crc": 1}
        yield {"crc": 0, "fillers": 8 * z + 1, "harq_length": 1}
        for crc in (CRC16, CRC24A):
            yield {"crc": CRCS.index(crc), "fillers": 10 * z - crc.length, "harq_length": 1}
        yield {"crc": CRCS.index(CRC24A), "z": 2, "ncb": 100, "harq_length": 1}
        yield from ({"ncb": ncb, "harq_length": 1} for ncb in (0, 8 * z, 50 * z + 1))
        yield from ({"bg2": 0, "ncb": ncb, "harq_length": 1} for ncb in (20 * z, 66 * z + 1))
        yield {"harq_length": good.ncb - good.fillers + 1}
        yield from (
            {name: getattr(good, name) + 2**15} for name in ("ncb", "fillers", "harq_length")
        )

    async def scenario(self) -> None:
        stimulus = self.stimulus
        block = stimulus.whole_block(2, stimulus.sizes[1], CRC16, fillers=1)
        # Its E suits every Qm, so that only the Qm itself is wrong.
        good = stimulus.packets(stimulus.brief(Sending(block, 2, 2), old=stimulus.noise(9)))
        blocks, errors = [], []
        for number, fault in enumerate(self._faults(good.descriptor)):
            if fault.keys() == {"qm"}:
                fault["coded_bits"] = max(fault["qm"], 1)
            bad = good.described(**fault)
            if "harq_length" not in fault and number % 2:
                bad = bad.described(harq_in=0)
            blocks += [replace(bad, llr=bad.llr * (1 + number % 3)), *[good] * (number % 8 == 0)]
            errors += [Error.DESCRIPTOR, *[Error.NONE] * (number % 8 == 0)]
        checked = await self.receive([*blocks, good])
        for got, error in zip(checked, errors, strict=False):
            assert got.error == error, (
                f"the model gives {got.descriptor} the error {got.error.name}"
            )


class LoneBits(ReceiverTest):
    """A test for 0 that overlooks a bit of its field, and so refuses a good descriptor."""

    title = "lone_bits"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        block = stimulus.whole_block(1, stimulus.sizes[0])
        for bit in range(block.places.bit_length()):
            sending = Sending(block, 1 << bit, 1, scale=1 << bit % MAX_SCALE.bit_length())
            brief = stimulus.brief(sending, old=stimulus.noise(1 << bit))
            limit = 1 << bit if 1 << bit <= MAX_ITERATIONS else 1
            yield replace(brief, request=replace(brief.request, iterations=limit))


class BadLengths(ReceiverTest):
    """A packet of the wrong length that hangs the receiver, or leaves sums for the next block."""

    title = "bad_lengths"

    def blocks(self) -> Iterator[Packets | Operation]:
        stimulus, lanes = self.stimulus, self.design.beat_llrs
        block = stimulus.whole_block(1, stimulus.sizes[:3][-1], fillers=2)
        for llr, harq in (
            *((llr, 0) for llr in (-1, 1, -100, 90)),
            *((0, harq) for harq in (-1, 1, -100, 90)),
            (1, -1),
            (-1, 1),
        ):
            sending = stimulus.sending(block, stimulus.between(lanes + 1, 2 * block.places), rv=3)
            old = stimulus.noise(stimulus.between(lanes + 1, block.places))
            brief = stimulus.brief(sending, old=old if harq or stimulus.pick(0, 1) else None)
            good = stimulus.packets(brief).described(harq_out=stimulus.pick(0, 1))
            yield replace(good, llr=_resized(good.llr, llr), harq=_resized(good.harq, harq))
            yield stimulus.revealing(block)
        # It must not wait for all the LLRs that were promised.
        yield stimulus.packets(stimulus.small()).described(coded_bits=MAX_CODED_BITS, qm=1)
        yield stimulus.revealing(block)


def _resized(beats: tuple[int, ...], more: int) -> tuple[int, ...]:
    return (
        (beats * (more + 2))[: len(beats) + more]
        if more > 0
        else beats[: max(len(beats) + more, 1)]
    )


class Backpressure(ReceiverTest):
    """A beat lost, doubled or changed when any of the six channels stalls."""

    title = "backpressure"

    async def scenario(self) -> None:
        stimulus = self.stimulus
        for channel in (*INPUTS, *OUTPUTS):
            self.stall(**{channel: 0.8})
            await self.receive(stimulus.small(harq_in=n % 2 == 0) for n in range(3))
        for name, sink in self.env.agent.sinks.items():
            assert sink.monitor.stalled_beats, f"{name} never stalled"


class BacksUp(ReceiverTest):
    """A queue that overflows: each output in turn stays shut until the receiver takes no more."""

    title = "backs_up"

    async def scenario(self) -> None:
        stimulus, scoreboard = self.stimulus, self.env.scoreboard
        refused = stimulus.packets(stimulus.small()).described(iterations=0)
        longest = stimulus.revealing(stimulus.whole_block(1, stimulus.sizes[:16][-1]))
        queued: dict[str, list[Operation | Packets]] = {
            "m_status": [stimulus.small(), *[refused] * _QUEUED],
            "m_bits": [stimulus.small() for _ in range(8 + 2 * self.design.engines)],
            "m_harq": [longest, longest, longest],
        }
        for name, blocks in queued.items():
            sink = self.env.agent.sinks[name].driver
            sink.hold(ready=False)
            receiving, taken = cocotb.start_soon(self.receive(blocks)), -1
            while taken != scoreboard.blocks:
                taken = scoreboard.blocks
                await self.wait(2 * LONG_STALL)
            sink.hold(ready=True)
            await receiving


class Resets(ReceiverTest):
    """State that outlives one cycle of reset, wherever in a block's way that comes."""

    title = "reset"

    async def scenario(self) -> None:
        stimulus = self.stimulus
        block = stimulus.whole_block(2, stimulus.sizes[1], CRC16)
        sending = stimulus.sending(block, block.places, 4)
        brief = stimulus.brief(sending, old=stimulus.noise(block.places))
        busy = replace(brief, request=replace(brief.request, stop=Stop.CRC))
        await self.receive([stimulus.revealing(block)])
        start = cycle()
        await self.receive([busy, busy])
        span, count = cycle() - start, 2 * self.frames
        for number in range(count):
            sending_task = cocotb.start_soon(self.send([busy, busy]))
            await self.wait(1 + int((number + stimulus.rng.random()) * span / count))
            await self.reset()
            await sending_task
            await self.receive([stimulus.revealing(block)])
