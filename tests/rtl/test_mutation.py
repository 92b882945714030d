"""The mutation engine: what it changes, how it judges, and what it stores."""

import json
import shutil
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from xml.etree import ElementTree

import pytest

from ldpc_cores import Suite
from ldpc_cores.build import Build
from ldpc_cores.paths import RTL
from ldpc_cores.registry import built_in
from ldpc_cores.rtl import Rtl
from ldpc_flow.cli import main
from ldpc_flow.commands import mutate
from ldpc_flow.errors import ToolError
from ldpc_flow.mutation import plan, trials
from ldpc_flow.mutation.campaign import Campaign
from ldpc_flow.mutation.journal import Journal
from ldpc_flow.mutation.result import (
    Verdict,
    read_equivalents,
    result_path,
    stored_fault,
    stored_result,
)
from ldpc_flow.mutation.sites import find_mutants
from ldpc_flow.mutation.subject import Subject
from ldpc_flow.mutation.switch import with_mutants, write_switched_rtl
from ldpc_golden import InputError
from ldpc_tb.launch.job import Job

OURS = Subject(built_in())
SMOKE = Subject(built_in())
vars(SMOKE)["suites"] = [Suite("nr_layer_small", ("smoke",), "icarus")]
TOY = """\
module ldpc_toy #(parameter bit Spare = 1'b0) (
  input logic clk_i, a_i, b_i, input logic [3:0] x_i, output logic y_o, output logic [3:0] z_o);
  function automatic int twice(int n);
    return n + n;
  endfunction
  localparam int Four = twice(2);
  logic unused_bit;
  assign unused_bit = !x_i[0];
  assign y_o = a_i && b_i;  // a comment
  always_ff @(posedge clk_i) begin
    if (Spare) z_o <= x_i - 4'(twice(int'(x_i)));
    else for (int i = 0; i < Four; i++) z_o[i] <= x_i[i];
  end
  if (Spare) begin : g_spare
    logic spare;
    assign spare = a_i | b_i;
  end
`ifndef SYNTHESIS
  always @(posedge clk_i) assert (a_i || b_i) else $fatal(1, "neither");
`endif
endmodule
"""


@dataclass(frozen=True, kw_only=True)
class Toy(Build):
    PARAMETERS = {"Spare": "spare"}
    spare: bool = False


def toy_mutants(folder, text=TOY, benches=None):
    (folder / "toy").mkdir(parents=True)
    (folder / "toy/ldpc_toy.sv").write_bytes(text.encode())
    rtl = Rtl("toy", "ldpc_toy", folder, ("toy/ldpc_toy.sv",))
    return find_mutants([replace(toy, owner=rtl) for toy in benches or [Toy(name="toy")]])


@cache
def real_mutants():
    return find_mutants(OURS.builds)


def test_only_live_logic_is_mutated(tmp_path):
    loop = "else for (int i = 0; i < Four; i++) "
    mutants = [m for m in toy_mutants(tmp_path) if not m.only_if and m.operator != "index"]
    assert {mutant.after for mutant in mutants} == {
        *(f"assign y_o = ({new});" for new in ("a_i", "b_i", "a_i || b_i", "(a_i && b_i) ^ 1'b1")),
        f"{loop}z_o[i] <= ((x_i[i]) ^ 1'b1);",
        f"{loop};",
    }


def test_a_mutant_knows_the_benches_that_hold_it(tmp_path):
    plain, spare = Toy(name="plain"), Toy(name="spare", spare=True)
    live = {m.after: at for m, at in toy_mutants(tmp_path, benches=[plain, spare]).items()}
    assert live["assign y_o = (a_i);"] == [plain, spare]
    assert live["assign spare = (a_i & b_i);"] == [spare]
    assert not any(after.startswith("return") for after in live)  # elaboration calls `twice`


def test_ids_outlast_edits_elsewhere(tmp_path):
    def ids(name, text):
        return {mutant.id for mutant in toy_mutants(tmp_path / name, text)}

    before = ids("a", TOY)
    moved = f"// Petrović\n\n{TOY}".replace("a comment", "another").replace("\n", "\r\n")
    assert ids("b", moved) == before
    assert len(before - ids("c", TOY.replace("y_o = a_i && b_i", "y_o = b_i && a_i"))) == 4


def test_switches_nest(tmp_path):
    text = TOY.replace("a_i && b_i;", "!a_i && b_i;")
    mutants = toy_mutants(tmp_path, text)
    outer, inner = (
        next(m for m in mutants if m.after == f"assign y_o = {new};")
        for new in ("(b_i)", "(a_i) && b_i")
    )
    on = "ldpc_mutant_pkg::active == 32'h"
    assert (
        f"y_o = ({on}{outer.id} ? (b_i) : (({on}{inner.id} ? (a_i) : (!a_i)) && b_i));"
        in with_mutants(text, [inner, outer], lambda mutant: on + mutant.id)
    )


def test_rtl_that_does_not_compile_is_refused(tmp_path):
    with pytest.raises(ToolError, match="toy does not compile"):
        toy_mutants(tmp_path, TOY.replace("a_i && b_i", "a_i && c_i"))


def test_the_draw_covers_every_core_and_keeps_its_members():
    groups = plan.group_of(real_mutants(), OURS.builds)
    drawn = plan.sample(groups, 1)
    assert len({mutant.id for mutant in groups}) == len(groups) and len(drawn) >= 400
    cores = {path.parent.name for path in RTL.glob("*/*.f")}
    assert {groups[mutant] for mutant in drawn} == {*cores, "shared"}
    fewer = {mutant: group for mutant, group in groups.items() if mutant != drawn[0]}
    assert set(drawn) - set(plan.sample(fewer, 1)) == {drawn[0]}


def test_each_seed_draws_afresh_and_fairly():
    groups = plan.group_of(real_mutants(), OURS.builds)
    first, second = plan.sample(groups, 1), plan.sample(groups, 2)
    assert len(set(first) & set(second)) < len(first) / 3
    shares = Counter(map(groups.get, second)).values()
    assert len(shares) == 6 and max(shares) - min(shares) <= 1
    by_operator = Counter(mutant.operator for mutant in second)
    assert set(by_operator) == {mutant.operator for mutant in groups}
    assert max(by_operator.values()) < 2 * min(by_operator.values())


def test_every_reason_is_of_a_mutant_that_exists():
    assert set(read_equivalents()) <= {mutant.id for mutant in real_mutants()}


def test_each_suite_names_tests_that_exist():
    assert all(OURS.titles.values())
    wrong = Subject(built_in())
    vars(wrong)["suites"] = [Suite("nr_layer_small", ("smok",))]
    with pytest.raises(InputError, match="'smok'"):
        _ = wrong.titles


# What changes in nr_layer, the check that must catch it first, and whether the bits show it.
KNOWN = [
    ("iteration_q <= (('0) ^ 1'b1);", "layer", None),
    (".blank_i(((blank) ^ 1'b1))", "status", False),
    ("bits_q <= (bits_q << BeatBits);", "bits", True),
    ("assign sending = ((left_q != '0) ^ 1'b1);", "bits", True),
    ("assign start_o = (state_q != Idle) && ctrl_valid;", "hang", True),
    ("assign next_layer_o = ((last_layer ? '0 : layer_o + 1'b1) ^ 1'b1);", "assertion", True),
    ("if ((advance)) data_o <=", None, False),  # changes only words that are not valid
]


def test_verdicts_of_real_simulations(tmp_path):
    """Under Icarus, which needs no compiling."""
    (bench,) = SMOKE.builds
    live = find_mutants([bench])
    mutants = [next(m for m in live if text in " ".join(m.after.split())) for text, *_ in KNOWN]
    write_switched_rtl([bench], mutants, tmp_path / "rtl")
    campaign = Campaign(SMOKE, Job("", (), str(tmp_path), rtl=str(tmp_path / "rtl")))
    try:
        verdicts = [campaign.judge(mutant, [bench]) for mutant in mutants]
    finally:
        campaign.stop()
    assert [verdict.check for verdict in verdicts] == [check for _, check, _ in KNOWN]
    for verdict, (text, _, by_bits) in zip(verdicts, KNOWN, strict=True):
        assert by_bits in (None, verdict.by_bits), text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("blank, satisfied", "!blank, satisfied", "without a mutant"), ("endpackage", "", "stopped")],
)
def test_broken_rtl_kills_nothing(tmp_path, old, new, message):
    (bench,) = SMOKE.builds
    write_switched_rtl([bench], [], tmp_path / "rtl")
    path = tmp_path / "rtl/common/ldpc_pkg.sv"
    path.write_text(path.read_text().replace(old, new))
    campaign = Campaign(SMOKE, Job("", (), str(tmp_path), rtl=str(tmp_path / "rtl")))
    with pytest.raises(ToolError, match=message):
        campaign.judge(next(iter(find_mutants([bench]))), [bench])
    campaign.stop()


@pytest.mark.parametrize(
    ("kind", "message", "check"),
    [
        ("AssertionError", "2 APP values differ", "layer"),
        ("ValueError", "Can't convert LogicArray to int: it contains non-0/1 values", "layer"),
        ("ValueError", "cannot reshape array", "exception"),
        ("IndexError", "list index out of range", "exception"),
    ],
)
def test_a_probe_that_trips_is_no_layer_check(kind, message, check):
    failure = ElementTree.Element("failure", type=kind, message=message)
    failure.text = 'File "probe.py", line 1, in sample'
    assert trials._check_of(failure) == check


@pytest.mark.parametrize(
    ("place", "message", "check", "seen_in_bits"),
    [
        (
            'decoder/tests/quality.py", line 1, in scenario',
            "3 of 9 bits are wrong",
            "quality",
            True,
        ),
        ('decoder/tests/quality.py", line 1, in scenario', "no early stop", "quality", False),
        ('adapted.py", line 1, in _information_bits', "parity_ok is set at", "status", False),
        ('adapted.py", line 1, in _status', "the decoder reports 99 iterations", "status", False),
        ('adapter.py", line 1, in read_bits', "word is X or Z", "bits", True),
        ('core.py", line 1, in sample', "app is X", "layer", False),
        ('core.py", line 1, in decode', "busy stays high", "test", False),
    ],
)
def test_failures_of_a_users_core_are_told_apart(place, message, check, seen_in_bits):
    failure = ElementTree.Element("failure", type="AssertionError", message=message)
    failure.text = f'File "{place}\nAssertionError: {message}'
    assert trials._check_of(failure) == check
    assert trials.Trial(check, message, 0).seen_in_bits == seen_in_bits


class Judge:
    """Stands in for the simulations, to test the command around them."""

    def __init__(self, monkeypatch, out):
        self.drawn = plan.sample(plan.group_of(real_mutants(), OURS.builds), 1)
        self.out, self.asked, self.survivors, self.reasons, self.budget = out, [], set(), {}, None
        self.proved = set()
        monkeypatch.setattr(Campaign, "judge", self.judge)
        monkeypatch.setattr("ldpc_flow.mutation.sites.find_mutants", lambda *_: real_mutants())
        monkeypatch.setattr(mutate, "read_equivalents", lambda _: self.reasons)

    def judge(self, mutant, benches):
        if len(self.asked) == self.budget:
            raise KeyboardInterrupt
        self.asked.append(mutant.id)
        if mutant.id in self.proved:
            return Verdict(proof="Proved.")
        return Verdict() if mutant.id in self.survivors else Verdict("layer", mutant.line % 2 == 0)

    def run(self, *options):
        return main(["mutate", "--out", str(self.out), "--jobs", "1", *options])


@pytest.fixture
def judge(monkeypatch, tmp_path):
    return Judge(monkeypatch, tmp_path)


def test_an_interrupted_run_resumes(judge):
    judge.budget = 30
    assert judge.run() == 130 and stored_result(judge.out) is None
    judge.budget, judge.asked = None, []
    assert judge.run() == 0
    assert len(judge.drawn) - 30 <= len(judge.asked) < len(judge.drawn)
    total = stored_result(judge.out).total
    assert total.mutants == total.killed == total.killed_by_layers == len(judge.drawn)
    assert total.killed_by_bits == sum(mutant.line % 2 == 0 for mutant in judge.drawn)


def test_a_survivor_needs_a_reason_and_a_reason_a_survivor(judge, capsys):
    survivor, killed = judge.drawn[0].id, judge.drawn[1].id
    judge.survivors = {survivor}
    assert judge.run("--only", survivor) == 1 and "NOT EXPLAINED" in capsys.readouterr().out
    judge.reasons = {survivor: "it is so"}
    assert judge.run() == 0
    assert [(m.id, m.reason) for m in stored_result(judge.out).survivors] == [
        (survivor, "it is so")
    ]
    for stale in (killed, "00000000"):
        judge.reasons = {survivor: "it is so", stale: "it was so"}
        assert judge.run() == 1 and stored_result(judge.out).stale == (stale,)


def test_the_score_leaves_out_what_is_shown_equivalent(judge):
    ids = [mutant.id for mutant in judge.drawn]
    judge.proved, judge.survivors = set(ids[:30]), set(ids[30:58])
    judge.reasons = dict.fromkeys(ids[29:50], "it is so")
    assert judge.run() == 1  # 342 of 350
    total = stored_result(judge.out).total
    assert (total.killed, total.proved, total.argued) == (342, 30, 20)
    assert total.percent == 100 * 342 / 350
    judge.reasons[ids[50]] = judge.reasons[ids[51]] = "it is so"
    assert judge.run() == 0 and not stored_result(judge.out).explained  # 342 of 348


def test_another_seed_runs_only_new_mutants(judge):
    judge.run()
    judge.run("--seed=2")
    result = stored_result(judge.out)
    assert result.seed == 2 and len(judge.asked) == len(set(judge.asked)) > 1.5 * len(judge.drawn)
    assert {mutant.id for mutant in result.judged} <= set(judge.asked)


def test_a_part_is_not_stored_as_the_whole(judge, capsys):
    assert judge.run("--only", f"wimax* {judge.drawn[0].id}") == 0
    assert len(judge.asked) == plan.MUTANTS // 6 + 1 and stored_result(judge.out) is None
    assert judge.run("--only", "nr_seria") == 2 and "nr_serial" in capsys.readouterr().err


def test_a_result_belongs_to_one_rtl(judge, tmp_path):
    judge.run()
    copy = shutil.copytree(RTL, tmp_path / "copy")
    assert stored_result(judge.out, copy) == stored_result(judge.out) is not None
    with (copy / "common/ldpc_ram.sv").open("a") as file:
        file.write("\n")
    assert stored_result(judge.out, copy) is None
    path = result_path(judge.out)
    stored = path.read_text()
    assert stored_fault(judge.out) is None
    later = json.dumps({**json.loads(stored), "version": 2})
    for text, fault in ((stored[:100], "damaged"), ("[]", "damaged"), (later, "has version 2")):
        path.write_text(text)
        assert stored_result(judge.out) is None and fault in stored_fault(judge.out)


def test_the_journal_drops_other_circumstances_and_torn_lines(tmp_path):
    path, verdict = tmp_path / "verdicts.jsonl", Verdict("bits", by_bits=True)
    Journal(path, "old").add("a", verdict)
    Journal(path, "new").add("b", verdict)
    Journal(path, "new").add("c", verdict)
    path.write_bytes(path.read_bytes()[:-5])
    Journal(path, "new").add("d", replace(verdict, test="smoke"))
    assert Journal(path, "new").verdicts == {"b": verdict, "d": replace(verdict, test="smoke")}


@pytest.mark.parametrize(
    "text", ["[", "[reasons]", "version = 1", 'version = 1\n[reasons]\n"0a" = " "']
)
def test_a_bad_file_of_reasons_is_refused(tmp_path, text):
    (tmp_path / "reasons.toml").write_text(text)
    with pytest.raises(InputError, match=r"reasons\.toml"):
        read_equivalents(tmp_path / "reasons.toml")
