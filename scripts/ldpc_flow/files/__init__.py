"""Frames of bits and LLRs in the files that people keep them in: docs/files.md."""

from ldpc_flow.files.formats import FORMATS
from ldpc_flow.files.frames import Content, Kind, batches
from ldpc_flow.files.reading import read_frames
from ldpc_flow.files.writing import Output, check_output, replacing, write_frames

__all__ = [
    "FORMATS",
    "Content",
    "Kind",
    "Output",
    "batches",
    "check_output",
    "read_frames",
    "replacing",
    "write_frames",
]
