"""The agent of nr_receiver's six channels, and the sequence that feeds its inputs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import cocotb
from cocotb.triggers import gather
from pyuvm import uvm_agent, uvm_sequence, uvm_sequencer

from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_tb.agents.component import Configured, create
from ldpc_tb.agents.config import AgentConfig, StreamConfig, stream_bus
from ldpc_tb.agents.item import OneItem, PacketItem
from ldpc_tb.agents.sink import SinkAgent
from ldpc_tb.agents.source import SourceAgent
from ldpc_tb.cores.nr_receiver.stimulus import Packets

INPUTS, OUTPUTS = ("s_ctrl", "s_llr", "s_harq"), ("m_bits", "m_status", "m_harq")


@dataclass(frozen=True, kw_only=True)
class ReceiverConfig(AgentConfig):
    design: NrReceiver
    dut: Any
    check_layers: bool = True

    def stream(self, channel: str) -> StreamConfig:
        return StreamConfig(
            clock=self.clock,
            reset=self.reset,
            channel=channel,
            bus=stream_bus(self.dut, channel),
            from_dut=channel in OUTPUTS,
        )


class ReceiverAgent(Configured, uvm_agent):
    config: ReceiverConfig

    def build_phase(self) -> None:
        super().build_phase()
        stream = self.config.stream
        self.sources = {name: create(SourceAgent, name, self, stream(name)) for name in INPUTS}
        self.sinks = {name: create(SinkAgent, name, self, stream(name)) for name in OUTPUTS}
        self.sequencer = ReceiverSequencer.create("sequencer", self)

    def connect_phase(self) -> None:
        self.sequencer.agent = self


class ReceiverSequencer(uvm_sequencer):
    """The virtual sequencer."""

    agent: ReceiverAgent


class BlockSequence(uvm_sequence):
    """Each channel may run any way ahead of the others. A reset ends the sequence."""

    sequencer: ReceiverSequencer
    blocks: Sequence[Packets] = ()

    async def body(self) -> None:
        agent = self.sequencer.agent

        async def until_reset() -> None:
            await agent.config.reset.begins()

        async def feed(channel: str, packets: Iterable[Sequence[int]]) -> None:
            for beats in packets:
                if not reset.done():
                    await OneItem(PacketItem(beats=beats)).start(agent.sources[channel].sequencer)

        reset = cocotb.start_soon(until_reset())
        await gather(
            feed("s_ctrl", ([block.descriptor.pack()] for block in self.blocks)),
            feed("s_llr", (block.llr for block in self.blocks)),
            feed("s_harq", (block.harq for block in self.blocks if block.descriptor.harq_in)),
        )
        reset.cancel()
