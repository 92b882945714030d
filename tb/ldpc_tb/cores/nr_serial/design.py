"""The designs of nr_serial."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ldpc_golden import Code, Decoder, Fixed, InputError
from ldpc_golden.codes import nr
from ldpc_golden.formats import largest
from ldpc_golden.rules import Rule
from ldpc_golden.rules.self_corrected import SelfCorrecting
from ldpc_tb.bench import Bench
from ldpc_tb.contract import Ctrl
from ldpc_tb.cores.nr_serial import order, probe, timing
from ldpc_tb.cores.nr_serial.rules import model_rule
from ldpc_tb.design import Design
from ldpc_tb.probe import Probe


@dataclass(frozen=True, kw_only=True)
class NrSerial(Design):
    core = "nr_serial"
    COLUMN_BEATS = True
    PARAMETERS = {
        "MaxZ": "max_z",
        "BeatLlrs": "beat_llrs",
        "MsgWidth": "msg_width",
        "AppWidth": "app_width",
        "ExtLimit": "ext_limit",
        "Rule": "rule",
        "Offset": "offset",
        "Factor": "factor",
        "Theta1": "theta1",
        "Theta2": "theta2",
    }
    PROBED = probe.PROBED
    EVENTS: ClassVar[tuple[str, ...]] = probe.EVENTS

    max_z: int = nr.MAX_Z
    msg_width: int = 6
    app_width: int = 8
    ext_limit: int = 20
    rule: str = "amin"
    offset: int = 2
    factor: int = 13
    theta1: int = 2
    theta2: int = -18
    gain: float = 4.0

    def __post_init__(self) -> None:
        super().__post_init__()
        full_scale = largest(min(max(self.msg_width, 1), 8))
        for name, least, most in (
            ("MaxZ", 2, nr.MAX_Z),
            ("MsgWidth", 5 if self.rule == "amin" else 3, 8),
            ("AppWidth", self.msg_width + 1, 16),
            ("ExtLimit", 1, full_scale),
            ("Offset", 0, full_scale),
        ):
            if not least <= (value := getattr(self, self.PARAMETERS[name])) <= most:
                raise InputError(f"{name} must be {least} to {most}, not {value}")
        self.decoder(self.code)  # refuses a bad rule

    @cached_property
    def lifting_sizes(self) -> list[int]:
        return [z for z in nr.LIFTING_SIZES if z <= self.max_z]

    @cached_property
    def model_rule(self) -> Rule:
        return model_rule(self.rule, self.offset, self.factor, self.theta1, self.theta2)

    @property
    def number_format(self) -> Fixed:
        return Fixed(self.msg_width, self.app_width, ext=self.ext_limit)

    @property
    def code(self) -> Code:
        return nr.nr_code(1, self.lifting_sizes[-1])

    def decoder(self, code: Code) -> Decoder:
        return Decoder(self.model_rule, self.number_format, order.schedule(code))

    def probe(self, dut: Any) -> Probe:
        history = isinstance(self.model_rule, SelfCorrecting)
        return probe.NrSerialProbe(dut, self.max_z, self.number_format, history=history)

    def iteration_cycles(self, code: Code) -> int:
        return timing.iteration_cycles(code)

    def block_cycles(self, code: Code, iterations: int) -> int:
        _, beats = self.lanes(code, code.columns)
        return max(timing.decode_cycles(code, iterations), beats + 2)

    def code_for(self, ctrl: Ctrl) -> Code | None:
        if ctrl.z in self.lifting_sizes and nr.CORE_ROWS <= ctrl.rows <= nr.MAX_ROWS[ctrl.bg]:
            return nr.nr_code(ctrl.bg, ctrl.z, ctrl.rows)
        return None

    def random_code(self, rng: np.random.Generator) -> Code:
        """Few rows are likelier than many: they cost less, and have the tightest hazards."""
        bg = int(rng.integers(1, 3))
        rows = nr.CORE_ROWS + int(rng.random() ** 2 * (nr.MAX_ROWS[bg] + 1 - nr.CORE_ROWS))
        return nr.nr_code(bg, int(rng.choice(self.lifting_sizes)), rows)

    def outside_codes(self) -> list[Code]:
        return [nr.nr_code(bg, z) for bg in nr.MAX_ROWS for z in self.lifting_sizes]

    def describe_codes(self) -> str:
        return f"every NR code up to Z = {self.lifting_sizes[-1]}"


DESIGNS = (
    NrSerial(
        name="nr_serial",
        summary="all of 5G NR, a circulant a clock: approximate-min* (6,8)",
        soak_frames=2_000,
    ),
    NrSerial(
        name="nr_serial_oms",
        summary="the two-minimum check node of Petrović and El Mezeni",
        rule="oms",
        frames=3,
        verilator_tests=("random_frames",),
    ),
    NrSerial(
        name="nr_serial_evwsm",
        summary="their single-minimum check node, weighted by iteration and degree",
        rule="evwsmoms",
        frames=3,
        verilator_tests=("random_frames",),
    ),
    NrSerial(
        name="nr_serial_dtscms",
        summary="the dual-threshold self-correction of Chen and Chen",
        rule="dtscms",
        frames=3,
        verilator_tests=("random_frames",),
    ),
)


def benches(seed: int) -> list[Bench]:
    small = NrSerial(
        name="nr_serial_small",
        max_z=4,
        beat_llrs=3,
        iterations=4,
        frames=3,
        icarus_tests=("smoke",),
    )
    return [small]
