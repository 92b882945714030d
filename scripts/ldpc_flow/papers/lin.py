"""Lin, Wang and Lu (2021): grouped search with compensation."""

from ldpc_flow.papers.campaign import Descent, Series, experiment
from ldpc_flow.papers.page import (
    Claim,
    Plot,
    Section,
    claims,
    curves,
    db,
    gain,
    judge,
    judge_gain,
    judge_lead,
    paragraph,
    rate,
    readings,
    table,
)
from ldpc_flow.papers.studies import missed_second_minima
from ldpc_golden.sweep import Goal

# Each code's name, iteration limit and first Eb/N0.
CODES = {
    "802.11n": ("wifi-1944-5/6", 20, 3.0),
    "BG1": ("nr-bg1-z384-r4-unpunctured", 6, 3.2),
    "BG2": ("nr-bg2-z384-r4-unpunctured", 6, 2.6),
    "BG1 punctured": ("nr-bg1-z384-r4", 6, 4.5),
    "BG2 punctured": ("nr-bg2-z384-r4", 6, 3.6),
}
READINGS = {"Every bit is sent": "", "Punctured, as in the standard": " punctured"}
RULES = {
    "NMSA": "nms",
    "NPMSA-2": "npms:groups=2",
    "NPMSA-4": "npms:groups=4",
    "INPMSA-2, 0.25": "inpms:groups=2,alpha=0.25",
    "INPMSA-2, 0.5": "inpms:groups=2,alpha=0.5",
    "INPMSA-4, 0.125": "inpms:groups=4,alpha=0.125",
    "INPMSA-4, 0.25": "inpms:groups=4,alpha=0.25",
    "INPMSA-4, 0.5": "inpms:groups=4,alpha=0.5",
    "rExMin-4": "rexmin:groups=4,offset=0.5",
    "SMA-MSA-4": "smams:groups=4",
}
CURVES = {
    (code, label): Series(
        f"lin-{code}-{label}".lower().replace(", ", "-").replace(" ", "-"),
        label,
        experiment(name, rule, iterations=limit),
        Descent(start, 0.1 if code in ("802.11n", "BG1") else 0.2, 1e-6, "ber"),
        seconds=25,
        goal=Goal(50, 3_000_000),
    )
    for code, (name, limit, start) in CODES.items()
    for label, rule in RULES.items()
}
MEASUREMENTS = list(CURVES.values())
# The paper's Table 2, in percent: by row degree, for each number of groups.
GROUPS = (2, 4, 8, 16)
TABLE_2 = {
    8: (42.9, 14.3, 0, 0),
    16: (46.7, 20, 6.7, 0),
    19: (47.2, 20.8, 7.6, 1),
    32: (48.3, 22.6, 9.7, 3.2),
    64: (49.2, 23.8, 11.1, 4.8),
}


def _lead(code: str, better: str, worse: str, level: float = 1e-6) -> float:
    return gain(CURVES[code, better], CURVES[code, worse], level, "ber")


def _gain_claim(code: str, better: str, worse: str, claimed: float, level: float) -> Claim:
    found = _lead(code, better, worse, level)
    claim = f"{code.split()[0]}: {better} gains {claimed} dB over {worse} at BER {rate(level, 0)}"
    return claim, f"{db(found)} dB", judge_gain(claimed, found)


def _order_claim(code: str, better: str, worse: str) -> Claim:
    found = _lead(code, better, worse)
    measured = f"{db(abs(found))} dB {'ahead' if found > 0 else 'behind'}"
    return f"{code.split()[0]}: {better} beats {worse}", measured, judge_lead(found)


def _best(code: str, groups: int) -> str:
    labels = (label for label in RULES if label.startswith(f"INPMSA-{groups}"))
    return min(labels, key=lambda label: CURVES[code, label].threshold(1e-6, "ber"))


def _claims() -> list[Claim]:
    equal = _lead("802.11n", "INPMSA-4, 0.125", "rExMin-4")
    return [
        _order_claim("802.11n", "INPMSA-4, 0.125", "NPMSA-4"),
        _order_claim("802.11n", "NPMSA-2", "INPMSA-4, 0.5"),
        (
            "802.11n: INPMSA-4, 0.125 and rExMin-4 are about equal",
            f"{db(abs(equal))} dB apart",
            judge(abs(equal) < 0.05),
        ),
        _gain_claim("802.11n", "INPMSA-4, 0.125", "SMA-MSA-4", 0.15, 1e-5),
    ]


def _nr_claims(reading: str) -> list[Claim]:
    bg1, bg2 = f"BG1{reading}", f"BG2{reading}"
    _, *best = _gain_claim(bg2, _best(bg2, 4), _best(bg2, 2), 0.25, 1e-6)
    return [
        _gain_claim(bg1, "NPMSA-4", "NPMSA-2", 0.38, 1e-6),
        _order_claim(bg1, "INPMSA-2, 0.25", "NPMSA-2"),
        _order_claim(bg1, "INPMSA-4, 0.25", "NPMSA-4"),
        _order_claim(bg1, "NPMSA-4", "INPMSA-4, 0.5"),
        _gain_claim(bg2, "NPMSA-4", "NPMSA-2", 0.4, 1e-5),
        _order_claim(bg2, "INPMSA-2, 0.25", "NPMSA-2"),
        _order_claim(bg2, "INPMSA-4, 0.25", "NPMSA-4"),
        _order_claim(bg2, "NPMSA-2", "INPMSA-4, 0.5"),
        ("BG2: the best INPMSA-4 gains 0.25 dB over the best INPMSA-2", best[0], best[1]),
    ]


def section() -> Section:
    missed = {
        degree: [
            (100 * missed_second_minima(degree, g), p) for g, p in zip(GROUPS, row, strict=True)
        ]
        for degree, row in TABLE_2.items()
    }
    worst = max(abs(ours - printed) for row in missed.values() for ours, printed in row)
    table_claim = (
        "Table 2: how often the grouped search misses the second minimum",
        f"Every entry within {worst:.1f} percentage points",
        judge(worst < 1),
    )
    nr_claims = {name: _nr_claims(reading) for name, reading in READINGS.items()}
    return [
        "## Lin, Wang and Lu: grouped search",
        paragraph("""C.-H. Lin, C.-X. Wang and C.-K. Lu, *LDPC Decoder Design Using Compensation
            Scheme of Group Comparison for 5G Communication Systems*, 2021. Layered and floating
            point, on `wifi-1944-5/6` with 20 iterations, and on the four core rows of BG1 and BG2
            at Z = 384 with 6. Groups are of neighbouring edges. A name gives the number of groups,
            then alpha. The paper gives no weights for SMA-MSA; we take rho = 0.25 and sigma = 0.5.
            Figures are at BER 1e-6 unless stated."""),
        claims(table_claim, *_claims()),
        paragraph("""For NR, the verdicts depend on whether the first two columns are sent. The
            paper's rates of 11/13 and 5/7 say that they are, as in `nr-bg1-z384-r4-unpunctured`.
            The standard punctures them, as in `nr-bg1-z384-r4`. Both then start at 0 in one group,
            the search misses one, and compensation has a large error to shrink. Interleaving the
            groups, as [`nr_folded`](nr_folded.md) does, removes that error instead."""),
        readings(
            [claim for claim, *_ in next(iter(nr_claims.values()))],
            {name: [found[1:] for found in each] for name, each in nr_claims.items()},
        ),
        paragraph("""The NAND-flash results (Figures 3 and 4) cannot be reproduced from the paper:
            it defines neither their code, nor their channel, nor PS-PMSA."""),
        table(
            ["Eb/N0 (dB) at BER 1e-6", *CODES],
            (
                [label, *(db(CURVES[code, label].threshold(1e-6, "ber")) for code in CODES)]
                for label in RULES
            ),
        ),
        Plot(
            "lin",
            "BER on each code",
            [curves(code, (CURVES[code, label] for label in RULES), "ber") for code in CODES],
            columns=3,
        ),
        paragraph("""Missed second minima among random magnitudes, in percent, with the paper's
            Table 2 in brackets. Its formula assumes equal groups, which degree 19 cannot have."""),
        table(
            ["Row degree", *(f"{groups} groups" for groups in GROUPS)],
            ([d, *(f"{ours:.1f} ({p:g})" for ours, p in row)] for d, row in missed.items()),
        ),
    ]
