"""The score of a sheet whose entries have been judged. `Rubric.rule` says it in words."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, groupby, takewhile
from statistics import fmean
from typing import NamedTuple

from ..basics.words import listing
from ..problems.sheet import GAINS, group_of
from .case import Case
from .diagnosis import Diagnosis
from .judging import Judged, in_group, with_verdict
from .misconceptions import Misconception, is_after_the_pass, misconceptions_of
from .rubric import Rubric
from .student_pass import StudentPass

MIN_SCORE_UNDER_MISCONCEPTION = 0.5  # It counts only if the sheet would score more with it.
ROW_SHARE = 0.8  # In scoring 3.0, k right rows of n earn at least this share of k/n,
MAX_FOR_ONE_ROW = 0.3  # and one row earns at most this, if the pass has three moves or more.


class Score(NamedTuple):
    value: float
    points: dict[str, float]  # Earned in each column, before the total is multiplied.
    notes: list[str]


PassScorer = Callable[[Sequence[Judged], Rubric], Score]


def percent(score: float) -> str:
    """Write a score as a rounded percentage. Only full marks are written as 100%."""
    return f"{min(100 * score, 99.9 if score < 1 else 100):.1f}%".replace(".0%", "%")


def score(case: Case, found: Diagnosis) -> Score:
    """Score the entries. If the sheet earns more under some misconception, give that instead.

    Every misconception is tried, named or not, so that no further mistake can raise a score.
    """
    is_3_0 = case.rubric.scoring == "3.0"
    best = own = score_entries(case.entries, case.rubric, _score_rows if is_3_0 else _score_pass)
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
    return _limited_for_one_row(best, case) if is_3_0 else best


def _limited_for_one_row(found: Score, case: Case) -> Score:
    moves = case.prefixes[0].moves
    if len(case.moves) != 1 or moves < 2:
        return found
    most = max(MAX_FOR_ONE_ROW, ROW_SHARE / moves)
    note = f"One row of {moves} earns at most {percent(most)}."
    return found if found.value <= most else Score(most, found.points, [note])


def score_entries(entries: Sequence[Judged], rubric: Rubric, score_pass: PassScorer) -> Score:
    """Score each pass, and take the mean."""
    passes = [score_pass(list(one), rubric) for _, one in groupby(entries, lambda e: e.in_pass)]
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
        f"{sum(working)}/{len(working)}, the share of the {rubric.terms.working} that are right "
        "or carried."
    )
    return Score(round(share * sum(working) / len(working), 4), points, [note] if share else [])


def _score_rows(entries: Sequence[Judged], rubric: Rubric) -> Score:
    """Score a pass as a whole, or score some of its rows alone if that gives more."""
    best = whole = _score_pass(entries, rubric)
    if whole.value >= ROW_SHARE:
        return whole
    asked = [entry for entry in entries if entry.column != "keep" and not entry.is_surplus]
    rows = [list(row) for _, row in groupby(asked, lambda entry: entry.step)]
    written = [row for row in rows if not with_verdict(row, "missing")]
    right = [row for row in written if all(entry.verdict == "right" for entry in row)]
    for part in (right, *(written[:last] for last in range(1, len(written) + 1))):
        alone = _score_pass(list(chain(*part)), rubric).value
        value = round(ROW_SHARE * alone * len(part) / max(len(rows), 1), 4)
        if value > best.value:
            note = (
                f"Marked alone, {len(part)} of the {len(rows)} rows would earn {percent(alone)}. "
                f"The score is {percent(ROW_SHARE)} of {len(part)}/{len(rows)} of that."
            )
            best = Score(value, whole.points, [note])
    return best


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
        rows = _rows_of_unfinished(case, state) if _is_unfinished(case) else case.rows(state)
        for row in map(misconception.entries_to_score, rows):
            entries += row
            lost += sum(_is_gain_or_base_cell(entry) and not entry.is_sound for entry in row)
            if 1 - lost / most_entries <= to_beat:
                break
        else:
            if entries and misconception.can_score(entries):
                best = max(best, score_entries(entries, case.rubric, _score_pass).value)
    return best


def _is_unfinished(case: Case) -> bool:
    """Check for a sheet of scoring 3.0 whose rows are right, as far as they go."""
    errors = {e.verdict for e in case.entries if e.is_error and e.column != "keep"}
    return case.rubric.scoring == "3.0" and errors == {"missing"}


def _rows_of_unfinished(case: Case, state: type[StudentPass]) -> list[list[Judged]]:
    """Judge right rows as a whole pass of `state`, so that a further one cannot lower the score.

    Leave out the prefix, and the rows after the end of that pass. Return no rows if the sheet stops
    before that end, or marks no prefix.
    """
    rows = list(case.rows(state))
    in_pass = list(takewhile(lambda row: not is_after_the_pass(row), rows))
    is_unmarked = with_verdict(in_group(chain(*rows), "keep"), "blank")
    if is_unmarked or with_verdict(chain(*in_pass), "missing"):
        return []
    return [row for row in in_pass if not in_group(row, "keep")]
