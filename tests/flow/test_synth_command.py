"""`ldpc synth` on one small design, and the pin-level tests on its netlist."""

import json

import pytest

from ldpc_flow.cli import main
from ldpc_flow.synthesis import ecp5, export, xilinx
from ldpc_flow.synthesis.export import TABLE

DESIGN = "nr_serial_small"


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


def test_the_netlist_decodes_and_a_damaged_one_does_not(out, ldpc, monkeypatch):
    line = f"regress --netlist --design {DESIGN} --test smoke --out {out}"
    assert "1 passed, 0 failed" in ldpc(line)
    (path,) = out.glob(f"synth/netlists/*/*/{TABLE}")
    whole = path.read_text()
    words = whole.split()
    # The first long run of single bits is the LUTs' truth tables.
    start = next(at for at in range(len(words)) if set(words[at : at + 2000]) == {"0", "1"})
    words[start + 1000 : start + 2000] = ["0"] * 1000
    path.write_text("\n".join(words))
    with monkeypatch.context() as patch:
        patch.setattr(export, "write_netlist", lambda *_: path.parents[1])
        status, printed, _ = ldpc.run(line)
    assert status == 1 and "0 passed, 1 failed" in printed
    assert "1 passed, 0 failed" in ldpc(line) and path.read_text() == whole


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
