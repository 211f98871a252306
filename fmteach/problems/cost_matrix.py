"""Read a cost matrix: a square table of edge weights, with or without the names of its cells."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.exact import Exact, number
from ..basics.table import Row

MAX_TITLE_ROWS = 10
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
    for size in (width - 1, width):  # With a column of names, and without.
        if not 2 <= size <= len(rows):
            continue
        above, body = rows[:-size], rows[-size:]
        labels = [row.at(0) for row in body] if size < width else []
        names = _names(above, labels, size)
        costs = _costs(body, width - size)
        if names is not None and costs and _looks_like_matrix(costs, above, labels):
            return _checked(CostMatrix(names, costs), body, width - size, source)
    return None


def _names(above: Sequence[Row], labels: list[str], size: int) -> list[str] | None:
    """Find the names of the cells. Return None if the rows `above` hold other data."""
    headings = [cell for cell in above[-1].cells if cell][-size:] if above else []
    if len(headings) == size and (not labels or set(labels) == set(headings)):
        names, titles = headings, above[:-1]
    else:
        names, titles = labels, above
    has_data = any(number(row.at(0)) is not None and row.filled > 1 for row in titles)
    has_other_headings = any(row.filled >= size and not row.at(0) for row in titles)
    return None if has_data or has_other_headings or len(set(names)) < len(names) else names


def _costs(body: Sequence[Row], first_column: int) -> list[list[Exact]] | None:
    """Read a square of numbers. Return None if it has a word, or a row of another length."""
    costs, end = [], first_column + len(body)
    for row in body:
        words = row.cells[first_column:end]
        values = [value for word in words if (value := _cost(word)) is not None]
        if len(values) < len(body) or any(row.cells[end:]):
            return None
        costs.append(values)
    return costs


def _cost(word: str) -> Exact | None:
    return WORDS.get(word.lower()) if (value := number(word)) is None else value


def _looks_like_matrix(costs: list[list[Exact]], above: Sequence[Row], labels: list[str]) -> bool:
    """Tell a matrix from a few edges or nets that happen to form a square."""
    has_zero_diagonal = all(row[i] == 0 for i, row in enumerate(costs))
    if labels and above and set(labels) <= set(above[-1].cells):
        return has_zero_diagonal or number(above[-1].at(0)) is None
    if len(costs) <= 3:
        return has_zero_diagonal and len(costs) == 3
    return has_zero_diagonal or costs == list(map(list, zip(*costs, strict=True)))


def _checked(matrix: CostMatrix, body: Sequence[Row], left: int, source: object) -> CostMatrix:
    costs = matrix.costs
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
        raise InputError(f"this is a cost matrix (adjacency matrix), but {cause}", source, row.line)
    return matrix
