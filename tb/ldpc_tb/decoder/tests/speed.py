"""Times a steady stream of blocks, for `ldpc bench`."""

import time
from typing import Any

from ldpc_tb.agents.clock import cycle
from ldpc_tb.base.abilities import Ability
from ldpc_tb.decoder.test import DecoderTest

LEAST_CYCLES = 4000


class Speed(DecoderTest):
    """The compiled twin predicts, with layer checks and without, as it does in a long run."""

    title = "speed"
    needs = (Ability.MODEL,)
    listed = False
    fast_model = True

    async def scenario(self) -> None:
        design, stimulus, code = self.design, self.stimulus, self.design.code
        count = max(LEAST_CYCLES // design.block_cycles(code, design.iterations), 1)
        first, *blocks = [
            stimulus.block(code, stimulus.noisy(code, 0.5), design.iterations, early_stop=False)
            for _ in range(1 + count * design.blocks_at_once)
        ]
        await self.decode([first])  # compiles the twin, and fills every cache
        cycles, seconds = cycle(), time.process_time()
        await self.decode(blocks)
        self._speed = (cycle() - cycles) / (time.process_time() - seconds)

    def record(self) -> dict[str, Any]:
        return {"cycles_a_second": self._speed}
