"""A folder of vectors: the hex files, their manifest, and the header that the bench includes."""

import hashlib
import json
import tempfile
from collections import Counter
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from ldpc_cores.contract import MAX_ITERATIONS, Status
from ldpc_cores.design import Design
from ldpc_cores.file_list import FileList
from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_cores.nr_receiver.operation import Operation, plain_operation
from ldpc_cores.paths import VECTORS
from ldpc_flow.vectors.operations import HARQ_FILES, decoder_frame, operation_lines
from ldpc_flow.vectors.words import Frame, channel_lines, state_lines
from ldpc_golden import InputError
from ldpc_golden.disk import naming, write_file
from ldpc_golden.transport.receiver import Stop
from ldpc_tb.base.abilities import Ability

FORMAT, VERSION = "ldpc-vectors", 1
MANIFEST, HEADER, FILE_LIST = "manifest.json", "vectors.svh", "bench.f"
CHANNEL_FILES = ("ctrl.hex", "llr.hex", "bits.hex", "status.hex")
STATE_FILES = ("app.hex", "ctv.hex")
BENCH = VECTORS / "ldpc_vector_bench.sv"


class _HexFiles:
    """Counts and digests every file's lines, and writes them, the state's only if asked."""

    def __init__(self, folder: Path, channels: tuple[str, ...], *, state: bool) -> None:
        self._folder, self._kept = folder, channels + STATE_FILES * state
        self.lines: Counter[str] = Counter()
        self.digests = {name: hashlib.sha256() for name in (*channels, *STATE_FILES)}

    def add(self, lines_by_name: dict[str, list[str]]) -> None:
        for name, lines in lines_by_name.items():
            data = "".join(f"{line}\n" for line in lines).encode()
            self.lines[name] += len(lines)
            self.digests[name].update(data)
            if name in self._kept:
                with naming(self._folder / name), (self._folder / name).open("ab") as file:
                    file.write(data)


def channel_files(design: Design) -> tuple[str, ...]:
    return CHANNEL_FILES + HARQ_FILES * isinstance(design, NrReceiver)


def _exported(
    design: Design, number: int, block: Frame | Operation
) -> tuple[Frame, dict[str, Any], dict[str, list[str]]]:
    """What the decoder gets, the block's entry in the manifest, and its lines on the channels."""
    if isinstance(block, Frame) and isinstance(design, NrReceiver):
        block = plain_operation(block.code, block.llr, block.iterations, block.early_stop)
    if isinstance(block, Frame):
        result = block.decoding(design).result()
        entry = {
            "iteration_limit": block.iterations,
            "early_stop": block.early_stop,
            "iterations": int(result.iterations[0]),
            "parity_ok": bool(result.parity_ok[0]),
            "blank": bool(result.blank[0]),
        }
        return block, entry, channel_lines(design, number, block, result)
    request, outcome = block.request, block.outcome(design, number)
    entry = {
        "iteration_limit": request.iterations,
        "early_stop": request.stop is not Stop.NONE,
        "iterations": outcome.status.iterations,
        **{name: bool(getattr(outcome.status, name)) for name in ("parity_ok", "blank", "crc_ok")},
    }
    return decoder_frame(block, outcome), entry, operation_lines(design, block, outcome)


def write_vectors(
    folder: Path,
    design: Design,
    frames: Iterable[Frame | Operation],
    *,
    state: bool,
    file_list: bool = False,
    lacks: Collection[Ability] | None = None,
) -> None:
    """Into an empty folder. Without `state`, the manifest still has the state's digests.

    Only `file_list` makes the folder depend on this machine's paths. `lacks` is given for a
    user's core.
    """
    files = _HexFiles(folder, channel_files(design), state=state)
    blocks, slowest = [], 0
    for number, block in enumerate(frames):
        frame, entry, channels = _exported(design, number, block)
        first_line = {name: files.lines[name] + 1 for name in files.digests}
        blocks.append({"code": frame.code.name, **entry, "first_line": first_line})
        files.add(channels)
        for layer in state_lines(design, number, frame, entry["iterations"]):
            files.add(layer)
        taking = 0 if isinstance(block, Frame) else sum(map(len, channels.values()))
        slowest = max(slowest, _block_cycles(design, frame) + taking)
    decoder = design.decoder(design.code)
    manifest = {
        "format": FORMAT,
        "version": VERSION,
        "design": design.name,
        "top": design.top,
        "parameters": design.parameters(),
        "rule": str(decoder.rule),
        "bits": str(decoder.number_format),
        "files": {
            name: {"lines": files.lines[name], "sha256": digest.hexdigest()}
            for name, digest in files.digests.items()
        },
        "blocks": blocks,
    }
    if lacks is not None:
        manifest |= {"core": design.core, "lacks": sorted(lacks)}
    if file_list:
        sources = [str(path) for path in (*design.sources(), BENCH)]
        manifest["sources"] = sources
        lines = [*_options(design.files()), *sources]
        write_file(folder / FILE_LIST, "".join(f"{line}\n" for line in lines))
    write_file(folder / MANIFEST, json.dumps(manifest, indent=1) + "\n")
    write_file(folder / HEADER, header(design, files.lines, slowest) + _mask(lacks or ()))


def _block_cycles(design: Design, frame: Frame) -> int:
    """Without a formula, what a decoder of one edge a clock would take."""
    if design.has_timing:
        return design.block_cycles(frame.code, frame.iterations)
    return frame.code.circulants * frame.code.z * (frame.iterations + 1)


def _options(files: FileList) -> list[str]:
    folders = [f"+incdir+{folder}" for folder in files.folders()] if files.headers() else []
    macros = (f"{name}={value}" if value else name for name, value in files.defines.items())
    return [
        *(f'"{word}"' if " " in word else word for word in folders),
        *(f"-D{macro}" if "+" in macro else f"+define+{macro}" for macro in macros),
    ]


def _mask(lacks: Collection[Ability]) -> str:
    unreported = Status(
        id=0,
        iterations=MAX_ITERATIONS * (Ability.ITERATION_COUNT in lacks),
        parity_ok=Ability.PARITY_OK in lacks,
        blank=Ability.BLANK in lacks,
    ).pack()
    return f"`define LDPC_UNREPORTED 32'h{unreported:08x}\n" if unreported else ""


def header(design: Design, lines: Counter[str], block_cycles: int) -> str:
    sizes = {
        "BeatLlrs": design.beat_llrs,
        "Blocks": lines["ctrl.hex"],
        "LlrBeats": lines["llr.hex"],
        "BitsBeats": lines["bits.hex"],
        # Rounded up to a power of two, so that a small change of timing leaves the file alone.
        "Patience": 1 << (8 * block_cycles + 1000).bit_length(),
    }
    if receives := isinstance(design, NrReceiver):
        sizes |= {"HarqInBeats": lines["harq_in.hex"], "HarqOutBeats": lines["harq_out.hex"]}
    parameters = ", ".join(f".{name}({value})" for name, value in design.literals().items())
    return (
        "// Generated by `ldpc vectors`. Do not edit.\n"
        + "".join(f"localparam int {name} = {value};\n" for name, value in sizes.items())
        + f"`define LDPC_CORE {design.top}{f' #({parameters})' * bool(parameters)}\n"
        + "`define LDPC_ANY_ORDER\n" * (not design.in_order)
        + "`define LDPC_RECEIVER\n" * receives
    )


def read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        ours = manifest["format"] == FORMAT and isinstance(manifest["design"], str)
        ours &= manifest.get("version") != VERSION or isinstance(manifest["parameters"], dict)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        ours = False
    if not ours:
        raise InputError(f"{folder} is not a folder of vectors: it has no {MANIFEST} of theirs")
    if manifest.get("version") != VERSION:
        raise InputError(
            f"{folder} has vectors of version {manifest.get('version')!r}; ldpc reads {VERSION}"
        )
    return dict(manifest)


def export(
    folder: Path,
    design: Design,
    frames: Iterable[Frame | Operation],
    *,
    state: bool,
    lacks: Collection[Ability] | None = None,
) -> None:
    """Into a new or empty folder, or over earlier vectors. Nothing changes until all is made."""
    if folder.exists() and any(folder.iterdir()):
        read_manifest(folder)
    beside = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    with tempfile.TemporaryDirectory(prefix=".vectors-", dir=beside) as name:
        scratch = Path(name)
        write_vectors(scratch, design, frames, state=state, file_list=True, lacks=lacks)
        folder.mkdir(parents=True, exist_ok=True)
        for stale in (*STATE_FILES, *HARQ_FILES):
            (folder / stale).unlink(missing_ok=True)
        for path in scratch.iterdir():
            path.replace(folder / path.name)
