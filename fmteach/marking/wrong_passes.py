"""Wrong ways to work a pass of FM. Each is the real pass with one decision replaced."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from ..basics.exact import Exact
from ..core.gains import Change, Forces
from ..core.netlist import Cell, Partition
from ..core.prefix import best_prefixes
from ..core.problem import Problem
from ..core.rules import Window
from ..problems import wrong_gains
from .student_pass import StudentPass


class OwnFormula(StudentPass):
    """A pass that computes all gains with `formula`, again after every move."""

    formula: Callable[[Cell, Partition], Forces]

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        super().__init__(problem, side_a)
        for cell in problem.cells:
            self.set_gain(cell, self.formula(cell, self.partition))

    def update_gains(self, base: Cell) -> list[Change]:
        for cell in self.problem.cells:
            if (new := self.formula(cell, self.partition)) != self.gains[cell]:
                self.set_gain(cell, new)
        return []


class SignFlipped(OwnFormula):
    formula = staticmethod(wrong_gains.sign_flipped)


class NoRetention(OwnFormula):
    formula = staticmethod(wrong_gains.no_retention)


class EveryCutNet(OwnFormula):
    formula = staticmethod(wrong_gains.every_cut_net)


class IgnoresWeights(OwnFormula):
    formula = staticmethod(wrong_gains.ignores_weights)


class StaleGains(StudentPass):
    def update_gains(self, base: Cell) -> list[Change]:
        return []


class IgnoresBalance(StudentPass):
    def is_legal(self, cell: Cell) -> bool:
        return True


class CountsCells(StudentPass):
    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        self.by_count = _window_of_counts(problem)
        super().__init__(problem, side_a)
        self.counts = [len(self.partition.cells_on("A"))]

    def move(self, base: Cell) -> None:
        super().move(base)
        self.counts.append(len(self.partition.cells_on("A")))

    def is_legal(self, cell: Cell) -> bool:
        count = self.counts[-1]
        return self.by_count.allows(count, count + (-1 if self.partition.side[cell] == "A" else 1))

    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        return best_prefixes(totals, [self.by_count.holds(count) for count in self.counts])


class WritesCounts(StudentPass):
    """The same mistake, with the number of cells also written down as area(A)."""

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        nets = {net.name: net.cells for net in problem.nets}
        weights = {net.name: net.weight for net in problem.nets}
        rules = problem.rules.replace(window=_window_of_counts(problem))
        super().__init__(Problem(problem.cells, nets, (), weights=weights, rules=rules), side_a)


def _window_of_counts(problem: Problem) -> Window:
    if problem.rules.window is None:
        return problem.rules.window_for(len(problem.cells), 1)
    scale = Fraction(len(problem.cells)) / (problem.netlist.area(problem.cells) or 1)
    return Window(problem.window.low * scale, problem.window.high * scale)


class BlockedIsLocked(StudentPass):
    def move(self, base: Cell) -> None:
        for cell in self.problem.cells:
            if cell != base and not self.is_legal(cell) and self.is_checked(cell, base):
                self.lock(cell)
        super().move(base)

    def is_checked(self, blocked: Cell, base: Cell) -> bool:
        return self.gains[blocked].gain > self.gains[base].gain


class AnyBlockedIsLocked(BlockedIsLocked):
    """The same mistake, when every cell is checked against the window and not just the best."""

    def is_checked(self, blocked: Cell, base: Cell) -> bool:
        return True


class MovesLocked(StudentPass):
    def lock(self, cell: Cell) -> None:
        pass

    def goes_on(self, gain: Exact) -> bool:
        # Nothing else would end the pass, so it ends when the sheet is full.
        return len(self.moves) < len(self.problem.cells)


class StopsAtNegative(StudentPass):
    def goes_on(self, gain: Exact) -> bool:
        return gain >= 0 and not self.has_lost()

    def has_lost(self) -> bool:
        return any(after < before for before, after in pairwise(self.totals))


class StopsAtZero(StopsAtNegative):
    """The same mistake, when a gain of 0 also ends the pass."""

    def goes_on(self, gain: Exact) -> bool:
        return gain > 0 and super().goes_on(gain)


class NoRollback(StudentPass):
    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        return [len(totals) - 1]


class BestSingleGain(StudentPass):
    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        gains = [after - before for before, after in pairwise(self.totals[: len(totals)])]
        return [m for m, gain in enumerate(gains, 1) if gain == max(gains)] or [0]

    def best_prefix(self) -> int:
        return self.best_prefixes()[0]


def pass_with_window(window: Window) -> type[StudentPass]:
    """Make the pass of a student who has computed this wrong `window`."""

    class WrongWindow(StudentPass):
        def is_legal(self, cell: Cell) -> bool:
            return window.allows(self.partition.area_a, self.partition.area_after(cell))

        def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
            return best_prefixes(totals, [window.holds(area) for area in areas])

    return WrongWindow
