"""Group cells into clusters: each cell joins the cluster to which it is most strongly connected.

This is the local moving step of the Louvain method, with a limit on a cluster's area. The *pull* of
a cluster on a cell measures the nets between them. A *volume* is a total weight of nets in the
original circuit. Random nets would give a pull proportional to the product of the two volumes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .compiled import helper, kernel, prefetch
from .control import Control
from .graph import Graph
from .result import Amounts, Indices

Volumes = NDArray[np.float64]
ROUNDS = 3
RESOLUTION = 0.25  # It is multiplied by √cells. A higher value gives smaller clusters.
MAX_PINS_USED = 16  # Only this many pins of a net are used, so the time stays linear.
CELLS_BETWEEN_CHECKS = 50_000
NO_CLUSTER = np.uint32(2**32 - 1)
PULL = np.dtype([("cluster", "u4"), ("pull", "f4")], align=True)
CLUSTER = np.dtype([("area", "i8"), ("volume", "f4"), ("pull", "f4")], align=True)


class Clustering(NamedTuple):
    cluster_of: Indices  # At the start, cluster c holds only cell c.
    clusters: NDArray[Any]
    pulls: NDArray[Any]  # Working space for the pulls on the current cell.
    volumes: Volumes
    groups: Indices  # Cells of different groups never share a cluster.
    max_area: int
    random_pull: float  # The pull that random nets give between two units of volume.


def find_clusters(
    graph: Graph,
    volumes: Volumes,
    groups: Indices,
    max_area: int,
    rng: np.random.Generator,
    control: Control,
) -> tuple[Indices, Amounts]:
    """Return the number of each cell's cluster, and the area of each cluster."""
    count = len(graph.areas)
    cluster_of, clusters = np.arange(count, dtype=np.uint32), np.zeros(count, CLUSTER)
    clusters["area"], clusters["volume"] = graph.areas, volumes
    random_pull = RESOLUTION * count**0.5 / max(volumes.sum(), 1)
    pulls = np.empty(int(np.diff(graph.cell_start).max()) * MAX_PINS_USED, PULL)
    clustering = Clustering(cluster_of, clusters, pulls, volumes, groups, max_area, random_pull)
    run = min(count // 500 + 1, 64)  # Runs of cells stay together, for faster memory access.
    shuffled = (rng.permutation(count // run + 1)[:, None] * run + np.arange(run)).ravel()
    order = shuffled[shuffled < count].astype(np.uint32)
    for _ in range(ROUNDS):
        for first in range(0, count, CELLS_BETWEEN_CHECKS):
            control.stop_if_cancelled()
            choose_clusters(graph, clustering, order[first : first + CELLS_BETWEEN_CHECKS])
    used = np.zeros(count, bool)
    used[cluster_of] = True
    return (np.cumsum(used, dtype=np.uint32) - np.uint32(1))[cluster_of], clusters["area"][used]


@kernel
def choose_clusters(graph: Graph, clustering: Clustering, order: Indices) -> None:
    """Take each cell out of its cluster, and put it in the best one."""
    clusters, no_net_cluster = clustering.clusters, NO_CLUSTER
    for turn in range(len(order)):
        if turn + 3 < len(order):
            look_ahead(graph, order, turn)
        cell = order[turn]
        cluster = clustering.cluster_of[cell]
        clusters[cluster].area -= graph.areas[cell]
        clusters[cluster].volume -= clustering.volumes[cell]
        if graph.cell_start[cell] < graph.cell_start[cell + 1]:
            cluster = best_neighbour(graph, clustering, cell, list_pulls(graph, clustering, cell))
        else:  # Cells on no net also form clusters, or the circuit would stop shrinking.
            if no_net_cluster == NO_CLUSTER or not fits(graph, clustering, cell, no_net_cluster):
                no_net_cluster = cluster
            cluster = no_net_cluster
        clustering.cluster_of[cell] = cluster
        clusters[cluster].area += graph.areas[cell]
        clusters[cluster].volume += clustering.volumes[cell]


@helper
def list_pulls(graph: Graph, clustering: Clustering, cell: Any) -> int:
    """List and count the pulls on `cell`: weight / (k - 1) for each other pin of a k-pin net."""
    found = 0
    for slot in range(graph.cell_start[cell], graph.cell_start[cell + 1]):
        net = graph.cell_nets[slot]
        first = np.int64(graph.net_start[net])
        size = graph.net_start[net + 1] - first
        pull = np.float32(graph.weights[net]) / np.float32(max(size - 1, 1))
        if size > MAX_PINS_USED:
            first += slot % (size - MAX_PINS_USED + 1)
        for pin in range(first, first + min(size, MAX_PINS_USED)):
            other, entry = graph.pins[np.uint64(pin)], clustering.pulls[np.uint64(found)]
            entry.cluster, entry.pull = clustering.cluster_of[other], pull * (other != cell)
            found += 1
    return found


@helper
def best_neighbour(graph: Graph, clustering: Clustering, cell: Any, found: int) -> Any:
    for index in range(found):
        clustering.clusters[clustering.pulls[index].cluster].pull += clustering.pulls[index].pull
    best, highest = clustering.cluster_of[cell], np.float32(0)
    random_pull = np.float32(clustering.random_pull * clustering.volumes[cell])
    for index in range(found):
        cluster = clustering.pulls[index].cluster
        record = clustering.clusters[cluster]
        surplus, record.pull = record.pull - random_pull * record.volume, 0
        if surplus > highest and fits(graph, clustering, cell, cluster):
            best, highest = cluster, surplus
    return best


@helper
def fits(graph: Graph, clustering: Clustering, cell: Any, cluster: Any) -> Any:
    area = graph.areas[cell] + clustering.clusters[cluster].area
    return area <= clustering.max_area and clustering.groups[cell] == clustering.groups[cluster]


@helper
def look_ahead(graph: Graph, order: Indices, turn: int) -> None:
    """Prefetch the data that the next three cells will need."""
    prefetch(graph.cell_start, order[turn + 3])
    prefetch(graph.cell_nets, graph.cell_start[order[turn + 2]])
    for slot in range(graph.cell_start[order[turn + 1]], graph.cell_start[order[turn + 1] + 1]):
        prefetch(graph.pins, graph.net_start[graph.cell_nets[slot]])
        prefetch(graph.weights, graph.cell_nets[slot])
