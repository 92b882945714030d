"""The sizes and the wiring of nr_folded. RTL: ldpc_nr_folded_pkg."""

from collections.abc import Sequence

from ldpc_golden import Fixed

FORMAT = Fixed(5, 8, llr=6, vtc=8)
SLOTS = 19  # the inputs of an arithmetic unit
BG2_SLOTS = 10
BUBBLES = 3  # idle cycles after each layer


def dealt(edges: Sequence[int], groups: int) -> tuple[int, ...]:
    """Every `groups`th from the first, then from the second, and so on."""
    return tuple(edge for group in range(groups) for edge in edges[group::groups])
