"""The score of a sheet whose entries have been judged. `Rubric.rule` says it in words."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from ..basics.words import listing
from ..problems.sheet import GAINS, group_of
from .case import Case
from .diagnosis import Diagnosis
from .judging import Judged
from .misconceptions import Misconception, misconceptions_of
from .rubric import Rubric

MIN_SCORE_UNDER_MISCONCEPTION = 0.5  # It counts only if the sheet would score more with it.


class Score(NamedTuple):
    value: float
    points: dict[str, float]  # Earned in each column, before the total is multiplied.
    notes: list[str]


def percent(score: float) -> str:
    """Write a score as a rounded percentage. Only full marks are written as 100%."""
    return f"{min(100 * score, 99.9 if score < 1 else 100):.1f}%".replace(".0%", "%")


def score(case: Case, found: Diagnosis) -> Score:
    """Score the entries. If the sheet earns more under some misconception, give that instead.

    Every misconception is tried, named or not, so that no further mistake can raise a score.
    """
    best = own = score_entries(case.entries, case.rubric)
    # Trying the named ones first only saves time.
    for misconception in dict.fromkeys([*found.named, *misconceptions_of(case.rubric)]):
        share, fit = misconception.score_share, found.named.get(misconception)
        is_ruled_out = misconception.scores_only_if_possible and not misconception.is_possible(case)
        if share <= best.value or not case.answers.moves or is_ruled_out:
            continue
        explains_all = fit and all(entry.is_sound for entry in fit.entries)
        to_beat = max(MIN_SCORE_UNDER_MISCONCEPTION, best.value / share)
        as_if = 1.0 if explains_all else _score_as_if(misconception, case, to_beat)
        if as_if > to_beat:
            note = (
                f"By its entries alone the sheet earns {percent(own.value)}. It would earn "
                f"{percent(as_if)} if one common wrong idea were right, and "
                f"{percent(share)} of that is its score."
            )
            best = Score(round(share * as_if, 4), own.points, [note])
    return best


def score_entries(entries: Sequence[Judged], rubric: Rubric) -> Score:
    """Score each pass, and take the mean."""
    passes = [_score_pass(list(one), rubric) for _, one in groupby(entries, lambda e: e.in_pass)]
    if len(passes) < 2:
        return passes[0] if passes else Score(1.0, {}, [])  # The pass has no moves.
    columns = [column for column in rubric.points if any(column in one.points for one in passes)]
    points = {c: fmean(one.points.get(c, 0) for one in passes) for c in columns}
    each = listing((percent(one.value) for one in passes), len(passes))
    value = round(fmean(one.value for one in passes), 4)
    notes = [f"The score is the mean of the passes: {each}."] if value < 1 else []
    return Score(value, points, notes)


def _score_pass(entries: Sequence[Judged], rubric: Rubric) -> Score:
    counted = [entry for entry in entries if _counts(entry)]
    asked = Counter(group_of(entry.column) for entry in counted)
    sound = Counter(group_of(entry.column) for entry in counted if entry.is_sound)
    points = {c: worth * sound[c] / asked[c] for c, worth in rubric.points.items() if asked[c]}
    if not points:
        return Score(1.0, {}, [])
    share = sum(points.values()) / sum(rubric.points[column] for column in points)
    working = [entry.is_sound for entry in counted if _is_gain_or_base_cell(entry)]
    if all(working):
        return Score(round(share, 4), points, [])
    note = (
        f"The entries earn {percent(share)} of the points. That is multiplied by "
        f"{sum(working)}/{len(working)}, the share of the gains and base cells that are right "
        "or carried."
    )
    return Score(round(share * sum(working) / len(working), 4), points, [note] if share else [])


def _counts(entry: Judged) -> bool:
    """Check whether an entry counts. A copied gain or an extra move counts only if it is wrong."""
    if entry.is_surplus:
        return entry.column == "moved" and not entry.is_sound
    return entry.is_worked or group_of(entry.column) != GAINS or not entry.is_sound


def _is_gain_or_base_cell(entry: Judged) -> bool:
    return entry.is_worked or group_of(entry.column) in (GAINS, "moved")


def _score_as_if(misconception: Misconception, case: Case, to_beat: float) -> float:
    """Score the sheet as if the misconception were right. Give 0 if it cannot pass `to_beat`."""
    cells, best = len(case.problem.cells), 0.0
    most_entries = case.rubric.passes * cells * (cells + 3) / 2  # All gains and base cells.
    for state in (misconception.state, *misconception.variants):
        entries: list[Judged] = []
        lost = 0
        for row in map(misconception.entries_to_score, case.rows(state)):
            entries += row
            lost += sum(_is_gain_or_base_cell(entry) and not entry.is_sound for entry in row)
            if 1 - lost / most_entries <= to_beat:
                break
        else:
            if entries and misconception.can_score(entries):
                best = max(best, score_entries(entries, case.rubric).value)
    return best
