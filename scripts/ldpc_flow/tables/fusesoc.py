"""FuseSoC's core files, made from the file lists.

They lie in rtl/ itself, because FuseSoC wants a core's files below it. What the cores share is a
core of its own, so that a system with two decoders compiles it once.
"""

from collections import Counter
from importlib.metadata import version
from pathlib import Path

from ldpc_cores.build import Role
from ldpc_cores.design import Design
from ldpc_cores.paths import RTL
from ldpc_cores.registry import all_designs
from ldpc_cores.wrapper import Wrapper
from ldpc_flow.tables import HEADER

LIBRARY = "ldpc:decoders"
_SHARED_FOLDERS = ("common", "cnu")
# For each vendor's tool: its files in rtl/vendor with their types, and its options.
_VENDORS = {
    "vivado": (
        {"clock.xdc": "xdc", "vivado.tcl": "tclSource"},
        ["flow: vivado", "flow_options: {part: xcku5p-ffvb676-2-e, pnr: none}"],
    ),
    "quartus": (
        {"clock.sdc": "SDC", "quartus.tcl": "tclSource"},
        [
            "default_tool: quartus",
            "tools: {quartus: {family: Cyclone 10 GX, device: 10CX220YF780E5G}}",
        ],
    ),
}


def generate() -> dict[Path, str]:
    cores = [design for design in all_designs() if design.role is Role.MAIN]
    inner = {d.core: d.inner for d in cores if isinstance(d, Wrapper)}  # a core that it depends on
    users = Counter(path for d in cores if d.core not in inner for path in d.sources())
    shared = [path for path in users if users[path] > 1 or path.parent.name in _SHARED_FOLDERS]
    shared.sort(key=lambda path: (not path.stem.endswith("_pkg"), path))
    common = _start("common", "What the LDPC decoders share", shared)
    texts = {"common": [*common, "", "targets:", "  default:", "    filesets: [rtl]"]}
    for design in cores:
        below = inner.get(design.core)
        own = [p for p in design.sources() if p not in (below.sources() if below else shared)]
        texts[design.core] = _start(design.core, f"The LDPC decoder {design.top}", own)
        texts[design.core] += _rest(design, below.core if below else "common")
    return {RTL / f"{name}.core": "\n".join([*lines, ""]) for name, lines in texts.items()}


def _full_name(core: str) -> str:
    return f"{LIBRARY}:{core}:{version('ldpc-decoders')}"


def _start(core: str, description: str, sources: list[Path]) -> list[str]:
    return [
        "CAPI=2:",
        HEADER.replace("//", "#").rstrip(),
        f"name: {_full_name(core)}",
        f"description: {description}",
        "",
        "filesets:",
        "  rtl:",
        "    file_type: systemVerilogSource",
        "    files:",
        *(f"      - {path.relative_to(RTL)}" for path in sources),
    ]


def _rest(design: Design, needs: str) -> list[str]:
    lines = [f'    depend: ["{_full_name(needs)}"]']
    for tool, (files, _) in _VENDORS.items():
        lines += [f"  {tool}:", "    files:"]
        lines += [f"      - vendor/{name}: {{file_type: {kind}}}" for name, kind in files.items()]
    lines += ["", "parameters:", "  SYNTHESIS: {datatype: bool, paramtype: vlogdefine}"]
    for name, value in design.parameters().items():
        kind = "str" if isinstance(value, str) else "int"
        lines.append(f"  {name}: {{datatype: {kind}, paramtype: vlogparam}}")
    lines += [
        "",
        "targets:",
        "  default:",
        "    filesets: [rtl]",
        "  lint:",
        "    filesets: [rtl]",
        f"    toplevel: {design.top}",
        f"    parameters: [{', '.join(design.PARAMETERS)}]",
        "    flow: lint",
        "    flow_options:",
        "      tool: verilator",
        "      verilator_options: [-Wall, --unroll-count 8]",
    ]
    for tool, (_, options) in _VENDORS.items():
        lines += [
            f"  {tool}:",
            "    description: Builds the core without pins. It has not been run with the tool",
            f"    filesets: [rtl, {tool}]",
            f"    toplevel: {design.top}",
            f"    parameters: [SYNTHESIS=true, {', '.join(design.PARAMETERS)}]",
            *(f"    {line}" for line in options),
        ]
    return lines
