"""What the tests of `ldpc sweep` share."""

import atexit
import json
import re
import subprocess
import sys
import time
from pathlib import Path

from ldpc_flow.cli import main
from ldpc_golden.sweep import read_curve

# A shell's background job, as CI may be, starts with Ctrl-C ignored.
_MAIN = """import signal, sys, ldpc_flow.cli as cli
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.exit(cli.main())"""
LDPC = [sys.executable, "-c", _MAIN]
SMALL = ["sweep", "--code", "nr-bg2-z8-r8", "--rule", "oms", "--bits", "5,7"]
# About two CPU-seconds: long enough to be interrupted.
LONG = [*SMALL, "--ebn0", "2,3", "--no-early-stop", "--errors", "1e9", "--max-frames", "1e6"]


def sweep(capsys, *arguments):
    """The points that the command prints, without their timing."""
    assert main([*map(str, arguments), "--json"]) == 0
    return untimed(json.loads(line) for line in capsys.readouterr().out.splitlines())


def untimed(rows):
    return [{key: value for key, value in row.items() if key != "cpu_seconds"} for row in rows]


def start(*arguments):
    command = [*LDPC, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    atexit.register(process.kill)  # an endless sweep must not outlive a failed test
    return process


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def stored_frames(path):
    return sum(tally.frames for tally in read_curve(path).points.values()) if path.exists() else 0


def documented_rule(folder):
    """The example of docs/rules.md, as a file."""
    page = (Path(__file__).parents[1] / "docs/rules.md").read_text(encoding="utf-8")
    path = folder / "mine.py"
    path.write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    return path
