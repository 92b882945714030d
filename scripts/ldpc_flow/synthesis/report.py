"""Synthesis results as tables for the terminal."""

from collections.abc import Mapping
from typing import Any

from ldpc_cores.cost_blocks import BUFFERS
from ldpc_flow.output.text import table
from ldpc_flow.synthesis.comparisons import compare, core_total
from ldpc_flow.synthesis.cost import Cost

ESTIMATE = (
    "These are estimates, from mapping each lane once. Depth is mapped for area, not for timing.\n"
    "`ldpc synth --xilinx` and `--ecp5` give the figures of stock tools.\n"
)
_HEADINGS = {
    "gates": "gates",
    "flip_flops": "flip-flops",
    "ram_bits": "RAM bits",
    "depth": "depth",
    "luts": "est. LUTs",
    "ffs": "FFs",
    "brams": "BRAMs",
    "lut_levels": "LUT levels",
    "area": "area",
    "delay_ns": "path (ns)",
}
_LONGEST = ("depth", "lut_levels", "delay_ns")


def _table(first: str, rows: Mapping[str, Mapping[str, Any]]) -> str:
    keys = [key for key in _HEADINGS if any(key in row for row in rows.values())]
    cells = [
        [name, *(f"{row[key]:,.10g}" if key in row else "" for key in keys)]
        for name, row in rows.items()
    ]
    return table([first, *(_HEADINGS[key] for key in keys)], cells)


def design_report(name: str, cost: Cost) -> str:
    rows = {block: row for block, row in cost["blocks"].items() if block != BUFFERS}
    sums = [key for key in _HEADINGS if key in cost and key not in _LONGEST]
    if BUFFERS in cost["blocks"]:
        rows["= decoder"] = {key: core_total(cost, key) for key in sums}
        rows[BUFFERS] = cost["blocks"][BUFFERS]
    if "area" in cost:
        mapped = sum(block["area"] for block in cost["blocks"].values())
        rows["fan-out and sizing"] = {"area": cost["area"] - mapped}
    rows["= total"] = cost
    paths = f"longest in gates: {cost['gate_path']}\nlongest in LUTs:  {cost['lut_path']}"
    return f"{_table(name, rows)}\n{paths}\n"


def overview(costs: Mapping[str, Cost]) -> str:
    return _table("design", costs) + "\n"


def comparison_report(costs: Mapping[str, Cost], chosen: set[str]) -> str:
    """The comparisons in which a chosen design takes part; empty if there is none."""
    rows = [
        [claim.design, claim.baseline, claim.what, f"{percent:+.1f}%", f"{claim.percent:+g}%"]
        for claim, percent in compare(costs)
        if chosen & {claim.design, claim.baseline}
    ]
    return table(["design", "against", "in", "ours", "paper"], rows, left=3) + "\n" if rows else ""
