"""`ldpc synth` on one small design, and the pin-level tests on its netlist."""

import json
import re

import pytest

from ldpc_cores.registry import find_design
from ldpc_flow.cli import main
from ldpc_flow.synthesis import ecp5, export, tools, xilinx

DESIGN, NETLIST = "nr_serial_small", "nr_serial:MaxZ=3,BeatLlrs=3"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("synth")
    assert main(["synth", "--design", DESIGN, "--out", str(folder)]) == 0
    return folder


def test_the_summary_adds_up_and_meets_the_targets(out, ldpc):
    printed = ldpc(f"synth --design {DESIGN} --out {out}")
    cost = json.loads((out / "synth/summary.json").read_text())[DESIGN]
    for key in ("gates", "luts", "ffs", "brams"):
        assert cost[key] == sum(block[key] for block in cost["blocks"].values()) > 0
    assert f"{cost['luts']:,}" in printed and "stream buffers" in printed
    assert max(block["lut_levels"] for block in cost["blocks"].values()) <= cost["lut_levels"] <= 10
    in_luts = [memory["name"] for memory in cost["memories"] if not memory["brams"]]
    shallow = ("rotation_q", "u_app.u_ram", "u_inputs.u_core", "u_rows", "u_differences")
    assert len(in_luts) == len(shallow) and all(name in " ".join(in_luts) for name in shallow)


def test_the_netlist_decodes_and_a_damaged_one_is_made_again(out, ldpc, monkeypatch):
    line = f"regress --netlist --design {NETLIST} --test smoke --out {out}"
    assert "1 passed, 0 failed" in ldpc(line)
    (path,) = out.glob(f"synth/netlists/*/*/{export.NETLIST}")
    assert re.search(r"^  LUT6 ", path.read_text(), re.M) and "always" not in path.read_text()
    build, made = find_design(NETLIST), []
    monkeypatch.setattr(export, "yosys", lambda *_: made.append(1) or 1 / 0)
    assert export.write_netlist(build, out / "synth") == path.parents[1] and not made
    path.write_text(path.read_text().replace("LUT6", "LUT5", 1))
    with pytest.raises(ZeroDivisionError):
        export.write_netlist(build, out / "synth")


def test_a_netlist_with_a_wrong_lut_fails(ldpc, monkeypatch, capsys):
    def yosys(script, folder):
        tools.yosys(script, folder)
        text = (folder / export.NETLIST).read_text()
        wrong, count = re.subn(r"64'h(\w+)", lambda m: f"64'h{int(m[1], 16) ^ 2**64 - 1:x}", text)
        assert count
        (folder / export.NETLIST).write_text(wrong)

    line = "regress --netlist --sim icarus --design nr_serial_rotator:Lanes=4,Width=2"
    assert "1 passed, 0 failed" in ldpc(f"{line} --test every_rotation --out right")
    monkeypatch.setattr(export, "yosys", yosys)
    assert main(f"{line} --test every_rotation --out wrong".split()) == 1
    assert ", shift " in capsys.readouterr().out


def test_the_clock_is_the_median_of_seeds_that_are_routed_once(ldpc, monkeypatch):
    rates, routed = {1: 130.0, 2: 110.0, 3: 121.0}, []

    def yosys(script, folder):
        cells = {str(n): {"type": "DP16KD"} for n in range(109)}
        modules = {"ldpc_nr_serial": {"cells": cells, "ports": {}}}
        (folder / "netlist.json").write_text(json.dumps({"modules": modules}))

    def nextpnr(command, folder, report):
        routed.append(int(command[command.index("--seed") + 1]))
        used = {"TRELLIS_COMB": 7, "TRELLIS_FF": 5, "DP16KD": 109, "MULT18X18D": 0}
        fmax = {"clk_i": {"achieved": rates[routed[-1]]}}
        counts = {kind: {"used": count} for kind, count in used.items()}
        (folder / report).write_text(json.dumps({"fmax": fmax, "utilization": counts}))

    monkeypatch.setattr(ecp5, "installed", lambda: True)
    monkeypatch.setattr(ecp5.metadata, "version", lambda _: "0")
    monkeypatch.setattr(ecp5, "yosys", yosys)
    monkeypatch.setattr(ecp5, "run_tool", nextpnr)
    line = "synth --ecp5 --json --jobs 1 --out ."
    assert json.loads(ldpc(f"{line} --seeds 1"))["mhz"] == 130
    figures = json.loads(ldpc(line))
    assert (figures["mhz"], figures["seed_mhz"], routed) == (121, [130, 110, 121], [1, 2, 3])
    assert (figures["device"], figures["luts"], figures["brams"]) == ("LFE5U-85F-8", 7, 109)


def test_stock_figures_come_as_json_and_are_kept(ldpc, tmp_path, monkeypatch):
    line = f"synth --xilinx --json --design nr_serial_cnu_deep:Lanes=1 --out {tmp_path}"
    figures = json.loads(ldpc(line))
    assert figures["design"] == "nr_serial_cnu_deep:Lanes=1" and figures["brams"] == 0
    assert 40 < figures["luts"] < 100 and figures["ffs"] > 0 and figures["lut_levels"] <= 6
    monkeypatch.setattr(xilinx, "yosys", None)
    assert json.loads(ldpc(line)) == figures


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("--design nothing", "no design matches"),
        ("--design nr_serial_rotator", "no whole decoder"),
        ("--design nr_layer:Z=17", "lifting size"),
        ("--liberty missing.lib", "missing.lib"),
        ("--liberty notes.txt", "no Liberty file"),
        ("--liberty notes.txt --ecp5", "not allowed"),
        ("--ecp5", "`ecp5` extra"),
        ("--json", "goes with --xilinx"),
    ],
)
def test_bad_requests_are_refused(ldpc, tmp_path, monkeypatch, arguments, complaint):
    monkeypatch.setattr(ecp5, "installed", lambda: False)
    (tmp_path / "notes.txt").write_text("not a library\n")
    assert complaint in ldpc.refusal(f"synth {arguments} --out .")
