"""nr_serial's order and cycle formulas, and how well its bit-true model decodes."""

import math

import numpy as np
import pytest

from ldpc_cores.nr_serial import order, timing
from ldpc_cores.nr_serial.design import DESIGNS
from ldpc_cores.registry import find_design
from ldpc_flow.tables.nr_serial_search import search_layers
from ldpc_golden import Decoder, InputError, encode, fast, parse_rule, quantize, transmit
from ldpc_golden.codes import nr
from ldpc_golden.sweep import Experiment, Goal, measure

DEFAULT = DESIGNS[0]
ROW_COUNTS = [nr.nr_code(bg, 384, n) for bg in (1, 2) for n in range(4, nr.MAX_ROWS[bg] + 1)]
# Eb/N0 at which floating-point BP is just above a frame error rate of 1e-2.
WATERFALLS = [(nr.nr_code(2, 52), 0.5), (nr.nr_code(1, 104, 13), 2.0), (nr.nr_code(1, 96), 0.5)]


def assert_serves(layers, bg):
    code = nr.nr_code(bg, 2)
    assert sorted(layer.row for layer in layers) == list(range(len(code.rows)))
    for layer in layers:
        core = [column for column in code.rows[layer.row].columns if column < code.core_columns]
        assert sorted(layer.reads) == sorted(layer.writes) == core


@pytest.mark.parametrize("bg", [1, 2])
def test_the_order_reads_and_writes_each_core_circulant_once(bg):
    assert_serves(order.all_layers(bg), bg)


def test_a_short_search_gives_a_valid_order():
    assert_serves(search_layers(2, steps=300), 2)


@pytest.mark.parametrize(
    ("bg", "rows", "most"), [(1, 46, 316), (1, 4, 80), (2, 42, 205), (1, 13, 180)]
)
def test_the_headline_codes_keep_to_their_cycles(bg, rows, most):
    assert DEFAULT.iteration_cycles(nr.nr_code(bg, 48, rows)) <= most


def test_every_row_count_keeps_to_its_cycles():
    for code in ROW_COUNTS:
        each = DEFAULT.iteration_cycles(code)
        assert each <= 1.3 * code.circulants + 4, code
        assert set(np.diff(timing.read_cycles(code, 5))) == {each}, code
        for iterations in (1, 2, 63):
            longer = max(iterations * each, 6 * code.columns)
            assert DEFAULT.block_cycles(code, iterations) <= longer + 40, code


@pytest.mark.parametrize(("code", "ebn0_db"), WATERFALLS, ids=str)
def test_the_default_is_within_0_15_db_of_belief_propagation(code, ebn0_db):
    def fer(experiment, point):
        tally = measure(experiment, point, Goal(errors=80))
        return tally.frame_errors / tally.frames

    reference = fer(Experiment(code, Decoder(parse_rule("bp"))), ebn0_db)
    assert math.isclose(math.log10(reference), -2, abs_tol=0.5)
    assert fer(Experiment(code, DEFAULT.decoder(code), gain=4), ebn0_db + 0.15) < reference


@pytest.mark.parametrize(("code", "ebn0_db"), WATERFALLS, ids=str)
def test_correct_frames_get_parity_ok_from_the_waterfall_up(code, ebn0_db):
    experiment = Experiment(code, DEFAULT.decoder(code), gain=DEFAULT.gain)
    for point in (ebn0_db + 0.2, 3, 4.5, 6, 8, 10):
        tally = measure(experiment, point, Goal(max_frames=1500))
        assert tally.unconfirmed <= 0.01 * (tally.frames - tally.frame_errors), point


def test_the_default_has_no_error_floor_at_1e_4():
    code = nr.nr_code(2, 52)
    tally = measure(Experiment(code, DEFAULT.decoder(code), gain=4), 1.5, Goal(max_frames=60_000))
    assert tally.frame_errors <= 5


def test_parity_ok_needs_the_limit_on_the_extension_inputs():
    code, design = nr.nr_code(1, 96), find_design("nr_serial:ExtLimit=31,Reserve=0")
    tally = measure(Experiment(code, design.decoder(code), gain=4), 6, Goal(max_frames=1000))
    assert tally.frame_errors == 0 and tally.unconfirmed > 0.01 * tally.frames


@pytest.mark.parametrize("design", DESIGNS, ids=lambda design: design.name)
@pytest.mark.parametrize("code", [nr.nr_code(1, 96, 4), nr.nr_code(2, 52)], ids=str)
def test_clean_and_saturated_frames_survive_63_iterations(design, code):
    rng = np.random.default_rng(1)
    words = encode(code, rng.integers(0, 2, (16, code.k)))
    signs = 1 - 2 * words.astype(np.int32)
    punctured = signs * (np.arange(code.n) >= code.punctured)
    noisy = [quantize(transmit(code, words, ebn0_db, rng), design.gain) for ebn0_db in (7, 10)]
    for llr in (127 * signs, 127 * punctured, 8 * punctured, *noisy):
        result = fast.decode(code, design.decoder(code), llr, iterations=63, early_stop=False)
        assert np.array_equal(result.word, words) and result.parity_ok.all()


@pytest.mark.parametrize("level", [1, 2, 5, 11])
def test_the_default_decodes_a_noiseless_frame_at_any_scale(level):
    code = nr.nr_code(1, 96, 4)
    word = encode(code, np.random.default_rng(level).integers(0, 2, code.k))
    llr = level * (1 - 2 * word.astype(np.int32)) * (np.arange(code.n) >= code.punctured)
    assert np.array_equal(fast.decode(code, DEFAULT.decoder(code), llr).word, word)


@pytest.mark.parametrize(
    "setting",
    [
        "MaxZ=1",
        "MaxZ=385",
        "Rule=iams",
        "MsgWidth=4",
        "AppWidth=6",
        "ExtLimit=32",
        "Theta2=2",
        "Reserve=2",
        "Lanes=11",
        "Lanes=385",
        "Lanes=-1",
        "Engines=0",
        "Engines=9",
        "InOrder=2",
        "Deep=2",
        "RamLatency=2",
        "LlrWidth=7",
        "LutRamWords=-1",
    ],
)
def test_a_parameter_out_of_range_is_refused_by_name(setting):
    with pytest.raises(InputError, match=setting.partition("=")[0]):
        find_design(f"nr_serial:{setting}")
