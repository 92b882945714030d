"""What the flow knows of nr_receiver."""

from ldpc_cores.core import Core, Suite
from ldpc_cores.nr_receiver import design
from ldpc_cores.nr_serial.core import CORE as NR_SERIAL
from ldpc_cores.paths import RTL, TESTBENCH

CORE = Core(
    name="nr_receiver",
    top="ldpc_nr_receiver",
    folder=RTL,
    sources=["nr_receiver/nr_receiver.f"],
    designs=design.DESIGNS,
    small=design.SMALL,
    test_builds=design.test_builds,
    bench="ldpc_tb.cores.nr_receiver.bench:bench",
    testplans=[TESTBENCH / "cores/nr_receiver/testplan.toml"],
    cost_blocks={
        "CRC": "u_crc",
        "soft buffer": "u_soft_buffer",
        "rate recovery": "u_setup|u_intake|u_deinterleaver|u_scatter|u_sweep|u_readout|u_results",
        **NR_SERIAL.cost_blocks,
    },
    mutation_suites=[
        Suite("nr_receiver_small"),
        Suite("nr_receiver_wide"),
        Suite("nr_receiver_beat16", ("random_operations",)),
        Suite("nr_receiver_engines", ("random_operations", "backpressure", "reset")),
        Suite("nr_receiver_small", ("smoke",), "icarus"),
        # Only a full-size build uses the top bits of a place, and of a count of bits.
        Suite("nr_receiver_16", ("largest_block", "random_operations", "bad_descriptors")),
        Suite("nr_receiver", ("largest_block",)),  # a count of beats has another top bit here
    ],
)
