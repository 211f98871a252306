"""What the graph readers share: build a circuit from edges, and tell edges from other data."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from ...basics.exact import number
from ..circuit import Circuit, Numbered
from .builder import Source
from .lines import InUnits, Values

END_HEADINGS = (
    {"source", "src", "from", "u", "node1", "cell1", "vertex1", "nodea", "cella"},
    {"target", "dst", "to", "v", "node2", "cell2", "vertex2", "nodeb", "cellb", "destination"},
)
LISTED_TWICE = "every edge is listed in both directions, and so counts twice in the cut."
DECIMAL = re.compile(r"[-+]?\d*\.\d+([eE][-+]?\d+)?")  # "-0.5e3"
TWO_NUMBERS = re.compile(r"(?<!\S)[-\d.]+\s+[-\d.]+(?!\S)")  # "3 4.5"


def graph_circuit(source: Source, names: Sequence[str], ends: Values, weights: InUnits) -> Circuit:
    """Make cells of area 1, and a net for each row of `ends`. A loop is a one-cell net."""
    source.within_limit(len(names), "cells")
    source.within_limit(len(ends), "nets")
    is_pin = np.ones(ends.shape, bool)
    is_pin[:, 1] = ends[:, 0] != ends[:, 1]
    source.within_limit(int(is_pin.sum()), "pins")
    whole, weight_unit = weights
    return Circuit(
        names,
        Numbered("e", range(1, len(ends) + 1)),
        np.append(0, np.cumsum(1 + is_pin[:, 1])).astype(np.int32),
        ends[is_pin].astype(np.int32),
        np.ones(len(names), np.int64),
        whole,
        start=names[: len(names) // 2],  # As in Kernighan-Lin assignments.
        weight_unit=weight_unit,
    )


def pair_keys(ends: Values) -> Values:
    """Give each row of `ends` one number. The rows (a, b) and (b, a) get different numbers."""
    return ends[:, 0].astype(np.int64) << 32 | ends[:, 1]


def has_both_directions(ends: Values) -> bool:
    """Check whether each edge is listed from both of its ends."""
    if (ends[:, 0] == ends[:, 1]).all() or ends[:, 0].sum() != ends[:, 1].sum():
        return False
    return np.array_equal(np.sort(pair_keys(ends)), np.sort(pair_keys(ends[:, ::-1])))


def whole_names(names: Collection[str]) -> dict[str, str]:
    """Map names such as 2.0 to 2, as pandas and numpy write them, unless one is such as 2.5."""
    decimals = {name: number(name) for name in names if "." in name and DECIMAL.fullmatch(name)}
    if not all(isinstance(value, int) for value in decimals.values()):
        return {}
    return {name: str(value) for name, value in decimals.items()}


def are_coordinates(firsts: Values, seconds: Values) -> bool:
    """Check whether the first column counts up by 1, and the second has mostly other numbers."""
    if len(firsts) < 5 or (np.diff(firsts) != 1).any():
        return False
    distinct = np.unique(seconds)
    return len(distinct) > 2 and bool(np.isin(distinct, firsts).mean() < 1 / 2)


def find_non_cell(
    firsts: Collection[str], seconds: Collection[str], is_declared: bool, forbidden: re.Pattern[str]
) -> str | None:
    """Find a coordinate or part of a list. In an undeclared file, also find a `forbidden` word."""
    decimals_are_names = is_declared and any(DECIMAL.fullmatch(n) for n in firsts if n in seconds)
    for name in (*firsts, *seconds):
        if name.isalnum():
            continue
        if name.count("(") != name.count(")") or TWO_NUMBERS.search(name):
            return name
        if DECIMAL.fullmatch(name) and not decimals_are_names and not float(name).is_integer():
            return name
    return None if is_declared else next(filter(forbidden.search, [*firsts, *seconds]), None)
