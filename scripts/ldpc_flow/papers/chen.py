"""Chen and Chen (2020): dual-threshold self-corrected min-sum."""

from statistics import mean

from ldpc_flow.papers.campaign import Series, experiment
from ldpc_flow.papers.page import (
    Plot,
    Section,
    curves,
    db,
    gain,
    judge_gain,
    judge_lead,
    paragraph,
    readings,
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
# The baseline under each reading, by the reading's name.
READINGS = {
    "0 has no sign": "SCMS",
    "0 is positive": "SCMS, 0 positive",
    "0 is a third sign": "SCMS, 0 a third sign",
}
SCALED_SCMS = "SCMS, scaled by 1/1.2"
RULES = {
    "BP": ("bp", "bp"),
    "MS": ("ms", "ms"),
    "NMS": ("nms", f"nms:factor={1 / 1.2}"),
    "SCMS": ("scms", "scms"),
    "SCMS, 0 positive": ("scms-positive", "scms:zero=positive"),
    "SCMS, 0 a third sign": ("scms-own", "scms:zero=own"),
    SCALED_SCMS: ("scms-scaled", f"scms:factor={1 / 1.2}"),
    "DT-SCMS": ("dtscms", "dtscms:{}"),
}
# These go on beyond the paper's last point.
BEYOND = {("1/3", "MS"): (1.6, 1.8, 2.0, 2.2, 2.27), ("1/3", "NMS"): (1.6, 1.7)}
CURVES = {
    (rate, label): Series(
        f"chen-r{rate.replace('/', '')}-{key}",
        label,
        experiment(code, rule.format(thresholds), schedule="flooding", iterations=30),
        [*points, *BEYOND.get((rate, label), ())],
        seconds=18,
        goal=Goal(200, frames),
    )
    for rate, (code, thresholds, points, frames) in RATES.items()
    for label, (key, rule) in RULES.items()
}
MEASUREMENTS = list(CURVES.values())
CLAIMS = (
    "Rate 1/3: DT-SCMS gains 0.2 dB over SCMS at BER 1e-4",
    "Rate 2/3: DT-SCMS has fewer errors than SCMS, here at BER 1e-4",
    "Rate 2/3: 18.68% fewer iterations than SCMS on average, and up to 20.46%",
)


def _iterations(label: str) -> list[float]:
    return [CURVES["2/3", label].at(ebn0_db, "mean_iterations") for ebn0_db in TABLE_3]


def _savings(over: str) -> list[float]:
    pairs = zip(_iterations("DT-SCMS"), _iterations(over), strict=True)
    return [1 - ours / theirs for ours, theirs in pairs]


def _findings(baseline: str) -> list[tuple[str, str]]:
    """For each of `CLAIMS`, the measurement and the verdict."""
    low, high = (gain(CURVES[r, "DT-SCMS"], CURVES[r, baseline], 1e-4, "ber") for r in RATES)
    savings = _savings(baseline)
    return [
        (f"{db(low)} dB", judge_gain(0.2, low)),
        (f"{db(high)} dB", judge_lead(high)),
        (f"{mean(savings):.1%}, and {max(savings):.1%}", judge_gain(0.1868, mean(savings))),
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
        paragraph("""The verdicts depend on how the baseline treats a VTC of 0, with which every
            punctured bit starts, and the paper does not say. Its equation (9) compares sign bits,
            which is `scms:zero=positive`. Its simulation was in MATLAB, whose sign() has three
            values: `scms:zero=own`. Plain `scms` never erases after a 0, and needs the fewest
            iterations of the three."""),
        readings(CLAIMS, {name: _findings(baseline) for name, baseline in READINGS.items()}),
        paragraph("""Chen's decoder floods. `nr_serial_dtscms` has the same erasure in a layered
            decoder, so neither its iterations nor its cycles compare with the paper's."""),
        paragraph(f"""DT-SCMS also scales its messages by 1/1.2, and the paper's SCMS does not.
            Against plain `scms` with that scaling, the saving in iterations is
            {mean(_savings(SCALED_SCMS)):.1%}, and no gain in error rate is left."""),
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
