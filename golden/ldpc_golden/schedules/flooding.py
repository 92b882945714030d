"""The flooding schedule: all checks work on the same messages, and then all bits do."""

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
class Flooding(Schedule):
    """Four steps an iteration: upper rows, lower rows, left columns, right columns.

    The APP is the channel value plus the column's CTVs, saturated once; a VTC is that APP less the
    edge's CTV. Where the columns divide changes what the steps show, never a result.
    """

    name = "flooding"
    left_columns: int | None = None  # half of them by default

    def add(self, app: Llrs, ctv: Llrs, number_format: NumberFormat) -> Llrs:
        """One of the additions that make an APP. They come in row order."""
        total: Llrs = app + ctv
        return total

    def run(
        self, code: Code, rule: Rule, number_format: NumberFormat, llr: Llrs
    ) -> Iterator[State]:
        left = code.columns // 2 if self.left_columns is None else self.left_columns
        if not 0 < left < code.columns:
            raise InputError(f"{code} takes 1 to {code.columns - 1} left columns, not {left}")
        upper = len(code.rows) // 2
        row_halves = (range(upper), range(upper, len(code.rows)))
        column_halves = (range(left), range(left, code.columns))
        # A row's edges are in column order, so each half of the columns takes a run of them.
        cuts = [int(np.searchsorted(row.columns, left)) for row in code.rows]
        edge_halves = ([slice(0, cut) for cut in cuts], [slice(cut, None) for cut in cuts])

        channel = llr.T.copy()
        app = channel.copy()
        by_column = app.reshape(code.columns, code.z, len(llr))
        vtc = [number_format.saturate_vtc(channel[bits]) for bits in code.row_bits]
        ctv = [np.zeros_like(messages) for messages in vtc]
        nodes = [
            CheckNode(
                index,
                core=index < code.core_rows,
                column_degrees=code.column_degrees[list(row.columns), None],
                number_format=number_format,
            )
            for index, row in enumerate(code.rows)
        ]
        memory = [node.memory for node in nodes]

        for iteration in itertools.count():
            for half, rows in enumerate(row_halves):
                for row in rows:
                    nodes[row].iteration = iteration
                    sent = rule.check_to_variable(
                        vtc[row].reshape(len(vtc[row]), -1).copy(), nodes[row]
                    )
                    ctv[row][:] = number_format.saturate_ctv(sent).reshape(ctv[row].shape)
                yield State(iteration, half, False, rows, (), by_column, ctv, vtc, memory)

            for half, columns in enumerate(column_halves):
                span = slice(columns.start * code.z, columns.stop * code.z)
                app[span] = channel[span]
                for row, edges in enumerate(edge_halves[half]):
                    bits = code.row_bits[row][edges]
                    app[bits] = self.add(app[bits], ctv[row][edges], number_format)
                app[span] = number_format.saturate_app(app[span])
                for row, edges in enumerate(edge_halves[half]):
                    difference = app[code.row_bits[row][edges]] - ctv[row][edges]
                    vtc[row][edges] = number_format.saturate_vtc(difference)
                yield State(
                    iteration, 2 + half, half == 1, (), columns, by_column, ctv, vtc, memory
                )


@dataclass(frozen=True)
class ClippedFlooding(Flooding):
    """Saturates to the APP width after every addition: one reading of Hung and Chen, 3.3.4."""

    name = "flooding-clipped"

    def add(self, app: Llrs, ctv: Llrs, number_format: NumberFormat) -> Llrs:
        return number_format.saturate_app(app + ctv)
