"""Has ABC map one slice. Results are cached by the slice's logic, so designs share them."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ldpc_flow.errors import ToolError
from ldpc_flow.files import replacing
from ldpc_flow.host.folders import digest
from ldpc_flow.host.toolchain import tool_version
from ldpc_flow.synthesis.slices import Shape
from ldpc_flow.synthesis.targets import Target
from ldpc_flow.synthesis.tools import KilledError, abc, scratch_folder
from ldpc_golden.disk import write_file

_LARGE = 4000  # gates in a slice
_COSTLY = range(30, 1000)
_MANY = 48  # copies


class Kind(NamedTuple):
    """A library cell with its pins, the output last; or a LUT."""

    name: str
    pins: tuple[str, ...]
    area: float
    levels: int


class Gate(NamedTuple):
    kind: Kind
    inputs: tuple[str, ...]
    output: str


@dataclass(frozen=True)
class Mapper:
    target: Target
    cache: Path

    @cached_property
    def _folder(self) -> Path:
        code = [Path(__file__).with_name(name).read_bytes() for name in ("mapping.py", "slices.py")]
        folder = self.cache / digest(self.target, code, tool_version("yosys"))
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def map(self, shape: Shape, copies: int) -> list[Gate]:
        size, scripts = len(shape.operands) // 2, [self.target.quick]
        if size < _LARGE:
            scripts += self.target.thorough
        if size in _COSTLY and copies >= _MANY:
            scripts += self.target.costly
        path = self._folder / f"{digest(tuple(shape), scripts)}.blif"
        if not path.exists():
            attempts = self._attempts(shape, scripts)
            best = min(attempts, key=lambda blif: self._score(self._parse(blif)))
            with replacing(path) as scratch:
                scratch.write_text(best)
        return self._parse(path.read_text())

    def _attempts(self, shape: Shape, scripts: list[str]) -> list[str]:
        with scratch_folder() as folder:
            write_file(folder / "slice.blif", shape.blif())
            commands = load_library(self.target, folder)
            for index, script in enumerate(scripts):
                commands += f"read_blif slice.blif; strash; {script}; write_blif {index}.out; "
            results = [folder / f"{index}.out" for index in range(len(scripts))]
            try:
                abc(commands, folder, results[0].name)
            except ToolError as error:
                # The thorough scripts give up on some trivial slices; the quick one must work.
                if isinstance(error, KilledError) or not results[0].exists():
                    raise
            attempts = []
            for path in results:
                with suppress(FileNotFoundError):
                    attempts.append(path.read_text())
            if not all(blif.rstrip().endswith(".end") for blif in attempts):
                raise ToolError(f"ABC could not write its result in {folder.parent}")
            return attempts

    def _score(self, gates: list[Gate]) -> float:
        levels: dict[str, int] = {}
        for gate in gates:
            before = max((levels.get(net, 0) for net in gate.inputs), default=0)
            levels[gate.output] = before + gate.kind.levels
        area = sum(gate.kind.area for gate in gates)
        return area * (1 + self.target.level_worth * max(levels.values()))

    def _parse(self, blif: str) -> list[Gate]:
        gates = []
        for statement in blif.replace("\\\n", " ").split("\n."):
            head, *cubes = statement.strip().split("\n")
            keyword, *words = head.split()
            if keyword == "names":
                gates.append(Gate(_lut(len(words) - 1, cubes), tuple(words[:-1]), words[-1]))
            elif keyword == "barbuf":
                gates.append(Gate(_lut(1, ["1 1"]), (words[0],), words[1]))
            elif keyword == "gate":
                pins, nets = zip(*(word.split("=") for word in words[1:]), strict=True)
                area = self.target.areas.get(words[0], 0)
                gates.append(Gate(Kind(words[0], pins, area, len(pins) > 1), nets[:-1], nets[-1]))
        return gates


def load_library(target: Target, folder: Path) -> str:
    """The ABC command that reads the target's cells, whose file this puts into `folder`."""
    if target.library is None:
        return ""
    command, text = target.library
    write_file(folder / "cells.lib", text)
    return f"{command} cells.lib; "


def _lut(inputs: int, cubes: list[str]) -> Kind:
    """From a BLIF cover. Wires and constants are free."""
    real = int(inputs > 1 or (inputs == 1 and cubes in (["0 1"], ["1 0"])))
    return Kind("$lut", (), real, real)
