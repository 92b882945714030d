"""Yosys's own `synth_xilinx` on a flattened design: slow, but the figures of a stock flow."""

import json
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from ldpc_cores.build import Build
from ldpc_flow.synthesis.elaboration import Cell, read_command
from ldpc_flow.synthesis.memories import BLOCK_RAMS, LUT_RAMS
from ldpc_flow.synthesis.stock import kept
from ldpc_flow.synthesis.tools import scratch_folder, yosys

DESIGN = "nr_serial:MaxZ=16,BeatLlrs=8"

SYNTH = "synth_xilinx -family xcup -flatten -noiopad -noclkbuf"

_SCRIPT = f"""
{{read}} --keep-hierarchy
{SYNTH} -top {{top}}
check -assert
setattr -mod -unset keep_hierarchy
flatten -noscopeinfo
write_json netlist.json
"""
_CLOCKED = ("FD", "RAMB", "SRL")


class Mapped(NamedTuple):
    luts: int
    carry_cells: int
    ffs: int
    brams: float
    lut_levels: int  # MUXF and CARRY cells pass a path on without counting
    dsps: int


def synth_xilinx(build: Build, folder: Path) -> Mapped:
    return Mapped(**kept(build, folder, Path(__file__), lambda: _map(build)._asdict()))


def _map(build: Build) -> Mapped:
    with scratch_folder() as folder:
        yosys(_SCRIPT.format(read=read_command(build, folder), top=build.top), folder)
        modules = json.loads((folder / "netlist.json").read_bytes())["modules"]
    cells = list(modules[build.top]["cells"].values())
    kinds = Counter(cell["type"] for cell in cells)
    return Mapped(
        luts=sum(count * _luts(kind) for kind, count in kinds.items()),
        carry_cells=sum(count for kind, count in kinds.items() if kind.startswith("CARRY")),
        ffs=sum(count for kind, count in kinds.items() if kind.startswith("FD")),
        brams=sum(count * BLOCK_RAMS.get(kind, 0) for kind, count in kinds.items()),
        lut_levels=_levels([cell for cell in cells if not cell["type"].startswith(_CLOCKED)]),
        dsps=sum(count for kind, count in kinds.items() if kind.startswith("DSP")),
    )


def _luts(kind: str) -> int:
    return LUT_RAMS.get(kind, int(kind.startswith(("LUT", "INV", "SRL"))))


def _levels(cells: list[Cell]) -> int:
    arcs: dict[int, tuple[int, list[int]]] = {}  # by net: the LUTs that drive it, and their inputs
    for cell in cells:
        kind, pins = cell["type"], cell["connections"]
        ways = cell["port_directions"]
        inputs = {pin: bits for pin, bits in pins.items() if ways[pin] == "input"}
        if kind in LUT_RAMS:  # only an address reaches the read data without a clock
            inputs = {pin: bits for pin, bits in inputs.items() if pin.startswith(("A", "DPRA"))}
        for pin in (pin for pin in pins if ways[pin] == "output"):
            for at, net in enumerate(pins[pin]):
                reach = at + 1 if kind.startswith("CARRY") else None  # a carry runs only upwards
                sources = [bit for bits in inputs.values() for bit in bits[:reach]]
                arcs[net] = (min(_luts(kind), 1), sources)
    levels: dict[int, int] = {}
    for net in TopologicalSorter({net: arc[1] for net, arc in arcs.items()}).static_order():
        own, sources = arcs.get(net, (0, []))
        levels[net] = own + max((levels[source] for source in sources), default=0)
    return max(levels.values(), default=0)
