"""What the targets install, and that make takes a variable's value as text."""

import os
import re
import shutil
import subprocess

import pytest

from ldpc_cores.paths import ROOT

MAKEFILE = (ROOT / "Makefile").read_text()
VARIABLES = sorted(
    {
        *re.findall(r"^(\w+) *\?=", MAKEFILE, re.M),
        "LIBERTY",
        "ECP5",
        "LDPC_TOOLS",
        "LDPC_CACHE",
        "X",
    }
)
TARGETS = re.findall(r"^([a-z]+):.*## ", MAKEFILE, re.M)
COMMAND = "$(shell touch ran)"


@pytest.fixture
def make(tmp_path):
    """Runs the Makefile with programs that only print their arguments."""
    shutil.copy(ROOT / "Makefile", tmp_path)
    (programs := tmp_path / ".venv/bin").mkdir(parents=True)
    for name in ("python3", "ldpc", "pip", "pytest", "ruff", "mypy"):
        (programs / name).write_text('#!/bin/sh\necho "$0" "$@" "cache=$LDPC_CACHE"\n')
        (programs / name).chmod(0o755)

    def run(*words, **environment):
        environment["PATH"] = f"{programs}:{os.environ['PATH']}"
        return subprocess.run(
            ["make", *words], cwd=tmp_path, env=environment, capture_output=True, text=True
        ).stdout

    return run


@pytest.mark.parametrize("name", VARIABLES)
def test_no_variable_runs_a_command(make, tmp_path, name):
    printed = make("--keep-going", *TARGETS, f"{name}={COMMAND}")
    printed += make("--keep-going", *TARGETS, **{name: COMMAND})
    assert printed.count("this list") == 2 and not (tmp_path / "ran").exists()


def test_a_value_arrives_as_it_was_typed(make):
    value = f"{COMMAND} it's #1, `a`"
    printed = make(f"DESIGN={value}", f"LDPC_CACHE={value}")
    assert f"--design={value} cache={value}" in printed


def test_only_the_targets_that_need_them_install_the_other_packages(make):
    adding = {target for target in TARGETS if "bootstrap.py --dev" in make(target)}
    assert adding == {"test", "lint", "mutate", "synth", "bitstream", "papers", "setup"}
    assert "bootstrap.py cache" in make("SIM=verilator")


def test_the_workflows_actions_run_on_node_24():
    first = {"checkout": 5, "setup-python": 6, "cache": 5, "upload-artifact": 6}
    workflow = (ROOT / ".github/workflows/ci.yml").read_text()
    used = re.findall(r"uses: actions/(.*)@v(\d+)", workflow)
    assert used and all(int(major) >= first[name] for name, major in used)


@pytest.mark.parametrize("target", ["regress", "signoff", "lint", "synth", "mutate"])
def test_a_users_core_reaches_the_command(make, target):
    printed = make("--silent", target, "CORE=my core")
    assert "--core=my core" in printed and "ruff" not in printed
