"""The steps of marking one sheet, and all that they find, before it is cut down to feedback."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..core.following import STATES, make_move
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.trace import Pass
from . import diagnosis, scoring, scoring_1_0
from .answers import Answers
from .case import Case
from .judging import Judged
from .misconceptions import Misconception
from .path import MoveRow, Prefix
from .review import review_reasons, safe_to_name
from .rubric import Rubric

WRONG_WINDOW = (
    "You may have used another window than this problem's: your base cells fit one. Work the "
    "window out again from the balance rule: it limits {area}, the sum of the areas on that side."
)


@dataclass(frozen=True)
class Assessment:
    problem: Problem
    rubric: Rubric
    answers: Answers
    path: Sequence[MoveRow | Prefix]
    entries: Sequence[Judged]
    named: list[Misconception]
    points: dict[str, float]  # Earned in each column, out of `rubric.points`.
    score: float
    notes: list[str]
    review: list[str]

    @property
    def misconceptions(self) -> list[str]:
        return [misconception.id for misconception in self.named]

    @property
    def errors(self) -> list[Judged]:
        return [entry for entry in self.entries if entry.is_error]

    @property
    def carried(self) -> list[Judged]:
        return [entry for entry in self.entries if entry.verdict == "carried" and entry.is_listed]

    @property
    def is_blank(self) -> bool:
        return not self.answers.moves

    @cached_property
    def passes(self) -> list[Pass]:
        """Record the student's path as a trace does, for reasons and pictures."""
        passes = []
        for end in (item for item in self.path if isinstance(item, Prefix)):
            record = Recorder(STATES[self.rubric.algorithm](self.problem, end.start))
            for move in self.path:
                if isinstance(move, MoveRow) and move.made and move.in_pass == end.in_pass:
                    make_move(record, *move.made)
            passes.append(record.finish(end.by_rule))
        return passes


def assess(problem: Problem, answers: Answers, rubric: Rubric) -> Assessment:
    case = Case(problem, answers, rubric)
    path, entries = case.path, case.entries
    found = diagnosis.diagnose(case)
    score_sheet = scoring_1_0.score if rubric.scoring == "1.0" else scoring.score
    score, points, notes = score_sheet(case, found)
    points = {column: round(earned, 2) for column, earned in points.items()}
    if max(answers.passes, default=0) > path[-1].in_pass:
        notes.append(f"Marking covers no rows after pass {path[-1].in_pass}.")
    if found.window:
        notes.append(WRONG_WINDOW.format(area=problem.notation.area))
    reasons = review_reasons(case, found)
    named = safe_to_name(case, found, reasons)
    notes, review = [*notes, *answers.notes], [reason.text for reason in reasons]
    return Assessment(problem, rubric, answers, path, entries, named, points, score, notes, review)
