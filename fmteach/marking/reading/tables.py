"""Finding the tables of moves on a tab, with their columns, and the remarks around them."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...basics.errors import InputError
from ...basics.table import Row
from ...core.netlist import Cell
from ...core.problem import Problem
from ...problems.sheet import AREA, cell_of, gain_column
from ..answers import cell_named
from .entries import MAX_ENTRY_LENGTH, count_in, undecorated
from .headings import (
    AREA_B,
    CELL,
    GAIN,
    GAIN_LIST,
    SWAP,
    column_of,
    columns_of,
    count_headings,
    standard_column,
)
from .pairs import has_headings_of, is_other_algorithm, with_pair_column

NUMERIC = re.compile(r"[-−+]?[\d.]+")  # -2
CELL_HEADING = re.compile(rf"(?i)(free )?{CELL}s?( \w)?")  # cell
GAIN_HEADING = re.compile(rf"(?i)(cell )?{GAIN}( [δ∆]g)?[ _]?(\d+|i)? ?(\(.*\)|=.*)?")  # Δg1(c)
ABOUT_MOVES = re.compile(r"(?i)move|base")  # base cell


class Tab(NamedTuple):
    """A worksheet, or all of a text file."""

    source: object
    name: str
    rows: list[Row]
    is_hidden: bool = False
    has_styles: bool = False  # Colours, bold type or lines may show the prefix.

    @property
    def file(self) -> str:
        return str(self.source or "").replace("\\", "/").split("/")[-1]


class Table(NamedTuple):
    """Rows under one header. One with no `columns` is about something other than moves."""

    columns: dict[str, int]
    headings: list[str]
    rows: list[Row]
    is_other_algorithm: bool = False  # Such a table is not read.

    @property
    def unread(self) -> list[int]:
        return [i for i in range(len(self.headings)) if i not in self.columns.values()]


def tables_of(tab: Tab, problem: Problem, algorithm: str) -> list[Table]:
    """Split a tab at its headers. The first table holds the rows above the first header."""
    tables = _split(_with_moves_as_rows(tab.rows, problem), problem, algorithm, tab.source)
    if any(GAIN_LIST in t.columns or len(list(filter(cell_of, t.columns))) > 1 for t in tables):
        return tables
    rows = list(_with_gain_tables_joined(tab.rows, problem))
    return tables if rows == tab.rows else _split(rows, problem, algorithm, tab.source)


def _with_gain_tables_joined(rows: list[Row], problem: Problem) -> Iterator[Row]:
    """Replace the small tables of cells and gains, one for each move, with one table of gains."""
    moves: list[dict[Cell, str]] = []
    cell_at = gain_at = None
    for row in rows:
        cell = cell_named(undecorated(row.at(cell_at)[:MAX_ENTRY_LENGTH]), problem.cells)
        if cell:
            gains = filter(None, (moves[-1].get(cell), row.at(gain_at)))
            moves[-1][cell] = " or ".join(gains)  # A cell that is listed twice needs review.
            continue
        cell_at, gain_at = _cell_and_gain_columns(row.cells)
        if cell_at is not None:
            moves.append({})
            continue
        if _count_headings(row.cells, problem) > 2:
            yield from _gain_rows(moves, row.line, problem)
            moves = []
        yield row
    yield from _gain_rows(moves, 0, problem)


def _cell_and_gain_columns(headings: list[str]) -> tuple[int, int] | tuple[None, None]:
    """Find the two columns, if `headings` are those of a small table such as "cell, FS, TE, Δg"."""
    cells = [i for i, heading in enumerate(headings) if CELL_HEADING.fullmatch(heading)]
    gains = [i for i, heading in enumerate(headings) if GAIN_HEADING.fullmatch(heading)]
    if len(cells) != 1 or len(gains) != 1 or {"G", "cut", "keep"} & set(map(column_of, headings)):
        return None, None
    return cells[0], gains[0]


def _gain_rows(moves: list[dict[Cell, str]], line: int, problem: Problem) -> Iterator[Row]:
    if moves:
        yield Row(line, ["step", *map(gain_column, problem.cells)])
    for step, gains in enumerate(moves, 1):
        yield Row(line, [str(step), *(gains.get(cell, "") for cell in problem.cells)])


def _split(rows: list[Row], problem: Problem, algorithm: str, source: object) -> list[Table]:
    headed: list[tuple[Row | None, list[Row]]] = [(None, [])]
    i = 0
    while i < len(rows):
        header, height = _header_at(rows[i : i + 2], problem, is_first=len(headed) == 1)
        if header:
            headed.append((header, []))
        else:
            headed[-1][1].append(rows[i])
        i += height
    return [
        _table(header, body, problem, algorithm, source) if header else Table({}, [], body)
        for header, body in headed
    ]


def _count_headings(headings: Sequence[str], problem: Problem) -> int:
    numbers = list(filter(NUMERIC.fullmatch, headings))
    if len(numbers) > 2 and not _are_cell_names(numbers, problem):
        return 0  # These are entries.
    return count_headings(headings, problem.cells, problem.notation)


def _are_cell_names(texts: list[str], problem: Problem) -> bool:
    return len(set(texts)) == len(texts) and set(texts) <= set(problem.cells)


def _header_at(rows: list[Row], problem: Problem, is_first: bool) -> tuple[Row | None, int]:
    """Return the header that starts at the first of `rows`, if any, and its number of rows."""
    if not _is_words(rows[0], problem) and not is_first:
        return None, 1
    alone = _count_headings(rows[0].cells, problem)
    if len(rows) > 1 and _is_words(rows[0], problem) and _is_words(rows[1], problem):
        joined, below = _joined(rows[0], rows[1], problem), _count_headings(rows[1].cells, problem)
        if _count_headings(joined.cells, problem) > max(alone, below, 2):
            return joined, 2
        if below > alone:
            return None, 1
    has_numbers = any(NUMERIC.fullmatch(cell) for cell in rows[0].cells)
    is_header = alone > 2 or (alone == 2 and is_first and not has_numbers)
    return rows[0] if is_header else None, 1


def _is_words(row: Row, problem: Problem) -> bool:
    return row.filled > 1 and _are_cell_names(list(filter(NUMERIC.fullmatch, row.cells)), problem)


def _joined(top: Row, bottom: Row, problem: Problem) -> Row:
    """Join headings that take two lines. One on the top line may cover several columns."""
    headings, over = [], ""
    for own, under in zip_longest(top.cells, bottom.cells, fillvalue=""):
        over = own or over
        both = f"{over} {under}"
        meaning = column_of(both, problem.cells, problem.notation)
        is_name = bool(cell_named(under, problem.cells))
        need_both = meaning in (AREA, AREA_B) if is_name else own and meaning
        if not under:
            headings.append(own)
        elif cell_of(meaning) or need_both:
            headings.append(both)
        else:
            headings.append(under if is_name or not own or column_of(under) else both)
    return Row(top.line, headings)


def _with_moves_as_rows(rows: list[Row], problem: Problem) -> list[Row]:
    """Transpose the rows, if the student wrote each move as a column."""
    wide = [row for row in rows if any(row.cells[1:])]
    at = min((next(i for i, cell in enumerate(row.cells) if cell) for row in wide), default=0)
    labels = [row.at(at) for row in wide]
    # A list of cells and areas also has names in its first column, but no other heading there.
    if len({column_of(label) for label in labels if label not in problem.cells} - {""}) < 2:
        return rows
    across = max(2, *(_count_headings(row.cells, problem) for row in wide))
    return list(_turned(rows, at, problem)) if _count_headings(labels, problem) > across else rows


def _turned(rows: list[Row], at: int, problem: Problem) -> Iterator[Row]:
    """Transpose each block that has its headings in column `at`, and put its remarks below it."""
    block: list[Row] = []
    remarks: list[Row] = []
    for row in rows:
        label = row.at(at)
        is_named = standard_column(label, problem.cells, problem.notation) or label in problem.cells
        if not is_named and (row.filled == 1 or (row.filled < 4 and len(label.split()) > 2)):
            remarks.append(row)
            continue
        if not block or label == block[0].at(at):
            yield from (*_transposed(block, at), *remarks)
            block, remarks = [], []
        block.append(row)
    yield from (*_transposed(block, at), *remarks)


def _transposed(block: list[Row], at: int) -> list[Row]:
    lines = zip_longest(*(row.cells[at:] for row in block), fillvalue="")
    return [Row(block[0].line, list(line)) for line in lines if any(line)]


def _table(header: Row, rows: list[Row], problem: Problem, algorithm: str, source: object) -> Table:
    names = columns_of(header.cells, problem.cells, problem.notation)
    is_about_cells = not any(map(ABOUT_MOVES.search, header.cells))
    if is_about_cells and set(names) <= {"", "moved", "gain", AREA, AREA_B}:
        return Table({}, [], [header, *rows])
    names, rows = _named_by_content(header, names, rows, problem, algorithm)
    moved = [row.at(names.index("moved")) for row in rows] if "moved" in names else []
    if is_other_algorithm(header, list(filter(None, moved)), problem, algorithm):
        return Table({}, [], [], is_other_algorithm=True)
    width = max(len(row.cells) for row in (header, *rows))
    columns = _column_places(header, names, problem, source)
    return Table(columns, [header.at(i) for i in range(width)], rows)


def _named_by_content(
    header: Row, names: list[str], rows: list[Row], problem: Problem, algorithm: str
) -> tuple[list[str], list[Row]]:
    """Find the columns of the steps and the moves, where their headings leave doubt."""
    for i, name in enumerate(names):
        if name in ("step", "moved", "", SWAP):
            names[i] = _column_by_content(i, names, rows, problem)
    if algorithm == "kl" or (AREA not in names and has_headings_of("kl", header)):
        names, rows = with_pair_column(names, rows, problem.cells)
    swap_means = "" if "moved" in names else "moved"
    return [swap_means if name == SWAP else name for name in names], rows


def _column_places(
    header: Row, names: list[str], problem: Problem, source: object
) -> dict[str, int]:
    """Find the place of each column. Of two headings for one column, prefer the standard one."""
    headings = header.cells
    standard = [standard_column(heading, problem.cells, problem.notation) for heading in headings]
    ours = [i for i, name in enumerate(names) if name == standard[i]]
    columns: dict[str, int] = {}
    for i in (*ours, *range(len(names))):
        first = columns.setdefault(names[i], i)
        if names[i] and i in ours and first != i and headings[first] == headings[i]:
            cause = f'there are two columns for "{names[i]}". Remove or rename one.'
            raise InputError(cause, source, header.line)
    return {name: i for name, i in columns.items() if name}


def _column_by_content(i: int, names: list[str], rows: list[Row], problem: Problem) -> str:
    """Name column `i` by its entries: "move" may hold cells, and "cell" or "" may count steps."""
    entries = [row.at(i) for row in rows if row.at(i) and row.filled > 3]
    steps = [step for step in map(count_in, entries) if step is not None]
    counts_up = len(steps) > 1 and steps[0] < 2 and steps[1] == steps[0] + 1
    if names[i] == "step":
        holds_cells = not counts_up and _may_be_cells(entries, len(steps), problem)
        return "moved" if "moved" not in names and (holds_cells or "step" in names[:i]) else "step"
    return "step" if counts_up and _may_count_steps(i, names) else names[i]


def _may_be_cells(entries: list[str], numbers: int, problem: Problem) -> bool:
    return bool(entries) and (numbers < 2 or all(cell_named(e, problem.cells) for e in entries))


def _may_count_steps(i: int, names: list[str]) -> bool:
    is_spare = i == 0 and (names[0] == "" or names.count("moved") > 1)
    return "step" not in names and (is_spare or names[i] == SWAP)
