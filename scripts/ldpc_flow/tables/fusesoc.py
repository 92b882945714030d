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
    lines = [f'    depend: ["{_full_name(needs)}"]', "", "parameters:"]
    for name, value in design.parameters().items():
        kind = "str" if isinstance(value, str) else "int"
        lines.append(f"  {name}: {{datatype: {kind}, paramtype: vlogparam}}")
    return [
        *lines,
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
