"""Whatever a file holds, the readers give the right frames or one line of complaint."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from ldpc_flow.files import FORMATS, Content, Kind, read_frames
from ldpc_golden import InputError
from test_files import LLRS, REFUSED, SAME_FRAMES, mat, names, table

pytestmark = pytest.mark.filterwarnings("error")
quick = settings(max_examples=250, derandomize=True, database=None, deadline=None)

SAMPLES = {**SAME_FRAMES, **{name: data for name, (data, _) in REFUSED.items()}}
SAMPLES["small.mat"] = mat(compress=False, a="text", x=np.ones((24, 1), np.int8))
WORDS = ["1", "0", "-2", "1,5", "2.5", "e", "nan", "inf", "ff", "@1", "sep=", "/*", "*/", "//"]
WORDS += [*',;\t \n\r"#_[x\ufeff\u2212\u00a0\u0663\u2028\x1c']


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def read(path, data, content=LLRS, stated=None):
    path.unlink(missing_ok=True)  # an earlier example may still have it mapped
    path.write_bytes(data)
    return read_frames(path, content, stated)


def read_or_refuse(path, data, content, stated=None):
    try:
        frames = read(path, data, content, stated)
    except InputError as error:
        message = str(error)
    else:
        assert len(frames) and frames.shape[1] in content.lengths and not np.isnan(frames).any()
        return
    assert len(message.splitlines()) == 1 and message.startswith(str(path))


@settings(quick, max_examples=600)
@given(
    st.sampled_from(sorted(SAMPLES)),
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 2), st.binary(max_size=2)), max_size=4),
)
def test_damaged_files(folder, name, edits):
    data = SAMPLES[name]
    data = bytearray(data.encode() if isinstance(data, str) else data)
    for start, length, new in edits:
        data[start : start + length] = new
    read_or_refuse(folder / name.partition(":")[0], data, LLRS)


@quick
@given(st.sampled_from(["small.mat", "rows.npy"]), st.integers(0, 260), st.integers(0, 255))
def test_damaged_headers(folder, name, place, byte):
    data = bytearray(SAMPLES[name])
    data[place] = byte
    read_or_refuse(folder / name, data, LLRS)


@settings(quick, max_examples=600)
@given(
    st.one_of(st.lists(st.sampled_from(WORDS)).map("".join).map(str.encode), st.binary()),
    st.sampled_from(Kind),
    st.integers(1, 3),
    st.sampled_from([*FORMATS, None, None, None, "hex:2", "hex:32"]),
)
def test_any_bytes(folder, data, kind, length, stated):
    read_or_refuse(folder / "any", data, Content(kind, "values", (length,)), stated)


@quick
@given(
    arrays(
        float, st.sampled_from([(1, 28), (3, 24), (4, 28)]), elements=st.floats(allow_nan=False)
    ),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", ".")]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Messung 3, 1,5 dB; \u00b5 = 0.8\n", "% comment\n"]),
    st.booleans(),
    st.booleans(),
)
def test_any_dialect(folder, frames, marks, end, encoding, title, header, by_column):
    frames[0, 0] = 0.0625  # its leading zero shows that a lone column has decimal commas
    rows = frames.T if by_column else frames
    text = title + names(rows.shape[1], marks[0]) * header + table(rows, *marks, cell="{}")
    assert np.array_equal(read(folder / "a.csv", text.replace("\n", end).encode(encoding)), frames)
