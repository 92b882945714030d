"""AXI4-Stream agents. They know pins, and nothing of LDPC."""

from ldpc_tb.agents.sink import SinkAgent
from ldpc_tb.agents.source import SourceAgent
from ldpc_tb.agents.stream import Packet, Stalls

__all__ = ["Packet", "SinkAgent", "SourceAgent", "Stalls"]
