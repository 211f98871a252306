"""Wrong ways to work a pass of Kernighan-Lin. Each is the real pass with one decision replaced."""

from collections.abc import Iterable
from fractions import Fraction

from ..basics.exact import Exact, simplest
from ..core.gains import Change
from ..core.netlist import Cell
from ..core.problem import Problem
from .student_pass import StudentSwaps
from .wrong_passes import (
    IgnoresWeights,
    NoRollback,
    SignFlipped,
    StaleGains,
    StopsAtNegative,
    StopsAtZero,
)


class NoEdgeTerm(StudentSwaps):
    def pair_gain(self, sum_of_d: Exact, joint: Exact) -> Exact:
        return sum_of_d


class EdgeCountedOnce(StudentSwaps):
    def pair_gain(self, sum_of_d: Exact, joint: Exact) -> Exact:
        return sum_of_d - joint


class HighestD(StudentSwaps):
    """The pair is chosen by its D values alone, and then its gain is computed correctly."""

    def rank(self, sum_of_d: Exact, joint: Exact) -> Exact:
        return sum_of_d


class FlippedD(SignFlipped, StudentSwaps):
    pass


class FlippedFirstD(StudentSwaps):
    """The same mistake, when the first D values are then updated by the correct formula."""

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        super().__init__(problem, side_a)
        for cell, forces in list(self.gains.items()):
            self.set_gain(cell, forces._replace(gain=-forces.gain))


class CountsEdges(IgnoresWeights, StudentSwaps):
    def pair_gain(self, sum_of_d: Exact, joint: Exact) -> Exact:
        return super().pair_gain(sum_of_d, 1 if joint else 0)


class StaleD(StaleGains, StudentSwaps):
    pass


class NoFactor2(StudentSwaps):
    def update_gains(self, base: Cell) -> list[Change]:
        old, changes = self.gains_of(self.problem.cells), super().update_gains(base)
        for cell in dict.fromkeys(change.cell for change in changes):
            halfway = simplest(Fraction(old[cell] + self.gains[cell].gain, 2))
            self.set_gain(cell, self.gains[cell]._replace(gain=halfway))
        return changes


class StopsBeforeLoss(StopsAtNegative, StudentSwaps):
    pass


class StopsBeforeZero(StopsAtZero, StudentSwaps):
    pass


class StopsAfterLoss(StopsBeforeLoss):
    """The same mistake, when the swap with the first loss is still written down."""

    def goes_on(self, gain: Exact) -> bool:
        return not self.has_lost()


class KeepsEverySwap(NoRollback, StudentSwaps):
    pass
