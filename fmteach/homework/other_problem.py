"""Noticing that a sheet answers the problem of another student."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

from ..basics.exact import number, storable
from ..basics.table import folded
from ..core.following import STATES
from ..core.problem import Problem
from ..marking import scoring_1_0
from ..marking.answers import Line
from ..marking.case import Case
from ..marking.diagnosis import Diagnosis
from ..marking.mark import Mark
from ..marking.rubric import Rubric
from ..problems.sheet import AREA, cell_of, gain_column
from .assignment import Assignment

MAX_KEYS_PER_ROW = 50  # A row that more keys than this share does not identify a problem.


def _key_lines(problem: Problem, algorithm: str) -> Iterator[Line]:
    """Work the first pass. This is faster than a run, which records every step."""
    state = STATES[algorithm](problem, problem.start)
    while tied := state.best_moves():
        move = state.move_by_rule(tied)
        free = (cell for cell in problem.cells if cell not in state.locked)
        line = {gain_column(cell, algorithm): str(state.gains[cell].gain) for cell in free}
        line |= {"moved": " ".join(move), "gain": str(state.gain_of(move))}
        state.make(move)
        cut, area = state.partition.cut, storable(state.partition.area_a)
        yield line | {"G": str(state.totals[-1]), AREA: str(area), "cut": str(cut)}


class OtherProblemFinder:
    """An index of the rows of every key, so that a sheet is tried against only a few problems."""

    def __init__(self, assignment: Assignment, rubric: Rubric) -> None:
        self.problems, self.rubric = assignment.problems, rubric
        self.are_alike = bool(assignment.settings.get("problem"))

    @cached_property
    def index(self) -> dict[int, list[str]]:
        index: dict[int, list[str]] = {}
        for id, problem in self.problems.items():
            for row_hash in self._row_hashes(list(_key_lines(problem, self.rubric.algorithm)), id):
                index.setdefault(row_hash, []).append(id)
        return index

    def _row_hashes(self, lines: list[Line], id: str) -> Iterator[int]:
        """Hash the gains of each row, and the other entries of each two neighbouring rows."""
        asked = self.rubric.columns(self.problems[id])
        gains = [column for column in asked if cell_of(column)]
        rest = [column for column in asked if column not in (*gains, "keep")]
        for step, line in enumerate(lines):
            yield hash((step, *(str(number(line.get(column, ""))) for column in gains)))
        for step, two in enumerate(pairwise(lines)):
            yield hash((step, *(folded(line.get(c, "")) for line in two for c in rest)))

    def _candidates(self, lines: list[Line], team: list[str]) -> list[str]:
        """List a few students whose keys share more rows with the sheet than the team's keys do."""
        sharing = (self.index.get(row_hash, []) for row_hash in self._row_hashes(lines, team[0]))
        votes = Counter(other for ids in sharing if len(ids) <= MAX_KEYS_PER_ROW for other in ids)
        own = max(votes[id] for id in team)
        return [other for other, count in votes.most_common(3) if count > own]

    def better_fit(self, mark: Mark, team: list[str]) -> str | None:
        """Find a student whose problem the sheet answers well, and much better than the team's."""
        answers = mark.assessment.answers
        if self.are_alike or mark.score > 0.8 or answers.moves < 2:
            return None
        # A misconception explains the errors, or the sheet is so short that it may fit by chance.
        is_explained = mark.assessment.misconceptions and not mark.review
        if mark.score >= 0.5 and (is_explained or self.rubric.first):
            return None
        for other in self._candidates(answers.passes.get(1, []), team):
            # The scoring of 1.0 replays no misconceptions, so it is much faster.
            fit = scoring_1_0.score(Case(self.problems[other], answers, self.rubric), Diagnosis({}))
            if fit.value >= max(0.85, mark.score + 0.2):
                return other
        return None
