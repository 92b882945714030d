"""The kinds of bug that noise does not find, each caught by the shared test that hunts it."""

import re
import shutil

import pytest

from ldpc_cores.paths import RTL

LAYER, SERIAL = "nr_layer/ldpc_nr_layer_", "nr_serial/ldpc_nr_serial_"
STALLED = "(m_bits_tvalid && m_bits_tready === 0)"
# The test, the design, the simulator; the file, its old and new text; and the failure.
BUGS = {
    "a syndrome without its first row": (
        *("one_bad_check", "nr_layer_small", "icarus"),
        *(f"{LAYER}syndrome.sv", "failed == '0", "failed[Rows-1:1] == '0"),
        "parity_ok: model False, rtl True",
    ),
    "a syndrome without one check": (
        *("one_bad_check", "wimax_dual_small", "icarus"),
        *("wimax_dual/ldpc_wimax_syndrome.sv", "(word_i) == '0", "(word_i) << 1 == '0"),
        "parity_ok: model False, rtl True",
    ),
    "no early stop from iteration 32 on": (
        *("every_stop", "nr_layer_small", "verilator"),
        *(f"{LAYER}control.sv", "!first_o && early", "iteration_q[4:0] != '0 && early"),
        "iterations: model 32",
    ),
    "a limit of five bits": (
        *("every_limit", "nr_layer_small", "icarus"),
        *(f"{LAYER}control.sv", "iteration_q == limit_q", "iteration_q[4:0] == limit_q[4:0]"),
        "iterations: model 32, rtl 0",
    ),
    "one id that hangs": (
        *("long_stream", "nr_layer_small", "verilator"),
        *(f"{LAYER}control.sv", "busy_q && stop;", "busy_q && stop && id_q != 8'hFF;"),
        "the status differs in id|bits came with tid",
    ),
    "a count of beats that wraps": (
        *("every_length", "nr_layer_small", "icarus"),
        *("common/ldpc_ingress.sv", "else if (beat_last_i) state_q <= Drop;", ""),
        "error: model 3",
    ),
    "a lane that blank overlooks": (
        *("one_parity_llr", "nr_layer_small", "icarus"),
        *("common/ldpc_block_loader.sv", "has_parity |= ", "has_parity |= lane != 3 && "),
        "blank: model False, rtl True",
    ),
    "an illegal Z that is accepted": (
        *("every_control", "nr_serial_small", "icarus"),
        *(f"{SERIAL}code.sv", "Sizes[z_i]", "Sizes[z_i & 9'hff]"),
        "error: model 1, rtl 2",
    ),
    "reserved bits that cancel": (
        *("bad_blocks", "nr_layer_small", "icarus"),
        *("common/ldpc_ingress.sv", "ctrl_o.reserved_high >> OwnBits != '0"),
        "^ctrl_o.reserved_high",
        "error: model 1",
    ),
    "stalled bits that outlive a reset": (
        *("reset", "nr_layer_small", "icarus"),
        *("common/ldpc_block_unloader.sv", "(!rst_ni) left_q", f"(!rst_ni && !{STALLED}) left_q"),
        "m_bits_tvalid is 1 after a reset|no block pending",
    ),
    "a result that outlives a reset": (
        *("reset_every_cycle", "nr_serial_small", "verilator"),
        *(f"{SERIAL}checker.sv", "if (!rst_ni) begin", "if (!rst_ni && !verdict) begin"),
        "no block pending|differ|hang|page",
    ),
}


@pytest.mark.parametrize("name", BUGS)
def test_a_shared_test_catches_it(name, ldpc, tmp_path):
    test, design, sim, file, old, new, failure = BUGS[name]
    source = shutil.copytree(RTL, tmp_path / "rtl") / file
    assert source.read_text().count(old) == 1
    source.write_text(source.read_text().replace(old, new))
    status, out, _ = ldpc.run(
        f"regress --design {design} --test {test} --sim {sim} --rtl rtl --out ."
    )
    assert status == 1 and re.search(failure, out), out
