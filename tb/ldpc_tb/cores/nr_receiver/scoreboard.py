"""Checks each block's soft buffer, bits and status, and tells the decoder's scoreboard of it."""

from collections import deque
from dataclasses import replace
from functools import cached_property

from ldpc_cores.nr_receiver.words import Descriptor, Status
from ldpc_golden import Result, decode
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.agents.item import Packet
from ldpc_tb.base.scoreboard import InOrderScoreboard
from ldpc_tb.cores.nr_receiver.agent import INPUTS, OUTPUTS, ReceiverConfig
from ldpc_tb.cores.nr_receiver.prediction import Expected
from ldpc_tb.decoder.model_choice import Twin
from ldpc_tb.decoder.prediction import Prediction
from ldpc_tb.decoder.scoreboard import Scoreboard

DECODER = "the decoder's input"


class ReceiverScoreboard(InOrderScoreboard):
    config: ReceiverConfig

    def build_phase(self) -> None:
        super().build_phase()
        self.blocks = 0
        self._seen: dict[str, deque[Packet]] = {name: deque() for name in INPUTS}
        self._awaiting: dict[str, deque[Expected]] = {name: deque() for name in (*OUTPUTS, DECODER)}

    def on_reset(self) -> None:
        super().on_reset()
        for queues in (self._seen, self._awaiting):
            for kept in queues.values():
                kept.clear()

    @property
    def outstanding(self) -> int:
        return len(self.pending) + max(map(len, self._seen.values()))

    def on_input(self, channel: str, packet: Packet) -> None:
        self._seen[channel].append(packet)
        ctrls, llrs, harqs = self._seen.values()
        if not (ctrls and llrs):
            return
        if (combines := Descriptor.unpack(ctrls[0].beats[0]).harq_in) and not harqs:
            return
        packets = ctrls.popleft(), llrs.popleft(), harqs.popleft() if combines else None
        block = Expected(self.config.design, self.blocks, *packets)
        self.blocks += 1
        self.pending.append(block)
        for name in (
            "m_status",
            *("m_bits", DECODER) * (not block.error),
            *["m_harq"] * block.stores,
        ):
            self._awaiting[name].append(block)

    def next_for(self, name: str) -> Expected:
        assert self._awaiting[name], f"a packet came on {name} with no block pending"
        return self._awaiting[name].popleft()

    def on_output(self, channel: str, packet: Packet) -> None:
        block = self.next_for(channel)
        checks = block.check_bits, block.check_status, block.check_soft
        checks[OUTPUTS.index(channel)](packet)
        self._publish()


class _InnerPrediction(Prediction):
    """The decoder's own view of a block whose CRC has a say in when it stops."""

    outer: Expected

    @cached_property
    def result(self) -> Result:
        request, used = self.outer.operation.request, self.outer.outcome.status.iterations
        if request.sending.block.crc is None or request.stop is Stop.NONE:
            return self.model.result()
        decoder = self.design.decoder(self.code)
        result = decode(self.code, decoder, self.llr, iterations=used, early_stop=False)
        return replace(result, parity_ok=result.parity_ok & (request.stop is Stop.PARITY))


class InnerScoreboard(Scoreboard):
    """The CRC's fields lie outside the stream contract. The receiver's status shows them."""

    outer: ReceiverScoreboard

    def predict(self, ctrl: Packet, llr: Packet, twin: Twin) -> Prediction:
        ctrl = replace(ctrl, beats=(ctrl.beats[0] % 2**32,))
        block = _InnerPrediction(self.config.design, (), self.frames, ctrl, llr, twin=twin)
        block.outer = self.outer.next_for(DECODER)
        block.outer.check_decoder_input(block)
        return block

    def check_status(self, block: Prediction, packet: Packet) -> None:
        word = packet.beats[0] & ~Status(id=0, crc_ok=1).pack()
        super().check_status(block, replace(packet, beats=(word,)))
