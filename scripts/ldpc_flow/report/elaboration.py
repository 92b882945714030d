"""Finds the functions that only work out constants. Verilator counts their lines, yet no
simulation can run them, and they are no hardware.
"""

import re

_COMMENT = re.compile(r"//.*|/\*[\s\S]*?\*/")
_FUNCTION = re.compile(
    r"\bfunction\b[^;]*?(\w+)\s*\([^()]*(?:\([^()]*\)[^()]*)*\)\s*;([\s\S]*?)\bendfunction\b"
)
_CONSTANT = re.compile(r"\blocalparam\b[^;]*;")


def elaboration_lines(source: str) -> set[int]:
    """The lines of a module's functions that nothing but a `localparam` calls, even indirectly."""
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source)
    if not re.search(r"^\s*module\b", text, flags=re.MULTILINE):
        return set()  # a package's callers are elsewhere
    functions = list(_FUNCTION.finditer(text))
    running = _CONSTANT.sub("", _FUNCTION.sub("", text))
    while called := [f for f in functions if re.search(rf"\b{f[1]}\s*\(", running)]:
        running += "".join(function[2] for function in called)
        functions = [function for function in functions if function not in called]
    return {
        line
        for function in functions
        for line in range(
            text.count("\n", 0, function.start()) + 1, text.count("\n", 0, function.end()) + 2
        )
    }
