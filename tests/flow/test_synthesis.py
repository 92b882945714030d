"""The synthesis method, on toys whose cost is known."""

import pytest

from ldpc_cores.build import Build
from ldpc_cores.cost_blocks import CHECK_NODES, SYNDROME
from ldpc_cores.paths import RTL
from ldpc_cores.registry import all_designs, find_core
from ldpc_cores.rtl import Rtl
from ldpc_flow.errors import ToolError
from ldpc_flow.synthesis import cost as costing
from ldpc_flow.synthesis.comparisons import CLAIMS, compare
from ldpc_flow.synthesis.cost import circuit_of, cost_of
from ldpc_flow.synthesis.slices import cut
from ldpc_flow.synthesis.targets import liberty_target
from ldpc_flow.synthesis.xilinx import synth_xilinx


def toy_build(name, path):
    sources = "common/ldpc_pkg.sv", "common/ldpc_ram.sv", str(path)
    blocks = find_core("nr_layer").cost_blocks
    return Build(name=name, owner=Rtl("toy", "toy", RTL, sources, cost_blocks=blocks))


@pytest.fixture
def toy(tmp_path):
    def make(ports, body, modules=""):
        path = tmp_path / "toy.sv"
        path.write_text(f"{modules}\nmodule toy(input logic clk_i, {ports});\n{body}\nendmodule\n")
        return toy_build(name="toy", path=path)

    return make


PARITY = "module parity(input logic [5:0] a, output logic y); assign y = ^a; endmodule"


def test_paths_run_across_blocks_and_end_at_registers(toy, tmp_path):
    bench = toy(
        "input logic [10:0] a, output logic y",
        """logic first, second, sum_q, unread_q;
        parity u_cnu(.a(a[5:0]), .y(first));
        parity u_syndrome(.a({a[10:6], first}), .y(second));
        always_ff @(posedge clk_i) {sum_q, unread_q} <= {second, first};
        assign y = sum_q & a[0];""",
        PARITY,
    )
    cost = cost_of(bench, tmp_path)
    assert (cost["luts"], cost["ffs"], cost["lut_levels"]) == (3, 1, 2)
    assert cost["lut_path"].startswith(f"a > {CHECK_NODES} 1 > {SYNDROME} 1 > ")
    for name in (CHECK_NODES, SYNDROME):
        block = cost["blocks"][name]
        assert (block["luts"], block["lut_levels"]) == (1, 1)
        assert 5 * 2.5 <= block["gates"] <= 5 * 3  # five XORs of 10 or 12 transistors
    plain = synth_xilinx(bench, tmp_path)
    assert (plain.ffs, plain.lut_levels) == (1, 2)


def test_lanes_are_mapped_once_and_counted_all(toy, tmp_path):
    bench = toy(
        "input logic [5:0] mode, input logic [399:0] a, output logic [99:0] y",
        "always_comb for (int i = 0; i < 100; i++) y[i] = ^mode && ^a[4*i+:4];",
    )
    circuit = circuit_of(bench)
    assert sorted(len(c.nets) for c in cut(circuit, circuit.fixed_sinks()).values()) == [1, 100]
    cost = cost_of(bench, tmp_path)
    assert (cost["luts"], cost["lut_levels"]) == (101, 2)


def test_enable_and_reset_are_free_only_on_the_fpga(toy, tmp_path):
    bench = toy(
        "input logic r, e, input logic [7:0] d, output logic [7:0] q",
        "always_ff @(posedge clk_i) if (r) q <= 8'h0f; else if (e) q <= d;",
    )
    cost = cost_of(bench, tmp_path)
    assert (cost["ffs"], cost["flip_flops"]) == (8, 8)
    assert cost["luts"] <= 1  # for all bits: Yosys may fold the reset into the enable
    assert cost["gates"] > 8 * (6 + 2)


def test_memories_stay_memories(toy, tmp_path):
    bench = toy(
        "input logic we, re, input logic [8:0] w, r, input logic [71:0] d, "
        "output logic [71:0] q, output logic y",
        """ldpc_ram #(.Width(72), .Depth(512)) u_ram(.clk_i, .we_i(we), .waddr_i(w), .wdata_i(d),
                                                     .re_i(re), .raddr_i(r), .rdata_o(q));
        logic [5:0] file_q[32];
        always_ff @(posedge clk_i) if (we) file_q[w[4:0]] <= d[5:0];
        assign y = ^file_q[r[4:0] ^ w[4:0]];""",
    )
    cost = cost_of(bench, tmp_path)
    assert (cost["ram_bits"], cost["brams"], cost["ffs"]) == (72 * 512 + 6 * 32, 1, 0)
    assert cost["lut_levels"] == 3  # the address, the unclocked read and the parity


@pytest.mark.parametrize(
    ("body", "complaint"),
    [
        ("always_latch if (a) y = b;", "there is a latch"),
        ("always_comb if (a) y = b;", "combinational loop"),  # as slang builds this latch
        ("always_ff @(negedge clk_i) y <= a;", "falling-edge register"),
        ("logic n; assign n = a ^ y; assign y = n & b;", "there is a combinational loop"),
        ("assign y = c;", "undeclared identifier"),
    ],
)
def test_faulty_rtl_is_refused(toy, tmp_path, body, complaint):
    with pytest.raises(ToolError, match=f"toy: .*{complaint}"):
        cost_of(toy("input logic a, b, output logic y", body), tmp_path)


def test_a_design_may_have_no_logic(toy, tmp_path):
    cost = cost_of(toy("input logic a, output logic y", "assign y = a;"), tmp_path)
    assert (cost["gates"], cost["luts"], cost["lut_levels"]) == (0, 0, 0)


def test_results_are_cached_until_the_source_changes(toy, tmp_path, monkeypatch):
    ports = "input logic [6:0] a, output logic y"
    first = cost_of(toy(ports, "assign y = &a[5:0];"), tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(costing, "elaborate", None)
        assert cost_of(toy(ports, "assign y = &a[5:0];"), tmp_path) == first
    assert (first["luts"], cost_of(toy(ports, "assign y = &a;"), tmp_path)["luts"]) == (1, 2)


def library(path, nanoseconds):
    """Each cell takes the same time, whatever it drives."""
    table = f'(grid) {{ values("{nanoseconds}, {nanoseconds}", "{nanoseconds}, {nanoseconds}"); }}'
    tables = " ".join(
        name + table for name in ("cell_rise", "cell_fall", "rise_transition", "fall_transition")
    )

    def gate(name, area, pins, function, sense):
        inputs = " ".join(f"pin({p}) {{ direction: input; capacitance: 0.01; }}" for p in pins)
        arcs = " ".join(
            f'timing() {{ related_pin: "{p}"; timing_sense: {sense}_unate; {tables} }}'
            for p in pins
        )
        output = f'pin(Y) {{ direction: output; function: "{function}"; {arcs} }}'
        return f"cell({name}) {{ area: {area}; {inputs} {output} }}"

    text = f"""library(toy) {{ time_unit: "1ns"; capacitive_load_unit(1, pf);
      lu_table_template(grid) {{
        variable_1: input_net_transition; variable_2: total_output_net_capacitance;
        index_1("0.1, 1"); index_2("0.1, 1"); }}
      {gate("INV", 2, "A", "!A", "negative")}
      {gate("BUF", 3, "A", "A", "positive")}
      {gate("NAND", 4, "AB", "!(A B)", "negative")}
      {gate("NOR", 4, "AB", "!(A+B)", "negative")}
      cell(DFF) {{ area: 20; ff(S, SN) {{ next_state: "D"; clocked_on: "C"; }}
        pin(C) {{ direction: input; }} pin(D) {{ direction: input; }}
        pin(Q) {{ direction: output; function: "S"; }} }} }}"""
    path.write_text(text.replace("; ", ";\n"))
    return liberty_target(path)


def test_a_liberty_file_gives_area_and_delay(toy, tmp_path):
    bench = toy("input logic [3:0] a, output logic q", "always_ff @(posedge clk_i) q <= &a;")
    for nanoseconds in (0.25, 0.5):
        cost = cost_of(bench, tmp_path, library(tmp_path / "my cells.lib", nanoseconds))
        assert (cost["area"], cost["delay_ns"]) == (3 * 4 + 20, 2 * nanoseconds)
    assert "area" not in cost_of(bench, tmp_path)


def test_comparisons_leave_out_the_buffers_and_count_the_ram():
    def result(gates, ram_bits):
        blocks = {"CMVP": {"gates": gates, "ram_bits": ram_bits}}
        return {"version": 1, "blocks": blocks | {"stream buffers": {"gates": 999, "ram_bits": 9}}}

    costs = {"wimax_dual": result(950, 100), "wimax_dual_plain": result(1000, 0)}
    assert [percent for _, percent in compare(costs)] == [pytest.approx(10)]
    names = {design.name for design in all_designs()}
    assert all({claim.design, claim.baseline} <= names for claim in CLAIMS)
