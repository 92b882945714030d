"""The designs of nr_folded."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ldpc_cores.build import Build
from ldpc_cores.contract import Ctrl
from ldpc_cores.design import Design
from ldpc_cores.nr_folded.geometry import BUBBLES, FORMAT, SLOTS, dealt
from ldpc_golden import Code, Decoder, InputError, Layered, parse_rule
from ldpc_golden.codes import nr


@dataclass(frozen=True, kw_only=True)
class NrFolded(Design):
    PARAMETERS = {
        "Z": "z",
        "Lanes": "lane_count",
        "BeatLlrs": "beat_llrs",
        "Groups": "groups",
        "AlphaSixteenths": "alpha_sixteenths",
        "Interleaved": "interleaved",
    }

    z: int = 384
    lane_count: int = 64
    groups: int = 4
    alpha_sixteenths: int = 1
    interleaved: int = 1
    gain: float = 1.5
    iterations: int = 6

    def __post_init__(self) -> None:
        super().__post_init__()
        self.mode(1)  # refuses a bad Z
        if self.lane_count < 1 or self.z % self.lane_count:
            raise InputError(f"Lanes must divide Z = {self.z}, and {self.lane_count} does not")
        narrow, wide = sorted((self.lane_count, self.beat_llrs))
        if wide % narrow or self.z % wide:
            raise InputError(
                f"BeatLlrs must divide Lanes = {self.lane_count}, or be a multiple of it that "
                f"divides Z = {self.z}; it is {self.beat_llrs}"
            )
        if not 2 <= self.groups <= SLOTS:
            raise InputError(f"Groups is 2 to {SLOTS}, not {self.groups}")
        if not 0 <= self.alpha_sixteenths <= 8:
            raise InputError(f"AlphaSixteenths is 0 to 8, not {self.alpha_sixteenths}")
        if self.interleaved not in (0, 1):
            raise InputError(f"Interleaved is 0 or 1, not {self.interleaved}")

    @property
    def exact(self) -> bool:
        """Every edge is a group of its own."""
        return self.groups == SLOTS

    def searched(self, edges: Sequence[int]) -> tuple[int, ...]:
        """A row's edges with each group's side by side, as the model wants them."""
        return dealt(edges, self.groups) if self.interleaved else tuple(edges)

    def slots(self, degree: int) -> tuple[int, ...]:
        """The slot of each edge. Slot s is in group s % groups."""
        return tuple(range(degree)) if self.interleaved else dealt(range(degree), self.groups)

    def mode(self, bg: int, *, punctured: bool = True) -> Code:
        return nr.nr_code(bg, self.z, nr.CORE_ROWS, punctured=punctured)

    @property
    def code(self) -> Code:
        return self.mode(1)

    def code_for(self, ctrl: Ctrl) -> Code:
        return self.mode(ctrl.bg)

    def random_code(self, rng: np.random.Generator) -> Code:
        return self.mode(int(rng.integers(1, 3)), punctured=bool(rng.integers(2)))

    @property
    def codes(self) -> list[Code]:
        return [self.mode(1), self.mode(2)]

    @cached_property
    def _decoders(self) -> dict[int | None, Decoder]:
        if self.alpha_sixteenths:
            rule = f"inpms:groups={self.groups},alpha={self.alpha_sixteenths / 16}"
        else:
            rule = "nms" if self.exact else f"npms:groups={self.groups}"
        decoders = {}
        for code in self.codes:
            order = tuple(self.searched(row.columns) for row in code.rows)
            decoders[code.bg] = Decoder(parse_rule(rule), FORMAT, Layered(edge_order=order))
        return decoders

    def decoder(self, code: Code) -> Decoder:
        return self._decoders[code.bg]

    def iteration_cycles(self, code: Code) -> int:
        return nr.CORE_ROWS * (self.z // self.lane_count + BUBBLES)

    def block_cycles(self, code: Code, iterations: int) -> int:
        # A column's next input can go in once the first layer that meets it has read it.
        slices, column_beats = self.z // self.lane_count, self.z // self.beat_llrs
        loading = max(
            min(layer for layer, row in enumerate(code.rows) if column in row.columns)
            * (slices + BUBBLES)
            + (code.columns - column) * column_beats
            for column in range(code.columns)
        )
        return max(self.iteration_cycles(code) * iterations, slices + 1 + loading)


DESIGNS = (
    NrFolded(
        name="nr_folded",
        summary="after Lin et al., retuned: INPMSA in four groups, 64 checks a clock",
    ),
    NrFolded(
        name="nr_folded_lin",
        summary="with the paper's own choices: alpha 1/4, groups of neighbours, gain 2",
        alpha_sixteenths=4,
        interleaved=0,
        gain=2.0,
    ),
    NrFolded(
        name="nr_folded_npms",
        summary="the grouped search without compensation",
        alpha_sixteenths=0,
    ),
    NrFolded(
        name="nr_folded_nms",
        summary="the baseline: an exact search",
        groups=SLOTS,
        alpha_sixteenths=0,
    ),
)


SMALL = NrFolded(name="nr_folded_small", z=6, lane_count=2, beat_llrs=2)


def test_builds(seed: int) -> list[Build]:
    """The corners of the lane count, of G and of alpha."""
    rng = np.random.default_rng(seed)
    z = int(rng.choice([10, 12, 14, 15, 18, 20]))
    lanes = int(rng.choice([count for count in range(2, z) if z % count == 0]))
    builds = {
        # Alpha = 6/16 is the last with 5-bit magnitudes in the search, and 8/16 has 6.
        "one_lane": (4, 1, 2, 2, 8),
        "one_slice": (9, 9, 3, 7, 6),
        "wide": (nr.MAX_Z, nr.MAX_Z, nr.MAX_Z, SLOTS - 1, 8),
        "deep": (nr.MAX_Z, 1, 1, 4, 1),
        "random": (
            z,
            lanes,
            int(rng.choice([lanes, z])),
            int(rng.integers(2, SLOTS + 1)),
            int(rng.integers(9)),
        ),
    }
    return [
        NrFolded(
            name=f"nr_folded_{name}",
            z=z,
            lane_count=lanes,
            beat_llrs=beat_llrs,
            groups=groups,
            alpha_sixteenths=alpha,
            interleaved=name != "one_slice",
        )
        for name, (z, lanes, beat_llrs, groups, alpha) in builds.items()
    ]
