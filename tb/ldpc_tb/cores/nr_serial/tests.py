"""Tests of nr_serial alone: switching between codes, folding, saturation and the pages."""

import itertools
from dataclasses import replace

import cocotb
import numpy as np

from ldpc_cores.build import Role
from ldpc_cores.contract import MAX_ITERATIONS, Error
from ldpc_cores.nr_serial.design import DESIGNS, NrSerial
from ldpc_cores.nr_serial.timing import folds
from ldpc_golden import Code
from ldpc_golden.channel import BUS_LIMIT
from ldpc_golden.codes import nr
from ldpc_golden.formats import largest
from ldpc_tb.decoder.prediction import Prediction
from ldpc_tb.decoder.stimulus import Block
from ldpc_tb.decoder.test import DecoderTest

ROW_COUNTS = [(bg, n) for bg, most in nr.MAX_ROWS.items() for n in range(nr.CORE_ROWS, most + 1)]


class SerialTest(DecoderTest):
    design: NrSerial

    def row_counts(self, *, one_beat: bool = False) -> list[Code]:
        """A code for each row count of each base graph, in shuffled order.

        With `one_beat` a column is a single beat, so that decoding sets the pace, not loading.
        """
        design, rng = self.design, self.rng("codes")
        sizes = [z for z in design.lifting_sizes if not one_beat or z <= max(design.beat_llrs, 2)]
        chosen = rng.permutation(ROW_COUNTS).tolist()[:: design.code_stride]
        return [nr.nr_code(bg, int(rng.choice(sizes)), rows) for bg, rows in chosen]

    def saturated(self, code: Code, iterations: int) -> Block:
        llr = BUS_LIMIT * (1 - 2 * self.stimulus.codeword(code).astype(np.int32))
        return self.stimulus.block(code, llr, iterations, early_stop=False)


class ControlTest(SerialTest):
    """A test in which the rule has no part, so that the builds that take every code are enough."""

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return design.code_stride == 1


def _has_default_settings(design: NrSerial) -> bool:
    """Promises on how well it decodes hold for the designs' arithmetic, at any size."""
    return any(design.decoder(design.code) == ours.decoder(design.code) for ours in DESIGNS)


def _passed(block: Prediction) -> bool:
    """Whether it has `parity_ok`, and bits that agree with all its information LLRs."""
    assert block.status is not None and block.bits is not None
    sent = block.llr[: block.code.k]
    return block.status.parity_ok and np.array_equal(block.bits[sent != 0], sent[sent != 0] < 0)


class EveryRowCount(SerialTest):
    """A stale read, or a row skipped or repeated, in the order that one row count leaves."""

    title = "every_row_count"

    async def scenario(self) -> None:
        stimulus = self.stimulus
        await self.send(
            stimulus.block(code, stimulus.noisy(code, 1), iterations=2)
            for code in self.row_counts()
        )


class EveryFold(SerialTest):
    """A word, a turn or a hazard that goes wrong at one fold, or in one engine."""

    title = "every_fold"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return design.shape.max_folds > 1

    async def scenario(self) -> None:
        """The least and the greatest Z of each fold."""
        design, stimulus, rng = self.design, self.stimulus, self.rng("codes")
        by_fold = itertools.groupby(design.lifting_sizes, lambda z: folds(z, design.shape.lanes))
        codes = []
        for least, *others in (sizes for _, sizes in by_fold):
            codes += [nr.nr_code(1, least, int(rng.integers(4, 8)))] * design.engines
            codes += [nr.nr_code(2, max([least, *others]), int(rng.integers(28, 43)))]
        await self.send(stimulus.block(c, stimulus.noisy(c, 0), 2, early_stop=False) for c in codes)


class Fillers(SerialTest):
    """Fillers that overflow, or come out as ones; up to all but the punctured columns."""

    title = "fillers"

    async def scenario(self) -> None:
        stimulus, rng = self.stimulus, self.rng("codes")
        codes = [self.design.random_code(rng) for _ in range(4)]
        counts = [1, codes[1].z + 1, 4 * codes[2].z, codes[3].k - codes[3].punctured]
        checked = await self.decode(
            stimulus.block(code, stimulus.noisy(code, 2, count), iterations=4)
            for code, count in zip(codes, counts, strict=True)
        )
        if _has_default_settings(self.design):  # a narrow input makes a filler a weak LLR
            for block, count in zip(checked, counts, strict=True):
                assert block.bits is not None and not block.bits[-count:].any(), f"{block}: fillers"


class SmallAfterLarge(SerialTest):
    """Lanes, rows, messages or decisions of a large saturated block that leak into a small one."""

    title = "small_after_large"

    async def scenario(self) -> None:
        design, stimulus = self.design, self.stimulus
        blocks = []
        for bg, z, rows in ((2, 2, 4), (1, design.lifting_sizes[-2:][0], 5)):
            small = nr.nr_code(bg, z, rows)
            # Two large ones for each engine, to fill both its input buffers.
            blocks += [self.saturated(design.code, n) for n in (1, 2) * design.engines]
            blocks += [stimulus.block(small, stimulus.noisy(small, 3), 3, early_stop=True)]
            blocks += [stimulus.block(small, np.zeros(small.n, dtype=np.int32), 2)]
        await self.send(blocks)


class BeyondMaxZ(SerialTest):
    """A Z above MaxZ, or one that no fold fits, that is decoded or harms the next block."""

    title = "beyond_max_z"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return len(design.lifting_sizes) < len(nr.LIFTING_SIZES)

    async def scenario(self) -> None:
        stimulus, sizes = self.stimulus, self.design.lifting_sizes
        blocks = []
        lacking = [z for z in nr.LIFTING_SIZES if z not in sizes]
        above = next((z for z in lacking if z > self.design.max_z), nr.MAX_Z)
        refused = sorted({z for z in lacking if z <= above} | {lacking[-1]})
        for z in itertools.chain.from_iterable((z, sizes[-1]) for z in refused):
            code = nr.nr_code(2, min(z, above), nr.CORE_ROWS)
            block = stimulus.block(code, stimulus.noisy(code, 2), iterations=1)
            ctrl = replace(block.ctrl, bg=2, z=z, rows=nr.CORE_ROWS)
            blocks.append(replace(block, ctrl=ctrl))
        errors = [block.error for block in await self.decode(blocks)]
        assert errors == [Error.CTRL, Error.NONE] * len(refused)


class LongRun(SerialTest):
    """Saturation that makes a clean or fully saturated frame diverge over 63 iterations."""

    title = "long_run"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return _has_default_settings(design)

    async def scenario(self) -> None:
        stimulus, z = self.stimulus, self.design.lifting_sizes[-1]
        blocks = []
        for bg, rows in ((1, 4), (2, 7), *([(1, 46)] if self.job.signoff else [])):
            code = nr.nr_code(bg, z, rows)
            clean = stimulus.codeword(code).astype(np.int32) * -2 + 1
            clean *= self.rng("levels").integers(8, 24, code.n, dtype=np.int32)
            clean[: code.punctured] = 0
            blocks += [stimulus.block(code, clean, MAX_ITERATIONS, early_stop=False)]
            blocks += [self.saturated(code, MAX_ITERATIONS)]
        for block in await self.decode(blocks):
            assert _passed(block), f"{block} did not survive"


class WrongAtFullScale(SerialTest):
    """A wrong input at full scale that is taken for a known bit, and spreads."""

    title = "wrong_at_full_scale"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return design.max_z == nr.MAX_Z and design.rule == "amin" and _has_default_settings(design)

    async def scenario(self) -> None:
        code = nr.nr_code(1, nr.MAX_Z, nr.CORE_ROWS)
        word = self.stimulus.codeword(code)
        llr = BUS_LIMIT * (1 - 2 * word.astype(np.int32))
        llr[: code.punctured] = 0
        llr[code.punctured + self.rng("errors").choice(code.sent, 16, replace=False)] *= -1
        (block,) = await self.decode([self.stimulus.block(code, llr, 15, early_stop=True)])
        assert block.bits is not None and np.array_equal(block.bits, word[: code.k]), (
            f"{block}: 16 wrong bits were not corrected"
        )


class WeightOverflow(SerialTest):
    """A weighted minimum that wraps around, once the weight has grown past the messages' range."""

    title = "weight_overflow"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return design.rule == "evwsmoms" and _has_default_settings(design)

    async def scenario(self) -> None:
        """Among saturated bits, each extension bit is a lone minimum at its input limit."""
        code = nr.nr_code(2, self.design.lifting_sizes[:8][-1], 20)
        (block,) = await self.decode([self.saturated(code, 16)])
        least, greatest = block.model.extremes("CTV")
        assert min(-least, greatest) > largest(self.design.msg_width), "no message was clipped"


class PagesRunOut(ControlTest):
    """A page overwritten before it is checked or unloaded, while the consumer is away."""

    title = "snapshots_run_out"  # as released

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return super().applies(design) or design.role is Role.VARIANT

    async def scenario(self) -> None:
        design, stimulus = self.design, self.stimulus
        code = nr.nr_code(2, design.lifting_sizes[:8][-1], 6)
        for sink in (self.streams.bits, self.streams.status):
            sink.driver.hold(ready=False)
            blocks = [
                stimulus.block(code, stimulus.noisy(code, margin), 6, early_stop=True)
                for margin in (-3, 4, 0, -3, 2, 0) * design.engines
            ]
            sending = cocotb.start_soon(self.send(blocks))
            await self.wait(5 * design.block_cycles(code, 6))
            sink.driver.hold(ready=True)
            await sending
            await self.drain()
        assert self.env.probe is None or self.events["stall for a page"]
