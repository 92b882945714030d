"""Frames read the same from every format and layout, and bad files get one line that says where."""

import io
import pickle
import struct
import tracemalloc
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.io

from ldpc_flow.files import Content, Kind, read_frames, text
from ldpc_flow.files.reading import MAX_FILE_BYTES
from ldpc_golden import InputError

LLRS = Content(Kind.LLRS, "LLRs", (28, 24))
BITS = Content(Kind.BITS, "bits", (20,))
STEPS = np.random.default_rng(0).integers(-128, 128, (3, 28))
FRAMES = STEPS / 8
WORDS = np.random.default_rng(1).integers(0, 2, (3, 20), dtype=np.uint8)


def table(rows=FRAMES, separator=",", mark=".", cell="{:g}"):
    lines = (separator.join(cell.format(value).replace(".", mark) for value in row) for row in rows)
    return "\n".join(lines) + "\n"


def names(count, separator=",", cell="llr{}"):
    return separator.join(map(cell.format, range(count))) + "\n"


def indexed(rows):
    return table(np.column_stack([np.arange(len(rows)), rows]))


def npy(values):
    np.save(file := io.BytesIO(), values)
    return file.getvalue()


def npz(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    return file.getvalue()


def octave(**variables):
    """As Octave's `save` writes matrices, whole numbers, strings, structs and cells."""

    def block(name, value):
        if isinstance(value, dict):
            kind, body = "scalar struct", f"# ndims: 2\n 1 1\n# length: {len(value)}\n"
            body += "".join(block(*field) for field in value.items())
        elif isinstance(value, list):
            kind, body = "cell", f"# rows: 1\n# columns: {len(value)}\n"
            body += "".join(block("<cell-element>", element) for element in value)
        elif isinstance(value, str):
            kind, body = "string", f"# elements: 1\n# length: {len(value)}\n{value}\n"
        elif isinstance(value, float):
            kind, body = "scalar", f"{value}\n"
        elif value.dtype == float:
            kind, body = "matrix", "# rows: {}\n# columns: {}\n".format(*value.shape)
            body += table(value, "", cell=" {:g}")
        else:
            kind, body = f"{value.dtype} matrix", "# ndims: 2\n {} {}\n".format(*value.shape)
            body += table(value.T.reshape(-1, 1), cell="  {:g}")
        return f"# name: {name}\n# type: {kind}\n{body}\n\n"

    return "# Created by Octave 9.2.0\n" + "".join(block(*item) for item in variables.items())


def mat(compress=True, **variables):
    scipy.io.savemat(file := io.BytesIO(), variables, do_compression=compress)
    return file.getvalue()


def changed(row, column, cell):
    cells = [line.split(",") for line in table().splitlines()]
    cells[row][column] = cell
    return "\n".join(map(",".join, cells))


@pytest.fixture
def read(tmp_path):
    def read(name, data, content=LLRS, stated=None):
        path = tmp_path / name.partition(":")[0]
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return read_frames(tmp_path / name, content, stated)

    return read


COLUMN = FRAMES.reshape(-1, 1)
SAME_FRAMES = {
    "rows.npy": npy(FRAMES),
    "columns.npy": npy(FRAMES.T),
    "flat.npy": npy(FRAMES.ravel()),
    "big_endian_half.npy": npy(FRAMES.astype(">f2")),
    "sionna.npy": npy(FRAMES[:, None, :]),
    "misnamed.dat": npy(FRAMES),
    "v6.mat": mat(compress=False, llr=FRAMES.T),
    "workspace.mat": mat(snr=2.5, note="text", s={"a": 1}, y=FRAMES * 1j, llr=FRAMES.T),
    "named.mat:b": mat(a=-FRAMES, b=FRAMES),
    "octave.mat": "# Created by Octave\n# name: x\n# rows: 28\n" + table(FRAMES.T, " ") + "\n\n",
    "struct.mat": mat(rx={"snr": 2.5, "none": [], "soft": {"llr": FRAMES.T}}),
    "field.mat:rx.llr": mat(compress=False, rx={"y": -FRAMES, "llr": FRAMES}, tx=-FRAMES),
    "struct_array.mat:r(2).x": mat(r=np.array([(-FRAMES,), (FRAMES,)], dtype=[("x", object)])),
    "cell.mat:c{2}": mat(c=np.array(["text", FRAMES], dtype=object)),
    "octave_workspace.mat": octave(snr=2.5, note="1 2 3", llr=FRAMES.T, other=np.eye(3)),
    "octave_named.txt:b": octave(a=-FRAMES, b=FRAMES, c=2 * FRAMES),
    "octave_nested.mat:rx.runs{2}": octave(rx={"runs": [-FRAMES, FRAMES], "n": 1.0}, x=-FRAMES),
    "workspace.npz": npz(snr=2.5, names=np.array([None]), y=FRAMES * 1j, llr=FRAMES),
    "named.npz:b": npz(a=-FRAMES, b=FRAMES),
    "raw.F32": FRAMES.astype("<f4").tobytes(),
    "clean.csv": table(),
    "savetxt.txt": "# llr\n" + table(separator=" ", cell="{:.18e}"),
    "aligned.txt": table(separator="", cell="{:+12.4f}"),
    "spaced.csv": table(separator=", "),
    "one_line.txt": table(COLUMN.T),
    "one_column.txt": table(COLUMN),
    "frame_per_column.csv": table(FRAMES.T),
    "semicolons.csv": table(separator=";"),
    "tabs.tsv": table(separator="\t"),
    "decimal_commas.csv": table(separator=";", mark=","),
    "decimal_commas.tsv": table(FRAMES.T, "\t", ","),
    "decimal_commas.txt": table(separator=" ", mark=",", cell="{:.4E}"),
    "decimal_commas_in_one_column.csv": table(COLUMN, mark=",", cell="{:.3f}"),
    "decimal_commas_in_quotes.csv": table(mark=",", cell='"{:g}"'),
    "bom_crlf.csv": "\ufeff" + table().replace("\n", "\r\n"),
    "old_mac.csv": table().replace("\n", "\r").rstrip(),
    "unicode_text.txt": table(separator="\t").replace("-", "\u2212").encode("utf-16"),
    "blank_lines.csv": "\n\n" + table().replace("\n", "\n \n,,,\n"),
    "empty_edge_columns.csv": "," + table().replace("\n", ",\n,"),
    "empty_inner_column.csv": table([[*row[:9], "", *row[9:]] for row in FRAMES], cell="{}"),
    "lined_up_with_tabs.txt": table(separator="\t").replace("\t-", "\t\t-"),
    "spaced_out_frames.txt": "\n\n\n".join(table(frame[:, None]) for frame in FRAMES),
    "closing_comments.csv": table().replace("\n", "  % at 2 dB\n"),
    "index_without_header.csv": indexed(FRAMES),
    "header.csv": names(28, cell="bit {}") + table(),
    "title.csv": "Run 7, Eb/N0 = 1.5 dB\n\n" + names(28, ";") + table(separator=";", mark=","),
    "code_page.csv": "Prüfung\n".encode("cp1252") + table().encode(),
    "column_header.csv": "llr\n" + table(COLUMN),
    "pandas.csv": "," + names(28, cell="{}") + indexed(FRAMES),
    "pandas_without_index.csv": names(28, cell="{}") + table(),
    "pandas_columns.csv": names(3, cell="{}") + table(FRAMES.T),
    "commented_header.csv": table(FRAMES[:1]) + "#FRAME,LLR\n#-1.5,2\n" + table(FRAMES[1:]),
    "title_of_figures.csv": "Run - 1.5 / 2.0 / 2.5 / 3.0 / 3.5\n" + table(),
    "pandas_series.csv": ",0\n" + indexed(COLUMN),
    "index_and_value.csv": indexed(COLUMN),
    "matlab_literal.txt": "llr = [\n" + table().replace("\n", ";\n") + "];\n",
    "python_list.txt": str(FRAMES.tolist()),
}


@pytest.mark.parametrize("name", SAME_FRAMES)
def test_every_spelling_gives_the_same_frames(read, name, monkeypatch):
    assert np.array_equal(read(name, SAME_FRAMES[name]), FRAMES)
    monkeypatch.setattr(text, "PIECE_CHARACTERS", 7)
    assert np.array_equal(read(name, SAME_FRAMES[name]), FRAMES)


def test_whole_numbers(read):
    as_bytes = STEPS.astype(np.int8).tobytes()
    assert np.array_equal(read("a.int8", as_bytes), STEPS)
    assert np.array_equal(read("a.bin", as_bytes, stated="int8"), STEPS)
    assert np.array_equal(read("a.csv", table(STEPS)), STEPS)
    assert np.array_equal(read("a.mat", octave(x=STEPS.astype(np.int8))), STEPS)
    assert np.array_equal(read("a.csv", table(STEPS[:2].T)), STEPS[:2])
    dump = f"// 0x00\n@10 {as_bytes[:5].hex(' ')} /* two\nlines */ @15\n{as_bytes[5:].hex(' ')}"
    assert np.array_equal(read("a.hex", dump.upper()), STEPS)
    assert np.array_equal(
        read("a.mem", table(STEPS >> 2 & 63, " ", cell="{:x}"), stated="hex:6"), STEPS >> 2
    )


@pytest.mark.parametrize(
    ("name", "stated", "spell"),
    [
        ("a.i16", None, lambda steps: steps.astype("<i2").tobytes()),
        ("a.bin", "int16", lambda steps: steps.astype("<i2").tobytes()),
        ("a.hex", "hex:13", lambda steps: table(steps & 0x1FFF, " ", cell="{:x}")),
        ("a.csv", None, table),
    ],
)
def test_the_bus_width_sets_the_range_of_quantized_values(read, name, stated, spell):
    wide, steps = Content(Kind.BUS, "LLRs", (28,), bus_width=12), STEPS * 16
    steps[0, :2] = -2048, 2047
    assert np.array_equal(read(name, spell(steps), wide, stated), steps)
    with pytest.raises(InputError, match="is -2048; expected a whole number from -128 to 127"):
        read(name, spell(steps), Content(Kind.BUS, "LLRs", (28,)), stated)
    steps[2, 5] = 2048
    with pytest.raises(InputError, match=r"frame 2, position 5 .* from -2048 to 2047"):
        read(name, spell(steps), wide, stated)


ERRORS = ["#DIV/0!", "#N/A", "#NV", "#N/D", "#NOM?", "#\u00a1VALOR!", "#\u041d/\u0414", "Err:502"]


@pytest.mark.parametrize("cell", [*ERRORS, "NA", "<NA>", "None", "null", "-nan(ind)", "-1.#IND00"])
@pytest.mark.parametrize("row", [0, 1])
def test_a_frame_with_missing_numbers_is_never_skipped(read, cell, row):
    lines = table().splitlines()
    lines[row] = ",".join([cell] * 28)
    for data in ("\n".join(lines), changed(row, 0, cell)):
        with pytest.raises(InputError, match=f"line {row + 1}, value 1 is"):
            read("a.csv", data)


def test_bits(read):
    for name, data in {
        "strings.txt": table(WORDS, ""),
        "a.csv": table(WORDS),
        "a.hex": table(WORDS.reshape(-1, 1)),
        "a.npy": npy(WORDS == 1),
        "logical.mat": mat(bits=WORDS.T == 1),
    }.items():
        assert np.array_equal(read(name, data, BITS), WORDS), name
    assert np.array_equal(read("two.csv", table(WORDS[:2].T), BITS), WORDS[:2])


def test_lines_of_one_number_or_two_need_a_word_from_the_user(read):
    with pytest.raises(InputError, match=r"'-3,5' in line 1 is one number .* sep=;"):
        read("a.csv", "-3,5\n" * 28)
    assert read("a.csv", "sep=;\n" + "-3,5\n" * 28).tolist() == [[-3.5] * 28]
    assert read("a.csv", "sep=,\n" + "-3,5\n" * 28).tolist() == [[-3] * 28, [5] * 28]
    assert read("a.csv", "-3,05\n" * 28).tolist() == [[-3.05] * 28]


def test_a_stream_that_both_lengths_divide_is_settled_by_its_punctured_zeros(read):
    frames = np.ones((6, 28))
    with pytest.raises(InputError, match=r"6 frames of 28, or 7 of 24; .* --frame-length"):
        read("a.npy", npy(frames.ravel()))
    frames[:, :4] = 0
    assert np.array_equal(read("a.npy", npy(frames.ravel())), frames)


def test_a_square_is_read_by_rows_with_a_note(read, capsys):
    square = np.arange(28 * 24).reshape(28, 24)
    assert np.array_equal(read("a.npy", npy(square)), square)
    assert "taking its rows" in capsys.readouterr().err


def test_infinities_are_numbers(read):
    frames = read("a.csv", "Inf,-inf,1e999,-\u221e" + ",0.5" * 24)
    assert frames[0, :5].tolist() == [np.inf, -np.inf, np.inf, -np.inf, 0.5]


def damaged_type_tag():
    data = bytearray(mat(compress=False, x=FRAMES))
    data[176] = 0x77
    return bytes(data)


def repacked(method):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        archive.writestr("a.npy", npy(FRAMES))
    return file.getvalue()


def bomb():
    packed = zlib.compress(
        struct.pack("<II", 14, 3 << 30) + mat(compress=False, x=FRAMES)[136:] + bytes(1 << 20)
    )
    return mat() + struct.pack("<II", 15, len(packed)) + packed


REFUSED = {
    "empty.npy": (b"", "is empty"),
    "nan.npy": (npy(np.where(np.arange(28) == 5, np.nan, FRAMES).T), r"frame 0, position 5 .* nan"),
    "short.npy": (npy(FRAMES[:, 1:]), "holds 3 x 27 values; a frame is 28 or 24 LLRs"),
    "cube.npy": (npy(np.ones((2, 2, 28))), "2 x 2 x 28"),
    "scalar.npy": (npy(1.0), "holds 1 values"),
    "none.npy": (npy(np.ones((0, 28))), "no frames"),
    "complex.npy": (npy(FRAMES * 1j), "complex128"),
    "flags.npy": (npy(FRAMES > 0), "true and false"),
    "cut.npy": (npy(FRAMES)[:-1], "cut short"),
    "appended.npy": (npy(FRAMES) * 2, "more than one array"),
    "text.npy": (table(), "no sound .npy header"),
    "book.xlsx": (b"PK\x03\x04", "zip archive"),
    "two.mat": (mat(a=FRAMES, b=FRAMES), r"'a' \(3 x 28\), 'b' .* FILE.mat:NAME"),
    "absent.mat:c": (mat(a=FRAMES), "named 'c'; it has 'a'"),
    "misfit.mat": (mat(a=FRAMES[:, 1:]), r"28 or 24 LLRs; it has 'a' \(3 x 27\)"),
    "square.mat": (mat(a=np.ones((28, 28))), "both the rows and the columns"),
    "struct.mat": (mat(rx={"llr": FRAMES}, sent=1.0 * (FRAMES < 0)), "'rx.llr' .* could each"),
    "whole_struct.mat:rx": (mat(rx={"llr": FRAMES}), "named 'rx'; it has 'rx.llr'"),
    "octave_two.mat": (octave(a=FRAMES, b=FRAMES), r"'a' \(3 x 28\), 'b' .* could each"),
    "octave_absent.mat:c": (octave(a=FRAMES, b=1.0), "named 'c'; it has 'a' .*, 'b'"),
    "octave_cut.mat": (octave(a=FRAMES).rsplit("\n", 4)[0], "said to be 3 x 28, and has 2 lines"),
    "octave_na.mat": (octave(a=1.0, b=FRAMES * np.nan), "line 11, value 1 is 'nan'"),
    "two.npz": (npz(a=FRAMES, b=FRAMES), "'a' .*, 'b' .* could each"),
    "bzip2.npz": (repacked(zipfile.ZIP_BZIP2), "not packed as NumPy packs"),
    "cut.npz": (npz(a=FRAMES)[:-30], "damaged .npz"),
    "hdf5.mat": (b"MATLAB 7.3".ljust(124) + b"\0\2IM", "-v7"),
    "cut.mat": (mat(a=FRAMES)[:-3], "damaged"),
    "tag.mat": (damaged_type_tag(), "damaged"),
    "bomb.mat": (bomb(), "unpacks to over the limit of 2 GiB"),
    "untyped.bin": (FRAMES.astype("f4").tobytes(), "--in-format int8, int16 or float32"),
    "odd.f32": (bytes(113), "113 bytes"),
    "short.int8": (bytes(55), "55 values of int8"),
    "nan.csv": ("title\n\n" + changed(1, 4, "NaN"), "line 4, value 5 is 'NaN'"),
    "typo.csv": (changed(0, 0, "1.o"), "line 1, value 1 is '1.o'"),
    "underscore.csv": (changed(2, 3, "1_0"), "line 3, value 4 is '1_0'"),
    "spreadsheet_error.csv": (changed(1, 0, "#DIV/0!"), "line 2, value 1 is '#DIV/0!'"),
    "empty_cell.csv": (changed(2, 7, ""), "line 3 has 27 values, and line 1 has 28"),
    "lone_empty_cell.csv": ("1," * 9 + ",1" * 18, "line 1, cell 10 is empty, so 1 of 28 values"),
    "accountant.csv": ("(1.5)," * 28 + "\n" + table(), r"line 1, value 1 is '\(1.5\)'"),
    "total.csv": (table() + "Total,3\n", "line 4, value 1 is 'Total'"),
    "two_marks.csv": ("1,234;2\n1.5;2\n", "line 1 has a comma in a number, and line 2 a point"),
    "lost_value.txt": ("n/a\n" + table(COLUMN[1:]), "83 values; .* heading 'n/a' in line 1"),
    "extra_value.txt": ("0\n" + table(COLUMN), "85 values; .*header=False"),
    "extra_row.csv": ("0,1\n" + table(FRAMES[:2].T), "29 x 2 values; .*header=False"),
    "extra_column.csv": (table(np.column_stack([[2, 7, 1], FRAMES])), "3 x 29"),
    "words.txt": ("only words\n", "no line of decimal numbers"),
    "column_of_words.csv": (table(COLUMN).replace("\n", ",ok\n"), "remove any column of words"),
    "unknown.hex": ("7f\nxx\n", "line 2 has 'xx'"),
    "packed.hex": ("7f80\n", "one value of 8 bits a word"),
    "gap.hex": ("@0 ff @2 ff", "@2 leaves a gap"),
    "narrow.hex": ("3f 01 " * 14, "hex:6 or hex:8"),
    "comments.hex": ("// nothing\n", "holds 0 values"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_gets_one_line_with_the_cause(read, name):
    data, words = REFUSED[name]
    with pytest.raises(InputError, match=f"{name}: .*{words}") as caught:
        read(name, data)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("kind", "value"), [(Kind.BITS, 2), (Kind.BITS, -1), (Kind.BUS, 128), (Kind.BUS, 0.5)]
)
def test_a_value_out_of_range_is_located_far_into_a_file(read, kind, value):
    frames = np.zeros((20000, 20))
    frames[19999, 7] = value
    with pytest.raises(InputError, match=f"frame 19999, position 7 .* is {value}; expected"):
        read("a.npy", npy(frames), Content(kind, "values", (20,)))


def test_nothing_is_unpickled(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "sprung",)

    for data in (npy(np.array([Trap()])), npz(a=np.array([Trap()] * 28)), pickle.dumps(Trap())):
        with pytest.raises(InputError):
            read("a.npy", data)
    assert not (tmp_path / "sprung").exists()


def test_an_archive_is_not_unpacked_past_the_limit(read, monkeypatch):
    monkeypatch.setattr("ldpc_flow.files.reading.MAX_FILE_BYTES", 1 << 12)
    with pytest.raises(InputError, match=r"'a\.npy' unpacks to over the limit"):
        read("a.npz", npz(a=np.zeros((100, 28))))


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "a.int8").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 2 GiB"):
        read_frames(tmp_path / "a.int8", LLRS)


@pytest.mark.parametrize(
    ("name", "cell"), [("a.csv", "-1.25,"), ("a.txt", "-7\n"), ("a.hex", "f9 ")]
)
def test_memory_is_a_small_multiple_of_the_file(tmp_path, monkeypatch, name, cell):
    monkeypatch.setattr(text, "PIECE_CHARACTERS", 1 << 10)
    monkeypatch.setattr("ldpc_flow.files.frames.BATCH_VALUES", 1 << 10)
    size = (tmp_path / name).write_text(cell * 28 * 2003)
    tracemalloc.start()
    frames = read_frames(tmp_path / name, LLRS)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert frames.shape == (2003, 28) and peak < 8 * size


MATLAB_FILES = Path(scipy.io.__file__).parent / "matlab/tests/data"


@pytest.mark.parametrize("version", ["6.1_SOL2", "6.5.1_GLNX86", "7.4_GLNX86"])
@pytest.mark.parametrize("name", ["testmatrix", "testdouble"])
def test_files_that_matlab_wrote_read_as_scipy_reads_them(name, version):
    path = MATLAB_FILES / f"{name}_{version}.mat"
    if not path.exists():
        pytest.skip("this SciPy is installed without its test data")
    want = scipy.io.loadmat(path)[name]
    assert np.array_equal(read_frames(path, Content(Kind.LLRS, "", want.shape[1:])), want)


@pytest.mark.parametrize("version", ["6.1_SOL2", "6.5.1_GLNX86", "7.4_GLNX86"])
def test_structs_and_cells_that_matlab_wrote(version):
    if not MATLAB_FILES.exists():
        pytest.skip("this SciPy is installed without its test data")
    for name, member, want in [
        ("teststruct", ".doublefield", [np.sqrt(2), np.e, np.pi]),
        ("testcell", "{4}", [1, 2, 3]),
    ]:
        source = MATLAB_FILES / f"{name}_{version}.mat:{name}{member}"
        assert np.allclose(read_frames(source, Content(Kind.LLRS, "", (3,))), [want])
