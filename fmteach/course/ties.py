"""The passes that ties allow, as a list and as a tree."""

from collections.abc import Iterable, Iterator
from statistics import fmean

from matplotlib.figure import Figure

from ..basics.words import counted
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.rules import TIE_RULES
from ..core.trace import Trace
from ..files import Given, open_problem
from ..problems.run import run_fm
from ..views.pictures.scene import COLOURS, shorten, text_width
from ..views.pictures.shapes import Label, Outline, Shape
from .pictures import GREY, INK, box, check_drawable, painted
from .tied_passes import moves_of, tied_passes

Moves = tuple[Cell, ...]  # A node of the tree, by the moves that lead to it.
MOST_DRAWN = 60
ROW = 25


def tie_outcomes(problem: Given) -> list[Trace]:
    """A trace of the first pass for each way of breaking the ties between base cells.

    Examples
    --------
    >>> sorted({trace.cut for trace in fm.course.tie_outcomes(fm.example("seven-node"))})
    [1, 2, 3]
    """
    problem = open_problem(problem)
    check_drawable(problem)
    return tied_passes(problem)


def draw_tie_tree(problem: Given) -> Figure:
    """The `tie_outcomes` as a tree that forks at each tie, with the path of each tie rule.

    Examples
    --------
    >>> fm.course.draw_tie_tree(fm.example("five-cell"))
    <Figure: a tree of 7 outcomes, with cuts from 1 to 2>
    """
    problem = open_problem(problem)
    check_drawable(problem)
    leaves = {moves_of(trace): trace for trace in tied_passes(problem, MOST_DRAWN)}
    by_rule = {rule: moves_of(run_fm(problem, 1, tie=rule)) for rule in TIE_RULES}
    cuts = [trace.cut for trace in leaves.values()]
    width = max(text_width(shorten(cell)) for cell in problem.cells) + 18
    pitch, depth = width + 36, max(map(len, leaves))
    at = _node_places(leaves, pitch)
    drawn: list[Shape] = [Label("move", 40, 16, GREY), *_tree(problem, at, width)]
    drawn += [Label(str(m), 40 + pitch * m, 16, GREY) for m in range(1, depth + 1)]
    right = 40 + pitch * depth + width / 2
    for text, x in (("keeps", 40), ("cut", 100), ("tie rules that go there", 240)):
        drawn.append(Label(text, right + x, 16, GREY))
    for moves, trace in leaves.items():
        y, is_best = at[moves][1], trace.cut == min(cuts) and trace.cut < max(cuts)
        drawn += [
            Label(str(trace.passes[0].keep), right + 40, y),
            Label(f"★ {trace.cut} ★" if is_best else str(trace.cut), right + 100, y, INK, True),
            Label(", ".join(rule for rule in by_rule if by_rule[rule] == moves), right + 240, y),
        ]
    about = f"a tree of {counted(len(cuts), 'outcome')}, with cuts from {min(cuts)} to {max(cuts)}"
    return painted(drawn, right + 350, 44 + ROW * len(leaves), about)


def _node_places(leaves: Iterable[Moves], pitch: float) -> dict[Moves, tuple[float, float]]:
    """Give each leaf a row, and put every other node in the middle of the leaves below it."""
    rows: dict[Moves, list[float]] = {}
    for row, moves in enumerate(leaves):
        for m in range(len(moves) + 1):
            rows.setdefault(moves[:m], []).append(48 + ROW * row)
    return {node: (40 + pitch * len(node), fmean(ys)) for node, ys in rows.items()}


def _tree(problem: Problem, at: dict[Moves, tuple[float, float]], width: float) -> Iterator[Shape]:
    nodes = {node: place for node, place in at.items() if node}
    for node, (x, y) in nodes.items():
        (x0, y0), fork = at[node[:-1]], x - width / 2 - 12
        yield Outline(f"M {x0} {y0} L {fork} {y0} L {fork} {y} L {x} {y}", GREY)
    yield from box("start", *at[()], 48, "#fff")
    for node, (x, y) in nodes.items():
        fill = COLOURS["A" if node[-1] in problem.start else "B"]
        yield from box(shorten(node[-1]), x, y, width, fill)
