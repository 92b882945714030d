"""Each proof holds for the RTL, and fails for a copy with one fault."""

import re
import shutil
from dataclasses import replace

import pytest

from ldpc_cores.paths import RTL
from ldpc_flow.cli import main
from ldpc_flow.proofs import prover, run_proofs
from ldpc_flow.proofs.engines import INDUCTION, REACHABILITY, UNROLLING, Engine, Step
from ldpc_flow.proofs.table import PROOFS

# For each proof: a file, some of its text, a fault in its place, and the assertion that it breaks.
FAULTS = {
    "saturate": ("common/ldpc_saturate", "low >> 1 == '0", "1'b0", "a_clamped"),
    "vtc_unit": ("common/ldpc_vtc_unit", " || low == '0", "", "a_magnitude"),
    "app_unit": ("common/ldpc_app_unit", "AppWidth ? 1 : 2", "AppWidth ? 0 : 2", "a_sum"),
    "wimax_clip": ("wimax_dual/ldpc_wimax_pkg", " || low == '0", "", "a_magnitude"),
    "min_finder": ("cnu/ldpc_min_merge", " < a_next", " <= a_next", "a_(second|min2)"),
    "split_cnu": ("nr_layer/ldpc_nr_layer_cnu", "paired_i ? high : joint", "joint", "a_magnitude"),
    "grouped_search": ("cnu/ldpc_grouped_search", "] < entries", "] <= entries", "a_first"),
    "wimax_cnu": ("wimax_dual/ldpc_wimax_cnu", "2'b10", "2'b01", "a_message"),
    "serial_min2": ("cnu/ldpc_cnu_serial_min2", "mag < min2 ? mag : min2", "min2", "a_message"),
    "serial_min1": ("cnu/ldpc_cnu_serial_min1", "mag == least || ", "", "a_message"),
    "serial_amin": ("cnu/ldpc_cnu_serial_track", " & {Lanes{seeded_i}}", "", "a_parity"),
    "ctv_codec": ("nr_layer/ldpc_nr_layer_ctv_codec", "Short'(idx2)", "Short'(idx1)", "a_idx2"),
    "serial_ctv_store": (
        *("nr_serial/ldpc_nr_serial_ctv_store", "add_valid_i && add_last_i"),
        *("add_valid_i && !add_last_i", "a_read"),
    ),
    "serial_halves": ("nr_serial/ldpc_nr_serial_ram", "if (arrived_q) ", "", "a_word"),
    "serial_fold": ("nr_serial/ldpc_nr_serial_fold", "i < Lanes &&", "i < Lanes - 1 &&", "a_lane"),
    "serial_unfold": ("nr_serial/ldpc_nr_serial_unfold", "left_o <= z_t", "left_o < z_t", r"a_\w+"),
    "serial_engines": (
        *("nr_serial/ldpc_nr_serial_collector", ".Strict(InOrder)", ".Strict(1'b0)"),
        "a_in_turn",
    ),
    "rotator": ("common/ldpc_rotator", "3'(Own) < end_group", "3'(Own) <= end_group", "a_rotated"),
    "stream_buffer": ("common/ldpc_stream_buffer", "if (ready_o) spare_q", "spare_q", "a_data"),
    "layer_syndrome": (
        *("nr_layer/ldpc_nr_layer_syndrome", "failed == '0", "failed[Rows-2:0] == '0"),
        "a_equals_h",
    ),
    "folded_syndrome": (
        *("nr_folded/ldpc_nr_folded_syndrome", "parities(terms) != '0"),
        *("parities(terms) >> (row == Rows - 1) != '0", "a_equals_h"),
    ),
    "wimax_syndrome": (
        *("wimax_dual/ldpc_wimax_syndrome", "syndrome(word_i) == '0"),
        *("syndrome(word_i) << 1 == '0", "a_equals_h"),
    ),
    "serial_edges": ("generated/ldpc_nr_serial_table_pkg", "9'd307", "9'd306", "a_shift"),
    "serial_syndrome": (
        *("nr_serial/ldpc_nr_serial_checker", "<= sum.valid && sum.last;"),
        *("<= sum.valid && sum.last && sum.row != '0;", "a_equals_h"),
    ),
    "layer_order": (
        *("nr_layer/ldpc_nr_layer_control", "(stop && result_ready_i)", "stop"),
        "a_view",
    ),
    "folded_order": ("nr_folded/ldpc_nr_folded_control", "<= job_i.id", "<= job_q.id", "a_view"),
    "wimax_order": ("wimax_dual/ldpc_wimax_reorder", "head_q   <= '0;", "", r"a_(view|lemma_\w+)"),
    "serial_order": (
        *("nr_serial/ldpc_nr_serial_checker", "if (!rst_ni) begin"),
        *("if (!rst_ni && !(verdict && at_limit)) begin", r"a_(view|status|lemma_\w+)"),
    ),
    "layer_progress": (
        *("nr_layer/ldpc_nr_layer_control", "iteration_q + 6'(last_layer)"),
        *("iteration_q | 6'(last_layer)", "a_due"),
    ),
}


def faulty_rtl(folder, file, old, new):
    shutil.copytree(RTL, folder / "rtl")
    path = folder / f"rtl/{file}.sv"
    assert old in path.read_text(), f"{file} has changed; choose another fault for it"
    path.write_text(path.read_text().replace(old, new, 1))
    return folder / "rtl"


@pytest.mark.parametrize("proof", PROOFS, ids=lambda proof: proof.name)
def test_a_fault_fails_the_proof_with_a_waveform(proof, tmp_path):
    *fault, assertion = FAULTS[proof.name]
    (result,) = run_proofs([proof], rtl=faulty_rtl(tmp_path, *fault), out=tmp_path)
    assert result.verdict == "failed" and not result.passed
    assert re.search(rf"\b{assertion} can fail", result.detail)
    folder = tmp_path / "proofs" / proof.name
    assert "$enddefinitions" in (folder / "trace.vcd").read_text()
    assert re.search(rf"Assertion \S*{assertion} .* failed", (folder / "trace.log").read_text())


def test_every_proof_holds(tmp_path, capsys):
    assert main(["prove", "--out", str(tmp_path)]) == 0
    assert f"{len(PROOFS)} proved, 0 not proved" in capsys.readouterr().out


def test_patterns_choose_the_proofs(tmp_path, capsys):
    assert main(["prove", "--only", "*_unit saturate", "--out", str(tmp_path)]) == 0
    assert "3 proved, 0 not proved" in capsys.readouterr().out


def test_rtl_that_does_not_compile_is_not_proved(tmp_path, capsys):
    rtl = faulty_rtl(tmp_path, "common/ldpc_saturate", "endmodule", "")
    assert main(["prove", "--only", "saturate", "--rtl", str(rtl), "--out", str(tmp_path)]) == 1
    assert "ldpc_saturate.sv:" in capsys.readouterr().out


def named(name):
    return next(proof for proof in PROOFS if proof.name == name)


def test_a_solver_that_gives_up_proves_nothing(tmp_path):
    brief = Engine((Step("pdr -F 1", "^Property proved"),), "pdr -F 1")
    (result,) = run_proofs([replace(named("stream_buffer"), engine=brief)], out=tmp_path)
    assert result.verdict == "undecided"


COUNTER = """module ldpc_prove_counter #(parameter int Cycles = 0) (input logic clk_i, up_i);
  logic [3:0] count_q = '0;
  always_ff @(posedge clk_i) count_q <= count_q + (up_i && count_q != 9);
  always_comb begin {} end
endmodule"""


@pytest.mark.parametrize(
    ("engine", "cycles", "checks", "verdict"),
    [
        (INDUCTION, 0, "a_low: assert (count_q < 10); c_top: cover (count_q == 9);", "proved"),
        (INDUCTION, 0, "a_low: assert (count_q < 9);", "failed"),  # holds at the start
        (INDUCTION, 0, "a_high: assert (count_q > 0 && count_q < 10);", "failed"),  # inductive
        (UNROLLING, 9, "a_low: assert (count_q < 9);", "proved"),
        (UNROLLING, 10, "a_low: assert (count_q < 9);", "failed"),
        (UNROLLING, 9, "a_low: assert (count_q < 9); c_top: cover (count_q == 9);", "error"),
        (REACHABILITY, 0, "a_low: assert (count_q < 10); c_over: cover (count_q > 9);", "error"),
        (REACHABILITY, 0, "c_low: assert (count_q < 9);", "error"),  # not taken for a cover
    ],
)
def test_each_engine_proves_only_what_holds_and_is_reached(
    engine, cycles, checks, verdict, tmp_path, monkeypatch
):
    shutil.copytree(prover.HARNESSES, tmp_path / "harnesses")
    (tmp_path / "harnesses/ldpc_prove_counter.sv").write_text(COUNTER.format(checks))
    monkeypatch.setattr(prover, "HARNESSES", tmp_path / "harnesses")
    proof = replace(PROOFS[0], name="counter", cases=[{"Cycles": cycles}], engine=engine)
    (result,) = run_proofs([proof], out=tmp_path)
    assert result.verdict == verdict, result.detail


def test_a_harness_without_assertions_proves_nothing(tmp_path, monkeypatch):
    shutil.copytree(prover.HARNESSES, tmp_path / "harnesses")
    (tmp_path / "harnesses/ldpc_prove_empty.sv").write_text(
        "module ldpc_prove_empty(input logic a_i, output logic b_o); assign b_o = a_i; endmodule"
    )
    monkeypatch.setattr(prover, "HARNESSES", tmp_path / "harnesses")
    (result,) = run_proofs([replace(PROOFS[0], name="empty", cases=[{}])], out=tmp_path)
    assert result.verdict == "error" and "assert" in result.detail.lower()


@pytest.mark.parametrize("option", [["--only", "saturat"], ["--only", " "], ["--rtl", "docs"]])
def test_bad_input_is_one_line(option, capsys):
    assert main(["prove", *option]) == 2
    assert capsys.readouterr().err.count("\n") == 1


def test_the_manual_lists_each_proof_with_its_scope():
    manual = (RTL.parent / "docs/proofs.md").read_text()
    rows = [f"| `{p.name}` | {p.claim} | {p.scope} | {p.sizes} |" for p in PROOFS]
    assert "\n".join(rows) in manual
