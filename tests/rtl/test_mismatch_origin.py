"""A mismatch names the signal, word and lane in which one bit is wrong, and the waves hold it."""

import re
import shutil
from typing import NamedTuple

import pytest

from ldpc_cores.paths import RTL
from simulator_support import edit, wave_signals


class Flip(NamedTuple):
    """One bit of `signal` is turned over after each write, or by `change` to a file."""

    core: str
    kind: str
    signal: str
    bit: int
    lane: int
    change: tuple[str, str, str] | None = None


LAYER_CTV, SERIAL = "g_core.u_datapath.u_ctv_store", "g_engine[0].u_engine.u_datapath"
LAYER_APP = ("ldpc_nr_layer_app_store.sv", "<= next;", "<= next ^ (column == 5) << 7;")
WIMAX_APP = (
    "ldpc_wimax_dual.sv",
    ".app_o(app)\n  );",
    ".app_o(g_fault.right));\n  if (1) begin : g_fault wire [NodeLanes*AppWidth-1:0] right;"
    "assign app = right ^ 1 << 312; end",
)
FLIPS = [
    Flip("nr_layer", "APP", "g_core.u_app_store.app_q", 97, 16, LAYER_APP),
    Flip("nr_layer", "CTV", f"{LAYER_CTV}.u_main.word_q[1]", 42, 1),
    Flip("nr_serial", "APP", f"{SERIAL}.u_app.u_ram.g_ram.u_ram.word_q[3]", 17, 2),
    Flip("nr_serial", "CTV", f"{SERIAL}.u_ctv.u_rows.g_ram.u_ram.word_q[1]", 31, 2),
    Flip("nr_folded", "APP", "g_column[3].u_column.u_app.g_bank[0].g_run.cells_q[1]", 1, 0),
    Flip("nr_folded", "CTV", "u_units.u_ctv_shared.word_q[5]", 14, 1),
    Flip("wimax_dual", "APP", "app", 312, 31, WIMAX_APP),
    Flip("wimax_dual", "CTV", "u_mmu0.a_q", 36, 5),
]


def plant(flip, folder):
    if flip.change:
        name, old, new = flip.change
        return edit(folder / name, old, new)
    process = f"""
      logic [8191:0] seen;
      always @(negedge clk_i) if (^{flip.signal} !== 1'bx && {flip.signal} !== seen) begin
        seen = {flip.signal};
        seen[{flip.bit}] = !seen[{flip.bit}];
        {flip.signal} = seen;
      end
    endmodule"""
    return edit(folder / f"ldpc_{flip.core}.sv", "endmodule", process)


@pytest.mark.parametrize("flip", FLIPS, ids=lambda flip: f"{flip.core}-{flip.kind}")
def test_the_wrong_bit_is_named_and_in_the_waves(flip, ldpc, tmp_path):
    plant(flip, shutil.copytree(RTL, tmp_path / "rtl") / flip.core)
    options = f"--design {flip.core}_small --test smoke --sim icarus --waves --jobs 1"
    status, out, _ = ldpc.run(f"regress {options} --rtl rtl --out .")
    message = re.search(rf"{flip.kind} \w+ differ\n  first .*\n  in (.*)", out)
    assert status == 1 and message, out
    places = re.findall(r"(\S+), lane (\d+), bits? (\d+)(?::(\d+))?", message[1])
    assert {int(lane) for _, lane, _, _ in places} == {flip.lane}, message[1]
    assert any(
        signal == f"ldpc_{flip.core}.{flip.signal}" and int(low or high) <= flip.bit <= int(high)
        for signal, _, high, low in places
    ), message[1]
    assert {signal for signal, *_ in places} <= wave_signals(tmp_path / "runs")
