"""Cuts a circuit's logic into slices, and finds the slices that are copies of each other.

A slice is a connected piece of one region's logic, once the signals that fan out widely are cut.
Those are what ties the lanes together, so a block of 384 lanes gives 384 copies of a few slices.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ldpc_flow.synthesis.circuit import LEAF, Circuit

BROADCAST = 48  # a node that feeds this many others ends its slice


class Shape(NamedTuple):
    """A slice's graph in literals of its own: gates count up from node 0, inputs down from -1."""

    inputs: int
    operands: tuple[int, ...]  # two for each gate
    outputs: tuple[int, ...]

    def blif(self) -> str:
        def name(literal: int) -> str:
            return f"g{literal >> 1}" if literal >= 0 else f"i{~(literal >> 1)}"

        lines = [
            ".model slice",
            ".inputs " + " ".join(f"i{index}" for index in range(self.inputs)),
            ".outputs " + " ".join(f"o{index}" for index in range(len(self.outputs))),
        ]
        for gate, (a, b) in enumerate(zip(self.operands[::2], self.operands[1::2], strict=True)):
            lines += [f".names {name(a)} {name(b)} g{gate}", f"{~a & 1}{~b & 1} 1"]
        for index, literal in enumerate(self.outputs):
            lines += [f".names {name(literal)} o{index}", f"{~literal & 1} 1"]
        return "\n".join([*lines, ".end", ""])


@dataclass
class Copies:
    """Where a shape occurs. The circuit's literals serve as the names of nets."""

    nets: list[list[int]] = field(default_factory=list)  # for each copy: inputs, then outputs
    blocks: list[str] = field(default_factory=list)


def cut(circuit: Circuit, sinks: list[int]) -> dict[Shape, Copies]:
    """The slices that make the literals `sinks` from the circuit's leaves."""
    left, right = np.array(circuit.left), np.array(circuit.right)
    gates = np.array(_cone(circuit, sinks), dtype=int)
    users, used = np.tile(gates, 2), np.concatenate([left[gates], right[gates]]) >> 1
    region, from_gate = np.array(circuit.region_of), left[used] != LEAF
    joins = from_gate & (region[users] == region[used]) & (np.bincount(used)[used] < BROADCAST)
    graph = coo_array((np.ones(joins.sum()), (users[joins], used[joins])), shape=(len(left),) * 2)
    _, labels = connected_components(graph, directed=False)

    # A gate that another slice reads is offered in one polarity: one that is there anyway.
    made = {sink for sink in sinks if sink > 1 and (sink & 1 or circuit.left[sink >> 1] != LEAF)}
    offered = {}
    for node in np.unique(used[from_gate & (labels[users] != labels[used])]).tolist():
        literal = circuit.natural.get(node, 2 * node)
        offered[node] = literal ^ 1 if literal ^ 1 in made else literal
    slice_of = labels.tolist()
    outputs = defaultdict(list)
    prints = _fingerprints(circuit, gates.tolist(), slice_of)
    for literal in sorted({*made, *offered.values()}, key=lambda x: (prints[x >> 1], x)):
        outputs[slice_of[literal >> 1]].append(literal)

    found: dict[Shape, Copies] = defaultdict(Copies)
    for literals in outputs.values():
        shape, inputs = _trace(circuit, literals, slice_of, offered)
        found[shape].nets.append(inputs + literals)
        found[shape].blocks.append(circuit.regions[circuit.region_of[literals[0] >> 1]].block)
    return found


def _cone(circuit: Circuit, sinks: list[int]) -> list[int]:
    needed = bytearray(len(circuit.left))
    for sink in sinks:
        needed[sink >> 1] = True

    def backwards() -> Iterator[int]:
        for node in reversed(range(len(needed))):
            if needed[node] and circuit.left[node] != LEAF:
                needed[circuit.left[node] >> 1] = needed[circuit.right[node] >> 1] = True
                yield node

    return list(backwards())[::-1]


def _fingerprints(circuit: Circuit, gates: list[int], slice_of: list[int]) -> list[int]:
    """A hash of the logic behind each node, which puts the outputs of copies in the same order."""
    prints = [0] * len(slice_of)
    for node in gates:
        a, b, own = circuit.left[node], circuit.right[node], slice_of[node]
        first = prints[a >> 1] + (a & 1) if slice_of[a >> 1] == own else 0
        second = prints[b >> 1] + (b & 1) if slice_of[b >> 1] == own else 0
        prints[node] = (first * 48271 + second * 69621 + 1) % (2**31 - 1)
    return prints


def _trace(
    circuit: Circuit, outputs: list[int], slice_of: list[int], offered: dict[int, int]
) -> tuple[Shape, list[int]]:
    """The shape of the slice with these outputs, and its inputs."""
    own = slice_of[outputs[0] >> 1]
    local: dict[int, int] = {}  # for each node, the literal that stands for it
    inputs: list[int] = []
    operands: list[int] = []
    waiting = [literal >> 1 for literal in reversed(outputs)]
    while waiting:
        node = waiting.pop()
        if node in local:
            continue
        a, b = circuit.left[node], circuit.right[node]
        if a == LEAF or slice_of[node] != own:
            inputs.append(offered.get(node, 2 * node))
            local[node] = -2 * len(inputs) + (inputs[-1] & 1)
        elif a >> 1 in local and b >> 1 in local:
            local[node] = len(operands)
            operands += (local[a >> 1] ^ a & 1, local[b >> 1] ^ b & 1)
        else:
            waiting += (node, b >> 1, a >> 1)
    results = tuple(local[literal >> 1] ^ literal & 1 for literal in outputs)
    return Shape(len(inputs), tuple(operands), results), inputs
