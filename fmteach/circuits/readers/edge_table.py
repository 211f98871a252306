"""Read an edge list from a table: two cells and an optional weight in each row."""

import re

import numpy as np

from ...basics.exact import Exact, number
from ...basics.table import Row, folded, read_table
from ..circuit import Circuit
from . import graphs
from .builder import Builder, Source, quoted

MAX_BYTES = 200_000_000
INTEGER = re.compile(r"[0-9]{1,17}")  # "14"
PUNCTUATION = re.compile(r"[(){}=;:]")  # As in "n1:"
PUNCTUATION_OR_SPACE = re.compile(r"[(){}=;:\s]")  # As in "some words"
WEIGHT_HEADINGS = {"weight", "weights", "w", "cost"}
Layout = tuple[int, list[int | None]]  # The header rows, and the columns of the ends and weight.


def read_edge_table(source: Source, is_declared: bool) -> Circuit:
    """Refuse rows that may be other data, unless the extension or the user declared the format."""
    rows = read_table(source.name, MAX_BYTES)
    rows = [row for row in rows if not row.at(0).startswith("# ")]
    if not rows:
        raise source.error("there are no edges.")
    if any(graphs.is_matrix([row.cells[at:] for row in rows[at : at + 10]]) for at in (0, 1)):
        raise source.error(graphs.IS_A_MATRIX, rows[0].line)
    layout = _headed_layout(source, rows) or _unheaded_layout(source, rows, is_declared)
    header_rows, (first, second, third) = layout
    builder = Builder()
    weights: list[Exact] = []
    for row in rows[header_rows:]:
        if not all(ends := (row.at(first), row.at(second))):
            cause = "an edge is two cells and perhaps a weight, as in a,b,2, not"
            raise source.error(f"{cause} {quoted(','.join(row.cells))}.", row.line)
        if row.at(third)[-4:] in (",000", ".000"):
            cause = f"the weight {quoted(row.at(third))} can be read in two ways. Use digits only."
            raise source.error(cause, row.line)
        builder.add_net(f"e{len(weights) + 1}")
        builder.add_pins(ends)
        weights.append(source.weight(row.at(third) or "1", row.line))
    spellings: dict[str, str] = {}
    for cell in builder.cells:
        if (other := spellings.setdefault(folded(cell), cell)) != cell:
            source.warn(f"{quoted(other)} and {quoted(cell)} are read as two different cells.")
            break
    if graphs.has_both_directions(np.array(builder.pins, np.int64).reshape(-1, 2)):
        source.warn(graphs.LISTED_TWICE)
    return builder.circuit(source, weights)


def _headed_layout(source: Source, rows: list[Row]) -> Layout | None:
    """Find the layout from headings such as source, target and weight."""
    for header_rows, row in enumerate(rows[:10], 1):
        headings = [folded(cell).replace("_", "") for cell in row.cells]
        found = [
            next((i for i, heading in enumerate(headings) if heading in known), None)
            for known in (*graphs.END_HEADINGS, WEIGHT_HEADINGS)
        ]
        if None not in found[:2] and not _has_repeated_word(row, rows):
            if found[2] is None and (other := [h for h in row.cells if h][2:]):
                source.warn(f'no column is headed "weight", so {quoted(other[0])} is not used.')
            return header_rows, found
    return None


def _unheaded_layout(source: Source, rows: list[Row], is_declared: bool) -> Layout:
    """Find the layout of a table without known headings. Its first columns hold the edges."""
    top = rows[0]
    left = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    if wide := next((row for row in rows if any(row.cells[left + 3 :])), None):
        cause = "there are more than three columns. Head those to use source, target and weight."
        raise source.error(cause, wide.line)
    headed = bool(top.at(left + 2)) and number(top.at(left + 2)) is None
    if _holds_coordinates(rows, left):
        cause = "these seem to be cells with their coordinates. If they are edges, head the columns"
        raise source.error(f"{cause} source, target and weight.", top.line)
    headed = headed or _holds_counts(source, top, rows[1:], left)
    _check_ends(source, rows[1:] if headed else rows, left, is_declared)
    if not headed and len(rows) > 1 and not _has_repeated_word(top, rows):
        cause = "this row is read as an edge. If it holds headings, make them source and target."
        source.warn(cause, top.line)
    return (1 if headed else 0), [left, left + 1, left + 2]


def _holds_coordinates(rows: list[Row], left: int) -> bool:
    if [folded(cell) for cell in rows[0].cells[left + 1 : left + 3]] == ["x", "y"]:
        return True
    for row in rows:
        if not row.at(left + 2) or not all(INTEGER.fullmatch(row.at(i)) for i in (left, left + 1)):
            return False
    firsts, seconds = (np.array([int(row.at(i)) for row in rows]) for i in (left, left + 1))
    return graphs.are_coordinates(firsts, seconds)


def _holds_counts(source: Source, top: Row, rows: list[Row], left: int) -> bool:
    """Check whether `top` holds the numbers of cells and edges, and cannot be an edge."""
    if top.at(left + 1) != str(len(rows)) or top.at(left + 2):
        return False
    cells = {row.at(column) for row in rows for column in (left, left + 1)}
    if top.at(left) != str(len(cells)):
        return False
    if cells.issuperset(top.cells[left : left + 2]):
        source.warn("this row is read as an edge. If it holds counts, remove it.", top.line)
        return False
    return True


def _check_ends(source: Source, rows: list[Row], left: int, is_declared: bool) -> None:
    firsts, seconds = ({row.at(at): row.line for row in rows} for at in (left, left + 1))
    lines = firsts | seconds
    forbidden = PUNCTUATION_OR_SPACE if firsts.keys().isdisjoint(seconds) else PUNCTUATION
    non_cell = graphs.find_non_cell(firsts, seconds, is_declared, forbidden)
    if non_cell is not None:
        advice = " If it is one, head the columns source and target." if is_declared else ""
        raise source.error(f"{quoted(non_cell)} is no cell.{advice}", lines[non_cell])


def _has_repeated_word(row: Row, rows: list[Row]) -> bool:
    """Check whether a word of `row` is in another row too. Then it is a cell, not a heading."""
    words = set([cell for cell in row.cells if cell][:2])
    return any(other is not row and not words.isdisjoint(other.cells) for other in rows)
