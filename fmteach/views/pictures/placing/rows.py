"""The order of the rows in the sides layout."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import permutations

from ....core.netlist import Cell, Net, Netlist, Partition

WORK = 100_000  # The pins that the search may look at. Counted, so that no clock changes a layout.


def row_order(netlist: Netlist, start: Sequence[Cell]) -> list[Cell]:
    """Order the cells so that few wires cross, whichever side each cell is on.

    Of orders that are as good, prefer one in which the nets that are cut at the `start` are level.
    The listed order matches the tables, so it stays unless another is better.
    """
    cut_nets = list(filter(Partition(netlist, start).is_cut, netlist.nets))

    def cost(order: Sequence[Cell]) -> tuple[int, int]:
        slopes = sum((bottom - top) ** 2 for top, bottom in _row_ranges(cut_nets, order))
        return _count_overlaps(_row_ranges(netlist.nets, order)), slopes

    order = min([list(netlist.cells), _along_the_wires(netlist)], key=cost)
    least, tries = cost(order), WORK // (netlist.pins + len(order))
    has_improved = True
    while has_improved:
        has_improved = False
        for source, destination in permutations(range(len(order)), 2):
            if (tries := tries - 1) < 0:
                return order
            trial = list(order)
            trial.insert(destination, trial.pop(source))
            if (trial_cost := cost(trial)) < least:
                order, least, has_improved = trial, trial_cost, True
    return order


def _row_ranges(nets: Sequence[Net], order: Sequence[Cell]) -> list[tuple[int, int]]:
    """List the top and the bottom row of each net that joins cells."""
    row = {cell: i for i, cell in enumerate(order)}
    rows_of_nets = ([row[cell] for cell in net.cells] for net in nets if len(net.cells) > 1)
    return sorted((min(rows), max(rows)) for rows in rows_of_nets)


def _count_overlaps(ranges: Sequence[tuple[int, int]]) -> int:
    """Count the pairs of sorted ranges that overlap. Only the nets of such ranges can cross."""
    tops = [top for top, _ in ranges]
    return sum(bisect_left(tops, bottom) - i - 1 for i, (_, bottom) in enumerate(ranges))


def _along_the_wires(netlist: Netlist) -> list[Cell]:
    """List the cells by breadth-first search, from a cell that has the fewest nets."""
    order: list[Cell] = []
    for first in sorted(netlist.cells, key=lambda cell: len(netlist.nets_of[cell])):
        if first not in order:
            part = [first]
            for cell in part:
                neighbours = (other for net in netlist.nets_of[cell] for other in net.cells)
                part += [other for other in dict.fromkeys(neighbours) if other not in part]
            order += part
    return order
