"""The proofs. Each has a harness in tb/formal/, whose assertions are the specification."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ldpc_cores.nr_folded import design as nr_folded
from ldpc_cores.nr_layer import design as nr_layer
from ldpc_flow.proofs import matrices
from ldpc_flow.proofs.engines import INDUCTION, REACHABILITY, UNROLLING, Engine

# complete      all inputs, for all time, at the sizes that the cores use
# reduced size  the same, but of a smaller block than the cores use
# bounded       only runs up to a certain length
Scope = Literal["complete", "reduced size", "bounded"]
Parameters = Mapping[str, int]


@dataclass(frozen=True)
class Proof:
    name: str
    claim: str
    scope: Scope
    sizes: str  # `cases`, in words
    core: str  # whose file list holds the block
    cases: Sequence[Parameters] = ({},)  # of the harness
    harness: str = ""  # if not named after the proof
    model: Callable[[Parameters], str] | None = None  # writes a case's ldpc_model_pkg
    cut: Sequence[str] = ()  # modules whose outputs may be anything, on any cycle
    stand_ins: Sequence[str] = ()  # modules that are taken from tb/formal/CORE/
    engine: Engine = REACHABILITY

    @property
    def top(self) -> str:
        return f"ldpc_prove_{self.harness or self.name}"


def _cases(names: str, *rows: tuple[int, ...]) -> list[Parameters]:
    return [dict(zip(names.split(), row, strict=True)) for row in rows]


def _modules(prefix: str, names: str) -> list[str]:
    return [f"ldpc_{prefix}{name}" for name in names.split()]


# What the proofs of whole cores cut out.
_ARITHMETIC = {
    "nr_layer": _modules("nr_layer_", "app_store network shifter datapath syndrome"),
    "nr_folded": _modules("nr_folded_", "banks network units syndrome"),
    "wimax_dual": _modules("wimax_", "input_buffer check_side mmu bit_side collect cmvp syndrome"),
    "nr_serial": [*_modules("nr_serial_", "datapath sequencer signs shift fold"), "ldpc_ram"],
}


def _order(name: str, core: str, sizes: str, beat_llrs: int) -> Proof:
    return Proof(
        f"{name}_order",
        f"the n-th status of {core} answers its n-th block, under any stalls and resets",
        "reduced size",
        f"{sizes}; arithmetic cut out",
        core,
        [{"BeatLlrs": beat_llrs}],
        harness="order",
        cut=[*_ARITHMETIC[core], "ldpc_saturate"],
        engine=INDUCTION,
    )


PROOFS = (
    Proof(
        "saturate",
        "a value is clamped symmetrically",
        "complete",
        "8 bits to 4, 6, 7 and 8; 7 to 6; 9 to 8",
        "nr_layer",
        _cases("InWidth OutWidth", (8, 4), (8, 6), (8, 7), (8, 8), (7, 6), (9, 8)),
    ),
    Proof(
        "vtc_unit",
        "APP less CTV is exact, and its magnitude saturates",
        "complete",
        "(4,6), (6,8) with and without the reserve, and (5,8) with a VTC of 6 and 8 bits",
        "nr_layer",
        _cases(
            "MsgWidth AppWidth VtcWidth Reserve",
            *((4, 6, 4, 0), (6, 8, 6, 0), (6, 8, 6, 1), (5, 8, 6, 0), (5, 8, 8, 0)),
        ),
    ),
    Proof(
        "app_unit",
        "the new APP is the saturated sum",
        "complete",
        "(4,6), (6,8), (6,6), and (5,8) without saturation",
        "nr_layer",
        _cases("MsgWidth AppWidth Saturate", (4, 6, 1), (6, 8, 1), (6, 6, 1), (5, 8, 0)),
    ),
    Proof(
        "wimax_clip",
        "a bit node's sum is clipped to sign and magnitude",
        "complete",
        "10 bits to 7",
        "wimax_dual",
    ),
    Proof(
        "min_finder",
        "the two least magnitudes, and the first edges that have them",
        "complete",
        "5, 6 and 13 edges of 3 bits; 4 edges of 5 bits",
        "nr_layer",
        _cases("Edges MagWidth", (5, 3), (6, 3), (13, 3), (4, 5)),
    ),
    Proof(
        "split_cnu",
        "min-sum messages, for one row or a pair, whichever slots are used",
        "complete",
        "BG1 and BG2, 3-bit magnitudes",
        "nr_layer",
        _cases("Bg", (1,), (2,)),
    ),
    Proof(
        "grouped_search",
        "the least magnitude, its edge, and the least outside its group",
        "complete",
        "19 edges of 5 bits, in 2, 4 and 19 groups",
        "nr_folded",
        _cases("Groups", (2,), (4,), (19,)),
    ),
    Proof(
        "wimax_cnu",
        "normalised min-sum messages",
        "complete",
        "6 and 7 inputs",
        "wimax_dual",
        _cases("Inputs Lane", (6, 0), (7, 23)),
    ),
    Proof(
        "serial_min2",
        "offset and normalised min-sum messages, for rows of any length",
        "reduced size",
        "2-bit edge numbers; 4-bit magnitudes with offset 2, 3-bit with factor 13/16",
        "nr_serial",
        _cases("Min2 MagWidth Offset Sixteenths", (1, 4, 2, 16), (1, 3, 0, 13)),
        harness="serial_cnu",
    ),
    Proof(
        "serial_min1",
        "single-minimum messages, for any weight and rows of any length",
        "reduced size",
        "2-bit edge numbers, 4-bit magnitudes, offset 2",
        "nr_serial",
        [{"Min1": 1}],
        harness="serial_cnu",
    ),
    Proof(
        "serial_amin",
        "the minimum, its edge and the signs; no message is above min-sum's",
        "reduced size",
        "2-bit edge numbers, 4-bit magnitudes; in one stage, and in two with the tuned tables",
        "nr_serial",
        _cases("Parted", (0,), (1,)),
        harness="serial_cnu",
    ),
    Proof(
        "ctv_codec",
        "unpacking a row's minima undoes packing them",
        "complete",
        "wide, narrow and paired words of BG1 and BG2, with and without idx2",
        "nr_layer",
        _cases(
            "First Count IdxWidth KeepIdx2",
            *((0, 19, 5, 1), (0, 10, 5, 1), (0, 6, 5, 1), (6, 6, 5, 1)),
            *((0, 10, 4, 1), (0, 6, 4, 1), (0, 5, 4, 1), (5, 5, 4, 1)),
            *((0, 10, 4, 0), (5, 5, 4, 0)),
        ),
    ),
    Proof(
        "serial_ctv_store",
        "a row's messages come back from their compressed form",
        "bounded",
        "one row of 3 edges, written and then read; 4-bit messages",
        "nr_serial",
    ),
    Proof(
        "serial_halves",
        "a RAM word that is stored as two halves reads back whole",
        "reduced size",
        "2 words of 73 bits",
        "nr_serial",
    ),
    Proof(
        "serial_fold",
        "LLR i of a column comes out in word i mod F, lane i div F",
        "reduced size",
        "12 LLRs of one bit on 3 lanes, 5 a beat, at each fold",
        "nr_serial",
    ),
    Proof(
        "serial_unfold",
        "a column's words become its beats again, under any stalls",
        "reduced size",
        "up to 12 bits on 3 lanes, 5 a beat, at each fold",
        "nr_serial",
    ),
    Proof(
        "serial_engines",
        "each block goes to one engine and comes back once; with InOrder, in its turn",
        "reduced size",
        "3 engines that hold one block each, for any time",
        "nr_serial",
        _cases("InOrder", (1,), (0,)),
    ),
    Proof(
        "rotator",
        "a rotation by any shift, for every lifting size",
        "reduced size",
        "24 lanes of 2 bits; 40 lanes of 1 bit, pipelined",
        "nr_serial",
        _cases("Lanes Width Pipelined", (24, 2, 0), (40, 1, 1)),
    ),
    Proof(
        "stream_buffer",
        "a queue of two words at full rate, under any stalls and resets",
        "reduced size",
        "words of 8 bits",
        "nr_layer",
    ),
    Proof(
        "layer_syndrome",
        "nr_layer accepts exactly the codewords of H",
        "complete",
        "the code of each design",
        "nr_layer",
        _cases(
            "Z Bg Rows", *sorted({(d.z, d.bg, d.rows) for d in (nr_layer.SMALL, *nr_layer.DESIGNS)})
        ),
        model=matrices.layer_matrix,
    ),
    Proof(
        "folded_syndrome",
        "nr_folded accepts exactly the codewords of H",
        "complete",
        "both base graphs, at the Z of each design",
        "nr_folded",
        _cases("Z", *sorted({(d.z,) for d in (nr_folded.SMALL, *nr_folded.DESIGNS)})),
        model=matrices.folded_matrices,
    ),
    Proof(
        "wimax_syndrome",
        "wimax_dual accepts exactly the codewords of H",
        "complete",
        "its one code",
        "wimax_dual",
        model=matrices.wimax_matrix,
    ),
    Proof(
        "serial_edges",
        "each edge of nr_serial has the column and the shift of H",
        "bounded",
        "one look-up, of any edge of either base graph at any of the 51 lifting sizes, "
        "and of any part at up to 32 folds",
        "nr_serial",
        _cases("Folds Cycles", (1, 6), (32, 10)),
        model=matrices.serial_edges,
        engine=UNROLLING,
    ),
    Proof(
        "serial_syndrome",
        "nr_serial accepts exactly the codewords of H",
        "bounded",
        "one check of one page, of any word: BG2 with all rows at Z = 3, BG1 with all rows at "
        "Z = 13 of 16 lanes, and BG2 with 5 rows at Z = 384 and at Z = 20 in 4 parts",
        "nr_serial",
        _cases(
            "Lanes Folds Bg Z Rows Cycles",
            *((4, 1, 2, 3, 42, 190), (16, 1, 1, 13, 46, 310)),
            *((384, 1, 2, 384, 5, 70), (6, 4, 2, 20, 5, 190)),
        ),
        model=matrices.serial_matrix,
        stand_ins=["ldpc_ram"],
        engine=UNROLLING,
    ),
    _order("layer", "nr_layer", "BG2, Z = 2, 4 rows, 16 LLRs a beat", 16),
    _order("folded", "nr_folded", "Z = 2, 2 lanes, 2 LLRs a beat", 2),
    _order("wimax", "wimax_dual", "64 LLRs a beat", 64),
    _order("serial", "nr_serial", "MaxZ = 2, 2 LLRs a beat", 2),
    Proof(
        "layer_progress",
        "nr_layer gives a status that it owes within 24 cycles of ready outputs",
        "reduced size",
        "as layer_order, with iteration limits up to 3",
        "nr_layer",
        _cases("BeatLlrs LimitBits Patience", (16, 2, 24)),
        harness="order",
        cut=[*_ARITHMETIC["nr_layer"], "ldpc_saturate"],
    ),
)
