"""The nodes of a networkx graph as names of cells, and those names as nodes again."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any, Protocol, runtime_checkable

from .errors import suggestion, warn

# Attributes that people use in place of "weight" and "area".
OTHER_NAMES = {"weight": {"weight", "weights", "cost", "w"}, "area": {"area", "areas"}}


@runtime_checkable
class NetworkxGraph(Protocol):
    """Any graph of networkx. This class lets us recognise one without importing networkx."""

    nodes: Any
    edges: Any
    adj: Any


def is_view(value: object) -> bool:
    """Check for a view of a graph, such as `graph.nodes` or `graph.edges(data=True)`."""
    return type(value).__module__ == "networkx.classes.reportviews"


class NodeName(str):
    """The name of a cell that was made from a node. It keeps that node."""

    node: Hashable


def node_names(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """Name each node of a graph. Add a prime where two nodes print alike."""
    names: dict[str, Hashable] = {}
    for node in nodes:
        text = str(node).strip() or "'"
        while text in names:
            text += "'"
        name = NodeName(text)
        name.node = names[name] = node
    return {node: name for name, node in names.items()}


def node_of(cell: Hashable) -> Any:
    """Return the node that `cell` was made from, or else `cell` itself."""
    return cell.node if isinstance(cell, NodeName) else cell


def with_names(values: Iterable[Any], cells: Iterable[str]) -> list[Any]:
    """Replace each value that is the node of one of `cells` by that cell's name."""
    names = {cell.node: cell for cell in cells if isinstance(cell, NodeName)}
    return [names.get(node_of(v), v) if isinstance(v, Hashable) else v for v in values]


def as_bisection(cells: Iterable[str], side_a: Iterable[str]) -> tuple[set[Any], set[Any]]:
    """Return the nodes of side A and those of side B."""
    in_a = set(side_a)
    return {node_of(c) for c in cells if c in in_a}, {node_of(c) for c in cells if c not in in_a}


def warn_if_unused(argument: str, key: object, attributes: Collection[dict[Any, Any]]) -> None:
    """Warn if no edge or node has the attribute `key`, which gives the `weight` or the `area`."""
    if not attributes or key is None or any(key in data for data in attributes):
        return
    names = sorted({str(name) for data in attributes for name in data})
    cause = f'the graph has no attribute "{key}", so every {argument} is 1.'
    if key != argument:
        warn(cause + suggestion(str(key), names))
    elif similar := [name for name in names if name.lower() in OTHER_NAMES[argument]]:
        warn(f'{cause} To use "{similar[0]}", give {argument}= to Problem.from_networkx.')
