"""nr_serial at other sizes: its folds, its cycle formulas, and the arithmetic without a floor."""

import re

import numpy as np
import pytest

from ldpc_cores.nr_serial import timing
from ldpc_cores.paths import ROOT
from ldpc_cores.registry import find_design
from ldpc_golden import Fixed, Float, InputError, parse_rule
from ldpc_golden.codes import nr
from ldpc_golden.sweep import Experiment

RELEASED, ON_96, ON_24, FOUR = map(
    find_design, ("nr_serial", "nr_serial_96", "nr_serial_24", "nr_serial_4x96")
)
ROW_COUNTS = [(bg, rows) for bg, most in nr.MAX_ROWS.items() for rows in range(4, most + 1)]


@pytest.mark.parametrize("lanes", [15, 16, 17, 24, 96, 100, 383])
def test_from_15_lanes_up_every_z_folds_to_a_lifting_size(lanes):
    assert find_design(f"nr_serial:Lanes={lanes}").lifting_sizes == list(nr.LIFTING_SIZES)
    for z in nr.LIFTING_SIZES:
        parts = timing.folds(z, lanes)
        assert z // parts in nr.LIFTING_SIZES
        assert z <= lanes * parts and (parts == 1 or 2 * z > lanes * parts)


def test_fewer_lanes_lack_the_sizes_with_a_larger_odd_factor():
    design = find_design("nr_serial:MaxZ=16,Lanes=5")
    assert design.lifting_sizes == [2, 3, 4, 5, 6, 8, 10, 12, 16]
    with pytest.raises(InputError, match="Z = 2, 3, 4, 5, 6, 8, 10, 12, 16, not"):
        design.check_code(nr.nr_code(2, 14))


def test_lanes_and_the_input_width_follow_the_parameters_that_they_default_to():
    parameters = find_design("nr_serial:MaxZ=96,MsgWidth=7").parameters()
    assert (parameters["Lanes"], parameters["LlrWidth"]) == (96, 7)


def test_size_and_depth_leave_the_model_alone():
    code = nr.nr_code(1, 208, 9)
    assert ON_96.decoder(code) == ON_24.decoder(code) == FOUR.decoder(code)
    other = find_design("nr_serial:Lanes=16,Engines=3,InOrder=0,Deep=1,RamLatency=2")
    assert other.decoder(code) == RELEASED.decoder(code)


@pytest.mark.parametrize(
    ("design", "cycles"), [(ON_96, [1153, 321, 691]), (ON_24, [4416, 1220, 2580])]
)
def test_the_headline_codes_keep_to_their_cycles(design, cycles):
    budgets = timing.budgets(design.shape)
    assert [design.iteration_cycles(nr.nr_code(bg, 384, rows)) for bg, rows in budgets] == cycles
    assert all(np.less_equal(cycles, list(budgets.values())))


@pytest.mark.parametrize("design", [ON_96, ON_24], ids=lambda design: design.name)
def test_iterations_take_equally_long_and_two_hide_loading_and_unloading(design):
    rng = np.random.default_rng(0)
    for bg, rows in ROW_COUNTS:
        code = nr.nr_code(bg, int(rng.choice(nr.LIFTING_SIZES[20:])), rows)
        ends = timing.read_cycles(code, 4, design.shape)
        assert set(np.diff(ends)) == {design.iteration_cycles(code)}, code
        assert design.block_cycles(code, 2) == timing.decode_cycles(code, 2, design.shape), code


def test_four_engines_outrun_the_full_width_on_small_blocks_and_match_it_on_large_ones():
    def gain(code):
        return FOUR.blocks_at_once * RELEASED.block_cycles(code, 8) / FOUR.block_cycles(code, 8)

    assert min(gain(nr.nr_code(bg, z, rows)) for bg, rows in ROW_COUNTS for z in (8, 96)) >= 2.5
    assert gain(nr.nr_code(1, 384, 4)) >= 0.95


@pytest.mark.parametrize("last", [False, True])
def test_the_tuned_box_plus_is_near_the_true_one_and_never_above_the_smaller(last):
    a, b = np.meshgrid(*[np.arange(64, dtype=np.int32)] * 2)
    got = parse_rule("amin:tuned=1").box_plus(a, b, Fixed(7, 9), last)
    true = parse_rule("amin:unit=4").box_plus(a, b, Float())
    assert np.abs(got - true).max() < 1.2 and (got <= np.minimum(a, b)).all()


@pytest.mark.parametrize(
    ("rule", "number_format"), [("amin:tuned=1", Float()), ("amin:tuned=1,unit=8", Fixed(7, 9))]
)
def test_the_tuned_tables_are_refused_at_another_scale(rule, number_format):
    with pytest.raises(InputError, match="4 whole steps"):
        parse_rule(rule).check_format(number_format)


def test_the_wider_messages_gain_in_the_waterfall_and_lower_the_floor():
    """docs/nr_serial.md has the deeper points."""
    code = nr.nr_code(2, 52)

    def errors(design, ebn0_db, frames):
        trials = Experiment(code, design.decoder(code), gain=4).trials(ebn0_db)
        return np.count_nonzero(trials.run(range(frames), 15, True).bit_errors)

    assert errors(ON_96, 0.6, 100_000) <= 1600
    assert errors(ON_96, 1.5, 200_000) <= 2


def test_the_manual_gives_the_parameters_of_the_designs():
    page = (ROOT / "docs/nr_serial.md").read_text(encoding="utf-8")
    given = ",".join(map("=".join, re.findall(r"\.(\w+)\((\d+)\)", page)))
    others = {ON_96: "", FOUR: ",Engines=4"}
    for design, more in others.items():
        assert find_design(f"nr_serial:{given}{more}").parameters() == design.parameters()
    assert ON_24.parameters() == ON_96.parameters() | {
        "Lanes": 24,
        "BeatLlrs": 8,
        "LutRamWords": 64,
    }


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ("Lanes=11", "Lanes"),
        ("MaxZ=16,Lanes=17", "Lanes"),
        ("Engines=9", "Engines"),
        ("InOrder=2", "InOrder"),
        ("RamLatency=2", "needs Deep=1"),
        ("LlrWidth=7", "LlrWidth"),
        ("LlrWidth=5", "ExtLimit"),
    ],
)
def test_a_shape_that_the_rtl_lacks_is_refused(settings, complaint):
    with pytest.raises(InputError, match=complaint):
        find_design(f"nr_serial:{settings}")
