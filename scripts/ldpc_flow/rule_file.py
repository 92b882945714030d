"""A user's own rule on the command line: `--rule FILE.py[:key=value,...]`.

Only the command line comes here. `parse_rule` never runs a file, so stored names stay mere data.
"""

import copyreg
import inspect
import traceback
from functools import cache
from pathlib import Path
from typing import Any

from ldpc_golden import InputError, Rule, parse_rule
from ldpc_golden.rules import known_rules


def read_rule(text: str) -> Rule:
    """Like `parse_rule`, but the name may be a Python file that defines one rule."""
    head, _, settings = text.partition(":")
    if not head.endswith(".py"):
        return parse_rule(text)
    return parse_rule(f"{_load(head, Path(head).read_bytes()).name}:{settings}")


@cache
def _load(path: str, source: bytes) -> type[Rule]:
    rules = known_rules()
    before = dict(rules)
    try:
        exec(compile(source, path, "exec"), {"__name__": __name__, "__file__": path})
    except Exception as error:
        lines = [
            at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == path
        ]
        place = f"{path}, line {lines[-1]}" if lines else path
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None
    finally:
        new = [rule for name, rule in rules.items() if before.get(name) is not rule]
        rules.update({name: old for name, old in before.items() if old.__module__ != __name__})
    if len(new) != 1 or inspect.isabstract(new[0]):
        raise InputError(f"{path} must define one Rule, with a `name` and `check_to_variable`")
    (rule,) = new
    if rules[rule.name] is not rule:
        raise InputError(f"{path}: there is a rule named {rule.name!r} already")
    if "__dataclass_fields__" not in vars(rule):
        raise InputError(f"{path}: {rule.__name__} needs @dataclass(frozen=True)")
    # The source travels with the rule, so a worker needs no copy of the file.
    copyreg.pickle(rule, lambda instance: (_restore, (path, source, vars(instance))))
    return rule


def _restore(path: str, source: bytes, state: dict[str, Any]) -> Rule:
    rule = object.__new__(_load(path, source))
    vars(rule).update(state)
    return rule
