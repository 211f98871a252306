"""The scoring of release 1.0, which its assignments keep. Its scores must never change."""

from collections import Counter
from collections.abc import Sequence

from ..problems.sheet import GAINS, group_of
from .case import Case
from .diagnosis import Diagnosis
from .judging import Judged, in_group, with_verdict
from .rubric import Rubric
from .scoring import Score

WORKED_WEIGHT = 3  # Of a gain that must be computed, unless it is 0, which is easy to guess.
# Carried entries earn nothing if half the gains are wrong, and everything if two thirds are right.
NO_TRUST, FULL_TRUST = 1 / 2, 2 / 3


def score(case: Case, found: Diagnosis) -> Score:
    trust, notes = 0.0, []  # Without the moved cells, carried entries earn nothing.
    if "moved" in case.answers.columns:
        formulas = [fit.entries for m, fit in found.named.items() if m.decision == "gain"]
        trust = max(map(_trust_in, [case.entries, *formulas]))
        notes = _notes_on(case.entries, trust)
    points = _points_of(case.entries, case.rubric, trust)
    possible = sum(case.rubric.points[column] for column in points)
    return Score(round(sum(points.values()) / possible, 4) if possible else 1.0, points, notes)


def _trust_in(entries: Sequence[Judged]) -> float:
    """Compute the share of their points that carried entries keep. It needs mostly right gains."""
    worked = [entry.is_sound for entry in entries if entry.is_worked and not entry.is_surplus]
    if not worked:
        return 1
    return min(1, max(0, (sum(worked) / len(worked) - NO_TRUST) / (FULL_TRUST - NO_TRUST)))


def _points_of(entries: Sequence[Judged], rubric: Rubric, trust: float) -> dict[str, float]:
    asked, lost, carried = Counter[str](), Counter[str](), Counter[str]()
    for entry in entries:
        group = group_of(entry.column)
        weight = WORKED_WEIGHT if entry.is_worked and group == GAINS and entry.expected else 1
        if not entry.is_surplus:
            asked[group] += weight
        if entry.verdict != "right" and (group == "moved" or not entry.is_surplus):
            (carried if entry.verdict == "carried" else lost)[group] += weight
    lost["moved"] -= _replaced_moves(entries)
    points = {}
    for column, worth in rubric.points.items():
        cost = lost[column] + (1 - trust) * carried[column]
        if asked[column] or cost:
            points[column] = worth * max(0, 1 - cost / max(asked[column], 1))
    return points


def _replaced_moves(entries: Sequence[Judged]) -> int:
    """Count the extra rows that stand in place of a missing move. The two lose points once."""
    moves = in_group(entries, "moved")
    extra = Counter(e.in_pass for e in moves if e.is_surplus and not e.is_sound)
    missing = Counter(e.in_pass for e in with_verdict(entries, "missing"))
    return (extra & missing).total()


def _notes_on(entries: Sequence[Judged], trust: float) -> list[str]:
    if trust == 1 or not with_verdict(entries, "carried"):
        return []
    share = f"only {int(100 * trust)}%" if trust else "none"
    return [
        "Under two thirds of the gains that had to be worked out are right, so carried entries "
        f"keep {share} of their marks."
    ]
