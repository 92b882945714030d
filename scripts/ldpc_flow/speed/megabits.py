"""Megabits a second: a design's routed clock, times the bits a clock that its pins show.

It places and routes what is not cached.
"""

import argparse
from dataclasses import replace
from itertools import product

import numpy as np

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, Request
from ldpc_cores.registry import find_design
from ldpc_flow.errors import ToolError
from ldpc_flow.host.folders import results_folder
from ldpc_flow.output.text import table
from ldpc_flow.sim.choice import Choice
from ldpc_flow.sim.rtl_decoder import decode_in_rtl, receive_in_rtl
from ldpc_flow.synthesis.ecp5 import place_and_route
from ldpc_golden import Code, InputError, encode, parse_code, quantize, transmit
from ldpc_golden.codes import nr
from ldpc_golden.transport.code_block import CodeBlock
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.crc import CRC24B
from ldpc_golden.transport.receiver import Stop

POINTS = {"nr-bg1-z384-r4": 5.0, "nr-bg1-z384-r13": 3.2, "nr-bg1-z384": 2.4}  # Eb/N0 in dB
LIMIT = 8
# Counted, after one that fills the pipeline.
BLOCKS = {Stop.NONE: 2, Stop.PARITY: 100, Stop.CRC: 100}


def bits_a_clock(design: Design, code: Code, ebn0_db: float, stop: Stop) -> float:
    """Of blocks back to back, which must all be decoded. It counts the K bits of each."""
    rng, count = np.random.default_rng(0), 1 + BLOCKS[stop]
    bits = CRC24B.attach(rng.integers(0, 2, (count, code.k - CRC24B.length), dtype=np.uint8))
    llr = quantize(transmit(code, encode(code, bits), ebn0_db, rng), design.gain)
    if isinstance(design, NrReceiver):
        whole = nr.nr_code(1, code.z)
        sending = Sending(CodeBlock(whole, 0, whole.sent, CRC24B), code.sent, 6)
        request = Request(sending, LIMIT, stop, harq_out=True)
        sent = llr[:, sending.block.sent_positions(code.sent, sending.qm, 0)]
        outcomes = receive_in_rtl(
            design, [Operation(request, frame) for frame in sent], "verilator"
        )
        got, ends = np.array([o.bits for o in outcomes]), [o.done_cycle or 0 for o in outcomes]
    else:
        choice = Choice(code, design.decoder(code), design, design.gain, LIMIT, early_stop=True)
        result = decode_in_rtl(replace(choice, early_stop=stop is Stop.PARITY), llr, "verilator")
        got, ends = result["bits"], result["done_cycle"].tolist()
    assert np.array_equal(got, bits), f"{code} failed at {ebn0_db} dB"
    return BLOCKS[stop] * code.k / (ends[-1] - ends[0])


def report(designs: list[Design]) -> None:
    for design in designs:
        routed = place_and_route(design, results_folder() / "synth")
        stops = [Stop.NONE, Stop.PARITY, *[Stop.CRC] * isinstance(design, NrReceiver)]
        rows = [
            [name, f"{ebn0_db:g}"]
            + [f"{routed.mhz * bits_a_clock(design, code, ebn0_db, stop):.0f}" for stop in stops]
            for name, ebn0_db in POINTS.items()
            for code in [parse_code(name)]
        ]
        print(f"{design.name} at {routed.mhz:.1f} MHz on {routed.device}, in Mb/s")
        print(
            table(["code", "Eb/N0", *(f"stop: {stop.value}" for stop in stops)], rows), flush=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog=f"python -m {__package__}.megabits", description=__doc__)
    parser.add_argument("designs", nargs="+", metavar="DESIGN", help="that decodes all of BG1")
    try:
        designs = [find_design(name) for name in parser.parse_args().designs]
        for design, name in product(designs, POINTS):
            design.check_code(parse_code(name))
        report(designs)
    except (InputError, ToolError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
