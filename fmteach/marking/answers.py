"""A sheet after it is read. Its entries are still text."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ..basics.exact import number
from ..basics.table import folded
from ..core.netlist import Cell
from ..core.state import Move

Line = dict[str, str]  # The entries of one move that are not blank, by column.
NOT_KEPT = ("", "0", "no", "n", "false", "undo", "undone", "rollback", "rolledback", "discard")


def cell_named(text: str, cells: Sequence[Cell]) -> Cell | None:
    """Find the one cell that `text` names, even if a spreadsheet has changed "01" into 1.0."""
    if text in cells or not text:
        return text or None
    alike = [cell for cell in cells if folded(cell) == folded(text)]
    if (value := number(text)) is not None:
        alike += [cell for cell in cells if number(cell) == value and cell not in alike]
    return alike[0] if len(alike) == 1 else None


def move_named(text: str, cells: Sequence[Cell], algorithm: str) -> Move:
    """Find the cell, or the two cells in "4 1", that `text` names. Return no cells if it fails."""
    if algorithm == "fm":
        cell = cell_named(text, cells)
        return (cell,) if cell else ()
    halves = ((text[:i], text[i + 1 :]) for i, char in enumerate(text) if char == " ")
    return only_pair(halves, cells)


def only_pair(halves: Iterable[tuple[str, str]], cells: Sequence[Cell]) -> Move:
    """Find the one way to split a text that names two different cells, or return no cells."""
    named = {(cell_named(left, cells), cell_named(right, cells)) for left, right in halves}
    pairs = [(a, b) for a, b in named if a and b and a != b]
    return pairs[0] if len(pairs) == 1 else ()


def is_pair_of_one_side(move: Move, side_a: Collection[Cell]) -> bool:
    return len(move) == 2 and (move[0] in side_a) == (move[1] in side_a)


def marked_moves(column: Iterable[tuple[int, str]], moves: int) -> list[int]:
    """List the moves that the keep column marks: by x, by ticks and crosses, or by a count."""
    words = {move: folded(text) for move, text in column if folded(text) not in NOT_KEPT}
    runs = [list(run) for _, run in groupby(words, words.get)]
    if len(words) == moves and len(runs) == 2 and (moves > 2 or words.get(2) != "x"):
        return runs[0]
    count = number(*words.values()) if len(words) == 1 else None
    if isinstance(count, int) and 1 < count <= moves:
        return [count]
    return [move for move in words if words[move] == "x"] or list(words)


class ReviewReason(NamedTuple):
    """A reason why a person may have to look, such as a part that was not understood."""

    about: str  # Such as "file", "algorithm", "attempt", "rows", "column", "entry" or "keep".
    text: str
    always: bool = False  # Whether a person must look even if the sheet has full marks.


@dataclass(frozen=True)
class Answers:
    """The columns of a sheet, and its lines in each pass. A skipped move is an empty line."""

    columns: frozenset[str]
    passes: dict[int, list[Line]]
    review: tuple[ReviewReason, ...] = ()
    notes: tuple[str, ...] = ()
    source: object = None  # The file that has the moves.

    @property
    def moves(self) -> int:
        return sum(map(len, self.passes.values()))

    @property
    def is_for_other_algorithm(self) -> bool:
        """Check whether the only moves are those of FM for Kernighan-Lin, or the reverse."""
        has_moves = self.passes and "moved" in self.columns
        return not has_moves and any(reason.about == "algorithm" for reason in self.review)
