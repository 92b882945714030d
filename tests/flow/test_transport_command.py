"""`ldpc transport`, from file to file."""

import numpy as np
import pytest

from ldpc_cores.outside import hex_bits, read_cases
from ldpc_flow.files import frames

TWO_BLOCKS = "--tbs 3840 --rate 1/5"
PAYLOAD = np.random.default_rng(0).integers(0, 2, (2, 3840))


def test_encode_matches_every_outside_case(ldpc):
    cases = read_cases("nr_transport")
    for case in cases:
        np.save("payload.npy", hex_bits(case["payload"], case["A"]))
        ldpc(
            f"transport encode --tbs {case['A']} --rate {case['R_x1024']}/1024 "
            f"--coded-bits {case['G']} --qm {case['Qm']} --layers {case['layers']} "
            f"--rv {case['rv']} --in payload.npy --out coded.npy "
            + (f"--nref {case['Nref']}" if case["Nref"] else "")
        )
        assert np.array_equal(np.load("coded.npy"), [hex_bits(case["coded"], case["G"])]), case[
            "note"
        ]
    assert len(cases) == 42


@pytest.fixture
def sent_twice(ldpc):
    """rv0.npy is too noisy alone; rv2.npy has another length and modulation."""
    np.save("payload.npy", PAYLOAD)
    for rv, settings in ((0, "--coded-bits 6000 --qm 2"), (2, "--coded-bits 7200 --qm 6")):
        ldpc(f"transport encode {TWO_BLOCKS} {settings} --rv {rv} --in payload.npy --out c.npy")
        np.save(
            f"rv{rv}.npy", np.random.default_rng(rv).normal(2.5 - 5.0 * np.load("c.npy"), 5**0.5)
        )


FIRST = f"transport decode {TWO_BLOCKS} --out out.npy --coded-bits 6000 --qm 2 --in rv0.npy"
BOTH = f"{FIRST} --coded-bits 7200 --qm 6 --in rv2.npy --rv 0,2"


@pytest.mark.usefixtures("sent_twice")
@pytest.mark.parametrize("decoder", ["", "--rule nms", "--design nr_receiver --stop crc"])
def test_blocks_fail_at_rv_0_and_pass_with_rv_2(ldpc, monkeypatch, decoder):
    monkeypatch.setattr(frames, "BATCH_VALUES", 1)
    alone, combined = ldpc.json(f"{FIRST} {decoder}"), ldpc.json(f"{BOTH} {decoder}")
    for lines, code, ok in ((alone, "nr-bg2-z208-r8", False), (combined, "nr-bg2-z208-r35", True)):
        assert [(line["code"], line["crc_ok"]) for line in lines] == [(code, ok)] * 2
        assert [block["crc_ok"] for line in lines for block in line["blocks"]] == [ok] * 4
    assert np.array_equal(np.load("out.npy"), PAYLOAD)


@pytest.mark.usefixtures("sent_twice")
def test_the_rtl_gives_the_models_verdicts(ldpc):
    in_rtl = ldpc.json(f"{BOTH} --sim verilator")
    assert np.array_equal(np.load("out.npy"), PAYLOAD)
    cycles = [block.pop("done_cycle") for line in in_rtl for block in line["blocks"]]
    assert in_rtl == ldpc.json(BOTH) and cycles == sorted(set(cycles))


def test_an_erased_block_and_all_zero_llrs_fail(ldpc):
    np.save("payload.npy", PAYLOAD)
    settings = f"{TWO_BLOCKS} --coded-bits 6000 --qm 2"
    ldpc(f"transport encode {settings} --in payload.npy --out coded.npy")
    llr = (40 * np.load("coded.npy").astype(int) - 20).astype(np.int8)
    llr[0, 3000:] = llr[1] = 0
    llr.tofile("llr.int8")
    report = ldpc(f"transport decode {settings} --quantized --invert --in llr.int8 --out out.npy")
    assert report.splitlines() == [
        "transport block 0: CRC failed; nr-bg2-z208-r8 blocks: ok failed",
        "transport block 1: CRC failed; nr-bg2-z208-r8 blocks: failed failed",
    ]


@pytest.mark.usefixtures("sent_twice")
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("transport", "required"),
        (f"{FIRST} --in rv0.npy", "--rv needs one value for each --in: 2, not 1"),
        (f"{FIRST} --rv 0,2", "--rv needs one value for each --in: 1, not 2"),
        (f"{FIRST} --rv 4", "from 0 to 3"),
        (f"{FIRST} --rv 0,", "not a whole number"),
        (f"{FIRST} --rate 658", "as in 658/1024"),
        (f"{FIRST} --in rv2.npy --rv 0,2", "rv2.npy: holds 2 x 7200 values; a frame is 6000"),
        (f"{FIRST} --in one.npy --rv 0,2", "one.npy holds 1 transport blocks, and rv0.npy 2"),
        (f"{FIRST} --design nr_layer", "decodes nr-bg2-z52-r40, not nr-bg2-z208-r8"),
        (f"{BOTH} --out rv2.npy", "would overwrite"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(ldpc, line, words):
    np.save("one.npy", np.resize([1.0, -1.0], 6000))
    assert words in ldpc.refusal(line)


@pytest.mark.usefixtures("sent_twice")
@pytest.mark.parametrize(
    ("more", "complaint"),
    [
        ("--stop crc", "needs --design nr_receiver"),
        ("--scale 1/2", "--scale needs --design nr_receiver"),
        ("--design nr_receiver --stop crc --no-early-stop", "does not go with"),
        ("--design nr_receiver --iterations 64", "1 to 63"),
    ],
)
def test_a_stop_that_cannot_be_had_is_refused(ldpc, more, complaint):
    assert complaint in ldpc.refusal(f"{FIRST} {more}")


@pytest.mark.usefixtures("sent_twice")
def test_the_receivers_scale_reaches_the_decoder(ldpc):
    def passes(scale):
        lines = ldpc.json(f"{BOTH} --design nr_receiver --gain 8 --scale {scale}")
        return [line["crc_ok"] for line in lines]

    assert passes("1/2") == [True, True] and passes("1/16") == [False, False]


@pytest.mark.usefixtures("sent_twice")
def test_the_receiver_stops_soonest_on_the_crc(ldpc):
    def iterations(stop):
        lines = ldpc.json(f"{BOTH} --design nr_receiver --stop {stop}")
        assert np.array_equal(np.load("out.npy"), PAYLOAD) and all(one["crc_ok"] for one in lines)
        return sum(block["iterations"] for line in lines for block in line["blocks"])

    assert iterations("crc") < iterations("parity") < iterations("none") == 4 * 15
