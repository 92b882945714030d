"""The ways into a user's flow: FuseSoC's targets, and the file lists beside her own bench."""

import re
import shutil
import subprocess

import pytest

from ldpc_cores.paths import RTL
from ldpc_cores.registry import all_designs, find_design
from ldpc_flow.host.toolchain import tool_environment
from ldpc_flow.tables.fusesoc import LIBRARY

CORES = sorted({design.core for design in all_designs()})


def lint(folder, core, options=(), rtl=RTL, target="lint"):
    """Away from the user's own libraries and settings."""
    (folder / "fusesoc.conf").write_text(f"[main]\ncache_root = {folder}\n")
    command = ["fusesoc", "--config", "fusesoc.conf", "--cores-root", rtl]
    return subprocess.run(
        [*command, "run", "--target", *target.split(), f"{LIBRARY}:{core}", *options],
        cwd=folder,
        env=tool_environment("verilator"),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


@pytest.mark.parametrize("core", CORES)
def test_the_lint_target_passes(tmp_path, core):
    """With the parameters of the small build, which shows that FuseSoC passes each one on."""
    parameters = find_design(f"{core}_small").parameters()
    done = lint(tmp_path, core, [f"--{name}={value}" for name, value in parameters.items()])
    assert done.returncode == 0 and "WARNING" not in done.stdout, done.stdout
    (command_file,) = tmp_path.rglob("*.vc")
    assert all(f"-G{name}=" in command_file.read_text() for name in parameters)


def test_the_lint_target_fails_on_a_warning(tmp_path):
    rtl = shutil.copytree(RTL, tmp_path / "rtl")
    top = rtl / "nr_layer/ldpc_nr_layer.sv"
    top.write_text(top.read_text().replace("endmodule", "  logic idle;\nendmodule"))
    done = lint(tmp_path, "nr_layer", ["--Z=2", "--Rows=4"], rtl)
    assert done.returncode != 0 and "'idle'" in done.stdout, done.stdout


@pytest.mark.parametrize("core", ["nr_layer", "nr_receiver"])
@pytest.mark.parametrize(("tool", "constraints"), [("vivado", "xdc"), ("quartus", "sdc")])
def test_a_vendors_project_is_set_up(tmp_path, core, tool, constraints):
    """This is as far as FuseSoC goes without the tool."""
    done = lint(tmp_path, core, ["--BeatLlrs=16"], target=f"{tool} --setup")
    assert done.returncode == 0, done.stdout
    (folder,) = tmp_path.glob("build/*/*")
    script = "".join(path.read_text() for path in folder.glob("*.tcl"))
    named = [(folder / name).name for name in re.findall(r"src/[^\s{}\"]+", script)]
    assert all((folder / name).is_file() for name in re.findall(r"src/[^\s{}\"]+", script))
    sources = [path.name for path in find_design(core).sources()]
    assert {*sources, f"clock.{constraints}", f"{tool}.tcl"} <= set(named)
    assert named.index("ldpc_pkg.sv") == 0 and named.index(sources[-1]) > named.index(sources[-2])
    assert re.search(r"BeatLlrs[= ]16", script) and "SYNTHESIS=1" in script


def stand_in(folder, monkeypatch, name, prints=""):
    """For a vendor's program: it notes its arguments in `calls`."""
    (folder / "bin").mkdir(exist_ok=True)
    program = folder / "bin" / name
    program.write_text(f'#!/bin/sh\necho "{name} $*" >>"{folder}/calls"\necho "{prints}"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent), prepend=":")


def test_vivados_build_stops_after_synthesis(tmp_path, monkeypatch):
    """A core without pins can have no bitstream."""
    stand_in(tmp_path, monkeypatch, "vivado")
    done = lint(tmp_path, "nr_layer", target="vivado --build")
    assert done.returncode == 0, done.stdout
    calls = (tmp_path / "calls").read_text()
    assert "_synth.tcl" in calls and "_run.tcl" not in calls


def test_quartus_pro_gets_its_own_programs(tmp_path, monkeypatch):
    version = "Version 24.1.0 Build 115 03/21/2024 SC Pro Edition"
    stand_in(tmp_path, monkeypatch, "quartus_sh", version)
    done = lint(tmp_path, "nr_layer", target="quartus --setup")
    assert done.returncode == 0, done.stdout
    (makefile,) = tmp_path.glob("build/*/*/Makefile")
    assert "quartus_syn" in makefile.read_text() and "quartus_map" not in makefile.read_text()


@pytest.mark.parametrize(
    ("core", "timescale"), [*((core, "`timescale 1ns / 1ps") for core in CORES), ("nr_layer", "")]
)
def test_a_users_bench_builds_with_a_timescale_or_without(tmp_path, core, timescale):
    design = find_design(f"{core}_small")
    parameters = ", ".join(f".{name}({value})" for name, value in design.literals().items())
    (tmp_path / "mine.sv").write_text(
        f"{timescale}\nmodule mine; {design.top} #({parameters}) u_core (); endmodule\n"
    )
    command = [
        "verilator",
        "--lint-only",
        "-Wno-PINMISSING",
        "--unroll-count",
        "8",
        "--top",
        "mine",
    ]
    done = subprocess.run(
        [*command, "-F", RTL / f"{core}/{core}.f", "mine.sv"],
        cwd=tmp_path,
        env=tool_environment("verilator"),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
