"""Where things that can be made again are kept: compiled kernels, and the flow's tools."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """Shared by all clones and installed copies of one user."""
    if chosen := os.environ.get("LDPC_CACHE"):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ldpc-decoders"
