"""A quick test of a random start. Most fail it, and then need no recorded pass."""

from collections.abc import Sequence

from ..basics.exact import Exact
from ..core.netlist import Cell
from ..core.problem import Problem
from ..marking.student_pass import StudentPass
from ..problems.optimum import all_cuts

MAX_LISTED_CELLS = 11  # With more, listing the partitions takes longer than it saves.


class TrialPasses:
    """Passes over one netlist with whole weights, which stop as soon as their outcome is known."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.bit = {cell: 1 << i for i, cell in enumerate(problem.cells)}  # A set is an int.
        self.cuts = _balanced_cuts(problem) if len(self.bit) <= MAX_LISTED_CELLS else {}

    def keeps_a_loss(self, start: Sequence[Cell]) -> bool:
        """Check whether a negative gain leads to a new lowest cut, from a balanced `start`."""
        goals = self._goals(start)
        if self.cuts and not goals:
            return False
        state = StudentPass(self.problem, start)
        lowest, has_lost = state.partition.cut, False
        while tied := state.best_cells():
            base = state.break_tie(tied)
            gain, bit = state.gains[base].gain, self.bit[base]
            has_lost = has_lost or gain < 0
            if has_lost and state.partition.cut - gain < lowest:
                return True
            lowest = min(lowest, state.partition.cut - gain)
            goals = [(cut, to_move) for cut, to_move in goals if cut < lowest and to_move & bit]
            if self.cuts and not goals:
                return False
            state.make((base,))
        return False

    def _goals(self, start: Sequence[Cell]) -> list[tuple[int, int]]:
        """List the cuts that a loss could still lead down to, each with the cells to move."""
        if not self.cuts:
            return []
        side_a = sum(self.bit[cell] for cell in start)
        limit = self._cut_before_loss(side_a, set(self.bit.values()))
        return [(cut, cells ^ side_a) for cells, cut in self.cuts.items() if cut < limit]

    def _cut_before_loss(self, side_a: int, free: set[int]) -> int:
        """Give an upper bound on the cut at the first loss, however ties are broken."""
        after = {bit: self.cuts[side_a ^ bit] for bit in free if side_a ^ bit in self.cuts}
        if not after or (lowest := min(after.values())) > self.cuts[side_a]:
            return self.cuts[side_a]
        tied = (bit for bit in after if after[bit] == lowest)
        return max(self._cut_before_loss(side_a ^ bit, free - {bit}) for bit in tied)


def _balanced_cuts(problem: Problem) -> dict[int, int]:
    """Map side A of each partition in the window to its cut."""
    areas: list[Exact] = [0]
    for size in problem.areas.values():
        areas += [area + size for area in areas]
    cuts, (low, high) = all_cuts(problem.netlist, 1), problem.window
    return {side_a: cuts[side_a] for side_a, area in enumerate(areas) if low <= area <= high}
