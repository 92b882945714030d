"""What the flow knows of nr_serial."""

from ldpc_cores import cost_blocks as cost
from ldpc_cores.core import BRIEF_TESTS, Core, Suite
from ldpc_cores.nr_serial import design
from ldpc_cores.paths import RTL, TESTBENCH

_SLOW = ("every_row_count", "one_bad_check", "cycle_budgets", "row_count_cycles")
_SHAPE = (
    *("backpressure", "reset", "snapshots_run_out", "lone_block", "throughput", "one_bad_check"),
    *("one_parity_llr", "reset_every_cycle", "every_length", "small_after_large"),
)
_FULL_SIZE = ("smoke", "outside_codewords", "random_frames", "bad_blocks", "one_parity_llr")

CORE = Core(
    name="nr_serial",
    top="ldpc_nr_serial",
    folder=RTL,
    sources=["nr_serial/nr_serial.f"],
    designs=design.DESIGNS,
    small=design.SMALL,
    test_builds=design.test_builds,
    bench="ldpc_tb.cores.nr_serial.bench:bench",
    testplans=[TESTBENCH / "cores/nr_serial/testplan.toml"],
    cost_blocks={
        cost.BUFFERS: "u_loader|u_inputs|u_unloader",
        cost.SYNDROME: "u_checker",
        cost.SHIFTERS: "u_rotator",
        cost.APP_STORE: "u_app",
        cost.CTV_STORE: "u_ctv",
        cost.CHECK_NODES: "u_nodes",
        cost.VARIABLE_NODES: "u_datapath",
    },
    mutation_suites=[
        Suite("nr_serial_small", without=_SLOW),
        Suite("nr_serial_small:Rule=dtscms,MaxZ=26,BeatLlrs=7", BRIEF_TESTS),
        Suite("nr_serial_small:Rule=evwsmoms", (*BRIEF_TESTS, "weight_overflow")),
        Suite("nr_serial_full_ext", ("hard_inputs",)),
        Suite("nr_serial_parts", (*BRIEF_TESTS, *_SHAPE, "every_fold", "beyond_max_z")),
        Suite("nr_serial_engines", (*BRIEF_TESTS, *_SHAPE, "overtaking", "busy_engines")),
        Suite("nr_serial_turns", (*BRIEF_TESTS, *_SHAPE, "overtaking", "every_fold")),
        Suite("nr_serial_parts_dtscms", (*BRIEF_TESTS, "every_fold")),
        Suite("nr_serial_parts_evwsmoms", ("smoke", "random_frames")),
        Suite("nr_serial_small", ("smoke",), "icarus"),
        Suite("nr_serial_turns", ("smoke",), "icarus"),
        Suite("nr_serial_small", _SLOW),
        # Only a full-size build uses the top bits of Z, of a shift, and every lifting set.
        Suite("nr_serial", _FULL_SIZE),
        Suite("nr_serial_16", ("smoke", "every_fold", "random_frames", "lone_block")),
    ],
)
