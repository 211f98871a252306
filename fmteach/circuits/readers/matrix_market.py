"""Read Matrix Market: an optional banner, `cells cells entries`, then `row column [value]`."""

import re

import numpy as np
from numpy.typing import NDArray

from ...basics.errors import InputError
from ..circuit import Numbered
from .graphs import graph_circuit, pair_keys
from .lines import FIRST_WORD, InUnits, Lines, Reading, Values, ones

BANNER = re.compile(r"%%[ \t]*MatrixMarket\b(.*)", re.IGNORECASE)  # "%%MatrixMarket matrix array"
REAL_NUMBER = re.compile(r"[-+\deE.]+")  # "-1.5e3"
ZERO = re.compile(r"[-+]?(0+\.?0*|\.0+)([eE][-+]?\d+)?")  # "0.0e+00"
NOT_SYMMETRIC = "the entries (i, j) and (j, i) differ for some cells, so each of them is an edge."
NO_WEIGHTS = "the values cannot be exact weights above 0, so every edge has weight 1."


def read_matrix_market(lines: Lines) -> Reading:
    banner = BANNER.search(lines.source.text[:100_000])
    kind = banner[1].lower().split() if banner else []
    if "array" in kind or "complex" in kind:
        cause = "this matrix is dense or complex. A graph is a coordinate matrix of real numbers."
        raise lines.source.error(cause, 1)
    if len(header := lines.row(0)) != 3:
        raise lines.header_error('"cells cells entries"')
    cells, claimed = lines.read_count(0, "cells"), lines.read_count(2, "nets")
    entries = lines.part(1)
    if header[0] != header[1]:
        raise lines.error(f"a graph's matrix is square, but this is {header[0]} by {header[1]}.")
    width = 3 if len(entries.row(0)) > 2 else 2
    cause = 'an entry is "row column", with a value after it in every line or in none.'
    entries.refuse_rows(entries.widths != width, cause)
    ends = entries.cells(entries.first_two(), cells).reshape(-1, 2)
    lines.source.require_all(len(entries), claimed, "entries")
    if width == 3:  # A stored 0 is no edge.
        zeros = [
            0,
            *(FIRST_WORD + i for i, word in enumerate(entries.words) if ZERO.fullmatch(word)),
        ]
        is_edge = ~np.isin(entries.column(2), zeros)
        ends, places = ends[is_edge], entries.begins[:-1][is_edge] + 2
    weights = _weights(entries, places) if width == 3 else ones(len(ends))
    warnings = [] if weights else [NO_WEIGHTS]
    whole, unit = weights or ones(len(ends))
    once = ~_mirror_images(ends, whole)
    if _mirror_images(ends[once], np.ones_like(whole[once])).any():
        warnings.append(NOT_SYMMETRIC)
    names = Numbered("", range(1, cells + 1))
    circuit = graph_circuit(lines.source, names, ends[once], (whole[once], unit))
    return Reading(circuit, claimed, len(entries), tuple(warnings))


def _weights(entries: Lines, places: Values) -> InUnits | None:
    """Read the weights. Return None if the values are numbers that cannot be weights."""
    try:
        return entries.amounts(places)
    except InputError:
        if all(map(REAL_NUMBER.fullmatch, entries.words)):
            return None
        raise


def _mirror_images(ends: Values, weights: Values) -> NDArray[np.bool_]:
    """Mark the entries above the diagonal that only repeat an entry below it."""
    above, below = ends[:, 0] < ends[:, 1], np.flatnonzero(ends[:, 0] > ends[:, 1])
    if not (above.any() and len(below)):
        return np.zeros(len(ends), bool)
    mirrored = pair_keys(ends[below, ::-1])
    order, keys = np.argsort(mirrored), pair_keys(ends)
    nearest = order[np.minimum(np.searchsorted(mirrored[order], keys), len(order) - 1)]
    return np.asarray(above & (mirrored[nearest] == keys) & (weights[below[nearest]] == weights))
