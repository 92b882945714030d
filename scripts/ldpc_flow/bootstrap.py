"""Makes .venv for a checkout. The Makefile runs this file with the system's Python.

It needs the standard library alone, and syntax old enough to tell an old Python what is wrong.
"""

import fcntl
import hashlib
import importlib.util
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
OLDEST_PYTHON = (3, 11)


def fingerprint(root: Path) -> str:
    """Changes when the venv must be made again. A venv holds absolute paths, so it cannot move."""
    digest = hashlib.sha256(str(root).encode())
    digest.update((root / "requirements.txt").read_bytes())
    digest.update((root / "pyproject.toml").read_bytes().partition(b"[tool.pytest")[0])
    return digest.hexdigest()


def install(root: Path) -> None:
    python = root / ".venv/bin/python"
    # Debian and Ubuntu ship ensurepip apart from Python; a pip outside the venv serves as well.
    with_pip = importlib.util.find_spec("ensurepip") is not None
    if not with_pip and importlib.util.find_spec("pip") is None:
        sys.exit("set-up: this Python has neither ensurepip nor pip; install python3-venv")
    venv.create(root / ".venv", with_pip=with_pip, symlinks=True)
    pip = [python, "-m", "pip"] if with_pip else [sys.executable, "-m", "pip", "--python", python]
    for arguments in (["-r", "requirements.txt"], ["--no-build-isolation", "-e", "."]):
        command = [*map(str, pip), "install", "--quiet", "--no-deps", *arguments]
        done = subprocess.run(command, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode:
            sys.stderr.buffer.write(done.stdout)
            sys.exit("set-up: pip failed; run make again once its error is mended")


def ensure_venv(root: Path) -> None:
    stamp = root / ".venv/complete"
    with (root / "pyproject.toml").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        usable = stamp.exists() and (root / ".venv/bin/python").exists()
        if usable and stamp.read_text() == fingerprint(root):
            return
        if sys.version_info < OLDEST_PYTHON:
            sys.exit(
                f"set-up: Python {sys.version.split()[0]} is too old; name "
                f"{OLDEST_PYTHON[0]}.{OLDEST_PYTHON[1]} or later with make PYTHON=..."
            )
        print("Setting up .venv", file=sys.stderr)
        # The stamp goes first and returns last, so a set-up that was cut short starts afresh.
        stamp.unlink(missing_ok=True)
        shutil.rmtree(root / ".venv", ignore_errors=True)
        install(root)
        stamp.write_text(fingerprint(root))


if __name__ == "__main__":
    try:
        ensure_venv(ROOT)
    except KeyboardInterrupt:
        sys.exit(130)
