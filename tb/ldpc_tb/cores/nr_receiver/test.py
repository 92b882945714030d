"""The base of nr_receiver's tests: reset, sending, stalls and the watchdog."""

import itertools
from collections.abc import Iterable
from typing import Any, ClassVar

import cocotb
from cocotb.triggers import RisingEdge

from ldpc_cores.contract import MAX_ITERATIONS
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation
from ldpc_tb.agents.clock import wait_cycles
from ldpc_tb.agents.clock_reset import ResetItem
from ldpc_tb.agents.component import Listener, create
from ldpc_tb.agents.item import OneItem, Stalls
from ldpc_tb.agents.reset import Reset
from ldpc_tb.base.test import BenchTest
from ldpc_tb.cores.nr_receiver.agent import BlockSequence, ReceiverConfig
from ldpc_tb.cores.nr_receiver.env import ReceiverEnv
from ldpc_tb.cores.nr_receiver.prediction import Expected
from ldpc_tb.cores.nr_receiver.stimulus import Packets, Stimulus
from ldpc_tb.decoder.test import QUIET_CYCLES, SIGNOFF_SCALE

LONG_STALL = 600  # outlasts a small block, so that the receiver backs up


class ReceiverTest(BenchTest):
    """A subclass gives `blocks`, or `scenario`. The scoreboards check every block."""

    check_layers: ClassVar[bool] = True

    def build_phase(self) -> None:
        super().build_phase()
        self.design: NrReceiver = self.bench.design
        self.frames: int = self.bench.frames * (SIGNOFF_SCALE if self.job.signoff else 1)
        self.stimulus = Stimulus(self.design, self.rng("stimulus"))
        self.clock = self.dut.clk_i
        config = ReceiverConfig(
            clock=self.clock,
            reset=Reset(self.dut.rst_ni),
            design=self.design,
            dut=self.dut,
            check_layers=self.check_layers and self.job.check_layers,
        )
        self.env = create(ReceiverEnv, "env", self, config)
        self._checked: list[Expected] = []
        self._stall_sets = itertools.count()

    def connect_phase(self) -> None:
        Listener("checked", self, self.env.scoreboard.block_ap, self._checked.append)

    def blocks(self) -> Iterable[Operation | Packets]:
        raise NotImplementedError

    async def scenario(self) -> None:
        await self.receive(self.blocks())

    async def main(self) -> None:
        await self.reset()
        cocotb.start_soon(self._watchdog())
        await self.scenario()
        await self.drain()
        for sink in self.env.agent.sinks.values():
            sink.driver.hold(ready=True)
        await self.wait(QUIET_CYCLES)
        for name, sink in self.env.agent.sinks.items():
            assert not sink.monitor.beats, f"{name} went on after the last block"

    def record(self) -> dict[str, Any]:
        return self.env.record() | super().record()

    async def wait(self, cycles: int) -> None:
        await wait_cycles(self.clock, cycles)

    async def reset(self) -> None:
        await OneItem(ResetItem()).start(self.env.clock_reset.sequencer)

    async def send(self, blocks: Iterable[Operation | Packets]) -> None:
        """Returns once the receiver has taken the last beat."""
        sequence: BlockSequence = BlockSequence.create("blocks")
        sequence.blocks = [
            b if isinstance(b, Packets) else self.stimulus.packets(b) for b in blocks
        ]
        await sequence.start(self.env.agent.sequencer)

    async def drain(self) -> None:
        await RisingEdge(self.clock)
        # The decoder's bits go on after the receiver's have ended, where fillers follow.
        for scoreboard in (self.env.scoreboard, (self.env.inner or self.env).scoreboard):
            while scoreboard.outstanding:
                await scoreboard.progress.wait()

    async def receive(self, blocks: Iterable[Operation | Packets]) -> list[Expected]:
        """Sends `blocks` to an idle receiver, and returns them checked, with what came out."""
        self._checked.clear()
        await self.send(blocks)
        await self.drain()
        return list(self._checked)

    def stall(self, **probabilities: float) -> None:
        """By channel, the probability of a pause before a beat. The others never pause."""
        agent, number = self.env.agent, next(self._stall_sets)

        def pattern(name: str) -> Stalls:
            longest = LONG_STALL if name in ("s_ctrl", "m_status") else 12
            return Stalls(probabilities.get(name, 0), longest, self.rng(f"{name} stalls {number}"))

        for name, source in agent.sources.items():
            source.driver.stalls = pattern(name)
        for name, sink in agent.sinks.items():
            sink.driver.stall(pattern(name))

    async def _watchdog(self) -> None:
        """Fails the test if, for longer than any block takes, no beat goes in and no block out."""
        design, scoreboard = self.design, self.env.scoreboard
        patience = 2 * design.block_cycles(design.code, MAX_ITERATIONS) + 10 * LONG_STALL
        llr = self.env.agent.sources["s_llr"].monitor
        while True:
            before = scoreboard.checked, len(llr.beats)
            await self.wait(patience)
            assert before != (scoreboard.checked, len(llr.beats)), (
                f"hang: no result for {patience} cycles; {scoreboard.describe_outstanding()}"
            )
