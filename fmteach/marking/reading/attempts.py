"""Splitting the tabs of a submission into attempts, and choosing the one that is marked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

from ...basics.exact import number
from ...basics.table import folded
from ...core.gains import forces
from ...core.netlist import Cell, Partition
from ...core.problem import Problem
from ...problems.sheet import AREA, gain_column
from ..answers import NOT_KEPT, Answers, Line, ReviewReason
from .entries import DIGITS
from .headings import with_symbol
from .prefix import PrefixReader, is_cross, stated_prefix
from .remarks import may_hold_answers, may_show_prefix
from .rows import CORRECTION, ReadTable, Record, Remark, read_tables
from .tables import Tab, tables_of

PASS_TITLE = re.compile(r"(?i)\W*pass[ _#-]*(\d\d?)\b")  # Pass 2, or sheet_pass2.csv
PASS_IN_SENTENCE = re.compile(r"(?i)\bpass (\d\d?)\b")  # keep 3 moves of pass 2
NUMBER_ENTRY = re.compile(r"(?:^|, )[-−+]?\d+(?=$|,)")  # each number in "1, -2, b"
FINAL = re.compile(  # final version, but not "final cut"
    r"(?i)(?<![a-z])(final(?![a-z]| +(cut|partition|g|gain|area|state|result|sides?)\b)|corrected"
    r"|correction|redo|redone|fixed|revised|(ignore|disregard)\b.{0,20}\babove|use this)"
)
# Labels such as "rough work" and "maybe final".
DRAFT = re.compile(r"(?i)(?<![a-z])(draft|scratch|rough|old|(ignore|disregard) (this|below))\b")
UNSURE = re.compile(r"(?i)\b(or|not|maybe|either|alternative\w*|if|whichever|unsure)\b|\?")
KEEP_TO_HERE = re.compile(  # roll back below this line
    r"(?i)\b(keep|kept|roll ?back|undo\w*|prefix)\b.*\b(here|above|below|line)\b"
)


class Surroundings(NamedTuple):
    """The text above a move, and the move below it."""

    above: str  # The remarks just above it.
    is_set_apart: bool  # Whether a remark or a header is just above it.
    following: Record | None


@dataclass
class Attempt:
    """The moves of one attempt at the problem, collected row by row."""

    tab: Tab
    label: str  # The words above it, or the name of its tab.
    columns: set[str] = field(default_factory=set)
    passes: dict[int, list[Record]] = field(default_factory=dict)
    remarks: dict[int, list[str]] = field(default_factory=dict)
    review: list[ReviewReason] = field(default_factory=list)
    current: int = 1
    is_redone: bool = False  # It is below another attempt, so its label compares the two.

    @property
    def made(self) -> list[Record]:
        """List the moves of the current pass."""
        return self.passes.get(self.current, [])

    @property
    def has_other_algorithm(self) -> bool:
        return any(reason.about == "algorithm" for reason in self.review)

    @property
    def place(self) -> str:
        name = self.tab.file or "the sheet"
        return f'the tab "{self.tab.name}" of {name}' if self.tab.name else name

    @property
    def finality(self) -> int:
        """Rate it above 0 if the student calls it final, and below 0 if it is a draft."""
        if self.tab.is_hidden or (DRAFT.search(self.label) and not FINAL.search(self.label)):
            return -1
        if not FINAL.search(self.label) or UNSURE.search(self.label):
            return 0
        return 2 if self.is_redone else 1


def read_answers(tabs: Sequence[Tab], problem: Problem, algorithm: str) -> Answers:
    attempts: list[Attempt] = []
    for tab in sorted(tabs, key=lambda tab: tab.is_hidden):
        _add_tab(attempts, tab, problem, algorithm)
    filled = [attempt for attempt in attempts if attempt.passes]
    unread = [why for attempt in attempts if not attempt.passes for why in _unread_tab(attempt)]
    if not filled:
        columns = _named(set().union(*(attempt.columns for attempt in attempts)), algorithm)
        return Answers(columns, {}, tuple(dict.fromkeys(r._replace(always=True) for r in unread)))
    # If nothing says which is final, the first is marked, and never the one that scores best.
    chosen = max(filled, key=lambda attempt: attempt.finality)
    answers = _answers(chosen, problem, algorithm)
    # One upload may hold the sheets of two homeworks. Each is then marked with its own assignment.
    review = [*answers.review, *(why for why in unread if why.about != "algorithm")]
    for other in filled:
        if other is not chosen and _answers(other, problem, algorithm).passes != answers.passes:
            review.append(_passed_over(other, chosen))
    return replace(answers, review=tuple(dict.fromkeys(review)))


def _named(columns: set[str], algorithm: str) -> frozenset[str]:
    return frozenset(with_symbol(dict.fromkeys(columns), algorithm))


def _passed_over(other: Attempt, chosen: Attempt) -> ReviewReason:
    if other.finality < chosen.finality:
        text = f"Another table, in {other.place}, was taken for a draft and was not marked."
        return ReviewReason("attempt", text)
    marked = "The first" if other.place == chosen.place else f"The one in {chosen.place}"
    text = f"There is a second attempt in {other.place}, and no sign of which is final."
    text += f" {marked} was marked."
    return ReviewReason("attempt", text, always=True)


def _unread_tab(attempt: Attempt) -> Iterator[ReviewReason]:
    """Report a tab with no moves, because it may hold them in a form that was not recognised."""
    yield from attempt.review
    numbers = sum(number(cell) is not None for row in attempt.tab.rows for cell in row.cells)
    if numbers > 9 and not attempt.columns and not attempt.has_other_algorithm:
        yield ReviewReason("rows", f"The numbers in {attempt.place} were not read.")


def _add_tab(attempts: list[Attempt], tab: Tab, problem: Problem, algorithm: str) -> None:
    """Add the rows of `tab` to the last attempt, or to new ones."""
    name = tab.name or tab.file
    in_pass = _pass_number(PASS_TITLE.search(name), None)
    tables = read_tables(tables_of(tab, problem, algorithm), problem, algorithm)
    if not _is_next_pass(attempts, tables, in_pass):
        attempts.append(Attempt(tab, name))
    above: list[str] = []  # The remarks since the last move.
    for table in tables:
        following, is_first = iter(table.moves[1:]), True
        for item in table.items:
            if isinstance(item, Remark):
                above.append(item.text)
                in_pass = _pass_number(PASS_TITLE.match(item.text), in_pass)
                _add_remark(attempts[-1], item.text, bool(table.columns), problem.cells)
                continue
            move = item if item.in_pass is not None else item._replace(in_pass=in_pass)
            is_set_apart = bool(above) or is_first
            around = Surroundings(" ".join(above[-2:]), is_set_apart, next(following, None))
            attempt = _attempt_for(move, around, attempts[-1], tab, problem)
            if attempt is not attempts[-1]:
                attempts.append(attempt)
            attempt.passes.setdefault(attempt.current, []).append(move)
            attempt.columns |= table.columns
            attempt.review += [reason for reason in table.review if reason not in attempt.review]
            above, in_pass, is_first = [], None, False
        if not attempts[-1].passes:
            attempts[-1].columns |= table.columns
        if not table.columns:  # Such a table has a reason only if it is of the other algorithm.
            attempts[-1].review += table.review


def _pass_number(title: re.Match[str] | None, otherwise: int | None) -> int | None:
    return int(title[1]) if title else otherwise


def _is_next_pass(attempts: list[Attempt], tables: list[ReadTable], in_pass: int | None) -> bool:
    """Check whether `tables` start with a later pass than any in the last attempt."""
    first = next((move for table in tables for move in table.moves), None)
    if not first or not attempts or not attempts[-1].passes:
        return False
    return max(first.in_pass or 0, in_pass or 0) > max(attempts[-1].passes)


def _add_remark(attempt: Attempt, text: str, is_in_table: bool, cells: Sequence[Cell]) -> None:
    if attempt.made and KEEP_TO_HERE.search(text) and not DIGITS.search(text):
        text = f"keep {len(attempt.made)}"
    named = PASS_IN_SENTENCE.search(text)
    attempt.remarks.setdefault(int(named[1]) if named else attempt.current, []).append(text)
    # Names and titles are above the table. Below it, a number may correct an entry.
    is_title = not attempt.passes and not is_in_table and len(NUMBER_ENTRY.findall(text)) < 5
    if not is_title and not PASS_TITLE.match(text):
        attempt.review += _unread_remark(attempt, text, cells)


def _unread_remark(attempt: Attempt, text: str, cells: Sequence[Cell]) -> list[ReviewReason]:
    """Report each correction, and the first other remark that may hold an answer."""
    if stated_prefix(text, attempt.made) is not None:
        return []
    corrects = bool(attempt.made and CORRECTION.search(text))
    is_first = not any(reason.about == "rows" for reason in attempt.review)
    reason = ReviewReason("rows", f'This was not read as a move: "{text[:60]}".', always=corrects)
    return [reason] if corrects or (is_first and may_hold_answers(text, cells)) else []


def _attempt_for(
    move: Record, around: Surroundings, attempt: Attempt, tab: Tab, problem: Problem
) -> Attempt:
    """Return `attempt` or a new one, with its `current` pass set to that of `move`."""
    made = attempt.made
    in_pass = _pass_of(move, around, attempt.current, made, problem.cells)
    is_guess = bool(made) and move.in_pass is None and in_pass > attempt.current
    is_labelled = FINAL.search(around.above) or DRAFT.search(around.above)
    if _starts_again(move, around, attempt.passes.get(in_pass, [])) or (is_guess and is_labelled):
        in_pass = 1 if move.in_pass is None else move.in_pass
        return Attempt(tab, around.above, current=in_pass, is_redone=True)
    if is_guess and len(attempt.passes) == 1 and _fits_the_start(move, made, problem):
        text = "The second table may be a second attempt at pass 1. It was taken for pass 2."
        attempt.review.append(ReviewReason("attempt", text, always=True))
    if not attempt.passes:
        attempt.label += f" {around.above}"
    attempt.current = in_pass
    return attempt


def _starts_again(move: Record, around: Surroundings, earlier: list[Record]) -> bool:
    """Check whether `move` restarts a pass that has rows, and is not just a mistyped step."""
    if not earlier or move.step != earlier[0].step or (move.step or 0) > 1:
        return False
    if move.step is None:
        return around.is_set_apart and _repeats(move, earlier)
    after = around.following
    counts_on = after and after.step == move.step + 1 and after.in_pass in (move.in_pass, None)
    return around.is_set_apart or bool(counts_on and len(earlier) > 1)


def _repeats(move: Record, earlier: list[Record]) -> bool:
    """Check whether an earlier row names a cell of `move`, or is also without one."""
    return any(move.cells == row.cells or set(move.cells) & set(row.cells) for row in earlier)


def _pass_of(
    move: Record, around: Surroundings, current: int, made: list[Record], cells: Sequence[Cell]
) -> int:
    """Find the pass of `move`. The pass column may be absent, mistyped or filled with 1, 2, 3."""
    if made and _is_next_step(made[-1], move, len(cells)) and not _repeats(move, made):
        return current
    if move.in_pass is not None:
        return move.in_pass
    restarts = move.step == 1 and any(earlier.step for earlier in made[1:])
    is_new_table = around.is_set_apart and move.step is None and _repeats(move, made)
    moved = {cell for earlier in made for cell in earlier.cells}
    is_over = moved.issuperset(cells) and around.following is not None
    return current + 1 if restarts or is_new_table or is_over else current


def _is_next_step(last: Record, move: Record, cells: int) -> bool:
    return last.step is not None and last.step < cells and move.step == last.step + 1


def _fits_the_start(move: Record, made: list[Record], problem: Problem) -> bool:
    """Check whether `move` fits the start as well as any partition that the pass could keep."""

    def fit(side_a: set[Cell]) -> int:
        partition = Partition(problem.netlist, side_a)
        true = {gain_column(cell): forces(cell, partition).gain for cell in problem.cells}
        true[AREA] = partition.area_after((move.cells or problem.cells)[0])
        return sum(number(move.line.get(column, "")) == value for column, value in true.items())

    moved = (set(earlier.cells) for earlier in made if earlier.cells)
    start, *kept = accumulate(moved, set.symmetric_difference, initial=set(problem.start))
    return fit(start) >= max(map(fit, kept), default=0)


def _answers(attempt: Attempt, problem: Problem, algorithm: str) -> Answers:
    columns, review, passes = set(attempt.columns), list(attempt.review), {}
    shift = 1 if 0 in attempt.passes else 0  # Some students count their passes from 0.
    for n, made in attempt.passes.items():
        steps = [move.step for move in made if move.step is not None]
        if len(set(steps)) < len(steps):
            review.append(ReviewReason("rows", f"Two rows of pass {n + shift} have the same step."))
        ordered = _in_order(made, attempt.passes.get(n - 1, []), len(problem.cells))
        prefix = PrefixReader(ordered, _sentences(attempt, n))
        passes[n + shift] = [with_symbol(line, algorithm) for line in prefix.lines()]
        review += prefix.review
        if len(prefix.said) == 1:
            columns.add("keep")
        elif all(folded(mark) in NOT_KEPT for mark in prefix.marks.values()):
            review += _unmarked(attempt, made, problem.cells)
    review += _crossed_out(attempt)
    if 1 not in passes:
        review.append(ReviewReason("rows", "No row belongs to pass 1."))
    return Answers(_named(columns, algorithm), passes, *_without_notes(review), attempt.tab.source)


def _without_notes(found: list[ReviewReason]) -> tuple[tuple[ReviewReason, ...], tuple[str, ...]]:
    """Separate the reasons for review from the texts that are only notes to the student."""
    notes = dict.fromkeys(reason.text for reason in found if reason.about == "note")
    return tuple(reason for reason in found if reason.about != "note"), tuple(notes)


def _sentences(attempt: Attempt, in_pass: int) -> list[str]:
    """List the remarks on a pass, and the sentences in its unread columns."""
    beside = [text for move in attempt.passes[in_pass] for text in move.rest if " " in text]
    return [*attempt.remarks.get(in_pass, ()), *beside]


def _crossed_out(attempt: Attempt) -> Iterator[ReviewReason]:
    """Report a pass with only crosses, if another has ticks. It may mean that nothing is kept."""
    columns = [[move.line.get("keep", "") for move in made] for made in attempt.passes.values()]
    has_ticks = any(word and not is_cross(word) for column in columns for word in column)
    if has_ticks and any(all(map(is_cross, column)) for column in columns):
        yield ReviewReason("keep", "A cross on every move of a pass may mean that all are undone.")


def _unmarked(
    attempt: Attempt, made: list[Record], cells: Sequence[Cell]
) -> Iterator[ReviewReason]:
    """Report anything that may show the prefix, when the keep column has no mark."""
    is_part_filled = 0 < sum("keep" in move.line for move in made) < len(made)
    has_remark = any(may_show_prefix(t, cells) for texts in attempt.remarks.values() for t in texts)
    if attempt.tab.has_styles:
        yield ReviewReason("keep", "No prefix is marked in words. Colour or bold type may show it.")
    elif has_remark or is_part_filled or any(move.is_decorated for move in made):
        text = "No prefix is marked. A remark or a sign on the sheet may show it."
        yield ReviewReason("keep", text)


def _in_order(moves: list[Record], pass_before: list[Record], cells: int) -> list[Record]:
    """Order the moves by their step numbers, unless those make no sense."""
    by_step = {move.step: move for move in moves if move.step is not None}
    first = min(1, *by_step) if by_step else 1
    if (
        pass_before
        and len(moves[0].cells) == 2
        and moves[0].step == (pass_before[-1].step or 0) + 1
    ):
        first = min(by_step)  # The swaps are counted on from the pass before.
    if len(by_step) < len(moves) or max(by_step) - first >= max(cells, len(moves)):
        return moves
    skipped = Record(None, None, (), Line())
    return [by_step.get(step, skipped) for step in range(first, max(by_step) + 1)]
