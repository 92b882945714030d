"""Runs a user's code blocks through the integer receiver: a design's model, or its RTL."""

from collections.abc import Sequence

import numpy as np

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Outcome, Request
from ldpc_flow.files.frames import Values
from ldpc_flow.sim.choice import STATUS, check_iterations
from ldpc_golden import InputError, Transmission, TransportBlock
from ldpc_golden.arrays import Llrs
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.receiver import Stop


def outcomes(design: Design, operations: Sequence[Operation], sim: str | None) -> list[Outcome]:
    for operation in operations:
        check_iterations(operation.request.iterations, design)
    if sim is None:
        return [operation.outcome(design) for operation in operations]
    if not isinstance(design, NrReceiver):
        raise InputError(f"--sim needs a receiver, such as nr_receiver; {design.name} is a decoder")
    for operation in operations:
        design.check_code(operation.request.sending.block.code)
    from ldpc_flow.sim.rtl_decoder import receive_in_rtl  # loads cocotb

    return receive_in_rtl(design, operations, sim) if operations else []


def _chain(
    block: TransportBlock,
    parts: Sequence[tuple[Transmission, Llrs]],
    limit: int,
    stop: Stop,
    scale: int,
) -> list[Operation]:
    """One code block's transmissions. Only the last needs more than one iteration."""
    chain: list[Operation] = []
    for number, (sent, llr) in enumerate(parts, 1):
        old = chain[-1].combined.soft[0] if chain else None
        last = number == len(parts)
        sending = Sending(block.code_block, len(llr), sent.qm, sent.rv, scale)
        kept = None if old is None else len(old)
        request = Request(sending, limit if last else 1, stop, old_length=kept, harq_out=not last)
        chain.append(Operation(request, llr, old))
    return chain


def receive_transport(
    design: Design,
    block: TransportBlock,
    received: Sequence[tuple[Transmission, Llrs]],
    limit: int,
    stop: Stop,
    scale: int,
    sim: str | None,
) -> dict[str, Values]:
    """For each transmission's bytes, of shape (frames, G): a `TransportResult`, and the statuses.

    The RTL gets every transmission. The scoreboard holds each soft buffer that comes out of it to
    the one that goes back in.
    """
    sendings = [sent for sent, _ in received]
    cuts = [np.cumsum(sent.lengths(block))[:-1] for sent in sendings]
    chains = [
        _chain(block, list(zip(sendings, parts, strict=True)), limit, stop, scale)
        for frames in zip(*(llr for _, llr in received), strict=True)
        for parts in zip(*map(np.split, frames, cuts), strict=True)
    ]
    step = len(received) if sim else 1
    operations = [operation for chain in chains for operation in chain[-step:]]
    done = outcomes(design, operations, sim)[step - 1 :: step]

    def by_block(values: list[int], kind: type) -> Values:
        return np.array(values, kind).reshape(-1, block.code_blocks)

    joined = np.array([outcome.bits[: block.share] for outcome in done])
    joined = joined.reshape(-1, block.code_blocks * block.share)
    each = by_block([outcome.status.crc_ok for outcome in done], bool)
    results = {
        "payload": joined[:, : block.tbs],
        "crc_ok": block.crc.holds(joined) & each.all(axis=1),
        "block_crc_ok": each,
    }
    for name in (*STATUS, "saturated"):
        if not (name == "parity_ok" and stop is Stop.CRC):
            kind = bool if name in ("parity_ok", "blank") else int
            results[name] = by_block([getattr(outcome.status, name) for outcome in done], kind)
    if sim:
        results["done_cycle"] = by_block([outcome.done_cycle or 0 for outcome in done], int)
    return results
