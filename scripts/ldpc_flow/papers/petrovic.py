"""Petrović and El Mezeni: single-minimum offset min-sum."""

from ldpc_flow.papers import studies
from ldpc_flow.papers.campaign import Descent, Series, Study, experiment
from ldpc_flow.papers.page import (
    Plot,
    Section,
    claims,
    curves,
    db,
    gain,
    judge,
    judge_lead,
    lines,
    paragraph,
    thresholds,
)
from ldpc_golden.sweep import Goal

CODE = "nr-bg1-z384-r22"
# Each rule, and the Eb/N0 at which its waterfall starts.
RULES = {
    "float BP": ("bp", 0.7),
    "OMS": ("oms:offset=2", 0.9),
    "EvwsmOMS": ("evwsmoms", 1.5),
    "vwsmOMS": ("vwsmoms", 1.6),
    "MS": ("ms", 2.0),
    "smOMS": ("smoms", 2.3),
}
CURVES = {
    label: Series(
        f"petrovic-{rule.partition(':')[0]}",
        label,
        experiment(CODE, rule, None if rule == "bp" else "6,8", iterations=20, modulation="qpsk"),
        Descent(start, 0.1, 1e-4),
        seconds={"float BP": 32, "vwsmOMS": 64}.get(label, 14),
        goal=Goal(100, 500_000 if label == "vwsmOMS" else 300_000),
    )
    for label, (rule, start) in RULES.items()
}
GAP_EBN0, GAP_FRAMES = 1.2, 24
_OMS = CURVES["OMS"].experiment
GAPS = Study("petrovic-gaps", lambda: studies.minimum_gaps(_OMS, GAP_EBN0, GAP_FRAMES), [_OMS])
MEASUREMENTS: list[Series | Study] = [*CURVES.values(), GAPS]


def section() -> Section:
    gaps = {int(degree): means for degree, means in GAPS.result.items()}
    order = sorted(gaps)
    fifth = [gaps[degree][4] for degree in order]
    widest = gaps[order[-1]]
    oms, enhanced, variable, fixed = (CURVES[k] for k in ("OMS", "EvwsmOMS", "vwsmOMS", "smOMS"))

    def ahead(claim: str, better: Series, worse: Series) -> tuple[str, str, str]:
        gains = [gain(better, worse, level) for level in (1e-1, 1e-2)]
        found = f"{db(gains[0])} dB at FER 1e-1, {db(gains[1])} dB at 1e-2"
        return claim, found, judge_lead(*gains)

    by_degree = {f"degree {degree}": dict(enumerate(gaps[degree], 1)) for degree in order}
    return [
        "## Petrović and El Mezeni: single-minimum offset min-sum",
        paragraph(f"""V. L. Petrović and D. M. El Mezeni, *Reduced-Complexity Offset Min-Sum Based
            Layered Decoding for 5G LDPC Codes*. Layered, (6,8) bits, QPSK and 20 iterations on
            `{CODE}`. The paper states no scale or offset; we take two fraction bits and an offset
            of 0.5. Its Table 1 has no weights for checks of degree 4 and 5, so those two
            of EvwsmOMS are ours, from simulation. The gaps are means over
            {GAP_FRAMES} frames of OMS at {GAP_EBN0} dB."""),
        claims(
            (
                "min2 - min1 is smaller in checks of higher degree",
                f"In iteration 5, from {fifth[0]:.2f} at degree {order[0]} "
                f"to {fifth[-1]:.2f} at degree {order[-1]}",
                judge(fifth[0] == max(fifth), fifth[-1] == min(fifth)),
            ),
            (
                "At high degree the gap falls again late in decoding, as messages saturate",
                f"Degree {order[-1]}: {max(widest):.2f} in iteration "
                f"{widest.index(max(widest)) + 1}, {widest[-1]:.2f} in the last",
                judge(widest[-1] < max(widest) / 2),
            ),
            ahead("A growing weight (vwsmOMS) beats a fixed one (smOMS)", variable, fixed),
            ahead("Weights by degree (EvwsmOMS) beat vwsmOMS", enhanced, variable),
            ahead("OMS stays well ahead of EvwsmOMS", oms, enhanced),
        ),
        thresholds(CURVES.values(), (1e-1, "fer"), (1e-2, "fer"), (1e-3, "fer")),
        Plot(
            "petrovic",
            "The gap between the minima, and the FER",
            [
                lines("OMS", by_degree, "iteration", "mean of min2 - min1, as an LLR"),
                curves(CODE, CURVES.values()),
            ],
        ),
    ]
