"""Find the bug: the first pass of a program that has one misconception."""

import random
from dataclasses import dataclass
from itertools import zip_longest

from IPython.display import Pretty, display

from ..basics.errors import InputError, suggestion
from ..basics.exact import Exact
from ..basics.words import counted
from ..core.problem import Problem
from ..core.trace import Pass
from ..files import example
from ..homework.generator import random_problem
from ..marking.misconceptions import MISCONCEPTIONS
from ..views.narration import window_text
from ..views.tables.grid import Entry, Grid
from .replay import WrongStep, first_wrong_step
from .self_check import Reply, self_check

# The first twelve puzzles have each fault once. Where no example is named, a problem is generated.
FIRST = [
    ("sign-flipped", "four-node"),
    ("no-rollback", "four-node"),
    ("no-retention", "four-node"),
    ("ignores-balance", "weighted-five"),
    ("stale-gains", "weighted-five"),
    ("ignores-weights", "weighted-five"),
    ("stops-at-negative", ""),
    ("every-cut-net", ""),
    ("blocked-is-locked", ""),
    ("best-single-gain", ""),
    ("counts-cells", ""),
    ("moves-locked", ""),
]


@dataclass(frozen=True, repr=False)
class Puzzle:
    """See `bug_puzzle`."""

    number: int
    problem: Problem
    _pass: Pass

    def check(self, step: object = ..., fault: object = ...) -> Reply:
        """Is `step` the first wrong one (a move's number, or "keep"), and `fault` its cause?"""
        if step is ...:
            return self_check(..., None)
        if hint := self._step_hint(step):
            return Reply(False, f"✗ Not yet. {hint}" if self._row_of(step) is not None else hint)
        if fault is ...:
            return Reply(False, "That is the first wrong step. Now name the fault.")
        if (name := "-".join(str(fault).lower().replace("_", " ").split())) not in MISCONCEPTIONS:
            return Reply(False, f'There is no fault "{fault}".{suggestion(name, MISCONCEPTIONS)}')
        if hint := self._misconception_hint(name):
            return Reply(False, f"✗ The step is right, but not the fault. {hint}")
        return Reply(True, f"✓ Right. {self._solution(name)}")

    def _steps(self) -> list[int | str]:
        return [*range(1, len(self._pass.steps) + 2), "keep"]

    def _row_of(self, step: object) -> int | None:
        return next((i for i, known in enumerate(self._steps()) if self_check(step, known)), None)

    def _step_hint(self, step: object) -> str:
        """Say in which direction the first wrong step lies. Return "" if `step` is that one."""
        row, right = self._row_of(step), self._steps().index(self._wrong_step().step)
        if row is None:
            return f'Give a move from 1 to {len(self._pass.steps) + 1}, or "keep".'
        if row < right:
            return "All is right up to and including that step."
        return "Something is wrong earlier." if row > right else ""

    def _misconception_hint(self, id: str) -> str:
        """Say where a program with this misconception would differ. Return "" if nowhere."""
        other = MISCONCEPTIONS[id].trace(self.problem).passes[0]
        for move, (ours, theirs) in enumerate(zip_longest(_rows(self._pass), _rows(other)), 1):
            if ours != theirs:
                return f"A program with that fault would differ at move {move}."
        if other.keep != self._pass.keep:
            return "A program with that fault would differ at the prefix kept."
        return ""

    def _solution(self, id: str) -> str:
        known = MISCONCEPTIONS[id]
        return f"{self._wrong_step().why} The program {known.mistake}. {known.correction}"

    def _wrong_step(self) -> WrongStep:
        moves = [made.cell for made in self._pass.steps]
        wrong = first_wrong_step(self.problem, moves, self._pass.keep, _gains(self._pass))
        assert wrong is not None
        return wrong

    def _table(self) -> Grid:
        gains = [f"gain({cell})" for cell in self.problem.cells]
        return Grid(["move", *gains, "moved", "gain", "G", "area(A)", "cut"], _rows(self._pass))

    def _note(self) -> str:
        return (
            f"The window is {window_text(self.problem)}. "
            f"The program ends the pass here, and keeps {counted(self._pass.keep, 'move')}."
        )

    def _ipython_display_(self) -> None:
        from ..views.pictures.figures import draw
        from ..views.tables.dataframes import as_table

        table = as_table(self._table(), index="move")
        display(draw(self.problem), table, Pretty(self._note()))  # type: ignore[no-untyped-call]

    def __repr__(self) -> str:
        return f"<Puzzle {self.number}: {counted(len(self._pass.steps), 'move')} to check>"


def _gains(record: Pass) -> list[dict[str, Exact]]:
    """Before each move, the gains that the program claims for the cells that have yet to move."""
    moves = [step.cell for step in record.steps]
    return [
        {cell: forces.gain for cell, forces in step.before.gains.items() if cell not in moves[:m]}
        for m, step in enumerate(record.steps)
    ]


def _rows(record: Pass) -> list[list[Entry]]:
    """The table, without the marks for blocked and locked cells that would give the fault away."""
    rows = []
    for m, (step, gains) in enumerate(zip(record.steps, _gains(record), strict=True), 1):
        before = [gains.get(cell, "·") for cell in record.opening.gains]
        after = [step.cell, step.gain, step.cumulative, step.area_a, step.cut]
        rows.append([Entry(value) for value in (m, *before, *after)])
    return rows


def bug_puzzle(number: int) -> Puzzle:
    """The first pass of a program with one fault, to display and then to `check`.

    Puzzles 1 to 12 have each misconception once. Any higher number gives a new puzzle.

    Examples
    --------
    >>> fm.course.bug_puzzle(1).check(step=3, fault="no-rollback")
    ✗ Not yet. Something is wrong earlier.
    """
    if not isinstance(number, int) or number < 1:
        raise InputError(f"a puzzle's number is a whole number, 1 or more, not {number!r}.")
    if number <= len(FIRST):
        fault, name = FIRST[number - 1]
    else:
        fault, name = FIRST[int(random.Random(number).random() * len(FIRST))][0], ""
    weighted = fault == "ignores-weights" or (number > len(FIRST) and number % 3 == 0)
    problem = (
        example(name)
        if name
        else random_problem(f"bug {number}", 6, weighted=weighted, features=[fault])
    )
    return Puzzle(number, problem, MISCONCEPTIONS[fault].trace(problem).passes[0])
