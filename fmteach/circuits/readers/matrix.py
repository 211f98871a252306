"""Read a cost matrix from a text file or a table."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from ...basics.table import Row, delimited_rows
from ...problems.cost_matrix import MAX_TITLE_ROWS, find_cost_matrix
from ..circuit import Circuit, Numbered
from .builder import Source, rounded_units
from .graphs import graph_circuit

MAX_ENTRY_LENGTH = 100
DELIMITER = re.compile(r"[\t,;]")
SEPARATORS = re.compile(r"[\s,;]")
# What surrounds the numbers in "[[0, 1], ", in "a: 0 1" or in a Markdown table.
DECORATION = re.compile(r"[][|]|(?<!\d),|[,;:](?!\S)|^[-+|: ]*--[-+|: ]*$")
COMMENT = re.compile(r"\s*(#|%|//|$)")  # A line with a comment, or an empty line.


def read_matrix(source: Source, rows: list[Row]) -> Circuit | None:
    """Make the graph of the matrix in `rows`. Return None if they hold no matrix."""
    if rows and not rows[0].at(0) and len(rows) == len(rows[0].cells):
        # A workbook does not store the empty cells at the end of a row.
        rows = [Row(line, cells + [""] * (len(rows) - len(cells))) for line, cells in rows]
    if not (matrix := find_cost_matrix(rows, source.name)):
        return None
    edges = matrix.edges()
    names = matrix.names or Numbered("", range(1, len(matrix.costs) + 1))
    ends = np.array([edge[:2] for edge in edges], np.int64).reshape(-1, 2)
    weights = rounded_units([edge[2] for edge in edges], "net weights")
    return replace(graph_circuit(source, names, ends, weights), format="cost-matrix")


def read_text_matrix(source: Source) -> Circuit | None:
    """Try spaces between the numbers, and then commas, semicolons or tabs."""
    lines = ((n, line) for n, line in enumerate(source.lines(), 1) if not COMMENT.match(line))
    top = list(islice(lines, 2 * MAX_TITLE_ROWS))
    last = top[-1][1] if top else ""
    top += islice(lines, len(SEPARATORS.findall(last)))
    if next(lines, None) or len(last) > MAX_ENTRY_LENGTH * len(top):  # It is far from square.
        return None
    rows = [Row(n, words) for n, line in top if (words := DECORATION.sub(" ", line).split())]
    if (circuit := read_matrix(source, rows)) or not DELIMITER.search(last):
        return circuit
    return read_matrix(source, delimited_rows(source.uncommented().text, source.name))
