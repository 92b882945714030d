"""Keeps the results of the stock flows, which take minutes, until the RTL or the flow changes."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ldpc_cores.build import Build
from ldpc_flow.files import replacing
from ldpc_flow.host.folders import digest
from ldpc_flow.host.toolchain import tool_version
from ldpc_flow.synthesis import elaboration

Figures = dict[str, Any]


def kept(
    build: Build, folder: Path, flow: Path, run: Callable[[], Figures], *tools: str
) -> Figures:
    """`flow` is the file that holds the recipe, and `tools` the versions of any besides Yosys."""
    method = [path.read_bytes() for path in (flow, Path(elaboration.__file__))]
    key = digest(elaboration.rtl_key(build), method, tool_version("yosys"), tools)
    path = folder / f"cache/{flow.stem}-{key}.json"
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        figures = run()
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(figures), encoding="utf-8")
    return figures
