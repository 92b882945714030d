"""Reads a real matrix from a Level 5 MAT-file, which MATLAB writes with -v6 and -v7.

`scipy.io.loadmat` is not used: one damaged type tag crashes the interpreter, and it inflates
compressed data without a limit.
"""

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ldpc_flow.files.frames import Content, Values
from ldpc_golden import InputError

HEADER_BYTES = 128
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
_LEVEL_5 = 0x0100
# Data types.
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_NUMBERS |= {12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
# The flags of an array.
_NUMERIC_CLASSES, _OPAQUE_CLASS, _LOGICAL, _COMPLEX = range(6, 16), 17, 0x200, 0x800
_PEEK_BYTES = 1024  # enough for the flags, the shape and the name


@dataclass(frozen=True)
class _Variable:
    name: str
    shape: tuple[int, ...]
    flags: int
    stored: memoryview
    compressed: bool

    @property
    def real(self) -> bool:
        return self.flags & 0xFF in _NUMERIC_CLASSES and not self.flags & _COMPLEX

    def __str__(self) -> str:
        shape = " x ".join(map(str, self.shape))
        return f"{self.name!r} ({shape if self.real else 'not a full real matrix'})"


def has_header(data: memoryview) -> bool:
    return bytes(data[HEADER_BYTES - 2 : HEADER_BYTES]) in _BYTE_ORDERS


def read_mat(data: memoryview, content: Content, name: str | None, limit: int) -> Values:
    """The variable `name`, or else the only one that can hold `content`."""
    order = _BYTE_ORDERS.get(bytes(data[HEADER_BYTES - 2 : HEADER_BYTES]))
    if order is None or struct.unpack_from(f"{order}H", data, HEADER_BYTES - 4) != (_LEVEL_5,):
        raise InputError("is not a MAT-file of version 6 or 7 (7.3 and 4 differ); save it with -v7")
    try:
        variables = list(_variables(data[HEADER_BYTES:], order))
        return _values(_choose(variables, content, name), order, limit)
    except InputError:
        raise
    except (ValueError, KeyError, OverflowError, struct.error, zlib.error):
        raise InputError("is a damaged or cut-off MAT-file; save it again") from None


def _choose(variables: list[_Variable], content: Content, name: str | None) -> _Variable:
    real = [variable for variable in variables if variable.real]
    if name is not None:
        chosen = [variable for variable in real if variable.name == name]
    else:
        chosen = [variable for variable in real if content.fits(variable.shape)]
    if len(chosen) > 1:
        raise InputError(f"{_listed(chosen)} could each be meant; name one, as in FILE.mat:NAME")
    if not chosen:
        wanted = f"with frames of {content}" if name is None else f"named {name!r}"
        raise InputError(f"has no real matrix {wanted}; it has {_listed(variables) or 'nothing'}")
    if content.square(chosen[0].shape):
        raise InputError(
            f"both the rows and the columns of {chosen[0]} could be frames; "
            "save the frames one after another, as one column"
        )
    return chosen[0]


def _listed(variables: list[_Variable]) -> str:
    return ", ".join([*map(str, variables[:6]), *["..."] * (len(variables) > 6)])


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """Each data element's type and its bytes, which the end of `data` may cut short."""
    while len(data):
        kind, size = struct.unpack_from(f"{order}II", data)
        if kind >> 16:  # up to four bytes share the tag's eight
            yield kind & 0xFFFF, data[4:8][: kind >> 16]
            size = 0
        else:
            yield kind, data[8 : 8 + size]
        data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]


def _peek(stored: memoryview) -> memoryview:
    """The start of a compressed matrix, from its tag on."""
    return memoryview(zlib.decompressobj().decompress(stored[: 4 * _PEEK_BYTES], _PEEK_BYTES))


def _variables(data: memoryview, order: str) -> Iterator[_Variable]:
    for kind, stored in _elements(data, order):
        if kind not in (_MATRIX, _COMPRESSED):
            raise ValueError(kind)
        head = _peek(stored)[8:] if kind == _COMPRESSED else stored
        parts = (part for _, part in _elements(head[:_PEEK_BYTES], order))
        (flags,) = struct.unpack_from(f"{order}I", next(parts, b""))
        sides = b"" if flags & 0xFF == _OPAQUE_CLASS else next(parts, b"")
        shape = struct.unpack(f"{order}{len(sides) // 4}I", sides)
        # MATLAB keeps the insides of objects in a matrix without a name.
        if name := bytes(next(parts, b"")).decode("latin-1"):
            yield _Variable(name, shape, flags, stored, kind == _COMPRESSED)


def _values(variable: _Variable, order: str, limit: int) -> Values:
    body = variable.stored
    if variable.compressed:
        (size,) = struct.unpack_from(f"{order}4xI", _peek(body))
        if size > limit:
            raise InputError(f"{variable} unpacks to over the limit of {limit >> 30} GiB; split it")
        inflater = zlib.decompressobj()
        body = memoryview(inflater.decompress(body, size + 16))[8:]
        if not inflater.eof:  # so its checksum was not reached
            raise ValueError(size)
    _, _, _, (kind, numbers) = _elements(body, order)
    # MATLAB stores a matrix in the narrowest type that holds its values.
    values = np.frombuffer(numbers, order + _NUMBERS[kind]).reshape(variable.shape, order="F")
    return values != 0 if variable.flags & _LOGICAL else values
