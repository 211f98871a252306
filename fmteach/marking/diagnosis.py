"""Finding the misconceptions that explain a sheet. With them, it would have fewer errors."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from ..basics.exact import apart
from ..core.rules import Window
from ..problems.sheet import AREA, GAINS, group_of, is_gain
from .case import Case
from .judging import Judged, Place, with_verdict
from .misconceptions import Misconception, misconceptions_of
from .student_pass import StudentPass
from .wrong_passes import pass_with_window

# The columns in which a wrong decision of each kind leads to errors.
AFFECTED_COLUMNS = {
    "gain": {GAINS},
    "pair gain": {"gain", "moved", "G", "cut"},
    "move": {"moved", "keep", AREA},
    "keep": {"keep"},
}
MIN_GAINS_BY_FORMULA = 0.7  # A wrong formula is named only if it gives this share of the gains.
ERRORS_PER_CONTRADICTION = 3  # More errors must be explained for each right entry contradicted.


class Fit(NamedTuple):
    """How well a wrong pass explains a sheet."""

    entries: Sequence[Judged]  # The sheet, judged as if that pass were right.
    explained: Set[Place]
    merit: int  # The errors that it explains, less the right entries that it contradicts.


Fits = dict[Misconception, Fit]


class Diagnosis(NamedTuple):
    named: Fits
    window: Window | None = None  # A wrong window with which the student's moves are right.


def diagnose(case: Case) -> Diagnosis:
    if not case.errors or not case.answers.passes:
        return Diagnosis({})
    if case.rubric.strict_ties:
        case = replace(case, rubric=replace(case.rubric, strict_ties=False))
    fits = {m: fit for m in _possible_misconceptions(case) if (fit := _best_fit(m, case))}
    if any(_is_formula(misconception, case) for misconception in fits):
        return Diagnosis(_best_explanations(fits, case))
    if not _fits_gains(case.entries, 0.5):
        return Diagnosis({})  # The gains are guesses or from another problem, so name nothing.
    window = None
    if case.rubric.algorithm == "fm" and case.has_wrong_move():
        window, fits = _find_wrong_window(case, fits)
    return Diagnosis(_best_explanations(fits, case), window)


def _is_formula(misconception: Misconception, case: Case) -> bool:
    """Check whether it changes most gains. Without D values, those are the gains of the pairs."""
    has_only_pairs = not case.rubric.points[GAINS]
    return misconception.decision in (("gain", "pair gain") if has_only_pairs else ("gain",))


def _possible_misconceptions(case: Case) -> list[Misconception]:
    columns = {group_of(column) for _, _, column in case.errors}
    if not case.rubric.points[GAINS]:
        columns.add(GAINS)
    known = misconceptions_of(case.rubric)
    return [m for m in known if AFFECTED_COLUMNS[m.decision] & columns and m.is_possible(case)]


def _best_explanations(fits: Fits, case: Case) -> Fits:
    """Choose the best fits, then the best of those that explain other errors, and so on."""
    fits = {m: fit for m, fit in fits.items() if _explains_choices(m, fit, case)}
    named: Fits = {}
    while fits:
        merit = max(fit.merit for fit in fits.values())
        named |= {m: fit for m, fit in fits.items() if fit.merit == merit}
        explained = {place for fit in named.values() for place in fit.explained}
        fits = {m: fit for m, fit in fits.items() if explained.isdisjoint(fit.explained)}
    return named


def _explains_choices(misconception: Misconception, fit: Fit, case: Case) -> bool:
    """Check that a wrong way to choose moves leaves no base cell wrong, or one of four or more."""
    if misconception.decision != "move" or misconception.proof(case):
        return True
    wrong = [entry for entry in with_verdict(fit.entries, "wrong") if entry.column == "moved"]
    return not wrong or (len(wrong) == 1 and len(fit.explained) >= ERRORS_PER_CONTRADICTION)


def _best_fit(misconception: Misconception, case: Case) -> Fit | None:
    is_formula = _is_formula(misconception, case)
    states = misconception.state, *misconception.variants
    fits = [fit for state in states if (fit := _fit(state, case, is_formula))]
    if proof := misconception.proof(case):
        fits.append(Fit(case.entries, proof, len(proof)))
    best = max(fits, key=lambda fit: fit.merit, default=None)
    if not best or misconception.is_contradicted(best.entries):
        return None
    return best if not is_formula or _shows_formula(best, case) else None


def _shows_formula(fit: Fit, case: Case) -> bool:
    """Check that most gains follow the wrong formula, and that they are not all one number."""
    lines = case.rubric.lines(case.problem, case.answers, 1)
    written = {text for line in lines for column, text in line.items() if is_gain(column)}
    return len(written) > 1 and _fits_gains(fit.entries, MIN_GAINS_BY_FORMULA)


def _fit(state: type[StudentPass], case: Case, is_formula: bool = False) -> Fit | None:
    """Mark the sheet again as if `state` were right. Stop when too many entries contradict it."""
    errors, entries, contrary, misfits = case.errors, [], set[Place](), 0
    most_misfits = (1 - MIN_GAINS_BY_FORMULA) * len(_worked(case.entries)) if is_formula else 0
    for row in case.rows(state):
        entries += row
        contrary |= _errors(row) - errors
        if is_formula:
            misfits += len(with_verdict(_worked(row), "wrong"))
        if misfits > most_misfits or ERRORS_PER_CONTRADICTION * len(contrary) >= len(errors):
            return None
    remaining = {entry.place for entry in entries if entry.is_error or entry.verdict == "unjudged"}
    passes = max((entry.in_pass for entry in entries), default=1)
    explained = {place for place in errors - remaining - _unread(case) if place[0] <= passes}
    if len(explained) <= ERRORS_PER_CONTRADICTION * len(contrary):
        return None
    return Fit(entries, explained, len(explained) - len(contrary))


def _find_wrong_window(case: Case, fits: Fits) -> tuple[Window | None, Fits]:
    """Find a window that makes every base cell right. Drop the `fits` that explain less than it."""
    for window, fit in _fitting_windows(case, fits):
        rivals = {m: other for m, other in fits.items() if other.explained & fit.explained}
        if all(m.looks_like_wrong_window or rivals[m].merit < fit.merit for m in rivals):
            # If a misconception that looks the same explains every entry, the student hears both.
            tied = [m for m in rivals if m.looks_like_wrong_window and not _errors(fits[m].entries)]
            return window, {m: fits[m] for m in fits if m in tied or m not in rivals}
    return None, fits


def _fitting_windows(case: Case, fits: Fits) -> Iterator[tuple[Window, Fit]]:
    """Try narrow windows that hold the student's areas. Those around the right target go first."""
    if any(_fits_moves(fit.entries) for m, fit in fits.items() if not m.looks_like_wrong_window):
        return  # A misconception already explains every base cell.
    areas, target = [move.after.area for move in case.moves], case.problem.window.target
    if len(areas) < 2:
        return
    # From a start outside their window, the first moves may only bring the area closer to it.
    distances = sorted({apart(area, target) for area in areas}, reverse=True)[:3]
    windows = [Window(target - distance, target + distance) for distance in distances]
    if min(areas) + max(areas) != 2 * target:
        windows.append(Window(min(areas), max(areas)))
    for window in windows:
        state = pass_with_window(window)
        fit = _fit(state, case) if all(map(_fits_moves, case.rows(state))) else None
        # One error is too little to show another target: some window explains almost any one.
        if fit and (window.target == target or len(fit.explained) > 1):
            yield window, fit


def _fits_moves(entries: Sequence[Judged]) -> bool:
    return not any(entry.column == "moved" and entry.is_error for entry in entries)


def _unread(case: Case) -> set[Place]:
    columns = case.answers.columns
    return {e.place for e in case.entries if e.verdict == "unreadable" or e.column not in columns}


def _errors(entries: Sequence[Judged]) -> set[Place]:
    return {entry.place for entry in entries if entry.is_error}


def _worked(entries: Sequence[Judged]) -> list[Judged]:
    return [entry for entry in entries if entry.is_worked and not entry.is_surplus]


def _fits_gains(entries: Sequence[Judged], share: float) -> bool:
    answered = [e.is_sound for e in _worked(entries) if e.is_sound or e.verdict == "wrong"]
    return sum(answered) >= share * len(answered)
