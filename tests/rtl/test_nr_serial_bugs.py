"""Slips in nr_serial's folding, deep pipeline and engines, and the test that catches each."""

import re
import shutil

import pytest

from ldpc_cores.paths import RTL

PARTS, TURNS, ENGINES = "nr_serial_parts", "nr_serial_turns", "nr_serial_engines"
HALVES = "nr_serial_small:MaxZ=14,BeatLlrs=7"
WRONG = "differ|X or Z"
STALE = "is read before it is written back"
# The design and the test; the file, its old and new text; and the failure.
BUGS = {
    "a row's last part is left out": (
        *(PARTS, "every_fold", "walker"),
        *("part + 1'b1 == last_part_of", "part + 1'b1 >= 5'd2 || part + 1'b1 == last_part_of"),
        "out of turn|" + WRONG,
    ),
    "a turn that does not wrap": (
        *(PARTS, "every_fold", "planner", "code_i.word_z - 1'b1", "code_i.z - 1'b1", WRONG),
    ),
    "a wait for the wrong part": (
        *(PARTS, "every_fold", "planner", "p4_q.awaited - p4_writes_back_q"),
        *("p4_q.awaited - p4_writes_back_q - 1'b1", STALE),
    ),
    "a wait for the whole column": (
        *(PARTS, "lone_block", "planner", "p4_q.awaited - p4_writes_back_q", "p4_q.awaited"),
        "a latency of",
    ),
    "serial numbers that outlive a block": (
        *(
            TURNS,
            "every_fold",
            "issuer",
            "if (!run_i)       written_q",
            "if (flush_i)      written_q",
        ),
        STALE,
    ),
    "a check before the last write": (
        *(TURNS, "lone_block", "checker", " && unwritten_i == '0", "", "latency|" + WRONG),
    ),
    "no forward past the RAM's register": (
        *(PARTS, "every_fold", "app_store", "Latency == 2 && stored_valid_q", "1'b0", WRONG),
    ),
    "a pause that is one short": (
        *(PARTS, "every_fold", "loader", "pause_q != 5'd1", "pause_q > 5'd2", WRONG),
    ),
    "a Z that no fold divides": (
        *(PARTS, "beyond_max_z", "code", " && z % folds_of(z, Lanes) == 0", "", STALE),
    ),
    "a word count that misses the reset": (
        *(TURNS, "smoke", "unfold", "      word_q  <= '0;\n", "", "unknown|X|hang"),
    ),
    "a high half that is never written": (
        *(HALVES, "largest_code", "ram", "we_i || write_high_q", "we_i", WRONG),
    ),
    "a load into the first engine's free buffer": (
        *(ENGINES, "overtaking", "", "free_buffers & Engines'(1) << target"),
        *("free_buffers & Engines'(1)", WRONG),
    ),
    "a page that every engine frees": (
        *(ENGINES, "busy_engines", "", "unloaded && unloaded_engine == engine_t'(e)"),
        *("unloaded", "page|being written|" + WRONG),
    ),
    "results that overtake although InOrder": (
        *(TURNS, "overtaking", "collector", ".Strict(InOrder)", ".Strict(1'b0)", "differs in id"),
    ),
    "results that wait although not InOrder": (
        *(ENGINES, "overtaking", "", "InOrder == 1", "1'b1", "short blocks waited"),
    ),
    "a waiting block that outlives a reset": (
        *(TURNS, "smoke", "dispatcher", "      loaded_o       <= '0;\n", "", "X or Z|hang"),
    ),
}


@pytest.mark.parametrize("name", BUGS)
def test_it_is_caught(name, ldpc, tmp_path):
    design, test, part, old, new, failure = BUGS[name]
    source = shutil.copytree(RTL, tmp_path / "rtl") / f"nr_serial/ldpc_nr_serial_{part}"
    source = source.with_name(source.name.removesuffix("_") + ".sv")
    assert old in source.read_text()
    source.write_text(source.read_text().replace(old, new))
    line = f"regress --design {design} --test {test} --sim icarus --rtl rtl --out ."
    status, out, _ = ldpc.run(line)
    assert status == 1 and re.search(rf"{test}: [^\n]*({failure})|%?FATAL.*({failure})", out), out
