"""What nr_receiver's CRC stop gains, and what it risks: the two tables of docs/nr_receiver.md.

Run it as `python -m ldpc_flow.speed.crc_stop`. Iterations come from the bit-true model, and their
cycles from the formulas that the regression holds to the pins.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ldpc_cores.nr_receiver import timing
from ldpc_cores.nr_receiver.design import DESIGNS
from ldpc_cores.nr_serial.timing import decode_cycles, stop_cycles
from ldpc_flow.output.text import table
from ldpc_golden import Code, encode, fast, parse_code, quantize, transmit
from ldpc_golden.arrays import Bits, Indices, Llrs
from ldpc_golden.transport.crc import CRCS

DESIGN = DESIGNS[0]
LIMIT = 8
GAIN_POINTS = {  # Eb/N0 in dB
    "nr-bg1-z384-r4": (4.2, 4.6, 5.0, 6.0),
    "nr-bg1-z384-r13": (2.2, 2.6, 3.2, 4.2),
    "nr-bg1-z384": (1.0, 1.6, 2.4, 3.6),
    "nr-bg2-z52": (1.4, 2.0, 3.0, 4.0),
}
GAIN_FRAMES = 1000
RISK_POINTS = (  # the code, Eb/N0 and blocks
    *(("nr-bg2-z16-r12", ebn0_db, 1_000_000) for ebn0_db in (-1.0, 1.0, 2.0, 3.0)),
    ("nr-bg2-z208-r12", 1.4, 100_000),
)
BATCH = 10_000


def _frames(code: Code, ebn0_db: float, count: int, rng: np.random.Generator) -> tuple[Bits, Llrs]:
    bits = rng.integers(0, 2, (count, code.k), dtype=np.uint8)
    return bits, quantize(transmit(code, encode(code, bits), ebn0_db, rng), DESIGN.gain)


def _wrong_words(code: Code, bits: Bits, llr: Llrs) -> Iterator[tuple[Indices, Bits]]:
    """After each iteration, the frames that have not been right yet, and their wrong bits."""
    frames = np.arange(len(bits))
    for limit in range(1, LIMIT + 1):
        if len(frames):
            result = fast.decode(
                code, DESIGN.decoder(code), llr[frames], iterations=limit, early_stop=False
            )
            errors = result.bits ^ bits[frames]
            frames, errors = frames[errors.any(axis=1)], errors[errors.any(axis=1)]
            yield frames, errors


def gain(code: Code, ebn0_db: float, count: int = GAIN_FRAMES) -> tuple[float, float, float]:
    """The mean iterations with the parity stop and with the CRC stop, and the ratio of cycles."""
    bits, llr = _frames(code, ebn0_db, count, np.random.default_rng(0))
    by_parity = fast.decode(code, DESIGN.decoder(code), llr, iterations=LIMIT).iterations
    by_crc = np.ones(count, np.intp)
    for frames, _ in _wrong_words(code, bits, llr):
        by_crc[frames] += 1
    by_crc = np.minimum(by_crc, LIMIT)
    shape, least = DESIGN.inner.shape, DESIGN.block_cycles(code, 1)
    cycles = [
        np.maximum(
            [*(stop(code, n, shape) for n in range(1, LIMIT)), decode_cycles(code, LIMIT, shape)],
            least,
        )[used - 1].sum()
        for stop, used in ((stop_cycles, by_parity), (timing.crc_stop_cycles, by_crc))
    ]
    return float(by_parity.mean()), float(by_crc.mean()), float(cycles[0] / cycles[1])


def risk(code: Code, ebn0_db: float, count: int) -> Counter[str]:
    """Failed blocks, tries on a wrong word, and by CRC, the blocks that end wrong and pass.

    A CRC is linear, so it passes a wrong word just where it holds on the wrong bits alone.
    """
    rng, counts = np.random.default_rng(0), Counter[str]()
    unit = np.eye(code.k, dtype=np.uint8)
    checks = {name: crc.parity(unit).astype(np.float32) for name, crc in CRCS.items()}
    for start in range(0, count, BATCH):
        fooled: dict[str, set[int]] = {name: set() for name in CRCS}
        bits, llr = _frames(code, ebn0_db, min(BATCH, count - start), rng)
        for iteration, (frames, errors) in enumerate(_wrong_words(code, bits, llr), 1):
            counts["tries"] += len(frames)
            counts["failed"] += len(frames) * (iteration == LIMIT)
            for name, matrix in checks.items():
                passed = frames[~((errors @ matrix).astype(np.int32) & 1).any(axis=1)]
                fooled[name].update(passed.tolist())
                counts[f"{name} at the limit"] += len(passed) * (iteration == LIMIT)
        counts.update({name: len(frames) for name, frames in fooled.items()})
    return counts


def main() -> None:
    rows = [
        [name, f"{ebn0_db:g}", *(f"{value:.2f}" for value in gain(parse_code(name), ebn0_db))]
        for name, points in GAIN_POINTS.items()
        for ebn0_db in points
    ]
    print(table(["code", "Eb/N0", "parity stop", "CRC stop", "throughput"], rows), flush=True)
    columns = ["failed", "tries", *CRCS, *(f"{name} at the limit" for name in CRCS)]
    rows = []
    for name, ebn0_db, count in RISK_POINTS:
        counts = risk(parse_code(name), ebn0_db, count)
        rows.append([name, f"{ebn0_db:g}", f"{count:,}", *(f"{counts[c]:,}" for c in columns)])
    print(f"\n{table(['code', 'Eb/N0', 'blocks', *columns], rows)}")


if __name__ == "__main__":
    main()
