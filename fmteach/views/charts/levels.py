"""Pictures of a multilevel run: the circuit shrinking, and the cut falling on the way back up."""

from math import ceil
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from numpy.typing import NDArray

from ...basics.errors import InputError
from ...basics.words import counted
from ...circuits.circuit import Circuit
from ..pictures.canvas import Canvas
from ..pictures.scene import COLOURS
from .cumulative import LINE_COLOUR
from .history import amount

MAX_DRAWN = 20_000  # Pins.
LANDMARKS = 60
Array = NDArray[Any]


def plot_levels(result: Any, *, way: str = "up") -> Figure:
    """Draw each level of what `partition` returned.

    Parameters
    ----------
    result : what `partition` returned
    way : {"up", "down"}
        "down" shows the circuit shrinking. "up" shows the partition at each level, above a chart
        of the cut. A circuit of over 20,000 pins gets only the chart.

    Examples
    --------
    >>> fm.plot_levels(fm.partition(fm.random_circuit(100), progress=False), way="down")
    <Figure: the way down, with 100 cells>
    """
    if not hasattr(result, "levels"):
        raise InputError("this picture is for what fm.partition returns.")
    if way not in ("up", "down"):
        raise InputError(f'way must be "up" or "down", not "{way}".')
    is_up, has_pictures = way == "up", len(result.circuit.pins) <= MAX_DRAWN
    if not (is_up or has_pictures):
        raise InputError(f"the way down is drawn for circuits of up to {MAX_DRAWN:,} pins.")
    count = len(result.levels)
    numbers = range(count) if is_up else range(count - 1, -1, -1)
    sizes = " → ".join(f"{result.levels[number].cells:,}" for number in numbers)
    about = f"the way {way}, with {sizes} cells"
    if is_up:
        about += f" and a final cut of {amount(result.cut)}"
    has_chart = is_up and (count > 1 or not has_pictures)
    figure, grid = _figure_with_grid(count, has_pictures, has_chart, about)
    if has_pictures:
        places = _places(result.circuit, result.sides)
        for panel, number in enumerate(numbers):
            _draw_level(figure.add_subplot(grid[panel]), result, number, places, is_up)
        if is_up:
            _add_legend(figure, count > 1)
    if has_chart:
        _plot_cuts(figure.add_subplot(grid[-1, :]), result.levels)
    return figure


def _figure_with_grid(
    levels: int, has_pictures: bool, has_chart: bool, about: str
) -> tuple[Figure, GridSpec]:
    columns = 2 if levels == 4 else min(levels, 3)
    heights = []
    if has_pictures:
        heights += [260 if columns == 3 else 330] * ceil(levels / columns)
    if has_chart:
        heights.append(230)
    figure = Canvas(900 if levels > 1 else 480, sum(heights) + 30, about, layout="constrained")
    return figure, figure.add_gridspec(len(heights), columns, height_ratios=heights)


def _places(circuit: Circuit, sides: Array) -> Array:
    """A point for each cell, so that distance on the page follows distance along nets."""
    count = len(sides)
    graph = nx.empty_graph(count)
    graph.add_edges_from((c, count + n) for n, cells in enumerate(circuit.nets()) for c in cells)
    steps = np.zeros((0, count))
    for _ in range(min(LANDMARKS, count)):  # Each landmark is far from all the others.
        landmark = int(steps.min(axis=0, initial=np.inf).argmax())
        reached = nx.single_source_shortest_path_length(graph, landmark)
        beyond = max(reached.values()) + 2
        steps = np.vstack([steps, [reached.get(cell, beyond) for cell in range(count)]])
    squares = steps**2 - (steps**2).mean(axis=0)  # Multidimensional scaling.
    _, spreads, axes = np.linalg.svd(squares - squares.mean(axis=1)[:, None], full_matrices=False)
    places = np.zeros((count, 2))
    places[:, : len(axes)] = axes[:2].T * np.sqrt(spreads[:2])
    places[:, 0] *= -1 if places[sides == 0, 0].sum() > 0 else 1  # A is on the left.
    return places


def _draw_level(ax: Axes, result: Any, number: int, places: Array, up: bool) -> None:
    """A cluster lies at the middle of its cells, and its size shows its area."""
    circuit, level = result.circuit, result.levels[number]
    owners = np.arange(len(places))
    for finer in result.levels[:number:-1]:
        owners = finer.clusters[owners]
    points = np.column_stack([np.bincount(owners, x) / np.bincount(owners) for x in places.T])
    sizes = 3 + 9000 * np.bincount(owners, circuit.areas) / max(circuit.areas.sum(), 1)
    sides = level.sides if up else np.zeros(level.cells, int)
    _draw_nets(ax, {tuple(np.unique(owners[net])) for net in circuit.nets()}, points, sides)
    moved = np.zeros(level.cells, bool)
    if up and number:
        moved = sides != result.levels[number - 1].sides[level.clusters]
    for side, colour in enumerate(("A", "B") if up else ("locked",)):
        for bold in (False, True):
            chosen = (sides == side) & (moved == bold)
            style: dict[str, Any] = {"marker": "os"[side], "linewidths": 1.6 if bold else 0.3}
            x, y = points[chosen].T
            ax.scatter(x, y, sizes[chosen], COLOURS[colour], edgecolors=COLOURS["ink"], **style)
    cut = f"cut {amount(level.start_cut)} → {amount(level.cut)}" if up else f"{level.nets:,} nets"
    ax.set_title(f"{level.cells:,} cells, {cut}", fontsize=11)
    ax.update_datalim(places)
    ax.set_aspect("equal", "datalim")
    ax.autoscale_view()
    ax.set_axis_off()


def _draw_nets(ax: Axes, nets: set[tuple[int, ...]], points: Array, sides: Array) -> None:
    wires: dict[bool, list[Any]] = {False: [], True: []}
    for cells in map(list, sorted(nets)):
        ends = points[cells]
        spokes = [ends] if len(ends) == 2 else [(ends.mean(axis=0), end) for end in ends]
        wires[len(set(sides[cells])) > 1] += spokes
    ax.add_collection(LineCollection(wires[False], colors="#b5b5b5", linewidths=0.5, zorder=0))
    cut = LineCollection(wires[True], colors=COLOURS["cut"], linestyles=[(0, (2, 0.7))], zorder=2)
    ax.add_collection(cut)


def _add_legend(figure: Figure, with_moves: bool) -> None:
    def mark(label: str, marker: str, fill: str, edge: float) -> Line2D:
        style: dict[str, Any] = {"mfc": COLOURS[fill], "mec": COLOURS["ink"], "mew": edge}
        return Line2D([], [], linestyle="", marker=marker, label=label, **style)

    marks = [mark("side A", "o", "A", 0.3), mark("side B", "s", "B", 0.3)]
    marks.append(Line2D([], [], color=COLOURS["cut"], linestyle=(0, (2, 0.7)), label="cut net"))
    marks += [mark("moved by FM at this level", "o", "paper", 1.6)] * with_moves
    figure.legend(handles=marks, loc="outside upper center", ncols=4, frameon=False)


def _plot_cuts(ax: Axes, levels: Any) -> None:
    """The cut at the start and after each pass, with a band for each level."""
    for number, level in enumerate(levels):
        cuts = [level.start_cut, *(record.cut for record in level.passes)]
        ax.axvspan(number, number + 1, color=COLOURS["locked"], alpha=number % 2 * 0.6, linewidth=0)
        if (
            number == 0 and len(levels) > 1
        ):  # Its random start is so high that the rest would look flat.
            ax.plot([0.5, 1], [level.cut] * 2, "o-", color=LINE_COLOUR, markersize=4)
        else:
            moments = np.linspace(number, number + 1, len(cuts))
            ax.plot(moments, cuts, "o-", color=LINE_COLOUR, markersize=4, clip_on=False)
        ax.annotate(amount(level.cut), (number + 1, level.cut), (-3, -14), **_BELOW)
    names = [counted(n.cells, "cell").replace(str(n.cells), f"{n.cells:,}") for n in levels]
    ax.set_xticks(np.arange(len(levels)) + 0.5, names)
    ax.tick_params(axis="x", length=0)
    ax.yaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.set(xlim=(0, len(levels)), ylabel="cut after each pass")
    ax.margins(y=0.25)
    ax.spines[["top", "right"]].set_visible(False)


_BELOW: dict[str, Any] = {"textcoords": "offset points", "ha": "right"}
