"""A pass as a student works it. It can also make the choices from the student's own numbers."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Self

from ..basics.exact import Exact
from ..core.kl import SwapState
from ..core.netlist import Cell
from ..core.prefix import best_prefixes, choose_prefix
from ..core.state import Move, PassState


class StudentPass(PassState):
    """A correct pass of FM. Each misconception is a subclass that replaces one decision."""

    def with_area(self, area_a: Exact) -> Self:
        """Return a view of this pass in which area(A) is `area_a`. Make no move on the view."""
        if area_a == self.partition.area_a:
            return self
        seen = copy(self)
        seen.partition = copy(self.partition)
        seen.partition.area_a = area_a
        return seen

    def legal_cells(self) -> list[Cell]:
        """List the cells that may move: the highest gain first, then by entry into the bucket."""
        legal = [c for c in self.problem.cells if c not in self.locked and self.is_legal(c)]
        return sorted(legal, key=lambda cell: (-self.gains[cell].gain, self.entered[cell]))

    def goes_on(self, gain: Exact) -> bool:
        """Decide whether the pass goes on when the best legal move has this gain."""
        return True

    def best_cells(self) -> list[Cell]:
        return [cell for cell in super().best_cells() if self.goes_on(self.gains[cell].gain)]

    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        """List the best prefixes, given G and area(A) after 0, 1, 2, ... moves."""
        return best_prefixes(totals, [self.problem.window.holds(area) for area in areas])

    def best_prefixes(self) -> list[int]:
        return self.prefixes(self.totals, self.areas)

    def ranks(self, gains: Mapping[Cell, Exact]) -> dict[Move, Exact]:
        """Give each move of these cells the number by which the best is chosen: its gain."""
        return {(cell,): gain for cell, gain in gains.items()}

    def moves_by(self, ranks: Mapping[Move, Exact], strict: bool) -> list[Move]:
        """List the right moves, if these were the ranks of the legal moves."""
        top = max(ranks.values(), default=0)
        best = [move for move in ranks if ranks[move] == top and self.goes_on(top)]
        return [self.move_by_rule(best)] if best and strict else best

    def gains_of(self, cells: Sequence[Cell]) -> dict[Cell, Exact]:
        return {cell: self.gains[cell].gain for cell in cells}

    def keeps_by(self, totals: Sequence[Exact], areas: Sequence[Exact], strict: bool) -> list[int]:
        """List the right numbers of moves to keep, if these were G and area(A)."""
        best = self.prefixes(totals, areas)
        if best and not strict:
            return best
        return [choose_prefix(best, areas, self.problem.rules.prefix, self.problem.window.target)]


class StudentSwaps(StudentPass, SwapState):
    """A correct pass of Kernighan-Lin."""

    def ranks(self, gains: Mapping[Cell, Exact]) -> dict[Move, Exact]:
        pairs = [pair for pair in self.pairs() if pair.a in gains and pair.b in gains]
        if self.problem.rules.tie == "last":
            pairs.reverse()
        return {(a, b): self.rank(gains[a] + gains[b], joint) for a, b, joint, _ in pairs}

    def rank(self, sum_of_d: Exact, joint: Exact) -> Exact:
        return self.pair_gain(sum_of_d, joint)

    def best_moves(self) -> list[Move]:
        return self.moves_by(self.ranks(self.gains_of(self.problem.cells)), strict=False)

    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        return best_prefixes(totals, [True for _ in totals])


RIGHT_PASSES: dict[str, type[StudentPass]] = {"fm": StudentPass, "kl": StudentSwaps}
