"""The layered schedule: each row works on the APP values that the row before it left."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ldpc_golden.arrays import Llrs
from ldpc_golden.codes import Code
from ldpc_golden.errors import InputError
from ldpc_golden.formats import NumberFormat
from ldpc_golden.rules import CheckNode, Rule
from ldpc_golden.schedules.schedule import Schedule, State


@dataclass(frozen=True)
class Layered(Schedule):
    """One row a step, in row order and column order unless a design says otherwise."""

    name = "layered"
    order: tuple[int, ...] | None = None  # the row that each step takes
    # For each row, its columns in the order in which the check node meets them.
    edge_order: tuple[tuple[int, ...], ...] | None = None

    def layers(self, code: Code) -> list[tuple[int, list[int]]]:
        """Each step's row, and its edges as positions in that row's `columns`."""
        rows = range(len(code.rows))
        order = rows if self.order is None else self.order
        if sorted(order) != list(rows):
            raise InputError(f"the layer order must name each of the {len(rows)} rows once")
        in_code = [row.columns for row in code.rows]
        edge_order = self.edge_order or in_code
        if [tuple(sorted(columns)) for columns in edge_order] != in_code:
            raise InputError(f"the edge order must name each column of each row of {code} once")
        return [(row, [in_code[row].index(column) for column in edge_order[row]]) for row in order]

    def run(
        self, code: Code, rule: Rule, number_format: NumberFormat, llr: Llrs
    ) -> Iterator[State]:
        layers = [(row, np.array(edges)) for row, edges in self.layers(code)]
        app = llr.T.copy()
        by_column = app.reshape(code.columns, code.z, len(llr))
        ctv = [np.zeros((row.degree, code.z, len(llr)), app.dtype) for row in code.rows]
        vtc = [messages.copy() for messages in ctv]
        nodes = {
            row: CheckNode(
                row,
                core=row < code.core_rows,
                column_degrees=code.column_degrees[np.take(code.rows[row].columns, edges), None],
                number_format=number_format,
            )
            for row, edges in layers
        }
        memory = [nodes[row].memory for row in range(len(code.rows))]

        for iteration in itertools.count():
            for step, (row, edges) in enumerate(layers):
                nodes[row].iteration = iteration
                bits = code.row_bits[row]
                difference = app.take(bits, axis=0) - ctv[row]
                vtc[row] = number_format.saturate_vtc(difference)
                in_order = vtc[row].take(edges, axis=0).reshape(len(edges), -1)
                sent = rule.check_to_variable(in_order, nodes[row])
                ctv[row][edges] = number_format.saturate_ctv(sent).reshape(difference.shape)
                # The APP takes the unsaturated difference: Cui et al., equation (7).
                app[bits] = number_format.saturate_app(difference + ctv[row])
                last = step == len(layers) - 1
                columns = code.rows[row].columns
                yield State(iteration, step, last, (row,), columns, by_column, ctv, vtc, memory)
