"""Slips in each block of nr_receiver, and the test that catches each.

All are built into one copy of the RTL, each behind a number that the simulator reads as it starts.
"""

import re
import shutil

import pytest

from ldpc_cores.paths import RTL
from ldpc_flow.sim.run import run_job
from ldpc_tb.launch.job import Job

DESIGN = "nr_receiver_small"
SUMS, INPUT = "differ|saturated", "decoder's input differ"
# The test; the file, an expression in it, and what that becomes; and the failure.
BUGS = {
    "a division that is a step short": ("smoke", "divider", "5'(Steps)", "5'(Steps - 1)", "."),
    "k0 of a full buffer for a limited one": (
        *("every_version", "setup", "start_bit_q - remainder", "start_bit_q", SUMS),
    ),
    "a start among the fillers": (
        *(
            "filler_edges",
            "setup",
            "k0_q < place_t'(systematic_q)",
            "k0_q < place_t'(info_q)",
            SUMS,
        ),
    ),
    "a last column that wraps at 64": (
        *("largest_block", "setup", "7'(quotient)", "7'(6'(quotient))", "the decoder got"),
    ),
    "an Ncb without a parity bit": (
        *(
            "bad_descriptors",
            "setup",
            "d.ncb <= info_q",
            "d.ncb < info_q",
            "no block pending|error",
        ),
    ),
    "sums that stay after an error": (
        *("bad_lengths", "control", "failed_o && !job_o.refused", "1'b0", SUMS),
    ),
    "sums that outlive a reset": (
        *("reset", "control", "place_t'(MaxPlaces)", "place_t'(MaxPlaces / 16)", SUMS),
    ),
    "a long packet that goes unnoticed": (
        *("bad_lengths", "intake", "!last_q && final_o", "1'b0", "no block pending|error"),
    ),
    "a slot that is a beat short for Qm = 10": (
        *("every_version", "deinterleaver", "beat_q + 1'b1 == qm_i"),
        *("beat_q + 1'b1 == qm_i || beat_q == 4'd8", f"{SUMS}|being written"),
    ),
    "a lap that starts a lane early": (
        *("every_version", "scatter", "!piece_free && laps_q ? lanes_t'(after_q) + 1'b1 : '0"),
        *("!piece_free && laps_q ? lanes_t'(after_q) : '0", SUMS),
    ),
    "a de-interleaver that overflows": (
        *("many_laps", "scatter", "AddrWidth'(ring_words(BeatLlrs) / 2)", "AddrWidth'(-1)"),
        f"{SUMS}|being written|hang",
    ),
    "no forward from the third access before": (
        *("rows_meet", "bank", "owed[3] ? 2'd3 : FromRam", "FromRam", SUMS),
    ),
    "a sum of -128": ("arithmetic", "bank", "wide == 9'h180", "1'b0", SUMS),
    "an old -128 that counts as clipped": (
        *("arithmetic", "soft_buffer", "add_i && counted_i", "add_i", "saturated"),
    ),
    "a negative half that rounds up": (
        *("arithmetic", "scaler", "!product_q[15] || product_q[2:0] != '0", "1'b1", INPUT),
    ),
    "fillers that are taken for parity": (
        *("filler_edges", "sweep", "column_q < info_columns", "column_q < info_columns - 1", INPUT),
    ),
    "a queue that says too late that it is full": (
        *("backs_up", "queue", "5'(Depth - 1 - Slack)", "5'(Depth - 1)", "overflows"),
    ),
    "a last word that is not cut": (
        *("stops", "packer", "last_q ? word & ~({{W - 1{1'b1}}, 1'b0} << top_q) : word", "word"),
        "padding",
    ),
    "a ticket that leaves before the bits": (
        *("backs_up", "results", "!status_due_q && !packing", "!status_due_q", "tid|hang|bits"),
    ),
    "a CRC that takes in the fillers": (
        *("crc_edges", "crc", "runs_out ? z_t'(left_q) : block_i.code.word_z"),
        *("block_i.code.word_z", "crc_ok"),
    ),
    "a squaring too few": (
        *("crc_edges", "crc_sum", "squarings_q == '0", "squarings_q <= fold_t'(1)", "crc_ok|iter"),
    ),
    "undecided zeros that pass": (
        *("zeros", "checker", "holds && !unmeant", "holds", "crc_ok|iterations"),
    ),
    "a parity stop on undecided zeros": (
        *("zeros", "checker", "crc_follows && unmeant", "1'b0", "crc_ok|iterations|steps"),
    ),
    "undecided bits that outlast their iteration": (
        *("zeros", "zeros", "any_undecided_q && !restart_i", "any_undecided_q", "iterations"),
    ),
    "an undecided bit that is not noted": (
        *("zeros", "undecided", "zeros_q != '0", "1'b0", "crc_ok|iterations"),
    ),
}


@pytest.fixture(scope="module")
def rtl(tmp_path_factory):
    copy = shutil.copytree(RTL, tmp_path_factory.mktemp("bugs") / "rtl")
    for number, (_, part, old, new, _) in enumerate(BUGS.values(), 1):
        core = "serial" if re.match("crc|undecided|zeros|checker", part) else "receiver"
        path = copy / f"nr_{core}/ldpc_nr_{core}_{part}.sv"
        text = path.read_text()
        assert text.count(old) == 1, old
        path.write_text(text.replace(old, f"(ldpc_pkg::bug == {number} ? {new} : {old})"))
    package = copy / "common/ldpc_pkg.sv"
    switch = """function automatic int read_bug();
      void'($fscanf($fopen("bug.txt", "r"), "%d", read_bug));
    endfunction
    int bug = read_bug();
    endpackage"""
    package.write_text(package.read_text().replace("endpackage", switch))
    return copy


def failure(rtl, number, test):
    folder = rtl.with_name("run")
    folder.mkdir(exist_ok=True)
    for stale in folder.glob(f"{test}.*"):
        stale.unlink()
    (folder / "bug.txt").write_text(f"{number}\n")
    (outcome,) = run_job(Job(DESIGN, (test,), str(folder), rtl=str(rtl), brief=True), clean=False)
    return outcome.failure


def test_the_copy_passes_with_no_bug_on(rtl):
    assert failure(rtl, 0, "smoke") is None


@pytest.mark.parametrize("name", BUGS)
def test_it_is_caught(rtl, name):
    test, *_, message = BUGS[name]
    assert re.search(message, failure(rtl, 1 + list(BUGS).index(name), test) or "")
