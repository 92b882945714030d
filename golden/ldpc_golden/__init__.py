"""The bit-true LDPC model: codes, encoder, channel, decoders and the NR transport chain.

The names in `__all__` are the stable API (docs/python.md); the modules behind them may change.
"""

from ldpc_golden.channel import noise_variance, quantize, transmit
from ldpc_golden.cmvp import Cmvp
from ldpc_golden.codes import Code, parse_code
from ldpc_golden.decoder import Decoder, Decoding, Result, decode
from ldpc_golden.encoder import encode
from ldpc_golden.errors import InputError
from ldpc_golden.formats import Fixed, Float, parse_bits
from ldpc_golden.rules import CheckNode, Rule, parse_rule
from ldpc_golden.schedules import Flooding, Layered
from ldpc_golden.transport import (
    SoftBuffer,
    Transmission,
    TransportBlock,
    TransportResult,
    encode_transport,
)

__all__ = [
    "CheckNode",
    "Cmvp",
    "Code",
    "Decoder",
    "Decoding",
    "Fixed",
    "Float",
    "Flooding",
    "InputError",
    "Layered",
    "Result",
    "Rule",
    "SoftBuffer",
    "Transmission",
    "TransportBlock",
    "TransportResult",
    "decode",
    "encode",
    "encode_transport",
    "noise_variance",
    "parse_bits",
    "parse_code",
    "parse_rule",
    "quantize",
    "transmit",
]
