"""`ldpc budget`, and the table of docs/budget.md."""

import re

import pytest

from ldpc_cores import find_design
from ldpc_cores.paths import ROOT
from ldpc_golden import parse_code

PEAK = "budget --prbs 273 --layers 4 --mcs 27 --mcs-table 2 --res 144"


def test_a_cell_at_its_peak(ldpc):
    (found,) = ldpc.json(f"{PEAK} --design nr_serial --iterations 8")
    assert (found["tbs"], found["code_blocks"]) == (1_179_864, 141)
    for load, rows in (found, 4), (found["retransmission"], 37):
        code = parse_code(f"nr-bg1-z384-r{rows}")
        cycles = 141 * find_design("nr_serial").block_cycles(code, 8)
        assert (load["code"], load["cycles"], load["mhz"]) == (code.name, cycles, cycles / 500)
    assert re.search(r"1,179,864 bits.*141 code blocks in 500 µs", ldpc(PEAK))


def test_users_the_spacing_and_a_limited_buffer(ldpc):
    (one,), (three,) = ldpc.json(PEAK), ldpc.json(f"{PEAK} --users 3 --scs 15 --nref 12672")
    assert (three["tbs"], three["cycles"]) == (one["tbs"], 3 * one["cycles"])
    assert three["mhz"] == pytest.approx(1.5 * one["mhz"])
    assert three["retransmission"]["code"] == "nr-bg1-z384-r13"


def test_a_receiver_pays_for_repetition_and_for_the_old_buffer(ldpc):
    def cycles(design):
        grant = "--prbs 100 --layers 1 --mcs 0 --mcs-table 3 --res 144 --iterations 2 --nref 2000"
        (found,) = ldpc.json(f"budget {grant} --design {design}")
        return found["cycles"], found["retransmission"]["cycles"]

    bare, (first, again) = cycles("nr_serial_96"), cycles("nr_receiver:BeatLlrs=8")
    assert max(bare) < 100 * 144 * 2 / 8 < first < again - 2000 / 8


def test_a_design_with_fixed_codes(ldpc):
    (folded,) = ldpc.json(f"{PEAK} --design nr_folded")
    assert (folded["cycles"], folded["retransmission"]) == (141 * 216, None)
    assert "which nr_folded does not decode" in ldpc(f"{PEAK} --design nr_folded")
    grant = "--prbs 4 --layers 1 --mcs 5 --mcs-table 1 --res 132"
    (layer,) = ldpc.json(f"budget {grant} --design nr_layer")
    assert (layer["code"], layer["cycles"]) == (find_design("nr_layer").code.name, 451)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--mcs 28", "the MCS in table 2 must be a whole number from 0 to 27"),
        ("--mcs-table 5", "MCS table"),
        ("--prbs 276", "PRBs"),
        ("--layers 5", "layers"),
        ("--res 0", "REs"),
        ("--scs 45", "--scs"),
        ("--users 10001", "--users"),
        ("--iterations 64", "63"),
        ("--design wimax_dual", "this grant needs nr-bg1-z384-r4"),
    ],
)
def test_refusals(ldpc, options, message):
    assert message in ldpc.refusal(f"{PEAK} {options}")


def test_the_table_in_the_docs(ldpc):
    page = (ROOT / "docs/budget.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\|[^|]+\| `(--prbs [^`]+)` \| (.*) \|$", page, re.M)
    designs = re.findall(r"^\| `(nr_[\w:=]*)` \| (.*) \|$", page, re.M)
    assert (len(rows), len(designs)) == (3, 6)
    for design, clocks in designs:
        for (options, sizes), cell in zip(rows, clocks.split(" | "), strict=True):
            (found,) = ldpc.json(f"budget --design {design} --iterations 8 {options}")
            assert sizes == f"{found['tbs']:,} | {found['code_blocks']}"
            assert cell == f"{found['mhz']:.1f}, {found['retransmission']['mhz']:.1f}"


def test_a_grant_that_no_scheduler_gives_gets_a_note(ldpc):
    assert ldpc.run(PEAK)[2] == ""
    assert "546 PRBs exceed a carrier" in ldpc.run(f"{PEAK} --users 2")[2]
    assert "8 coded bits cannot carry 24" in ldpc.run(f"{PEAK} --prbs 1 --layers 1 --res 1")[2]
