"""The designs of nr_serial."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ldpc_cores.build import Build
from ldpc_cores.contract import Ctrl
from ldpc_cores.design import Design
from ldpc_cores.nr_serial import order, timing
from ldpc_cores.nr_serial.blocks import CheckNodes, Rotator
from ldpc_cores.nr_serial.rules import RULES, WithRule
from ldpc_golden import Code, Decoder, Fixed, InputError
from ldpc_golden.codes import nr
from ldpc_golden.codes.families import NR
from ldpc_golden.formats import largest

MAX_FOLDS = 32
MAX_ENGINES = 8


@dataclass(frozen=True, kw_only=True)
class NrSerial(Design, WithRule):
    COLUMN_BEATS = True
    PARAMETERS = {
        "MaxZ": "max_z",
        "BeatLlrs": "beat_llrs",
        "AppWidth": "app_width",
        "ExtLimit": "ext_limit",
        **WithRule.PARAMETERS,
        "Reserve": "reserve",
        "Lanes": "engine_lanes",
        "Engines": "engines",
        "InOrder": "ordered",
        "RamLatency": "ram_latency",
        "LutRamWords": "lut_ram_words",
    }
    FORMER_VALUES = {"Reserve": 0}

    max_z: int = nr.MAX_Z
    app_width: int = 8
    ext_limit: int = 20
    reserve: int = 1
    engine_lanes: int = 0  # 0 takes `max_z`
    engines: int = 1
    ordered: int = 1
    ram_latency: int = 1
    lut_ram_words: int = 64
    gain: float = 4.0
    # Tests that go through all codes take every so many. The rule has no part in them.
    code_stride: int = 12

    def __post_init__(self) -> None:
        Design.__post_init__(self)
        WithRule.__post_init__(self)
        self.require("MaxZ", 2, nr.MAX_Z)
        self.require("AppWidth", self.msg_width + 1, 16)
        self.require("ExtLimit", 1, largest(self.input_bits))
        self.require("Reserve", 0, 1)
        self.require("Lanes", max(2, -(-self.max_z // MAX_FOLDS)), self.max_z)
        self.require("Engines", 1, MAX_ENGINES)
        self.require("InOrder", 0, 1)
        self.require("RamLatency", 1, 2)
        if self.ram_latency == 2 and not self.deep:
            raise InputError("RamLatency=2 needs Deep=1")
        self.require("LutRamWords", 0, 2**31 - 1)

    def parameters(self) -> dict[str, int | str]:
        return super().parameters() | {"Lanes": self.engine_lanes or self.max_z}

    @cached_property
    def shape(self) -> timing.Shape:
        lanes = self.engine_lanes or self.max_z
        most = timing.folds(max(z for z in nr.LIFTING_SIZES if z <= self.max_z), lanes)
        return timing.Shape(
            lanes, most, bool(self.deep), self.ram_latency, self.engines, self.beat_llrs
        )

    @property
    def blocks_at_once(self) -> int:
        return self.engines

    @property
    def in_order(self) -> bool:
        return bool(self.ordered) or self.engines == 1

    @cached_property
    def lifting_sizes(self) -> list[int]:
        """Below 15 lanes, some sizes have no fold that both fits and divides them."""
        sizes = (z for z in nr.LIFTING_SIZES if z <= self.max_z)
        return [z for z in sizes if z % timing.folds(z, self.shape.lanes) == 0]

    @property
    def number_format(self) -> Fixed:
        reserve = bool(self.reserve) and self.rule == "amin"
        ext = min(self.ext_limit, largest(self.msg_width) - reserve)
        return Fixed(self.msg_width, self.app_width, self.input_bits, ext=ext, reserve=reserve)

    @property
    def code(self) -> Code:
        return nr.nr_code(1, self.lifting_sizes[-1])

    @cached_property
    def codes(self) -> list[Code]:
        return [code for code in NR.spanning() if code.z in self.lifting_sizes]

    def decoder(self, code: Code) -> Decoder:
        return Decoder(self.model_rule, self.number_format, order.schedule(code))

    def iteration_cycles(self, code: Code) -> int:
        return timing.iteration_cycles(code, self.shape)

    def block_cycles(self, code: Code, iterations: int) -> int:
        shape = self.shape
        moving = timing.load_cycles(code, shape), timing.unload_cycles(code, shape)
        return max(timing.decode_cycles(code, iterations, shape), self.engines * max(moving))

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
        sizes = self.lifting_sizes[:: -self.code_stride]
        return [nr.nr_code(bg, z) for bg in nr.MAX_ROWS for z in sizes]

    def describe_codes(self) -> str:
        sizes = self.lifting_sizes
        if sizes != list(nr.LIFTING_SIZES[: len(sizes)]):
            return f"the NR codes with Z = {', '.join(map(str, sizes))}"
        return f"every NR code up to Z = {sizes[-1]}"


# The deep pipeline, and arithmetic without an error floor: messages a bit wider than the input.
_SCALABLE = NrSerial(
    name="nr_serial_scalable",
    msg_width=7,
    app_width=9,
    input_width=6,
    ext_limit=31,
    reserve=0,
    certain=0,
    tuned=1,
    deep=1,
    ram_latency=2,
    code_stride=1,
)
_96 = replace(_SCALABLE, engine_lanes=96, lut_ram_words=128)
DESIGNS = (
    NrSerial(
        name="nr_serial",
        summary="all of 5G NR, a circulant a clock: approximate-min* (6,8)",
        code_stride=1,
    ),
    NrSerial(
        name="nr_serial_oms",
        summary="the two-minimum check node of Petrović and El Mezeni",
        rule="oms",
    ),
    NrSerial(
        name="nr_serial_evwsm",
        summary="their single-minimum check node, weighted by iteration and degree",
        rule="evwsmoms",
    ),
    NrSerial(
        name="nr_serial_dtscms",
        summary="the dual-threshold self-correction of Chen and Chen",
        rule="dtscms",
    ),
    replace(
        _96,
        name="nr_serial_96",
        summary="all of 5G NR on 96 lanes, deeply pipelined: approximate-min* (7,9)",
    ),
    replace(
        _SCALABLE,
        name="nr_serial_24",
        summary="the same on 24 lanes, for a small FPGA",
        engine_lanes=24,
        beat_llrs=8,
    ),
    replace(
        _96,
        name="nr_serial_4x96",
        summary="four engines of 96 lanes, for many small blocks at once",
        engines=4,
    ),
)


SMALL = NrSerial(name="nr_serial_small", max_z=4, beat_llrs=3, code_stride=1, iterations=4)
_SMALL_SHAPES = (
    replace(
        _SCALABLE,
        name="nr_serial_parts",
        max_z=12,
        engine_lanes=3,
        beat_llrs=5,
        lut_ram_words=0,
        iterations=4,
    ),
    replace(SMALL, name="nr_serial_engines", max_z=3, engines=3, ordered=0, deep=1),
    replace(SMALL, name="nr_serial_turns", engine_lanes=2, engines=2),
)
RULES_IN_DESIGNS = {design.rule for design in DESIGNS}


def test_builds(seed: int) -> list[Build]:
    """The blocks on their own, random builds, the reserve's corners, the widest and deepest."""
    nodes = [
        CheckNodes(
            name=f"nr_serial_cnu_{rule}", rule=rule, lanes=64 if rule in RULES_IN_DESIGNS else 16
        )
        for rule in RULES
    ]
    deep = CheckNodes(name="nr_serial_cnu_deep", lanes=60, deep=1, certain=0, tuned=1)
    rng = np.random.default_rng(seed)
    rules = rng.permutation(list(RULES)).tolist()
    # The rotator is built in three ways, which change above 24 and 96 lanes.
    sizes = rng.integers([2, 25], [25, 130]).tolist()
    builds = [_random_build(index, sizes[index], rules[index], rng) for index in range(len(sizes))]
    builds += [_random_shape(_random_build(2, int(rng.integers(16, 65)), rules[2], rng), rng)]
    builds += [*_SMALL_SHAPES, *(_folded_rule(rule) for rule in RULES)]
    corner = replace(SMALL, code_stride=NrSerial.code_stride)
    builds += [
        replace(corner, name="nr_serial_unreserved", reserve=0),
        replace(corner, name="nr_serial_full_ext", ext_limit=largest(SMALL.msg_width)),
        replace(
            corner,
            name="nr_serial_wide",
            max_z=nr.MAX_Z,
            beat_llrs=512,
            msg_width=8,
            app_width=16,
            ext_limit=126,
            gain=16.0,
        ),
        replace(corner, name="nr_serial_deep", max_z=nr.MAX_Z, beat_llrs=1),
        replace(corner, name="nr_serial_16", max_z=nr.MAX_Z, engine_lanes=16, beat_llrs=24),
        replace(corner, name="nr_serial_eight", max_z=2, engines=MAX_ENGINES),
    ]
    return [*nodes, deep, Rotator(name="nr_serial_rotator"), *builds]


def _folded_rule(rule: str) -> NrSerial:
    """In two groups of lanes."""
    build = NrSerial(name=f"nr_serial_parts_{rule}", rule=rule, iterations=6, beat_llrs=8)
    return replace(build, max_z=28, engine_lanes=14, deep=1, ram_latency=2)


def _random_shape(build: NrSerial, rng: np.random.Generator) -> NrSerial:
    deep, width = int(rng.integers(2)), int(rng.integers(build.msg_width - 1, build.msg_width + 1))
    return replace(
        build,
        input_width=width,
        ext_limit=min(build.ext_limit, largest(width)),
        certain=int(rng.integers(2)),
        tuned=int(rng.integers(2)),
        engine_lanes=int(rng.integers(4, build.max_z // 2 + 1)),
        engines=int(rng.integers(1, 3)),
        ordered=int(rng.integers(2)),
        deep=deep,
        ram_latency=1 + deep * int(rng.integers(2)),
        lut_ram_words=int(rng.choice([0, 64, 256])),
    )


def _random_build(index: int, max_z: int, rule: str, rng: np.random.Generator) -> NrSerial:
    msg_width = int(rng.integers(5 if rule == "amin" else 4, 9))
    return NrSerial(
        name=f"nr_serial_random{index}",
        max_z=max_z,
        beat_llrs=int(rng.choice([7, 16, 24, 64, 160])),
        msg_width=msg_width,
        app_width=msg_width + int(rng.integers(2, 4)),
        ext_limit=int(rng.integers(largest(msg_width) // 2, largest(msg_width))),
        rule=rule,
        offset=int(rng.integers(0, 2 + msg_width // 3)),
        factor=int(rng.integers(10, 17)),
        theta1=int(rng.integers(-8, 9)),
        theta2=int(rng.integers(-24, -8)),
        gain=2.0 ** (min(msg_width, 6) - 4),
        iterations=6,
    )
