"""Fixtures that several test files share."""

import json
import shlex

import pytest

from ldpc_flow.cli import main


class Ldpc:
    """Runs a command line of `ldpc` in this process, and in the test's own folder."""

    def __init__(self, folder, monkeypatch, capsys):
        monkeypatch.chdir(folder)
        self._folder, self._capsys = folder, capsys

    def run(self, line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return status, *self._capsys.readouterr()

    def __call__(self, line):
        status, out, err = self.run(line)
        assert status == 0, err
        return out

    def json(self, line):
        return [json.loads(entry) for entry in self(f"{line} --json").splitlines()]

    def refusal(self, line):
        """The one line of a command that must refuse, and change no file."""
        before = self._files()
        status, out, err = self.run(line)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        assert self._files() == before
        return err

    def _files(self):
        return {path: path.read_bytes() for path in self._folder.rglob("*") if path.is_file()}


@pytest.fixture
def ldpc(tmp_path, monkeypatch, capsys):
    return Ldpc(tmp_path, monkeypatch, capsys)
