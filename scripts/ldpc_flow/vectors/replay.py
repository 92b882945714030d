"""Runs the plain SystemVerilog bench on a folder of vectors."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ldpc_flow.errors import ToolError
from ldpc_flow.simulation import job_environment
from ldpc_flow.vectors.folder import BENCH, CHANNEL_FILES, HEADER, read_manifest
from ldpc_golden import InputError
from ldpc_tb.designs import find_design
from ldpc_tb.job import Job


def _run(command: list[str], folder: Path, sim: str) -> tuple[int, str]:
    done = subprocess.run(
        command,
        cwd=folder,
        env=job_environment(Job("", (), "", sim)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    )
    return done.returncode, done.stdout


def _first_error(log: str) -> str:
    found = re.search(r"FAIL: .*|.*(%Error|%Fatal|FATAL|error).*", log)
    return found[0] if found else "it gave no verdict"


@contextmanager
def compiled_bench(folder: Path, sim: str) -> Iterator[list[str]]:
    """The command that runs the bench for this folder's design and sizes."""
    design = find_design(read_manifest(folder)["design"])
    if missing := [name for name in (HEADER, *CHANNEL_FILES) if not (folder / name).is_file()]:
        raise InputError(f"{folder} lacks {', '.join(missing)}")
    with tempfile.TemporaryDirectory(prefix="ldpc-vectors-") as scratch:
        program = f"{scratch}/bench"
        if sim == "verilator":
            build = ["verilator", "--binary", "-Wno-fatal"]
            build += ["--unroll-count", "8", "--expand-limit", "4"]  # for a quick build
            build += ["--Mdir", scratch, "-o", "bench", "--top-module", BENCH.stem]
        else:
            build = ["iverilog", "-g2012", "-o", program, "-s", BENCH.stem]
        status, log = _run([*build, *map(str, design.sources()), str(BENCH)], folder, sim)
        if status:
            raise ToolError(f"the bench does not compile: {_first_error(log)}")
        yield [program] if sim == "verilator" else ["vvp", "-n", program]


def run_bench(command: list[str], folder: Path, sim: str) -> str:
    """The bench's line of success. Any other end raises."""
    status, log = _run(command, folder, sim)
    passed = re.search(r"(?m)^PASS: .*", log)
    if status or not passed:
        raise ToolError(f"{folder}: {_first_error(log)}")
    return passed[0]
