"""Runs the plain SystemVerilog bench on a folder of vectors, with the RTL that its list names."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ldpc_cores.core import Core
from ldpc_cores.file_list import FileList, read_file_list
from ldpc_cores.paths import ROOT, RTL
from ldpc_cores.registry import find_design
from ldpc_flow.errors import ToolError
from ldpc_flow.sim.dialect import compiled_sources
from ldpc_flow.sim.run import job_environment
from ldpc_flow.sim.verilator import source_arguments
from ldpc_flow.vectors.folder import BENCH, CHANNEL_FILES, FILE_LIST, HEADER, read_manifest
from ldpc_flow.vectors.operations import HARQ_FILES
from ldpc_golden import InputError
from ldpc_golden.disk import write_file
from ldpc_tb.launch.job import Job
from ldpc_tb.launch.lifetime import tied


def _run(command: list[str], folder: Path, sim: str) -> tuple[int, str]:
    done = subprocess.run(
        command,
        cwd=folder,
        env=job_environment(Job("", (), "", sim)),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        preexec_fn=tied(),
    )
    return done.returncode, done.stdout


def _first_error(log: str) -> str:
    found = re.search(r"FAIL: .*|.*(%Error|%Fatal|FATAL|error).*", log)
    return found[0] if found else "it gave no verdict"


def _from_elsewhere(path: Path, manifest: dict[str, Any], stock: FileList) -> Path | None:
    """The root that the list names, if it is as exported by an installation that is not here."""
    lines = path.read_text("utf-8-sig", errors="surrogateescape").splitlines()
    if not lines or not all(line.startswith("/") for line in lines):
        return None
    root = Path(lines[-1]).parent.parent
    if "sources" in manifest:
        unedited = lines == manifest["sources"]
    else:  # an older export, whose list can be judged by its form alone
        ours = (source for source in stock.sources if source.is_relative_to(ROOT))
        moved = {str(root / source.relative_to(ROOT)) for source in ours}
        unedited = moved >= set(lines) and ".." not in root.parts
    return root if unedited and not any(map(os.path.exists, lines)) else None


def _listed(path: Path) -> FileList:
    listed = read_file_list(path)
    if missing := listed.missing():
        raise InputError(f"{path} names {missing[0]}, which does not exist")
    return listed


def chosen_rtl(folder: Path, core: Core | None = None) -> tuple[FileList, str]:
    """The files that a replay compiles, and the words that tell the user so."""
    manifest, path = read_manifest(folder), folder / FILE_LIST
    if core is not None:
        if manifest.get("top") != core.top:
            raise InputError(f"{folder} has vectors for {manifest.get('top')}, not for {core.top}")
        files = core.rtl.files()
        files.add(BENCH)
        return files, f"the RTL that {core.folder} describes"
    if "core" in manifest:  # a user's, for which there is no stock RTL to fall back on
        if not path.is_file():
            raise InputError(f"there is no {path}; give --core, for the RTL to replay on")
        return _listed(path), f"the RTL that {path} names"
    stock = FileList([*find_design(manifest["design"]).sources(), BENCH])
    if not os.path.lexists(path):
        return stock, f"the stock RTL in {RTL}, since there is no {path}"
    if root := _from_elsewhere(path, manifest, stock):
        which = f"the stock RTL in {RTL}, since {path} names that of {root}, which is not here"
        doubt = "" if "sources" in manifest else "; if you meant RTL of your own, correct that path"
        return stock, which + doubt
    listed = _listed(path)
    if not (others := [source for source in listed.sources if source not in stock.sources]):
        exported = manifest.get("sources") in (None, list(map(str, listed.sources)))
        if exported and len(listed.sources) < len(stock.sources):
            listed.sources = stock.sources
            return listed, f"the stock RTL in {RTL}, which has gained files since {path} was made"
        return listed, f"the stock RTL in {RTL}, as {path} names it"
    where = os.path.commonpath(others)
    return listed, f"the RTL that {path} names, with {len(others)} of its files from {where}"


def current_header(folder: Path, manifest: dict[str, Any], files: FileList) -> bytes:
    """The folder's header. A parameter that came after the export gets its former value."""
    header = (folder / HEADER).read_bytes()
    if "core" in manifest:
        return header
    design = find_design(manifest["design"])
    rtl = b"".join(path.read_bytes() for path in files.sources if path.stem == design.top)
    for name, value in design.FORMER_VALUES.items():
        word = re.compile(rb"\b%s\b" % name.encode())
        if name not in manifest["parameters"] and word.search(rtl) and not word.search(header):
            header = header.replace(b"#(", b"#(.%s(%d), " % (name.encode(), value))
    return header


@contextmanager
def compiled_bench(folder: Path, sim: str, files: FileList) -> Iterator[list[str]]:
    """The command that runs the bench for this folder's design and sizes."""
    manifest = read_manifest(folder)
    needed = [
        HEADER,
        *CHANNEL_FILES,
        *(name for name in HARQ_FILES if name in manifest.get("files", ())),
    ]
    if missing := [name for name in needed if not (folder / name).is_file()]:
        raise InputError(f"{folder} lacks {', '.join(missing)}")
    with tempfile.TemporaryDirectory(prefix="ldpc-vectors-") as scratch:
        header = current_header(folder, manifest, files)
        write_file(Path(scratch, HEADER), header)
        program = f"{scratch}/bench"
        if sim == "verilator":
            build = ["verilator", "--binary", "-Wno-fatal"]
            build += ["-Werror-MODDUP"]  # or the first of two modules of one name runs, in silence
            build += ["--unroll-count", "8", "--expand-limit", "4"]  # for a quick build
            build += ["--Mdir", scratch, "-o", "bench", "--top-module", BENCH.stem]
            build += ["-I.", *source_arguments(files)]
        else:
            build = ["iverilog", "-g2012", "-o", program, "-s", BENCH.stem]
            build += ["-I.", *files.options(), *map(str, compiled_sources(files))]
        status, log = _run(build, Path(scratch), sim)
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
