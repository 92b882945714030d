"""The cycles and the clock that a design needs to decode a slot's grants within the slot."""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from fractions import Fraction

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_flow.commands.options.common import add_core, whole_number
from ldpc_flow.commands.options.decoder import DEFAULT_NR_DESIGN, chosen_design
from ldpc_flow.output.text import table
from ldpc_flow.output.wording import counted
from ldpc_flow.sim.choice import check_iterations
from ldpc_golden import Code, InputError, TransportBlock
from ldpc_golden.codes import nr
from ldpc_golden.transport.combining import Sending
from ldpc_golden.transport.grant import MAX_PRBS, Grant
from ldpc_golden.transport.soft_buffer import covering_code

SPACINGS_KHZ = (15, 30, 60, 120, 240, 480, 960)
MOST_USERS = 10_000
RETRANSMITTED_RV = 2


@dataclass(frozen=True)
class Load:
    code: str
    cycles: int
    mhz: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("each user's grant").add_argument
    for flag, text in {
        "--prbs": "resource blocks",
        "--layers": "MIMO layers: 1 to 4",
        "--mcs": "the MCS index",
        "--mcs-table": "1 (64QAM), 2 (256QAM), 3 (low rates) or 4 (1024QAM)",
        "--res": "the data REs of a PRB, such as 144",
    }.items():
        add(flag, type=whole_number(0), required=True, metavar="N", help=text)
    add("--nref", type=whole_number(1), metavar="N", help="limits each code block's buffer")
    add = parser.add_argument_group("the slot").add_argument
    add("--users", type=whole_number(1), default=1, metavar="N", help="each with such a grant (1)")
    add(
        "--scs",
        type=int,
        choices=SPACINGS_KHZ,
        default=30,
        metavar="KHZ",
        help="the subcarrier spacing (default: 30, with slots of 0.5 ms)",
    )
    group = parser.add_argument_group("decoder")
    group.add_argument("--design", help=f"see `ldpc designs` (default: {DEFAULT_NR_DESIGN})")
    group.add_argument(
        "--iterations",
        type=whole_number(1),
        metavar="N",
        help="that every block runs (default: the design's limit)",
    )
    add_core(group)
    parser.add_argument("--json", action="store_true", help="print one JSON line")


def _decoded_as(design: Design, needed: Code) -> Code | None:
    """The design's code with the fewest rows that holds `needed`: unsent columns go in as 0."""
    assert needed.bg is not None
    for rows in range(len(needed.rows), nr.MAX_ROWS[needed.bg] + 1):
        if design.decodes(code := nr.nr_code(needed.bg, needed.z, rows)):
            return code
    return None


def _doubts(grant: Grant, users: int) -> Iterator[str]:
    if users * grant.prbs > MAX_PRBS:
        yield f"--prbs is for each user, and {users * grant.prbs:,} PRBs exceed a carrier"
    if grant.tbs >= (coded := grant.transmission(0).coded_bits):
        yield f"{coded} coded bits cannot carry {grant.tbs}"


def run(args: argparse.Namespace) -> int:
    grant = Grant(args.prbs, args.layers, args.mcs, args.mcs_table, args.res)
    if args.users > MOST_USERS:
        raise InputError(f"--users is at most {MOST_USERS}, not {args.users}")
    if args.design is None and args.core is None:
        args.design = DEFAULT_NR_DESIGN
    design = chosen_design(args)
    iterations = args.iterations or design.iterations
    check_iterations(iterations, design)
    block = TransportBlock(grant.tbs, grant.rate, args.nref)
    blocks, slot_us = args.users * block.code_blocks, Fraction(15_000, args.scs)

    sent = [grant.transmission(rv) for rv in (0, RETRANSMITTED_RV)]

    def load(code: Code, earlier: Code | None = None) -> Load:
        period = design.block_cycles(code, iterations)
        if isinstance(design, NrReceiver):
            longest = Sending(block.code_block, max(sent[0].lengths(block)), grant.qm)
            period = design.sending_cycles(
                code, iterations, longest, earlier.sent if earlier else 0
            )
        cycles = -(-blocks // design.blocks_at_once) * period
        return Load(code.name, cycles, float(cycles / slot_us))

    needed = covering_code(block, sent[:1]), covering_code(block, sent)
    codes = [_decoded_as(design, code) for code in needed]
    if codes[0] is None:
        raise InputError(
            f"{design.name} decodes {design.describe_codes()}, and this grant needs {needed[0]}"
        )
    first, again = load(codes[0]), codes[1] and load(codes[1], codes[0])
    for doubt in _doubts(grant, args.users):
        print(f"ldpc budget: note: {doubt}", file=sys.stderr)
    if args.json:
        head = {"tbs": block.tbs, "code_blocks": blocks, "iterations": iterations}
        print(json.dumps(head | asdict(first) | {"retransmission": again and asdict(again)}))
        return 0
    print(
        f"{counted(args.users, 'transport block')} of {block.tbs:,} bits, at Qm {grant.qm} and "
        f"rate {float(1024 * grant.rate):g}/1024: {counted(blocks, 'code block')} in "
        f"{float(slot_us):g} µs\n{design.name}, {counted(iterations, 'iteration')} for each block\n"
    )
    loads = {"first transmission": first, f"with rv {RETRANSMITTED_RV}": again}
    rows = [[name, x.code, f"{x.cycles:,}", f"{x.mhz:,.1f}"] for name, x in loads.items() if x]
    print(table(["", "code", "cycles", "MHz needed"], rows, left=2))
    if again is None:
        print(f"A retransmission needs {needed[1]}, which {design.name} does not decode")
    return 0
