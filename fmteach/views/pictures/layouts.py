"""The scene of a problem in either layout, and the places of the graph layout."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ...basics.errors import InputError, one_of
from ...basics.nodes import NetworkxGraph, node_of
from ...core.netlist import Cell
from ...core.problem import Problem
from ...files import Given, open_problem
from ..net_names import LABELS, unnamed_edges
from .graph import Key, centres, dots_scene, fitted_to_screen, graph_scene
from .placing.arrange import (
    Pins,
    arrange,
    arrange_around,
    arrange_dots,
    dots_around,
    extent,
    has_junction,
)
from .scene import FEW_CELLS, SCREEN, Point, Scene, can_draw, is_small, size_limit
from .sides import sides_scene

LAYOUTS = ("graph", "sides")


@dataclass(frozen=True)
class Style:
    """How a picture is drawn: its layout, and what is written on its nets."""

    layout: str = "graph"
    labels: str = "auto"

    def __post_init__(self) -> None:
        vars(self).update(layout=one_of("layout", self.layout, LAYOUTS))
        vars(self).update(labels=one_of("kind of labels", self.labels, LABELS))

    def with_names(self) -> "Style":
        """Show every net's name, unless some kind of labels was asked for."""
        return replace(self, labels="names") if self.labels == "auto" else self


DEFAULT_STYLE = Style()


def make_scene(problem: Problem, style: Style = DEFAULT_STYLE, for_screen: bool = False) -> Scene:
    """Make the scene of a problem that `can_draw`. One that is not small is dots in either layout.

    A scene `for_screen` is more compact, so that its names can be read from far away.
    """
    # Problems that differ only in these are equal, so the cache must be told of them.
    not_compared = (problem.positions, frozenset(unnamed_edges(problem.netlist)))
    return _cached_scene(problem, style, for_screen, not_compared)


@lru_cache(32)
def _cached_scene(problem: Problem, style: Style, for_screen: bool, _not_compared: object) -> Scene:
    if style.layout == "sides" and is_small(problem):
        return sides_scene(problem, style.labels, for_screen)
    if not for_screen:
        return _graph_scene(problem, style.labels)
    scene = make_scene(problem, replace(style, layout="graph"))
    fits = scene.width <= SCREEN.real and scene.height <= SCREEN.imag
    if fits or scene.dots or len(problem.cells) > FEW_CELLS:
        return scene
    return fitted_to_screen(problem, scene)


def _graph_scene(problem: Problem, labels: str) -> Scene:
    keys, nets = _numbered(problem)
    cells, given, unit = len(problem.cells), _by_number(problem, _own(problem)), 1.0
    if not given:
        places = arrange(cells, nets) if is_small(problem) else arrange_dots(cells, nets)
    else:
        places, unit = (arrange_around if is_small(problem) else dots_around)(cells, nets, given)
    at = dict(zip(keys, places, strict=False))
    if is_small(problem):
        scene = graph_scene(problem, at, unit, labels, may_widen=not given)
    else:
        scene = dots_scene(problem, at, unit)
    if given:
        return scene
    size = extent(list(centres(scene).values()))[1]
    return replace(scene, unit=max(size.real, size.imag) / 2 or 1)


def _own(problem: Problem) -> dict[Cell, Point]:
    """The positions that count. Of cells that are given the same spot, only the first has it."""
    first: dict[Point, Cell] = {}
    size = max(
        (max(axis) - min(axis) for axis in zip(*problem.positions.values(), strict=True)), default=0
    )
    for cell, (x, y) in problem.positions.items():
        first.setdefault((round(x / (size or 1), 6), round(y / (size or 1), 6)), cell)
    return {cell: problem.positions[cell] for cell in first.values()}


def _numbered(problem: Problem) -> tuple[list[Key], Pins]:
    number = {cell: i for i, cell in enumerate(problem.cells)}
    junctions = [("net", net.name) for net in problem.nets if has_junction(net.cells)]
    nets = tuple(tuple(number[cell] for cell in net.cells) for net in problem.nets)
    return [*problem.cells, *junctions], nets


def _by_number(problem: Problem, places: Mapping[Cell, Point]) -> dict[int, complex]:
    return {i: complex(*places[cell]) for i, cell in enumerate(problem.cells) if cell in places}


def positions(problem: Given, *, nets: bool = False) -> dict[Any, Point]:
    """`{cell: (x, y)}` as the graph layout draws them, with y upwards, as networkx has it.

    They lie within ±1, unless the problem has positions of its own, which are kept as they are.
    With `nets=True` there is also the key `("net", name)` for each net that has a junction.
    For a networkx graph, the keys are its own nodes.

    Examples
    --------
    >>> places = fm.positions(fm.Problem(["a", "b", "c"], [["a", "b"], ["b", "c"]]))
    >>> [round(x) for x, y in places.values()]
    [-1, 0, 1]
    """
    is_graph, problem = isinstance(problem, NetworkxGraph), open_problem(problem)
    if not can_draw(problem):
        raise InputError(f"{size_limit(problem)}.")
    scene, own = make_scene(problem), _own(problem)
    places = {key: at.conjugate() / scene.unit for key, at in centres(scene).items()}
    if own:
        cell = next(iter(own))
        origin = places[cell] - complex(*own[cell])
    else:
        corner, size = extent(list(places.values()))
        origin = corner + size / 2
    moved = {key: at - origin for key, at in places.items() if nets or key in scene.cells}
    points = {key: (at.real, at.imag) for key, at in moved.items()} | own
    if is_graph:  # The scene may be that of an equal problem, which has other nodes.
        return {node_of(cell): points[cell] for cell in problem.cells}
    return points
