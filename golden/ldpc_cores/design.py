"""A design: a decoder with its parameters set, its codes, and perhaps its model and timing."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import ClassVar

import numpy as np

from ldpc_cores.build import Build
from ldpc_cores.contract import MAX_ITERATIONS, Ctrl
from ldpc_cores.outside import outside_codewords
from ldpc_golden import Code, Decoder, Fixed, InputError, Rule
from ldpc_golden.arrays import Indices
from ldpc_golden.channel import check_gain
from ldpc_golden.codes.matrix import MatrixCode
from ldpc_golden.decoder import DEFAULT_ITERATIONS
from ldpc_golden.formats import BUS_WIDTH


@dataclass(frozen=True, kw_only=True)
class Design(Build, ABC):
    """A subclass gives `code`. `decoder` and the two cycle formulas are optional."""

    COLUMN_BEATS: ClassVar[bool] = False  # each column starts on a new beat
    BLOCKS_AT_ONCE: ClassVar[int] = 1
    # For each parameter that the core has gained, the value at which it behaves as it did before.
    FORMER_VALUES: ClassVar[Mapping[str, int]] = {}

    gain: float  # the default, in steps per unit of LLR
    iterations: int = DEFAULT_ITERATIONS  # the default limit
    max_iterations: int = MAX_ITERATIONS  # the largest limit that it can be given
    beat_llrs: int = 64

    def __post_init__(self) -> None:
        # In a subclass that is no dataclass, such a value would lose to the field's default.
        if "__dataclass_fields__" not in (members := vars(type(self))):
            for name in members.keys() & {item.name for item in fields(self)}:
                kind = type(self).__name__
                raise InputError(f"give {name} in the call, not in the class: {kind}({name}=...)")
        for name, kind_of in {"gain": Real, "iterations": Integral, "beat_llrs": Integral}.items():
            if not isinstance(value := getattr(self, name), kind_of):
                whole = "whole " * (kind_of is Integral)
                raise InputError(f"{name} must be a {whole}number, not {value!r}")
        check_gain(self.gain)
        if self.beat_llrs < 1:
            raise InputError(f"BeatLlrs must be at least 1, not {self.beat_llrs}")
        if self.max_iterations not in range(2, MAX_ITERATIONS + 1):
            raise InputError(
                f"max_iterations must be 2 to {MAX_ITERATIONS}, not {self.max_iterations!r}"
            )
        if not 1 <= self.iterations <= (most := self.max_iterations):
            raise InputError(f"iterations must be 1 to {most}, not {self.iterations}")

    # Codes

    @property
    @abstractmethod
    def code(self) -> Code:
        """The code that its headline figures are measured on."""

    @property
    def codes(self) -> Sequence[Code]:
        """Its codes; of a large family, enough to have each lifting size and each row count."""
        return [self.code]

    def code_for(self, ctrl: Ctrl) -> Code | None:
        """The code that a control word selects, or None if the core refuses its code fields."""
        if len(self.codes) == 1:
            return self.code
        return next((code for code in self.codes if ctrl.selects(code)), None)

    def random_code(self, rng: np.random.Generator) -> Code:
        codes = self.codes
        return codes[int(rng.integers(len(codes)))] if len(codes) > 1 else self.code

    def outside_codes(self) -> list[Code]:
        """The codes whose outside codewords the regression decodes."""
        return [code for code in self.codes if outside_codewords(code)]

    def describe_codes(self) -> str:
        return " and ".join(code.name for code in self.codes)

    def decodes(self, code: Code) -> bool:
        """Puncturing is the transmitter's affair."""
        decoded = self.code_for(Ctrl.for_code(code, 0, 1, early_stop=False))
        return decoded is not None and (decoded.z, decoded.rows) == (code.z, code.rows)

    def own_code(self, code: Code) -> Code:
        """For a matrix from a file, the code of this design that equals it."""
        self.check_code(code)
        own = self.code_for(Ctrl.for_code(code, 0, 1, early_stop=False))
        return own if own and isinstance(code, MatrixCode) else code

    def check_code(self, code: Code) -> None:
        if not self.decodes(code):
            raise InputError(f"{self.name} decodes {self.describe_codes()}, not {code}")

    def unbroken_run(self, code: Code, columns: int) -> int:
        """How many values of the first `columns` columns follow each other without padding."""
        return code.z if self.COLUMN_BEATS else columns * code.z

    def lanes(self, code: Code, columns: int) -> tuple[Indices, int]:
        """Where the values of the first `columns` columns lie in a packet, and its beats."""
        run = self.unbroken_run(code, columns)
        run_beats = -(-run // self.beat_llrs)
        runs, offsets = np.divmod(np.arange(columns * code.z), run)
        return runs * run_beats * self.beat_llrs + offsets, columns * code.z // run * run_beats

    def bit_lanes(self, code: Code) -> tuple[Indices, int]:
        """The same for the information bits."""
        lanes, _ = self.lanes(code, -(-code.k // code.z))
        return lanes[: code.k], int(lanes[code.k - 1]) // self.beat_llrs + 1

    # The model

    def decoder(self, code: Code) -> Decoder:
        """The model's configuration that equals it bit for bit, for one of its codes."""
        raise InputError(f"{self.name} has no bit-true model: its description gives no decoder")

    @property
    def has_model(self) -> bool:
        return type(self).decoder is not Design.decoder

    def rule_under_test(self) -> Rule | None:
        return self.decoder(self.code).rule if self.has_model else None

    def fixed(self, code: Code) -> Fixed:
        number_format = self.decoder(code).number_format
        if not isinstance(number_format, Fixed) or number_format.llr > BUS_WIDTH:
            raise InputError(
                f"the model of {self.name} needs a fixed-point format whose input has at most "
                f"{BUS_WIDTH} bits, not {number_format}"
            )
        return number_format

    @property
    def llr_width(self) -> int:
        """Bits of its input. Without a model, all that is known is the width of the bus."""
        return self.fixed(self.code).llr if self.has_model else BUS_WIDTH

    # Timing

    @property
    def blocks_at_once(self) -> int:
        return self.BLOCKS_AT_ONCE

    @property
    def in_order(self) -> bool:
        """Whether results leave in the order of their blocks. If not, their ids tell them apart."""
        return True

    def iteration_cycles(self, code: Code) -> int:
        """What one more iteration costs, for `blocks_at_once` blocks."""
        raise InputError(f"{self.name} has no formula for its cycles an iteration")

    def block_cycles(self, code: Code, iterations: int) -> int:
        """The period of `blocks_at_once` blocks, back to back without early stop."""
        raise InputError(f"{self.name} has no formula for its cycles a block")

    @property
    def has_timing(self) -> bool:
        return type(self).block_cycles is not Design.block_cycles
