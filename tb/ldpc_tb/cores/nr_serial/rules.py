"""The model's rule for each value of the RTL's `Rule` parameter."""

from ldpc_golden import InputError, parse_rule
from ldpc_golden.rules import Rule

SIXTEENTHS = 16
_SETTINGS = {
    "amin": "",
    "ms": "",
    "oms": ":offset={offset}",
    "nms": ":factor={factor}",
    "smoms": ":offset={offset}",
    "vwsmoms": ":offset={offset}",
    "evwsmoms": ":offset={offset}",
    "scms": ":factor={factor}",
    "dtscms": ":factor={factor},theta1={theta1},theta2={theta2}",
}
RULES = tuple(_SETTINGS)


def model_rule(name: str, offset: int, factor: int, theta1: int, theta2: int) -> Rule:
    """The factor and the thresholds are in sixteenths, as in the RTL."""
    if name not in _SETTINGS:
        raise InputError(f"Rule is one of {', '.join(RULES)}, not {name!r}")
    if not 1 <= factor <= SIXTEENTHS:
        raise InputError(f"Factor is 1 to {SIXTEENTHS} sixteenths, not {factor}")
    if not (abs(theta1) < SIXTEENTHS and theta2 < min(theta1, 0)):
        raise InputError(
            f"Theta1 is -15 to 15, and Theta2 below both it and 0, not {theta1} and {theta2}"
        )
    fractions = {"factor": factor, "theta1": theta1, "theta2": theta2}
    values = {key: value / SIXTEENTHS for key, value in fractions.items()}
    return parse_rule(name + _SETTINGS[name].format(offset=offset, **values))
