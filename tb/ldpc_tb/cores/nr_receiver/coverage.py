"""The cover points of nr_receiver, and the bins that a checked block hits."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ldpc_cores.nr_receiver.words import CRCS, Error
from ldpc_golden.codes import nr
from ldpc_golden.formats import BUS_LIMIT
from ldpc_golden.transport import crc
from ldpc_golden.transport.code_block import MODULATION_ORDERS
from ldpc_golden.transport.combining import UNIT_SCALE, Sending
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.base.cover import Hit, Point
from ldpc_tb.cores.nr_receiver.prediction import Expected

_CRC_NAMES = {None: "no CRC"} | {each: f"CRC{name}" for name, each in crc.CRCS.items()}
_LAPS = ("ends early", "ends at the end", "wraps", "repeats", "repeats twice")
_BUFFERS = ("whole", "limited to whole columns", "limited inside a column", "under a beat")
_K0 = ("before", "at the first", "inside", "just after", "after")
_ENDS = ("before", "just before", "just after", "after")
_SIDES = ("shorter", "as long", "longer")
_STOPS = [(s, c) for s, c in product(Stop, CRCS) if c or s is not Stop.CRC]
_VERDICTS = ("passes early", "passes at the limit", "fails", "fails on a codeword")
_ZEROS = ("zeros pass", "undecided zeros fail", "blank")


def _cross(first: tuple[str, ...] | list[str], second: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{one}, {other}" for one, other in product(first, second))


_QMS, _RVS = [f"Qm {qm}" for qm in MODULATION_ORDERS], tuple(f"rv {rv}" for rv in range(4))
POINTS = (
    Point("qm_rv", "Modulation order and redundancy version", _cross(_QMS, _RVS)),
    Point("qm_laps", "How far each modulation goes round the buffer", _cross(_QMS, _LAPS)),
    Point("k0", "Each base graph's versions", _cross(_cross(("BG1", "BG2"), _RVS), _BUFFERS[:3])),
    Point("buffer", "The circular buffer", _BUFFERS),
    Point(
        "fillers",
        "Where k0 and the last bit lie, against the fillers",
        ("none", "the most", *_cross([f"k0 {k0}" for k0 in _K0], tuple(f"end {e}" for e in _ENDS))),
    ),
    Point(
        "harq",
        "The old soft buffer, against what the transmission covers",
        _cross(("no old one", *_SIDES), ("new one sent", "new one dropped")),
    ),
    Point(
        "saturation",
        "What is clipped",
        ("nothing", "a sum, upwards", "a sum, downwards", "an old -128", "a new -128", "a product"),
    ),
    Point("scale", "The scale", ("below 1", "1", "above 1", "a half is rounded")),
    Point("rows", "The rows that the receiver picks", ("4", "more", "all")),
    Point(
        "last_beat", "A packet's last beat", _cross(("s_llr", "m_harq", "m_bits"), ("full", "part"))
    ),
    Point(
        "stop",
        "The stop rule and the CRC",
        (*(f"{s.value}, {_CRC_NAMES[c]}" for s, c in _STOPS), "CRC dropped"),
    ),
    Point(
        "crc",
        "Each CRC's verdicts",
        _cross([_CRC_NAMES[each] for each in CRCS if each], (*_VERDICTS, *_ZEROS)),
    ),
    Point("errors", "The status's errors", tuple(error.name.lower() for error in Error if error)),
)


def _laps(sending: Sending) -> str:
    places, count = sending.block.places, sending.coded_bits
    end = sending.block.first_place(sending.rv) + count
    return _LAPS[(end >= places) + (end > places) + (count > places) + (count > 2 * places)]


def _fillers(sending: Sending) -> Iterator[str]:
    block = sending.block
    if not block.fillers:
        yield "none"
        return
    first, k0 = block.k_prime - block.code.punctured, block.k0(sending.rv)
    past = first + block.fillers
    if block.k_prime == max(block.code.punctured, block.crc.length + 1 if block.crc else 0):
        yield "the most"
    start = {first: _K0[1], past: _K0[3]}.get(k0)
    start = start or _K0[0 if k0 < first else 2 if k0 < past else 4]
    last = (block.first_place(sending.rv) + sending.coded_bits - 1) % block.places
    yield f"k0 {start}, end {_ENDS[(last >= first - 1) + (last >= first) + (last > first)]}"


def _arithmetic(checked: Expected) -> Iterator[Hit]:
    operation, soft = checked.operation, checked.combined.soft.astype(np.int32)
    clipped, scale = checked.outcome.status.saturated > 0, operation.request.sending.scale
    happened = {
        "nothing": not clipped,
        "a sum, upwards": clipped and soft.max() == BUS_LIMIT,
        "a sum, downwards": clipped and soft.min() == -BUS_LIMIT,
        "an old -128": operation.old is not None and operation.old.min() < -BUS_LIMIT,
        "a new -128": operation.llr.min() < -BUS_LIMIT,
        "a product": np.abs(soft).max() * scale > (BUS_LIMIT + 1) * UNIT_SCALE,
    }
    yield from (("saturation", name) for name, so in happened.items() if so)
    yield "scale", ("below 1", "1", "above 1")[(scale >= UNIT_SCALE) + (scale > UNIT_SCALE)]
    if (soft * scale % UNIT_SCALE == UNIT_SCALE // 2).any():
        yield "scale", "a half is rounded"


def _verdict(checked: Expected) -> str:
    status, request = checked.outcome.status, checked.operation.request
    if status.blank:
        return _ZEROS[2]
    if not checked.outcome.bits.any() and not request.drop_crc:
        return _ZEROS[not status.crc_ok]
    if status.crc_ok:
        return _VERDICTS[status.iterations == request.iterations]
    return _VERDICTS[2 + status.parity_ok]


def hits(checked: Expected) -> Iterator[Hit]:
    if checked.error:
        yield "errors", checked.error.name.lower()
        return
    request, lanes = checked.operation.request, checked.design.beat_llrs
    sending, block = request.sending, request.sending.block
    code, rows = block.code, len(checked.combined.code.rows)
    buffer = _BUFFERS[(block.ncb < code.sent) + (block.ncb % code.z > 0)]
    yield "qm_rv", f"Qm {sending.qm}, rv {sending.rv}"
    yield "qm_laps", f"Qm {sending.qm}, {_laps(sending)}"
    yield "k0", f"BG{code.bg}, rv {sending.rv}, {buffer}"
    yield "buffer", _BUFFERS[3] if block.places < lanes else buffer
    yield from (("fillers", label) for label in _fillers(sending))

    covered = min(block.first_place(sending.rv) + sending.coded_bits, block.places)
    old = request.old_length
    side = "no old one" if old is None else _SIDES[(old >= covered) + (old > covered)]
    yield "harq", f"{side}, new one {'sent' if request.harq_out else 'dropped'}"
    yield from _arithmetic(checked)
    yield "rows", "4" if rows == nr.CORE_ROWS else "all" if rows == len(code.rows) else "more"
    lengths = {"s_llr": sending.coded_bits, "m_bits": request.out_bits}
    if request.harq_out:
        lengths["m_harq"] = checked.outcome.status.harq_length
    for channel, length in lengths.items():
        yield "last_beat", f"{channel}, {'part' if length % lanes else 'full'}"

    yield "stop", f"{request.stop.value}, {_CRC_NAMES[block.crc]}"
    if request.drop_crc:
        yield "stop", "CRC dropped"
    if block.crc:
        yield "crc", f"{_CRC_NAMES[block.crc]}, {_verdict(checked)}"
