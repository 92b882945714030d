"""Dependencies run one way, between the Python packages, inside them, and in the RTL."""

import ast
import graphlib
import subprocess
import sys

import pytest

from ldpc_cores.paths import ROOT, RTL
from ldpc_cores.registry import built_in

# Each may import those after it.
PACKAGES = ["scripts/ldpc_flow", "tb/ldpc_tb", "golden/ldpc_cores", "golden/ldpc_golden"]
MODULES = {
    ".".join(path.relative_to((ROOT / package).parent).with_suffix("").parts).removesuffix(
        ".__init__"
    ): path
    for package in PACKAGES
    for path in (ROOT / package).rglob("*.py")
}


def imports_of(module):
    """Those inside functions and for the type checker count too."""
    names = set()
    for node in ast.walk(ast.parse(MODULES[module].read_bytes())):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            parts = {f"{node.module}.{alias.name}" for alias in node.names}
            names |= {name if name in MODULES else node.module for name in parts}
    return names


def assert_no_cycle(part_of):
    graph = {}
    for module in MODULES:
        needs = {part_of(name) for name in imports_of(module) if name in MODULES}
        graph.setdefault(part_of(module), set()).update(needs - {part_of(module)})
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


@pytest.mark.parametrize("index", range(1, len(PACKAGES)), ids=PACKAGES[1:])
def test_imports_run_one_way(index):
    *above, own = (package.partition("/")[2] for package in PACKAGES[: index + 1])
    modules = [module for module in MODULES if module.startswith(own)]
    found = {name.partition(".")[0] for module in modules for name in imports_of(module)}
    simulator = {"cocotb", "cocotb_tools", "pyuvm"} if own != "ldpc_tb" else set()
    assert "ldpc_golden" in found and not found & {*above, *simulator}


def test_no_modules_import_each_other():
    assert_no_cycle(lambda module: module)


def test_no_folders_import_each_other():
    assert_no_cycle(lambda module: ".".join(module.split(".")[:2]))


@pytest.mark.parametrize(
    "line", ["designs", "sweep --code nr-bg2-z2 --design nr_serial --ebn0 0 --errors 1 --jobs 1"]
)
def test_the_cores_and_their_models_need_no_testbench(line):
    program = f"""import sys; from ldpc_flow.cli import main
assert main({line.split()}) == 0 and not {{"ldpc_tb", "cocotb", "pyuvm"}} & set(sys.modules)"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True).returncode == 0


def test_a_core_uses_no_other_core_and_every_source_is_used():
    used = set()
    for build in built_in().builds():
        folders = {path.parent.name for path in build.sources()}
        inner = ["nr_serial"] * (build.core == "nr_receiver")
        assert folders <= {build.core, *inner, "common", "cnu", "generated"}
        used.update(build.sources())
    assert set(RTL.rglob("*.sv")) <= used
