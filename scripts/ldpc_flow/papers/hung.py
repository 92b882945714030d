"""Hung and Chen (2010): the iteration count, the [7:5] format, and CMVP."""

from ldpc_flow.papers.campaign import Descent, Series, experiment
from ldpc_flow.papers.page import (
    Plot,
    Section,
    claims,
    curves,
    db,
    gain,
    judge,
    judge_gain,
    paragraph,
    rate,
    thresholds,
)
from ldpc_golden.cmvp import Cmvp
from ldpc_golden.sweep import Goal

CODE = "wimax-576-1/2"
_POINTS = Descent(1.5, 0.25, 1e-6, "ber")
_GOAL = Goal(300, 5_000_000)
BY_LIMIT = {
    limit: Series(
        f"hung-float-{limit}",
        f"float, {limit} iterations",
        experiment(CODE, "nms", schedule="flooding", iterations=limit),
        _POINTS,
        seconds=5,
        goal=_GOAL,
    )
    for limit in (5, 8, 10, 15, 20, 50)
}


def _fixed(
    key: str,
    label: str,
    bits: str = "7,10",
    schedule: str = "flooding",
    cmvp: Cmvp | None = None,
    **scale: float,
) -> Series:
    scale = scale or {"sample_gain": 32}
    setting = experiment(CODE, "nms", bits, schedule, cmvp, iterations=10, **scale)
    points = [1.5, 2, 2.5, 3, 3.5, 4] if "gain" in scale else _POINTS
    return Series(f"hung-{key}", label, setting, points, seconds=5, goal=_GOAL)


PLAIN = _fixed("7-5", "[7:5]")
AS_LLR = _fixed("7-5-llr", "[7:5] holding the LLR", gain=32)
FORMATS = [
    _fixed("5-3", "[5:3]", "5,8", sample_gain=8),
    _fixed("6-4", "[6:4]", "6,9", sample_gain=16),
    PLAIN,
    _fixed("8-5", "[8:5]", "8,11"),
    AS_LLR,
]
_ALWAYS = Cmvp(always=True)
# Each reading of the paper's clipping, without the vote and with it.
VOTES = {
    "wide sum": (PLAIN, _fixed("cmvp", "[7:5], CMVP", cmvp=_ALWAYS)),
    "sum clipped to 7 bits": (
        _fixed("narrow", "7-bit sum", "7,7"),
        _fixed("narrow-cmvp", "7-bit sum, CMVP", "7,7", cmvp=_ALWAYS),
    ),
    "clipped after each addition": (
        _fixed("clipped", "clipped additions", "7,7", "flooding-clipped"),
        _fixed("clipped-cmvp", "clipped additions, CMVP", "7,7", "flooding-clipped", _ALWAYS),
    ),
}
MEASUREMENTS = [
    *BY_LIMIT.values(),
    *(series for series in FORMATS if series is not PLAIN),
    *(series for pair in VOTES.values() for series in pair),
]
_LEVEL = (1e-5, "ber")


def section() -> Section:
    ten = BY_LIMIT[10]
    over_five, to_twenty = gain(ten, BY_LIMIT[5], *_LEVEL), gain(BY_LIMIT[20], ten, *_LEVEL)
    loss = gain(ten, PLAIN, *_LEVEL)
    votes = {name: gain(voted, plain, *_LEVEL) for name, (plain, voted) in VOTES.items()}
    voting = [series for pair in VOTES.values() for series in pair]
    formats = [series for series in FORMATS if series not in (PLAIN, AS_LLR)]
    return [
        "## Hung and Chen: CMVP",
        paragraph(f"""J.-H. Hung and S.-G. Chen, *An Efficient LDPC Decoder Architecture with a
            High-Performance Decoding Algorithm*, 2010. Flooding normalized min-sum, factor 0.75,
            on `{CODE}`; 10 iterations unless stated. [t:f] has t bits, f of them fraction bits,
            and holds the received sample: holding the LLR instead, [7:5] has FER
            {rate(AS_LLR.at(3))} at 3 dB. CMVP has C = 1 and MV = 3, and votes on every frame that
            reaches the limit. The paper leaves open where sums are clipped, so we try three
            readings; [wimax_dual.md](wimax_dual.md#cmvp-measured) tries other C and MV.
            Figures are at BER 1e-5."""),
        claims(
            (
                "10 iterations are a good trade of cost and errors",
                f"{db(over_five)} dB better than 5; 20 gain a further {db(to_twenty)} dB",
                judge(to_twenty < over_five / 2),
            ),
            (
                "[7:5] decodes well",
                f"{db(loss)} dB behind floating point",
                judge(loss < 0.1),
            ),
            (
                "CMVP gains more than 0.2 dB",
                "; ".join(f"{name}: {db(value)} dB" for name, value in votes.items()),
                judge_gain(0.2, *votes.values()),
            ),
        ),
        thresholds([*BY_LIMIT.values(), *formats, *voting], _LEVEL, (1e-3, "fer")),
        Plot(
            "hung",
            "BER by iteration limit, by format, and with CMVP",
            [
                curves("iterations", BY_LIMIT.values(), "ber"),
                curves("formats", [ten, *FORMATS], "ber"),
                curves("CMVP", voting, "ber"),
            ],
            columns=3,
        ),
    ]
