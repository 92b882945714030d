"""Finds Verilator, Icarus and Yosys: pinned builds in a per-user cache, or the user's own."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ldpc_flow.errors import ToolError
from ldpc_golden import InputError


@dataclass(frozen=True)
class Tool:
    version: str  # pinned, and the oldest that is accepted of a user's own
    version_flag: str


# By the name of both the program and its conda-forge package.
TOOLS = {
    "verilator": Tool("5.052", "--version"),
    "iverilog": Tool("13.0", "-V"),
    "yosys": Tool("0.69", "-V"),
}
SPECS = (*(f"{name}={tool.version}" for name, tool in TOOLS.items()), "ccache=4")


def cache_folder() -> Path:
    """Shared by all clones and installed copies of one user."""
    if chosen := os.environ.get("LDPC_CACHE"):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ldpc-decoders"


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Lets one process at a time work on `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.with_name(f"{path.name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def tool_environment(*needed: str) -> dict[str, str]:
    """An environment whose PATH leads to the `needed` programs, installed first if they must be."""
    source = os.environ.get("LDPC_TOOLS") or "pinned"
    if source not in ("pinned", "system"):
        raise InputError(f"TOOLS (or LDPC_TOOLS) is pinned or system, not {source!r}")
    environment = dict(os.environ)
    # This Python leads: Verilator's build runs python3, and the pinned folder holds another one.
    path = [str(Path(sys.executable).parent), environment.get("PATH", os.defpath)]
    if source == "pinned":
        path.insert(1, str(_pinned_prefix() / "bin"))
        environment.pop("VERILATOR_ROOT", None)
    # The builds start their own make, which must not inherit the variables of an outer one.
    for name in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL"):
        environment.pop(name, None)
    environment["PATH"] = os.pathsep.join(path)
    if source == "system":
        for name in needed:
            _check_version(name, environment["PATH"])
    return environment


def tool_version(name: str) -> str:
    return _version(name, tool_environment(name)["PATH"])


def libpython() -> str:
    """The shared library through which cocotb runs Python inside a simulator."""
    from find_libpython import find_libpython

    if found := find_libpython():
        return str(found)
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    raise ToolError(
        f"cocotb needs a shared libpython, and {sys.executable} has none; install "
        f"libpython{version} (Debian, Ubuntu), or use a Python built with --enable-shared"
    )


@cache
def _version(name: str, path: str) -> str:
    program = shutil.which(name, path=path)
    if program is None:
        raise ToolError(f"{name} is not on PATH; install it, or drop TOOLS=system")
    done = subprocess.run(
        [program, TOOLS[name].version_flag],
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    if match := re.search(r"\d+\.\d+", done.stdout):
        return match[0]
    raise ToolError(f"{program} does not tell its version; mend it, or drop TOOLS=system")


def _check_version(name: str, path: str) -> None:
    found, oldest = _version(name, path), TOOLS[name].version
    if [int(part) for part in found.split(".")] < [int(part) for part in oldest.split(".")]:
        raise ToolError(
            f"{name} {found} is too old: {oldest} or later is needed; "
            "drop TOOLS=system to have it installed"
        )


def _pinned_prefix() -> Path:
    prefix = cache_folder() / f"tools-{hashlib.sha256(repr(SPECS).encode()).hexdigest()[:8]}"
    stamp = prefix / "complete"
    if not stamp.exists():
        with locked(prefix):
            if not stamp.exists():
                print(f"Installing {', '.join(SPECS)} into {prefix}", file=sys.stderr)
                shutil.rmtree(prefix, ignore_errors=True)  # what an interrupted run left
                _install(prefix)
                stamp.touch()
    return prefix


def _install(prefix: Path) -> None:
    import asyncio

    import rattler

    async def fetch() -> None:
        records = await rattler.solve(
            ["conda-forge"],
            SPECS,
            gateway=rattler.Gateway(cache_dir=prefix.parent / "repodata"),
            virtual_packages=rattler.VirtualPackage.detect(),
        )
        await rattler.install(
            records, prefix, cache_dir=prefix.parent / "packages", show_progress=False
        )

    try:
        asyncio.run(fetch())
    except Exception as error:  # rattler's exceptions share no narrower base
        cause = " ".join(str(error).split())
        raise ToolError(
            f"cannot install the simulators from conda-forge ({cause}); "
            "run again, or use your own with TOOLS=system"
        ) from error
