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
MAX_ROWS_COMPARED = 200
MATRIX_RULE = (
    "a cost matrix is a whole square of numbers that is symmetric, with 0 on its diagonal and "
    "nothing below it."
)
DELIMITER = re.compile(r"[\t,;]")
SEPARATORS = re.compile(r"[\s,;]")
# What surrounds the numbers in "[[0, 1], ", "C = [0 1;", "a: 0 1", Markdown or LaTeX.
DECORATION = re.compile(r"^\w+ *= *\[|[][|&]|\\\\|(?<!\d),|[,;:](?!\S)|^[-+|: ]*--[-+|: ]*$")
COMMENT = re.compile(r"\s*(#|%|//|$)")  # A line with a comment, or an empty line.


def read_matrix(source: Source, rows: list[Row]) -> Circuit | None:
    """Make the graph of the matrix in `rows`. Return None if they hold no matrix."""
    if rows and not rows[0].at(0) and len(rows) == len(rows[0].cells):
        # A workbook does not store the empty cells at the end of a row.
        rows = [Row(line, cells + [""] * (len(rows) - len(cells))) for line, cells in rows]
    if not (matrix := find_cost_matrix(rows, source.name)):
        return None
    if not matrix.names and len(top := matrix.costs[0]) > 3 and top == list(range(len(top))):
        source.warn("the first row is read as costs. If it holds names, remove the 0 before them.")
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


def resembles_matrix(source: Source) -> bool:
    """Check whether the file starts with a triangle, or a square with one entry on its diagonal."""
    lines = (line for line in source.lines() if not COMMENT.match(line))
    rows = [SEPARATORS.sub(" ", line).split() for line in islice(lines, MAX_ROWS_COMPARED)]
    widths = [len(row) for row in rows]
    steps = list(range(1, len(rows) + 1))
    if len(rows) > 3 and steps in (widths, widths[::-1]):
        return True
    size = widths[0] if rows else 0
    is_square = size > 3 and widths[:size] == [size] * size
    return is_square and len({rows[i][i] for i in range(size)}) == 1
