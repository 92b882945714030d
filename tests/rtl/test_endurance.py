"""The endurance test passes the RTL, catches a count that wraps, and is a part of sign-off."""

import json
import shutil

from ldpc_cores.paths import RTL
from ldpc_flow.sim.regression import plan_jobs
from ldpc_tb.launch.job import Job

COMMAND = "regress --design nr_layer_small:Z=2,Rows=4 --test endurance --out ."
COUNTS = """
  logic [8:0] taken_q, given_q;
  always_ff @(posedge clk_i) begin
    taken_q <= rst_ni ? taken_q + 9'(load_o) : '0;
    given_q <= rst_ni ? given_q + 9'(result_valid_o && result_ready_i) : '0;
  end
  assign result_valid_o = busy_q && stop && taken_q > given_q;
"""


def test_it_counts_its_frames_of_every_kind(ldpc, tmp_path):
    ldpc(COMMAND)
    (test,) = json.loads((tmp_path / "report/results.json").read_text())["tests"]
    counts = test["record"]["counts"]
    assert counts.pop("different blocks") == 200
    assert set(counts) == {"decoded", "bad control word", "packet too short", "packet too long"}
    assert test["record"]["frames"] == sum(counts.values()) == 1000
    assert 'name="endurance' in (tmp_path / "report/junit.xml").read_text()


def test_it_catches_a_hang_after_512_blocks(ldpc, tmp_path):
    source = shutil.copytree(RTL, tmp_path / "rtl") / "nr_layer/ldpc_nr_layer_control.sv"
    old = "  assign result_valid_o = busy_q && stop;\n"
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, COUNTS))
    status, out, _ = ldpc.run(f"{COMMAND} --rtl rtl")
    assert status == 1 and "in round 3 of 5: FAIL: no output" in out
    assert "after 511 statuses" in out and "--test=endurance --seed=1\n" in out


def test_signoff_alone_sends_a_million_blocks_and_wraps_16_bits_in_each_core():
    def blocks(*, signoff):
        jobs = plan_jobs(Job("", (), "", signoff=signoff), None, None)
        return {job.design: job.bench().endurance_blocks for job in jobs if job.plain}

    planned = blocks(signoff=True)
    assert len(planned) == 7 and sum(planned.values()) == 1_210_000
    assert min(planned.values()) > 2**16
    assert blocks(signoff=False) == {}
    manual = (RTL.parent / "docs/vectors.md").read_text()
    assert all(f"| `{name}` | {count:,} |" in manual for name, count in planned.items())
