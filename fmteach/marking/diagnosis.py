"""Which misconceptions explain a sheet: those under which it would have fewer errors."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from ..basics.exact import apart
from ..core.rules import Window
from .case import Case
from .judging import Judged, Place
from .method import Method
from .misconceptions import MISCONCEPTIONS, Misconception, misconceptions_of
from .path import Move, Prefix
from .rubric import group_of

SYMPTOMS = {"gain": {"gains"}, "move": {"moved", "keep", "area(A)"}, "keep": {"keep"}}
GOOD_FIT = 0.7  # A wrong formula is named only if it gives this share of the gains worked out.
MARGIN = 3  # It must explain more than this many errors for each right entry that it contradicts.


class Fit(NamedTuple):
    """How well a wrong method accounts for a sheet."""

    entries: Sequence[Judged]  # The sheet, judged as if the method were right.
    explained: Set[Place]
    merit: int


class Diagnosis(NamedTuple):
    named: dict[Misconception, Fit]
    window: Window | None = None  # A wrong window that the moves keep to.


def diagnose(case: Case) -> Diagnosis:
    """The best explanations of the errors, then the best of any errors that those leave."""
    if not case.errors or not case.answers.passes:
        return Diagnosis({})
    if case.rubric.strict_ties:
        case = replace(case, rubric=replace(case.rubric, strict_ties=False))
    symptoms = {group_of(column) for _, _, column in case.errors}
    if not case.rubric.points["gains"]:
        symptoms.add("gains")
    suspects = [m for m in misconceptions_of(case.rubric) if SYMPTOMS[m.decision] & symptoms]
    suspects = [suspect for suspect in suspects if _could_show(suspect, case)]
    fits = {suspect: fit for suspect in suspects if (fit := _best_fit(suspect, case))}
    has_formula = any(idea.decision == "gain" for idea in fits)
    if not has_formula and not _fits_gains(case.entries, 0.5):
        return Diagnosis({})  # Guesses, or the answers to another problem, show no idea of moves.
    window = None
    if case.has_wrong_move and not has_formula:
        window, fits = _beside_a_wrong_window(case, fits)
    named: dict[Misconception, Fit] = {}
    while fits:
        merit = max(fit.merit for fit in fits.values())
        named |= {idea: fit for idea, fit in fits.items() if fit.merit == merit}
        explained = {place for fit in named.values() for place in fit.explained}
        fits = {idea: fit for idea, fit in fits.items() if explained.isdisjoint(fit.explained)}
    return Diagnosis(named, window)


def _could_show(suspect: Misconception, case: Case) -> bool:
    """Has the sheet what the idea always leaves behind? This spares marking it again."""
    ends = [item for item in case.path if isinstance(item, Prefix)]
    match suspect.id:
        case "ignores-weights":
            return any(net.weight != 1 for net in case.problem.nets)
        case "ignores-balance" | "blocked-is-locked":
            return case.has_wrong_move
        case "moves-locked":
            return any(move.is_repeat for move in _made(case))
        case "stops-at-negative":
            return any(end.done < end.moves for end in ends)
        case "no-rollback":
            return any(end.kept == end.moves for end in ends)
        case "best-single-gain":
            return not all(_keeps_highest_total(end, case) for end in ends if end.kept)
    return True


def _best_fit(suspect: Misconception, case: Case) -> Fit | None:
    is_formula = suspect.decision == "gain"
    fits = [fit for method in suspect.methods if (fit := _fit(method, case, is_formula))]
    if suspect.id == "moves-locked":  # Once is proof, whatever the other moves do.
        repeats = {entry.place for entry in case.entries if entry.verdict == "locked"}
        fits += [Fit(case.entries, repeats, len(repeats))] if repeats else []
    best = max(fits, key=lambda fit: fit.merit, default=None)
    return best if best and _is_borne_out(suspect, best, case) else None


def _fit(method: type[Method], case: Case, is_formula: bool = False) -> Fit | None:
    """Mark the sheet again by `method`, but give up once the sheet goes against it too often."""
    errors, entries, contrary, misfits = case.errors, [], set[Place](), 0
    most_misfits = (1 - GOOD_FIT) * len(_worked(case.entries)) if is_formula else 0
    for row in case.rows(method):
        entries += row
        contrary |= _errors(row) - errors
        if is_formula:
            misfits += sum(entry.verdict == "wrong" for entry in _worked(row))
        if misfits > most_misfits or MARGIN * len(contrary) >= len(errors):
            return None
    standing = {entry.place for entry in entries if entry.is_error or entry.verdict == "unjudged"}
    standing |= _unread(case)
    passes = max((entry.in_pass for entry in entries), default=1)
    explained = {place for place in errors - standing if place[0] <= passes}
    if len(explained) <= MARGIN * len(contrary):
        return None
    return Fit(entries, explained, len(explained) - len(contrary))


def _is_borne_out(suspect: Misconception, fit: Fit, case: Case) -> bool:
    """Does the sheet show the idea itself, and not just errors that the idea would excuse?"""
    if suspect.decision == "gain":
        lines = case.rubric.lines(case.problem, case.answers, 1)
        written = {v for line in lines for c, v in line.items() if c.startswith("gain")}
        return len(written) > 1 and _fits_gains(fit.entries, GOOD_FIT)
    if suspect.id == "stops-at-negative":
        return not any(entry.is_surplus for entry in fit.entries)
    return True


def _keeps_highest_total(end: Prefix, case: Case) -> bool:
    """Does the pass keep the student's own highest G, in the window or not?"""
    totals = [move.own.total for move in _made(case) if move.in_pass == end.in_pass]
    return end.kept <= len(totals) and totals[end.kept - 1] == max(totals) > 0


def _made(case: Case) -> list[Move]:
    return [move for move in case.path if isinstance(move, Move) and move.base and move.line]


def _beside_a_wrong_window(
    case: Case, fits: dict[Misconception, Fit]
) -> tuple[Window | None, dict[Misconception, Fit]]:
    """A window by which every base cell is right, and those of `fits` that it leaves standing."""
    whole = {idea.id for idea, fit in fits.items() if _fits_moves(fit.entries)}
    if whole - {"counts-cells"}:
        return None, fits  # No window does better, and one that never blocks a cell is none.
    for window in _narrowest_windows(case):
        method = Method.within(window)
        fit = _fit(method, case) if all(map(_fits_moves, case.rows(method))) else None
        if not fit:
            continue
        is_centred = window.target == case.problem.window.target
        if not is_centred and len(fit.explained) < 2:
            continue  # Some window excuses almost any one slip.
        rivals = {idea: f.merit for idea, f in fits.items() if f.explained & fit.explained}
        # A narrow window can make the sides take turns just as counting cells does. Where both
        # fit to the last entry, the student is told of both.
        counting = MISCONCEPTIONS["counts-cells"]
        is_counting = counting in fits and not _errors(fits[counting].entries)
        if all(merit < fit.merit for idea, merit in rivals.items() if idea != counting):
            beaten = rivals.keys() - {counting} if is_counting else rivals
            return window, {idea: f for idea, f in fits.items() if idea not in beaten}
    return None, fits


def _fits_moves(entries: Sequence[Judged]) -> bool:
    return not any(entry.column == "moved" and entry.is_error for entry in entries)


def _narrowest_windows(case: Case) -> Iterator[Window]:
    """Those that hold the student's areas: around the right target, then around any."""
    areas, target = [move.after.area for move in _made(case)], case.problem.window.target
    if len(areas) < 2:
        return
    # From a start outside their window, the first moves may only bring the area closer to it.
    for reach in sorted({apart(area, target) for area in areas}, reverse=True)[:3]:
        yield Window(target - reach, target + reach)
    if min(areas) + max(areas) != 2 * target:
        yield Window(min(areas), max(areas))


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
