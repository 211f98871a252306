"""What a person gives to describe a problem, checked and made plain: names, areas, nets, limits."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any

from .errors import InputError, suggestion
from .exact import Exact, Number, exact, show


class MadeUpName(str):
    """The name of a net that its author left unnamed. A picture may leave it out."""


def known_keys(table: object, known: Sequence[str], *place: str) -> Mapping[str, Any]:
    """Check that `table` is a mapping with only `known` keys, and return it."""
    if not isinstance(table, Mapping):
        raise InputError(f"{' '.join(place)} must be a table of {', '.join(known)}.", key=place)
    for key in table:
        if key not in known:
            within = f" in [{place[0]}]" if place else ""
            cause = f'unknown key "{key}"{within}.{suggestion(str(key), known)}'
            raise InputError(cause, key=(*place, key))
    return table


def as_name(value: object, key: tuple[str, ...]) -> str:
    if isinstance(value, list | dict | set) or value is None or not str(value).strip():
        raise InputError(f"a name must be text or a number, not {value!r}.", key=key)
    return value if isinstance(value, MadeUpName) else str(value).strip()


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
    for name in names:
        if name not in cells:
            cause = f'{owner} names cell "{name}", which is not in [cells].'
            raise InputError(cause + suggestion(name, cells), key=key)
    return names


def cell_areas(cells: object) -> dict[str, Exact]:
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
    return areas


def weighted_nets(
    nets: object, weights: object, cells: Collection[str]
) -> list[tuple[str, tuple[str, ...], Exact]]:
    """The name, the cells and the weight of each net."""
    if isinstance(nets, str) or not isinstance(nets, Iterable):
        raise InputError('nets must be a table, such as N1 = ["a", "b"].', key=("nets",))
    if not isinstance(weights, Mapping):
        raise InputError("weights must be a table, such as N1 = 3.", key=("weights",))
    if isinstance(nets, Mapping):
        table = nets
    else:
        table = {MadeUpName(f"N{i}"): pins for i, pins in enumerate(nets, 1)}
    names = as_names(list(table), "nets", ("nets",))
    no_repeats(names, "[nets] lists net", ("nets",))
    weight_of: dict[str, Exact] = dict.fromkeys(names, 1)
    for name, given in zip(
        as_names(list(weights), "", ("weights",)), weights.values(), strict=True
    ):
        key = ("weights", name)
        if name not in weight_of:
            cause = f'[weights] names net "{name}", which is not in [nets].'
            raise InputError(cause + suggestion(name, names), key=key)
        weight = exact(given, f"the weight of net {name}", key)
        if weight <= 0:
            cause = f"net {name} has weight {given}. A weight is above 0, such as 2 or 0.5."
            raise InputError(cause, key=key)
        weight_of[name] = weight
    checked = []
    for name, listed in zip(names, table.values(), strict=True):
        pins = known_cells(listed, cells, f"net {name}", ("nets", name))
        if not pins:
            raise InputError(f"net {name} has no cells. Add some or remove it.", key=("nets", name))
        checked.append((name, tuple(dict.fromkeys(pins)), weight_of[name]))
    return checked


def cell_positions(positions: object, cells: Collection[str]) -> dict[str, tuple[float, float]]:
    """The place of each cell that is given one, in listed order."""
    if positions is None:
        return {}
    if not isinstance(positions, Mapping):
        raise InputError("positions must be a table, such as a = [0, 1.5].", key=("positions",))
    places = {}
    for given, place in positions.items():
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


def between(name: str, value: Number | None, most: int) -> Exact | None:
    if value is None:
        return None
    number = exact(value, name, ("rules", name))
    if not 0 <= number <= most:
        cause = f"{name} is {show(number)}, but it must lie between 0 and {most}."
        raise InputError(cause, key=("rules", name))
    return number


def window_ends(ends: object) -> tuple[Exact, Exact]:
    key = ("rules", "window")
    if not isinstance(ends, Sequence) or isinstance(ends, str) or len(ends) != 2:
        raise InputError("window must be two numbers, such as [3, 5].", key=key)
    low, high = (exact(end, "each end of the window", key) for end in ends)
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


def node_names(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A name for each node of a graph, with a prime added where two print alike."""
    nodes_by_name: dict[str, Hashable] = {}
    for node in nodes:
        name = str(node).strip() or "'"
        while name in nodes_by_name:
            name += "'"
        nodes_by_name[name] = node
    return {node: name for name, node in nodes_by_name.items()}
