"""Single blocks: the check nodes of each rule, and the rotator."""

from dataclasses import dataclass

from ldpc_cores.build import Build
from ldpc_cores.nr_serial.rules import WithRule
from ldpc_golden import Rule
from ldpc_golden.codes import nr

INDEX_WIDTH = 5
EXTENSION = 2**INDEX_WIDTH - 1  # in place of a column: the row's extension column is its least


@dataclass(frozen=True, kw_only=True)
class CheckNodes(WithRule):
    """One rule's serial check node unit, with its weight table or its erasure and history."""

    PARAMETERS = {"Lanes": "lanes", **WithRule.PARAMETERS}

    lanes: int = 64

    @property
    def top(self) -> str:
        return "ldpc_nr_serial_check_nodes"

    def rule_under_test(self) -> Rule:
        return self.model_rule


@dataclass(frozen=True, kw_only=True)
class Rotator(Build):
    PARAMETERS = {"Lanes": "lanes", "Width": "width"}

    lanes: int = nr.MAX_Z
    width: int = 9

    @property
    def top(self) -> str:
        return "ldpc_rotator"
