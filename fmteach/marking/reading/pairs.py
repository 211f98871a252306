"""Finding the pairs of Kernighan-Lin in a table, and telling its tables from those of FM."""

from collections.abc import Callable, Sequence

from ...basics.table import Row
from ...core.netlist import Cell
from ...core.problem import Problem
from ...problems.sheet import TERMS, cell_of
from ..answers import cell_named
from .entries import MAX_ENTRY_LENGTH, WORD, move_in, pair_in, undecorated
from .headings import SWAP

Reader = Callable[[str, Sequence[Cell]], object]
OTHER_ALGORITHM = {
    "fm": "A table swaps pairs of cells, as Kernighan-Lin does, but this problem is set for FM.",
    "kl": "A table moves single cells, as FM does, but this problem is set for Kernighan-Lin.",
}


def is_other_algorithm(header: Row, moved: list[str], problem: Problem, algorithm: str) -> bool:
    """Check whether most entries under `moved` are moves of only the other algorithm."""
    if algorithm == "kl" and has_headings_of("kl", header):
        # Its pairs may only have been split. A pass of FM moves more than half of the cells.
        return 2 * len(set(moved) & set(problem.cells)) > len(problem.cells)
    other, size = ("kl", 2) if algorithm == "fm" else ("fm", 1)
    is_headed_so = has_headings_of(other, header)

    def is_other_move(text: str) -> bool:  # The sheet of another homework may have other cells.
        has_its_form = is_headed_so and len(WORD.findall(text)) == size
        return has_its_form or bool(move_in(text, problem, other))

    unread = [text for text in moved if not move_in(text, problem, algorithm)]
    return 2 * sum(map(is_other_move, unread)) > len(moved)


def has_headings_of(algorithm: str, header: Row) -> bool:
    """Check for a heading such as D(a) for Kernighan-Lin, or gain(a) for FM."""
    return any(heading.startswith(f"{TERMS[algorithm].symbol}(") for heading in header.cells)


def with_pair_column(
    names: list[str], rows: list[Row], cells: Sequence[Cell]
) -> tuple[list[str], list[Row]]:
    """Give the name "moved" to the column of pairs. If they take two columns, join those."""
    rows, spare = _with_split_pairs_joined(names, rows, cells), _spare_columns(names)
    if pairs := [i for i in spare if _holds(rows, i, pair_in, cells)]:
        at = next((i for i in pairs if names[i]), pairs[0])
        return _with_moved_at(at, names), rows
    singles = [i for i in spare if _holds(rows, i, cell_named, cells)]
    if firsts := [i for i in singles if i + 1 in singles]:
        at = firsts[-1]
        names = [*names[: at + 1], "", *names[at + 2 :]]
        return _with_moved_at(at, names), [_with_two_joined(row, at) for row in rows]
    return names, rows


def _with_split_pairs_joined(names: list[str], rows: list[Row], cells: Sequence[Cell]) -> list[Row]:
    """Join the pairs that a comma split. A CSV file that was typed by hand may have no quotes."""
    rows = [_with_brackets_joined(row, cells) for row in rows]
    if "moved" in names and any(len(row.cells) == len(names) + 1 for row in rows):
        at = names.index("moved")
        if _holds(rows, at, cell_named, cells) and _holds(rows, at + 1, cell_named, cells):
            return [_with_comma_joined(row, at) for row in rows]
    return rows


def _spare_columns(names: list[str]) -> list[int]:
    """List the columns that may hold cells. "cell A" also looks like a second gain of a cell a."""
    doubled = {name for name in names if cell_of(name) and names.count(name) > 1}
    return [i for i, name in enumerate(names) if name in ("", "moved", SWAP, *doubled)]


def _holds(rows: list[Row], at: int, read: Reader, cells: Sequence[Cell]) -> bool:
    """Check whether `read` finds cells in most entries of column `at`."""
    entries = [_bare(row, at) for row in rows if row.at(at) and row.filled > 2]
    return 2 * sum(bool(read(entry, cells)) for entry in entries) > len(entries)


def _bare(row: Row, at: int) -> str:
    return undecorated(row.at(at)[:MAX_ENTRY_LENGTH])


def _with_moved_at(at: int, names: list[str]) -> list[str]:
    others = ["" if name in ("moved", SWAP) else name for name in names]
    return [*others[:at], "moved", *others[at + 1 :]]


def _with_two_joined(row: Row, at: int) -> Row:
    """Put the entries of column `at` and the next into the first of them."""
    if not row.at(at + 1):
        return row
    pair = f"{_bare(row, at)} {_bare(row, at + 1)}".strip()
    return Row(row.line, [*row.cells[:at], pair, "", *row.cells[at + 2 :]])


def _with_brackets_joined(row: Row, cells: Sequence[Cell]) -> Row:
    """Join entries such as "(1" and "4)"."""
    for i, entry in enumerate(row.cells):
        if entry[:1] in ("(", "[", "{") and pair_in(f"{entry}, {row.at(i + 1)}", cells):
            return _with_comma_joined(row, i)
    return row


def _with_comma_joined(row: Row, at: int) -> Row:
    if not row.at(at + 1):
        return row
    return Row(row.line, [*row.cells[:at], ", ".join(row.cells[at : at + 2]), *row.cells[at + 2 :]])
