"""The committed vectors, which hold each design to the results that it has always given."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ldpc_cores.design import Design
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation
from ldpc_cores.paths import VECTORS
from ldpc_cores.registry import all_designs, built_in
from ldpc_flow.vectors.folder import write_vectors
from ldpc_flow.vectors.operations import parse_operations
from ldpc_flow.vectors.words import Frame, parse_frames
from ldpc_golden import Code, InputError
from ldpc_golden.disk import write_file
from ldpc_tb.cores.nr_receiver.stimulus import Stimulus as ReceiverStimulus
from ldpc_tb.decoder.stimulus import Stimulus

GENERATED = VECTORS / "generated"
SHORT_CODE = 2000  # bits; a design that takes such codes is pinned on them


def pinned_designs() -> list[Design]:
    """Those for users, and each core's small build, which any simulator replays in a moment."""
    return [*all_designs(), *(core.small for core in built_in().cores if core.small)]


def _codes(design: Design, rng: np.random.Generator) -> list[Code]:
    """A short code with many rows from each base graph, or else the shortest."""
    drawn = [design.random_code(rng) for _ in range(100)]
    return [
        min(
            (code for code in drawn if code.bg == bg),
            key=lambda code: (max(code.n, SHORT_CODE), -len(code.rows)),
        )
        for bg in sorted({code.bg for code in drawn}, key=str)
    ]


def _new_frames(design: Design) -> list[Frame]:
    """One that runs to the limit and fails, and one that stops early."""
    stimulus = Stimulus(design, np.random.default_rng(0))
    codes = _codes(design, stimulus.rng)
    good = stimulus.decodable(codes[-1], stimulus.codeword(codes[-1]))
    return [
        Frame(codes[0], stimulus.noisy(codes[0], margin_db=-2), design.iterations, False),
        Frame(codes[-1], good, design.iterations, True),
    ]


def _old_frames(design: Design, folder: Path) -> list[Frame] | None:
    """The committed stimulus, as long as its first frame still fails and its second decodes."""
    try:
        ctrl, llr = ((folder / name).read_text("ascii").split() for name in ("ctrl.hex", "llr.hex"))
        frames = list(parse_frames(design, ctrl, llr))
        outcomes = [frame.decoding(design).result().parity_ok[0] for frame in frames]
    except (OSError, ValueError, IndexError):
        return None
    return frames if outcomes == [False, True] else None


def _operations(design: NrReceiver, folder: Path) -> list[Operation]:
    """The committed ones; or else a transmission that fails, and a second that passes with it."""
    try:
        names = ("ctrl.hex", "llr.hex", "harq_in.hex")
        lines = ((folder / name).read_text("ascii").split() for name in names)
        kept = list(parse_operations(design, *lines))
        if [operation.outcome(design).status.crc_ok for operation in kept] == [False, True]:
            return kept
    except (OSError, ValueError, InputError):
        pass
    return list(ReceiverStimulus(design, np.random.default_rng(0)).harq_pair())


def _contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.glob("*")}


def differences(design: Design, root: Path = GENERATED, *, update: bool = False) -> list[str]:
    """The files that come out otherwise today."""
    folder = root / design.name
    with tempfile.TemporaryDirectory() as name:
        frames: Sequence[Frame | Operation]
        if isinstance(design, NrReceiver):
            frames = _operations(design, folder)
        else:
            frames = _old_frames(design, folder) or _new_frames(design)
        write_vectors(Path(name), design, frames, state=False)
        old, new = _contents(folder), _contents(Path(name))
    changed = [name for name in sorted(old | new) if old.get(name) != new.get(name)]
    if update and changed:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        for name, data in new.items():
            write_file(folder / name, data)
    return changed
