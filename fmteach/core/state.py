"""A pass in progress: which moves are legal now, and what follows if one is made.

The run, practice, marking and the misconceptions all step through this class. Each decision is a
method, so that a misconception can replace just one.
"""

from collections.abc import Iterable, Sequence
from itertools import count

from ..basics.exact import Exact, apart, simplest
from .buckets import Buckets
from .gains import Change, Forces, changed, forces, gain_changes, is_critical
from .netlist import SIDES, Cell, Partition, Side
from .prefix import best_prefixes, choose_prefix
from .problem import Problem

Move = tuple[Cell, ...]  # The base cell of FM, or the cell of A and the cell of B that KL swaps.


class PassState:
    """The partition, gains, buckets and locks of one pass, and the moves made so far."""

    algorithm = "fm"

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        self.problem = problem
        self.partition = Partition(problem.netlist, side_a)
        self.locked: set[Cell] = set()
        self.moves: list[Cell] = []
        self.totals: list[Exact] = [0]  # G after 0, 1, 2, ... moves,
        self.areas = [self.partition.area_a]  # and area(A) after as many.
        self.gains: dict[Cell, Forces] = {}
        self.buckets = {side: Buckets() for side in SIDES}
        self.entered: dict[Cell, int] = {}  # When each cell last entered a bucket, for ties.
        self.clock = count()
        for cell in problem.cells:
            self.set_gain(cell, forces(cell, self.partition))

    def is_legal(self, cell: Cell) -> bool:
        """Does the window let `cell` move?"""
        return self.problem.window.allows(self.partition.area_a, self.partition.area_after(cell))

    def best_on(self, side: Side) -> list[Cell]:
        """The legal cells of the highest bucket of `side` that has any."""
        for _gain, cells in self.buckets[side].from_top():
            if legal := [cell for cell in cells if self.is_legal(cell)]:
                return legal
        return []

    def best_cells(self) -> list[Cell]:
        """The free cells with the highest gain among the legal moves, oldest first."""
        offered = self.best_on("A") + self.best_on("B")
        highest = max((self.gains[cell].gain for cell in offered), default=0)
        best = [cell for cell in offered if self.gains[cell].gain == highest]
        return sorted(best, key=lambda cell: self.entered[cell])

    def break_tie(self, tied: Sequence[Cell]) -> Cell:
        """The one of `tied` that the problem's tie rule moves."""
        if len(tied) == 1:
            return tied[0]
        listed, target = self.problem.netlist.in_order(tied), self.problem.window.target
        match self.problem.rules.tie:
            case "first":
                return listed[0]
            case "last":
                return listed[-1]
            case "fifo":
                return tied[0]
            case "lifo":
                return tied[-1]
            case _:
                return min(listed, key=lambda cell: apart(self.partition.area_after(cell), target))

    def move(self, base: Cell) -> None:
        """Put `base` on the other side."""
        self.partition.move(base)
        self.moves.append(base)

    def lock(self, cell: Cell) -> None:
        """Keep `cell` where it is for the rest of the pass."""
        self.locked.add(cell)
        self.leave_bucket(cell)

    def update_gains(self, base: Cell) -> list[Change]:
        """Now that `base` has moved, correct the gains of the cells on its critical nets."""
        changes: list[Change] = []
        for net in self.problem.netlist.nets_of[base]:
            if is_critical(net, base, self.partition):
                changes += gain_changes(net, base, self.partition)
        for change in changes:
            self.set_gain(change.cell, changed(self.gains[change.cell], change))
        fs, te, gain = self.gains[base]
        self.set_gain(base, Forces(te, fs, -gain))  # Moving back would undo just this move.
        return changes

    def set_gain(self, cell: Cell, new: Forces) -> None:
        """A free cell changes bucket. A locked cell's gain is kept only for the tables."""
        self.gains[cell] = new
        if cell not in self.locked:
            self.leave_bucket(cell)
            self.buckets[self.partition.side[cell]].add(cell, new.gain)
            self.entered[cell] = next(self.clock)

    def leave_bucket(self, cell: Cell) -> None:
        for buckets in self.buckets.values():
            if cell in buckets:
                buckets.remove(cell)

    def add_to_g(self, gain: Exact) -> None:
        """Note G and area(A) for the prefix that ends with the move just made."""
        self.totals.append(simplest(self.totals[-1] + gain))
        self.areas.append(self.partition.area_a)

    # The next five methods let other code follow FM and Kernighan-Lin in the same way.

    def best_moves(self) -> list[Move]:
        """Every move that the algorithm may make now. There is none once the pass is over."""
        return [(cell,) for cell in self.best_cells()]

    def move_by_rule(self, tied: Sequence[Move]) -> Move:
        """The one of `tied` that the problem's tie rule makes."""
        return (self.break_tie([cell for (cell,) in tied]),)

    def as_move(self, cells: Sequence[Cell]) -> Move | None:
        """The move of these cells, or None if they cannot make one."""
        return tuple(cells) if len(cells) == 1 else None

    def gain_of(self, move: Move) -> Exact:
        return self.gains[move[0]].gain

    def make(self, move: Move) -> list[Change]:
        """One whole turn of the pass, whether `move` is the right one or not."""
        gain, (base,) = self.gain_of(move), move
        self.move(base)
        self.lock(base)
        changes = self.update_gains(base)
        self.add_to_g(gain)
        return changes

    def best_prefixes(self) -> list[int]:
        """The numbers of moves that the pass may keep."""
        return best_prefixes(self.totals, [self.problem.window.holds(a) for a in self.areas])

    def best_prefix(self) -> int:
        """The one of those that the problem's prefix rule keeps."""
        rule, target = self.problem.rules.prefix, self.problem.window.target
        return choose_prefix(self.best_prefixes(), self.areas, rule, target)

    def undo_after(self, keep: int) -> None:
        """Put back every cell that moved after the first `keep`."""
        for cell in reversed(self.moves[keep:]):
            self.partition.move(cell)
