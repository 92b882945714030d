"""An operation of nr_receiver as lines of hex: its words on the six channels."""

from collections.abc import Iterator

import numpy as np

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.operation import Operation, Outcome, Request, from_beats, to_beats
from ldpc_cores.nr_receiver.words import Descriptor
from ldpc_flow.vectors.words import Frame, with_tlast
from ldpc_golden.arrays import Llrs

HARQ_FILES = ("harq_in.hex", "harq_out.hex")


def decoder_frame(operation: Operation, outcome: Outcome) -> Frame:
    """What the decoder inside gets, with the iterations that it takes."""
    combined = operation.combined
    return Frame(combined.code, combined.llr[0], outcome.status.iterations, early_stop=False)


def operation_lines(design: Design, operation: Operation, outcome: Outcome) -> dict[str, list[str]]:
    """By file name. An underscore parts tlast and tid from tdata."""
    lanes, tid = design.beat_llrs, f"{outcome.status.id:02x}_"

    def packet(values: Llrs | None, before: str = "", width: int = 8) -> list[str]:
        beats = () if values is None else to_beats(values, lanes, width)
        return with_tlast([f"{before}{beat:0{lanes * width // 4}x}" for beat in beats])

    return {
        "ctrl.hex": [f"{operation.request.descriptor(outcome.status.id).pack():032x}"],
        "llr.hex": packet(operation.llr),
        "harq_in.hex": packet(operation.old),
        "harq_out.hex": packet(outcome.soft, tid),
        "bits.hex": packet(outcome.bits, tid, 1),
        "status.hex": [f"{outcome.status.pack():016x}"],
    }


def parse_operations(
    design: Design, ctrl_lines: list[str], llr_lines: list[str], harq_lines: list[str]
) -> Iterator[Operation]:
    """Those that `operation_lines` wrote."""
    lanes, llrs, harqs = design.beat_llrs, iter(llr_lines), iter(harq_lines)

    def packet(lines: Iterator[str], count: int) -> Llrs:
        beats = (int(line[2:], 16) for _, line in zip(range(0, count, lanes), lines, strict=False))
        return np.asarray(from_beats(tuple(beats), lanes)[:count])

    for line in ctrl_lines:
        request = Request.of(Descriptor.unpack(int(line, 16)), design)
        old = packet(harqs, request.old_length) if request.old_length else None
        yield Operation(request, packet(llrs, request.sending.coded_bits), old)
