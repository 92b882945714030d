"""What one simulator run is to do. The flow writes it to a file, and the testbench reads it."""

import json
import shlex
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from ldpc_cores.build import Build
from ldpc_cores.paths import IN_CHECKOUT
from ldpc_cores.registry import registry
from ldpc_golden.disk import write_file
from ldpc_tb.base.bench import Bench, bench_of
from ldpc_tb.base.run import Run

JOB_VARIABLE = "LDPC_JOB"  # holds the file's path


@dataclass(frozen=True)
class Job(Run):
    waves: bool = False
    coverage: bool = False  # code coverage, under Verilator
    brief: bool = False  # it has so few tests that compiling would take longer than they do
    rtl: str | None = None  # a changed copy of the RTL
    netlist: bool = False  # `rtl` holds a synthesised netlist
    plain: bool = False  # its one test runs in the bench without Python, which keeps no waves
    core: str | None = None  # a user's description

    @classmethod
    def load(cls, path: Path) -> Self:
        fields = json.loads(path.read_text(encoding="utf-8"))
        return cls(**fields | {key: tuple(fields[key]) for key in ("tests", "overrides")})

    def save(self, path: Path) -> None:
        write_file(path, json.dumps(asdict(self), indent=1))

    @property
    def label(self) -> str:
        notes = [self.sim] * (self.sim != "verilator") + ["netlist"] * self.netlist
        return f"{self.design} ({', '.join(notes)})" if notes else self.design

    @property
    def simulator_seed(self) -> int:
        """The seed as a simulator takes it: positive, and of 31 bits."""
        return self.seed % (2**31 - 1) + 1

    def build(self) -> Build:
        (build,) = registry(self.core).select(self.design, self.seed)
        return build

    def bench(self) -> Bench:
        build = self.build()
        return bench_of(registry(self.core).core(build.core), build)

    def start_path(self, test: str) -> Path:
        """Written as a test begins."""
        return Path(self.folder) / f"{test}.started"

    def record_path(self, test: str) -> Path:
        """Written only by a test that passed."""
        return Path(self.folder) / f"{test}.json"

    def rerun(self, test: str) -> str:
        """The command that repeats one test, with waves."""
        settings = {"sim": self.sim, "design": self.design, "test": test, "seed": self.seed}
        if IN_CHECKOUT and self.rtl is None and self.core is None:
            words = ["make", *["signoff"] * self.signoff]
            words += [f"{key.upper()}={value}" for key, value in settings.items()]
            return shlex.join([*words, *["WAVES=1"] * (not self.plain)])
        words = [".venv/bin/ldpc" if IN_CHECKOUT and self.core is None else "ldpc", "regress"]
        words += ["--signoff"] * self.signoff
        if self.core is not None:
            words.append(f"--core={self.core.removesuffix('/core.py')}")
        words += ["--netlist"] if self.netlist else [f"--rtl={self.rtl}"] if self.rtl else []
        words += [f"--{key}={value}" for key, value in settings.items()]
        return shlex.join([*words, *["--waves"] * (not self.plain)])
