"""The Kernighan-Lin algorithm: passes of swaps on a graph.

On two-pin nets FS is a cell's external cost and TE its internal cost, so D is FM's gain.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..basics.exact import Exact, simplest
from .gains import Change
from .netlist import Cell
from .prefix import best_prefixes
from .problem import Problem
from .recorder import Recorder
from .state import Move, PassState
from .trace import Pair, Pass, Snapshot


class SwapState(PassState):
    """A pass of Kernighan-Lin. Swaps keep the sizes of the sides, so there is no window."""

    algorithm = "kl"

    def is_legal(self, cell: Cell) -> bool:
        return True

    def pairs(self) -> Iterator[Pair]:
        """Every free cell of A with every free cell of B, and the gain of swapping them."""
        free_b = [b for b in self.partition.cells_on("B") if b not in self.locked]
        for a in self.partition.cells_on("A"):
            if a not in self.locked:
                joint = self.edges_from(a)
                for b in free_b:
                    gain = self.pair_gain(self.gains[a].gain + self.gains[b].gain, joint[b])
                    yield Pair(a, b, simplest(joint[b]), simplest(gain))

    def pair_gain(self, sum_of_d: Exact, joint: Exact) -> Exact:
        """D(a) + D(b) − 2 c(a, b), where c(a, b) is `joint`."""
        return sum_of_d - 2 * joint

    def edges_from(self, cell: Cell) -> dict[Cell, Exact]:
        """The weight that joins `cell` to each other cell."""
        joint: dict[Cell, Exact] = defaultdict(int)
        for net in self.problem.netlist.nets_of[cell]:
            for other in net.cells:
                if other != cell:
                    joint[other] += net.weight
        return joint

    def ranked_pairs(self) -> list[Pair]:
        """The free pairs, the highest gain first, with ties in the order of the tie rule."""
        pairs = list(self.pairs())
        if self.problem.rules.tie == "last":
            pairs.reverse()
        return sorted(pairs, key=lambda pair: -pair.gain)

    def swap(self, a: Cell, b: Cell) -> list[Change]:
        """Exchange `a` and `b`, and update D for their neighbours."""
        self.move(a)
        changes = self.update_gains(a)
        self.move(b)
        return changes + self.update_gains(b)

    def best_moves(self) -> list[Move]:
        ranked = self.ranked_pairs()
        return [(pair.a, pair.b) for pair in ranked if pair.gain == ranked[0].gain]

    def move_by_rule(self, tied: Sequence[Move]) -> Move:
        return tied[0]

    def as_move(self, cells: Sequence[Cell]) -> Move | None:
        pair = sorted(cells, key=self.partition.side.__getitem__)
        return tuple(pair) if [self.partition.side[cell] for cell in pair] == ["A", "B"] else None

    def gain_of(self, move: Move) -> Exact:
        a, b = move
        sum_of_d = self.gains[a].gain + self.gains[b].gain
        return simplest(self.pair_gain(sum_of_d, self.edges_from(a)[b]))

    def make(self, move: Move) -> list[Change]:
        gain, (a, b) = self.gain_of(move), move
        self.lock(a)
        self.lock(b)
        changes = self.swap(a, b)
        self.add_to_g(gain)
        return changes

    def best_prefixes(self) -> list[int]:
        return best_prefixes(self.totals, [True for _ in self.totals])

    def undo_after(self, keep: int) -> None:
        super().undo_after(2 * keep)  # A swap is two moves.


def state_at(problem: Problem, now: Snapshot) -> SwapState:
    """The sides, D values and locks of a moment in a trace."""
    state = SwapState(problem, now.side_a)
    for cell in now.locked:
        state.lock(cell)
    return state


def kl_pass(state: SwapState) -> Pass:
    """Swap the best free pair until one side is all locked, then keep the best prefix."""
    record = Recorder(state)
    while ranked := state.ranked_pairs():
        best = ranked[0]
        state.lock(best.a)
        state.lock(best.b)
        changes = state.swap(best.a, best.b)
        state.add_to_g(best.gain)
        record.add_swap(best, ranked, changes)
    keep = state.best_prefix()
    state.undo_after(keep)
    return record.finish(keep)
