"""Coarsen a circuit: build smaller and smaller circuits, in which each cell is a cluster."""

from typing import Any, NamedTuple

import numpy as np

from .cluster import find_clusters
from .compiled import helper, kernel
from .graph import Graph, make_graph
from .result import Amounts, Indices, Sides
from .state import LAST, Policy
from .task import Task

MAX_COARSEST_CELLS = 150  # A circuit with no more cells than this is small enough.
MIN_CLUSTERS_PER_SIDE = 25  # A cluster has at most 1/25 of the area of the smaller side.
PATIENCE = 200  # A pass ends this many moves after its best prefix.
HASH_MULTIPLIER = 0x2545F4914F6CDD1D  # Any large odd number works.


class Layer(NamedTuple):
    """The circuit of one level, with the rules for FM at that level."""

    graph: Graph
    policy: Policy
    clusters: Indices | None  # For each cell, the cell of the next layer that holds it.


def coarsen(
    task: Task, rng: np.random.Generator, parents: tuple[Sides, ...] = ()
) -> tuple[list[Layer], Sides]:
    """Return the layers, finest first, and the first parent's sides on the coarsest layer.

    A cluster never holds two cells that a parent separates, so each parent keeps its cut.
    """
    graph, layers = task.graph, []
    policy = original = task.policy._replace(boundary_only=True, patience=PATIENCE, prefix=LAST)
    target = original.target4 // 4
    max_area = max(min(target, int(graph.areas.sum()) - target), 0) // MIN_CLUSTERS_PER_SIDE
    groups = np.zeros(len(graph.areas), np.uint32)
    for parent in reversed(parents):
        groups = groups + groups + parent
    pin_weights = graph.weights.repeat(np.diff(graph.net_start))
    volumes = np.bincount(graph.pins, pin_weights, len(groups)).astype(float)
    while len(graph.areas) > MAX_COARSEST_CELLS:
        clusters, areas = find_clusters(graph, volumes, groups, max_area, rng, task.control)
        if len(areas) > 0.95 * len(graph.areas):
            break
        layers.append(Layer(graph, policy, clusters))
        graph, fine_groups = contract(graph, clusters, areas), groups
        groups, volumes = np.empty(len(areas), np.uint32), np.bincount(clusters, volumes)
        groups[clusters] = fine_groups
        # A narrow window would block every cluster. Finer levels restore the balance.
        policy = original.widened(min(int(areas.max()), max_area))
    return [*layers, Layer(graph, policy, None)], (groups % 2).astype(np.uint8)


def contract(graph: Graph, clusters: Indices, areas: Amounts) -> Graph:
    """Make each cluster one cell, and merge equal nets. Cuts and areas stay the same."""
    net_start, weights = np.zeros_like(graph.net_start), np.empty_like(graph.weights)
    pins, seen_in = clusters.take(graph.pins), np.zeros(len(areas), np.uint32)
    table = np.zeros(2 ** (2 * len(weights)).bit_length(), np.uint32)
    nets = merge_nets(graph, net_start, pins, weights, seen_in, table)
    return make_graph(net_start[: nets + 1], pins[: net_start[nets]], areas, weights[:nets])


@kernel
def merge_nets(
    graph: Graph,
    net_start: Indices,
    pins: Indices,
    weights: Amounts,
    seen_in: Indices,
    table: Indices,
) -> int:
    """Pack `pins` into new nets, and count them. `seen_in` and `table` number nets from 1."""
    nets = 0
    for net in range(len(graph.weights)):
        first = end = np.int64(net_start[nets])
        fingerprint = 0  # A sum, so that the order of the cells does not matter.
        for pin in range(graph.net_start[net], graph.net_start[net + 1]):
            cell = pins[pin]
            is_new = seen_in[cell] != net + 1
            seen_in[cell], pins[end] = net + 1, cell
            end += is_new
            hashed = (cell + 1) * HASH_MULTIPLIER
            fingerprint += is_new * (hashed ^ (hashed >> 29))
        if end - first < 2:  # A net inside one cluster can never be cut.
            continue
        slot = (fingerprint * HASH_MULTIPLIER >> 32) & (len(table) - 1)
        while table[slot]:
            earlier_net = pins[net_start[table[slot] - 1] : net_start[table[slot]]]
            if len(earlier_net) == end - first and all_seen(earlier_net, seen_in, net + 1):
                weights[table[slot] - 1] += graph.weights[net]
                break
            slot = (slot + 1) & (len(table) - 1)
        else:
            weights[nets] = graph.weights[net]
            nets += 1
            net_start[nets], table[slot] = end, nets
    return nets


@helper
def all_seen(cells: Indices, seen_in: Indices, net: int) -> Any:
    seen = 0
    for cell in cells:
        seen += seen_in[cell] == net
    return seen == len(cells)
