"""Error rate against cost, from the synthesis results and the stored sweeps of docs/papers.md."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from ldpc_cores.registry import all_designs
from ldpc_flow.output.plots import panels, save, style
from ldpc_flow.papers.ours import CONTESTS
from ldpc_flow.papers.page import gain
from ldpc_flow.synthesis.comparisons import bits_per_cycle, core_size
from ldpc_flow.synthesis.cost import Cost

FER = 1e-2


def losses() -> dict[str, float]:
    """By design, the dB that it needs beyond floating-point BP on its own code, if swept."""
    codes = {design.name: design.code for design in all_designs()}
    return {
        series.label: gain(contest.bp, series, FER)
        for contest in CONTESTS
        for series in contest.designs
        if series.experiment.code == codes[series.label]
        and series.path.exists()
        and contest.bp.path.exists()
    }


def plot_cost(costs: Mapping[str, Cost], path: Path) -> None:
    figure, axes = panels(2)
    figure.set_figwidth(12.5)
    behind = losses()
    cores = sorted({design.core for design in all_designs()})
    for core_index, core in enumerate(cores):
        designs = [d for d in all_designs() if d.core == core and d.name in costs.keys() & behind]
        for index, design in enumerate(designs):
            look = style(index)
            look.update(color=f"C{core_index}", markersize=8, linestyle="")
            look.update(fillstyle="none" if index else "full")
            size = core_size(costs[design.name]) / 1000
            per_bit = size / bits_per_cycle(design, design.iterations)
            axes[0].plot(size, behind[design.name], label=design.name, **look)
            axes[1].plot(per_bit, behind[design.name], **look)
    labels = ("estimated size (thousand gates)", "thousand gates for one information bit a clock")
    for panel, label in zip(axes, labels, strict=True):
        panel.set(xscale="log", xlabel=label, ylabel=f"dB behind BP at FER {FER:g}", ylim=(0, None))
        panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
        panel.xaxis.set_minor_formatter(NullFormatter())
    if behind:
        figure.legend(loc="outside right center", fontsize="small")
    save(figure, path)
