"""The papers' claims about cost, as ratios between two of our designs."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ldpc_cores.cost_blocks import BUFFERS, CHECK_NODES, CTV_STORE, NETWORKS, SHIFTERS
from ldpc_cores.design import Design
from ldpc_cores.registry import find_design
from ldpc_flow.synthesis.cost import Cost
from ldpc_flow.synthesis.targets import RAM_BIT_GATES

Measure = Callable[[Design, Cost], float]


def core_total(cost: Cost, key: str) -> float:
    """Without the stream buffers."""
    return float(sum(block[key] for name, block in cost["blocks"].items() if name != BUFFERS))


def core_size(cost: Cost) -> float:
    """Gate equivalents without the stream buffers, a RAM bit counting as its six transistors."""
    return core_total(cost, "gates") + RAM_BIT_GATES * core_total(cost, "ram_bits")


def bits_per_cycle(design: Design, iterations: int) -> float:
    """Information bits, with blocks back to back and no early stop."""
    code = design.code
    return design.blocks_at_once * code.k / design.block_cycles(code, iterations)


def _size(design: Design, cost: Cost) -> float:
    return core_size(cost)


def _of(key: str, *blocks: str) -> Measure:
    return lambda design, cost: sum(cost["blocks"][name][key] for name in blocks)


def _throughput_per_size(design: Design, cost: Cost) -> float:
    return float(bits_per_cycle(design, design.iterations) / cost["delay_ns"] / core_size(cost))


class Claim(NamedTuple):
    design: str
    baseline: str
    what: str
    percent: float  # the paper's
    measure: Measure
    shared: str = "version"  # what both results must have, and agree in


_CUI = ("nr_layer", "nr_layer_plain")
_PETROVIC = ("nr_serial_evwsm", "nr_serial_oms")
_LIN = ("nr_folded_npms", "nr_folded_nms")
CLAIMS = (
    Claim(*_CUI, "throughput per area, by critical path", 173, _throughput_per_size, "library"),
    Claim(*_CUI, "area", -32, _size),
    Claim(*_CUI, "interconnect", -60, _of("gates", NETWORKS, SHIFTERS)),
    Claim(*_CUI, "CTV memory bits", -25, _of("ram_bits", CTV_STORE)),
    Claim("nr_layer", "nr_layer_oms", "area", 6.5, _size),
    Claim(*_PETROVIC, "check node flip-flops", -25, _of("ffs", CHECK_NODES)),
    Claim(*_PETROVIC, "check node LUTs", -11, _of("luts", CHECK_NODES)),
    Claim(*_LIN, "check node comparators", -49, _of("comparators", CHECK_NODES)),
    Claim("wimax_dual", "wimax_dual_plain", "area", 0.7, _size),
)


def compare(costs: Mapping[str, Cost]) -> Iterator[tuple[Claim, float]]:
    """Each claim that these results can judge, with our figure in per cent."""
    for claim in CLAIMS:
        pair = (claim.design, claim.baseline)
        shared = {costs.get(name, {}).get(claim.shared) for name in pair}
        if len(shared) == 1 and None not in shared:
            ours, baseline = (claim.measure(find_design(name), costs[name]) for name in pair)
            yield claim, 100 * (ours / baseline - 1)
