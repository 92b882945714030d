"""`--core` on the commands other than `regress` and `mutate`."""

import json
from pathlib import Path

import numpy as np
import pytest
from own_core_support import CODE, MIN_SUM, SLICER, STREAM, edit, init_slicer, init_stream, write

from sweep_support import untimed

DECODE = "decode --in llr.txt --out bits.txt"
LACKS = '# lacks=["error statuses", "blank flag"]'


@pytest.fixture
def llr(ldpc):
    values = np.random.default_rng(1).normal(2, 2, (3, 28))
    np.savetxt("llr.txt", values)
    return values


def test_her_model_and_her_rtl_decode_alike(ldpc, llr):
    init_stream(ldpc)
    expected = ldpc.json(f"{DECODE} --code {CODE} {MIN_SUM}")
    assert ldpc.json(f"{DECODE} --core c") == expected
    edit("c/core.py", LACKS, 'lacks=["blank flag"]')
    for frame in expected:
        del frame["blank"]
    assert ldpc.json(f"{DECODE} --core c") == expected
    simulated = ldpc.json(f"{DECODE} --core c --sim icarus")
    assert all(frame.pop("done_cycle") for frame in simulated) and simulated == expected


def test_at_the_quality_level_only_the_rtl_decodes(ldpc, llr):
    init_slicer(ldpc)
    for line in (DECODE, f"{DECODE} --sim icarus --soft app.txt", "sweep --ebn0 1"):
        assert "no bit-true model" in ldpc.refusal(f"{line} --core c")
    assert ldpc(f"{DECODE} --core c --sim icarus") == "frames: 3\n"
    assert np.array_equal(np.loadtxt("bits.txt"), np.round(2 * llr[:, :20]) < 0)
    assert [(line["name"], line["rule"]) for line in ldpc.json("designs --core c")] == [
        ("slicer", None)
    ]


@pytest.mark.parametrize("command", [DECODE, "sweep --ebn0 1", "vectors --out v"])
def test_what_the_decoder_lacks_is_refused(ldpc, llr, command):
    init_stream(ldpc)
    edit("c/core.py", LACKS, 'lacks=["iteration limit", "full run"]')
    assert "always 15" in ldpc.refusal(f"{command} --core c --iterations 3")
    assert "always stops" in ldpc.refusal(f"{command} --core c --no-early-stop")
    assert "decodes nr-bg2-z2-r4" in ldpc.refusal(f"{command} --core c --code nr-bg1-z2")


def test_a_sweep_takes_her_model_and_writes_into_her_folder(ldpc):
    init_stream(ldpc)
    point = "--ebn0 2 --max-frames 50 --jobs 1"
    rows = untimed(ldpc.json(f"sweep --core c {point}"))
    assert rows == untimed(ldpc.json(f"sweep --code {CODE} {MIN_SUM} {point} --out other.json"))
    assert len(list(Path("build/sweeps").glob("*ldpc_mine*.json"))) == 1
    assert "does not go with --core" in ldpc.refusal(f"sweep --core c --rule bp {point}")


def test_a_transport_block_decodes_without_the_flags(ldpc):
    ldpc(f"init c --top ldpc_mine --code nr-bg2-z4 --design nr_serial '{STREAM}'")
    edit("c/core.py", "only=[", "# only=[")
    edit("c/core.py", LACKS, 'lacks=["parity_ok", "blank flag"]')
    block = "--tbs 24 --rate 0.3 --coded-bits 120 --qm 2"
    write("payload.txt", "1 0 1 " * 8)
    ldpc(f"transport encode {block} --in payload.txt --out coded.txt")
    np.savetxt("llr.txt", 3.5 - 7 * np.loadtxt("coded.txt", ndmin=2))
    (line,) = ldpc.json(f"transport decode {block} --core c --in llr.txt --out got.txt")
    assert line["crc_ok"] and line["blocks"][0].keys() == {"iterations", "crc_ok"}


def test_vectors_replay_with_her_includes_and_macros(ldpc):
    write("my rtl/mine.sv", '`include "beat.vh"\n' + STREAM.read_text().replace("= 64", "= `BEAT"))
    edit("my rtl/mine.sv", "14'd0, blank_q", "14'd0, 1'b1")
    write("my rtl/inc/beat.vh", "`define BEAT (2 * `HALF)\n")
    write("my rtl/all.f", "+incdir+inc\n+define+HALF=16\nmine.sv\n")
    ldpc(f"init c --top ldpc_mine --code {CODE} {MIN_SUM} 'my rtl/all.f'")
    ldpc("vectors --core c --out v --frames 2")
    status, _, error = ldpc.run("vectors --replay v --sim icarus")
    assert status == 1 and "status.hex" in error

    edit("c/core.py", LACKS, 'lacks=["blank flag"]')
    ldpc("vectors --core c --out v --frames 2")
    assert ldpc("vectors --replay v --sim icarus").count("PASS") == 2
    Path("v/bench.f").unlink()
    assert "give --core" in ldpc.refusal("vectors --replay v --sim icarus")
    assert ldpc("vectors --replay v --sim icarus --core c").count("PASS") == 2


def test_vectors_need_stream_ports_and_a_model(ldpc):
    init_slicer(ldpc)
    assert "for stream ports" in ldpc.refusal("vectors --core c --out v")
    Path("c/core.py").unlink()
    init_stream(ldpc, "")
    assert "need a bit-true model" in ldpc.refusal("vectors --core c --out v")


def test_lint_is_of_her_files(ldpc):
    init_slicer(ldpc)
    status, said, _ = ldpc.run("lint --core c --jobs 1")
    assert status == 1 and "MAX_ITER" in said
    edit("slicer.v", ", parameter MAX_ITER = 4", "")
    assert "1 of 1 builds are clean" in ldpc("lint --core c --jobs 1")


def test_synthesis_takes_plain_verilog_as_a_simulator_does(ldpc):
    """Two files of one name, a header, a macro, a delay, a keyword as a name, and either edge."""
    inner = "wire [`WIDTH-1:0] q; part u(clk, llr_in[`WIDTH-1:0], q); assign spare = q;\nendmodule"
    top = SLICER.replace("endmodule", inner).replace("done\n", "done, output [`WIDTH-1:0] spare\n")
    write("a b/x.v", f'`timescale 1ns/1ps\n`include "width.vh"\n{top}')
    write("inc/width.vh", "`define WIDTH (`BASE + 1)\n")
    write(
        "other/x.v",
        "module part(input c, input [`WIDTH-1:0] do, output reg [`WIDTH-1:0] q);\n"
        "always @(negedge c) q <= #1 do;\nendmodule\n",
    )
    write("all.f", '+incdir+inc\n+define+BASE=2\n"a b/x.v"\nother/x.v\n')
    ldpc(f"init c --top slicer --code {CODE} all.f")

    def flip_flops():
        ldpc("synth --core c --jobs 1")
        summary = json.loads(Path("build/synth/core-slicer/summary.json").read_text())
        return {name: cost["flip_flops"] for name, cost in summary.items()}

    assert flip_flops() == {"slicer": 26}
    edit("inc/width.vh", "+ 1", "+ 2")
    assert flip_flops() == {"slicer": 27}
    assert not Path("build/synth/summary.json").exists()
