"""Writes the FPGA netlist as Verilog, and plans the pin-level tests on it."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from ldpc_flow.folders import folder_name
from ldpc_flow.regression import plan
from ldpc_flow.synthesis.cost import circuit_of, slice_cache, source_key
from ldpc_flow.synthesis.mapping import Mapper
from ldpc_flow.synthesis.netlist import RAM_READ, Netlist, for_fpga
from ldpc_flow.synthesis.targets import LUT6
from ldpc_flow.synthesis.tools import scratch_folder, yosys
from ldpc_flow.toolchain import locked
from ldpc_tb.bench import Bench
from ldpc_tb.designs import all_designs, find_design
from ldpc_tb.job import Job

# The shared tests, which need nothing but the pins.
PIN_TESTS = (
    "smoke outside_codewords random_frames extreme_frames backpressure reset bad_blocks throughput"
)

_SCRIPT = "read_json netlist.json\nwrite_verilog -noattr netlist.v\n"


def netlist_jobs(settings: Job, folder: Path, designs: str | None, tests: str | None) -> list[Job]:
    """As `regression.plan`, but on netlists, which this synthesises into `folder`.

    Without `designs`, each core's small design is taken.
    """
    designs = designs or " ".join(sorted({f"{design.core}_small" for design in all_designs()}))
    settings = replace(settings, folder=f"{settings.folder}/netlist", signoff=False)
    return [
        replace(
            job,
            rtl=str(write_netlist(find_design(job.design), folder)),
            netlist=True,
            check_layers=False,
        )
        for job in plan(settings, designs, tests or PIN_TESTS)
    ]


def write_netlist(bench: Bench, folder: Path) -> Path:
    """Returns a folder that can stand in for rtl/."""
    rtl = folder / "netlists" / folder_name(bench.name)[:80]
    path = rtl / bench.core / f"{bench.top}.v"
    heading = f"// {bench.name} in six-input LUTs, from sources {source_key(bench)}\n"
    with locked(rtl):
        if not (path.exists() and path.read_text().startswith(heading)):
            netlist = for_fpga(circuit_of(bench), Mapper(LUT6, slice_cache(folder)))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.with_name(f"{bench.core}.f").write_text(f"{path.name}\n")
            path.write_text(heading + _verilog(bench, netlist))
    return rtl


def _verilog(bench: Bench, netlist: Netlist) -> str:
    with scratch_folder() as folder:
        (folder / "netlist.json").write_text(json.dumps({"modules": {bench.top: _module(netlist)}}))
        yosys(_SCRIPT, folder)
        text = (folder / "netlist.v").read_text()
    # The parameters do nothing any more, but a simulator refuses to set one that is not there.
    parameters = "".join(f"\n  parameter {k} = {v};" for k, v in bench.literals().items())
    return text[text.index("module ") :].replace(");", ");" + parameters, 1)


def _module(netlist: Netlist) -> dict[str, Any]:
    """In Yosys's JSON, where nets 0 and 1 are written as text."""
    circuit = netlist.circuit

    def nets(literals: list[int]) -> list[int | str]:
        return [literal if literal > 1 else str(literal) for literal in literals]

    def cell(kind: str, parameters: dict[str, Any], **pins: list[int]) -> dict[str, Any]:
        connections = {pin: nets(literals) for pin, literals in pins.items()}
        return {"type": kind, "parameters": parameters, "connections": connections}

    cells = []
    rows = zip(netlist.kind.tolist(), netlist.inputs.tolist(), netlist.output.tolist(), strict=True)
    for index, inputs, output in rows:
        if (kind := netlist.kinds[index]) != RAM_READ:
            width = max(len(kind.pins) - 1, 1)
            table = f"{kind.table:0{1 << width}b}"
            cells.append(cell("$lut", {"WIDTH": width, "LUT": table}, A=inputs[:width], Y=[output]))
    for flop in circuit.flops:
        pins = {"C": circuit.inputs["clk_i"], "R": [flop.reset], "E": [flop.enable]}
        cells.append(cell(f"$_SDFFE_PP{flop.reset_value}P_", {}, D=[flop.d], Q=[flop.q], **pins))
    for index, memory in enumerate(circuit.memories):
        parameters = memory.cell["parameters"] | {"MEMID": f"\\memory{index}"}
        cells.append(cell("$mem_v2", parameters, **memory.pins))
    ports = {
        name: {"direction": direction, "bits": nets(bits)}
        for direction, group in (("input", circuit.inputs), ("output", circuit.outputs))
        for name, bits in group.items()
    }
    return {"ports": ports, "cells": {f"$cell{n}": one for n, one in enumerate(cells)}}
