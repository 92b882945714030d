"""The integer receiver of one code block."""

import random

import numpy as np
import pytest

from ldpc_cores import find_design
from ldpc_cores.outside import hex_bits, read_cases
from ldpc_golden import (
    InputError,
    SoftBuffer,
    Transmission,
    TransportBlock,
    encode,
    encode_transport,
    fast,
    parse_code,
    quantize,
)
from ldpc_golden.transport.code_block import MODULATION_ORDERS, CodeBlock
from ldpc_golden.transport.combining import Sending, combine
from ldpc_golden.transport.crc import CRC16, CRC24A, CRC24B
from ldpc_golden.transport.receiver import Stop, crc_passes, receive

DESIGN = find_design("nr_serial_96")


def block_of(name, fillers=0, crc=None, ncb=None):
    code = parse_code(name)
    return CodeBlock(code, fillers, ncb or code.sent, crc)


def received(sending, llr, stop=Stop.CRC, iterations=15):
    combined = combine(sending, llr)
    return receive(sending.block, combined, DESIGN.decoder(combined.code), iterations, stop)


def noisy(sending, bits, mean, rng):
    """Bytes at 4 steps a unit, of LLRs with this mean."""
    block = sending.block
    words = encode(block.code, np.pad(bits, ((0, 0), (0, block.fillers))))
    sent = words[:, block.sent_positions(sending.coded_bits, sending.qm, sending.rv)]
    return quantize(rng.normal(mean * (1 - 2.0 * sent), np.sqrt(2 * mean)), 4)


def one_at_a_time(sending, llr, old):
    """The standard's loop over the buffer, and the documented order of the sums."""
    block, code, qm = sending.block, sending.block.code, sending.qm
    fillers = range(block.k_prime - 2 * code.z, code.k - 2 * code.z)
    start = {1: (0, 17, 33, 56), 2: (0, 13, 25, 43)}[code.bg][sending.rv]
    at, places = start * block.ncb // ({1: 66, 2: 50}[code.bg] * code.z) * code.z, []
    while len(places) < len(llr):
        if at not in fillers:
            places.append(at - len(fillers) * (at >= fillers.stop))
        at = (at + 1) % block.ncb
    soft = [max(value, -127) for value in old] + [0] * (max(places) + 1 - len(old))
    symbols, clipped = len(llr) // qm, 0
    for first in range(0, symbols, 32):
        for row in range(qm):
            for symbol in range(first, min(first + 32, symbols)):
                place = places[row * symbols + symbol]
                total = soft[place] + llr[symbol * qm + row]
                soft[place] = min(max(total, -127), 127)
                clipped += total != soft[place]
    return soft, clipped


@pytest.mark.parametrize("seed", range(60))
def test_combining_equals_a_loop_over_the_inputs(seed):
    pick, rng = random.Random(seed), np.random.default_rng(seed)
    code = parse_code(f"nr-bg{pick.choice('12')}-z{pick.choice([2, 3, 7, 10, 16])}")
    systematic = code.k - code.punctured
    ncb = pick.choice([code.sent, systematic + 1, pick.randint(systematic + 1, code.sent)])
    block = CodeBlock(code, pick.choice([0, systematic, pick.randint(1, systematic)]), ncb)
    qm = pick.choice(MODULATION_ORDERS)
    length = qm * pick.randint(1, 1 + pick.choice([1, 2, 8]) * code.sent // (2 * qm))
    sending = Sending(block, length, qm, seed % 4, pick.choice([1, 8, 16, 23, 255]))
    llr = rng.integers(-128, 128, length)
    old = rng.integers(-128, 128, pick.choice([0, block.places, pick.randint(1, block.places)]))
    got = combine(sending, llr, old if len(old) else None)

    soft, clipped = one_at_a_time(sending, llr.tolist(), old.tolist())
    assert (got.soft[0].tolist(), got.saturated[0]) == (soft, clipped)
    scaled = quantize(soft, sending.scale / 16).tolist()
    scaled += [0] * (code.sent - len(scaled))
    before = block.k_prime - code.punctured
    whole = [0] * code.punctured + scaled[:before] + [127] * block.fillers + scaled[before:]
    assert got.llr[0].tolist() == whole[: got.code.n]
    end = code.punctured + len(soft) + block.fillers * (len(soft) > before)
    assert end <= got.code.n and (len(got.code.rows) == 4 or end > got.code.n - code.z)


@pytest.mark.parametrize("case", read_cases("nr_transport")[::3], ids=lambda case: case["note"])
def test_the_first_code_block_of_an_outside_case_gets_the_floating_point_chains_input(case):
    block = TransportBlock(case["A"], f"{case['R_x1024']}/1024", case["Nref"])
    sent = Transmission(case["G"], case["Qm"], case["layers"], case["rv"])
    llr = 3 - 6 * hex_bits(case["coded"], sent.coded_bits).astype(int)
    buffer, length = SoftBuffer(block), sent.lengths(block)[0]
    buffer.add(sent, llr)
    got = combine(Sending(block.code_block, length, sent.qm, sent.rv), llr[:length])
    expected = quantize(buffer.llr()[0], 1)
    assert np.array_equal(got.llr[0], expected[: got.code.n]) and not expected[got.code.n :].any()


@pytest.mark.parametrize("crc", [CRC16, CRC24A, CRC24B], ids=["16", "24A", "24B"])
def test_the_crc_stops_at_the_first_iteration_with_the_right_bits(crc):
    rng = np.random.default_rng(crc.generator)
    sending = Sending(block_of("nr-bg2-z20", 12, crc), 480, 4)
    bits = crc.attach(rng.integers(0, 2, (40, 188 - crc.length), dtype=np.uint8))
    llr = noisy(sending, bits, 2.2, rng)
    runs = [received(sending, llr, Stop.NONE, limit) for limit in range(1, 9)]
    right = np.array([(run.bits == bits).all(axis=1) for run in runs])
    assert np.array_equal([run.crc_ok for run in runs], right)
    by_crc, by_parity = (received(sending, llr, stop, 8) for stop in (Stop.CRC, Stop.PARITY))
    assert np.array_equal(by_crc.crc_ok, right.any(axis=0)) and 20 < by_crc.crc_ok.sum() < 40
    assert np.array_equal(by_crc.iterations, np.where(by_crc.crc_ok, right.argmax(axis=0) + 1, 8))
    assert np.array_equal(by_crc.bits[by_crc.crc_ok], bits[by_crc.crc_ok])
    assert by_crc.iterations.mean() < by_parity.iterations.mean() - 0.5
    assert by_parity.parity_ok.any() and not by_crc.parity_ok.any()


@pytest.mark.parametrize("stop", Stop)
@pytest.mark.parametrize("share", [0, 0.01, 0.1, 1])
def test_weak_noise_never_passes_as_zeros(stop, share):
    rng = np.random.default_rng(1)
    sending = Sending(block_of("nr-bg2-z7", 30, CRC16), 200, 2)
    llr = rng.choice([-1, 1], (200, 200)) * (rng.random((200, 200)) < share)
    assert not received(sending, llr, stop, 4).crc_ok.any()


@pytest.mark.parametrize("stop", Stop)
def test_zeros_pass_if_they_were_sent_and_not_if_they_were_scaled_away(stop):
    block, llr = block_of("nr-bg2-z7", 30, CRC16), np.full(200, 7)
    assert received(Sending(block, 200, 2), llr, stop).crc_ok.all()
    lost = received(Sending(block, 200, 2, scale=1), llr, stop)
    assert lost.blank.all() and not (lost.crc_ok.any() or lost.bits.any())


def test_an_undecided_bit_fails_only_the_word_of_zeros():
    block = block_of("nr-bg2-z7", 30, CRC16)
    bits = CRC16.attach(np.array([[0] * 24, [0] * 23 + [1]], dtype=np.uint8))
    app = np.pad(5 - 10 * bits.astype(int), ((0, 0), (0, 30)), constant_values=31)
    assert crc_passes(block, app).tolist() == [True, True]
    app[:, 3] = 0
    assert crc_passes(block, app).tolist() == [False, True]


@pytest.mark.parametrize("stop", [Stop.PARITY, Stop.CRC])
def test_a_block_of_zeros_does_not_stop_while_a_bit_is_undecided(stop):
    llr = np.full((1, 240), 40, np.int8)
    llr[0, 10] = 0
    got = received(Sending(block_of("nr-bg1-z10", crc=CRC16), 240, 1), llr, stop)
    assert got.crc_ok.all() and got.iterations.tolist() == [2]
    bare = received(Sending(block_of("nr-bg1-z10"), 240, 1), llr, Stop.PARITY)
    assert bare.parity_ok.all() and bare.iterations.tolist() == [1]


def frame_errors(block, sendings, mean, frames, gain):
    """Of the floating-point chain if `gain` is None, with the same decoder and the same noise."""
    rng, buffer, combined = np.random.default_rng(0), SoftBuffer(block), None
    payload = rng.integers(0, 2, (frames, block.tbs), dtype=np.uint8)
    for sent in sendings:
        signs = 1 - 2.0 * encode_transport(block, sent, payload)
        llr = signs * (mean + np.sqrt(2 * mean) * rng.standard_normal(signs.shape))
        if gain is None:
            buffer.add(sent, llr)
        else:
            sending = Sending(block.code_block, sent.coded_bits, sent.qm, sent.rv, 64 // gain)
            combined = combine(sending, quantize(llr, gain), combined and combined.soft)
    code, llr = (combined.code, combined.llr) if gain else (buffer.code, quantize(buffer.llr(), 4))
    result = fast.decode(code, DESIGN.decoder(code), llr)
    return np.count_nonzero((result.bits[:, : block.tbs] != payload).any(axis=1))


@pytest.mark.parametrize(
    ("coded_bits", "versions", "mean"),
    [(600, [0], 7.2), (1040, [0], 2.5), (600, [0, 2], 2.1), (800, [0, 2, 3, 1], 0.64)],
)
def test_it_stays_within_a_twentieth_of_a_decibel_of_floating_point(coded_bits, versions, mean):
    block = TransportBlock(480, "1/2")
    sendings = [Transmission(coded_bits, 4, rv=rv) for rv in versions]
    reference = frame_errors(block, sendings, mean, 4000, None)
    assert 100 < reference < 2000
    for gain in 4, 8:
        assert frame_errors(block, sendings, mean * 10**0.005, 4000, gain) <= reference


@pytest.mark.parametrize(
    ("llr", "old", "complaint"),
    [
        ([1] * 19, None, "20"),
        ([0.5] * 20, None, "fits a signed byte"),
        ([128] * 20, None, "fits a signed byte"),
        ([1] * 20, [1] * 101, "from 1 to 100"),
        ([1] * 20, [[1], [1]], "2 soft buffers"),
    ],
)
def test_wrong_arrays_are_refused(llr, old, complaint):
    with pytest.raises(InputError, match=complaint):
        combine(Sending(block_of("nr-bg2-z2"), 20, 2), llr, old)
