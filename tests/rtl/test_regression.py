"""The default regression under both simulators, and what seeds promise."""

import json
import subprocess
from xml.etree import ElementTree

import pytest

from ldpc_cores.paths import ROOT
from ldpc_cores.registry import all_designs
from ldpc_flow.report.assessment import Assessment
from ldpc_flow.report.results import Results
from ldpc_tb.decoder.sequences.knobs import AIMS, AIMS_AFTER_RESET

CORES = sorted({design.core for design in all_designs()})


def passing(report):
    assert json.loads((report / "summary.json").read_text())["passed"] is True
    results = Results.load(report / "results.json")
    cases = ElementTree.parse(report / "junit.xml").findall(".//testcase")
    assert len(cases) == len(results.tests) > 0
    return results


def test_the_main_job_passes_with_its_coverage_gates():
    done = subprocess.run(["make", "SIM=verilator"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    results = passing(ROOT / "build/report")
    assert results.scope == "regress" and results.gates
    assert {design.name for design in all_designs()} <= {test.design for test in results.tests}
    outside = {t.design: t.record for t in results.tests if t.test.startswith("outside_")}
    assert outside["nr_serial"]["frames"] == 102
    assert all(outside[core]["layers"] > 0 for core in CORES)


def test_every_core_passes_under_icarus(ldpc, tmp_path):
    ldpc("regress --sim icarus --out .")
    checked = {
        test.core for test in passing(tmp_path / "report").tests if test.record.get("layers")
    }
    assert sorted(checked) == CORES


def test_a_seed_runs_alike_on_both_simulators(ldpc, tmp_path):
    def run(sim, seed):
        ldpc(f"regress --design nr_layer_small --test constr* --sim {sim} --seed {seed} --out .")
        results = passing(tmp_path / "report")
        return results.hits, [
            results.tests[0].record[key] for key in ("frames", "layers", "cycles")
        ]

    assert run("verilator", 7) == run("icarus", 7) != run("verilator", 8)


@pytest.mark.parametrize("core", ["nr_layer", "nr_serial"])
def test_steering_fills_its_bins_with_every_seed(ldpc, tmp_path, core):
    for seed in range(20, 23):
        ldpc(f"regress --design {core}_small --test constrained_random --seed {seed} --out .")
        assessment = Assessment(passing(tmp_path / "report"))
        holes = {
            (point.name.removeprefix(f"{core}."), label)
            for point in assessment.results.points
            for label in assessment.holes(point)
        }
        assert not holes & {*AIMS, *AIMS_AFTER_RESET, ("resets", "loading"), ("resets", "idle")}


def test_every_rule_of_nr_layer_builds_under_icarus(ldpc, tmp_path):
    designs = " ".join(f"nr_layer_small:Rows=5,Rule={rule}" for rule in ("ms", "oms", "ams"))
    ldpc(f"regress --design '{designs}' --test smoke --sim icarus --out .")
    assert len(passing(tmp_path / "report").tests) == 3


def test_no_clock_edge_comes_before_the_reset(ldpc, tmp_path):
    """With some of these seeds, the random start values would trip a stream buffer's assertion."""
    ldpc("regress --design nr_folded_small --test smoke --seed 1000 --seeds 8 --out .")
    assert len(passing(tmp_path / "report").tests) == 8


def test_a_short_run_still_stalls_the_bits(ldpc, tmp_path):
    """This build has one beat of bits a block, and the seed draws hardly any stalls."""
    ldpc("regress --design nr_layer_random3 --test backpressure --seed 39621 --sim icarus --out .")
    assert len(passing(tmp_path / "report").tests) == 1


def test_many_seeds_and_waves(ldpc, tmp_path):
    ldpc("regress --design nr_layer_small --test smoke --sim icarus --seeds 2 --waves --out .")
    assert [test.seed for test in passing(tmp_path / "report").tests] == [1, 2]
    assert [path.stat().st_size > 0 for path in tmp_path.rglob("waves.fst")] == [True, True]


@pytest.mark.parametrize("setting", ["TEST=nothing", "DESIGN=nothing", "TEST=$(shell false) `x`"])
def test_make_fails_when_a_filter_matches_nothing(setting):
    done = subprocess.run(["make", setting], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode != 0 and " matches " in done.stderr


@pytest.mark.parametrize(
    "options",
    ["--test 'smoke nothing'", "--design ''", "--seeds 0", "--rtl .", "--sim icarus --coverage"],
)
def test_bad_options_are_refused(ldpc, options):
    assert ldpc.refusal(f"regress --out . {options}").startswith("ldpc regress: ")
