"""The compiled decoders against the plain one."""

import dataclasses
import random
import subprocess
import sys

import numpy as np
import pytest

from ldpc_golden import (
    Decoder,
    Fixed,
    Float,
    decode,
    encode,
    fast,
    parse_bits,
    parse_code,
    parse_rule,
    quantize,
    transmit,
)
from ldpc_golden.cmvp import Cmvp
from ldpc_golden.codes.nr import LIFTING_SIZES
from ldpc_golden.fast import jit, maths
from ldpc_golden.fast.decoder import compiled_decoder
from ldpc_golden.fast.ir import I8, I16, I32, Function, Module
from ldpc_golden.fast.layout import Layout, lanes_of
from ldpc_golden.rules.min_sum import MinSum
from ldpc_golden.schedules import SCHEDULES
from twin_support import (
    BUILT_IN,
    FIXED_POINT,
    FORMATS,
    random_code,
    random_rule,
    random_schedule,
    varied_frames,
)


def assert_equal_results(code, decoder, llr, **limits):
    assert fast.has_twin(decoder)
    want, got = decode(code, decoder, llr, **limits), fast.decode(code, decoder, llr, **limits)
    for item in dataclasses.fields(want):
        expected, found = getattr(want, item.name), getattr(got, item.name)
        message = f"{item.name} of {code}, {decoder}, {limits}"
        np.testing.assert_array_equal(found, expected, message, strict=True)
    return want


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", FIXED_POINT)
def test_fixed_point_twin_equals_the_plain_decoder(name, seed):
    pick = random.Random(f"{name} {seed}")
    code, number_format = random_code(pick), parse_bits(pick.choice(FORMATS[seed % 4 % 3]))
    rule = random_rule(name, pick, number_format)
    decoder = Decoder(rule, number_format, random_schedule(code, pick))
    llr = varied_frames(code, number_format, seed)
    for early_stop in (True, False):
        iterations = pick.randint(1, 9)
        assert_equal_results(code, decoder, llr, iterations=iterations, early_stop=early_stop)


@pytest.mark.parametrize("schedule", ["layered", "flooding"])
@pytest.mark.parametrize("zero", ["positive", "own"])
def test_each_reading_of_scms_has_its_twin(zero, schedule):
    decoder = Decoder(parse_rule(f"scms:zero={zero}"), Fixed(5, 7), SCHEDULES[schedule])
    code = parse_code("nr-bg2-z5-r6")
    assert_equal_results(code, decoder, varied_frames(code, decoder.number_format, 1))


@pytest.mark.parametrize("name", ["nr-bg1-z384", "nr-bg2-z2", "nr-bg1-z3", "nr-bg2-z208"])
def test_whole_base_graphs_at_the_extreme_sizes(name):
    code, decoder = parse_code(name), Decoder(parse_rule("iams"), Fixed(4, 6))
    result = assert_equal_results(code, decoder, varied_frames(code, Fixed(4, 6), 1), iterations=12)
    assert result.blank.any() and len(set(result.iterations)) > 2


@pytest.mark.parametrize(
    ("cmvp", "schedule", "bits"),
    [
        (Cmvp(), "flooding", "7,10"),
        (Cmvp(c=2.5, p=2, mv=5), "layered", "4,6"),
        (Cmvp(c=np.inf, always=True), "flooding-clipped", "6,6"),
        (Cmvp(c=500, p=3, mv=3, always=True), "layered", "6,8"),
    ],
)
def test_vote_equals_the_plain_one(cmvp, schedule, bits):
    code, number_format = parse_code("wimax-576-1/2"), parse_bits(bits)
    decoder = Decoder(parse_rule("nms"), number_format, SCHEDULES[schedule], cmvp)
    llr = np.vstack([varied_frames(code, number_format, seed) for seed in range(4)])
    changed = 0
    for iterations in (2, 3, 5, 8):
        for early_stop in (True, False):
            got = assert_equal_results(
                code, decoder, llr, iterations=iterations, early_stop=early_stop
            )
            changed += np.count_nonzero(got.word != (got.app < 0))
    assert changed


@pytest.mark.parametrize("name", BUILT_IN)
def test_floating_point_twin_follows_the_plain_decoder(name):
    pick, rng = random.Random(name), np.random.default_rng(3)
    code = random_code(pick)
    decoder = Decoder(random_rule(name, pick, Float()), Float(), random_schedule(code, pick))
    llr = transmit(code, encode(code, rng.integers(0, 2, (9, code.k))), 1.0, rng)
    want, got = (run(code, decoder, llr, iterations=3) for run in (decode, fast.decode))
    # Where a rule jumps, as at a threshold, float32 can land on the other side.
    assert np.isclose(got.app, want.app, rtol=1e-4, atol=1e-3).mean() > 0.99
    np.testing.assert_array_equal(got.iterations, want.iterations)


@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_belief_propagation_is_precise_and_survives_certain_bits(schedule):
    code, rng = parse_code("nr-bg1-z16"), np.random.default_rng(4)
    decoder = Decoder(parse_rule("bp"), schedule=SCHEDULES[schedule])
    words = encode(code, rng.integers(0, 2, (6, code.k)))
    llr = transmit(code, words, 0.0, rng)
    want, got = (run(code, decoder, llr, iterations=2) for run in (decode, fast.decode))
    np.testing.assert_allclose(got.app, want.app, atol=1e-4)
    certain = np.where(words, -np.inf, np.inf)
    result = fast.decode(code, decoder, certain, iterations=200, early_stop=False)
    assert np.isfinite(result.app).all() and (result.word == words).all()


@pytest.mark.skipif(not jit.has_feature("avx2"), reason="runs code for older x86 processors")
@pytest.mark.parametrize("cpu", [jit.AVX2, ("x86-64-v2", "")])
def test_kernels_for_narrower_processors_agree(cpu):
    compiled_decoder.cache_clear()
    code = parse_code("nr-bg2-z5-r6")
    for rule, bits in ("inpms", "5,8,in=6,vtc=8"), ("inpms", "7,10"), ("nms", "8,17"):
        decoder = Decoder(parse_rule(rule), parse_bits(bits))
        with jit.compiling_for(cpu):
            assert_equal_results(code, decoder, varied_frames(code, decoder.number_format, 2))
    compiled_decoder.cache_clear()


@pytest.mark.parametrize("element", [I8, I16, I32], ids=str)
def test_avx2_looks_up_a_short_table_without_a_loop_over_lanes(element):
    function = Function(Module())
    with jit.compiling_for(jit.AVX2):
        maths.mapped(range(64), function.array_argument(element).load(lanes_of(element)))
    assert not any("extractelement" in line for line in function.lines)


def test_a_subclass_does_not_inherit_its_parents_kernel():
    @dataclasses.dataclass(frozen=True)
    class Halved(MinSum):
        def check_to_variable(self, vtc, node):
            return super().check_to_variable(vtc, node) / 2

    code, rng = parse_code("nr-bg2-z8"), np.random.default_rng(5)
    llr = quantize(transmit(code, np.zeros((3, code.n)), 2, rng), 4)
    own, parent = (Decoder(rule, Fixed(6, 8)) for rule in (Halved(), MinSum()))
    assert not fast.has_twin(own)
    np.testing.assert_array_equal(fast.decode(code, own, llr).app, decode(code, own, llr).app)
    assert (fast.decode(code, own, llr).app != fast.decode(code, parent, llr).app).any()


def test_every_lifting_size_fills_the_vectors():
    for z in LIFTING_SIZES:
        layout = Layout(parse_code(f"nr-bg2-z{z}"))
        assert layout.size >= 0.8 * 64 * layout.vectors(64)


def test_cache_is_used_and_a_damaged_one_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("LDPC_CACHE", str(tmp_path))
    compilations, compile_ = [], jit._compile
    monkeypatch.setattr(jit, "_compile", lambda text: compilations.append(1) or compile_(text))
    code, decoder = parse_code("nr-bg2-z4-r4"), Decoder(MinSum(), Fixed(4, 6))

    def compilations_after_a_run():
        compiled_decoder.cache_clear()
        assert_equal_results(code, decoder, varied_frames(code, Fixed(4, 6), 6), iterations=2)
        return len(compilations)

    assert [compilations_after_a_run(), compilations_after_a_run()] == [1, 1]
    (stored,) = (tmp_path / "kernels").iterdir()
    stored.write_bytes(stored.read_bytes()[:-9])
    assert [compilations_after_a_run(), compilations_after_a_run()] == [2, 2]
    monkeypatch.setenv("LDPC_CACHE", str(stored))  # a file, where no folder can be made
    assert compilations_after_a_run() == 3


def test_the_plain_model_loads_no_compiler():
    script = "import sys, ldpc_golden; sys.exit('llvmlite' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
