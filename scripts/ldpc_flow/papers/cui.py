"""Cui et al. (2021): improved adapted min-sum."""

from functools import partial

from ldpc_flow.papers import studies
from ldpc_flow.papers.campaign import Descent, Series, Study, experiment
from ldpc_golden.sweep import Experiment, Goal

CODES = {"bg2": "nr-bg2-z52", "bg1": "nr-bg1-z104-r13"}
# The paper's gains on the received sample, and its D.
GAINS = {
    "bg2": {"oms": 1.3, "ms": 1.1, "ams": 0.85, "iams": 0.8},
    "bg1": {"oms": 3.1, "ms": 2.6, "ams": 2.8, "iams": 2.55},
}
D = {"bg2": 6, "bg1": 5}
FLOATS = {"bp": "bp", "ms": "ms", "oms": "oms:offset=0.2"}
WATERFALL, FLOOR = 2.0, 2.6
_SECONDS = {("bg2", 15): 36, ("bg2", 100): 2, ("bg1", 15): 12, ("bg1", 100): 6}


def _fixed(code: str, name: str, iterations: int = 15, d: int | None = None) -> Experiment:
    rule = f"iams:d={D[code] if d is None else d}" if name == "iams" else name
    return experiment(
        CODES[code], rule, "4,6", iterations=iterations, sample_gain=GAINS[code][name]
    )


def _label(name: str, d: int) -> str:
    return name.upper() + ("" if name != "iams" else f", D = {d}" if d else ", no adaptation")


FIXED = {
    (code, limit, name): Series(
        f"cui-{code}-{limit}-{name}",
        _label(name, D[code]),
        _fixed(code, name, limit),
        Descent(1.0 if code == "bg2" else 2.0, 0.4 if name == "oms" else 0.2, 1e-6),
        seconds=_SECONDS[code, limit] if name in ("ams", "iams") else 2,
        goal=Goal(50, 3_000_000),
    )
    for code in CODES
    for limit in (15, 100)
    for name in GAINS[code]
}
FLOATING = {
    (code, name): Series(
        f"cui-{code}-15-float-{name}",
        f"float {name.upper()}",
        experiment(CODES[code], rule),
        Descent(0.2 if code == "bg2" else 1.6, 0.2, 1e-4),
        seconds=8 if code == "bg2" else 20,
        goal=Goal(100),
    )
    for code in CODES
    for name, rule in FLOATS.items()
}
RETUNED_OMS = Series(
    "cui-bg2-15-oms-retuned",
    "OMS, 1.5 steps per LLR",
    experiment(CODES["bg2"], "oms", "4,6", gain=1.5),
    Descent(0.8, 0.2, 1e-5),
    seconds=12,
    goal=Goal(100),
)
BY_D = {
    d: Series(
        f"cui-d{d}",
        _label("iams", d),
        _fixed("bg2", "iams", d=d),
        (1.8, WATERFALL, 2.2, 2.4, FLOOR),
        seconds=2,
        goal=Goal(100),
    )
    for d in (5, 6, 8, 10, 14, 0)
}
LIMITS = (10, 15, 20, 30, 50, 100, 200, 500, 1000, 10_000)


def _by_limit(name: str, d: int, ebn0_db: float) -> Study:
    setting = _fixed("bg2", name, LIMITS[-1], d)
    goal = Goal(100, 8_000_000 if (name, ebn0_db) == ("iams", FLOOR) else 2_000_000)
    compute = partial(studies.errors_by_limit, setting, ebn0_db, LIMITS, goal)
    return Study(f"cui-limits-{name}{d or ''}-{ebn0_db}", compute, [setting])


BY_LIMIT = {
    (_label(name, d), ebn0_db): _by_limit(name, d, ebn0_db)
    for name, d in (("ms", 0), ("ams", 0), ("iams", 6), ("iams", 10))
    for ebn0_db in (WATERFALL, FLOOR)
}
_BY_COLUMN = {
    _label(name, d): _fixed("bg2", name, d=d)
    for name, d in (("ms", 0), ("oms", 0), ("ams", 0), ("iams", 0), ("iams", 6))
}
COLUMNS = Study(
    "cui-columns",
    lambda: {k: studies.errors_by_column(e, WATERFALL, 1000) for k, e in _BY_COLUMN.items()},
    list(_BY_COLUMN.values()),
)
_TRAPPING = _fixed("bg2", "iams", 50), _fixed("bg2", "iams", 50, d=10)
_STUCK = BY_LIMIT[_label("iams", 6), FLOOR]
TRAPS = Study(
    "cui-traps",
    lambda: studies.trapped_frames(*_TRAPPING, FLOOR, _STUCK.result["never_decoded"]),
    _TRAPPING,
)
MEASUREMENTS: list[Series | Study] = [
    *BY_LIMIT.values(),
    TRAPS,
    COLUMNS,
    *FIXED.values(),
    *FLOATING.values(),
    RETUNED_OMS,
    *BY_D.values(),
]
