"""The core's pass, with the changes that a long log needs. A short pass takes a short time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...basics.exact import Exact
from ...core.gains import Change, Forces, forces
from ...core.netlist import SIDES, Cell
from ...core.problem import Problem
from ...core.state import PassState

NO_CELL = -math.inf  # Lower than any gain.


class GainTree:
    """Finds the smallest cell with a gain above some value, even if many larger cells are blocked.

    The leaves hold the cells' gains, in order of area. Node n holds the higher of the nodes 2n
    and 2n + 1.
    """

    def __init__(self, cells_by_area: Sequence[Cell]) -> None:
        self.cells = cells_by_area
        self.first_leaf: int = 2 ** len(cells_by_area).bit_length()
        self.leaf = {cell: node for node, cell in enumerate(cells_by_area, self.first_leaf)}
        self.highest: list[Exact | float] = [NO_CELL] * (2 * self.first_leaf)

    def put(self, cell: Cell, gain: Exact | float) -> None:
        node, highest = self.leaf[cell], self.highest
        while node and highest[node] != gain:
            highest[node] = gain
            if (beside := highest[node ^ 1]) > gain:  # The other child of the same parent.
                gain = beside
            node //= 2

    def smallest_above(self, gain: Exact | float) -> Cell | None:
        if self.highest[1] <= gain:
            return None
        node = 1
        while node < self.first_leaf:
            node = 2 * node if self.highest[2 * node] > gain else 2 * node + 1
        return self.cells[node - self.first_leaf]


class Update(NamedTuple):
    """A change to a cell's gain, and the move that made it."""

    move: int
    line: int
    base: Cell
    change: Change


class LoggedPass(PassState):
    """One state for all passes. It keeps the free cells in trees, and not in buckets."""

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        # If a cell is blocked, so are all larger cells of its side. The exception is a cell with
        # no area, which is blocked outside the window. So those cells have their own trees.
        by_area = sorted(problem.cells, key=problem.areas.__getitem__)
        self.has_area = {cell: problem.areas[cell] > 0 for cell in by_area}
        self.trees = {
            (side, has_area): GainTree([c for c in by_area if self.has_area[c] == has_area])
            for side in SIDES
            for has_area in set(self.has_area.values())
        }
        self.lines: list[int] = []  # The line of each move of this pass,
        self.changes: list[list[Change]] = []  # and what it did to the gains.
        # A weight such as the float 1/3 was rounded, so sums that differ by less than this tie.
        decimals = [net.weight for net in problem.nets if not isinstance(net.weight, int)]
        self.margin = max(decimals) / 10**9 if decimals else 0
        super().__init__(problem, side_a)

    def set_gain(self, cell: Cell, new: Forces) -> None:
        self.gains[cell] = new
        if cell not in self.locked:
            self.trees[self.partition.side[cell], self.has_area[cell]].put(cell, new.gain)

    def leave_bucket(self, cell: Cell) -> None:
        for side in SIDES:
            self.trees[side, self.has_area[cell]].put(cell, NO_CELL)

    def legal_cell_above(self, gain: Exact | float = NO_CELL) -> Cell | None:
        """Find a free cell that may move and has a higher gain, or with no `gain` any such cell."""
        smallest = (tree.smallest_above(gain + self.margin) for tree in self.trees.values())
        return next((cell for cell in smallest if cell is not None and self.is_legal(cell)), None)

    def follow(self, base: Cell, line: int) -> None:
        """Make the move on this line of the log."""
        self.lines.append(line)
        self.changes.append(self.make((base,)))

    def updates(self) -> Iterator[Update]:
        """Yield every change to a gain in this pass, in order."""
        for index, changes in enumerate(self.changes):
            for change in changes:
                yield Update(index + 1, self.lines[index], self.moves[index], change)

    def right_prefixes(self) -> list[int]:
        """List how many moves may be kept. A prefix with G = 0 ties with keeping none."""
        best = self.best_prefixes()
        if not best:
            return [0]
        lowest = self.totals[best[0]] - self.margin
        tied = (m for m, total in enumerate(self.totals) if total >= lowest)
        return [m for m in tied if self.problem.window.holds(self.areas[m])]

    def start_next_pass(self, keep: int) -> None:
        """Undo the moves after the first `keep`, correct the gains, and free all cells."""
        if 2 * (len(self.moves) - keep) > len(self.gains):  # Then it is faster to compute them all.
            self.undo_after(keep)
            for cell in self.problem.cells:
                self.set_gain(cell, forces(cell, self.partition))
        else:
            for cell in reversed(self.moves[keep:]):
                self.partition.move(cell)
                self.update_gains(cell)
        self.locked = set()
        for cell in self.moves:
            self.set_gain(cell, self.gains[cell])
        self.moves, self.lines, self.changes = [], [], []
        self.totals, self.areas = [0], [self.partition.area_a]
