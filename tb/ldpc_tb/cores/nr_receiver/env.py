"""The receiver's environment. It holds the decoder's, passive, which checks every layer."""

from functools import partial
from typing import Any

from pyuvm import uvm_env, uvm_factory

from ldpc_tb.agents.clock_reset import ClockResetAgent
from ldpc_tb.agents.component import Configured, Listener, create
from ldpc_tb.base.cover import Counters
from ldpc_tb.cores.nr_receiver import coverage
from ldpc_tb.cores.nr_receiver.agent import ReceiverAgent, ReceiverConfig
from ldpc_tb.cores.nr_receiver.prediction import Expected
from ldpc_tb.cores.nr_receiver.scoreboard import InnerScoreboard, ReceiverScoreboard
from ldpc_tb.cores.nr_serial.probe import NrSerialProbe
from ldpc_tb.decoder.bench import DecoderBench
from ldpc_tb.decoder.collector import Collector
from ldpc_tb.decoder.config import DecoderConfig
from ldpc_tb.decoder.env import DecoderEnv, instance
from ldpc_tb.decoder.scoreboard import Scoreboard


class ReceiverEnv(Configured, uvm_env):
    config: ReceiverConfig
    inner: DecoderEnv | None = None  # a netlist has no decoder to look at

    def build_phase(self) -> None:
        super().build_phase()
        config = self.config
        self.clock_reset = create(ClockResetAgent, "clock_reset", self, config)
        self.agent = create(ReceiverAgent, "agent", self, config)
        self.scoreboard = create(ReceiverScoreboard, "scoreboard", self, config)
        self.collector: Collector = Collector.create("collector", self)
        self.counters = Counters(config.design.core, coverage.POINTS)
        if config.check_layers:
            uvm_factory().set_type_override_by_type(Scoreboard, InnerScoreboard)
            passive = DecoderConfig(
                clock=config.clock,
                reset=config.reset,
                active=False,
                bench=DecoderBench(config.design.inner, probe=NrSerialProbe),
                dut=instance(config.dut, config.design.instance),
                coverage=False,
            )
            self.inner = create(DecoderEnv, "inner", self, passive)

    def connect_phase(self) -> None:
        scoreboard = self.scoreboard
        for name, source in self.agent.sources.items():
            Listener(name, scoreboard, source.monitor.ap, partial(scoreboard.on_input, name))
        for name, sink in self.agent.sinks.items():
            Listener(name, scoreboard, sink.monitor.ap, partial(scoreboard.on_output, name))
        Listener("blocks", self.collector, scoreboard.block_ap, self.collector.on_block)
        Listener("coverage", self, scoreboard.block_ap, self._sample)
        if self.inner is not None:
            assert isinstance(self.inner.scoreboard, InnerScoreboard)
            self.inner.scoreboard.outer = scoreboard

    def _sample(self, block: Expected) -> None:
        self.counters.sample(coverage.hits(block))

    def record(self) -> dict[str, Any]:
        level = "bits" if self.inner is None else "layers"
        return self.collector.record() | {"level": level, "coverage": self.counters.record()}
