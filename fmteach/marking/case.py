"""A sheet with its problem and rubric, and the facts that marking finds about it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ..core.problem import Problem
from .answers import Answers
from .judging import Judged, Place, judge
from .path import MoveRow, Prefix, follow
from .rubric import Rubric
from .student_pass import StudentPass


@dataclass(frozen=True)
class Case:
    problem: Problem
    answers: Answers
    rubric: Rubric

    @cached_property
    def path(self) -> tuple[MoveRow | Prefix, ...]:
        return tuple(follow(self.problem, self.answers, self.rubric))

    @cached_property
    def entries(self) -> tuple[Judged, ...]:
        """Judge every entry that a full sheet would have, by the correct algorithm."""
        return tuple(entry for row in self._judge(self.path) for entry in row)

    @cached_property
    def errors(self) -> frozenset[Place]:
        return frozenset(entry.place for entry in self.entries if entry.is_error)

    @cached_property
    def moves(self) -> list[MoveRow]:
        """List the moves that the student has written."""
        return [move for move in self.path if isinstance(move, MoveRow) and move.made and move.line]

    @cached_property
    def prefixes(self) -> list[Prefix]:
        return [item for item in self.path if isinstance(item, Prefix)]

    def rows(self, state: type[StudentPass]) -> Iterator[list[Judged]]:
        """Judge the sheet as if `state` were right, row by row, so that a caller can stop early."""
        return self._judge(follow(self.problem, self.answers, self.rubric, state))

    def _judge(self, path: Iterable[MoveRow | Prefix]) -> Iterator[list[Judged]]:
        return judge(path, set(self.rubric.columns(self.problem)), self.answers.columns)

    def has_weights(self) -> bool:
        return any(net.weight != 1 for net in self.problem.nets)

    def has_wrong_move(self) -> bool:
        return any(column == "moved" for *_, column in self.errors)

    def repeats_a_cell(self) -> bool:
        return any(move.is_repeat for move in self.moves)

    def stops_early(self) -> bool:
        return any(prefix.done < prefix.moves for prefix in self.prefixes)

    def keeps_a_whole_pass(self) -> bool:
        return any(prefix.kept == prefix.moves for prefix in self.prefixes)

    def misses_highest_total(self) -> bool:
        """Check whether a kept prefix does not end at the student's own highest, positive G."""
        for prefix in self.prefixes:
            totals = [move.own.total for move in self.moves if move.in_pass == prefix.in_pass]
            best = [m for m, total in enumerate(totals, 1) if total > 0 and total == max(totals)]
            if prefix.kept and prefix.kept not in best:
                return True
        return False
