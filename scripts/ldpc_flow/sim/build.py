"""Builds and runs one job with cocotb's runner.

This is a program of its own, because the runner takes its settings from `os.environ`.
"""

import hashlib
import os
import shutil
import signal
import sys
from pathlib import Path
from typing import Any

from cocotb_tools.runner import Runner, get_runner

from ldpc_cores.build import Build
from ldpc_cores.file_list import FileList
from ldpc_flow.host.folders import compiled_folder, digest, folder_name
from ldpc_flow.host.locks import locked
from ldpc_flow.host.toolchain import tool_version
from ldpc_flow.sim import commercial, icarus, verilator
from ldpc_flow.sim.simulators import SIMULATORS
from ldpc_golden.disk import check_room, write_file
from ldpc_tb.base.bench import Bench
from ldpc_tb.launch.job import JOB_VARIABLE, Job
from ldpc_tb.launch.lifetime import PARENT_VARIABLE

BUILD_LOG = "build.log"
RESULTS = "results.xml"
COVERAGE = "coverage.dat"
LIMIT_VARIABLE = "LDPC_WALL_LIMIT"  # seconds after the build, at which SIGALRM ends the run

VERILATOR_FLAGS = (
    "--no-public-flat-rw",
    "--assert",
    # Registers start random, so that a missing reset shows.
    *("--x-initial", "unique"),
    # Lane loops stay loops: unrolled, they take many times longer to compile.
    *("--unroll-count", "8"),
    # The same goes for copies of wide vectors.
    *("--expand-limit", "4"),
    # Lint has its own target; a user's changed RTL should still simulate.
    "-Wno-fatal",
)
# Without the width, Verilator would leave every vector of lanes out of the toggle counts.
COVERAGE_FLAGS = ("--coverage-line", "--coverage-toggle", "--coverage-max-width", "1000000")
# By default Verilator leaves out deep RAMs, wide words, and names that start with an underscore.
TRACE_FLAGS = (
    "--trace",
    "--trace-underscore",
    *("--trace-max-array", str(2**24)),
    *("--trace-max-width", str(2**24)),
)


def _visibility(bench: Bench) -> str:
    """A Verilator control file that exposes the ports and the probed signals."""
    lines = [f'public_flat_rw -module "{bench.design.top}" -port "*"']
    visible = bench.visible()
    lines += [
        f'public_flat_rd -module "{module}" -var "{signal}"'
        for module, signals in ({"*": ["*"]} if visible is None else visible).items()
        for signal in signals
    ]
    return "\n".join(["`verilator_config", *lines, ""])


def _uncounted(design: Build, sources: list[Path]) -> str:
    """Control lines that leave out other cores' files, and a RAM's words: a macro has those."""
    borrowed = (rtl.files() for rtl in design.rtl.borrowed)
    others = (path for files in borrowed for path in (*files.sources, *files.headers()))
    return "".join(f'coverage_off -file "{path}"\n' for path in others) + "".join(
        f'coverage_off -file "*/{path.name}" -lines {number}\n'
        for path in sources
        if path.name == "ldpc_ram.sv"
        for number, line in enumerate(path.read_text("latin-1").split("\n"), 1)
        if "word_q[Depth]" in line
    )


def _seal(contents: str, program: Path) -> bytes:
    """What a build's stamp holds. It covers the program, so that a damaged one is built again."""
    code = program.read_bytes() if program.is_file() else b""
    return f"{contents} {hashlib.sha256(code).hexdigest()} {os.access(program, os.X_OK)}".encode()


def _build(runner: Runner, job: Job, bench: Bench, files: FileList) -> Path:
    """Compiles the bench with Verilator or Icarus unless that is done, and returns its folder."""
    design, sources = bench.design, files.sources
    flags = [*VERILATOR_FLAGS, *COVERAGE_FLAGS * job.coverage, *TRACE_FLAGS * job.waves]
    flags = flags if job.sim == "verilator" else []
    settings = (design.top, design.literals(), flags, job.waves, job.core, job.brief)
    # A changed copy of the RTL is built beside its results, and goes away with them.
    parent = Path(job.folder) if job.rtl else compiled_folder() / job.sim
    folder = parent / f"{folder_name(bench.name)[:80]}-{digest(*settings)}"
    control = _visibility(bench) + _uncounted(design, sources) * job.coverage
    stamp = folder / "built"
    program = folder / (design.top if job.sim == "verilator" else icarus.PROGRAM)
    log = Path(job.folder) / BUILD_LOG
    contents = digest(
        [(str(path), path.read_bytes()) for path in (*sources, *files.headers())],
        verilator.source_arguments(files),
        control,
        tool_version(SIMULATORS[job.sim].programs[0]),
        sys.prefix,
    )
    with locked(folder):
        if stamp.exists() and stamp.read_bytes() == _seal(contents, program):
            return folder
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        if job.sim == "verilator":
            write_file(folder / "visibility.vlt", control)
            flags += [f"-G{name}={value}" for name, value in design.literals().items()]
            flags += ["visibility.vlt", *verilator.source_arguments(files)]
            verilator.build(design.top, flags, folder, log)
        else:
            icarus.build(runner, design, files, folder, log, waves=job.waves)
        check_room(folder)  # Icarus does not notice that it wrote only a part
        write_file(stamp, _seal(contents, program))
    return folder


def _run_settings(job: Job) -> dict[str, Any]:
    """Further arguments of `runner.test`, for Verilator or Icarus."""
    waves = Path(job.folder) / SIMULATORS[job.sim].waves
    if job.sim == "icarus":
        # With -n, a $stop ends the run, where it would ask for commands.
        plusargs = [f"+dumpfile_path={waves}"] * job.waves
        return {"test_args": ["-n"], "plusargs": plusargs, "waves": job.waves}
    plusargs = ["+verilator+rand+reset+2", f"+verilator+seed+{job.simulator_seed}"]
    plusargs += ["--trace-file", str(waves)] * job.waves
    plusargs += [f"+verilator+coverage+file+{COVERAGE}"] * job.coverage
    return {"plusargs": plusargs, "waves": job.waves}


def main(test_module: str = "ldpc_tb.launch.entry") -> None:
    job = Job.load(Path(os.environ[JOB_VARIABLE]))
    bench = job.bench()
    files = bench.design.files(Path(job.rtl) if job.rtl else None)
    runner = get_runner(job.sim)
    if SIMULATORS[job.sim].commercial:
        built = Path(job.folder)
        settings = commercial.build(runner, job, bench.design, files, built / BUILD_LOG)
    else:
        built, settings = _build(runner, job, bench, files), _run_settings(job)
    os.environ[PARENT_VARIABLE] = str(os.getpid())
    signal.setitimer(signal.ITIMER_REAL, float(os.environ.get(LIMIT_VARIABLE, 0)))
    runner.test(
        test_module=test_module,
        hdl_toplevel=bench.design.top,
        hdl_toplevel_lang="verilog",
        build_dir=built,
        test_dir=job.folder,
        results_xml=str(Path(job.folder) / RESULTS),
        seed=job.seed,
        **settings,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
