"""Random codes, decoders and frames, on which the compiled twins are held to the plain model."""

import dataclasses

import numpy as np

from ldpc_golden import InputError, Layered, encode, parse_code, parse_rule, transmit
from ldpc_golden.codes.nr import LIFTING_SIZES
from ldpc_golden.rules import known_rules
from ldpc_golden.schedules import SCHEDULES

BUILT_IN = sorted(
    name for name, rule in known_rules().items() if rule.__module__.startswith("ldpc_golden.")
)
FIXED_POINT = [name for name in BUILT_IN if name != "bp"]
SETTINGS = {
    "offset": [0, 1, 2, 3, 200],
    "factor": [0.75, 1 / 1.2, 0.8125, 0.3, 1],
    "d": [0, 3, 6, 10],
    "groups": [2, 3, 4, 8, 32],
    "alpha": [0, 0.125, 0.25, 0.3, 1],
    "rho": [0, 0.25, 0.7, 1],
    "unit": [1, 2.5, 4, 8, 300],
    "weight": [0, 0.125, 2.25, 90],
    "slope": [0, 0.27, 0.625],
    "theta1": [0.1, 0.125, -0.25, 1.5],
    "theta2": [-1.2, -1.125, -0.5, -9],
    "sigma": [0.5, 0.33, 1],
    "floor": [0, 1, 3, 200],
    "certain": [0, 1, 1],
    "tuned": [0, 1, 1, 1],
}
# By the lane type that they lead to, with the widths at its limits.
FORMATS = [
    ["4,6", "6,8,ext=20", "5,8,in=6,vtc=8", "7,8", "2,2", "6,7,vtc=3,ext=99", "6,8,reserve=1"],
    ["8,8", "7,10", "8,10,in=6,vtc=7", "15,16", "5,12,in=10,vtc=16,ext=9", "7,8,vtc=8,reserve=1"],
    ["16,16", "24,24", "6,20"],
]


def random_code(pick):
    rows, z = pick.choice([4, 5, 7, 12]), pick.choice(LIFTING_SIZES[:34])
    ieee = pick.choice(["wimax-576-1/2", "wimax-672-2/3a", "wifi-648-5/6", "wifi-1944-3/4"])
    return parse_code(pick.choice([f"nr-bg1-z{z}-r{rows}", f"nr-bg2-z{z}-r{rows}", ieee]))


def random_rule(name, pick, number_format):
    for _ in range(50):
        keys = [item.name for item in dataclasses.fields(known_rules()[name])]
        settings = [f"{key}={pick.choice(SETTINGS[key])}" for key in keys if key in SETTINGS]
        try:
            rule = parse_rule(f"{name}:{','.join(settings)}")
            rule.check_format(number_format)
        except InputError:
            continue
        return rule
    return parse_rule(name)


def random_schedule(code, pick):
    def shuffled(items):
        return tuple(pick.sample(list(items), len(items)))

    order = shuffled(range(len(code.rows)))
    reordered = Layered(order, tuple(shuffled(row.columns) for row in code.rows))
    return pick.choice([reordered, reordered, *SCHEDULES.values()])


def varied_frames(code, number_format, seed):
    """From hopeless to clean, then saturated, tie-heavy, blank and out-of-range frames."""
    rng = np.random.default_rng(seed)
    words = encode(code, rng.integers(0, 2, (13, code.k)))
    llr = np.vstack([transmit(code, word, i * 0.6, rng) for i, word in enumerate(words)])
    full = 1 << number_format.llr - 1
    noisy = np.rint(llr * full / 8)
    signs = rng.choice([-1, 1], (2, code.n))
    hostile = [signs[0] * full, signs[1], rng.integers(-2, 3, code.n), np.zeros(code.n)]
    hostile += [rng.integers(-2 * full, 2 * full, code.n), (1 - 2.0 * words[0]) * full]
    return rng.permutation(np.vstack([noisy, *hostile]).astype(np.int64))
