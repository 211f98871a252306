"""Read METIS and Chaco graphs: `cells edges [fmt]`, then on line i the neighbours of cell i."""

import re
from dataclasses import replace

import numpy as np

from ...basics.errors import InputError
from ..circuit import Numbered
from .graphs import graph_circuit, pair_keys
from .lines import Lines, NearMissError, Reading, Values, ones

HEADER = re.compile(r"\d+ \d+( [01]{1,3}( \d{1,3})?)?")  # "6 7" or "6 7 011 1"


def read_metis(lines: Lines, is_declared: bool = False) -> Reading:
    """The three digits of fmt say whether a line has a number or size, an area, and weights."""
    header = lines.row(0)
    if not HEADER.fullmatch(" ".join(header)):
        raise lines.header_error('"cells edges", perhaps with 1, 10 or 11 after it')
    cells, claimed, rows = lines.read_count(0, "cells"), lines.read_count(1, "nets"), lines.part(1)
    numbered, has_areas, has_weights = map(int, "".join(header[2:3]).zfill(3))
    areas_each = max(int(header[3]), 1) if has_areas and header[3:] else has_areas
    owners = _owners(lines, cells, numbered, has_areas)
    is_first = np.diff(owners, prepend=-1) > 0  # In Chaco a numbered cell may take several lines.
    skipped, step = numbered + np.where(is_first, areas_each, 0), 1 + has_weights
    degrees, left_over = np.divmod(rows.widths - skipped, step)
    rows.refuse_rows(degrees < 0, "a cell's area must stand before its neighbours.")
    rows.refuse_rows(left_over > 0, "each neighbour must have its edge's weight after it.")

    before = np.cumsum(degrees) - degrees
    places = np.repeat(rows.begins[:-1] + skipped - step * before, degrees)
    places += step * np.arange(len(places))
    ends = np.column_stack([np.repeat(owners, degrees), rows.cells(places, cells)])
    weights, weight_unit = rows.amounts(places + 1) if has_weights else ones(len(ends))
    if (fault := _find_one_way_edge(ends, weights)) is not None:
        is_graph = _is_nearly_a_graph(lines, ends) or (is_declared and _may_be_graph(ends, claimed))
        line = int(np.repeat(rows.numbers, degrees)[fault])
        kind = NearMissError if is_graph else InputError
        raise kind(_one_way_cause(*ends[fault] + 1), lines.source.name, line)
    if areas_each > 1:
        cause = f"each cell has {areas_each} weights to balance. That is another problem: in FM"
        raise lines.error(f"{cause} a cell has one area.", NearMissError)

    once = np.flatnonzero(ends[:, 0] < ends[:, 1])
    if len(once) > claimed:  # A neighbour that is named twice counts once, if the header agrees.
        distinct = np.sort(np.unique(pair_keys(ends[once]), return_index=True)[1])
        once = once[distinct] if len(distinct) == claimed else once
    names = Numbered("", range(1, cells + 1))
    circuit = graph_circuit(lines.source, names, ends[once], (weights[once], weight_unit))
    if has_areas:
        areas, unit = rows.amounts(rows.begins[:-1][is_first] + numbered, are_areas=True)
        circuit = replace(circuit, areas=areas, area_unit=unit)
    return Reading(circuit, claimed, len(once))


def _owners(lines: Lines, cells: int, numbered: int, has_areas: int) -> Values:
    """Find, for each row, the cell whose neighbours it lists."""
    rows = lines.part(1)
    owners = np.arange(len(rows))
    if numbered and len(rows) != cells:
        owners = rows.cells(rows.begins[:-1], cells)
        rows.refuse_rows(np.diff(owners, prepend=0) < 0, "the cells must be listed in order.")
    elif len(rows) < cells and not has_areas:  # An empty line is a cell with no edge.
        owners += np.searchsorted(lines.empty_lines(), rows.numbers)
    rows.refuse_rows(owners >= cells, f"there is a line too many: the header says {cells:,} cells.")
    if has_areas:
        lines.source.require_all(len(np.unique(owners)), cells, "cells")
    return owners


def _find_one_way_edge(ends: Values, weights: Values) -> int | None:
    """Find a loop, or an edge that is not listed from its other end with the same weight."""
    if (loops := ends[:, 0] == ends[:, 1]).any():
        return int(loops.argmax())
    there, back = pair_keys(ends), pair_keys(ends[:, ::-1])
    if weights.max(initial=1) == 1 and np.array_equal(np.sort(there), np.sort(back)):
        return None
    one, other = np.lexsort((weights, there)), np.lexsort((weights, back))
    differ = (there[one] != back[other]) | (weights[one] != weights[other])
    if not differ.any():
        return None
    one, other = one[differ.argmax()], other[differ.argmax()]
    return int(one if there[one] <= back[other] else other)


def _one_way_cause(cell: int, neighbour: int) -> str:
    if cell == neighbour:
        return f"cell {cell} is listed as its own neighbour."
    return (
        f"cell {cell} has an edge to cell {neighbour}, whose own line does not list the same "
        "edge. Each edge is listed from both ends, with one weight."
    )


def _may_be_graph(ends: Values, edges: int) -> bool:
    """Check whether most edges are listed from both ends, or every edge is listed once."""
    is_two_way = np.isin(pair_keys(ends), pair_keys(ends[:, ::-1]))
    return bool(is_two_way.mean() >= 2 / 3) or len(ends) == edges


def _is_nearly_a_graph(lines: Lines, ends: Values) -> bool:
    """Check whether edges are listed about twice each, as in a slightly damaged graph."""
    cells, edges = lines.read_count(0, "cells"), lines.read_count(1, "nets")
    widths = lines.part(1).widths
    if abs(len(ends) - 2 * edges) > widths.max():
        return False
    if cells < edges:
        return True
    # As hMETIS this is an ordinary small circuit, so most edges must be listed from both ends.
    is_two_way = np.isin(pair_keys(ends), pair_keys(ends[:, ::-1])) & (ends[:, 0] != ends[:, 1])
    return bool(cells > 4 and (widths != 2).any() and is_two_way.mean() >= 1 / 2)
