"""The score of a sheet whose entries have been judged. `Rubric.rule` says it in words."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from ..basics.words import listing
from .case import Case
from .diagnosis import Diagnosis
from .judging import Judged
from .misconceptions import Misconception, misconceptions_of
from .rubric import Rubric, group_of
from .wording import percent

MOST = 0.5  # A misconception counts only if the sheet would score more than this by it.


class Score(NamedTuple):
    value: float
    points: dict[str, float]  # Earned in each column, before anything multiplies them.
    notes: list[str]


def plain(case: Case) -> Score:
    return _of_entries(case.entries, case.rubric)


def score(case: Case, found: Diagnosis) -> Score:
    """The sheet's own score, or what a misconception assures it of if that is more.

    Every misconception is tried, named or not, so that no further mistake can raise a score.
    Trying the named ones first only saves time.
    """
    best = own = plain(case)
    for idea in dict.fromkeys([*found.named, *misconceptions_of(case.rubric)]):
        is_idle = idea.id == "blocked-is-locked" and not case.has_wrong_move
        if idea.assures > best.value and case.answers.moves and not is_idle:
            fit = found.named.get(idea)
            is_whole = fit and all(entry.is_sound for entry in fit.entries)
            to_beat = max(MOST, best.value / idea.assures)
            as_if = 1.0 if is_whole else _as_if(idea, case, to_beat)
            if as_if > to_beat:
                note = (
                    f"By its entries alone the sheet earns {percent(own.value)}. It would earn "
                    f"{percent(as_if)} if one common wrong idea were right, and "
                    f"{percent(idea.assures)} of that is its score."
                )
                best = Score(round(idea.assures * as_if, 4), own.points, [note])
    return best


def _of_entries(entries: Sequence[Judged], rubric: Rubric) -> Score:
    """The mean over the passes."""
    passes = [_of_pass(list(one), rubric) for _, one in groupby(entries, lambda e: e.in_pass)]
    if len(passes) < 2:
        return passes[0] if passes else Score(1.0, {}, [])  # No cell may move, and none does.
    columns = [column for column in rubric.points if any(column in one.points for one in passes)]
    points = {c: fmean(one.points.get(c, 0) for one in passes) for c in columns}
    each = listing((percent(one.value) for one in passes), len(passes))
    value = round(fmean(one.value for one in passes), 4)
    return Score(
        value, points, [f"The score is the mean of the passes: {each}."] if value < 1 else []
    )


def _of_pass(entries: Sequence[Judged], rubric: Rubric) -> Score:
    counted = [entry for entry in entries if _counts(entry)]
    asked = Counter(group_of(entry.column) for entry in counted)
    sound = Counter(group_of(entry.column) for entry in counted if entry.is_sound)
    points = {c: worth * sound[c] / asked[c] for c, worth in rubric.points.items() if asked[c]}
    if not points:
        return Score(1.0, {}, [])
    share = sum(points.values()) / sum(rubric.points[column] for column in points)
    working = [entry.is_sound for entry in counted if _is_working(entry)]
    if all(working):
        return Score(round(share, 4), points, [])
    note = (
        f"The entries earn {percent(share)} of the points. That is multiplied by "
        f"{sum(working)}/{len(working)}, the share of the gains and base cells that are right "
        "or carried."
    )
    return Score(round(share * sum(working) / len(working), 4), points, [note] if share else [])


def _counts(entry: Judged) -> bool:
    """A gain that is copied down, or a move too many, can lose marks but earns none."""
    if entry.is_surplus:
        return entry.column == "moved" and not entry.is_sound
    return entry.is_worked or group_of(entry.column) != "gains" or not entry.is_sound


def _is_working(entry: Judged) -> bool:
    return entry.is_worked or group_of(entry.column) in ("gains", "moved")


def _as_if(idea: Misconception, case: Case, to_beat: float) -> float:
    """The sheet's score if `idea` were right, or 0 once it is clear that it is not `to_beat`."""
    cells, best = len(case.problem.cells), 0.0
    most_working = case.rubric.passes * cells * (cells + 3) / 2
    for method in idea.methods:
        entries: list[Judged] = []
        lost = 0
        for row in case.rows(method):
            is_over = any(e.column == "moved" and e.expected is None for e in row)
            if is_over and idea.id == "stops-at-negative":
                continue  # Or else to leave out these rows would raise the score.
            if not is_over and idea.id == "moves-locked":
                row = [entry._replace(is_surplus=False) for entry in row]
            entries += row
            lost += sum(_is_working(entry) and not entry.is_sound for entry in row)
            if 1 - lost / most_working <= to_beat:
                break
        else:
            # With no prefix marked, a short sheet is unfinished work and not a finished pass.
            is_open = any(e.column == "keep" and e.verdict == "blank" for e in entries)
            if entries and not (is_open and idea.id == "stops-at-negative"):
                best = max(best, _of_entries(entries, case.rubric).value)
    return best
