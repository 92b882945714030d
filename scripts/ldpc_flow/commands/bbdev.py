"""Run LDPC test vectors of DPDK's bbdev, and compare bits, status and HARQ buffer."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ldpc_flow.commands.options.receiver import add_receiver, decoded
from ldpc_flow.files.bbdev import Operation, read_operation
from ldpc_flow.files.frames import Values
from ldpc_golden import InputError, encode
from ldpc_golden.transport.combining import combine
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


def _encoder(operation: Operation) -> Iterator[str]:
    sending, block = operation.sending, operation.sending.block
    bits = _bits(operation.input, block.k_prime - (block.crc.length if block.crc else 0), "input0")
    bits = block.crc.attach(bits[None]) if block.crc else bits[None]
    word = encode(block.code, np.pad(bits, ((0, 0), (0, block.fillers))))[0]
    sent = word[block.sent_positions(sending.coded_bits, sending.qm, sending.rv)]
    yield from _difference(sent, _bits(operation.output, len(sent), "output0"), "output0")
    if operation.faults:
        yield f"the status is OK, not {_status(operation.faults)}"


def _status(faults: frozenset[str] | set[str]) -> str:
    return "".join(sorted(faults, reverse=True)) or "OK"


def _decoder(operation: Operation, args: argparse.Namespace) -> Iterator[str]:
    sending, block, flags = operation.sending, operation.sending.block, operation.flags
    length = block.k_prime - (CRC24B.length if "CRC_TYPE_24B_DROP" in flags else 0)
    expected = _bits(operation.output, length, "output0")
    llr = _first(operation.input.view(np.int8), sending.coded_bits, "input0", 4)
    old = None if operation.harq_input is None else operation.harq_input.view(np.int8)
    combined = combine(sending, llr, old)
    stop = Stop.PARITY if "ITERATION_STOP_ENABLE" in flags else Stop.NONE
    result = decoded(args, block, combined, stop)

    passed = {"SYN": result.parity_ok[0], "CRC": block.crc is None or result.crc_ok[0]}
    if (faults := {name for name, ok in passed.items() if not ok}) != operation.faults:
        yield f"the status is {_status(faults)}, not {_status(operation.faults)}"
    if "SYN" not in operation.faults:  # each decoder fails in its own way
        yield from _difference(result.bits[0, :length], expected, "output0")
    if operation.harq_output is not None:
        ours, theirs = combined.soft[0], operation.harq_output.view(np.int8)
        if len(ours) == len(theirs):
            yield from _difference(ours, theirs, "harq_output0")
        else:
            yield f"the soft buffer has {len(ours)} LLRs, and harq_output0 {len(theirs)}"


def run(args: argparse.Namespace) -> int:
    verdicts = []
    for path, operation in [(path, read_operation(path)) for path in args.files]:
        try:
            faults = _encoder(operation) if operation.encodes else _decoder(operation, args)
            verdicts.append((path, "; ".join(faults)))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    for path, verdict in verdicts:
        print(f"FAIL {path}: {verdict}" if verdict else f"pass {path}")
    failed = sum(bool(verdict) for _, verdict in verdicts)
    print(f"{len(verdicts) - failed} passed, {failed} failed")
    return int(failed > 0)
