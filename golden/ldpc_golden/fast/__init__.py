"""Compiled twins of the plain decoder. `import ldpc_golden` does not load them.

A kernel is written for one code and decoder as explicit vector operations, compiled by llvmlite,
and cached on disk.
"""

from ldpc_golden.fast.decoder import decode, has_twin

__all__ = ["decode", "has_twin"]
