"""Cycle counts, measured at the pins."""

from ldpc_golden import Code
from ldpc_tb.base.abilities import Ability
from ldpc_tb.decoder.collector import Throughput
from ldpc_tb.decoder.test import DecoderTest


class BackToBack(DecoderTest):
    """A lost cycle, within an iteration or between blocks. Without formulas, it only measures."""

    title = "throughput"
    check_layers = False  # other tests check the layers; this one needs many cycles

    async def scenario(self) -> None:
        await self.measure(self.design.code, self.design.iterations)

    async def period(self, code: Code, iterations: int) -> int:
        """The cycles from status to status in a steady stream, for the blocks taken at once."""
        at_once, stimulus = self.design.blocks_at_once, self.stimulus
        # A decoder that always stops early runs to its limit only on a hopeless frame.
        llr = stimulus.noisy(code, 1 if self.bench.has(Ability.FULL_RUN) else -8)
        checked = await self.decode(
            stimulus.block(code, llr, iterations, early_stop=False) for _ in range(4 * at_once)
        )
        # The first blocks find the core empty, and the last have nobody behind them.
        cycles = checked[3 * at_once - 1].done_cycle - checked[2 * at_once - 1].done_cycle
        used = {block.status.iterations for block in checked if block.status is not None}
        if self.bench.has(Ability.ITERATION_COUNT):
            assert used == {iterations}, f"{code}: a hopeless frame stopped after {min(used)}"
        expected = self.design.block_cycles(code, iterations) if self.design.has_timing else cycles
        assert cycles == expected, (
            f"{code}, {iterations} iterations: {cycles} cycles, not {expected}"
        )
        return cycles

    def _paced(self, code: Code, least: int) -> tuple[int, ...]:
        """Two limits, one apart, at which decoding and not loading sets the pace; or none."""
        design = self.design
        for limit in range(min(least, design.max_iterations - 1), design.max_iterations):
            if self.bench.has(Ability.ITERATION_LIMIT) and (
                not design.has_timing
                or design.block_cycles(code, limit + 1) - design.block_cycles(code, limit)
                >= design.iteration_cycles(code)
            ):
                return limit, limit + 1
        return ()

    async def measure(self, code: Code, iterations: int) -> Throughput:
        design, paced = self.design, self._paced(code, iterations)
        limits = dict.fromkeys((iterations, *paced))
        periods = {limit: await self.period(code, limit) for limit in limits}
        each = periods[paced[1]] - periods[paced[0]] if paced else None
        if design.has_timing:
            assert each in (design.iteration_cycles(code), None), (
                f"{code}: {each} cycles an iteration"
            )
        bits = design.blocks_at_once * code.k / periods[iterations]
        measured = Throughput(code.name, iterations, each or None, periods[iterations], bits)
        self.env.collector.throughput.append(measured)
        return measured
