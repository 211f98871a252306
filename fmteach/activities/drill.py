"""The rules of practice: what is asked next, which answers are right, and the tally."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.exact import Exact, show
from ..basics.words import listing
from ..core.following import STATES, make_move
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.state import Move
from ..core.trace import Trace
from ..marking.carried_errors import MAX_ROUNDING_DRIFT, rounds_to
from ..marking.path import needs_rounding
from ..views import narration as say
from ..views.pictures.scene import shorten
from . import hints
from .typed_numbers import is_right, read_number

# What may be asked for besides the gains, the base cell and the prefix, and the boxes of each.
EXTRAS = {"window": ("low", "high"), "g": ("G",), "area": ("area",), "cut": ("cut",)}
# The skills of `progress` that each stage or figure counts for.
SKILLS_IN = {
    "fm": {name: [name] for name in ("gains", "base", "prefix", "cut")}
    | {"low": ["balance"], "high": ["balance"]},
    "kl": {"gains": ["kl-d"], "base": ["kl-swap"], "gain": ["kl-swap"], "prefix": ["prefix"]},
}
PROMPTS = {
    "fm": {
        "gains": "Enter the gain of every free cell.",
        "base": "Now click the base cell.",
        "prefix": "The pass is over. Choose how many of its moves to keep.",
    },
    "kl": {
        "gains": "Enter D for every free cell.",
        "base": "Now click the two cells of the best pair.",
        "prefix": "The pass is over. Choose how many of its swaps to keep.",
    },
}


class Asked(NamedTuple):
    """One thing that practice asks for."""

    pass_number: int
    start: tuple[Cell, ...]
    moves: tuple[Move, ...]
    stage: str
    box: str | None


@dataclass(frozen=True)
class Position:
    """How far the student has come. Undo goes back to an earlier one."""

    start: tuple[Cell, ...]
    number: int = 1
    moves: tuple[Move, ...] = ()
    unanswered: tuple[str, ...] = ()  # Figures of the start or the last move, still to be given.
    solved: frozenset[Cell] = frozenset()  # The cells whose gains are in for the next move.
    ended: bool = False
    keep: int | None = None


class Drill:
    def __init__(
        self,
        problem: Problem,
        extras: Collection[str] = (),
        copies_gains: bool = False,
        algorithm: str = "fm",
    ) -> None:
        self.problem, self.copies_gains, self.algorithm = problem, copies_gains, algorithm
        self.figures = [box for extra in EXTRAS if extra in extras for box in EXTRAS[extra]]
        if algorithm == "kl":  # It has no window, and the gain of a pair is not in the table.
            self.figures = ["gain", "G", *(["cut"] if "cut" in extras else [])]
        self.earlier: list[Position] = []
        self.first_try: dict[Asked, bool] = {}
        self.helped: Counter[object] = Counter()
        self.refused: set[object] = set()  # Each question with each wrong answer given to it.
        given = ["gain", "G", *(EXTRAS["window"] if problem.rules.window else ())]
        self._go_to(Position(problem.start, unanswered=self._figures_but(given)))

    def _figures_but(self, known: Collection[str]) -> tuple[str, ...]:
        return tuple(figure for figure in self.figures if figure not in known)

    def _go_to(self, position: Position, reply: str = "") -> None:
        self.at, self.state = position, STATES[self.algorithm](self.problem, position.start)
        self.record = Recorder(self.state)
        for move in position.moves:
            make_move(self.record, *move)
        if self.copies_gains and position.moves:
            self.at = replace(position, solved=position.solved | self._untouched_cells())
        self.message = f"{reply} {self._prompt()}".strip()
        self.tone = "right" if reply else ""
        self.lit: tuple[str, ...] = ()
        self.wrong: list[str] = []
        self.picked: list[Cell] = []  # The first cell of a pair, until the second is clicked.

    def _untouched_cells(self) -> frozenset[Cell]:
        """Find the cells that share no net with the last move. Their gains cannot change."""
        nets = (net for cell in self.at.moves[-1] for net in self.problem.netlist.nets_of[cell])
        return frozenset(self.problem.cells).difference(*(net.cells for net in nets))

    def copy_gains(self, copies: bool) -> None:
        """Choose whether the gains that a move cannot change are filled in."""
        self.copies_gains = copies
        self._go_to(self.at)

    def skills_shown(self) -> dict[str, bool]:
        """Say for each skill in this pass whether every first try was right."""
        shown: dict[str, bool] = {}
        for asked, was_right in self.first_try.items():
            if asked.start == self.at.start:
                for skill in self._skills_in(asked):
                    shown[skill] = shown.get(skill, True) and was_right
        return shown

    def _skills_in(self, asked: Asked) -> list[str]:
        what = asked.box if asked.stage == "figures" else asked.stage
        if self.algorithm == "kl" and what == "gains" and asked.moves:
            return ["kl-update"]
        skills = SKILLS_IN[self.algorithm].get(what or "", [])
        return [*skills, "pass"] if self.algorithm == "fm" else skills

    def _advance(self, position: Position, reply: str = "") -> None:
        self.earlier.append(self.at)
        self._go_to(position, reply)

    @property
    def stage(self) -> str:
        if self.at.keep is not None:
            return "done"
        if self.at.unanswered:
            return "figures"
        if self.at.ended or self._is_plainly_over():
            return "prefix"
        return "base" if self.state.locked | self.at.solved == set(self.problem.cells) else "gains"

    def _is_plainly_over(self) -> bool:
        """In FM the student must notice that the window blocks every free cell."""
        if self.algorithm == "kl":
            return not self.state.best_moves()
        return len(self.state.locked) == len(self.problem.cells)

    @property
    def wanted(self) -> dict[str, Exact]:
        """The right entry for each box that is open: a figure's, or the gain of a cell."""
        if self.stage == "figures":
            now, figures = self.record.now, self.problem.window._asdict()
            figures |= {"G": self.state.totals[-1], "area": now.area_a, "cut": now.cut}
            if self.record.steps:
                figures["gain"] = self.record.steps[-1].gain
            return {figure: figures[figure] for figure in self.at.unanswered}
        if self.stage == "gains":
            known = self.state.locked | self.at.solved
            return {c: forces.gain for c, forces in self.state.gains.items() if c not in known}
        return {}

    def label(self, box: str) -> str:
        names = {"low": "the window's low end", "high": "the high end", "cut": "the cut"}
        names["gain"] = "the pair's gain"
        names["area"] = self.problem.notation.area
        return names.get(box, box) if self.stage == "figures" else box

    def _prompt(self) -> str:
        if self.stage != "figures":
            return PROMPTS[self.algorithm].get(self.stage, "")
        when = "at the start"
        if self.at.moves:
            verb = "swapping cells" if self.algorithm == "kl" else "moving cell"
            when = f"after {verb} {listing(self.at.moves[-1])}"
        prompt = f"Enter {listing(map(self.label, self.at.unanswered))} {when}."
        if "gain" in self.at.unanswered:  # The table of D values is no longer in view.
            step = self.record.steps[-1]
            values = (f"D({cell}) = {show(step.before.gains[cell].gain)}" for cell in step.moved)
            prompt += f" Before the swap, {listing(values)}."
        return prompt

    def _question(self, box: str | None = None) -> Asked:
        return Asked(self.at.number, self.at.start, self.at.moves, self.stage, box)

    def _mark(self, right: bool, box: str | None = None) -> bool:
        self.first_try.setdefault(self._question(box), right)
        return right

    def _is_new(self, answer: object, box: str | None = None) -> bool:
        """Note a wrong answer. One that has been given before is not a further try."""
        is_new = (self._question(box), answer) not in self.refused
        self.refused.add((self._question(box), answer))
        return is_new

    def _help(self, graded: hints.Hints, box: str | None = None, more: bool = True) -> None:
        """Give the next hint on a question, or the same one again unless `more` is true."""
        self._mark(False, box)
        if more:
            self.helped[self._question(box)] += 1
        grade = min(2, max(0, self.helped[self._question(box)] - 1))
        text = (graded.first, graded.reason, graded.answer)[grade]
        self.message, self.tone = text if more else f"You have tried that already. {text}", "wrong"
        self.lit = graded.nets if grade else ()

    def _hints(self, box: str, given: Exact | None) -> hints.Hints:
        if self.stage == "gains":
            return hints.for_gain(self.record, box, given)
        return hints.for_figure(self.record, box, given)

    def check(self, entries: Mapping[str, str]) -> None:
        """Accept the right entries. A blank or unreadable one is not counted as a wrong one."""
        if not (wanted := self.wanted):
            return
        typed = {box: text for box in wanted if (text := entries.get(box, "").strip())}
        given, unreadable = _read_entries(typed)
        wrong = [b for b in given if not self._mark(self._is_right(given[b], wanted[b]), b)]
        new = [box for box in wrong if self._is_new(given[box], box)]
        if right := given.keys() - wrong:
            self._accept(right)
        self.wrong = [box for box in typed if box not in right]
        if unreadable:
            self.message, self.tone = unreadable, ""
        elif wrong:
            self._reject(wrong, new, given)
        elif not right:
            self.message, self.tone = self._prompt(), ""

    def _is_right(self, given: Exact, wanted: Exact) -> bool:
        """Allow for sums of rounded numbers, such as 0.33 for 1/3, as marking does."""
        drift = MAX_ROUNDING_DRIFT[self.algorithm]
        is_near = needs_rounding(self.problem) and rounds_to(wanted, given, drift)
        return is_near or is_right(given, wanted)

    def _accept(self, boxes: set[str]) -> None:
        if self.stage == "figures":
            unanswered = tuple(figure for figure in self.at.unanswered if figure not in boxes)
            self._advance(replace(self.at, unanswered=unanswered), "Right.")
        else:
            self._advance(replace(self.at, solved=self.at.solved | boxes), "Right.")

    def _reject(self, wrong: list[str], new: list[str], given: Mapping[str, Exact]) -> None:
        """Name the wrong boxes, and help with the first whose entry has not been tried before."""
        box = (new or wrong)[0]
        self._help(self._hints(box, given[box]), box, more=bool(new))
        self.message = f"Not yet for {listing(map(self.label, wrong))}. {self.message}"

    def pick(self, cell: Cell) -> None:
        """Take a click on `cell`. Once a whole move is picked, make it if it is among the best."""
        if self.stage != "base":
            self.message, self.tone = self._prompt() or self.message, ""
            return
        self.picked = [] if cell in self.picked else [*self.picked, cell]
        if self.algorithm == "kl" and len(self.picked) < 2:
            self.message, self.tone = self._prompt(), ""
            return
        picked, self.picked = self.picked, []
        move, best = self.state.as_move(picked), self.state.best_moves()
        if self._mark(move in best) and move:
            self._make(move, self.state.move_by_rule(best))
        else:
            self._help(hints.for_move(self.record, picked), more=self._is_new(frozenset(picked)))

    def _make(self, move: Move, by_rule: Move) -> None:
        step = make_move(self.record, *move)
        reply, unanswered = ["Right."], self._figures_but(EXTRAS["window"])
        if move != by_rule:
            ours, theirs = (
                f"{'cells' if move[1:] else 'cell'} {listing(m)}" for m in (by_rule, move)
            )
            does, are = ("swaps", "are") if self.algorithm == "kl" else ("moves", "is")
            reply.append(f"The tie rule {does} {ours}, but {theirs} {are} as good.")
        if not unanswered:
            reply.append(say.explain_move(self._trace(), step, len(self.record.steps)))
        moves = (*self.at.moves, move)
        after = replace(self.at, moves=moves, unanswered=unanswered, solved=frozenset())
        self._advance(after, " ".join(reply))

    def end(self) -> None:
        """The student says that no free cell may move."""
        if self.stage != "base":
            return
        if self._mark(not self.state.best_moves()):
            self._advance(replace(self.at, ended=True), "Right: the window blocks every free cell.")
        else:
            self._help(hints.for_move(self.record, (), ended=True), more=self._is_new(None))

    def keep(self, moves: int) -> None:
        """Keep a prefix if it is among the best."""
        if self.stage != "prefix":
            return
        if not self._mark(moves in (self.state.best_prefixes() or [0])):
            self._help(hints.for_prefix(self.record, moves), more=self._is_new(moves))
            return
        by_rule, trace, reply = self.state.best_prefix(), self._trace(moves), ["Right."]
        if moves != by_rule:
            reply.append(f"The prefix rule keeps {by_rule}, but this is as good.")
        reply.append(say.explain_rollback(trace, trace.passes[0]))
        self._advance(replace(self.at, keep=moves), " ".join(reply))

    def _trace(self, keep: int = 0) -> Trace:
        return Trace(self.problem, (self.record.finish(keep),), self.algorithm)

    def next_pass(self) -> None:
        if self.at.keep:
            self._advance(Position(self._trace(self.at.keep).result, self.at.number + 1))

    def hint(self, entries: Mapping[str, str]) -> None:
        if wanted := self.wanted:
            box = [*self.wrong, *wanted][0]
            given = _read_entries({box: entries.get(box, "")})[0].get(box)
            # An entry that is right, but not yet checked, has no mistake to point at.
            self._help(self._hints(box, None if given == wanted[box] else given), box)
        elif self.stage == "base":
            self._help(hints.for_move(self.record, ()))
        elif self.stage == "prefix":
            self._help(hints.for_prefix(self.record, None))

    def undo(self) -> None:
        if self.earlier:
            self._go_to(self.earlier.pop())

    @property
    def hidden(self) -> set[str]:
        """The figures of the last move that must stay out of sight, since they are answers."""
        unanswered = set(self.at.unanswered)
        return unanswered | {"cut"} if "gain" in unanswered else unanswered

    def history(self) -> list[dict[str, str]]:
        """A row for the start and for each move, without the figures that are still unanswered."""
        rows = []
        for m, now in enumerate([self.record.opening, *(s.after for s in self.record.steps)]):
            figures = {"G": self.state.totals[m], "area": now.area_a, "cut": now.cut}
            row = {}
            if m:
                step = self.record.steps[m - 1]
                row["moved"], figures["gain"] = " ↔ ".join(map(shorten, step.moved)), step.gain
            hidden = self.hidden if m == len(self.at.moves) else ()
            rows.append(row | {name: show(x) for name, x in figures.items() if name not in hidden})
        return rows


def _read_entries(typed: Mapping[str, str]) -> tuple[dict[str, Exact], str]:
    """Return the numbers that can be read, and a message about the first entry that cannot."""
    numbers, message = {}, ""
    for box, text in typed.items():
        try:
            numbers[box] = read_number(text)
        except InputError as error:
            message = message or str(error)
    return numbers, message
