"""Points published by other simulators, beside the same points from this model."""

from dataclasses import dataclass
from functools import cached_property

from ldpc_flow.papers.campaign import Series, experiment
from ldpc_flow.papers.page import Section, paragraph, rate, table
from ldpc_golden.sweep import Experiment, Goal, Tally
from ldpc_golden.sweep.tally import wilson_interval


@dataclass(frozen=True)
class Reference:
    source: str
    experiment: Experiment
    ebn0_db: float
    frames: int
    frame_errors: int

    @cached_property
    def series(self) -> Series:
        code, decoder = self.experiment.code, self.experiment.decoder
        key = f"reference-{code}-{decoder.rule.name}-{decoder.schedule.name}".replace("/", "")
        return Series(key, self.source, self.experiment, [self.ebn0_db], 10, Goal(400))

    def agrees_with(self, tally: Tally) -> bool:
        """Whether the two 95% intervals of the FER overlap."""
        low, high = wilson_interval(self.frame_errors, self.frames)
        our_low, our_high = wilson_interval(tally.frame_errors, tally.frames)
        return low <= our_high and our_low <= high


def _nr_half_rate(code: str, rule: str, fillers: int, sent: int) -> Experiment:
    return experiment(code, rule, iterations=10, early_stop=False, fillers=fillers, sent=sent)


_WIMAX, _WIFI = "wimax-576-1/2", "wifi-648-5/6"
_SIONNA = experiment("nr-bg2-z52", "bp", schedule="flooding", iterations=20, early_stop=False)
REFERENCES = [
    Reference("Sionna", _SIONNA, 0.5, 1900, 121),
    *(
        Reference("AFF3CT", *point)
        for point in (
            (experiment(_WIMAX, "bp", iterations=100), 2.0, 8702, 101),
            (experiment(_WIMAX, "ms", schedule="flooding", iterations=100), 2.5, 19835, 100),
            (experiment(_WIFI, "bp", iterations=10), 4.25, 38133, 100),
            (_nr_half_rate("nr-bg2-z64", "bp", 128, 1024), 1.75, 5058, 102),
            (_nr_half_rate("nr-bg1-z288", "oms:offset=0.5", 192, 12288), 1.4, 1652, 102),
        )
    ),
]
MEASUREMENTS = [reference.series for reference in REFERENCES]


def _fer(errors: int, frames: int) -> str:
    low, high = wilson_interval(errors, frames)
    return f"{rate(errors / frames, 2)} ({rate(low)} to {rate(high)})"


def _row(reference: Reference) -> list[str]:
    setting, ours = reference.experiment, reference.series.curve.points[reference.ebn0_db]
    decoder = setting.decoder
    return [
        reference.source,
        f"`{setting.code}`, ({setting.sent_bits}, {setting.info_bits})",
        f"`{decoder.rule}`, {decoder.schedule.name}, {setting.iterations} iterations",
        f"{reference.ebn0_db} dB",
        _fer(reference.frame_errors, reference.frames),
        _fer(ours.frame_errors, ours.frames),
        "yes" if reference.agrees_with(ours) else "**no**",
    ]


def section() -> Section:
    headings = ("Source", "Code", "Decoder", "Eb/N0", "Their FER", "Ours", "Intervals overlap")
    return [
        "## Other simulators",
        paragraph("""These floating-point points check the codes, the channel and the counting.
            AFF3CT's are from its `error_rate_references` repository; Sionna's is a run of
            Sionna 2.2.0."""),
        table(headings, map(_row, REFERENCES)),
    ]
