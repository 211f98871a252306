"""Make the partitions that FM starts from, and move a partition into the window."""

import numpy as np

from .compiled import kernel
from .graph import Graph
from .result import Amounts, Sides
from .state import Policy

UNPLACED = 2
MAX_SUMS = 2**16  # Enough to try every subset of 16 cells.
MAX_CELLS_SEARCHED = 300


def filled_in_order(areas: Amounts, order: Amounts, policy: Policy) -> Sides:
    """Put cells in A in this order, for as long as area(A) is at most the target."""
    sides = np.empty(len(areas), np.uint8)
    sides[order] = 4 * np.cumsum(areas[order]) > policy.target4
    return sides


def make_start(kind: str, graph: Graph, policy: Policy, rng: np.random.Generator) -> Sides:
    """Make a start of the kind "random", "area" or "nets"."""
    if kind == "nets":
        return net_by_net(graph, policy, rng)
    count = len(graph.areas)
    order = rng.permutation(count) if kind == "random" else np.arange(count)
    return filled_in_order(graph.areas, order, policy)


def net_by_net(graph: Graph, policy: Policy, rng: np.random.Generator) -> Sides:
    """For each net, smallest first, put its unplaced cells on the side with most of its cells."""
    order = np.argsort(np.diff(graph.net_start), kind="stable")
    random_sides = rng.integers(2, size=len(order), dtype=np.uint8)
    room = np.array([policy.high, graph.areas.sum() - policy.low], np.int64)
    sides = np.full(len(graph.areas), UNPLACED, np.uint8)
    place_nets(graph, order, random_sides, room, sides)
    return sides


@kernel
def place_nets(
    graph: Graph, order: Amounts, random_sides: Sides, room: Amounts, sides: Sides
) -> None:
    for net in order:
        cells = graph.pins[graph.net_start[net] : graph.net_start[net + 1]]
        lead_of_b = 0
        for cell in cells:
            lead_of_b += int(sides[cell] == 1) - int(sides[cell] == 0)
        side = int(lead_of_b > 0 if lead_of_b else random_sides[net] == 1)
        for cell in cells:
            if sides[cell] == UNPLACED:
                sides[cell] = side if graph.areas[cell] <= room[side] else 1 - side
                room[sides[cell]] -= graph.areas[cell]
    for cell in range(len(sides)):  # Place the cells that are on no net.
        if sides[cell] == UNPLACED:
            sides[cell] = room[1] > room[0]
            room[sides[cell]] -= graph.areas[cell]


def rebalanced(
    areas: Amounts, sides: Sides, policy: Policy, rng: np.random.Generator
) -> Sides | None:
    """Move some cells so that area(A) is in the window. Return None if that fails."""
    sides = sides.copy()
    area = int(areas[sides == 0].sum())
    order = rng.permutation(np.flatnonzero(areas))
    while policy.distance(area):
        heavy_side = int(area < policy.low)
        room = policy.high - area if heavy_side else area - policy.low
        fitting = order[(sides[order] == heavy_side) & (areas[order] <= room)]
        if not len(fitting):
            return _search_subsets(areas, sides, order, policy)
        moving = fitting[np.cumsum(areas[fitting]) <= room]
        moving = moving[: np.searchsorted(np.cumsum(areas[moving]), policy.distance(area)) + 1]
        sides[moving] ^= 1
        area = int(areas[sides == 0].sum())
    return sides


def _search_subsets(areas: Amounts, sides: Sides, order: Amounts, policy: Policy) -> Sides | None:
    """Solve subset sum: add one cell at a time to the areas that A can reach, until one fits."""
    # Try cells of different areas and sides first, because equal cells add few new sums.
    kinds = 2 * areas[order] + sides[order]
    by_kind = np.argsort(kinds, kind="stable")
    repeats = np.empty_like(order)
    repeats[by_kind] = np.arange(len(order)) - np.searchsorted(kinds[by_kind], kinds[by_kind])
    cells = order[np.argsort(repeats, kind="stable")[:MAX_CELLS_SEARCHED]]
    changes = np.where(sides[cells], areas[cells], -areas[cells])
    reached = [areas[sides == 0].sum(keepdims=True)]
    for change in changes:
        sums = np.sort(np.concatenate([reached[-1], reached[-1] + change]), kind="stable")
        sums = sums[np.diff(sums, prepend=-1) > 0]
        middle = int(np.searchsorted(sums, policy.low))
        if middle < len(sums) and sums[middle] <= policy.high:
            area = sums[middle]
            for step in reversed(range(len(reached))):
                if area not in reached[step]:
                    area -= changes[step]
                    sides[cells[step]] ^= 1
            return sides
        reached.append(sums[max(middle - MAX_SUMS // 2, 0) :][:MAX_SUMS])
    return None
