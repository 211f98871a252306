"""A problem in words, as an exercise states it. The editor can read all of this back."""

from collections.abc import Collection, Iterable

from ..basics.exact import show
from ..core.netlist import Cell
from ..core.problem import Problem
from ..problems.form import quoted
from .net_names import unnamed_edges
from .pictures.scene import is_small
from .tables.grid import MAX_GAIN_COLUMNS, Grid, cost_grid


def statement(
    problem: Problem,
    labels: str = "auto",
    side_a: Collection[Cell] | None = None,
    algorithm: str = "fm",
) -> list[str]:
    """State the nets, the areas and the sides (by default the start), with nothing worked out.

    The nets are left out if the problem has a `cost_matrix`, which must then be shown too.
    """
    if not is_small(problem):
        return [f"{len(problem.cells):,} cells and {len(problem.nets):,} nets."]
    areas = f"Areas: {', '.join(areas_in_words(problem))}."
    if set(problem.areas.values()) == {1}:
        areas = f"Cells, each of area 1: {_listed(problem.cells)}."
    nets = f"Nets: {', '.join(nets_in_words(problem, labels)) or 'none'}."
    if cost_matrix(problem, algorithm):
        nets = "The cost matrix gives c(a, b), the weight of the edge between a and b."
    return [
        nets,
        areas,
        f"Sides: {sides_in_words(problem, problem.start if side_a is None else side_a)}.",
    ]


def cost_matrix(problem: Problem, algorithm: str) -> Grid | None:
    """Return the matrix that states a weighted problem for Kernighan-Lin, or None for any other."""
    ends = {frozenset(net.cells) for net in problem.nets}
    is_weighted = len(ends) < len(problem.nets) or any(net.weight != 1 for net in problem.nets)
    fits = len(problem.cells) <= MAX_GAIN_COLUMNS
    return cost_grid(problem) if algorithm == "kl" and is_weighted and fits else None


def nets_in_words(problem: Problem, labels: str = "auto") -> list[str]:
    """Write each net, such as "N1 = {a, b} of weight 2". An unnamed edge is just its ends."""
    unnamed = unnamed_edges(problem.netlist, labels)
    texts = []
    for net in problem.nets:
        name = "" if net.name in unnamed else f"{quoted(net.name)} = "
        weight = "" if net.weight == 1 else f" of weight {show(net.weight)}"
        texts.append(f"{name}{{{_listed(net.cells)}}}{weight}")
    return texts


def costs_in_words(problem: Problem) -> list[str]:
    """Write each cost that is not 0, such as "c(a, b) = 2", where a table cannot be shown."""
    costs = []
    for i, (cell, *row) in enumerate(cost_grid(problem).rows):
        later = list(zip(problem.cells, row, strict=True))[i + 1 :]
        costs += [f"c({cell.text}, {other}) = {cost.text}" for other, cost in later if cost.value]
    return costs


def areas_in_words(problem: Problem) -> list[str]:
    return [f"area({quoted(cell)}) = {show(area)}" for cell, area in problem.areas.items()]


def sides_in_words(problem: Problem, side_a: Collection[Cell]) -> str:
    in_a = _listed(cell for cell in problem.cells if cell in side_a)
    in_b = _listed(cell for cell in problem.cells if cell not in side_a)
    name_a, name_b = map(quoted, problem.notation.sides)
    return f"{name_a} = {{{in_a}}}, {name_b} = {{{in_b}}}"


def _listed(cells: Iterable[Cell]) -> str:
    return ", ".join(map(quoted, cells))
