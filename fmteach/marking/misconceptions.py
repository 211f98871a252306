"""Common misconceptions about FM and Kernighan-Lin, and how marking recognises and scores each."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..basics.errors import InputError, suggestion
from ..core.fm import run_passes
from ..core.problem import Problem
from ..core.trace import Trace
from ..problems.run import pass_with_chosen_ties
from ..problems.sheet import GAINS
from . import wrong_passes as wrong
from . import wrong_swaps as swaps
from .case import Case
from .judging import Judged, Place, in_group, with_verdict
from .rubric import MISCONCEPTIONS_OF, MISCONCEPTIONS_OF_KL, Rubric
from .student_pass import RIGHT_PASSES, StudentPass


@dataclass(frozen=True)
class Misconception:
    """A misconception: the pass that follows from it, what is right, and where that is taught."""

    id: str
    state: type[StudentPass]
    decision: str  # Which one it replaces: "gain", "pair gain", "move" or "keep".
    notebook: str
    mistake: str  # Completes "The student ...".
    correction: str
    variants: tuple[type[StudentPass], ...] = ()  # Other passes that it can lead to.
    is_possible: Callable[[Case], bool] = lambda case: True  # A quick check before a full one.
    score_share: float = 0.6  # The score of a sheet on which nothing else is wrong.
    scores_only_if_possible: bool = False
    looks_like_wrong_window: bool = False

    @property
    def explanation(self) -> str:
        return f"This work probably {self.mistake}. {self.correction}"

    def trace(self, problem: Problem, passes: int = 1) -> Trace:
        """Work `problem` with this misconception, for at most `passes` passes."""
        one_pass = partial(pass_with_chosen_ties, chosen=deque())
        made = run_passes(one_pass, self.state, problem, max(passes, 1))
        return Trace(problem, made, self.state.algorithm)

    def shows_in(self, problem: Problem) -> bool:
        """Check that its first pass of `problem` is wrong, and not just another choice in a tie."""
        own = self.state(problem, problem.start)
        right = RIGHT_PASSES[own.algorithm](problem, problem.start)
        while tied := own.best_moves():
            move, free = own.move_by_rule(tied), [c for c in problem.cells if c not in right.locked]
            if own.gains_of(free) != right.gains_of(free) or move not in right.best_moves():
                return True
            if own.gain_of(move) != right.gain_of(move):
                return True
            own.make(move)
            right.make(move)
        kept, allowed = (set(state.best_prefixes() or [0]) for state in (own, right))
        return bool(right.best_moves()) or kept.isdisjoint(allowed)

    def depends_on_prefix(self) -> bool:
        """Check whether the keep column must be understood before this can be named."""
        return self.decision == "keep"

    def proof(self, case: Case) -> set[Place]:
        """Find the errors that prove this misconception, whatever else is on the sheet."""
        return set()

    def is_contradicted(self, entries: Sequence[Judged]) -> bool:
        """Check whether the sheet, judged as if this were right, shows that it is not the cause."""
        return False

    def entries_to_score(self, row: list[Judged]) -> list[Judged]:
        """Choose the entries of a row that count when the sheet is scored as if this were right."""
        return row

    def can_score(self, entries: Sequence[Judged]) -> bool:
        return True


class RepeatedMove(Misconception):
    def proof(self, case: Case) -> set[Place]:
        return {entry.place for entry in with_verdict(case.entries, "locked")}

    def entries_to_score(self, row: list[Judged]) -> list[Judged]:
        return row if is_after_the_pass(row) else [e._replace(is_surplus=False) for e in row]


class EarlyStop(Misconception):
    @property
    def explanation(self) -> str:
        return f"This work probably ends the pass because no gain is positive. {self.correction}"

    def depends_on_prefix(self) -> bool:
        return True

    def is_contradicted(self, entries: Sequence[Judged]) -> bool:
        return any(entry.is_surplus for entry in entries)

    def entries_to_score(self, row: list[Judged]) -> list[Judged]:
        # If these rows counted, a student could raise the score by leaving them out.
        return [] if is_after_the_pass(row) else row

    def can_score(self, entries: Sequence[Judged]) -> bool:
        # With no prefix marked, a short sheet is unfinished work and not a finished pass.
        return not with_verdict(in_group(entries, "keep"), "blank")


class ChoiceByD(Misconception):
    def is_contradicted(self, entries: Sequence[Judged]) -> bool:
        # If many D values are wrong, the pairs were not chosen by the true ones.
        return len(with_verdict(in_group(entries, GAINS), "wrong")) > 2


def is_after_the_pass(row: list[Judged]) -> bool:
    return any(entry.column == "moved" and entry.expected is None for entry in row)


BASICS, FIVE, SEVEN = "01-cuts-gains-balance.ipynb", "02-five-cell.ipynb", "03-seven-node.ipynb"
# fmt: off
MISCONCEPTIONS = {misconception.id: misconception for misconception in (
    Misconception("sign-flipped", wrong.SignFlipped, "gain", BASICS, "computes TE − FS",
        "The gain is FS − TE: it is positive when the move makes the cut fall."),
    Misconception("no-retention", wrong.NoRetention, "gain", BASICS, "uses FS alone",
        "A move also cuts every uncut net of the cell, so TE must be subtracted."),
    Misconception("every-cut-net", wrong.EveryCutNet, "gain", BASICS, "counts every cut net in FS",
        "A cut net counts only if the cell is alone on its side. Otherwise it stays cut."),
    Misconception("ignores-weights", wrong.IgnoresWeights, "gain", BASICS,
        "counts nets and not their weights", "FS, TE and the cut all add up weights.",
        is_possible=Case.has_weights),
    Misconception("stale-gains", wrong.StaleGains, "gain", FIVE, "never updates gains after a move",
        "A move changes the gains of the cells on its critical nets."),
    Misconception("ignores-balance", wrong.IgnoresBalance, "move", FIVE,
        "moves the best cell whatever the window says",
        "The base cell has the highest gain among the moves that the window allows.",
        is_possible=Case.has_wrong_move),
    Misconception("counts-cells", wrong.CountsCells, "move", BASICS,
        "balances the number of cells and not their area",
        "The window limits the sum of the areas on a side.",
        variants=(wrong.WritesCounts,), looks_like_wrong_window=True),
    Misconception("blocked-is-locked", wrong.BlockedIsLocked, "move", FIVE,
        "drops a blocked cell for the rest of the pass",
        "A blocked cell stays free, and may move once the window allows.",
        variants=(wrong.AnyBlockedIsLocked,), is_possible=Case.has_wrong_move,
        score_share=0.75, scores_only_if_possible=True),
    RepeatedMove("moves-locked", wrong.MovesLocked, "move", FIVE, "moves a cell twice",
        "A cell that has moved is locked until the next pass.", is_possible=Case.repeats_a_cell),
    EarlyStop("stops-at-negative", wrong.StopsAtNegative, "move", SEVEN,
        "ends the pass when the best gain is negative",
        "A pass goes on while any free cell may move: a loss can open the way to a larger gain.",
        is_possible=Case.stops_early, score_share=0.5),
    Misconception("no-rollback", wrong.NoRollback, "keep", FIVE, "keeps the whole pass",
        "Only the moves up to the highest G are kept. The rest are undone.",
        is_possible=Case.keeps_a_whole_pass),
    Misconception("best-single-gain", wrong.BestSingleGain, "keep", SEVEN,
        "keeps the moves up to the largest single gain",
        "The prefix to keep ends at the highest running total G.",
        is_possible=Case.misses_highest_total),
)}
KL = "05-kernighan-lin.ipynb"
PAIR_GAIN = "The gain of a pair is D(a) + D(b) − 2 c(a, b)."
UPDATE = "For x on the side that a leaves, D′(x) = D(x) + 2 c(x, a) − 2 c(x, b)."
KL_MISCONCEPTIONS = {misconception.id: misconception for misconception in (
    Misconception("no-edge-term", swaps.NoEdgeTerm, "pair gain", KL, "leaves out 2 c(a, b)",
        f"{PAIR_GAIN} The edge between a and b is still cut after the swap."),
    Misconception("edge-counted-once", swaps.EdgeCountedOnce, "pair gain", KL,
        "subtracts c(a, b) only once", f"{PAIR_GAIN} That edge is in both D(a) and D(b)."),
    ChoiceByD("highest-d", swaps.HighestD, "move", KL, "swaps the two cells with the highest D",
        f"{PAIR_GAIN} If an edge joins those two cells, another pair may gain more.",
        is_possible=Case.has_wrong_move),
    Misconception("sign-flipped", swaps.FlippedD, "gain", KL, "computes D = I − E",
        "D is E − I: the weight of the cell's cut edges, minus that of its other edges.",
        variants=(swaps.FlippedFirstD,)),
    Misconception("ignores-weights", swaps.CountsEdges, "gain", KL,
        "counts edges and not their weights", "E, I and c(a, b) all add up weights.",
        is_possible=Case.has_weights),
    Misconception("stale-gains", swaps.StaleD, "gain", KL, "never updates D after a swap", UPDATE),
    Misconception("no-factor-2", swaps.NoFactor2, "gain", KL, "updates D without the factor 2",
        f"{UPDATE} An edge that changes leaves one of E and I, and enters the other."),
    EarlyStop("stops-at-negative", swaps.StopsBeforeLoss, "move", KL,
        "ends the pass at the first loss",
        "A pass goes on while any pair is free: a later gain can be larger than the loss.",
        variants=(swaps.StopsBeforeZero, swaps.StopsAfterLoss), is_possible=Case.stops_early,
        score_share=0),
    Misconception("no-rollback", swaps.KeepsEverySwap, "keep", KL, "keeps the whole pass",
        "Only the swaps up to the highest G are kept. The rest are undone.",
        is_possible=Case.keeps_a_whole_pass),
)}
# fmt: on
# Scoring 3.0 also names a stop at a gain of 0, and pays an early stop only for its rows.
EARLY_STOP_3_0 = replace(
    MISCONCEPTIONS["stops-at-negative"], variants=(wrong.StopsAtZero,), score_share=0
)


def misconception(id: str) -> Misconception:
    if id not in MISCONCEPTIONS:
        raise InputError(f'there is no misconception "{id}".{suggestion(id, MISCONCEPTIONS)}')
    return MISCONCEPTIONS[id]


def misconceptions_of(rubric: Rubric) -> list[Misconception]:
    """List the misconceptions that the rubric's scoring looks for."""
    if rubric.algorithm == "kl":
        return [KL_MISCONCEPTIONS[id] for id in MISCONCEPTIONS_OF_KL]
    known = MISCONCEPTIONS
    if rubric.scoring == "3.0":
        known = known | {EARLY_STOP_3_0.id: EARLY_STOP_3_0}
    return [known[id] for id in MISCONCEPTIONS_OF[rubric.scoring]]
