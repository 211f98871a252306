"""Judging each entry of a path: right, carried or an error.

An entry is right if it is true of the partition that the student has reached. It is carried if it
follows from the student's own earlier numbers. Anything else is an error.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import Literal, NamedTuple

from ..basics.exact import Exact
from ..core.state import Move
from ..problems.sheet import cell_of, group_of
from .carried_errors import Value
from .path import MoveRow, Prefix

Verdict = Literal[
    "right",
    "carried",
    "wrong",
    "locked",  # The row moves a cell for the second time.
    "blank",
    "unreadable",
    "miscopied",  # The row names one move, and its numbers are those of another.
    "missing",  # The student left the row out.
    "several",  # More than one prefix is marked.
    "early",  # The prefix is the best of a pass that stops too soon.
    "unjudged",  # The number stands in a row after the end of the pass.
]
Place = tuple[int, int, str]


class Judged(NamedTuple):
    in_pass: int
    step: int
    column: str
    verdict: Verdict
    given: str
    expected: Exact | str | None
    is_listed: bool = True  # Missing rows count as one error, so only one entry is listed.
    is_surplus: bool = False  # Its row is one that a right sheet would not have.
    is_worked: bool = False  # It is a gain that had to be computed, and not just copied.

    @property
    def place(self) -> Place:
        return self.in_pass, self.step, self.column

    @property
    def is_sound(self) -> bool:
        """Check whether the entry earns its points."""
        return self.verdict in ("right", "carried")

    @property
    def is_error(self) -> bool:
        return self.is_listed and self.verdict not in ("right", "carried", "unjudged")


def in_group(entries: Iterable[Judged], group: str) -> list[Judged]:
    return [entry for entry in entries if group_of(entry.column) == group]


def with_verdict(entries: Iterable[Judged], verdict: Verdict) -> list[Judged]:
    return [entry for entry in entries if entry.verdict == verdict]


def judge(
    path: Iterable[MoveRow | Prefix], asked: Collection[str], given: Collection[str]
) -> Iterator[list[Judged]]:
    """Judge each row and each prefix in the `asked` columns. The sheet has the `given` ones."""
    last: MoveRow | None = None
    has_gains = any(map(cell_of, asked))
    for item in path:
        if isinstance(item, Prefix):
            entries, last = _judge_prefix(item, "keep" in given), None
        elif item.made:
            entries, last = _judge_row(item, last, has_gains), item
        else:
            entries = _judge_no_move(item, last)
        yield [entry for entry in entries if entry.column in asked]


def _text_of(move: Move) -> str | None:
    return " ".join(move) or None


def _is_surplus(move: MoveRow | None) -> bool:
    return move is not None and (move.is_repeat or not move.allowed)


def _judge_row(move: MoveRow, last: MoveRow | None, has_gains: bool) -> list[Judged]:
    in_pass, step, line, surplus = move.in_pass, move.step, move.line, _is_surplus(move)
    earlier = {value.column: value.true for value in last.gains} if last else {}

    def number(value: Value, is_worked: bool) -> Judged:
        verdict = _number_verdict(value, value.column in line) if move.allowed else "unjudged"
        given = line.get(value.column, "")
        return Judged(
            in_pass, step, value.column, verdict, given, value.true, bool(line), surplus, is_worked
        )

    expected = _text_of(move.made if move.made in move.allowed else move.by_rule)
    gain_is_worked = not has_gains or len(move.made) > 1  # FM only copies the base cell's gain.
    is_listed = bool(line or last is None or last.line)
    choice = _choice_verdict(move, last), line.get("moved", ""), expected, is_listed, surplus
    return [
        *(number(gain, earlier.get(gain.column) != gain.true) for gain in move.gains),
        Judged(in_pass, step, "moved", *choice),
        *(number(value, value.column == "gain" and gain_is_worked) for value in move.outcome),
    ]


def _number_verdict(value: Value, is_written: bool) -> Verdict:
    if value.given is None:
        return "unreadable" if is_written else "blank"
    if value.given == value.true:
        return "right"
    return "carried" if value.given in value.follows else "wrong"


def _choice_verdict(move: MoveRow, last: MoveRow | None) -> Verdict:
    if not move.line:
        return "missing"
    if not move.named:
        return "unreadable" if "moved" in move.line else "blank"
    if move.named != move.made:
        return "miscopied"
    if move.made in move.allowed:
        return "right"
    was_over = _is_surplus(last) and not move.allowed
    if was_over or move.follows:
        return "carried"
    return "locked" if move.is_repeat else "wrong"


def _judge_no_move(move: MoveRow, last: MoveRow | None) -> list[Judged]:
    """Judge a stop that follows from the student's numbers, or a row after the end of the pass."""
    place = move.in_pass, move.step, "moved"
    if move.follows:
        return [Judged(*place, "carried", "", _text_of(move.by_rule), is_surplus=_is_surplus(last))]
    if "moved" in move.line:
        verdict: Verdict = "wrong" if move.named else "unreadable"  # Two cells of one side.
        return [Judged(*place, verdict, move.line["moved"], None, is_surplus=True)]
    return []


def _judge_prefix(prefix: Prefix, has_column: bool) -> list[Judged]:
    if not prefix.moves:
        return []
    kept, is_unfinished = prefix.kept, prefix.done < prefix.moves
    verdict: Verdict
    if len(prefix.marked) > 1 and prefix.marked != list(range(1, kept + 1)):
        verdict = "several"
    elif not has_column or (is_unfinished and not kept):
        verdict = "blank"
    elif kept in prefix.allowed:
        verdict = "right"
    elif prefix.follows:
        verdict = "carried"
    elif is_unfinished and prefix.follows_so_far:
        verdict = "early"
    else:
        verdict = "wrong" if kept else "blank"

    place = prefix.in_pass, kept or prefix.done, "keep"
    return [Judged(*place, verdict, str(kept or ""), prefix.by_rule, not _is_excused(prefix))]


def _is_excused(prefix: Prefix) -> bool:
    """Check whether the student's error is the early stop, and not the mark under `keep`."""
    return prefix.done < prefix.moves and (not prefix.kept or prefix.follows_so_far)
