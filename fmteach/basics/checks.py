"""What a person gives to describe a problem, checked and made plain: names, areas, nets, limits."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from numbers import Real
from typing import Any

from .arguments import is_from, plain
from .errors import InputError, suggestion, warn
from .exact import Exact, Number, exact, rounded_floats, show
from .nodes import OTHER_NAMES, NodeName, is_view, with_names

# For arguments that networkx or `Problem.from_networkx` has, and other functions do not.
OTHER_KEYS = {"partition": ' Did you mean "start"?', "max_iter": ' Did you mean "passes"?'}
OTHER_KEYS |= dict.fromkeys(["weight", "area", "pos"], " It belongs to Problem.from_networkx.")
TO_GRAPH = (
    "Make a graph with nx.from_numpy_array, nx.from_pandas_adjacency, nx.from_pandas_edgelist or "
    "nx.Graph, and give that."
)
GIVE_THE_GRAPH = "Give the whole graph, as in fm.run_fm(graph) or fm.Problem.from_networkx(graph)."


class MadeUpName(str):
    """The name of a net that its author left unnamed. A picture may leave it out."""


def known_keys(table: object, known: Sequence[str], *place: str) -> Mapping[str, Any]:
    """Check that `table` is a mapping with only `known` keys, and return it."""
    if not isinstance(table, Mapping):
        raise InputError(f"{' '.join(place)} must be a table of {', '.join(known)}.", key=place)
    for key in table:
        if key not in known:
            within = f" in [{place[0]}]" if place else ""
            is_argument = key in OTHER_KEYS and "seed" in known  # A file has no seed.
            near = OTHER_KEYS[key] if is_argument else suggestion(str(key), known)
            raise InputError(f'unknown key "{key}"{within}.{near}', key=(*place, key))
    return table


def as_name(value: object, key: tuple[str, ...]) -> str:
    if isinstance(value, list | dict | set) or value is None or not str(value).strip():
        raise InputError(f"a name must be text or a number, not {value!r}.", key=key)
    return value if isinstance(value, MadeUpName | NodeName) else str(value).strip()


def as_names(values: object, owner: str, key: tuple[str, ...]) -> list[str]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f'{owner} must be a list of names, such as ["a", "b"].', key=key)
    names = [as_name(value, key) for value in values]
    # A set has no order of its own, and the same input must give the same trace.
    return sorted(names) if isinstance(values, set | frozenset) else names


def no_repeats(names: Iterable[str], what: str, key: tuple[str, ...]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f'{what} "{name}" twice. Remove one.', key=(*key, name))
        seen.add(name)


def known_cells(
    values: object, cells: Collection[str], owner: str, key: tuple[str, ...]
) -> list[str]:
    names = as_names(values, owner, key)
    _require_cells(names, cells, owner, key)
    return names


def _require_cells(
    names: list[str], cells: Collection[str], owner: str, key: tuple[str, ...]
) -> None:
    for name in names:
        if name not in cells:
            cause = f'{owner} names cell "{name}", which is not in [cells].'
            raise InputError(cause + suggestion(name, cells), key=key)


def start_cells(start: Any, cells: Collection[str]) -> list[str]:
    """Name the cells of side A, which may be given as nodes, or as the first of two sides."""
    key = ("start",)
    cause = (
        "start must list the cells of side A, not a value for each cell. From a dict of sides, "
        "write [cell for cell in sides if sides[cell] == 0]."
    )
    if isinstance(start, Mapping) and not isinstance(start, Set):  # `graph.nodes` is both.
        raise InputError(f"{cause} Give places as pos= or positions=.", key=key)
    if isinstance(start, str | bytes) or not isinstance(start, Iterable):
        raise InputError('start must be a list of names, such as ["a", "b"].', key=key)
    values = with_names(start, cells)
    if len(values) == 2 and all(isinstance(side, Set | list) for side in values):
        a, b = (start_cells(side, cells) for side in values)
        if sorted(a + b) != sorted(cells):
            raise InputError("the two sides of start must have every cell exactly once.", key=key)
        return a
    names = as_names(values, "start", key)
    if len(names) == len(cells) > 2 >= len(set(names)):
        raise InputError(cause, key=key)
    return names


def net_table(nets: Any) -> dict[str, list[str]]:
    """Name the nets, and the cells of each."""
    if isinstance(nets, str) or not isinstance(nets, Iterable):
        raise InputError('nets must be a table, such as N1 = ["a", "b"].', key=("nets",))
    if is_view(nets) and (isinstance(nets, Mapping) or any(len(edge) > 2 for edge in nets)):
        raise InputError(f"nets must be lists of cells, not a view of edges. {GIVE_THE_GRAPH}")
    if not isinstance(nets, Mapping):
        is_table = is_from("pandas", "DataFrame", nets) or hasattr(nets, "toarray")
        if is_table or _is_matrix(nets := [plain(net) for net in nets]):
            raise InputError(f"nets must be lists of cells, not a matrix or a table. {TO_GRAPH}")
        nets = {MadeUpName(f"N{i}"): pins for i, pins in enumerate(nets, 1)}
    names = as_names(list(nets), "nets", ("nets",))
    no_repeats(names, "[nets] lists net", ("nets",))
    listed = zip(names, nets.values(), strict=True)
    return {name: as_names(pins, f"net {name}", ("nets", name)) for name, pins in listed}


def _is_matrix(rows: list[Any]) -> bool:
    """Check for over two columns of numbers: only 0 and 1, or a square of weights."""
    widths = {len(row) if isinstance(row, list | tuple) else 0 for row in rows}
    if len(widths) != 1 or min(widths) < 3:
        return False
    entries = [entry for row in rows for entry in row]
    if not all(isinstance(entry, Real) for entry in entries):
        return False
    if widths != {len(rows)}:
        return set(entries) <= {0, 1}
    # Three nets of three numbered cells also make a square, but a net names no cell twice.
    if any(row.count(0) > 1 for row in rows):
        return True
    is_symmetric = list(map(tuple, rows)) == list(zip(*rows, strict=True))
    return is_symmetric and (set(entries) <= {0, 1} or not any(entries[:: len(rows) + 1]))


def _series_as_cells(series: Any, nets: Mapping[str, list[str]]) -> Any:
    """Read a Series as the areas of its labels, or as a column of names. The nets decide."""
    pins = {pin for net in nets.values() for pin in net}
    labels, values = list(map(str, series.index)), list(map(str, series))
    could_be_names = len(set(values)) == len(values) and pins <= set(values)
    has_row_numbers = series.index.tolist() == list(range(len(series)))
    if all(isinstance(value, str) for value in series):
        return values
    if could_be_names and (has_row_numbers or not pins <= set(labels)):
        return values
    if could_be_names and _prefers_names(series, labels, values):
        return values
    no_repeats(labels, "[cells] lists cell", ("cells",))
    return dict(series.items())


def _prefers_names(series: Any, labels: list[str], values: list[str]) -> bool:
    """Decide for a Series whose labels and values both fit the nets. Warn if it is not clear."""
    if str(series.name).lower() in OTHER_NAMES["area"]:
        return False
    has_name = series.name is not None
    if labels == values and has_name:
        return True
    if labels == values or (has_name and series.index.name is None):
        warn("this Series is read as the names of the cells. For areas, write series.to_dict().")
        return True
    if set(labels) != set(values):
        warn("this Series is read as the areas of its labels. For names, write list(series).")
    return False


def _with_floats_rounded(amounts: dict[str, Exact], given: Iterable[object]) -> dict[str, Exact]:
    """Round the `amounts` only if some were `given` as floats. Other numbers are exact."""
    if not any(isinstance(value, float) for value in given):
        return amounts
    rounded = rounded_floats(amounts.values())
    return {name: rounded.get(amount, amount) for name, amount in amounts.items()}


def cell_areas(cells: object, nets: Mapping[str, list[str]]) -> dict[str, Exact]:
    if is_view(cells):
        raise InputError(f"cells must be names or areas, not a view of nodes. {GIVE_THE_GRAPH}")
    if is_from("pandas", "Series", cells):
        cells = _series_as_cells(cells, nets)
    names = as_names(list(cells) if isinstance(cells, Mapping) else cells, "cells", ("cells",))
    if not names:
        raise InputError("there are no cells. List at least one in [cells].", key=("cells",))
    no_repeats(names, "[cells] lists cell", ("cells",))
    sizes = cells.values() if isinstance(cells, Mapping) else [1] * len(names)
    areas = {}
    for name, size in zip(names, sizes, strict=True):
        areas[name] = exact(size, f'the area of cell "{name}"', ("cells", name))
        if areas[name] < 0:
            cause = f'cell "{name}" has a negative area, {size}. An area is 0 or more.'
            raise InputError(cause, key=("cells", name))
    return _with_floats_rounded(areas, sizes)


def _weight_table(weights: Any, names: list[str]) -> Mapping[Any, Any]:
    """Take weights by the names of their nets, or as a list in the order of the nets."""
    if is_from("pandas", "Series", weights):
        by_name = weights.index.dtype.kind != "i" or set(map(str, weights.index)) <= set(names)
        weights = dict(weights.items()) if by_name else list(weights)
    if isinstance(weights, list | tuple) and len(weights) in (0, len(names)):
        return dict(zip(names, weights, strict=False))
    if not isinstance(weights, Mapping | None):
        cause = "weights must be a table, such as N1 = 3, or a list with one for each net."
        raise InputError(cause, key=("weights",))
    return weights or {}


def weighted_nets(
    nets: Mapping[str, list[str]], given_weights: object, cells: Collection[str]
) -> list[tuple[str, tuple[str, ...], Exact]]:
    """The name, the cells and the weight of each net."""
    names = list(nets)
    weights = _weight_table(given_weights, names)
    weight_of: dict[str, Exact] = dict.fromkeys(names, 1)
    for name, given in zip(
        as_names(list(weights), "", ("weights",)), weights.values(), strict=True
    ):
        key = ("weights", name)
        if name not in weight_of:
            cause = f'[weights] names net "{name}", which is not in [nets].'
            raise InputError(cause + suggestion(name, names), key=key)
        weight_of[name] = positive_weight(given, f"net {name}", key)
    weight_of = _with_floats_rounded(weight_of, weights.values())
    checked = []
    for name, pins in nets.items():
        if len(pins) == 2:  # An array of floats has 2.0 for 2. A third float may be a weight.
            pins = [pin if pin in cells else pin.removesuffix(".0") for pin in pins]
        _require_cells(pins, cells, f"net {name}", ("nets", name))
        if not pins:
            raise InputError(f"net {name} has no cells. Add some or remove it.", key=("nets", name))
        checked.append((name, tuple(dict.fromkeys(pins)), weight_of[name]))
    return checked


def positive_weight(given: object, owner: str, key: tuple[str, ...] = ()) -> Exact:
    if (weight := exact(given, f"the weight of {owner}", key)) <= 0:
        cause = f"{owner} has weight {given}. A weight is above 0, such as 2 or 0.5."
        raise InputError(cause, key=key)
    return weight


def cell_positions(positions: object, cells: Collection[str]) -> dict[str, tuple[float, float]]:
    """The place of each cell that is given one, in listed order."""
    if positions is None:
        return {}
    if not isinstance(positions, Mapping):
        raise InputError("positions must be a table, such as a = [0, 1.5].", key=("positions",))
    places = {}
    for given, place in zip(with_names(positions, cells), positions.values(), strict=True):
        name = str(given).strip()
        key = ("positions", name)
        if name not in cells:
            if isinstance(given, tuple) and given[:1] == ("net",):
                continue  # `positions(nets=True)` lists junctions, which are always placed afresh.
            cause = f'[positions] names cell "{name}", which is not in [cells].'
            raise InputError(cause + suggestion(name, cells), key=key)
        is_list = isinstance(place, Iterable) and not isinstance(place, str | Mapping | set)
        if len(pair := list(place) if is_list else []) != 2:
            cause = f'the position of cell "{name}" must be two numbers, such as [0, 1.5].'
            raise InputError(cause, key=key)
        what = f'each coordinate of cell "{name}"'
        x, y = (
            v if type(v) is float and abs(v) < 1e9 else float(exact(v, what, key)) for v in pair
        )
        places[name] = (x, y)
    return {cell: places[cell] for cell in cells if cell in places}


def _rule_number(value: object, what: str, key: tuple[str, ...]) -> Exact:
    """Read a number of a balance rule. Warn of a float that is slightly off a simple fraction."""
    number = exact(value, what, key)
    if not isinstance(value, float):
        return number
    simple = Fraction(number).limit_denominator(1000)
    is_near = 0 < abs(number - simple) < 1e-13 * abs(simple)
    # An end of the window such as 2.4000000000000004 allows the same whole areas as 2.4.
    if is_near and (key[-1] != "window" or simple.denominator == 1):
        warn(f'the float {value} is not exactly {simple}. If you mean that, write "{simple}".')
    return number


def between(name: str, value: Number | None, most: int) -> Exact | None:
    if value is None:
        return None
    number = _rule_number(value, name, ("rules", name))
    if not 0 <= number <= most:
        cause = f"{name} is {show(number)}, but it must lie between 0 and {most}."
        raise InputError(cause, key=("rules", name))
    return number


def window_ends(ends: object) -> tuple[Exact, Exact]:
    key = ("rules", "window")
    if not isinstance(ends, Sequence) or isinstance(ends, str) or len(ends) != 2:
        raise InputError("window must be two numbers, such as [3, 5].", key=key)
    low, high = (_rule_number(end, "each end of the window", key) for end in ends)
    if low > high:
        cause = f"the window from {show(low)} to {show(high)} is empty. Give the low end first."
        raise InputError(cause, key=key)
    return low, high


def balance_rule(given: Mapping[str, object]) -> str | None:
    """Which of the balance rules in `given` has a value, if any."""
    names = [name for name, value in given.items() if value is not None]
    if len(names) > 1:
        cause = f"{' and '.join(names)} are different balance rules. Give only one."
        raise InputError(cause, key=("rules", names[-1]))
    return names[0] if names else None
