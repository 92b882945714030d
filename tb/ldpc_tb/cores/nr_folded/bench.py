"""The benches of nr_folded."""

from ldpc_cores.nr_folded.design import NrFolded
from ldpc_tb.cores.nr_folded.probe import NrFoldedProbe
from ldpc_tb.cores.sizes import DEEPEST, EXHAUSTIVE, SWEEPS, WIDEST, Table, sizes_of
from ldpc_tb.decoder.bench import DecoderBench

_BRIEF = (
    *("outside_codewords", "hard_inputs", "extreme_frames"),
    *("mode_changes", "missed_minima", "throughput"),
)
_SIZES: Table = {
    "nr_folded": {
        "icarus_tests": ("smoke",),
        "soak_frames": 2_000,
        "brief": True,
        "at_signoff": (*SWEEPS, "one_bad_check"),
    },
    "nr_folded_small": {
        "endurance_blocks": 160_000,
        "frames": 4,
        "icarus_tests": None,
        **EXHAUSTIVE,
    },
    "nr_folded_one_*": {"frames": 3, "verilator_tests": (), "icarus_tests": ("smoke",)},
    "nr_folded_wide*": WIDEST,
    "nr_folded_deep": DEEPEST,
    "nr_folded_random": {
        "frames": 3,
        "verilator_tests": (*_BRIEF, "random_frames", "bad_blocks"),
        "icarus_tests": ("smoke",),
    },
    "*": {"frames": 2, "verilator_tests": _BRIEF},
}


def bench(design: NrFolded) -> DecoderBench:
    tests = ["ldpc_tb.cores.nr_folded.tests"]
    return DecoderBench(design, probe=NrFoldedProbe, tests=tests, **sizes_of(design, _SIZES))
