"""Hard, clipped and over-scaled LLRs through every design's model, against floating-point BP."""

import numpy as np
import pytest

from ldpc_cores.registry import all_designs, find_design
from ldpc_golden import Decoder, encode, fast, parse_code, parse_rule, quantize, transmit
from ldpc_golden.formats import largest
from ldpc_golden.sweep import Experiment
from ldpc_tb.decoder.stimulus import distorted, waterfall_db

FRAMES = 100
SERIAL, FORMER = find_design("nr_serial"), find_design("nr_serial:Reserve=0")
RATES = [parse_code(name) for name in ("nr-bg1-z96-r4", "nr-bg1-z96-r13", "nr-bg2-z52")]
CASES = [
    (design, code)
    for design in all_designs()
    if design.name not in ("nr_serial_24", "nr_serial_4x96")  # they have nr_serial_96's model
    for code in (RATES if design.core == "nr_serial" else [design.code])
]
# The weak spots that docs/llrs.md states: with hard input at full scale, the frames that decode.
WEAK = {
    **dict.fromkeys(["nr_layer", "nr_layer_r42", "nr_layer_plain", "nr_layer_oms"], range(10)),
    "nr_layer_bg1_z8": range(15, 35),
}


def right(code, decoder, llr, words, iterations=15):
    result = fast.decode(code, decoder, llr, iterations=iterations)
    return int((result.bits == words[:, : code.k]).all(axis=1).sum())


def belief_propagation(code, llr, words, iterations=15):
    return right(code, Decoder(parse_rule("bp")), llr, words, iterations)


def inverted(code, count):
    """Codewords, and their signs with `count` of the sent ones wrong."""
    rng = np.random.default_rng(count)
    words = encode(code, rng.integers(0, 2, (FRAMES, code.k)))
    signs = 1 - 2 * words.astype(np.int32)
    signs[:, : code.punctured] = 0
    for frame in signs:
        frame[code.punctured + rng.choice(code.sent, count, replace=False)] *= -1
    return words, signs


@pytest.mark.parametrize(("design", "code"), CASES, ids=lambda item: item.name)
def test_each_design_keeps_up_with_bp_or_is_known_to_be_weak(design, code):
    rng, decoder = np.random.default_rng(1), design.decoder(code)
    words = encode(code, rng.integers(0, 2, (FRAMES, code.k)))
    natural = transmit(code, words, waterfall_db(code) + 4, rng)
    inputs = distorted(natural, largest(decoder.number_format.llr) / design.gain)
    wrong = np.count_nonzero(natural * (1 - 2.0 * words) < 0) / FRAMES / code.sent
    inputs["hard, at its true LLR"] = np.sign(natural) * np.log((1 - wrong) / wrong)
    for name, llr in inputs.items():
        ours = right(code, decoder, quantize(llr, design.gain), words, design.iterations)
        reference = belief_propagation(code, llr, words, design.iterations)
        if name == "hard" and design.name in WEAK:
            assert ours in WEAK[design.name] and reference >= 95
        elif name == "hard" and design.name == "nr_serial_96":
            assert ours >= reference - 3
        elif name == "hard":
            assert ours >= reference - (8 if code.rate >= 0.5 else 13) >= 85
        else:
            assert ours >= max(reference - 7, 85), name


@pytest.mark.parametrize("level", [31, 127])
def test_24_wrong_bits_at_full_scale_are_corrected_as_they_were_not_without_the_reserve(level):
    code = parse_code("nr-bg1-z384-r4")
    words, signs = inverted(code, 24)
    assert right(code, SERIAL.decoder(code), level * signs, words) == FRAMES
    assert right(code, FORMER.decoder(code), level * signs, words) <= 5


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("nr-bg1-z384-r4", 48),
        ("nr-bg1-z96-r8", 40),
        ("nr-bg1-z96-r13", 90),
        ("nr-bg1-z96-r24", 210),
        ("nr-bg1-z96", 500),
        ("nr-bg2-z52-r4", 4),
        ("nr-bg2-z52-r12", 45),
        ("nr-bg2-z52", 300),
        ("nr-bg2-z8", 40),
    ],
)
@pytest.mark.parametrize(("design", "shortfall"), [(SERIAL, 4), (find_design("nr_serial_96"), 1)])
def test_hard_input_is_corrected_about_as_often_as_by_bp_on_every_rate(
    design, shortfall, name, count
):
    code = parse_code(name)
    words, signs = inverted(code, count)
    reference = belief_propagation(code, 31 / SERIAL.gain * signs, words)
    assert right(code, design.decoder(code), 31 * signs, words) >= reference - shortfall >= 90


@pytest.mark.parametrize(
    ("name", "fillers", "sent", "ebn0_db"),
    [
        ("nr-bg2-z7", 30, 288, 2),
        ("nr-bg2-z7-r4", 30, 50, 5),
        ("nr-bg2-z32-r4", 128, None, 3.5),
        ("nr-bg1-z96-r4", 0, None, 4.2),
    ],
)
def test_the_reserve_costs_nothing_in_the_waterfall(name, fillers, sent, ebn0_db):
    def errors(design):
        code = parse_code(name)
        experiment = Experiment(code, design.decoder(code), gain=4, fillers=fillers, sent=sent)
        return np.count_nonzero(experiment.trials(ebn0_db).run(range(40_000), 15, True).bit_errors)

    assert 500 < errors(SERIAL) <= 1.02 * errors(FORMER)
