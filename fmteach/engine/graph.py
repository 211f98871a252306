"""Store a circuit as the kernels read it: the cells of each net, and the nets of each cell."""

from typing import NamedTuple

import numpy as np

from ..basics.errors import InputError
from ..circuits.circuit import MAX_TOTAL, Circuit, summable
from .compiled import kernel
from .result import Amounts, Indices

MAX_COUNT = 2**31 - 1


class Graph(NamedTuple):
    """Net n joins `pins[net_start[n]:net_start[n + 1]]`. `cell_start` indexes `cell_nets`."""

    net_start: Indices
    pins: Indices
    cell_start: Indices
    cell_nets: Indices
    areas: Amounts
    weights: Amounts


def make_graph(net_start: Indices, pins: Indices, areas: Amounts, weights: Amounts) -> Graph:
    cell_start = np.zeros(len(areas) + 1, np.uint32)
    graph = Graph(net_start, pins, cell_start, np.empty_like(pins), areas, weights)
    list_nets_of_cells(graph)
    return graph


@kernel
def list_nets_of_cells(graph: Graph) -> None:
    """Sort the pins by cell, with a counting sort that keeps the nets in listed order."""
    for cell in graph.pins:
        graph.cell_start[cell] += 1
    for cell in range(len(graph.areas)):
        graph.cell_start[cell + 1] += graph.cell_start[cell]
    for net in range(len(graph.weights) - 1, -1, -1):
        for pin in range(graph.net_start[net], graph.net_start[net + 1]):
            cell = graph.pins[pin]
            graph.cell_start[cell] -= 1
            graph.cell_nets[graph.cell_start[cell]] = net


def checked_graph(circuit: Circuit) -> Graph:
    """Copy `circuit` and check all its arrays, because compiled code checks no bounds."""
    net_start = _whole_numbers(circuit.net_start, "net_start", 0, MAX_COUNT)
    areas = _whole_numbers(circuit.areas, "areas", 0, MAX_TOTAL)
    weights = _whole_numbers(circuit.weights, "weights", 1, MAX_TOTAL)
    if not 0 < len(areas) == len(circuit.cell_names):
        raise InputError("a circuit needs at least one cell, and an area for each cell.")
    pins = _whole_numbers(circuit.pins, "pins", 0, len(areas) - 1)
    sizes = np.diff(net_start, prepend=0)
    if len(sizes) != len(weights) + 1 or sizes[0] or sizes.min() < 0 or sizes.sum() != len(pins):
        raise InputError("net_start must rise from 0 to the number of pins, a step for each net.")
    areas, weights = summable(areas, "areas"), summable(weights, "net weights")
    graph = make_graph(net_start.astype(np.uint32), pins.astype(np.uint32), areas, weights)
    repeats = np.flatnonzero(graph.cell_nets[1:] == graph.cell_nets[:-1]) + 1
    if (graph.cell_start[np.searchsorted(graph.cell_start, repeats)] != repeats).any():
        raise InputError("a net names a cell twice. List each cell of a net once.")
    return graph


def _whole_numbers(values: object, name: str, least: int, most: int) -> Amounts:
    array = np.asarray(values)
    whole = array.ndim == 1 and (array.dtype.kind in "iu" or not array.size)
    if not whole or (array.size and not least <= int(array.min()) <= int(array.max()) <= most):
        raise InputError(f"a circuit's {name} must be whole numbers from {least} to {most:,}.")
    return array.astype(np.int64)
