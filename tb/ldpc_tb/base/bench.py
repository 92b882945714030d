"""A bench: a build, with the tests that it gets and their sizes."""

import pkgutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from types import ModuleType
from typing import TypeAlias

from ldpc_cores.build import Build, Role
from ldpc_cores.core import Core
from ldpc_cores.user_code import explained, running_place
from ldpc_golden import InputError
from ldpc_tb.base.abilities import Ability
from ldpc_tb.base.cover import Point

Tests: TypeAlias = Sequence[type | ModuleType | str]  # test classes, or modules of them
Signals: TypeAlias = Mapping[str, Sequence[str]]  # by module


@dataclass(frozen=True, eq=False)
class Bench:
    design: Build
    _: KW_ONLY
    tests: Tests = ()  # a later test replaces an earlier one of the same title
    # The tests that the regression runs unasked; None is all.
    verilator_tests: Sequence[str] | None = None
    icarus_tests: Sequence[str] | None = None
    signoff_tests: Sequence[str] | None = None  # the same for sign-off, under Verilator
    at_signoff: Sequence[str] = ()  # tests that run unasked only at sign-off
    # Whether whole runs take its code coverage. None: by its role.
    covered: bool | None = None
    always_covered: bool = False  # as the small design is, for logic which that one lacks
    brief: bool = False  # as for lesser designs, the regression optimises its build little
    overrides: Mapping[type, type] = field(default_factory=dict)  # for the UVM factory
    place: str = field(default_factory=running_place, repr=False)  # for messages

    @property
    def name(self) -> str:
        return self.design.name

    def all_tests(self) -> Tests:
        return self.tests

    def has(self, ability: Ability) -> bool:
        return True

    def points(self) -> Iterator[Point]:
        """Its cover points."""
        return iter(())

    def visible(self) -> Signals | None:
        """The inner signals that tests read, or None for all. Verilator is faster for the rest."""
        return {}

    def covered_in(self, core: Core, *, signoff: bool) -> bool:
        """A full-size build takes minutes to compile with code coverage, so a small one serves."""
        if core.small is None:
            return self.covered is not False
        small = self.design.role is Role.SMALL or self.always_covered
        return small or (signoff and self.covered_at_signoff)

    @property
    def covered_at_signoff(self) -> bool:
        return self.design.role is Role.TEST if self.covered is None else self.covered


def bench_of(core: Core, build: Build) -> Bench:
    with explained(core.bench_place or f"the bench of {core.name}"):
        make = pkgutil.resolve_name(core.bench) if isinstance(core.bench, str) else core.bench
        bench = make(build)
        if not isinstance(bench, Bench):
            raise InputError(f"the bench must return a DecoderBench, not {bench!r}")
    return bench
