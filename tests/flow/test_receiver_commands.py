"""`ldpc block decode` and `ldpc bbdev`."""

from pathlib import Path

import numpy as np
import pytest

from ldpc_golden import SoftBuffer, Transmission, TransportBlock, encode_transport

BLOCK = TransportBlock(176, "1/2")  # nr-bg2-z32, with 128 fillers and a CRC16
PAYLOAD = np.random.default_rng(0).integers(0, 2, (1, 176), dtype=np.uint8)
BITS = BLOCK.crc.attach(PAYLOAD)
DECODE = "block decode --code nr-bg2-z32 --fillers 128 --coded-bits 240 --qm 4"


def coded(rv):
    return encode_transport(BLOCK, Transmission(240, 4, rv=rv), PAYLOAD)


def heard(rv):
    """Bytes, too noisy for one transmission."""
    noise = np.random.default_rng(rv).normal(0, 11, (1, 240))
    return np.round(14 - 28.0 * coded(rv) + noise).astype(np.int8)


def soft_buffer(*versions):
    buffer = SoftBuffer(BLOCK)
    for rv in versions:
        buffer.add(Transmission(240, 4, rv=rv), heard(rv))
    end = max(Transmission(240, 4, rv=rv).positions(BLOCK).max() for rv in versions)
    sums = buffer.llr()[0, 64 : end + 1]
    return sums[np.isfinite(sums)].astype(np.int8)


@pytest.mark.parametrize("suffix", ["npy", "npz", "mat", "int8", "int16", "csv", "txt", "hex"])
def test_a_retransmission_passes_with_the_stored_buffer(ldpc, suffix):
    for rv in 0, 2:
        np.save(f"rv{rv}.npy", heard(rv))
    line = f"{DECODE} --quantized --crc 16 --stop crc --out bits.npy --harq-out h.{suffix}"
    (first,) = ldpc.json(f"{line} --in rv0.npy")
    assert first == {
        "code": "nr-bg2-z32-r4",
        "iterations": 15,
        "crc_ok": False,
        "parity_ok": None,
        "blank": False,
        "harq_length": 240,
        "saturated": 0,
    }
    (second,) = ldpc.json(f"{line} --in rv2.npy --rv 2 --harq-in h.{suffix}")
    assert second["crc_ok"] and second["iterations"] < 15 and second["harq_length"] == 912
    assert np.array_equal(np.load("bits.npy"), BITS)
    np.save("none.npy", np.zeros(240))
    ldpc(f"{DECODE} --in none.npy --harq-in h.{suffix} --harq-out again.npy --out bits.npy")
    assert np.array_equal(np.load("again.npy")[0], soft_buffer(0, 2))


def test_natural_llrs_are_quantized_and_the_crc_can_be_dropped(ldpc):
    np.save("in.npy", 20.0 * coded(0) - 10)
    line = f"{DECODE} --in in.npy --invert --out bits.npy --harq-out h.npy"
    printed = ldpc(f"{line} --crc 16 --drop-crc --gain 8 --scale 1/2")
    assert "crc_ok: true, parity_ok: true" in printed
    assert np.array_equal(np.load("bits.npy"), PAYLOAD) and set(abs(np.load("h.npy")[0])) == {80}
    (status,) = ldpc.json(f"{line} --gain 8 --harq-in h.npy --stop none --iterations 7")
    assert (status["saturated"], status["iterations"], status["crc_ok"]) == (240, 7, None)
    assert not ldpc.json(f"{line} --crc 24a")[0]["crc_ok"]


@pytest.mark.parametrize(
    ("more", "complaint"),
    [
        ("--code nr-bg2-z32-r8", "whole NR code"),
        ("--code wimax-576-1/2", "whole NR code"),
        ("--fillers 257", "from 0 to 256"),
        ("--ncb 256", "from 257 to 1600"),
        ("--qm 3", "Qm must be"),
        ("--rv 4", "from 0 to 3"),
        ("--coded-bits 242", "multiple of Qm"),
        ("--coded-bits 120", "give one code block"),
        ("--scale 0.7", "multiple of 1/16"),
        ("--scale 16", "multiple of 1/16"),
        ("--scale 1e999999999", "multiple of 1/16"),
        ("--stop crc", "needs --crc"),
        ("--drop-crc", "needs --crc"),
        ("--iterations 64", "1 to 63"),
        ("--design nr_layer", "nr_layer"),
        ("--design nr_serial --sim icarus", "--sim needs a receiver"),
        ("--design nr_receiver_small --sim icarus", "with Z = 2, 3"),
        ("--harq-in long.npy", "up to 1472 stored LLRs"),
        ("--harq-in table.npy", "one row or column"),
        ("--harq-in real.npy", "as a soft buffer holds"),
        ("--harq-in column.txt", "line 3 is empty"),
        ("--harq-in row.csv", "cell 3 is empty"),
        ("--harq-in late.csv", "cell 1 is empty"),
        ("--harq-out soft.bin", "soft buffer's format"),
        ("--harq-in bits.npy", "would overwrite"),
        ("--harq-out in.npy", "would overwrite"),
        ("--harq-out bits.npy", "would overwrite"),
        ("--harq-in two.npz:a --harq-out two.npz", "would overwrite"),
    ],
)
def test_bad_requests_are_refused(ldpc, more, complaint):
    np.save("in.npy", heard(0))
    np.save("long.npy", np.resize(heard(0), 1473))
    np.save("table.npy", heard(0).reshape(2, -1))
    np.save("real.npy", heard(0) / 8)
    Path("column.txt").write_text("5\n-3\n\n7\n")
    Path("row.csv").write_text("5,-3,,7\n")
    Path("late.csv").write_text(",5,-3,7\n")
    np.savez("two.npz", a=heard(0), b=heard(2))
    assert complaint in ldpc.refusal(f"{DECODE} --in in.npy --out bits.npy {more}")


@pytest.mark.parametrize(
    ("text", "noted"), [("0\n5\n-3\n", True), ("0,5,-3,\n", False), ("llr\n0\n5\n-3\n\n", False)]
)
def test_a_first_line_that_may_be_the_header_of_pandas_gets_a_note(ldpc, text, noted):
    Path("old.csv").write_text(text)
    np.save("in.npy", np.zeros(240))
    status, _, err = ldpc.run(
        f"{DECODE} --in in.npy --harq-in old.csv --harq-out h.npy --out b.npy"
    )
    assert status == 0 and ("header=False" in err) == noted
    assert np.load("h.npy")[0, :4].tolist() == [0, 5, -3, 0]


def words(values):
    data = values.tobytes()
    each = [f"0x{data[at : at + 4][::-1].hex().upper()}" for at in range(0, len(data), 4)]
    return ",\n".join(", ".join(each[at : at + 8]) for at in range(0, len(each), 8))


def flags(*names):
    return ", ".join(f"RTE_BBDEV_LDPC_{name}" for name in names)


STOP, HARQ_OUT = "ITERATION_STOP_ENABLE", "HQ_COMBINE_OUT_ENABLE"
SHARED = {"basegraph": 2, "z_c": 32, "n_cb": 1600, "q_m": 4, "n_filler": 128, "e": 240}
SECOND = {
    "op_type": "RTE_BBDEV_OP_LDPC_DEC",
    "input0": words(heard(2)),
    "harq_input0": words(soft_buffer(0)),
    "output0": words(np.packbits(BITS)),
    "harq_output0": words(soft_buffer(0, 2)),
    **SHARED,
    "rv_index": 2,
    "code_block_mode": 1,
    "expected_iter_count": 3,
    "op_flags": flags(STOP, HARQ_OUT, "HQ_COMBINE_IN_ENABLE", "CRC_TYPE_16_CHECK"),
    "expected_status": "OK",
}
FIRST = SECOND | {
    "input0": words(heard(0)),
    "harq_input0": None,
    "harq_output0": words(soft_buffer(0)),
    "rv_index": 0,
    "op_flags": flags(STOP, HARQ_OUT, "CRC_TYPE_16_CHECK"),
    "expected_status": "SYNCRC",
}
ENCODER = SECOND | {
    "op_type": "RTE_BBDEV_OP_LDPC_ENC",
    "input0": words(np.packbits(PAYLOAD)),
    "output0": words(np.packbits(coded(2))),
    **dict.fromkeys(["harq_input0", "harq_output0"]),
    "op_flags": flags("RATE_MATCH", "CRC_16_ATTACH"),
}


def write(name, entries, **options):
    lines = [f"{key} =\n{value}\n" for key, value in entries.items() if value is not None]
    Path(name).write_text("\n".join(["# made by the tests\n", *lines]), **options)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_vectors_that_hold_pass(ldpc, encoding):
    for name, entries in {"first": FIRST, "second": SECOND, "encoder": ENCODER}.items():
        write(name, entries, encoding=encoding, newline="\r\n")
    assert ldpc("bbdev first second encoder").endswith("pass encoder\n3 passed, 0 failed\n")


def test_the_rtl_runs_vectors_and_a_block_as_the_model_does(ldpc):
    rtl = "--design nr_receiver:MaxZ=32,Lanes=16 --sim verilator"
    for name, entries in {"first": FIRST, "second": SECOND, "encoder": ENCODER}.items():
        write(name, entries)
    write("wrong", SECOND | {"harq_output0": words(-soft_buffer(0, 2))})
    status, out, _ = ldpc.run(f"bbdev first encoder second wrong {rtl}")
    assert status == 1 and "FAIL wrong: harq_output0" in out and "3 passed, 1 failed" in out

    np.save("in.npy", heard(2))
    np.save("old.npy", soft_buffer(0))
    line = f"{DECODE} --quantized --rv 2 --crc 16 --stop crc --in in.npy --harq-in old.npy"
    (in_rtl,) = ldpc.json(f"{line} --harq-out h.npy --out bits.npy {rtl}")
    assert in_rtl.pop("done_cycle") > 0 and [in_rtl] == ldpc.json(f"{line} --out model.npy")
    assert np.array_equal(np.load("bits.npy"), BITS)
    assert np.array_equal(np.load("h.npy")[0], soft_buffer(0, 2))

    for rv in 0, 2:
        np.save(f"rv{rv}.npy", np.vstack([heard(rv), 0 * heard(rv)]))
    line = "transport decode --tbs 176 --rate 1/2 --coded-bits 240 --qm 4 --quantized --stop crc"
    line += " --in rv0.npy --in rv2.npy --rv 0,2 --out payload.npy"
    model = ldpc.json(f"{line} --design nr_receiver")
    in_rtl = ldpc.json(f"{line} {rtl}")
    assert all(each["blocks"][0].pop("done_cycle") for each in in_rtl) and in_rtl == model
    assert [each["crc_ok"] for each in in_rtl] == [True, False]
    assert np.array_equal(np.load("payload.npy")[:1], PAYLOAD)


def test_a_dropped_crc_is_not_expected_in_the_output(ldpc):
    write("v", SECOND | {"op_flags": SECOND["op_flags"] + ", " + flags("CRC_TYPE_24B_DROP")})
    assert "a check of another CRC" in ldpc.refusal("bbdev v")
    dropped = {"op_flags": SECOND["op_flags"].replace("CRC_TYPE_16_CHECK", "CRC_TYPE_24B_DROP")}
    write("v", SECOND | dropped | {"output0": words(np.packbits(BITS[:, :-24]))})
    assert ldpc("bbdev v").endswith("1 passed, 0 failed\n")


@pytest.mark.parametrize(
    ("entries", "verdict"),
    [
        (SECOND | {"output0": words(np.packbits(BITS ^ (np.arange(192) == 191)))}, "first at 191"),
        (SECOND | {"harq_output0": words(-soft_buffer(0, 2))}, "harq_output0 differs"),
        (
            SECOND | {"harq_output0": words(soft_buffer(0, 2)[:-1])},
            "912 LLRs, and harq_output0 911",
        ),
        (SECOND | {"expected_status": "CRC"}, "the status is OK, not CRC"),
        (FIRST | {"expected_status": "SYN"}, "the status is SYNCRC, not SYN"),
        (ENCODER | {"rv_index": 0}, "output0 differs"),
    ],
)
def test_each_difference_fails(ldpc, entries, verdict):
    write("good", ENCODER)
    write("bad", entries)
    status, out, _ = ldpc.run("bbdev bad good")
    assert status == 1 and verdict in out and out.endswith("1 passed, 1 failed\n")


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"op_type": "RTE_BBDEV_OP_TURBO_DEC"}, "op_type"),
        ({"e": None}, "has no e"),
        ({"e": 244}, "input0 has 240 bytes"),
        ({"e": 236}, "input0 has 240 bytes"),
        ({"e": "0240"}, "whole number"),
        ({"e": "240\ne = 240"}, "a second time"),
        ({"n_filler": 120}, "output0 has 192 bits"),
        ({"basegraph": 3}, "basegraph"),
        ({"z_c": 33}, "lifting size"),
        ({"code_block_mode": 0}, "code_block_mode"),
        ({"input0": "0x01, " + SECOND["input0"]}, "word 1 of input0"),
        ({"input1": "0x01"}, "'input1', which is not supported"),
        ({"harq_input0": None}, "has no harq_input0"),
        ({"op_flags": flags(HARQ_OUT)}, "without RTE_BBDEV_LDPC_HQ_COMBINE_IN_ENABLE"),
        ({"op_flags": flags("LLR_COMPRESSION")}, "LLR_COMPRESSION' is not supported"),
        ({"op_flags": flags("CRC_TYPE_16_CHECK", "CRC_TYPE_24A_CHECK")}, "two CRCs"),
        ({"expected_status": "OK, SYN"}, "expected_status"),
    ],
)
def test_a_vector_that_makes_no_sense_is_refused(ldpc, change, complaint):
    write("good", ENCODER)
    write("bad", SECOND | change)
    message = ldpc.refusal("bbdev good bad")
    assert complaint in message and ": bad: " in message


@pytest.mark.parametrize("content", [b"", b"1 2 3\n", b"\x00\x01\x02", b"\x93NUMPY\x01"])
def test_another_kind_of_file_is_refused(ldpc, content):
    Path("other").write_bytes(content)
    message = ldpc.refusal("bbdev other")
    assert "no bbdev test vector" in message or "is empty" in message
