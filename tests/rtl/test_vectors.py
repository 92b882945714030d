"""`ldpc vectors`, the committed set, and the plain SystemVerilog bench."""

import hashlib
import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from ldpc_cores.contract import Ctrl, Status
from ldpc_cores.paths import ROOT, RTL
from ldpc_cores.registry import find_design
from ldpc_flow.errors import ToolError
from ldpc_flow.host.toolchain import tool_environment
from ldpc_flow.vectors import pinned
from ldpc_flow.vectors.replay import chosen_rtl, compiled_bench, run_bench
from ldpc_golden import decode, encode, quantize, transmit

DESIGNS = pinned.pinned_designs()
SMALL = find_design("nr_layer_small")
EXPORT = "vectors --design nr_layer_small --out v"


def lines_of(folder, name):
    return (Path(folder) / name).read_text().splitlines()


def edit_line(path, index, change):
    lines = path.read_text().splitlines()
    lines[index] = change(lines[index])
    path.write_text("\n".join(lines) + "\n")


def flip_last_bit(line):
    return f"{line[:-1]}{int(line[-1], 16) ^ 1:x}"


@pytest.mark.parametrize("design", DESIGNS, ids=lambda design: design.name)
def test_each_design_gives_its_committed_vectors(design):
    assert not pinned.differences(design), "if this is meant, run `ldpc vectors --update`"
    failing, passing = json.loads((pinned.GENERATED / design.name / "manifest.json").read_text())[
        "blocks"
    ]
    verdict = "crc_ok" if design.core == "nr_receiver" else "parity_ok"
    assert not failing[verdict] and passing[verdict]


def test_no_committed_vectors_outlive_their_design():
    assert {path.name for path in pinned.GENERATED.iterdir()} == {design.name for design in DESIGNS}


@pytest.mark.parametrize(("rule", "still_decodes"), [("oms", True), ("ms", False)])
def test_a_change_of_arithmetic_shows_and_an_update_settles_it(tmp_path, rule, still_decodes):
    shutil.copytree(pinned.GENERATED / SMALL.name, tmp_path / SMALL.name)
    changed = replace(SMALL, rule=rule)
    found = pinned.differences(changed, tmp_path, update=True)
    assert {"bits.hex", "manifest.json"} <= set(found) and ("llr.hex" not in found) == still_decodes
    assert not pinned.differences(changed, tmp_path)


@pytest.mark.parametrize("name", [d.name for d in DESIGNS if d.name.endswith("_small")])
def test_each_core_replays_its_committed_vectors(ldpc, name):
    report = ldpc(f"vectors --replay '{pinned.GENERATED / name}' --sim icarus").splitlines()
    flowing, stalled = (int(line.split()[4]) for line in report)
    assert all(line.startswith("PASS: 2 blocks") for line in report) and flowing < stalled


@pytest.mark.parametrize("sim", ["verilator", "icarus"])
def test_the_bench_passes_an_export_and_fails_each_fault(ldpc, tmp_path, sim):
    ldpc(f"{EXPORT} --frames 2 --iterations 2")
    faults = [
        ("bits.hex", -1, flip_last_bit, "line 8 of bits.hex"),
        ("bits.hex", 0, lambda line: "1" + line[1:], "line 1 of bits.hex"),
        ("status.hex", 1, flip_last_bit, "line 2 of status.hex"),
        ("llr.hex", -1, lambda line: "0" + line[1:], "no output for"),
    ]
    with compiled_bench(tmp_path / "v", sim, chosen_rtl(tmp_path / "v")[0]) as command:
        assert run_bench([*command, "+stalls"], tmp_path / "v", sim).startswith("PASS: 2 blocks")
        for number, (name, index, change, words) in enumerate(faults):
            folder = shutil.copytree(tmp_path / "v", tmp_path / f"fault{number}")
            edit_line(folder / name, index, change)
            with pytest.raises(ToolError, match=words):
                run_bench(command, folder, sim)
        with pytest.raises(ToolError, match="cannot open ctrl"):
            run_bench(command, tmp_path, sim)


def test_the_bench_knows_results_by_their_ids_where_they_may_overtake(ldpc, tmp_path):
    ldpc("vectors --design nr_serial_engines --frames 6 --iterations 4 --no-state --out v")
    folder = tmp_path / "v"
    with compiled_bench(folder, "icarus", chosen_rtl(folder)[0]) as command:
        assert run_bench([*command, "+rounds=2"], folder, "icarus").startswith("PASS: 12 blocks")
        slips = {
            "bits.hex": flip_last_bit,
            "status.hex": lambda line: flip_last_bit(line[:-2]) + line[-2:],  # not in its id
        }
        for name, slip in slips.items():
            damaged = shutil.copytree(folder, tmp_path / name)
            edit_line(damaged / name, 1, slip)
            with pytest.raises(ToolError, match=f"line 2 of {name}"):
                run_bench(command, damaged, "icarus")
    header = folder / "vectors.svh"
    header.write_text(header.read_text().replace("`define LDPC_ANY_ORDER", ""))
    status, _, err = ldpc.run("vectors --replay v --sim icarus")
    assert status == 1 and "FAIL: line" in err, "no result overtook another"


def test_a_list_from_before_the_core_gained_files_replays_on_the_stock_rtl(ldpc):
    ldpc("vectors --design nr_serial_small --frames 1 --iterations 1 --out v")
    manifest = json.loads(Path("v/manifest.json").read_text())
    older = [line for line in manifest["sources"] if "engine" not in line]
    Path("v/bench.f").write_text("\n".join(older))
    assert ldpc.run("vectors --replay v --sim icarus")[0] == 1  # an edit is the user's own
    Path("v/manifest.json").write_text(json.dumps(manifest | {"sources": older}))
    status, out, err = ldpc.run("vectors --replay v --sim icarus")
    assert status == 0 and "PASS" in out and "gained files" in err


@pytest.mark.parametrize("sim", ["verilator", "icarus"])
def test_a_replay_runs_the_rtl_that_the_list_names_and_says_so(ldpc, tmp_path, sim):
    ldpc(f"{EXPORT} --frames 2 --iterations 2")
    stock, broken = RTL / "common/ldpc_saturate.sv", tmp_path / "my rtl/ldpc_saturate.sv"
    broken.parent.mkdir()
    broken.write_text(stock.read_text().replace("clip = {negative,", "clip = {!negative,"))
    listed = Path("v/bench.f")
    listed.write_text(listed.read_text().replace(str(stock), str(broken)))
    status, out, err = ldpc.run(f"vectors --replay v --sim {sim}")
    assert status == 1 and "PASS" not in out and str(broken) in err and "FAIL: line" in err


@pytest.mark.parametrize("sim", ["verilator", "icarus"])
@pytest.mark.parametrize("name", ["ldpc_saturate.sv", "ldpc_pkg.sv"])
def test_a_file_listed_beside_the_stock_one_is_an_error(ldpc, sim, name):
    ldpc(f"{EXPORT} --frames 1 --iterations 1")
    shutil.copy(RTL / "common" / name, "v/mine.sv")
    with Path("v/bench.f").open("a") as listed:
        listed.write("mine.sv\n")
    status, out, err = ldpc.run(f"vectors --replay v --sim {sim}")
    assert status == 1 and "PASS" not in out and "does not compile" in err and "mine.sv" in err


def export_from(ldpc, root, *, recorded):
    """The list of an export by an installation at `root`. An older one records no sources."""
    ldpc(f"{EXPORT} --frames 1 --iterations 1")
    for path in Path("v/bench.f"), Path("v/manifest.json"):
        path.write_text(path.read_text().replace(str(ROOT), str(root)))
    manifest = json.loads(path.read_text())
    assert manifest.pop("sources") == lines_of("v", "bench.f")
    if not recorded:
        path.write_text(json.dumps(manifest))
    return Path("v/bench.f")


@pytest.mark.parametrize("recorded", [True, False])
def test_only_an_unedited_list_from_another_machine_falls_back_on_the_stock_rtl(ldpc, recorded):
    listed = export_from(ldpc, "/gone", recorded=recorded)
    text = listed.read_text()
    for edited, said in [
        (text.replace("/gone", str(ROOT)), "as v/bench.f names it"),
        (text, "/gone"),
        (text.replace("\n", "\r\n"), "/gone"),
    ]:
        listed.write_text(edited)
        status, _, err = ldpc.run("vectors --replay v --sim icarus")
        assert status == 0 and f"the stock RTL in {RTL}" in err and said in err
    here = text.replace("/gone", str(ROOT))
    edits = [here.replace(str(RTL), "/gone/rtl"), here.replace("saturate", "saturat")]
    edits += [text.replace("/gone", root) for root in ("mine", "../mine", ".", "/gone/../mine")]
    edits += [text + "+define+MINE\n", text.replace("saturate", "saturat")]
    if recorded:
        edits += [text.replace("/gone", "/mistyped"), text.partition("\n")[2]]
    for edited in edits:
        listed.write_text(edited)
        assert "which does not exist" in ldpc.refusal("vectors --replay v --sim icarus")


def test_a_list_with_spaces_serves_each_simulator_as_the_docs_say(ldpc, tmp_path):
    (tmp_path / "my ldpc").symlink_to(ROOT)
    export_from(ldpc, tmp_path / "my ldpc", recorded=True)
    quote = """sed 's/.*/"&"/' bench.f > quoted.f"""
    assert quote in (ROOT / "docs/vectors.md").read_text()
    for tool, line in {
        "iverilog": "iverilog -g2012 -c bench.f -s ldpc_vector_bench -o bench.vvp",
        "verilator": f"{quote} && verilator --lint-only --timing -f quoted.f",
    }.items():
        subprocess.run(line, shell=True, cwd="v", env=tool_environment(tool), check=True)


def test_an_export_runs_from_its_own_file_list(ldpc):
    ldpc(f"{EXPORT} --frames 1 --iterations 1")
    line = "iverilog -g2012 -c bench.f -s ldpc_vector_bench -o bench.vvp && vvp -n bench.vvp"
    output = subprocess.check_output(
        line, shell=True, cwd="v", env=tool_environment("iverilog"), text=True
    )
    assert "PASS: 1 blocks" in output


def test_a_users_frames_export_with_the_state_that_leads_to_their_result(ldpc):
    code, rng = SMALL.code, np.random.default_rng(0)
    llr = transmit(code, encode(code, rng.integers(0, 2, (2, code.k))), 4.0, rng)
    np.save("llr.npy", -llr)
    ldpc(f"{EXPORT} --in llr.npy --invert --iterations 9")
    want = decode(code, SMALL.decoder(code), quantize(llr, SMALL.gain), iterations=9)
    assert Ctrl.unpack(int(lines_of("v", "ctrl.hex")[1], 16)) == Ctrl.for_code(code, 1, 9, True)
    status = Status.unpack(int(lines_of("v", "status.hex")[1], 16))
    assert status == Status(1, want.iterations[1], want.parity_ok[1])

    manifest = json.loads(Path("v/manifest.json").read_text())
    for name, entry in manifest["files"].items():
        assert entry["sha256"] == hashlib.sha256(Path("v", name).read_bytes()).hexdigest()

    def second_block(name):
        return lines_of("v", name)[manifest["blocks"][1]["first_line"][name] - 1 :]

    def values(line, width):
        words = np.array([int(word, 16) for word in line.split()[: code.z]])
        return words - (words >> width - 1 << width)

    # The last line of each column holds its final APPs, and a first message is all that it adds.
    last = {int(line.split()[-1]): values(line, 6) for line in second_block("app.hex")}
    assert np.array_equal(np.concatenate([last[c] for c in range(code.columns)]), want.app[1])
    assert len(second_block("ctv.hex")) == code.circulants * want.iterations[1]
    app, ctv = second_block("app.hex")[0], second_block("ctv.hex")[0]
    assert ctv.endswith("// block 1 iteration 0 layer 0 row 0 column 0")
    assert np.array_equal(np.roll(values(ctv, 4), code.rows[0].shifts[0]), values(app, 6))


def test_an_export_replaces_an_earlier_one_and_keeps_other_files(ldpc):
    ldpc(EXPORT)
    first = lines_of("v", "llr.hex")
    Path("v/notes.txt").write_text("mine")
    ldpc(f"{EXPORT} --seed 2 --no-state")
    assert lines_of("v", "llr.hex") != first and not Path("v/app.hex").exists()
    assert lines_of("v", "notes.txt") == ["mine"] and len(lines_of("v", "ctrl.hex")) == 8


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("vectors --out new", "needs --design"),
        ("vectors --design nr_layer --out .", "not a folder of vectors"),
        ("vectors --design nr_layer --out nan.npy", "Not a directory"),
        ("vectors --replay absent", "not a folder of vectors"),
        ("vectors --replay future", "version 2"),
        ("vectors --replay future --seed 0", "--seed goes with --out"),
        (f"{EXPORT} --sim icarus", "--sim goes with --replay"),
        (f"{EXPORT} --invert", "--invert goes with --in"),
        (f"{EXPORT} --iterations 64", "1 to 63"),
        (f"{EXPORT} --code wimax-576-1/2", "nr_layer_small decodes"),
        (f"{EXPORT} --in nan.npy", "is nan"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(ldpc, line, words):
    np.save("nan.npy", np.full(SMALL.code.n, np.nan))
    Path("future").mkdir()
    manifest = {"format": "ldpc-vectors", "version": 2, "design": "nr_layer"}
    Path("future/manifest.json").write_text(json.dumps(manifest))
    assert words in ldpc.refusal(line)
    assert not Path("v").exists()
