"""The benches of nr_layer."""

from ldpc_cores.nr_layer.design import NrLayer
from ldpc_tb.cores.nr_layer.probe import NrLayerProbe
from ldpc_tb.cores.sizes import DEEPEST, EXHAUSTIVE, WIDEST, Table, sizes_of
from ldpc_tb.decoder.bench import DecoderBench, Reference

_BRIEF = (
    "outside_codewords",
    "random_frames",
    "hard_inputs",
    "extreme_frames",
    "one_bad_check",
    "throughput",
)
_SIZES: Table = {
    "nr_layer": {"icarus_tests": ("smoke",), "soak_frames": 5_000, "brief": True},
    "nr_layer_r42": {"frames": 4, "verilator_tests": (*_BRIEF, "ctv_storage")},
    "nr_layer_bg1_z8": {"frames": 4, "icarus_tests": ("smoke", "ctv_storage"), "covered": True},
    "nr_layer_small": {
        "endurance_blocks": 630_000,
        "frames": 4,
        "icarus_tests": None,
        "reference": Reference(),
        **EXHAUSTIVE,
    },
    "nr_layer_wide*": WIDEST,
    "nr_layer_deep": DEEPEST,
    "nr_layer_random3": {"frames": 3, "icarus_tests": ("smoke",)},
    "nr_layer_random4": {"frames": 3, "verilator_tests": ()},
    "nr_layer_random*": {"frames": 3},
    "*": {"frames": 4, "verilator_tests": _BRIEF},
}


def bench(design: NrLayer) -> DecoderBench:
    tests = ["ldpc_tb.cores.nr_layer.tests"]
    return DecoderBench(design, probe=NrLayerProbe, tests=tests, **sizes_of(design, _SIZES))
