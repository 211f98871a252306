"""Twelve ways to get FM wrong. Each is the real pass with one decision replaced."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..basics.errors import InputError, suggestion
from ..basics.exact import Exact
from ..core.fm import fm_pass, make_move, run_passes
from ..core.gains import Change, Forces, forces, moving_nets, retaining_nets
from ..core.netlist import Cell, total_weight
from ..core.prefix import best_prefixes
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.rules import Window
from ..core.state import PassState
from ..core.trace import Trace
from .method import Method
from .rubric import MISCONCEPTIONS_OF, Rubric


class OwnFormula(Method):
    """A pass whose gains come from `formula`, afresh after every move."""

    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        super().__init__(problem, side_a)
        for cell in problem.cells:
            self.set_gain(cell, self.formula(cell))

    def update_gains(self, base: Cell) -> list[Change]:
        for cell in self.problem.cells:
            if (new := self.formula(cell)) != self.gains[cell]:
                self.set_gain(cell, new)
        return []

    def formula(self, cell: Cell) -> Forces:
        return forces(cell, self.partition)


class SignFlipped(OwnFormula):
    def formula(self, cell: Cell) -> Forces:
        fs, te, _ = super().formula(cell)
        return Forces(fs, te, te - fs)


class NoRetention(OwnFormula):
    def formula(self, cell: Cell) -> Forces:
        fs, _, _ = super().formula(cell)
        return Forces(fs, 0, fs)


class EveryCutNet(OwnFormula):
    def formula(self, cell: Cell) -> Forces:
        nets = self.problem.netlist.nets_of[cell]
        fs = total_weight(net for net in nets if self.partition.is_cut(net))
        te = super().formula(cell).te
        return Forces(fs, te, fs - te)


class IgnoresWeights(OwnFormula):
    def formula(self, cell: Cell) -> Forces:
        fs, te = len(moving_nets(cell, self.partition)), len(retaining_nets(cell, self.partition))
        return Forces(fs, te, fs - te)


class StaleGains(Method):
    def update_gains(self, base: Cell) -> list[Change]:
        return []


class IgnoresBalance(Method):
    def is_legal(self, cell: Cell, off: Exact = 0) -> bool:
        return True


class CountsCells(Method):
    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        self.by_count = _window_of_counts(problem)
        super().__init__(problem, side_a)
        self.counts = [len(self.partition.cells_on("A"))]

    def move(self, base: Cell) -> None:
        super().move(base)
        self.counts.append(len(self.partition.cells_on("A")))

    def is_legal(self, cell: Cell, off: Exact = 0) -> bool:
        count = self.counts[-1]
        return self.by_count.allows(count, count + (-1 if self.partition.side[cell] == "A" else 1))

    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        return best_prefixes(totals, [self.by_count.holds(count) for count in self.counts])


class WritesCounts(Method):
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


class BlockedIsLocked(Method):
    def move(self, base: Cell) -> None:
        for cell in self.problem.cells:
            if cell != base and not self.is_legal(cell) and self.is_noticed(cell, base):
                self.lock(cell)
        super().move(base)

    def is_noticed(self, blocked: Cell, base: Cell) -> bool:
        return self.gains[blocked].gain > self.gains[base].gain


class AnyBlockedIsLocked(BlockedIsLocked):
    """The same mistake by a student who tries every cell against the window, not just the best."""

    def is_noticed(self, blocked: Cell, base: Cell) -> bool:
        return True


class MovesLocked(Method):
    def lock(self, cell: Cell) -> None:
        pass

    def goes_on(self, gain: Exact) -> bool:
        # Nothing else would end the pass, so it ends when the sheet is full.
        return len(self.moves) < len(self.problem.cells)


class StopsAtNegative(Method):
    def goes_on(self, gain: Exact) -> bool:
        has_lost = any(after < before for before, after in pairwise(self.totals))
        return gain >= 0 and not has_lost


class NoRollback(Method):
    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        return [len(totals) - 1]


class BestSingleGain(Method):
    def __init__(self, problem: Problem, side_a: Iterable[Cell]) -> None:
        super().__init__(problem, side_a)
        self.each_gain: list[Exact] = []

    def add_to_g(self, gain: Exact) -> None:
        super().add_to_g(gain)
        self.each_gain.append(gain)

    def prefixes(self, totals: Sequence[Exact], areas: Sequence[Exact]) -> list[int]:
        gains = self.each_gain[: len(totals) - 1]
        return [m for m, gain in enumerate(gains, 1) if gain == max(gains)] or [0]

    def best_prefix(self) -> int:
        return self.best_prefixes()[0]


@dataclass(frozen=True)
class Misconception:
    """A wrong idea: the pass that follows from it, what is right, and where that is taught."""

    id: str
    state: type[Method]
    decision: str  # Which one it replaces: "gain", "move" or "keep".
    notebook: str
    mistake: str  # Completes "The student ...".
    correction: str
    variants: tuple[type[Method], ...] = ()  # Other sheets that the same idea leads to.

    @property
    def methods(self) -> tuple[type[Method], ...]:
        return self.state, *self.variants

    @property
    def assures(self) -> float:
        """The share of its score that a sheet keeps when this idea is all that is wrong."""
        return ASSURED.get(self.id, 0.6)

    @property
    def explanation(self) -> str:
        return f"This work {self.mistake}. {self.correction}"

    def trace(self, problem: Problem, passes: int = 1) -> Trace:
        """What a student with this idea makes of `problem`, in at most `passes` passes."""
        return Trace(problem, run_passes(fm_pass, self.state, problem, max(passes, 1)))

    def shows_in(self, problem: Problem) -> bool:
        """Is its first pass wrong for `problem`, and not just another way to break ties?"""
        wrong, right = self.state(problem, problem.start), PassState(problem, problem.start)
        records = Recorder(wrong), Recorder(right)
        while tied := wrong.best_cells():
            base = wrong.break_tie(tied)
            free = (cell for cell in problem.cells if cell not in right.locked)
            if base not in right.best_cells() or any(
                wrong.gains[cell].gain != right.gains[cell].gain for cell in free
            ):
                return True
            for record in records:
                make_move(record, base)
        kept, allowed = (set(state.best_prefixes() or [0]) for state in (wrong, right))
        return bool(right.best_cells()) or kept.isdisjoint(allowed)


ASSURED = {"stops-at-negative": 0.5, "blocked-is-locked": 0.75}
BASICS, FIVE, SEVEN = "01-cuts-gains-balance.ipynb", "02-five-cell.ipynb", "03-seven-node.ipynb"
# fmt: off
MISCONCEPTIONS = {misconception.id: misconception for misconception in (
    Misconception("sign-flipped", SignFlipped, "gain", BASICS, "computes TE − FS",
        "The gain is FS − TE: it is positive when the move makes the cut fall."),
    Misconception("no-retention", NoRetention, "gain", BASICS, "uses FS alone",
        "A move also cuts every uncut net of the cell, so TE must be subtracted."),
    Misconception("every-cut-net", EveryCutNet, "gain", BASICS, "counts every cut net in FS",
        "A cut net counts only if the cell is alone on its side. Otherwise it stays cut."),
    Misconception("ignores-weights", IgnoresWeights, "gain", BASICS,
        "counts nets and not their weights", "FS, TE and the cut all add up weights."),
    Misconception("stale-gains", StaleGains, "gain", FIVE, "never updates gains after a move",
        "A move changes the gains of the cells on its critical nets."),
    Misconception("ignores-balance", IgnoresBalance, "move", FIVE,
        "moves the best cell whatever the window says",
        "The base cell has the highest gain among the moves that the window allows."),
    Misconception("counts-cells", CountsCells, "move", BASICS,
        "balances the number of cells and not their area",
        "The window limits the sum of the areas on a side.", (WritesCounts,)),
    Misconception("blocked-is-locked", BlockedIsLocked, "move", FIVE,
        "drops a blocked cell for the rest of the pass",
        "A blocked cell stays free, and may move once the window allows.", (AnyBlockedIsLocked,)),
    Misconception("moves-locked", MovesLocked, "move", FIVE, "moves a cell twice",
        "A cell that has moved is locked until the next pass."),
    Misconception("stops-at-negative", StopsAtNegative, "move", SEVEN,
        "ends the pass when the best gain is negative",
        "A pass goes on while any free cell may move: a loss can open the way to a larger gain."),
    Misconception("no-rollback", NoRollback, "keep", FIVE, "keeps the whole pass",
        "Only the moves up to the highest G are kept. The rest are undone."),
    Misconception("best-single-gain", BestSingleGain, "keep", SEVEN,
        "keeps the moves up to the largest single gain",
        "The prefix to keep ends at the highest running total G."),
)}
# fmt: on


def misconception(id: str) -> Misconception:
    if id not in MISCONCEPTIONS:
        raise InputError(f'there is no misconception "{id}".{suggestion(id, MISCONCEPTIONS)}')
    return MISCONCEPTIONS[id]


def misconceptions_of(rubric: Rubric) -> list[Misconception]:
    """List the misconceptions that the rubric's scoring looks for."""
    return [MISCONCEPTIONS[id] for id in MISCONCEPTIONS_OF[rubric.scoring]]
