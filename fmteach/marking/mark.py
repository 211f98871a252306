"""Marking one sheet: the score, the errors with their reasons, and the misconceptions."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike as AnyPath
from typing import Any

from ..basics.errors import InputError
from ..basics.table import tidy_rows
from ..basics.text import read_bytes
from ..core.problem import Problem
from ..files import Given, algorithm_of, open_for
from .answers import Answers
from .assessment import assess
from .feedback import Feedback
from .reading.tables import Tab
from .rubric import Rubric
from .sheet import MAX_SHEET_BYTES, Sheet, find_sheet, parse_sheet


class Mark(Feedback):
    """A `score` from 0 to 1, with the errors that explain it, as `fmteach grade --json` prints."""

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from .pages import mark_html

        return mark_html(self)


def grade(
    problem: Given,
    sheet: Any,
    *,
    passes: int = 1,
    points: Mapping[str, float] | None = None,
    strict_ties: bool = False,
    feedback: str = "full",
    scoring: str = "3.0",
    first: int | None = None,
    algorithm: str | None = None,
    cliques: bool | str = False,
) -> Mark:
    """Mark an answer sheet along the student's own path, so that a mistake costs once.

    Parameters
    ----------
    problem : Problem, path or the name of an example
    sheet : path, `answer_sheet`, DataFrame, or list of rows with a header
        A file may be CSV, a workbook, Markdown or other text, or a zip that holds one.
    passes : int
        How many passes are asked for.
    points : dict, optional
        Other points for any of "gains", "moved", "gain", "G", "area(A)", "cut" and "keep". A
        column worth 0 is not asked for.
    strict_ties : bool
        Demand the problem's tie and prefix rules, where by default any tied choice is right.
    feedback : {"full", "where", "score"}
        "where" shows the places of errors but no right values. "score" shows only the score.
    scoring : {"3.0", "2.0", "1.0"}
        "2.0" and "1.0" give the scores of those releases.
    first : int, optional
        Ask for only so many moves of the first pass, and for no prefix.
    algorithm : {"fm", "kl"}, optional
        By default FM, or the algorithm of a trace. For "kl", `cliques` is as for `run_kl`.

    Returns
    -------
    Mark
        It has `score` (0 to 1), `errors`, `carried`, `misconceptions`, `notes`, `review` and
        `to_dict()`. `review` says why a person must look. The score is final when it is empty.

    Examples
    --------
    >>> rows = [["moved", "keep"], ["a"], ["c"], ["b"], ["d"], ["e", "x"]]
    >>> fm.grade("five-cell", rows).misconceptions
    ['no-rollback']
    """
    algorithm = algorithm_of(problem, algorithm)
    problem = open_for(algorithm, problem, cliques)
    rubric = Rubric(passes, points or {}, strict_ties, scoring, first, algorithm)
    answers = open_sheet(sheet).answers(problem, algorithm)
    if answers.is_for_other_algorithm:
        answers = replace(answers, notes=("Choose the algorithm with algorithm= (--algorithm).",))
    return mark_answers(problem, answers, rubric, feedback)


def open_sheet(sheet: Any) -> Sheet:
    sheet = getattr(sheet, "_unsaved", None) or sheet
    if isinstance(sheet, str | AnyPath):  # An `answer_sheet` is the path of its file.
        return parse_sheet(read_bytes(sheet, MAX_SHEET_BYTES), sheet)
    if hasattr(sheet, "to_csv"):  # A pandas DataFrame, such as `move_table` gives.
        return parse_sheet(sheet.to_csv().encode(), "the table")
    if not isinstance(sheet, list | tuple) or not all(isinstance(r, list | tuple) for r in sheet):
        raise InputError(f"a sheet is a file or a list of lists, not this {type(sheet).__name__}.")
    cells = (["" if value is None else str(value) for value in row] for row in sheet)
    return find_sheet([Tab(None, "", tidy_rows(enumerate(cells, 1)))])


def mark_answers(problem: Problem, answers: Answers, rubric: Rubric, level: str = "full") -> Mark:
    return Mark.of(assess(problem, answers, rubric), level)
