"""What the model expects of one operation, and the comparison of each stage with it."""

from dataclasses import asdict
from functools import cached_property

import numpy as np

from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Outcome, Request, from_beats
from ldpc_cores.nr_receiver.words import Descriptor, Error, Status
from ldpc_golden import InputError
from ldpc_golden.arrays import Llrs
from ldpc_golden.transport.combining import Combined
from ldpc_tb.agents.item import Packet
from ldpc_tb.decoder.prediction import Prediction


class Expected:
    """Made from what the monitors saw going in, and completed with what they saw coming out."""

    operation: Operation  # unless there is an error
    decoded: Prediction | None = None  # in the decoder's own environment

    def __init__(
        self, design: NrReceiver, number: int, ctrl: Packet, llr: Packet, harq: Packet | None
    ) -> None:
        self.design, self.number, self.llr_packet = design, number, llr
        self.descriptor = Descriptor.unpack(ctrl.beats[0])
        self.error = self._parse(llr, harq)
        self.status: Status | None = None
        self.bits: Llrs | None = None
        self.soft: Llrs | None = None
        self.done_cycle = 0  # when the status left

    def __str__(self) -> str:
        d = self.descriptor
        return (
            f"block {self.number} (id {d.id}, BG{1 + d.bg2}, Z {d.z}, E {d.coded_bits}, Qm {d.qm}, "
            f"rv {d.rv}, Ncb {d.ncb}, {d.fillers} fillers)"
        )

    def _parse(self, llr: Packet, harq: Packet | None) -> Error:
        try:
            request = Request.of(self.descriptor, self.design)
        except InputError:
            return Error.DESCRIPTOR
        lanes, count, kept = self.design.beat_llrs, request.sending.coded_bits, request.old_length
        if harq and kept and (excess := len(harq.beats) + -kept // lanes):
            return Error.HARQ_LONG if excess > 0 else Error.HARQ_SHORT
        if excess := len(llr.beats) + -count // lanes:
            return Error.LLR_LONG if excess > 0 else Error.LLR_SHORT
        old = from_beats(harq.beats, lanes)[:kept] if harq else None
        self.operation = Operation(request, from_beats(llr.beats, lanes)[:count], old)
        return Error.NONE

    @property
    def combined(self) -> Combined:
        return self.operation.combined

    @cached_property
    def outcome(self) -> Outcome:
        return self.operation.outcome(self.design, self.descriptor.id)

    @property
    def stores(self) -> bool:
        return not self.error and bool(self.descriptor.harq_out)

    @property
    def steps_checked(self) -> int:
        return self.decoded.steps_checked if self.decoded else 0

    @property
    def missing(self) -> str | None:
        if self.stores and self.soft is None:
            return f"the soft buffer of {self}"
        if self.status is None:
            return f"the status of {self}"
        return f"the bits of {self}" if not self.error and self.bits is None else None

    def check_decoder_input(self, decoded: Prediction) -> None:
        code = self.combined.code
        assert not decoded.error, f"{self}: the decoder refuses its input, as {decoded.error.name}"
        assert decoded.code == code, f"{self}: the decoder got {decoded.code}, not {code}"
        self._compare("LLRs at the decoder's input", self.combined.llr[0], decoded.llr)
        self.decoded = decoded

    def check_status(self, packet: Packet) -> None:
        got = Status.unpack(packet.beats[0])
        want = (
            Status(id=self.descriptor.id, error=self.error) if self.error else self.outcome.status
        )
        wrong = [
            f"{name}: model {int(value)}, rtl {getattr(got, name)}"
            for name, value in asdict(want).items()
            if getattr(got, name) != value
        ]
        assert not wrong, f"{self}: the status differs in {'; '.join(wrong)}"
        self.status, self.done_cycle = got, packet.last_cycle

    def check_bits(self, packet: Packet) -> None:
        self.bits = self._unpacked("output bits", packet, self.outcome.bits, 1)

    def check_soft(self, packet: Packet) -> None:
        self.soft = self._unpacked("LLRs of the new soft buffer", packet, self.combined.soft[0], 8)

    def _unpacked(self, what: str, packet: Packet, want: Llrs, width: int) -> Llrs:
        lanes = self.design.beat_llrs
        beats = -(-len(want) // lanes)
        assert packet.tid == self.descriptor.id, f"{self}: the {what} came with tid {packet.tid}"
        assert len(packet.beats) == beats, (
            f"{self}: the {what} came in {len(packet.beats)} beats, not {beats}"
        )
        got, padding = np.split(from_beats(packet.beats, lanes, width), [len(want)])
        self._compare(what, want, got)
        assert not padding.any(), f"{self}: the padding of the {what} is not 0"
        return got

    def _compare(self, what: str, want: Llrs, got: Llrs) -> None:
        wrong = np.flatnonzero(want != got)
        assert not len(wrong), (
            f"{self}: {len(wrong)} {what} differ\n"
            f"  first at number {wrong[0]}: model {want[wrong[0]]}, rtl {got[wrong[0]]}"
        )
