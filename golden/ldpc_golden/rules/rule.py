"""What a check-node rule is given, and what it must return."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar

from ldpc_golden.arrays import Indices, Llrs
from ldpc_golden.formats import NumberFormat

RULES: dict[str, type["Rule"]] = {}


@dataclass
class CheckNode:
    """One row's checks, as they stand at one update."""

    row: int
    core: bool  # the row has no extension column
    column_degrees: Indices  # shape (degree, 1), in the order of the edges
    number_format: NumberFormat
    iteration: int = 0  # counted from 0
    # The rule's own, kept from one iteration to the next; empty at the first.
    memory: dict[str, Llrs] = field(default_factory=dict)


@dataclass(frozen=True)
class Rule(ABC):
    """A check-node function. A subclass is a frozen dataclass whose fields are its parameters.

    Giving it a `name` makes it known to `parse_rule`.
    """

    name: ClassVar[str]

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if "name" in vars(cls):
            RULES[cls.name] = cls

    def __str__(self) -> str:
        """The form that `parse_rule` reads."""
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        settings = ",".join(f"{key}={value}" for key, value in values.items() if value is not None)
        return f"{self.name}:{settings}" if settings else self.name

    def check_format(self, number_format: NumberFormat) -> None:  # noqa: B027 (optional hook)
        """Raises `InputError` if the rule, as set, has no meaning in this format."""

    @abstractmethod
    def check_to_variable(self, vtc: Llrs, node: CheckNode) -> Llrs:
        """CTV messages for VTC messages, both of shape (degree, checks).

        The edges come in the schedule's order, and among equal minima the first wins. `vtc` is
        already saturated; the caller rounds and saturates the result.
        """
