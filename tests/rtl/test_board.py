"""The self-test of examples/board, simulated from its oscillator to its serial port."""

import json
import re
import shutil
import subprocess

import pytest

from ldpc_cores.nr_serial import timing
from ldpc_cores.paths import ROOT, RTL
from ldpc_cores.registry import find_design
from ldpc_flow.host.toolchain import tool_environment
from ldpc_flow.synthesis.board import (
    BOARD,
    build_bitstream,
    export_vectors,
    read_board,
    stored_design,
)
from ldpc_flow.synthesis.tools import yosys
from ldpc_golden import InputError, parse_code


def run(command, folder):
    done = subprocess.run(
        command, cwd=folder, env=tool_environment("verilator"), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """With every warning on, and with the bench's timescale beside RTL that has none."""
    folder = tmp_path_factory.mktemp("board")
    export_vectors(folder)
    sources = ["-F", RTL / "nr_serial/nr_serial.f", "-F", BOARD / "board.f"]
    sources += [BOARD / "EHXPLLL.sv", BOARD / "board_bench.sv"]
    options = "--binary -Wall --timescale 1ns/1ps --no-sched-zero-delay"
    options += " --unroll-count 8 --expand-limit 4"
    quick = ["-MAKEFLAGS", "OPT_FAST=-Og VM_PARALLEL_BUILDS=0"]
    run(["verilator", *options.split(), *quick, "-I.", "--top", "board_bench", *sources], folder)
    return folder


def reports(built, folder, *options):
    output = run([built / "obj_dir/Vboard_bench", *options], folder)
    return re.findall(r"(\w+) (\d{8}) cycles; LEDs ([01]{8})", output)


def test_it_passes_with_the_cycles_of_the_formulas_and_again_after_the_button(built):
    first, second = reports(built, built, "+presses=1")
    design, code = find_design("nr_serial_24"), parse_code("nr-bg1-z384-r4")
    used = [
        block["iterations"] for block in json.loads((built / "manifest.json").read_text())["blocks"]
    ]
    cycles = timing.load_cycles(code, design.shape) + timing.unload_cycles(code, design.shape)
    cycles += sum(timing.stop_cycles(code, n, design.shape) for n in used)
    cycles -= 1  # the count starts after the first input
    assert first == second == ("PASS", f"{cycles:08d}", "00001010")


@pytest.mark.parametrize(
    ("name", "line", "change"),
    [
        ("bits.hex", -1, lambda text: text[:-1] + "10"[text[-1] == "1"]),
        ("status.hex", 0, lambda text: "1" + text[1:]),
        ("llr.hex", -1, lambda text: "0" + text[1:]),  # without its tlast, the block never ends
    ],
)
def test_a_wrong_bit_a_wrong_status_and_a_hang_fail(built, tmp_path, name, line, change):
    for path in built.glob("*.hex"):
        shutil.copy(path, tmp_path)
    lines = (built / name).read_text().split()
    lines[line] = change(lines[line])
    (tmp_path / name).write_text("\n".join(lines))
    assert [(verdict, leds[4:]) for verdict, _, leds in reports(built, tmp_path)] == [
        ("FAIL", "1100")
    ]


def test_yosys_reads_the_plls_settings_and_the_stored_blocks(built, tmp_path):
    script = read_board(find_design("nr_serial_24"), built, tmp_path)
    yosys(f"{script}memory_collect\nwrite_json top.json\n", tmp_path)
    modules = json.loads((tmp_path / "top.json").read_bytes())["modules"]
    pll = modules["board_top"]["cells"]["u_pll"]
    assert int(pll["parameters"]["CLKFB_DIV"], 2) == 3
    loop = ("ICP_CURRENT", "LPF_RESISTOR", "MFG_ENABLE_FILTEROPAMP", "MFG_GMCREF_SEL")
    assert [int(pll["attributes"][name], 2) for name in loop] == [12, 8, 1, 2]
    (source,) = (module for name, module in modules.items() if name.endswith("u_replay.u_llr"))
    stored = source["cells"]["lines"]["parameters"]
    width = int(stored["WIDTH"], 2)
    words = [int(word, 2) for word in re.findall("." * width, stored["INIT"])]
    assert words[::-1] == [int(word, 16) for word in (built / "llr.hex").read_text().split()]


def test_a_receivers_vectors_are_refused(ldpc, tmp_path):
    ldpc("vectors --design nr_receiver_small --frames 1 --no-state --out v")
    with pytest.raises(InputError, match="no HARQ channels"):
        build_bitstream(tmp_path / "v", 85, tmp_path / "board.bit")


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        (
            "llr.hex",
            lambda text: "".join(text.splitlines(True)[:50]),
            "has 50 words, but manifest.json says 2496",
        ),
        ("llr.hex", lambda text: text[:-5], "word 2496 of .* is not 17 hex digits"),
        ("status.hex", lambda text: "", "has 0 words"),
        ("bits.hex", lambda text: "x" + text[1:], "word 1 of .* is not 5 hex digits"),
        ("manifest.json", lambda text: text.replace('"ctrl.hex"', '"c"'), "does not list ctrl.hex"),
    ],
)
def test_a_damaged_folder_is_refused_before_the_build(built, tmp_path, name, change, message):
    for path in (*built.glob("*.hex"), built / "manifest.json"):
        shutil.copy(path, tmp_path)
    assert stored_design(tmp_path, 45).name == "nr_serial_24"
    (tmp_path / name).write_text(change((built / name).read_text()))
    with pytest.raises(InputError, match=message):
        stored_design(tmp_path, 45)


def test_more_blocks_than_the_chip_holds_are_refused(ldpc, tmp_path):
    blocks = "--design nr_serial_24 --code nr-bg1-z384 --frames 9 --iterations 1"
    ldpc(f"vectors {blocks} --no-state --out v")
    assert stored_design(tmp_path / "v", 85).name == "nr_serial_24"
    with pytest.raises(InputError, match="45F's block RAMs 1,990,656"):
        stored_design(tmp_path / "v", 45)


def test_a_releases_vectors_get_the_arithmetic_that_made_them(tmp_path):
    vectors = ROOT / "tests/release/56124eb/vectors_nr_serial"
    read_board(stored_design(vectors, 85), vectors, tmp_path)
    assert ".Reserve(0)" in (tmp_path / "vectors.svh").read_text()
