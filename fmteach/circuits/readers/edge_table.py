"""Read an edge list from a table: two cells and an optional weight in each row."""

import re
from itertools import pairwise

import numpy as np

from ...basics.exact import Exact, number
from ...basics.table import Row, folded, heading_key
from ...basics.words import counted, listing
from ..circuit import Circuit
from . import graphs
from .builder import Builder, Source, quoted
from .lines import with_bare_weights

INTEGER = re.compile(r"[0-9]{1,17}")  # "14"
PUNCTUATION = re.compile(r"[(){}=;:]")  # As in "n1:"
PUNCTUATION_OR_SPACE = re.compile(r"[(){}=;:\s]")  # As in "some words"
WEIGHT_HEADINGS = {"weight", "weights", "w", "cost"}
INDEX_HEADINGS = {"", "index", "unnamed:0"}  # Of a column that counts the rows.
# A column with such a heading holds no cells.
OTHER_DATA = re.compile(r"(net|hyperedge|wire|signal)s?(name|id)?|area|size|side|part|weight|cost")
FIRST_OF_SEVERAL = re.compile(r"(\D+)1")  # "pin1"
ONE_EDGE_A_ROW = (
    "A table must have one edge in each row, under source, target and weight. For larger nets, use "
    "a problem file."
)
Layout = tuple[int, list[int | None]]  # The header rows, and the columns of the ends and weight.


def read_edge_table(source: Source, rows: list[Row], is_declared: bool) -> Circuit:
    """Refuse rows that may be other data, unless the extension or the user declared the format."""
    if not rows:
        raise source.error("there are no edges.")
    if rows[0].at(2).startswith("{"):  # From networkx's `write_edgelist`.
        rows = [Row(n, [*cells[:2], with_bare_weights(", ".join(cells[2:]))]) for n, cells in rows]
    layout = _headed_layout(source, rows) or _unheaded_layout(source, rows, is_declared)
    header_rows, (first, second, third) = layout
    if header_rows:
        _refuse_third_cell(source, rows[header_rows - 1], first)
    has_heading = header_rows > 0 and bool(rows[header_rows - 1].at(third))
    rows, builder = rows[header_rows:], Builder()
    whole = graphs.whole_names({row.at(column) for row in rows for column in (first, second)})
    for count, row in enumerate(rows, 1):
        if not all(ends := (row.at(first), row.at(second))):
            cause = "an edge is two cells and perhaps a weight, as in a,b,2, not"
            raise source.error(f"{cause} {quoted(','.join(row.cells))}.", row.line)
        builder.add_net(f"e{count}")
        builder.add_pins(map(whole.get, ends, ends))
    weights = _weights(source, rows, third, has_heading)
    spellings: dict[str, str] = {}
    for cell in builder.cells:
        if (other := spellings.setdefault(folded(cell), cell)) != cell:
            source.warn(f"{quoted(other)} and {quoted(cell)} are read as two different cells.")
            break
    if graphs.has_both_directions(np.array(builder.pins, np.int64).reshape(-1, 2)):
        source.warn(graphs.LISTED_TWICE)
    return builder.circuit(source, weights)


def _weights(source: Source, rows: list[Row], column: int | None, has_heading: bool) -> list[Exact]:
    weights, blank = [], []
    for row in rows:
        if (word := row.at(column))[-4:] in (",000", ".000"):
            cause = f"the weight {quoted(word)} can be read in two ways. Use digits only."
            raise source.error(cause, row.line)
        if not word:
            blank.append(row.line)
        weights.append(source.weight(word, row.line) if word else 1)
    if blank and (has_heading or len(blank) < len(rows)):
        source.warn(f"a blank weight is read as 1, in {counted(len(blank), 'row')}.", blank[0])
    return weights


def _headed_layout(source: Source, rows: list[Row]) -> Layout | None:
    """Find the layout from headings such as source, target and weight."""
    for header_rows, row in enumerate(rows[:10], 1):
        headings = [folded(cell).replace("_", "") for cell in row.cells]
        found = [
            next((i for i, heading in enumerate(headings) if heading in known), None)
            for known in (*graphs.END_HEADINGS, WEIGHT_HEADINGS)
        ]
        if None not in found[:2] and not _has_repeated_word(row, rows):
            _warn_below_headings(source, rows[header_rows - 1 :], found)
            return header_rows, found
    return None


def _warn_below_headings(source: Source, rows: list[Row], used: list[int | None]) -> None:
    """Warn of columns that may hold weights, and of a first edge that may be a row of units."""
    others = (heading for i, heading in enumerate(rows[0].cells) if i not in used)
    unused = [heading for heading in others if folded(heading) not in INDEX_HEADINGS]
    if used[2] is None and unused:
        names, verb = listing(map(quoted, unused)), "are" if len(unused) > 1 else "is"
        source.warn(f'no column is headed "weight", so {names} {verb} not used.')
    if _may_be_units(rows[1:], used[:2]):
        cause = "this row is read as an edge. If it holds units or notes, remove it."
        source.warn(cause, rows[1].line)


def _unheaded_layout(source: Source, rows: list[Row], is_declared: bool) -> Layout:
    """Find the layout of a table without known headings. Its first columns hold the edges."""
    top = rows[0]
    left = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    if has_index := _has_index(rows, left):
        left += 1
    _refuse_other_columns(source, rows, left)
    headed = has_index or _holds_headings(rows, left) or _holds_counts(source, top, rows[1:], left)
    edges = rows[1:] if headed else rows
    _check_ends(source, edges, left, is_declared)
    if not headed and len(rows) > 1 and _may_be_headings(rows, left):
        cause = "this row is read as an edge. If it holds headings, make them source and target."
        source.warn(cause, top.line)
    if not has_index and _may_count_rows(edges, left):
        cause = "the first column is read as cells. If it counts the rows, remove it."
        source.warn(cause, top.line)
    return (1 if headed else 0), [left, left + 1, left + 2]


def _refuse_third_cell(source: Source, headings: Row, first: int | None) -> None:
    """Refuse headings such as pin1, pin2 and pin3, if the first of them is over the first cell."""
    found = FIRST_OF_SEVERAL.fullmatch(headings.at(first))
    if found and (third := f"{found[1]}3") in headings.cells:
        cause = f"the column {quoted(third)} holds a third cell. {ONE_EDGE_A_ROW}"
        raise source.error(cause, headings.line)


def _has_index(rows: list[Row], left: int) -> bool:
    """Check for the index that pandas writes before two or more columns with headings."""
    index, one, other = (rows[0].at(column) for column in range(left, left + 3))
    return folded(index) in INDEX_HEADINGS and bool(one and other)


def _refuse_other_columns(source: Source, rows: list[Row], left: int) -> None:
    """Refuse a table that is too wide, or that holds coordinates, pins or areas."""
    if wide := next((row for row in rows if any(row.cells[left + 3 :])), None):
        cause = "there are more than three columns. Head those to use source, target and weight."
        raise source.error(cause, wide.line)
    if _holds_coordinates(rows, left):
        cause = "these seem to be cells with their coordinates. If they are edges, head the columns"
        raise source.error(f"{cause} source, target and weight.", rows[0].line)
    for heading in rows[0].cells[left : left + 2]:
        if OTHER_DATA.fullmatch(heading_key(heading)) and not _has_repeated_word(rows[0], rows):
            cause = f"the column {quoted(heading)} does not hold cells. {ONE_EDGE_A_ROW}"
            raise source.error(cause, rows[0].line)


def _holds_headings(rows: list[Row], left: int) -> bool:
    """Check whether the first row has words where the other rows have numbers."""
    top, ends = rows[0], (left, left + 1)
    if top.at(left + 2) and number(top.at(left + 2)) is None:
        return True
    if len(rows) < 3 or not all(top.at(i) and number(top.at(i)) is None for i in ends):
        return False
    return all(number(row.at(i)) is not None for row in rows[1:] for i in ends)


def _may_be_headings(rows: list[Row], left: int) -> bool:
    """Check for words that occur nowhere else, or for the 0, 1, 2 that pandas uses as headings."""
    if rows[0].cells[left:] not in (["0", "1"], ["0", "1", "2"]):
        return not _has_repeated_word(rows[0], rows)
    edges_of_zero = [ends for row in rows[1:] if "0" in (ends := row.cells[left : left + 2])]
    return not edges_of_zero or ["0", "1"] in edges_of_zero


def _may_be_units(rows: list[Row], columns: list[int | None]) -> bool:
    """Check for a first row such as "id, id" or "(name), (number)" that is unlike the others."""
    if len(rows) < 3:
        return False
    words = {rows[0].at(column) for column in columns}
    if any(number(word) is not None for word in words):
        return False
    cells = {row.at(column) for row in rows[1:] for column in columns}
    if not words.isdisjoint(cells):
        return False
    return len(words) == 1 or all(number(cell) is not None for cell in cells)


def _may_count_rows(rows: list[Row], left: int) -> bool:
    """Check for three columns, of which the first is 0, 1, 2, ... A path is not meant."""
    if len(rows) < 4 or not all(row.at(left + 2) for row in rows):
        return False
    first = 1 if rows[0].at(left) == "1" else 0
    counts = all(row.at(left) == str(i) for i, row in enumerate(rows, first))
    return counts and any(row.at(left + 1) != after.at(left) for row, after in pairwise(rows))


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
