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
from ldpc_cores.paths import VECTORS
from ldpc_flow.vectors.words import Frame, channel_lines, state_lines
from ldpc_golden import InputError
from ldpc_golden.disk import naming, write_file
from ldpc_tb.base.abilities import Ability

FORMAT, VERSION = "ldpc-vectors", 1
MANIFEST, HEADER, FILE_LIST = "manifest.json", "vectors.svh", "bench.f"
CHANNEL_FILES = ("ctrl.hex", "llr.hex", "bits.hex", "status.hex")
STATE_FILES = ("app.hex", "ctv.hex")
BENCH = VECTORS / "ldpc_vector_bench.sv"


class _HexFiles:
    """Counts and digests every file's lines, and writes those of the `kept` files."""

    def __init__(self, folder: Path, kept: tuple[str, ...]) -> None:
        self._folder, self._kept = folder, kept
        self.lines: Counter[str] = Counter()
        self.digests = {name: hashlib.sha256() for name in (*CHANNEL_FILES, *STATE_FILES)}

    def add(self, lines_by_name: dict[str, list[str]]) -> None:
        for name, lines in lines_by_name.items():
            data = "".join(f"{line}\n" for line in lines).encode()
            self.lines[name] += len(lines)
            self.digests[name].update(data)
            if name in self._kept:
                with naming(self._folder / name), (self._folder / name).open("ab") as file:
                    file.write(data)


def write_vectors(
    folder: Path,
    design: Design,
    frames: Iterable[Frame],
    *,
    state: bool,
    file_list: bool = False,
    lacks: Collection[Ability] | None = None,
) -> None:
    """Into an empty folder. Without `state`, the manifest still has the state's digests.

    Only `file_list` makes the folder depend on this machine's paths. `lacks` is given for a
    user's core.
    """
    files = _HexFiles(folder, CHANNEL_FILES + STATE_FILES * state)
    blocks, slowest = [], 0
    for number, frame in enumerate(frames):
        result = frame.decoding(design).result()
        used = int(result.iterations[0])
        blocks.append(
            {
                "code": frame.code.name,
                "iteration_limit": frame.iterations,
                "early_stop": frame.early_stop,
                "iterations": used,
                "parity_ok": bool(result.parity_ok[0]),
                "blank": bool(result.blank[0]),
                "first_line": {name: files.lines[name] + 1 for name in files.digests},
            }
        )
        files.add(channel_lines(design, number, frame, result))
        for layer in state_lines(design, number, frame, used):
            files.add(layer)
        slowest = max(slowest, _block_cycles(design, frame))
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
    parameters = ", ".join(f".{name}({value})" for name, value in design.literals().items())
    return (
        "// Generated by `ldpc vectors`. Do not edit.\n"
        + "".join(f"localparam int {name} = {value};\n" for name, value in sizes.items())
        + f"`define LDPC_CORE {design.top}{f' #({parameters})' * bool(parameters)}\n"
        + "`define LDPC_ANY_ORDER\n" * (not design.in_order)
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
    frames: Iterable[Frame],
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
        for stale in STATE_FILES:
            (folder / stale).unlink(missing_ok=True)
        for path in scratch.iterdir():
            path.replace(folder / path.name)
