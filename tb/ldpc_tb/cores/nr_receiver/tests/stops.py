"""Tests of the CRC, and of the three ways to stop."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ldpc_cores.contract import MAX_ITERATIONS
from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_cores.nr_receiver.words import CRCS
from ldpc_cores.nr_serial.timing import folds
from ldpc_golden.arrays import Bits
from ldpc_golden.transport.code_block import CodeBlock
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.crc import CRC16, CRC24A
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.cores.nr_receiver.stimulus import CLEAN
from ldpc_tb.cores.nr_receiver.test import ReceiverTest

_CRCS = [crc for crc in CRCS if crc]


def _flipped(bits: Bits, place: int) -> Bits:
    changed = bits.copy()
    changed[place] ^= 1
    return changed


class CrcTest(ReceiverTest):
    def sent(
        self, block: CodeBlock, bits: Bits, stop: Stop, limit: int = 3, mean: float | None = None
    ) -> Operation:
        """At about rate 1/2."""
        sending = self.stimulus.sending(block, block.k_prime + 8 * block.code.z)
        return Operation(Request(sending, limit, stop), self.stimulus.received(sending, bits, mean))


class Stops(CrcTest):
    """A stop that is an iteration late or early, or by the wrong rule; a CRC that stays on."""

    title = "stops"

    def blocks(self) -> Iterator[Operation]:
        stimulus = self.stimulus
        for crc, stop in product(CRCS, Stop):
            if crc is None and stop is Stop.CRC:
                continue
            block = stimulus.block(crc)
            bits = stimulus.payload(block)
            yield self.sent(block, bits, stop, 6, mean=5)
            hopeless = self.sent(block, bits, stop, 2, mean=0.3)
            yield replace(hopeless, request=replace(hopeless.request, drop_crc=bool(crc)))
            if stop is Stop.CRC:
                # With the limit at the iteration that passes, and at the one before.
                clean = self.sent(block, bits, stop, MAX_ITERATIONS)
                used = clean.outcome(self.design).status.iterations
                for limit in {MAX_ITERATIONS, used, max(used - 1, 1)}:
                    yield replace(clean, request=replace(clean.request, iterations=limit))
        block = stimulus.whole_block(2, stimulus.sizes[0], CRC16)
        yield self.sent(block, 1 - stimulus.payload(block), Stop.CRC, MAX_ITERATIONS)


class CrcEdges(CrcTest):
    """A CRC that overlooks a bit at the end of a word or a block, or that takes in a filler."""

    title = "crc_edges"

    async def scenario(self) -> None:
        stimulus, lanes = self.stimulus, self.design.inner.shape.lanes
        by_fold = {folds(z, lanes): z for z in stimulus.sizes}
        cases: list[tuple[Operation, bool]] = []
        for number, z in enumerate([*by_fold.values(), *stimulus.sizes[1:3]]):
            bg, crc = 1 + (number % 2 and z > 3), _CRCS[number % len(_CRCS)]
            block = stimulus.whole_block(bg, z, crc, stimulus.between(1, min(3 * z, 9 * z - 12)))
            bits, stop = stimulus.payload(block), (Stop.CRC, Stop.PARITY)[number % 2]
            cases.append((self.sent(block, bits, stop), True))
            for place in (0, z - 1, block.k_prime - 1):
                cases.append((self.sent(block, _flipped(bits, place), stop), False))
            cases.append((self._with_a_filler_of_one(block, bits), True))
        for crc in _CRCS:
            block = stimulus.block(crc)
            cases.append(
                (self.sent(block, _flipped(stimulus.payload(block), 1), Stop.PARITY), False)
            )
        checked = await self.receive(operation for operation, _ in cases)
        for got, (_, holds) in zip(checked, cases, strict=True):
            assert got.status and (holds or not got.status.crc_ok), f"{got}: a wrong word passed"
        passed = sum(bool(got.status and got.status.crc_ok) for got in checked)
        assert passed > len(by_fold), f"only {passed} of the right words passed"

    def _with_a_filler_of_one(self, block: CodeBlock, bits: Bits) -> Operation:
        """A transmitter's first filler is 1, and the checks are strong enough to say so."""
        longer = replace(block, fillers=block.fillers - 1)
        whole = self.stimulus.received(Sending(longer, longer.places, 1), np.append(bits, 1))
        llr = np.delete(whole, block.k_prime - block.code.punctured)
        return Operation(Request(Sending(block, len(llr), 1), 3, Stop.NONE), llr)


class Zeros(CrcTest):
    """A block that passes its CRC because the decoder learned nothing, and decided all zeros."""

    title = "zeros"

    async def scenario(self) -> None:
        stimulus, cases = self.stimulus, []
        for crc, stop in zip(_CRCS, Stop, strict=True):
            block = stimulus.block(crc)
            z, systematic = block.code.z, block.k_prime - block.code.punctured
            sending = Sending(block, systematic + 6 * z, 1)
            inputs = np.full((5, sending.coded_bits), CLEAN, np.int8)
            inputs[1] = 0  # an empty slot
            inputs[2, systematic:] = 0  # no parity
            inputs[3, :-1] = 0  # one parity bit alone
            inputs[4, :systematic] = 0  # parity alone
            cases += [
                (Operation(Request(sending, 3, stop), llr), not n) for n, llr in enumerate(inputs)
            ]
        cases += [(operation, False) for operation in self._one_lane_undecided()]
        cases += [(operation, True) for operation in self._decided_late()]
        checked = await self.receive(operation for operation, _ in cases)
        for got, (_, passes) in zip(checked, cases, strict=True):
            assert got.status and got.status.crc_ok == passes, f"{got}: crc_ok is not {passes}"

    def _decided_late(self) -> Iterator[Operation]:
        """An erasure leaves bits at 0 for an iteration, in which the checks already hold."""
        stimulus = self.stimulus
        for z in stimulus.sizes[1], stimulus.sizes[-1]:
            block = stimulus.whole_block(1, z, CRC16)
            sending, lost = Sending(block, 24 * z, 1), stimulus.rng.permutation(20 * z)
            erased = (np.where(np.arange(24 * z) == place, 0, CLEAN) for place in lost)
            tried = (Operation(Request(sending, 6, Stop.PARITY), e.astype(np.int8)) for e in erased)
            yield next(op for op in tried if op.outcome(self.design).status.iterations > 1)

    def _one_lane_undecided(self) -> Iterator[Operation]:
        """Few bits stay at 0, in lanes and words that differ: those with no check that can tell."""
        stimulus = self.stimulus
        for _ in range(self.frames):
            block = stimulus.block(CRC24A)
            sending = Sending(block, block.k_prime + 2 * block.code.z, 1)
            best, llr = None, np.full(sending.coded_bits, CLEAN, np.int8)
            for place in stimulus.rng.permutation(len(llr)):
                llr[place] = 0
                best = Operation(Request(sending, 2, Stop.CRC), llr.copy())
                if not best.outcome(self.design).status.crc_ok:
                    break
            assert best is not None
            yield best
