"""Why a person must look before a score counts, and which misconceptions may be named till then.

Right work that was not understood loses marks. So anything that was not understood is a reason for
review if a mark is lost. A second attempt, a second answer or an attachment is always a reason.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..basics.exact import number
from ..basics.words import listing
from ..core.following import STATES
from ..core.problem import Problem
from ..problems.sheet import AREA, GAINS, OUTCOME_COLUMNS, cell_of, column_name, is_gain
from .answers import ReviewReason, is_pair_of_one_side
from .case import Case
from .diagnosis import Diagnosis
from .judging import Judged, in_group, with_verdict
from .misconceptions import Misconception


def review_reasons(case: Case, found: Diagnosis) -> list[ReviewReason]:
    if case.answers.is_for_other_algorithm:
        return [reason for reason in case.answers.review if reason.about in ("algorithm", "file")]
    lost = {column for _, _, column in case.errors}
    reasons = [reason for reason in case.answers.review if _may_change_mark(reason, case, lost)]
    reasons += [*_unread_entries(case), *_unclear_entries(case)]
    if lost and case.answers.moves:
        entries = _unexplained_entries(case, found)
        reasons += [*_mostly_wrong(case, entries), *_blank_gains(case, entries)]
        reasons += [*_blanks(case, entries), *_pairs_of_one_side(case)]
        if case.rubric.scoring == "3.0":
            reasons += _one_gain_throughout(case)
    return reasons


def _may_change_mark(reason: ReviewReason, case: Case, lost: set[str]) -> bool:
    if reason.about == "keep":
        return "keep" in lost or (reason.always and case.rubric.points["keep"] > 0)
    if reason.about == "extra":  # A column with no answers in it can only explain an empty box.
        return any(entry.is_error and entry.verdict == "blank" for entry in case.entries)
    return reason.always or bool(lost)


def _one_gain_throughout(case: Case) -> Iterator[ReviewReason]:
    """Find a sheet of zeros. Much of it is carried, although no gain was computed."""
    gains = [entry for entry in case.entries if is_gain(entry.column) and entry.given]
    is_same = len(gains) > 1 and len({number(entry.given) for entry in gains}) == 1
    if is_same and with_verdict(gains, "wrong"):
        yield ReviewReason("entry", f"Every gain is {gains[0].given}. They may not be computed.")


def _pairs_of_one_side(case: Case) -> Iterator[ReviewReason]:
    """Find a pair that cannot be swapped. Later errors may come from following another pair."""
    for row in case.moves:
        before = set(row.after.side_a) ^ set(row.made)
        if len(case.errors) > 1 and is_pair_of_one_side(row.named, before):
            text = f"The cells of swap {row.step} are on one side, so it could not be followed."
            yield ReviewReason("moved", text)


def safe_to_name(
    case: Case, found: Diagnosis, reasons: Sequence[ReviewReason]
) -> list[Misconception]:
    """List the misconceptions found, without those that depend on an unread part."""
    about = {"column" if reason.about == "extra" else reason.about for reason in reasons}
    if about & {"attempt", "moved"} or {"column", "absent"} <= about:
        return []
    named = list(found.named)
    if "rows" in about:
        named = [m for m in named if m.decision == "gain"]
    if "keep" in about:
        named = [m for m in named if not m.depends_on_prefix()]
    return [] if _many_gains_unread(case, "rows" in about) else named


def _many_gains_unread(case: Case, has_unread_rows: bool) -> bool:
    unread = ("unreadable", "blank", "missing") if has_unread_rows else ("unreadable",)
    is_unread = [entry.verdict in unread for entry in case.entries if entry.is_worked]
    return 3 * sum(is_unread) > len(is_unread)


def _unexplained_entries(case: Case, found: Diagnosis) -> list[Judged]:
    explained = {place for fit in found.named.values() for place in fit.explained}
    entries = [e for e in case.entries if e.column in case.answers.columns and e.is_listed]
    return [e for e in entries if e.place not in explained and not e.is_surplus]


def _unread_entries(case: Case) -> Iterator[ReviewReason]:
    if absent := [c for c in case.rubric.columns(case.problem) if c not in case.answers.columns]:
        names = listing((column_name(column, case.problem) for column in absent), 12)
        yield ReviewReason("absent", f"The sheet has no column for {names}.")
    if unreadable := with_verdict(case.entries, "unreadable"):
        about = "moved" if in_group(unreadable, "moved") else "entry"
        yield ReviewReason(about, f"This cannot be read: {_places(unreadable, case)}.")


def _unclear_entries(case: Case) -> Iterator[ReviewReason]:
    if pairs := [entry for entry in case.entries if _may_be_two_numbers(entry, case.problem)]:
        yield ReviewReason("entry", f"This may be two numbers and not one: {_places(pairs, case)}.")
    repeats = with_verdict(case.entries, "locked")
    if any(entry.expected is None and entry.step > len(case.problem.cells) for entry in repeats):
        yield ReviewReason("rows", "The rows after the end of the pass may show the rollback.")
    if with_verdict(case.entries, "several"):
        yield ReviewReason("keep", "More than one move is marked in the keep column.")


def _places(entries: Sequence[Judged], case: Case) -> str:
    move = case.rubric.terms.move
    return listing((f'"{entry.given[:40]}" at {move} {entry.step}' for entry in entries), 4)


def _may_be_two_numbers(entry: Judged, problem: Problem) -> bool:
    """Check for "2/1" or "1,2" in a problem that has only whole numbers."""
    is_split = "/" in entry.given or ("," in entry.given and entry.verdict == "wrong")
    if not is_split or entry.column in ("moved", "keep") or entry.verdict == "unreadable":
        return False
    sizes = problem.areas.values() if entry.column == AREA else (n.weight for n in problem.nets)
    return all(isinstance(size, int) for size in sizes)


def _mostly_wrong(case: Case, entries: Sequence[Judged]) -> Iterator[ReviewReason]:
    """Find columns that are mostly wrong. The student may have used another layout."""
    for column in OUTCOME_COLUMNS:
        verdicts = [entry.verdict for entry in in_group(entries, column)]
        if verdicts.count("wrong") > 1 and 2 * verdicts.count("right") < len(verdicts):
            text = f"Most of the column {column_name(column, case.problem)} does not fit."
            yield ReviewReason("entry", f"{text} It may mean something else.")
    gains = in_group(entries, GAINS)
    wrong = with_verdict(gains, "wrong")
    is_varied = len({entry.given for entry in gains if entry.given}) > 1
    if is_varied and len(wrong) > 3 and 2 * len(wrong) >= sum(e.is_worked for e in gains):
        text = f"Most {case.rubric.terms.gain}s do not fit. They may be laid out in another way."
        yield ReviewReason("rows", text)


def _blank_gains(case: Case, entries: Sequence[Judged]) -> Iterator[ReviewReason]:
    gains = in_group(entries, GAINS)
    blank = with_verdict(gains, "blank")
    if 0 < len(blank) < len(gains) and (len(blank) > 1 or _is_base_or_blocked(blank[0], case)):
        meaning = "an unchanged gain, a blocked cell or the base cell"
        if case.rubric.algorithm == "kl":
            meaning = "an unchanged value, or a cell of the pair"
        text = f"Some {case.rubric.terms.gain}s are blank. That may stand for {meaning}."
        yield ReviewReason("rows", text)


def _blanks(case: Case, entries: Sequence[Judged]) -> Iterator[ReviewReason]:
    """Find other boxes that the student may have left empty on purpose."""
    for column in ("G", "cut"):
        down = pairwise(in_group(entries, column))
        if any(a.is_sound and b.verdict == "blank" and a.expected == b.expected for a, b in down):
            yield ReviewReason("entry", f"A blank in the column {column} may stand for no change.")
    if len(with_verdict(in_group(entries, "moved"), "blank")) > 1:
        terms = case.rubric.terms
        text = f"Some {terms.choice}s are not named. A sign on a {terms.gain} may show them."
        yield ReviewReason("moved", text)


def _is_base_or_blocked(gain: Judged, case: Case) -> bool:
    move = next(m for m in case.moves if (m.in_pass, m.step) == (gain.in_pass, gain.step))
    before = STATES[case.rubric.algorithm](case.problem, set(move.after.side_a) ^ set(move.made))
    cell = cell_of(gain.column) or ""
    return cell in move.made or not before.is_legal(cell)
