"""The designs of nr_receiver."""

from dataclasses import dataclass, replace

import numpy as np

from ldpc_cores.build import Build
from ldpc_cores.nr_receiver import timing
from ldpc_cores.nr_serial.core import CORE as NR_SERIAL
from ldpc_cores.nr_serial.design import NrSerial
from ldpc_cores.wrapper import Wrapper
from ldpc_golden import Code, InputError
from ldpc_golden.codes import nr
from ldpc_golden.transport.combining import Sending

BEAT_WIDTHS = (8, 16, 32)
(_DECODER,) = (d for d in NR_SERIAL.designs if isinstance(d, NrSerial) and d.name == "nr_serial_96")


@dataclass(frozen=True, kw_only=True)
class NrReceiver(Wrapper):
    """As a `Design`, it is its decoder. `ldpc_cores.nr_receiver.operation` has the whole chain."""

    COLUMN_BEATS = True
    PARAMETERS = {
        "MaxZ": "max_z",
        "BeatLlrs": "beat_llrs",
        "Lanes": "engine_lanes",
        "Engines": "engines",
        "LutRamWords": "lut_ram_words",
    }

    inner: NrSerial = _DECODER  # takes the sizes below
    instance: str = "u_decoder"
    max_z: int = nr.MAX_Z
    beat_llrs: int = 32
    engine_lanes: int = 0  # 0 takes 96, or `max_z` if that is less
    engines: int = 1
    lut_ram_words: int = 128

    def __post_init__(self) -> None:
        if self.beat_llrs not in BEAT_WIDTHS:
            raise InputError(f"BeatLlrs must be 8, 16 or 32, not {self.beat_llrs}")
        sizes = {field: getattr(self, field) for field in self.PARAMETERS.values()}
        sizes["engine_lanes"] = self.engine_lanes or min(self.max_z, _DECODER.engine_lanes)
        object.__setattr__(self, "inner", replace(_DECODER, name=self.name, **sizes))
        super().__post_init__()

    def parameters(self) -> dict[str, int | str]:
        return super().parameters() | {"Lanes": self.inner.engine_lanes}

    @property
    def blocks_at_once(self) -> int:
        return self.engines

    def iteration_cycles(self, code: Code) -> int:
        return self.inner.iteration_cycles(code)

    def block_cycles(self, code: Code, iterations: int) -> int:
        """From two iterations up, for a first transmission whose soft buffer is sent out."""
        return self._period(code, iterations, -(-code.sent // self.beat_llrs) + 1)

    def sending_cycles(self, code: Code, iterations: int, sending: Sending, old_length: int) -> int:
        """The most that `block_cycles` becomes with repetition, or with an old soft buffer."""
        beats = timing.intake_beats(sending, old_length, self.beat_llrs)
        return self._period(code, iterations, beats)

    def _period(self, code: Code, iterations: int, beats: int) -> int:
        chain = timing.chain_cycles(code, beats, self.inner.shape)
        return max(self.inner.block_cycles(code, iterations), self.engines * chain)


DESIGNS = (
    NrReceiver(
        name="nr_receiver",
        summary="nr_serial_96 behind de-rate-matching and HARQ, with a stop on the CRC",
    ),
)
SMALL = NrReceiver(name="nr_receiver_small", max_z=10, engine_lanes=5, beat_llrs=8, iterations=4)


def test_builds(seed: int) -> list[Build]:
    """The other beat widths, with two engines and with no fold; many folds; and drawn sizes."""
    rng = np.random.default_rng(seed)
    max_z = int(rng.integers(16, 65))
    drawn = NrReceiver(
        name="nr_receiver_random",
        max_z=max_z,
        beat_llrs=int(rng.choice(BEAT_WIDTHS)),
        engine_lanes=int(rng.integers(4, max_z + 1)),
        engines=int(rng.integers(1, 4)),
        lut_ram_words=int(rng.choice([0, 64, 256])),
        iterations=6,
    )
    return [
        replace(SMALL, name="nr_receiver_wide", max_z=40, engine_lanes=10, beat_llrs=32),
        replace(
            SMALL, name="nr_receiver_engines", max_z=4, engine_lanes=4, beat_llrs=16, engines=2
        ),
        replace(SMALL, name="nr_receiver_beat16", max_z=18, engine_lanes=9, beat_llrs=16),
        NrReceiver(name="nr_receiver_16", engine_lanes=16, beat_llrs=8, lut_ram_words=64),
        drawn,
    ]
