"""nr_serial's cycle counts, measured at the pins."""

import numpy as np

from ldpc_cores.nr_serial import timing
from ldpc_cores.nr_serial.design import NrSerial
from ldpc_golden.codes import nr
from ldpc_tb.agents.component import Listener
from ldpc_tb.agents.item import Packet
from ldpc_tb.cores.nr_serial.tests import ControlTest
from ldpc_tb.decoder.tests.throughput import BackToBack

CHEN_Z = 48


class CycleBudgets(ControlTest, BackToBack):
    """A headline code that takes more cycles than its budget, at the largest Z or at Chen's."""

    title = "cycle_budgets"

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return bool(timing.budgets(design.shape)) and (
            super().applies(design) or design.rule == "dtscms"
        )

    async def scenario(self) -> None:
        for (bg, rows), budget in timing.budgets(self.design.shape).items():
            sizes = [z for z in self.design.lifting_sizes if rows != 13 or z <= CHEN_Z]
            measured = await self.measure(nr.nr_code(bg, sizes[-1], rows), iterations=3)
            assert 0 < (measured.iteration_cycles or 0) <= budget, f"{measured} is over {budget}"


class RowCountCycles(ControlTest):
    """A row count whose iteration, block or early stop takes more cycles than it may."""

    title = "row_count_cycles"
    check_layers = False

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return super().applies(design) and design.engines == 1

    async def scenario(self) -> None:
        design, stimulus, shape = self.design, self.stimulus, self.design.shape
        # Cycles do not depend on MaxZ, so a large build takes only a sample.
        stride = 1 if design.max_z < 16 else 10
        for code in self.row_counts(one_beat=not shape.planned)[::stride]:
            llr = stimulus.noisy(code, 9)
            limits = ((2, False), (2, False), (3, False), (8, True), (8, True))
            checked = await self.decode(stimulus.block(code, llr, *limit) for limit in limits)
            two, three, _, stopped = np.diff([block.done_cycle for block in checked]).tolist()
            each = three - two
            assert two == design.block_cycles(code, 2), f"{code}: {two} cycles a block"
            assert each == design.iteration_cycles(code), f"{code}: {each} cycles an iteration"
            used = int(checked[-1].result.iterations[0])
            assert used < 8, f"{code}: the frame did not stop early"
            assert stopped == timing.stop_cycles(code, used, shape), (
                f"{code}: {stopped} cycles for a block that stops after {used} iterations"
            )
            if not shape.planned:
                assert each <= timing.cycle_budget(code), f"{code}: {each} cycles an iteration"
                assert two <= 2 * each + timing.BLOCK_BUDGET, f"{code}: {two} cycles a block"
                assert stopped <= design.block_cycles(code, used) + each, f"{code}: a late stop"


class LoneBlock(ControlTest):
    """A latency other than the documented one, at the limit or at an early stop."""

    title = "lone_block"
    check_layers = False

    @classmethod
    def applies(cls, design: NrSerial) -> bool:
        return super().applies(design) or design.shape.planned

    async def scenario(self) -> None:
        stimulus, shape = self.stimulus, self.design.shape
        packets: list[Packet] = []
        Listener("bits", self, self.streams.bits.monitor.ap, packets.append)
        headline = [nr.nr_code(bg, self.design.code.z, rows) for bg, rows in timing.BUDGETS]
        sizes = (nr.nr_code(2, z, nr.CORE_ROWS) for z in self.design.lifting_sizes)
        short = {(shape.folds(code), min(shape.column_beats(code), 3)): code for code in sizes}
        for code in (*headline, *self.row_counts()[:2], *short.values()):
            for limit, early_stop in ((2, False), (6, True)):
                llr = stimulus.noisy(code, 4)
                (block,) = await self.decode([stimulus.block(code, llr, limit, early_stop)])
                cycles = block.done_cycle - block.packet.last_cycle
                used = int(block.result.iterations[0])
                expected = timing.latency(code, used, shape, early_stop=early_stop)
                assert cycles == expected, f"{block}: a latency of {cycles}, not {expected}"
                first, last = packets[-1].first_cycle, packets[-1].last_cycle
                wait = first - block.done_cycle
                assert wait == timing.bits_after_status(code, shape), f"{block}: bits after {wait}"
                gaps = (code.info_columns - 1) * timing.unfold_cycles(code, shape)
                assert last - first + 1 == len(packets[-1].beats) + gaps, f"{block}: slow bits"
