"""Run LDPC test vectors of DPDK's bbdev, and compare bits, status and HARQ buffer."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ldpc_cores.nr_receiver.operation import Operation, Outcome, Request
from ldpc_cores.registry import find_design
from ldpc_flow.commands.options.receiver import add_receiver
from ldpc_flow.files.bbdev import Vector, read_vector
from ldpc_flow.files.frames import Values
from ldpc_flow.sim.receiving import outcomes
from ldpc_golden import InputError, encode
from ldpc_golden.transport.crc import CRC24B
from ldpc_golden.transport.receiver import Stop


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    add_receiver(parser)


def _first(values: Values, count: int, name: str, word: int) -> Values:
    """A buffer may run on to the end of its last word, which has so many values."""
    if not count <= len(values) < count + word:
        unit = "bits" if word == 32 else "bytes"
        raise InputError(f"{name} has {len(values)} {unit}, and the other fields call for {count}")
    return values[:count]


def _bits(buffer: Values, count: int, name: str) -> Values:
    return _first(np.unpackbits(buffer), count, name, 32)


def _difference(ours: Values, theirs: Values, name: str) -> Iterator[str]:
    if len(wrong := np.flatnonzero(ours != theirs)):
        yield f"{name} differs in {len(wrong)} of {len(ours)}, first at {wrong[0]}"


def _encoder(vector: Vector) -> Iterator[str]:
    sending, block = vector.sending, vector.sending.block
    bits = _bits(vector.input, block.k_prime - (block.crc.length if block.crc else 0), "input0")
    bits = block.crc.attach(bits[None]) if block.crc else bits[None]
    word = encode(block.code, np.pad(bits, ((0, 0), (0, block.fillers))))[0]
    sent = word[block.sent_positions(sending.coded_bits, sending.qm, sending.rv)]
    yield from _difference(sent, _bits(vector.output, len(sent), "output0"), "output0")
    if vector.faults:
        yield f"the status is OK, not {_status(vector.faults)}"


def _status(faults: frozenset[str] | set[str]) -> str:
    return "".join(sorted(faults, reverse=True)) or "OK"


def _request(vector: Vector, limit: int) -> Operation:
    sending, flags = vector.sending, vector.flags
    llr = _first(vector.input.view(np.int8), sending.coded_bits, "input0", 4)
    old = None if vector.harq_input is None else vector.harq_input.view(np.int8)
    stop = Stop.PARITY if "ITERATION_STOP_ENABLE" in flags else Stop.NONE
    drop = "CRC_TYPE_24B_DROP" in flags
    if drop and sending.block.crc is None:  # dropped unchecked
        sending = replace(sending, block=replace(sending.block, crc=CRC24B))
    if drop and sending.block.crc != CRC24B:
        raise InputError("CRC_TYPE_24B_DROP does not go with a check of another CRC")
    kept = None if old is None else len(old)
    request = Request(sending, limit, stop, drop, kept, harq_out=vector.harq_output is not None)
    _bits(vector.output, request.out_bits, "output0")
    return Operation(request, llr, old)


def _decoder(vector: Vector, outcome: Outcome) -> Iterator[str]:
    status = outcome.status
    passed = {"SYN": status.parity_ok, "CRC": vector.sending.block.crc is None or status.crc_ok}
    if (faults := {name for name, ok in passed.items() if not ok}) != vector.faults:
        yield f"the status is {_status(faults)}, not {_status(vector.faults)}"
    if "SYN" not in vector.faults:  # each decoder fails in its own way
        expected = _bits(vector.output, len(outcome.bits), "output0")
        yield from _difference(outcome.bits, expected, "output0")
    if vector.harq_output is not None and outcome.soft is not None:
        ours, theirs = outcome.soft, vector.harq_output.view(np.int8)
        if len(ours) == len(theirs):
            yield from _difference(ours, theirs, "harq_output0")
        else:
            yield f"the soft buffer has {len(ours)} LLRs, and harq_output0 {len(theirs)}"


def run(args: argparse.Namespace) -> int:
    design, vectors = find_design(args.design), [read_vector(path) for path in args.files]
    faults: dict[int, str] = {}
    operations: dict[int, Operation] = {}
    for number, (path, vector) in enumerate(zip(args.files, vectors, strict=True)):
        try:
            if vector.encodes:
                faults[number] = "; ".join(_encoder(vector))
            else:
                operations[number] = _request(vector, args.iterations or design.iterations)
                design.check_code(operations[number].combined.code)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    done = outcomes(design, list(operations.values()), args.sim)
    for number, outcome in zip(operations, done, strict=True):
        faults[number] = "; ".join(_decoder(vectors[number], outcome))
    verdicts = [(path, faults[number]) for number, path in enumerate(args.files)]
    for path, verdict in verdicts:
        print(f"FAIL {path}: {verdict}" if verdict else f"pass {path}")
    failed = sum(bool(verdict) for _, verdict in verdicts)
    print(f"{len(verdicts) - failed} passed, {failed} failed")
    return int(failed > 0)
