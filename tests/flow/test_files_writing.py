"""Written frames read back, here and elsewhere, and a failed write changes no file."""

import os
import resource
import threading

import numpy as np
import pytest
import scipy.io
from test_files import BITS, FRAMES, LLRS, STEPS, WORDS

from ldpc_flow.files import FORMATS, Output, read_frames, write_frames, writing
from ldpc_golden import InputError


@pytest.mark.parametrize("form", FORMATS)
def test_what_is_written_reads_back(tmp_path, form):
    cases = [(WORDS, BITS), (STEPS, LLRS)]
    cases += [] if form in writing.WORD_WIDTHS else [(FRAMES, LLRS)]
    for frames, content in cases:
        write_frames({Output(tmp_path / "a.out", "x", form): frames})
        assert np.array_equal(read_frames(tmp_path / "a.out", content, form), frames)


def test_wide_values_are_written_as_int16_where_they_fit(tmp_path):
    write_frames({Output(tmp_path / "a.i16", "app", width=16): STEPS * 256})
    assert np.array_equal(np.fromfile(tmp_path / "a.i16", "<i2"), STEPS.ravel() * 256)
    for name, width in [("a.i16", 17), ("a.i16", None), ("a.i8", 9), ("a.hex", 9)]:
        with pytest.raises(InputError, match="do not fit"):
            Output(tmp_path / name, "app", width=width)


def test_other_programs_read_what_is_written(tmp_path):
    write_frames({Output(tmp_path / name, "bits"): WORDS for name in ("a", "a.mat", "a.csv")})
    assert np.array_equal(np.load(tmp_path / "a"), WORDS)
    assert np.array_equal(scipy.io.loadmat(tmp_path / "a.mat")["bits"], WORDS)
    assert np.array_equal(np.loadtxt(tmp_path / "a.csv", delimiter=","), WORDS)


def test_a_failed_write_changes_no_file(tmp_path, monkeypatch):
    def fill_the_disk(frames, form):
        if form == "csv":
            raise OSError("no space left")
        return b"new"

    monkeypatch.setattr(writing, "_encode", fill_the_disk)
    (tmp_path / "old.npy").write_text("old")
    with pytest.raises(OSError, match="no space"):
        write_frames({Output(tmp_path / name, "x"): WORDS for name in ("old.npy", "new.csv")})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.npy": "old"}


@pytest.mark.parametrize("form", FORMATS)
def test_a_full_disk_is_reported_with_the_file_and_leaves_nothing_behind(tmp_path, form):
    small, large = Output(tmp_path / "small.npy", "x"), Output(tmp_path / "large", "x", form)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 12, limits[1]))
    try:
        with pytest.raises(OSError, match="too large") as caught:
            write_frames({small: WORDS, large: np.tile(WORDS, (100, 1))})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert caught.value.filename == str(large.path) and not any(tmp_path.iterdir())


def test_links_and_pipes_stay_what_they_are(tmp_path):
    (tmp_path / "link.npy").symlink_to("real.npy")
    write_frames({Output(tmp_path / "link.npy", "x"): WORDS})
    assert (tmp_path / "link.npy").is_symlink() and (tmp_path / "real.npy").exists()

    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_frames, args=[{Output(pipe, "x"): WORDS}], daemon=True).start()
    assert np.array_equal(read_frames(pipe, BITS), WORDS) and pipe.is_fifo()
