"""The section on Cui et al. (2021), from the measurements in `cui`."""

import math
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from ldpc_flow.papers import studies
from ldpc_flow.papers.campaign import Series
from ldpc_flow.papers.cui import (
    BY_D,
    BY_LIMIT,
    CODES,
    COLUMNS,
    FIXED,
    FLOATING,
    FLOOR,
    GAINS,
    LIMITS,
    RETUNED_OMS,
    TRAPS,
    WATERFALL,
)
from ldpc_flow.papers.page import (
    TOO_CLOSE,
    Claim,
    Panel,
    Plot,
    Section,
    claims,
    curves,
    db,
    gain,
    judge,
    judge_gain,
    lines,
    paragraph,
    rate,
    thresholds,
)
from ldpc_golden import Fixed, parse_rule

_DEGREES = range(3, 11)
_CORE_DEGREES = (8, 10)  # of BG2; its extension rows have 3 to 6
_ADAPTED, _UNADAPTED, _HIGH_D = "IAMS, D = 6", "IAMS, no adaptation", "IAMS, D = 10"


@cache
def _mismatch() -> dict[str, dict[int, float]]:
    return {
        name.upper(): {
            degree: studies.mismatch_probability(parse_rule(name), degree, Fixed(4, 6))
            for degree in _DEGREES
        }
        for name in ("ms", "oms", "iams")
    }


def _mismatch_claims() -> list[Claim]:
    ms, oms, iams = _mismatch().values()

    def span(shares: dict[int, float]) -> str:
        return f"{min(shares.values()):.2f} to {max(shares.values()):.2f}"

    least = [degree for degree in _DEGREES if iams[degree] < min(ms[degree], oms[degree])]
    worse = [degree for degree in _DEGREES if oms[degree] > ms[degree]]
    return [
        (
            "Equation (10) differs from rounded BP much less often than MS and OMS do",
            f"Least at degrees {', '.join(map(str, least))} of 3 to 10. "
            f"IAMS {span(iams)}, MS {span(ms)}, OMS {span(oms)}",
            judge(*(degree in least for degree in _DEGREES)),
        ),
        (
            "OMS differs more often than MS in extension checks, and less often in core checks",
            f"More often at degrees {', '.join(map(str, worse))}; core checks have 8 and 10",
            judge(set(worse) >= {3, 4, 5, 6}, not set(worse) & set(_CORE_DEGREES)),
        ),
    ]


def _column_rates() -> dict[str, dict[int, float]]:
    return {
        label: {column: count / found["frames"] for column, count in enumerate(found["errors"])}
        for label, found in COLUMNS.result.items()
    }


def _column_claim() -> Claim:
    rates = _column_rates()
    pairs = (_ADAPTED, _UNADAPTED), (_UNADAPTED, "AMS"), ("AMS", "OMS"), ("OMS", "MS")
    columns = range(len(rates["MS"]))
    wins = {pair: sum(rates[pair[0]][c] < rates[pair[1]][c] for c in columns) for pair in pairs}
    return (
        f"At {WATERFALL} dB, by column: IAMS beats (10) alone, which beats AMS, then OMS, then MS",
        f"The four steps hold in {', '.join(map(str, wins.values()))} of {len(columns)} columns",
        judge(*(count > 0.9 * len(columns) for count in wins.values())),
    )


def _gain_claim(claim: str, claimed: float, code: str, levels: tuple[float, ...]) -> Claim:
    gains = {
        f"FER {rate(level, 0)}, {limit} iterations": found
        for limit in (15, 100)
        for level in levels
        if not math.isnan(
            found := gain(FIXED[code, limit, "iams"], FIXED[code, limit, "ams"], level)
        )
    }
    measured = "; ".join(f"{db(found)} dB at {where}" for where, found in gains.items())
    return claim, measured, judge_gain(claimed, *gains.values())


def _floor_claim() -> Claim:
    iams = FIXED["bg2", 100, "iams"]
    waterfall = iams.threshold(1e-3) - iams.threshold(1e-2)
    found = (BY_LIMIT[_ADAPTED, ebn0_db].result for ebn0_db in (WATERFALL, FLOOR))
    high, low = (one["errors"][-1] / one["frames"] for one in found)
    floor = (FLOOR - WATERFALL) / math.log10(high / low)
    return (
        "IAMS has an error floor on BG2, from about FER 1e-5",
        f"Words that are never decoded: {rate(high)} at {WATERFALL} dB, {rate(low)} at {FLOOR} dB. "
        f"That is {db(floor)} dB a decade, against {db(waterfall)} in the waterfall",
        judge(floor > 1.5 * waterfall and 1e-6 < high < 1e-4),
    )


def _errors(label: str, ebn0_db: float) -> dict[int, int]:
    return dict(zip(LIMITS, BY_LIMIT[label, ebn0_db].result["errors"], strict=True))


def _d_claims() -> list[Claim]:
    best = min(BY_D, key=lambda d: BY_D[d].at(WATERFALL))
    apart = BY_D[6].at(WATERFALL, "fer_low") > BY_D[best].at(WATERFALL, "fer_high")
    six, ten = (_errors(label, FLOOR)[100] for label in (_ADAPTED, _HIGH_D))
    return [
        (
            f"D = 6 is the best choice at {WATERFALL} dB",
            f"Best: D = {best}, FER {rate(BY_D[best].at(WATERFALL))}; "
            f"D = 6: {rate(BY_D[6].at(WATERFALL))}; D = 10: {rate(BY_D[10].at(WATERFALL))}",
            judge(best == 6) if best == 6 or apart else TOO_CLOSE,
        ),
        (
            f"In the floor, at {FLOOR} dB, D = 10 overtakes D = 6",
            f"At 100 iterations, {ten} wrong words against {six}, "
            f"in {BY_LIMIT[_HIGH_D, FLOOR].result['frames']:,} frames",
            judge(ten < six) if abs(ten - six) > 2 * math.sqrt(ten + six) else TOO_CLOSE,
        ),
    ]


def _limit_claim() -> Claim:
    errors = {label: _errors(label, FLOOR) for label, _ in BY_LIMIT}
    return (
        f"At {FLOOR} dB, only MS gains from more than 30 iterations",
        f"Wrong words at 30 and at {LIMITS[-1]:,} iterations. "
        + "; ".join(f"{label}: {by[30]:,} and {by[LIMITS[-1]]}" for label, by in errors.items()),
        judge(
            all((by[30] > 2 * by[LIMITS[-1]]) == (label == "MS") for label, by in errors.items())
        ),
    )


def _trap_claim() -> Claim:
    found = TRAPS.result
    wrong, extension = np.array(found["wrong_bits"]), np.array(found["wrong_extension_bits"])
    share = extension.sum() / wrong.sum()
    return (
        "Frames in the floor are trapped in small sets of mostly degree-1 bits; D = 10 frees some",
        f"In {len(wrong)} failed words, a median of {np.median(wrong):g} wrong bits, "
        f"{share:.0%} of degree 1; D = 10 decodes {found['decoded_by_other']}",
        judge(bool(np.median(wrong) < 50), share > 0.5, found["decoded_by_other"] > 0),
    )


def _by_limit(ebn0_db: float) -> Panel:
    rates = {
        label: {
            limit: count / BY_LIMIT[label, ebn0_db].result["frames"]
            for limit, count in _errors(label, ebn0_db).items()
            if count
        }
        for label, _ in BY_LIMIT
    }
    return lines(f"{ebn0_db} dB", rates, "iteration limit", "word FER", xscale="log", yscale="log")


def _history(axes: Axes) -> None:
    found = TRAPS.result
    least, median, most = found["others"]
    axes.fill_between(range(len(median)), least, most, color="0.85", label="all other bits")
    axes.plot(median, color="0.3", linewidth=1, label="their median")
    trapped = axes.plot(np.transpose(found["trapped"]), "C3s-", linewidth=0.7, markersize=2.5)
    trapped[0].set_label(f"{len(trapped)} trapped bits, {found['failing_checks']} failing checks")
    axes.set(xlabel="iteration", ylabel="APP, positive when right (0 decides bit 0)")
    axes.set_title(f"{_ADAPTED}, {FLOOR} dB, frame {found['shown_frame']}", fontsize="medium")
    axes.legend(fontsize="small")


def _series(code: str, limit: int) -> list[Series]:
    floating = [one for (on, _), one in FLOATING.items() if (on, limit) == (code, 15)]
    retuned = [RETUNED_OMS] if (code, limit) == ("bg2", 15) else []
    return [*(FIXED[code, limit, name] for name in GAINS[code]), *floating, *retuned]


def section() -> Section:
    levels = (1e-2, "fer"), (1e-2, "word_fer"), (1e-3, "fer"), (1e-3, "word_fer")
    return [
        "## Cui et al.: improved adapted min-sum",
        paragraph(f"""H. Cui, F. Ghaffari, K. Le, D. Declercq, J. Lin and Z. Wang, *Design of
            High-Performance and Area-Efficient Decoder for 5G LDPC Codes*, 2021. Layered, (4,6)
            bits, with the paper's gains on the received sample, on `{CODES["bg2"]}` and
            `{CODES["bg1"]}`. The paper tuned those gains for FER 1e-7, which is below these curves.
            A mismatch is counted for each message, over all combinations of magnitudes."""),
        claims(
            *_mismatch_claims(),
            _column_claim(),
            _gain_claim("BG2: 0.4 dB over AMS in the waterfall", 0.4, "bg2", (1e-2, 1e-3)),
            _gain_claim("BG2: 0.2 dB over AMS in the floor", 0.2, "bg2", (1e-5,)),
            _gain_claim("BG1: 0.4 to 0.6 dB over AMS", 0.4, "bg1", (1e-2, 1e-3)),
            _floor_claim(),
            *_d_claims(),
            _limit_claim(),
            _trap_claim(),
        ),
        "BG2, 15 iterations. Much of the loss of OMS lies in its gain, and in parity bits:",
        thresholds(_series("bg2", 15), *levels),
        "BG1, 15 iterations:",
        thresholds(_series("bg1", 15), *levels),
        Plot(
            "cui-curves",
            "FER on both codes",
            [
                curves(f"{CODES[code]}, {limit} iterations", _series(code, limit), metric)
                for code in CODES
                for limit, metric in ((15, "fer"), (15, "word_fer"), (100, "fer"))
            ],
            columns=3,
        ),
        Plot(
            "cui-inside",
            "Mismatch, errors by column, the choice of D, the iteration limit, a trapped frame",
            [
                lines("4-bit messages", _mismatch(), "row degree", "mismatch probability"),
                lines(f"{WATERFALL} dB", _column_rates(), "column", "error rate", yscale="log"),
                curves("the choice of D, 15 iterations", BY_D.values()),
                _by_limit(WATERFALL),
                _by_limit(FLOOR),
                _history,
            ],
            columns=3,
        ),
    ]
