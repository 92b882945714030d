"""Approximate-min*, the single-minimum rules and self-correction, against worked examples."""

import numpy as np
import pytest

from ldpc_golden import Fixed, Float, InputError, parse_rule
from ldpc_golden.rules import CheckNode

FIXED = Fixed(6, 8)


def check_node(degree, number_format=FIXED, iteration=0):
    return CheckNode(0, True, np.full((degree, 1), 3), number_format, iteration)


def send(rule, vtc, node=None):
    vtc = np.asarray(vtc).reshape(len(vtc), -1)
    return parse_rule(rule).check_to_variable(vtc, node or check_node(len(vtc)))


def test_amin_on_a_worked_example():
    # 6 [+] 8 = 6 - 2 + 0 = 4, and 4 [+] 3 = 3 - 2 + 1 = 2.
    assert send("amin", [6, -3, 8]).T.tolist() == [[-2, 4, -2]]


def test_float_amin_is_exact_for_the_least_edge_and_cautious_for_the_others():
    vtc = np.random.default_rng(1).normal(0, 4, (7, 500))
    got, exact = (send(rule, vtc, check_node(7, Float())) for rule in ("amin", "bp"))
    least = np.abs(vtc) == np.abs(vtc).min(axis=0)
    assert np.allclose(got[least], exact[least])
    assert np.all(np.abs(got) <= np.abs(exact) + 1e-9) and np.all(got * exact > 0)


def test_fixed_box_plus_is_within_a_step_of_the_true_one():
    a, b = np.mgrid[:32, :32]
    true = 8 * np.arctanh(np.tanh(a / 8) * np.tanh(b / 8))
    got = parse_rule("amin").box_plus(a, b, FIXED)
    assert np.abs(got - true).max() < 1 and np.all(got <= np.minimum(a, b))


def test_the_floor_tells_a_punctured_bit_its_sign_unless_another_is_unknown():
    weak = [0, -8, *[8] * 17]
    assert not send("amin", weak).any()
    assert send("amin:floor=1", weak)[:, 0].tolist() == [-1] + [0] * 18
    assert not send("amin:floor=1", [*weak, 0]).any()


def test_saturated_inputs_stay_at_full_scale_only_when_they_count_as_certain():
    assert send("amin", [31] * 19).max() < 24
    assert send("amin:certain=1", [-30, *[31] * 18])[:, 0].tolist() == [31] + [-30] * 18


@pytest.mark.parametrize(
    ("rule", "degree", "iteration", "weight"),
    [
        ("smoms", 7, 0, 9),
        ("smoms", 19, 30, 9),
        ("vwsmoms", 7, 0, 1),
        ("vwsmoms", 3, 6, 7),
        ("evwsmoms", 3, 0, 2),
        ("evwsmoms", 3, 5, 10),
        ("evwsmoms", 6, 10, 12),
        ("evwsmoms", 10, 3, 4),
        ("evwsmoms", 19, 0, 0),
        ("evwsmoms", 19, 8, 8),
    ],
)
def test_a_lone_minimum_gets_the_weight_of_table_1(rule, degree, iteration, weight):
    sent = send(rule, [5, *[-20] * (degree - 1)], check_node(degree, iteration=iteration))
    assert np.abs(sent[:, 0]).tolist() == [5 + weight - 2] + [5 - 2] * (degree - 1)


def test_a_tied_minimum_gets_no_weight():
    assert send("smoms", [5, -5, 9]).T.tolist() == [[-3, 3, -3]]


def erasures(rule, history, number_format=FIXED):
    """Whether each of an edge's VTCs is erased, as the message to the other edge shows."""
    node = check_node(2, number_format)
    return [not send(rule, [vtc, 31], node)[1, 0] for vtc in history]


def test_scms_erases_a_change_of_sign_but_never_twice_running():
    assert erasures("scms", [4, 6, -3, 5, -2, -2]) == [False, False, True, False, True, False]


@pytest.mark.parametrize(
    ("rule", "erased"),
    [
        ("scms", [False, False]),
        ("scms:zero=positive", [False, True]),
        ("scms:zero=own", [True, True]),
    ],
)
def test_the_sign_of_zero_decides_whether_scms_erases_a_punctured_bits_first_news(rule, erased):
    assert [erasures(rule, [0, new])[1] for new in (5, -5)] == erased


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("new", "erased"), [(3, False), (2, False), (1, True), (-17, True), (-18, False)]
)
def test_dtscms_erases_strictly_between_its_thresholds(sign, new, erased):
    assert erasures("dtscms", [sign * 16, sign * new]) == [False, erased]


@pytest.mark.parametrize(
    ("previous", "near", "far"),  # Chen and Chen, Table 4
    [(-1.1247, -0.1406, 1.2653), (5.2952, 0.6619, -5.9571), (8.1010, 1.0126, -9.1136)],
)
def test_dtscms_has_the_thresholds_of_table_4(previous, near, far):
    trials = (1.001 * near, 0.999 * near, 0.999 * far, 1.001 * far)
    erased = [erasures("dtscms", [previous, new], Float())[1] for new in trials]
    assert erased == [False, True, True, False]


def test_dtscms_remembers_the_value_before_its_erasure():
    node = check_node(2)
    for vtc in (16, -8):
        send("dtscms", [vtc, 31], node)
    assert node.memory["previous"][0, 0] == -8 and node.memory["erased"][0, 0]


@pytest.mark.parametrize(
    "rule",
    [
        "amin:unit=0",
        "amin:floor=-1",
        "smoms:weight=-1",
        "evwsmoms:offset=-1",
        "dtscms:theta2=0.5",
        "scms:zero=negative",
    ],
)
def test_a_meaningless_setting_is_refused(rule):
    with pytest.raises(InputError, match=rule.partition(":")[0]):
        parse_rule(rule)
