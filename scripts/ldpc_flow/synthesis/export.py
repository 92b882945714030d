"""Writes the netlist of stock `synth_xilinx` for simulation, and plans the pin-level tests on it.

Yosys has no behaviour for its block RAM and DSP cells, so this netlist is made without them.
"""

from dataclasses import replace
from pathlib import Path

from ldpc_cores.build import Build
from ldpc_cores.registry import built_in
from ldpc_flow.files import replacing
from ldpc_flow.host.folders import digest, folder_name
from ldpc_flow.host.locks import locked
from ldpc_flow.host.toolchain import tool_version
from ldpc_flow.sim.regression import plan_jobs
from ldpc_flow.synthesis.elaboration import read_command, rtl_key
from ldpc_flow.synthesis.tools import scratch_folder, yosys
from ldpc_flow.synthesis.xilinx import SYNTH
from ldpc_golden.disk import write_file
from ldpc_tb.base.bench import bench_of
from ldpc_tb.base.test import tests_of
from ldpc_tb.launch.job import Job

# Tests that need nothing but the pins. A core runs those that it has.
PIN_TESTS = (
    *("smoke", "outside_codewords", "random_frames", "extreme_frames", "bad_blocks"),
    *("random_operations", "rows_meet", "crc_edges", "bad_lengths"),
    *("backpressure", "reset", "throughput"),
)
NETLIST, CELLS = "netlist.sv", "cells_sim.v"

_SCRIPT = f"""
{{read}} --keep-hierarchy
setattr -unset ram_style -unset ramstyle
{SYNTH} -nobram -nodsp -top {{top}}
check -assert
setattr -mod -unset keep_hierarchy
flatten -noscopeinfo
opt_clean -purge
splitnets
write_verilog -noattr {NETLIST}
write_file {CELLS} +/xilinx/cells_sim.v
"""


def netlist_jobs(settings: Job, folder: Path, designs: str | None, tests: str | None) -> list[Job]:
    """As `regression.plan_jobs`, but on netlists, which this synthesises into `folder`.

    Without `designs`, each core's small design is taken.
    """
    cores = built_in()
    designs = designs or " ".join(core.small.name for core in cores.cores if core.small)
    builds = {build.name: build for build in cores.select(designs, settings.seed)}
    if tests is None:
        offered = [tests_of(bench_of(cores.core(build.core), build)) for build in builds.values()]
        tests = " ".join(title for title in PIN_TESTS if any(title in own for own in offered))
    settings = replace(settings, folder=f"{settings.folder}/netlist", signoff=False)
    return [
        replace(
            job,
            rtl=str(write_netlist(builds[job.design], folder)),
            netlist=True,
            check_layers=False,
        )
        for job in plan_jobs(settings, designs, tests or PIN_TESTS[0])
    ]


def write_netlist(build: Build, folder: Path) -> Path:
    """Returns a folder that can stand in for rtl/."""
    rtl = folder / "netlists" / folder_name(build.name)[:80]
    own, stamp = rtl / build.core, rtl / "made"
    key = digest(rtl_key(build), _SCRIPT, tool_version("yosys"))

    def seal() -> str:
        """It covers the files, so that damaged ones are made again."""
        return digest(key, [path.read_bytes() for path in sorted(own.glob("[!.]*"))])

    with locked(rtl):
        if not stamp.exists() or stamp.read_text(encoding="utf-8", errors="replace") != seal():
            own.mkdir(parents=True, exist_ok=True)
            for stale in own.iterdir():
                stale.unlink()
            with scratch_folder() as work:
                yosys(_SCRIPT.format(read=read_command(build, work), top=build.top), work)
                write_file(own / CELLS, (work / CELLS).read_bytes())
                write_file(own / NETLIST, _with_parameters(build, (work / NETLIST).read_text()))
            write_file(own / f"{build.core}.f", f"{CELLS}\n{NETLIST}\n")
            with replacing(stamp) as scratch:
                scratch.write_text(seal(), encoding="utf-8")
    return rtl


def _with_parameters(build: Build, netlist: str) -> str:
    """They do nothing any more, but a simulator refuses to set a parameter that is not there."""
    parameters = ", ".join(f"parameter {name} = {v}" for name, v in build.literals().items())
    return netlist.replace(f"module {build.top}(", f"module {build.top} #({parameters}) (", 1)
