"""Chen and Chen (2020): dual-threshold self-corrected min-sum."""

from statistics import mean

from ldpc_flow.papers.campaign import Series, experiment
from ldpc_flow.papers.page import (
    Claim,
    Plot,
    Section,
    claims,
    curves,
    db,
    gain,
    judge_gain,
    judge_lead,
    paragraph,
    table,
)
from ldpc_golden.sweep import Goal

TABLE_3 = (2.8, 3.0, 3.1, 3.2, 3.3, 3.4)
# Each rate's code, thresholds, Eb/N0 points and frames a point.
RATES = {
    "1/3": (
        "nr-bg1-z64",
        "theta1=0.1,theta2=-1.2",
        [x / 10 for x in (*range(-4, 11, 2), 11, 12, 14)],
        50_000,
    ),
    "2/3": (
        "nr-bg1-z48-r13",
        "theta1=0.125,theta2=-1.125",
        [1.6, 2, 2.2, 2.4, 2.6, *TABLE_3],
        20_000,
    ),
}
SCALED_SCMS = "SCMS, scaled by 1/1.2"
RULES = {
    "BP": ("bp", "bp"),
    "MS": ("ms", "ms"),
    "NMS": ("nms", f"nms:factor={1 / 1.2}"),
    "SCMS": ("scms", "scms"),
    SCALED_SCMS: ("scms-scaled", f"scms:factor={1 / 1.2}"),
    "DT-SCMS": ("dtscms", "dtscms:{}"),
}
CURVES = {
    (rate, label): Series(
        f"chen-r{rate.replace('/', '')}-{key}",
        label,
        experiment(code, rule.format(thresholds), schedule="flooding", iterations=30),
        points,
        seconds=18,
        goal=Goal(200, frames),
    )
    for rate, (code, thresholds, points, frames) in RATES.items()
    for label, (key, rule) in RULES.items()
}
MEASUREMENTS = list(CURVES.values())


def _iterations(label: str) -> list[float]:
    return [CURVES["2/3", label].at(ebn0_db, "mean_iterations") for ebn0_db in TABLE_3]


def _savings(over: str) -> list[float]:
    pairs = zip(_iterations("DT-SCMS"), _iterations(over), strict=True)
    return [1 - ours / theirs for ours, theirs in pairs]


def _claims() -> list[Claim]:
    def lead(rate: str, over: str) -> float:
        return gain(CURVES[rate, "DT-SCMS"], CURVES[rate, over], 1e-4, "ber")

    savings = _savings("SCMS")
    return [
        (
            "Rate 1/3: DT-SCMS gains 0.2 dB over SCMS at BER 1e-4",
            f"{db(lead('1/3', 'SCMS'))} dB",
            judge_gain(0.2, lead("1/3", "SCMS")),
        ),
        (
            "Rate 2/3: DT-SCMS has fewer errors than SCMS",
            f"It gains {db(lead('2/3', 'SCMS'))} dB at BER 1e-4",
            judge_lead(lead("2/3", "SCMS")),
        ),
        (
            "Rate 2/3: 18.68% fewer iterations than SCMS on average, and up to 20.46%",
            f"{mean(savings):.1%} on average, and up to {max(savings):.1%}",
            judge_gain(0.1868, mean(savings)),
        ),
    ]


def section() -> Section:
    def of_rate(rate: str) -> list[Series]:
        return [CURVES[rate, label] for label in RULES]

    return [
        "## Chen and Chen: dual-threshold self-correction",
        paragraph(f"""R. Chen and L. Chen, *Dual Threshold Self-Corrected Minimum Sum Algorithm for
            5G LDPC Decoders*, 2020. Flooding, floating point and 30 iterations, on
            `{RATES["1/3"][0]}` and `{RATES["2/3"][0]}`. Equation (14) as printed never holds, so
            the erasure follows the paper's prose. We read its SNR as Eb/N0."""),
        claims(*_claims()),
        paragraph(f"""DT-SCMS also scales its messages by 1/1.2, and the paper's SCMS does not.
            Against an SCMS with that scaling, the saving in iterations is
            {mean(_savings(SCALED_SCMS)):.1%}."""),
        table(
            ["Mean iterations at rate 2/3", *(f"{ebn0_db} dB" for ebn0_db in TABLE_3)],
            ([label, *(f"{count:.1f}" for count in _iterations(label))] for label in RULES),
        ),
        table(
            ["Eb/N0 (dB) at BER 1e-4", *(f"Rate {rate}" for rate in RATES)],
            (
                [label, *(db(CURVES[rate, label].threshold(1e-4, "ber")) for rate in RATES)]
                for label in RULES
            ),
        ),
        Plot(
            "chen",
            "BER and iterations at both rates",
            [
                curves(f"rate {rate}", of_rate(rate), metric)
                for rate in RATES
                for metric in ("ber", "mean_iterations")
            ],
        ),
    ]
