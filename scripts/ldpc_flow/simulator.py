"""Builds and runs one job with cocotb's runner.

This is a program of its own, because the runner takes its settings from `os.environ`.
"""

import os
import shutil
import sys
from pathlib import Path

from cocotb_tools.runner import Runner, get_runner

from ldpc_flow.folders import compiled_folder, digest, folder_name
from ldpc_flow.toolchain import locked, tool_version
from ldpc_tb.bench import Bench
from ldpc_tb.job import JOB_VARIABLE, Job
from ldpc_tb.paths import RTL

PROGRAMS = {"verilator": "verilator", "icarus": "iverilog"}
BUILD_LOG = "build.log"
RESULTS = "results.xml"
COVERAGE = "coverage.dat"
WAVES = {"verilator": "waves.vcd", "icarus": "waves.fst"}
TIMESCALE = ("1ns", "1ns")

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
    *("-CFLAGS", "-DVL_VALUE_STRING_MAX_WORDS=8192"),
)
# Without the width, Verilator would leave every vector of lanes out of the toggle counts.
COVERAGE_FLAGS = ("--coverage-line", "--coverage-toggle", "--coverage-max-width", "1000000")


def _visibility(bench: Bench) -> str:
    """A Verilator control file that exposes the ports and the probed signals."""
    lines = [f'public_flat_rw -module "{bench.top}" -port "*"']
    lines += [
        f'public_flat_rd -module "{module}" -var "{signal}"'
        for module, signals in bench.PROBED.items()
        for signal in signals
    ]
    return "\n".join(["`verilator_config", *lines, ""])


def _uncounted(sources: list[Path]) -> str:
    """Control lines that keep a RAM's words out of the toggle counts: a macro takes their place."""
    return "".join(
        f'coverage_off -file "*/{path.name}" -lines {number}\n'
        for path in sources
        if path.name == "ldpc_ram.sv"
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if "word_q[Depth]" in line
    )


def _build(runner: Runner, job: Job, bench: Bench) -> Path:
    """Compiles the bench unless that is done, and returns its folder."""
    sources = bench.sources(Path(job.rtl) if job.rtl else RTL)
    flags = [*VERILATOR_FLAGS, *COVERAGE_FLAGS * job.coverage] if job.sim == "verilator" else []
    settings = (bench.top, bench.literals(), flags, job.waves)
    # A changed copy of the RTL is built beside its results, and goes away with them.
    parent = Path(job.folder) if job.rtl else compiled_folder() / job.sim
    folder = parent / f"{folder_name(bench.name)[:80]}-{digest(*settings)}"
    control = _visibility(bench) + _uncounted(sources) * job.coverage
    stamp = folder / "built"
    contents = digest(
        [(str(path), path.read_bytes()) for path in sources],
        control,
        tool_version(PROGRAMS[job.sim]),
        sys.prefix,
    )
    with locked(folder):
        if stamp.exists() and stamp.read_text() == contents:
            return folder
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        if job.sim == "verilator":
            sources.insert(0, folder / "visibility.vlt")
            sources[0].write_text(control)
        runner.build(
            sources=sources,
            hdl_toplevel=bench.top,
            parameters=bench.literals(),
            build_args=flags,
            build_dir=folder,
            timescale=TIMESCALE,
            waves=job.waves,
            log_file=Path(job.folder) / BUILD_LOG,
        )
        stamp.write_text(contents)
    return folder


def main(test_module: str = "ldpc_tb.entry") -> None:
    job = Job.load(Path(os.environ[JOB_VARIABLE]))
    bench = job.bench()
    runner = get_runner(job.sim)
    built = _build(runner, job, bench)
    waves = Path(job.folder) / WAVES[job.sim]
    if job.sim == "verilator":
        arguments = ["+verilator+rand+reset+2", f"+verilator+seed+{job.seed % (2**31 - 1) + 1}"]
        arguments += ["--trace-file", str(waves)] * job.waves
        arguments += [f"+verilator+coverage+file+{COVERAGE}"] * job.coverage
    else:
        arguments = [f"+dumpfile_path={waves}"] * job.waves
    runner.test(
        test_module=test_module,
        hdl_toplevel=bench.top,
        hdl_toplevel_lang="verilog",
        build_dir=built,
        test_dir=job.folder,
        results_xml=str(Path(job.folder) / RESULTS),
        seed=job.seed,
        plusargs=arguments,
        waves=job.waves,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
