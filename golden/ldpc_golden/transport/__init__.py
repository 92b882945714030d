"""The NR transport chain of TS 38.212, from payload to coded bits and back, unscrambled."""

from ldpc_golden.transport.block import TransportBlock
from ldpc_golden.transport.rate_matching import Transmission, encode_transport
from ldpc_golden.transport.soft_buffer import SoftBuffer, TransportResult

__all__ = ["SoftBuffer", "Transmission", "TransportBlock", "TransportResult", "encode_transport"]
