"""Checks every layer, every output bit and every status, as deep as the bench allows."""

from collections import deque

from pyuvm import uvm_analysis_port

from ldpc_cores.contract import Error, Status
from ldpc_tb.agents.item import Packet
from ldpc_tb.backdoor.probe import Snapshot
from ldpc_tb.base.scoreboard import InOrderScoreboard
from ldpc_tb.decoder.config import DecoderConfig
from ldpc_tb.decoder.model_choice import Twin
from ldpc_tb.decoder.prediction import Prediction

# A core may still be iterating on a block that has stopped early, while its result leaves.
_KEPT_AFTER_RESULT = 4


class Scoreboard(InOrderScoreboard):
    """Listens to the monitors and the probe, and publishes each `Prediction` that it has checked.

    `layer_ap` does so after every snapshot, with the model at `Prediction.state`; `block_ap` once
    the status and the bits are both in.
    """

    config: DecoderConfig

    def build_phase(self) -> None:
        super().build_phase()
        self.layer_ap = uvm_analysis_port("layer_ap", self)
        self.frames = 0
        self._ctrls: deque[Packet] = deque()
        self._packets: deque[Packet] = deque()
        self.awaiting_status: deque[Prediction] = deque()
        self.awaiting_bits: deque[Prediction] = deque()
        self._valid: dict[int, Prediction] = {}  # by `Snapshot.block`
        self._valid_count = 0

    def on_reset(self) -> None:
        super().on_reset()
        for kept in (self._ctrls, self._packets, self.awaiting_status, self.awaiting_bits):
            kept.clear()
        self._valid, self._valid_count = {}, 0

    @property
    def outstanding(self) -> int:
        return len(self.pending) + max(len(self._ctrls), len(self._packets))

    def on_ctrl(self, packet: Packet) -> None:
        self._ctrls.append(packet)
        self._pair()

    def on_llr(self, packet: Packet) -> None:
        self._packets.append(packet)
        self._pair()

    def _pair(self) -> None:
        if not (self._ctrls and self._packets):
            return
        config, packets = self.config, (self._ctrls.popleft(), self._packets.popleft())
        twin = Twin.NEVER
        if config.fast_model or config.probed:
            twin = Twin.ALWAYS if config.fast_model else Twin.ONCE_IT_PAYS
        block = self.predict(*packets, twin)
        self.frames += 1
        self.awaiting_status.append(block)
        self.pending.append(block)
        if block.error == Error.NONE:
            self.awaiting_bits.append(block)
            self._valid[self._valid_count] = block
            self._valid_count += 1

    def predict(self, ctrl: Packet, llr: Packet, twin: Twin) -> Prediction:
        design, lacking = self.config.design, self.config.bench.lacking
        return Prediction(design, lacking, self.frames, ctrl, llr, twin=twin)

    def on_snapshot(self, snapshot: Snapshot) -> None:
        assert snapshot.block in self._valid, "the core is decoding a block that it was not sent"
        block = self._valid[snapshot.block]
        block.check_snapshot(snapshot)
        self.layer_ap.write(block)

    def on_status(self, packet: Packet) -> None:
        assert self.awaiting_status, f"status {packet.beats[0]:#010x} came with no block pending"
        block = self._answered(self.awaiting_status, Status.unpack(packet.beats[0]).id)
        self.check_status(block, packet)
        self._publish()

    def check_status(self, block: Prediction, packet: Packet) -> None:
        block.check_status(packet, layers_checked=self.config.probed)

    def on_bits(self, packet: Packet) -> None:
        assert self.awaiting_bits, f"bits with tid {packet.tid} came with no block pending"
        self._answered(self.awaiting_bits, packet.tid).check_bits(packet)
        finished = [number for number, block in self._valid.items() if block.bits is not None]
        for number in finished[: -_KEPT_AFTER_RESULT * self.config.design.blocks_at_once]:
            del self._valid[number]
        self._publish()

    def _answered(self, waiting: deque[Prediction], block_id: int | None) -> Prediction:
        """The oldest block; or, where results may overtake each other, the oldest with that id."""
        if self.config.design.in_order:
            return waiting.popleft()
        block = next((block for block in waiting if block.ctrl.id == block_id), None)
        assert block is not None, f"a result came with id {block_id}, which no pending block has"
        waiting.remove(block)
        return block
