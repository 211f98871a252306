"""Read a cost matrix: a square table of edge weights, with or without the names of its cells."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.exact import Exact, number
from ..basics.table import Row

MAX_TITLE_ROWS = 10
IS_A_MATRIX = "this is a cost matrix (adjacency matrix), but"
WORDS = {"true": 1} | dict.fromkeys(["false", "", "-", "–", "—", "·"], 0)


class CostMatrix(NamedTuple):
    names: list[str]  # Empty if the table has no names.
    costs: list[list[Exact]]

    def edges(self) -> list[tuple[int, int, Exact]]:
        """List the two cells of each edge, counted from 0, and its weight."""
        pairs = combinations(range(len(self.costs)), 2)
        return [(i, j, self.costs[i][j]) for i, j in pairs if self.costs[i][j]]


def find_cost_matrix(rows: Sequence[Row], source: object = None) -> CostMatrix | None:
    """Read the matrix that `rows` end with. Return None if they are something else.

    Raise InputError for a matrix that is not that of an undirected graph without loops.
    """
    width = max((len(row.cells) for row in rows[-2:]), default=0)
    if len(rows) > width + MAX_TITLE_ROWS:
        return None
    while width and not any(row.at(width - 1) for row in rows):  # A spreadsheet's empty columns.
        width -= 1
    with_names = _read_square(rows, 1, width - 1, source)
    return with_names or _read_square(rows, 0, width, source)


def _read_square(rows: Sequence[Row], left: int, size: int, source: object) -> CostMatrix | None:
    """Read the last `size` rows, whose costs start in the column `left`."""
    if not 2 <= size <= len(rows):
        return None
    body = rows[-size:]
    above = _without_counts(rows[:-size], body)
    labels = [row.at(0) for row in body] if left else []
    is_named_twice = _is_named_twice(above, labels)
    names = _names(above, labels, size)
    if names is None or (is_named_twice and _is_row_of_costs(above[-1], body)):
        return None
    costs = _costs(body, left)
    has_zero_diagonal = [row[i] for i, row in enumerate(costs)] == [0] * size
    # A few edges or nets can form a square too, so a small one needs more signs.
    if is_named_twice:
        is_matrix = has_zero_diagonal or (size > 2 and number(above[-1].at(0)) is None)
    else:
        is_matrix = (size > 2 and has_zero_diagonal) or (size > 3 and _is_symmetric(costs, size))
    return _checked(CostMatrix(names, costs), body, left, source) if is_matrix else None


def _without_counts(above: Sequence[Row], body: Sequence[Row]) -> Sequence[Row]:
    """Leave out a line such as "6 6" or "6 7" above a matrix of six cells."""
    if not above or len(body) < 4 or number(body[0].at(0)) != 0:
        return above
    last = above[-1]
    has_counts = last.filled == 2 and last.at(0) == str(len(body)) and last.at(1).isdigit()
    return above[:-1] if has_counts else above


def _names(above: Sequence[Row], labels: list[str], size: int) -> list[str] | None:
    """Find the names of the cells. Return None if the rows `above` hold other data."""
    headings = list(filter(None, above[-1].cells)) if above else []
    names, titles = labels, above
    has_headings = sorted(headings[-size:]) == sorted(labels) if labels else len(headings) == size
    if has_headings:
        names, titles = headings[-size:], above[:-1]
    has_data = any(number(row.at(0)) is not None and row.filled > 1 for row in titles)
    has_other_headings = any(row.filled >= size and not row.at(0) for row in titles)
    return None if has_data or has_other_headings or len(set(names)) < len(names) else names


def _is_named_twice(above: Sequence[Row], labels: list[str]) -> bool:
    """Check whether the names of the rows also stand above the columns."""
    return bool(labels and above) and set(labels) <= set(above[-1].cells)


def _is_row_of_costs(top: Row, body: Sequence[Row]) -> bool:
    """Tell the first row of a matrix, such as "0 1 2" or "- 1 2", from a corner and names."""
    if top.filled <= len(body):
        return False
    corner = top.at(0)
    is_entry = number(corner) is not None or corner == body[0].at(1)
    return is_entry and _cost(body[0].at(0)) is not None


def _costs(body: Sequence[Row], first_column: int) -> list[list[Exact]]:
    """Read a square of numbers. Stop at a row that has a word, or another length."""
    costs, end = [], first_column + len(body)
    for row in body:
        words = row.cells[first_column:end]
        values = [value for word in words if (value := _cost(word)) is not None]
        if len(values) < len(body) or any(row.cells[end:]):
            break
        costs.append(values)
    return costs


def _cost(word: str) -> Exact | None:
    return WORDS.get(word.lower()) if (value := number(word)) is None else value


def _is_symmetric(costs: list[list[Exact]], size: int) -> bool:
    return len(costs) == size and costs == list(map(list, zip(*costs, strict=True)))


def _checked(matrix: CostMatrix, body: Sequence[Row], left: int, source: object) -> CostMatrix:
    costs = matrix.costs
    if len(costs) < len(body):
        cause = (
            f"{IS_A_MATRIX} this row is not a name and {len(body)} numbers. Write 0 for no edge."
        )
        raise InputError(cause, source, body[len(costs)].line)
    names = matrix.names or [str(i + 1) for i in range(len(costs))]
    for i, row in enumerate(body):
        different = [j for j in range(i) if costs[i][j] != costs[j][i]]
        if left and row.at(0) != names[i]:
            cause = "its rows and its columns must name the cells in the same order."
        elif costs[i][i]:
            cause = f"c({names[i]}, {names[i]}) is {row.at(left + i)}. Write 0 on the diagonal."
        elif min(costs[i]) < 0:
            cause = f"the row of cell {names[i]} has a negative cost. A cost is 0 or more."
        elif different:
            a, b = names[i], names[different[0]]
            cause = f"c({a}, {b}) differs from c({b}, {a}). Write each cost in both places."
        else:
            continue
        raise InputError(f"{IS_A_MATRIX} {cause}", source, row.line)
    return matrix
