"""What a schedule is, and the decoder state that it shows after each of its steps."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from ldpc_golden.arrays import Llrs
from ldpc_golden.codes import Code
from ldpc_golden.formats import NumberFormat
from ldpc_golden.rules import Rule


@dataclass(frozen=True)
class State:
    """The decoder after one step, such as a layer. The arrays are live: the next step changes them.

    Messages are indexed by row, with shape (degree, z, frames): edges in column order, then checks.
    """

    iteration: int  # counted from 0
    step: int  # within the iteration, counted from 0
    ends_iteration: bool
    rows: Sequence[int]  # whose CTV messages this step wrote
    columns: Sequence[int]  # whose APP values this step wrote
    app: Llrs  # shape (columns, z, frames)
    ctv: Sequence[Llrs]
    vtc: Sequence[Llrs]  # saturated, as each row's check nodes get them
    memory: Sequence[dict[str, Llrs]]  # each row's `CheckNode.memory`, in the rule's own layout


class Schedule(ABC):
    """The order in which messages pass."""

    name: ClassVar[str]

    @abstractmethod
    def run(
        self, code: Code, rule: Rule, number_format: NumberFormat, llr: Llrs
    ) -> Iterator[State]:
        """Iterates without end from `llr`, shape (frames, n), as `number_format.load` gives it."""
