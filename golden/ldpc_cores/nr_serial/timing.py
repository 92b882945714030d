"""The cycle counts of ldpc_nr_serial. The regression holds the pins to them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from ldpc_cores.nr_serial.order import active_layers
from ldpc_golden import Code
from ldpc_golden.codes import nr

WRITE_LATENCY = 5  # from a row's last read to the earliest read of its first write
DEEP_STAGES = 4  # what the deep pipeline adds to that
TURNAROUND = 9  # between blocks, beyond one cycle for each write of the last row
PIPELINE = 22  # before a lone block's first read, and after its check's last
BITS_AFTER_STATUS = 5
PLANNER_TURNAROUND = 20  # these two stand in for the above, beyond the write latency
PLANNER_PIPELINE = 35
STATUS_AFTER_STOP = 2  # of those, the cycles in which the engine is free
SHARING = 2  # with several engines, a block waits a cycle before its engine, and a cycle after
# Cycles an iteration that the order must reach, by (base graph, rows).
BUDGETS = {(1, 46): 316, (1, 13): 180, (1, 4): 80, (2, 42): 205}
DEEP_BUDGETS = {  # the same by lanes, for the deep pipeline at Z = 384
    96: {(1, 46): 1160, (1, 4): 325, (2, 42): 700},
    24: {(1, 46): 4430, (1, 4): 1230, (2, 42): 2600},
}
BLOCK_BUDGET = 40  # the most that a block may take beyond its iterations


@dataclass(frozen=True)
class Shape:
    """What a build's cycles depend on. The defaults are those of `nr_serial`."""

    lanes: int = nr.MAX_Z
    max_folds: int = 1
    deep: bool = False
    ram_latency: int = 1
    engines: int = 1
    beat_llrs: int = 64

    @property
    def planned(self) -> bool:
        return self.deep or self.max_folds > 1

    @property
    def write_latency(self) -> int:
        return WRITE_LATENCY + DEEP_STAGES * self.deep

    def folds(self, code: Code) -> int:
        return folds(code.z, self.lanes)

    def column_beats(self, code: Code) -> int:
        return -(-code.z // self.beat_llrs)


RELEASED = Shape()


def folds(z: int, lanes: int) -> int:
    """The least power of two that brings Z down to the lanes."""
    return 1 << ((z - 1) // lanes).bit_length()


def budgets(shape: Shape) -> dict[tuple[int, int], int]:
    return DEEP_BUDGETS.get(shape.lanes, {}) if shape.planned else BUDGETS


def cycle_budget(code: Code) -> int:
    return BUDGETS.get((code.bg or 0, len(code.rows)), 13 * code.circulants // 10 + 4)


@lru_cache(maxsize=256)
def _run(code: Code, iterations: int, shape: Shape) -> tuple[list[int], dict[tuple[int, int], int]]:
    """The cycle of each iteration's last read, and from when each word may be read again."""
    readable: dict[tuple[int, int], int] = defaultdict(int)
    now = writes_end = 0
    parts, ends = shape.folds(code), []
    for _ in range(iterations):
        for layer in active_layers(code):
            row = code.rows[layer.row]
            shifts = dict(zip(row.columns, row.shifts, strict=True))
            for part in range(parts):
                for column in layer.reads:
                    now = max(now + 1, readable[column, (part + shifts[column]) % parts])
                now = max(now, writes_end)
                writes_end = now + len(layer.writes)
                for slot, column in enumerate(layer.writes, now + shape.write_latency):
                    readable[column, (part + shifts[column]) % parts] = slot
        ends.append(now)
    return ends, readable


def read_cycles(code: Code, iterations: int, shape: Shape = RELEASED) -> list[int]:
    """The cycle of each iteration's last read; the block's first read is cycle 1."""
    return list(_run(code, iterations, shape)[0])


def iteration_cycles(code: Code, shape: Shape = RELEASED) -> int:
    """Of every iteration but the first, which has no earlier writes to wait for."""
    first, second = read_cycles(code, 2, shape)
    return second - first


def _last_write(code: Code, iterations: int, shape: Shape) -> int:
    reads = read_cycles(code, 2, shape)[0] + (iterations - 1) * iteration_cycles(code, shape)
    return reads + len(active_layers(code)[-1].writes)


def decode_cycles(code: Code, iterations: int, shape: Shape = RELEASED) -> int:
    """From an engine's taking one block to its taking the next, without early stop."""
    beyond = shape.write_latency + PLANNER_TURNAROUND if shape.planned else TURNAROUND
    return _last_write(code, iterations, shape) + beyond


def load_cycles(code: Code, shape: Shape) -> int:
    return code.columns * (shape.column_beats(code) + shape.folds(code) - 1) + 2


def unfold_cycles(code: Code, shape: Shape) -> int:
    """The pause before each column of bits."""
    return shape.folds(code) if shape.max_folds > 1 else 0


def unload_cycles(code: Code, shape: Shape) -> int:
    column = shape.column_beats(code) + unfold_cycles(code, shape)
    return code.info_columns * column + shape.ram_latency + 4


def bits_after_status(code: Code, shape: Shape) -> int:
    return BITS_AFTER_STATUS + shape.ram_latency - 1 + unfold_cycles(code, shape)


def _check_cycles(code: Code, shape: Shape) -> int:
    return shape.folds(code) * sum(len(layer.reads) for layer in active_layers(code))


def _check_lag(code: Code, iterations: int, shape: Shape) -> int:
    """With the planner, checks are a cycle apart, so they fall behind iterations with no stall."""
    behind = shape.planned and _check_cycles(code, shape) == iteration_cycles(code, shape)
    return (iterations - 1) * behind


def stop_cycles(code: Code, iterations: int, shape: Shape = RELEASED) -> int:
    """The same as `decode_cycles` for a block that stops early: its check comes on top.

    That reads in the decoder's order: close behind the last writes, or, with the planner, once
    they are all done.
    """
    if shape.planned:
        fixed = shape.write_latency + shape.ram_latency + PLANNER_PIPELINE - STATUS_AFTER_STOP
        check = _check_cycles(code, shape) + _check_lag(code, iterations, shape)
        return _last_write(code, iterations, shape) + check + fixed
    ends, readable = _run(code, iterations, shape)
    now = ends[-1]
    for layer in active_layers(code):
        for column in layer.reads:
            now = max(now + 1, readable[column, 0])
    return now + PIPELINE - STATUS_AFTER_STOP


def latency(
    code: Code, iterations: int, shape: Shape = RELEASED, *, early_stop: bool = True
) -> int:
    """From a lone block's last beat to its status, if it takes this many iterations."""
    # The input's buffer holds two beats, so that of a short column sits out earlier pauses too.
    pauses = 1 + max(3 - shape.column_beats(code), 0)
    around = pauses * (shape.folds(code) - 1) + STATUS_AFTER_STOP + SHARING * (shape.engines > 1)
    unchecked = 0 if early_stop else _check_lag(code, iterations, shape)
    return stop_cycles(code, iterations, shape) + around - unchecked
