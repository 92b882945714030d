"""The benches of nr_serial, and of its blocks."""

from ldpc_cores.build import Build
from ldpc_cores.nr_serial.blocks import CheckNodes
from ldpc_cores.nr_serial.design import RULES_IN_DESIGNS, NrSerial
from ldpc_tb.base.bench import Bench
from ldpc_tb.blocks.bench import BlockBench
from ldpc_tb.cores.nr_serial.probe import NrSerialProbe
from ldpc_tb.cores.sizes import DEEPEST, SWEEPS, WIDEST, Table, sizes_of
from ldpc_tb.decoder.bench import DecoderBench

_BRIEF = ("random_frames", "largest_code", "hard_inputs", "extreme_frames")
_VARIANT = (*_BRIEF, "throughput")
_RANDOM = (*_BRIEF, "backpressure", "beyond_max_z")
_CORNER = {"frames": 3, "verilator_tests": (), "icarus_tests": ("hard_inputs",)}
_SHAPE = ("random_frames", "bad_blocks", "reset", "snapshots_run_out", "lone_block", "throughput")
_LARGE = {"frames": 2}
_ONLY_AT_SIGNOFF = {"frames": 2, "verilator_tests": (), "covered": False}
_SIZES: Table = {
    "nr_serial": {"soak_frames": 1_000, "at_signoff": (*SWEEPS, "one_bad_check")},
    "nr_serial_evwsm": {"frames": 3, "verilator_tests": (*_VARIANT, "weight_overflow")},
    "nr_serial_dtscms": {"frames": 3, "verilator_tests": (*_VARIANT, "cycle_budgets")},
    "nr_serial_small": {
        "endurance_blocks": 140_000,
        "at_signoff": ("row_count_cycles",),
        "sweep_cycles": 180_000,  # for every limit, stop and check
        "frames": 3,
        "icarus_tests": (
            "smoke",
            "outside_codewords",
            "reset",
            "beyond_max_z",
            "snapshots_run_out",
        ),
    },
    "nr_serial_24": {**_LARGE, "verilator_tests": ("every_fold", "cycle_budgets")},
    "nr_serial_96": {**_LARGE, "verilator_tests": ("every_fold", "hard_inputs", "cycle_budgets")},
    "nr_serial_4x96": {**_LARGE, "verilator_tests": ("every_fold",)},
    "nr_serial_parts": {
        "always_covered": True,
        "endurance_blocks": 70_000,
        "frames": 3,
        "verilator_tests": (*_SHAPE, "every_fold", "beyond_max_z", "extreme_frames"),
        "icarus_tests": ("smoke", "every_fold", "outside_codewords"),
    },
    "nr_serial_engines": {
        "always_covered": True,
        "endurance_blocks": 70_000,
        "frames": 3,
        "verilator_tests": (*_SHAPE, "overtaking", "busy_engines"),
        "icarus_tests": ("smoke", "overtaking", "outside_codewords"),
    },
    "nr_serial_turns": {
        "endurance_blocks": 70_000,
        "frames": 3,
        "verilator_tests": (),
        "icarus_tests": ("overtaking", "every_fold", "reset"),
    },
    "nr_serial_parts_*": {**_ONLY_AT_SIGNOFF, "signoff_tests": (*_BRIEF, "every_fold")},
    "nr_serial_16": {**_ONLY_AT_SIGNOFF, "signoff_tests": ("every_fold", "lone_block", "smoke")},
    "nr_serial_eight": {
        **_ONLY_AT_SIGNOFF,
        "signoff_tests": ("overtaking", "throughput", "backpressure", "reset"),
    },
    "nr_serial_wide*": WIDEST,
    "nr_serial_deep": DEEPEST,
    "nr_serial_unreserved": _CORNER,
    "nr_serial_full_ext": _CORNER,
    "nr_serial_random2": {"frames": 2, "verilator_tests": (*_RANDOM, "every_fold")},
    "nr_serial_random*": {"frames": 2, "verilator_tests": _RANDOM},
    "*": {"frames": 3, "verilator_tests": _VARIANT},
}


def bench(build: Build) -> Bench:
    if isinstance(build, NrSerial):
        tests = [f"ldpc_tb.cores.nr_serial.{name}" for name in ("tests", "cycles", "engines")]
        return DecoderBench(build, probe=NrSerialProbe, tests=tests, **sizes_of(build, _SIZES))
    if not isinstance(build, CheckNodes):
        return BlockBench(build, tests=["ldpc_tb.blocks.rotator"], icarus_tests=())
    tests = ["ldpc_tb.blocks.check_nodes"]
    if build.rule in RULES_IN_DESIGNS:
        return BlockBench(build, tests=tests, icarus_tests=())
    # The rules that no design has run under Icarus, which needs no compiling.
    return BlockBench(build, tests=tests, verilator_tests=(), icarus_tests=("random_rows",))
