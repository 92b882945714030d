"""Tests of nr_serial with several engines."""

from ldpc_cores.nr_serial import timing
from ldpc_cores.nr_serial.design import NrSerial
from ldpc_golden.codes import nr
from ldpc_tb.cores.nr_serial.tests import SerialTest
from ldpc_tb.decoder.prediction import Prediction

BUSY = 0.9  # the least share of their time that engines spend on blocks
MIXED_BLOCKS = 40  # for each engine


class Overtaking(SerialTest):
    """A short block that passes a long one although InOrder is set, or waits although it is not."""

    title = "overtaking"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return design.engines > 1

    async def scenario(self) -> None:
        design, stimulus = self.design, self.stimulus
        code = nr.nr_code(2, design.lifting_sizes[0], nr.CORE_ROWS)
        limits = [40, *[1] * 3 * design.engines]
        long, *short = await self.decode(
            stimulus.block(code, stimulus.noisy(code, 0), n, early_stop=False) for n in limits
        )
        behind = sum(block.done_cycle > long.done_cycle for block in short)
        if design.in_order:
            assert behind == len(short)
        else:  # its engine has room for one more block
            assert behind <= 1, f"{behind} short blocks waited for the long one"
            first = short[: design.engines - 1]
            assert all(block.done_cycle < long.done_cycle for block in first), "idle engines"


class BusyEngines(SerialTest):
    """Engines that wait for the loader, the unloader or each other, on a mix of codes."""

    title = "busy_engines"
    check_layers = False

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return not design.in_order

    def _work(self, block: Prediction) -> int:
        """The cycles for which it holds an engine that never has to wait."""
        assert block.status is not None
        used, shape = block.status.iterations, self.design.shape
        if used < block.ctrl.iterations:
            return timing.stop_cycles(block.code, used, shape)
        return timing.decode_cycles(block.code, used, shape)

    async def scenario(self) -> None:
        """Counts the work that falls between the first result and the last block's loading."""
        design, stimulus, rng = self.design, self.stimulus, self.rng("codes")
        count = MIXED_BLOCKS * design.engines // (1 if self.job.signoff else 3)
        codes = [design.random_code(rng) for _ in range(count)]
        blocks = await self.decode(
            stimulus.block(code, stimulus.noisy(code, rng.uniform(1, 4)), 8, early_stop=True)
            for code in codes
        )
        start, end = min(b.done_cycle for b in blocks), blocks[-1].packet.last_cycle
        work = sum(
            max(min(b.done_cycle, end) - max(b.done_cycle - self._work(b), start), 0)
            for b in blocks
        )
        busy = work / (design.engines * (end - start))
        self.notes.append(f"the engines were {busy:.1%} busy")
        assert busy >= BUSY, f"the engines were only {busy:.1%} busy"
