"""Counts what a test checked, and measures cycles at the pins."""

import time
from collections import Counter
from dataclasses import dataclass
from typing import Any, Protocol

from pyuvm import uvm_component

from ldpc_tb.agents.clock import cycle


class Checked(Protocol):
    done_cycle: int

    @property
    def steps_checked(self) -> int: ...


@dataclass(frozen=True)
class Throughput:
    """Back to back without early stop, for as many blocks as the core takes at once."""

    code: str
    iterations: int
    iteration_cycles: int | None  # None where loading sets the pace at every limit
    block_cycles: int
    bits_per_clock: float  # information bits


class Collector(uvm_component):
    def build_phase(self) -> None:
        self.layers = 0
        self.done_cycles: list[int] = []  # when each block's status left
        self.counts: Counter[str] = Counter()  # what a test counts, for the report
        self.throughput: list[Throughput] = []
        self._started = cycle(), time.process_time()

    def on_block(self, block: Checked) -> None:
        self.layers += block.steps_checked
        self.done_cycles.append(block.done_cycle)

    def record(self) -> dict[str, Any]:
        return {
            "frames": len(self.done_cycles),
            "layers": self.layers,
            "cycles": cycle() - self._started[0],
            "cpu_seconds": time.process_time() - self._started[1],
            "counts": dict(self.counts),
            "throughput": [vars(entry) for entry in self.throughput],
        }
