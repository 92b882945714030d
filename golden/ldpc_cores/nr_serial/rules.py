"""The RTL parameters that choose the check nodes, and the model's rule that equals them."""

from dataclasses import dataclass
from functools import cached_property

from ldpc_cores.build import Build
from ldpc_golden import InputError, parse_rule
from ldpc_golden.formats import largest
from ldpc_golden.rules import Rule
from ldpc_golden.rules.self_corrected import SelfCorrecting

SIXTEENTHS = 16
# What the RTL sets in each rule.
RULES = {
    "amin": ("floor", "certain", "tuned"),
    "ms": (),
    "oms": ("offset",),
    "nms": ("factor",),
    "smoms": ("offset",),
    "vwsmoms": ("offset",),
    "evwsmoms": ("offset",),
    "scms": ("factor",),
    "dtscms": ("factor", "theta1", "theta2"),
}


@dataclass(frozen=True, kw_only=True)
class WithRule(Build):
    PARAMETERS = {
        "MsgWidth": "msg_width",
        "Rule": "rule",
        "Offset": "offset",
        "Factor": "factor",
        "Theta1": "theta1",
        "Theta2": "theta2",
        "Certain": "certain",
        "Tuned": "tuned",
        "LlrWidth": "input_width",
        "Deep": "deep",
    }

    msg_width: int = 6
    rule: str = "amin"
    offset: int = 2
    factor: int = 13  # this and the thresholds are in sixteenths
    theta1: int = 2
    theta2: int = -18
    certain: int = 1
    tuned: int = 0
    input_width: int = 0  # 0 takes `msg_width`
    deep: int = 0

    def __post_init__(self) -> None:
        if self.rule not in RULES:
            raise InputError(f"Rule is one of {', '.join(RULES)}, not {self.rule!r}")
        self.require("MsgWidth", 5 if self.rule == "amin" else 3, 8)
        self.require("Offset", 0, largest(self.msg_width))
        self.require("Factor", 1, SIXTEENTHS)
        self.require("Theta1", 1 - SIXTEENTHS, SIXTEENTHS - 1)
        self.require("Theta2", -4 * SIXTEENTHS, min(self.theta1, 0) - 1)
        self.require("LlrWidth", 3, self.msg_width)
        for switch in ("Certain", "Tuned", "Deep"):
            self.require(switch, 0, 1)

    @property
    def input_bits(self) -> int:
        return self.input_width or self.msg_width

    def parameters(self) -> dict[str, int | str]:
        return super().parameters() | {"LlrWidth": self.input_bits}

    def require(self, parameter: str, least: int, most: int) -> None:
        if not least <= (value := int(self.parameters()[parameter])) <= most:
            raise InputError(f"{parameter} must be {least} to {most}, not {value}")

    @cached_property
    def model_rule(self) -> Rule:
        fractions = {"factor": self.factor, "theta1": self.theta1, "theta2": self.theta2}
        values = {name: value / SIXTEENTHS for name, value in fractions.items()}
        values |= {"offset": self.offset, "floor": 1, "certain": self.certain}
        values |= {"tuned": 1} if self.tuned else {}
        settings = ",".join(f"{name}={values[name]}" for name in RULES[self.rule] if name in values)
        return parse_rule(f"{self.rule}:{settings}" if settings else self.rule)

    @property
    def self_correcting(self) -> bool:
        return isinstance(self.model_rule, SelfCorrecting)
