"""The benches of nr_receiver."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from fnmatch import fnmatchcase

from ldpc_cores.build import Build
from ldpc_cores.contract import PORTS
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_tb.base.bench import Bench, Signals, Tests
from ldpc_tb.base.cover import Point
from ldpc_tb.cores.nr_receiver.coverage import POINTS
from ldpc_tb.cores.nr_serial.probe import NrSerialProbe
from ldpc_tb.cores.sizes import Table

_MODULES = ("recovery", "stops", "protocol", "cycles", "replay")
_ONLY_AT_SIGNOFF = {"verilator_tests": (), "icarus_tests": ()}
_SIZES: Table = {
    "nr_receiver": {
        "frames": 2,
        "brief": True,
        "verilator_tests": ("smoke", "largest_block", "outside_blocks", "intake_rate"),
        "icarus_tests": (),
    },
    "nr_receiver_small": {"icarus_tests": ("smoke", "bad_lengths")},
    "nr_receiver_16": {
        **_ONLY_AT_SIGNOFF,
        "frames": 1,
        "covered": False,
        "signoff_tests": ("smoke", "largest_block", "crc_edges", "random_operations"),
    },
    "nr_receiver_beat16": {
        **_ONLY_AT_SIGNOFF,
        "covered": False,
        "signoff_tests": ("smoke", "random_operations"),
    },
    "nr_receiver_random": {**_ONLY_AT_SIGNOFF, "covered": False},
    "*": _ONLY_AT_SIGNOFF,
}


@dataclass(frozen=True, eq=False)
class ReceiverBench(Bench):
    design: NrReceiver
    _: KW_ONLY
    frames: int = 4  # the size of a test in the regression

    def all_tests(self) -> Tests:
        return [f"{__package__}.tests.{name}" for name in _MODULES]

    def points(self) -> Iterator[Point]:
        return iter(POINTS)

    def visible(self) -> Signals:
        return {**NrSerialProbe.PROBED, self.design.inner.top: PORTS}


def bench(build: Build) -> Bench:
    assert isinstance(build, NrReceiver)
    sizes = next(entry for name, entry in _SIZES.items() if fnmatchcase(build.base_name, name))
    return ReceiverBench(build, **sizes)
