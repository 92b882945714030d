"""The 102 codes of 5G NR (3GPP TS 38.212, 5.3.2), with any number of rows."""

import csv
from functools import cache, lru_cache
from importlib.resources import files

from ldpc_golden.codes.code import Code, Row
from ldpc_golden.errors import InputError

INFO_COLUMNS = {1: 22, 2: 10}
MAX_ROWS = {1: 46, 2: 42}
CORE_ROWS = 4
PUNCTURED_COLUMNS = 2
MAX_Z = 384

# Table 5.3.2-1: lifting set i holds the sizes SET_BASES[i] * 2^j.
SET_BASES = (2, 3, 5, 7, 9, 11, 13, 15)
LIFTING_SET = {
    base << j: index for index, base in enumerate(SET_BASES) for j in range(8) if base << j <= MAX_Z
}
LIFTING_SIZES = tuple(sorted(LIFTING_SET))


@cache
def base_graph(bg: int, lifting_set: int) -> tuple[Row, ...]:
    """Table 5.3.2-2 or 5.3.2-3 for one lifting set, with the shifts not yet reduced mod z."""
    text = files(__package__).joinpath(f"tables/nr_bg{bg}.csv").read_text(encoding="ascii")
    edges: list[dict[int, int]] = [{} for _ in range(MAX_ROWS[bg])]
    for entry in csv.DictReader(text.splitlines()):
        edges[int(entry["row"])][int(entry["col"])] = int(entry[f"s{lifting_set}"])
    return tuple(Row(tuple(row), tuple(row.values())) for row in edges)


@lru_cache(maxsize=128)
def nr_code(bg: int, z: int, rows: int | None = None, *, punctured: bool = True) -> Code:
    """The first `rows` rows (all by default) of base graph `bg`, lifted by `z`."""
    if bg not in MAX_ROWS:
        raise InputError(f"bg={bg} is not a base graph; there are 1 and 2")
    if z not in LIFTING_SET:
        below, above = sorted(sorted(LIFTING_SIZES, key=lambda size: abs(size - z))[:2])
        raise InputError(
            f"z={z} is not a lifting size (TS 38.212 Table 5.3.2-1); "
            f"nearest are {below} and {above}"
        )
    if rows is None:
        rows = MAX_ROWS[bg]
    if not CORE_ROWS <= rows <= MAX_ROWS[bg]:
        raise InputError(f"BG{bg} takes {CORE_ROWS} to {MAX_ROWS[bg]} rows, not {rows}")
    name = f"nr-bg{bg}-z{z}"
    name += f"-r{rows}" if rows < MAX_ROWS[bg] else ""
    name += "" if punctured else "-unpunctured"
    return Code(
        name=name,
        z=z,
        info_columns=INFO_COLUMNS[bg],
        rows=tuple(
            Row(row.columns, tuple(shift % z for shift in row.shifts))
            for row in base_graph(bg, LIFTING_SET[z])[:rows]
        ),
        core_rows=CORE_ROWS,
        punctured_columns=PUNCTURED_COLUMNS if punctured else 0,
        bg=bg,
    )
