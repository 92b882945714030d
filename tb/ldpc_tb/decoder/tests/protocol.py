"""Tests of the stream contract: stalls, resets and broken blocks."""

from collections import deque
from collections.abc import Iterator

import cocotb

from ldpc_cores.contract import Error
from ldpc_tb.agents.sink import SinkAgent
from ldpc_tb.base.abilities import Ability
from ldpc_tb.decoder.prediction import Prediction
from ldpc_tb.decoder.sequences import library
from ldpc_tb.decoder.stimulus import Block
from ldpc_tb.decoder.test import DecoderTest

_QUEUED = 12  # blocks: more than a core holds, for each that it decodes at once


async def _until_backed_up(test: DecoderTest, pace: int) -> int:
    """Waits until the core takes no more blocks, and returns how many it has taken in all."""
    taken = -1
    while taken != test.env.scoreboard.frames:
        taken = test.env.scoreboard.frames
        await test.wait(3 * pace + 20)
    return taken


class Backpressure(DecoderTest):
    """A beat lost, doubled or changed when any of the four channels stalls."""

    title = "backpressure"
    needs = (Ability.BACKPRESSURE,)

    async def scenario(self) -> None:
        await self.decode(self.stimulus.familiar)
        for stalls in (
            {"ctrl": 0.7, "llr": 0.3},
            {"bits": 1.0},
            {"status": 1.0},
            {"ctrl": 0.4, "llr": 0.2, "bits": 0.4, "status": 0.6},
        ):
            self.stall(**stalls)
            await self.start(library.ShortSequence.create("sequence"))
            if 1.0 in stalls.values():  # so that these results meet this pattern, not the next
                await self.drain()
        await self.drain()
        for sink in (self.streams.bits, self.streams.status):
            assert sink.monitor.stalled_beats, f"{sink.get_name()} never stalled"


class EitherFirst(DecoderTest):
    """A core that holds back the status until the bits are taken, or the other way round.

    The channel that waits stays shut until the core has backed up to its inputs.
    """

    title = "either_first"
    needs = (Ability.BACKPRESSURE,)

    async def scenario(self) -> None:
        scoreboard = self.env.scoreboard
        await self._shut(self.streams.bits, scoreboard.awaiting_status)
        await self._shut(self.streams.status, scoreboard.awaiting_bits)

    async def _shut(self, sink: SinkAgent, other_queue: deque[Prediction]) -> None:
        design, stimulus = self.design, self.stimulus
        code = design.random_code(self.rng(sink.get_name()))
        backed_up, pace = False, await self.block_cycles(code, 1)

        def blocks() -> Iterator[Block]:
            while not backed_up:
                yield stimulus.block(code, stimulus.noisy(code, 2), iterations=1)

        sink.driver.hold(ready=False)
        first_frame = self.env.scoreboard.frames
        sending = cocotb.start_soon(self.send(blocks()))
        taken = await _until_backed_up(self, pace)
        assert taken > first_frame and all(block.frame != first_frame for block in other_queue), (
            f"with {sink.get_name()} shut, nothing came out of the other channel"
        )
        backed_up = True
        sink.driver.hold(ready=True)
        await sending
        await self.drain()


class Reset(DecoderTest):
    """State that outlives a reset, which comes while blocks load, decode, unload or wait."""

    title = "reset"
    needs = (Ability.RESET,)

    async def scenario(self) -> None:
        design, stimulus, rng = self.design, self.stimulus, self.rng("resets")
        resets = max(self.frames // 2, 3)
        await self.decode(stimulus.familiar)
        for index in range(resets):
            code = design.random_code(rng)
            # From the first block's loading to about when its result is offered.
            span = await self.block_cycles(code, 2) + 10
            span += design.lanes(code, code.columns)[1] * design.has_timing
            self.stall(bits=0.5 * (index % 2), status=1.0 * (index % 2))
            blocks = [stimulus.block(code, stimulus.noisy(code, 0), 2) for _ in range(3)]
            sending = cocotb.start_soon(self.send(blocks))
            await self.wait(3 + int(1.3 * span * (index + rng.random()) / resets))
            await self.reset(cycles=1 + index // 2 % 2)
            await sending
            await self._start_afresh()
        if self.bench.has(Ability.BACKPRESSURE):
            bits, status = self.streams.bits, self.streams.status
            for sinks in [bits], [status], [bits, status]:
                self.stall()
                await self._reset_when_backed_up(sinks)

    async def _reset_when_backed_up(self, sinks: list[SinkAgent]) -> None:
        stimulus, code = self.stimulus, min(self.design.codes, key=lambda code: code.n)
        pace, llr = await self.block_cycles(code, 1), stimulus.noisy(code, 2)
        queued = range(_QUEUED * self.design.blocks_at_once)
        for sink in sinks:
            sink.driver.hold(ready=False)
        sending = cocotb.start_soon(self.send(stimulus.block(code, llr, 1) for _ in queued))
        await _until_backed_up(self, pace)
        await self.reset()
        await sending
        self.stall()
        await self._start_afresh()

    async def _start_afresh(self) -> None:
        for channel in ("m_bits", "m_status") * self.bench.has(Ability.STREAMS):
            valid = getattr(self.dut, f"{channel}_tvalid").value
            assert valid == 0, f"{channel}_tvalid is {valid} after a reset"
        assert len(await self.decode([self.stimulus.short_block()])) == 1


class BadBlocks(DecoderTest):
    """A bad control word or `tlast` that hangs the core, gives bits, or harms the next block."""

    title = "bad_blocks"
    needs = (Ability.ERRORS,)

    async def scenario(self) -> None:
        sequence = library.BrokenSequence.create("sequence")
        self.stall(llr=0.05, bits=0.2, status=0.1)
        errors = [block.error for block in await self.decode(sequence)]
        assert errors.count(Error.CTRL) == len(sequence.controls)
        assert errors.count(Error.SHORT) + errors.count(Error.LONG) == len(sequence.lengths)
