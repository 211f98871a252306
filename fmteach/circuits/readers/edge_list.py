"""Read an edge list in text: optional counts or headings, then `u v [weight]` on each line."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...basics.errors import InputError
from ..circuit import Numbered
from . import graphs
from .builder import quoted
from .lines import FIRST_WORD, InUnits, Lines, NearMissError, Reading, Values, is_near, ones

NAMED_COUNTS = re.compile(  # "numNodes 6\nnumEdges 7\n"
    r"(?:num_?)?(?:nodes|vertices|cells)[ :=]+(\d+)\s(?:num_?)?edges[ :=]+(\d+)\n", re.IGNORECASE
)
BARE_COUNTS = re.compile(r"(\d+)\n(\d+)\n")  # "6\n7\n"
PUNCTUATED_WORD = re.compile(r'^[-:]|[(){}=,;"\ufffd]|:$')  # "n1:" or "(a,b)"
WHOLE_FLOAT = re.compile(r"\.0+\b|0e\+")  # "2.0" or "1.200e+01"
NUMERIC_ATTRIBUTE = re.compile(r"'(\w+)': (\d|np\.)")  # "'cost': 2"
IF_AN_EDGE = 'If it is an edge, put the line "source target" above it.'
LIST_OF_CELLS = "this looks like a list of cells. If it is, name the file of its nets too."


def read_edge_list(lines: Lines, is_declared: bool = False) -> Reading:
    """Refuse rows that may be other data, unless the extension or the user declared the format."""
    lines = _with_whole_numbers(lines)
    _refuse_row_numbers(lines)
    header_rows, counts, has_keywords = _read_header(lines)
    is_declared = is_declared or bool(lines.first_attributes)
    is_certain = is_declared or has_keywords
    _check_widths(lines.part(header_rows), is_certain)
    if not header_rows and (counts := _counts_in_first_row(lines)):
        header_rows = 1
    rows = lines.part(header_rows)
    places = rows.first_two()
    if not has_keywords:
        _check_ends(rows, places, is_declared or counts is not None)
    cell_count, edge_count = counts or (None, None)
    names, ends = _number_cells(rows, places, cell_count)
    lines.source.require_all(len(rows), edge_count or 0, "edges")
    if not names:
        raise lines.error("there are no edges.")
    if counts and not is_certain and _are_ubc_nets(rows, ends):
        raise rows.error("each line starts with the number of its cells.")
    circuit = graphs.graph_circuit(lines.source, names, ends, _weights(rows))
    is_doubtful = not (header_rows or is_declared) and _resembles_header(lines)
    warnings = (*_warnings(is_doubtful, cell_count, len(names), ends), *_unused_attributes(lines))
    return Reading(circuit, edge_count, len(rows), warnings)


def _refuse_row_numbers(lines: Lines) -> None:
    """Refuse the index that pandas writes: a column of 0, 1, 2, ... that has no heading."""
    rows = lines.part(1)
    is_indented = lines.source.text[0] in " \t"  # The index has an empty heading.
    has_gap = is_indented and (rows.widths == lines.widths[0] + 1).all()
    if has_gap and len(rows) > 1 and (rows.column(0) == np.arange(len(rows))).all():
        raise _ambiguous(lines, "the first column seems to count the rows. Save with index=False.")


def _with_whole_numbers(lines: Lines) -> Lines:
    """Read the cell 2.0 as 2, if other cells have no decimals or `np.savetxt` wrote it."""
    if lines.widths.min() < 2 or not WHOLE_FLOAT.search(" ".join(lines.words)):
        return lines
    places = lines.first_two()
    ends = lines.values[places]
    words = {lines.word(value): value for value in np.unique(ends[ends >= FIRST_WORD]).tolist()}
    whole = graphs.whole_names(words)
    if not whole or (ends.min() >= FIRST_WORD and "e+" not in min(whole)):
        return lines
    numbers = {words[word]: int(name) for word, name in whole.items() if name.isdigit()}
    values = lines.values.copy()
    values[places] = [numbers.get(value, value) for value in ends.tolist()]
    return replace(lines, values=values)


def _unused_attributes(lines: Lines) -> Iterator[str]:
    attributes = lines.first_attributes
    if "'weight'" not in attributes and (found := NUMERIC_ATTRIBUTE.search(attributes)):
        yield f'the first edge has no "weight", and {quoted(found[1])} is not used.'


def _warnings(is_doubtful: bool, claimed: int | None, cells: int, ends: Values) -> Iterator[str]:
    if is_doubtful:
        yield "the first line is read as an edge, since it fits no header's counts."
    if claimed is not None and cells != claimed:
        yield f"the header says {claimed:,} cells, but the edges name {cells:,}."
    if graphs.has_both_directions(ends):
        yield graphs.LISTED_TWICE


def _weights(rows: Lines) -> InUnits:
    if not (weighted := rows.widths == 3).any():
        return ones(len(rows))
    padded = replace(rows, values=np.append(rows.values, 1))  # The weight of an edge with none.
    return padded.amounts(np.where(weighted, rows.begins[:-1] + 2, -1))


def _ambiguous(lines: Lines, cause: str) -> InputError:
    return lines.error(f"these lines are ambiguous: {cause}", NearMissError)


def _read_header(lines: Lines) -> tuple[int, tuple[int, int] | None, bool]:
    """Return the number of header rows, the counts in them, and whether they have keywords."""
    top = [" ".join(lines.row(row)) + "\n" for row in range(2)]
    for header_rows in (1, 2):
        head = "".join(top[:header_rows])
        if found := NAMED_COUNTS.fullmatch(head) or BARE_COUNTS.fullmatch(head):
            cells = lines.source.read_count(found[1], "cells", lines.line(0))
            edges = lines.source.read_count(found[2], "nets", lines.line(header_rows - 1))
            return header_rows, (cells, edges), found.re is NAMED_COUNTS
    words = top[0].lower().replace("_", "").split()
    if len(words) > 1 and words[0] in graphs.END_HEADINGS[0] and words[1] in graphs.END_HEADINGS[1]:
        are_cells = np.isin(lines.values[:2], lines.part(1).values).any()
        return (0, None, False) if are_cells else (1, None, True)
    return 0, None, False


def _check_widths(rows: Lines, is_declared: bool) -> None:
    widths = rows.widths
    if len(rows) > 1 and (widths == 1).all() and rows.words and rows.row(0)[0].isidentifier():
        raise rows.error(LIST_OF_CELLS, NearMissError)
    rows.refuse_rows((widths < 2) | (widths > 3), "an edge is two cells and perhaps a weight.")
    if not is_declared and len(rows) > 1 and rows.column(0).max() < FIRST_WORD:
        # A mixture of two and three numbers is more often small nets, or lists of neighbours.
        differs = widths != widths[1]
        differs[0] = widths[0] > widths[1]
        rows.refuse_rows(differs, "some of these edges have a weight and others none.")


def _counts_in_first_row(lines: Lines) -> tuple[int, int] | None:
    """Return the numbers of cells and edges if the first row holds them, or None for an edge."""
    (cells, edges), rest = lines.values[:2].tolist(), lines.part(1)
    if max(cells, edges) >= FIRST_WORD or lines.first_attributes:
        return None
    ends = np.append(rest.column(0), rest.column(1))
    largest = int(ends.max(initial=0))
    if lines.widths[0] == 3:
        if cells == edges >= largest:
            raise _ambiguous(lines, f"the first seems to be the size of a matrix. {IF_AN_EDGE}")
        return None
    cells_fit, edges_nearly_fit = largest <= cells, is_near(edges, len(rest))
    is_no_edge = _differs_from_edges(cells, edges, rest, ends)
    fits_exactly = cells_fit and edges == len(rest)
    if fits_exactly or (is_no_edge and edges_nearly_fit and edges <= len(rest)):
        return lines.read_count(0, "cells"), lines.read_count(1, "nets")
    if is_no_edge or (cells_fit and edges_nearly_fit and edges > 2):
        cause = f"the first seems to count {edges:,} edges, but {len(rest):,} follow."
        raise _ambiguous(lines, f"{cause} Was the file cut short? {IF_AN_EDGE}")
    return None


def _differs_from_edges(cells: int, edges: int, rest: Lines, ends: Values) -> bool:
    """Check whether the first row, `cells edges`, looks different from the edges below it."""
    if not len(rest):
        return False
    have_names, have_weights = ends.min() >= FIRST_WORD, len(rest) > 1 and (rest.widths == 3).all()
    is_too_large = max(cells, edges) > ends.max() + 1
    one_count_fits = ends.max() <= cells or edges == len(rest)
    return bool(have_names or have_weights or (is_too_large and one_count_fits))


def _resembles_header(lines: Lines) -> bool:
    """Check whether the first row could be the two counts of a file that was cut short."""
    one, other, rest = int(lines.values[0]), int(lines.values[1]), lines.part(1)
    if max(one, other) >= FIRST_WORD or lines.row(0)[2:] not in ([], ["1"], ["10"], ["11"]):
        return False
    largest = int(rest.column(1).max(initial=0))
    return (largest <= one and len(rest) <= other) or (largest <= other and len(rest) <= one)


def _check_ends(rows: Lines, places: Values, is_declared: bool) -> None:
    """Refuse rows whose first two words do not look like cells."""
    if not len(rows):
        return
    firsts, seconds = (
        {rows.word(value): value for value in np.unique(column[column >= FIRST_WORD]).tolist()}
        for column in (rows.column(0), rows.column(1))
    )
    values = firsts | seconds
    non_cell = graphs.find_non_cell(firsts, seconds, is_declared, PUNCTUATED_WORD)
    if non_cell is not None:
        line = rows.line_of(values[non_cell], places)
        raise rows.source.error(f"{quoted(non_cell)} is no cell.", line)
    if not is_declared:
        _refuse_other_data(rows, distinct_names=len(values))


def _refuse_other_data(rows: Lines, distinct_names: int) -> None:
    """Refuse rows that look like cells with areas or coordinates, or like ordinary text."""
    firsts, seconds = rows.column(0), rows.column(1)
    if firsts.min() >= FIRST_WORD and seconds.max() < FIRST_WORD:
        raise rows.error(LIST_OF_CELLS, NearMissError)
    has_name = (firsts >= FIRST_WORD) | (seconds >= FIRST_WORD)
    if has_name.mean() <= 1 / 2:
        rows.refuse_rows(has_name, "the other cells have numbers, and these have names.")
    if distinct_names == 2 * len(rows):
        raise _ambiguous(rows, "no word comes twice, as the names of cells do.")
    if not distinct_names and rows.widths[0] == 3 and graphs.are_coordinates(firsts, seconds):
        raise _ambiguous(rows, "they seem to be cells with their coordinates.")


def _are_ubc_nets(rows: Lines, ends: Values) -> bool:
    """Check for UBC's `2 a b`. Read as edges, such nets give loops or repeated edges."""
    if (rows.column(0) != rows.widths - 1).any():
        return False
    return bool((ends[:, 0] == ends[:, 1]).any()) or len(np.unique(graphs.pair_keys(ends))) < len(
        ends
    )


def _number_cells(rows: Lines, places: Values, count: int | None) -> tuple[Sequence[str], Values]:
    """Name the cells (numbers in order, then words as they come), and index each edge's ends."""
    values = rows.values[places]
    if count is not None and values.max(initial=0) < FIRST_WORD:
        first = min(int(values.min(initial=1)), 1)
        names = Numbered("", range(first, first + count))
        return names, rows.cells(places, count, first).reshape(-1, 2)
    distinct, ends = np.unique(values, return_inverse=True)  # Words are numbered as they come.
    if len(distinct) and distinct[0] <= 1 and distinct[-1] - distinct[0] == len(distinct) - 1:
        return Numbered("", range(distinct[0], distinct[-1] + 1)), ends.reshape(-1, 2)
    return [rows.word(value) for value in distinct.tolist()], ends.reshape(-1, 2)
