"""Builds the bitstream of examples/board, for `make bitstream`."""

import argparse
import json
import re
import shutil
import sys
from pathlib import Path
from typing import Any

from ldpc_cores.build import Build
from ldpc_cores.design import Design
from ldpc_cores.paths import ROOT
from ldpc_cores.registry import find_design
from ldpc_cores.rtl import Rtl
from ldpc_cores.wrapper import Wrapper
from ldpc_flow import cli
from ldpc_flow.errors import ToolError
from ldpc_flow.host.folders import results_folder
from ldpc_flow.synthesis import ecp5
from ldpc_flow.synthesis.elaboration import read_command
from ldpc_flow.synthesis.tools import run_tool, scratch_folder, yosys
from ldpc_flow.vectors.folder import CHANNEL_FILES, HEADER, MANIFEST, read_manifest
from ldpc_flow.vectors.replay import current_header
from ldpc_golden import InputError
from ldpc_golden.disk import write_file

BOARD, TOP = ROOT / "examples/board", "board_top"
# The two blocks fit the block RAMs that a 45F has left.
VECTORS = "--design nr_serial_24 --code nr-bg1-z384-r4 --frames 2 --iterations 8 --seed 1"
_BLOCK_RAM_BITS = 18 * 1024


def export_vectors(folder: Path) -> None:
    if cli.main(["vectors", *VECTORS.split(), "--no-state", "--out", str(folder)]):
        raise ToolError("the vectors could not be exported")


def read_board(design: Design, vectors: Path, work: Path) -> str:
    """The commands that give Yosys the whole top, when it runs in `work`."""
    for name in CHANNEL_FILES:
        shutil.copy(vectors / name, work)
    write_file(work / HEADER, current_header(vectors, read_manifest(vectors), design.files()))
    sources = (*map(str, design.sources()), "board.f")
    top = Build(name="board", owner=Rtl("board", TOP, BOARD, sources))
    # The cells go in as source, since slang sees no parameters on one that Yosys has read.
    cells = "write_file cells.v +/lattice/cells_bb_ecp5.v"
    return f"{cells}\n{read_command(top, work)} -I . -v cells.v --keep-hierarchy\n"


def _stored_bits(path: Path, manifest: dict[str, Any]) -> int:
    """Yosys would fill a short file up in silence, and the board would then seem to be at fault."""
    words = path.read_bytes().replace(b"_", b"").split()
    try:
        exported = manifest["files"][path.name]["lines"]
    except (LookupError, TypeError):
        raise InputError(f"{path.with_name(MANIFEST)} does not list {path.name}") from None
    if len(words) != exported:
        raise InputError(f"{path} has {len(words)} words, but {MANIFEST} says {exported}")
    width = max(map(len, words), default=0)
    for number, word in enumerate(words, 1):
        if len(word) != width or not re.fullmatch(rb"[0-9a-fA-F]+", word):
            raise InputError(f"word {number} of {path} is not {width} hex digits")
    return 4 * width * len(words)


def stored_design(vectors: Path, fpga: int) -> Design:
    """The design of a folder that the self-test can hold and replay."""
    manifest = read_manifest(vectors)
    if "core" in manifest:
        raise InputError(f"the self-test takes our decoders' vectors, not {manifest['core']}'s")
    design = find_design(manifest["design"])
    if isinstance(design, Wrapper):
        raise InputError(f"the self-test has no HARQ channels, so it cannot take {design.name}")
    if not design.in_order:
        raise InputError(f"the self-test takes a decoder that keeps its order, not {design.name}")
    bits = sum(_stored_bits(vectors / name, manifest) for name in CHANNEL_FILES)
    (room,) = (device.brams * _BLOCK_RAM_BITS for device in ecp5.DEVICES if device.size == fpga)
    if bits > room:
        raise InputError(f"{vectors} holds {bits:,} bits, and the {fpga}F's block RAMs {room:,}")
    return design


def build_bitstream(vectors: Path, fpga: int, out: Path) -> str:
    """Returns a line on what was built. nextpnr fails if the clock is not met."""
    design = stored_design(vectors, fpga)
    with scratch_folder() as work:
        flow = f"{ecp5.SYNTH} -top {TOP} -json netlist.json\n"
        yosys(read_board(design, vectors, work) + flow, work)
        shutil.copy(BOARD / "ulx3s.lpf", work)
        device = f"--{fpga}k --package CABGA381 --speed 6 --lpf ulx3s.lpf --seed 1 {ecp5.PLACING}"
        files = "--json netlist.json --textcfg routed.config --report report.json"
        run_tool([ecp5.NEXTPNR, *device.split(), *files.split()], work, "routed.config")
        run_tool(["yowasp-ecppack", "--compress", "routed.config", "board.bit"], work, "board.bit")
        out.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(work / "board.bit", out)
        (clock,) = json.loads((work / "report.json").read_bytes())["fmax"].values()
    return (
        f"{out}: {design.name} on an LFE5U-{fpga}F-6 at {clock['constraint']:.0f} MHz; "
        f"it routed at {clock['achieved']:.1f}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bitstream", description=__doc__)
    parser.add_argument("--fpga", type=int, choices=[d.size for d in ecp5.DEVICES], default=85)
    parser.add_argument("--vectors", type=Path, help="a folder of `ldpc vectors`")
    args, folder = parser.parse_args(), results_folder() / "board"
    try:
        if args.vectors is None:
            export_vectors(folder / "vectors")
        vectors = args.vectors or folder / "vectors"
        print(build_bitstream(vectors, args.fpga, folder / f"ulx3s_{args.fpga}f.bit"))
    except (InputError, ToolError, OSError) as error:
        print(f"make bitstream: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
