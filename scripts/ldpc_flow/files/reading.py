"""Opens a file of frames, and hands it to the reader of its format."""

import mmap
import re
import stat
import sys
from pathlib import Path

import numpy as np

from ldpc_flow.files import matlab, octave
from ldpc_flow.files.doubts import doubts
from ldpc_flow.files.formats import FORMATS, RAW_TYPES, format_of
from ldpc_flow.files.frames import Content, Kind, Values, arrange, check_values
from ldpc_flow.files.memh import read_hex
from ldpc_flow.files.numpy_files import ZIP_MAGIC, npz_variables, read_npy
from ldpc_flow.files.raw import read_raw
from ldpc_flow.files.table import read_table
from ldpc_flow.files.text import decode_text
from ldpc_flow.files.variables import pick
from ldpc_golden import InputError

MAX_FILE_BYTES = 2 << 30

_FOREIGN = {
    b"\xd0\xcf\x11\xe0\xa1\xb1": "an .xls workbook; save it as .csv",
    b"\x89HDF\r\n": "an HDF5 file; save it as .npy, or as .mat with -v7",
    b"\x1f\x8b\x08": "compressed; run gunzip on it",
}


def read_frames(source: Path, content: Content, stated: str | None = None) -> Values:
    """Shape (frames, length), checked, and in the file's own number type.

    `source` may be FILE:VARIABLE. `stated` is a format that overrides the suffix. Notes on what
    was skipped, or looks wrong, go to standard error.
    """
    stated, width = _parse_format(stated)
    path, variable = split_source(source)
    notes: list[str] = []
    try:
        data = contents(path)
        form = stated or _recognise(path, data)
        values = _read(data, form, width, variable, content, notes)
        frames = arrange(values, content, f" of {form}" if form in RAW_TYPES else "")
        check_values(frames, content)
    except InputError as error:
        raise InputError(f"{source}: {error}{''.join(f' ({note})' for note in notes)}") from None
    if content.square(values.shape):
        notes.append("its columns could be frames too; taking its rows")
    if content.kind is not Kind.BITS:
        notes.extend(doubts(frames))
    elif content.fillers and (frames.min() < 0 or frames.max() > 1):
        notes.append("the fillers that are marked at the end of its frames count as 0")
        frames = frames == 1
    for note in notes:
        print(f"{source}: {note}", file=sys.stderr)
    return frames


def _read(
    data: memoryview,
    form: str,
    width: int | None,
    variable: str | None,
    content: Content,
    notes: list[str],
) -> Values:
    if form == "mat":
        return matlab.read_mat(data, content, variable, MAX_FILE_BYTES, notes)
    if form == "npz":
        return pick(npz_variables(data, MAX_FILE_BYTES), content, variable, notes)
    text = "" if form == "npy" or form in RAW_TYPES else decode_text(data)
    if octave.has_variables(text):
        return pick(octave.variables(text), content, variable, notes)
    if variable is not None:
        notes.append(f"has no named variables, so all of it is taken for {variable!r}")
    if form == "npy":
        return read_npy(data)
    if form in RAW_TYPES:
        return read_raw(data, form, notes)
    if form == "hex":
        return read_hex(text, content, width, notes)
    return read_table(text, content, notes)


def split_source(source: Path) -> tuple[Path, str | None]:
    """The file, and the variable if one is named."""
    if not source.exists() and (match := re.fullmatch(r"(.+):([^:]+)", str(source))):
        path = Path(match[1])
        if path.exists() or format_of(path) in ("mat", "npz"):
            return path, match[2]
    return source, None


def _parse_format(stated: str | None) -> tuple[str | None, int | None]:
    """The format's name, and the width of hex words."""
    if stated is None or stated in FORMATS:
        return stated, None
    if match := re.fullmatch(r"hex:([2-9]|[12]\d|3[0-2])", stated):
        return "hex", int(match[1])
    raise InputError(
        f"--in-format is one of {', '.join(FORMATS)}, or hex:BITS for words of 2 to 32 bits, "
        f"not {stated!r}"
    )


def contents(path: Path) -> memoryview:
    """A file is mapped, not loaded, so that binary formats cost no memory of their own."""
    status = path.stat()
    too_large = InputError(f"is over the limit of {MAX_FILE_BYTES >> 30} GiB; split it")
    if status.st_size > MAX_FILE_BYTES:
        raise too_large
    if not (stat.S_ISREG(status.st_mode) or stat.S_ISFIFO(status.st_mode)):
        raise InputError("is not a file or a pipe")
    with path.open("rb") as file:
        if stat.S_ISREG(status.st_mode) and status.st_size:
            return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        data = bytearray()
        while piece := file.read(1 << 20):
            data += piece
            if len(data) > MAX_FILE_BYTES:
                raise too_large
    if not data:
        raise InputError("is empty")
    return memoryview(data)


def _recognise(path: Path, data: memoryview) -> str:
    head, named = bytes(data[:128]), format_of(path)
    if head.startswith(np.lib.format.MAGIC_PREFIX):
        return "npy"
    if head.startswith(b"MATLAB") and matlab.has_header(data):
        return "mat"
    if named in RAW_TYPES:
        return named
    if head.startswith(ZIP_MAGIC):
        return "npz"
    for magic, description in _FOREIGN.items():
        if head.startswith(magic):
            raise InputError(f"is {description}")
    if named == "mat" and b"\0" not in head:  # Octave's default, and MATLAB's save -ascii
        return "text"
    return named or "text"
