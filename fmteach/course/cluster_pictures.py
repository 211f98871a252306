"""Pictures of cells that belong together: groups of them, and a cluster crossing the cut."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, cycle
from math import ceil, dist

import networkx as nx
from matplotlib.figure import Figure

from ..basics import checks
from ..basics.errors import InputError
from ..basics.exact import show
from ..basics.words import counted
from ..core.netlist import Cell, Partition, total_weight
from ..core.problem import Problem
from ..files import Given, open_problem, open_trace
from ..views.charts.cumulative import draw_curve
from ..views.pictures.canvas import Canvas, check_fonts, paint
from ..views.pictures.layouts import make_scene
from ..views.pictures.scene import COLOURS, SMALL_FONT, Point, Scene, can_draw, wire_width
from ..views.pictures.shapes import Label, Marks, Outline, Shape, shapes, wires
from .pictures import WIDEST

TINTS = ("#a8d5f2", "#f9d28c", "#a6dfc9", "#e8bfd6", "#f3eb8e", "#cfcfcf")
Group = Sequence[Cell]


def _scene(problem: Problem) -> Scene:
    if not can_draw(problem):
        raise InputError(f"{len(problem.cells):,} cells and their nets are too many to draw.")
    check_fonts(problem)
    return make_scene(problem)


def draw_groups(problem: Given, groupings: Mapping[str, Iterable[Iterable[object]]]) -> Figure:
    """For each title, the circuit with its groups of cells tinted and the nets between them dashed.

    The groups may be clusters, or the parts of a partition into more than two.

    Examples
    --------
    >>> fm.course.draw_groups("five-cell", {"Pairs": [["a", "b"], ["c", "d"], ["e"]]})
    <Figure: Pairs: 3 groups, cut 3>
    """
    problem = open_problem(problem)
    if not isinstance(groupings, Mapping) or not groupings:
        raise InputError('give the groups under a title, such as {"Pairs": [["a", "b"], ["c"]]}.')
    scene, columns = _scene(problem), min(2, len(groupings))
    rows, scale = ceil(len(groupings) / columns), min(1, WIDEST / (columns * scene.width))
    figure, titles = Canvas(scale * columns * scene.width, scale * rows * scene.height, ""), []
    for panel, (title, given) in enumerate(groupings.items(), 1):
        groups = [checks.known_cells(group, problem.areas, "a group", ()) for group in given]
        groups = [group for group in groups if group]
        home = {cell: number for number, group in enumerate(groups) for cell in group}
        if not len(home) == len(problem.cells) == sum(map(len, groups)):
            raise InputError(f'in "{title}", every cell must be in exactly one group.')
        cut = [net for net in problem.nets if len({home[cell] for cell in net.cells}) > 1]
        titles.append(f"{title}: {counted(len(groups), 'group')}, cut {show(total_weight(cut))}")
        everything = [
            *_grouped(problem, scene, groups, {net.name for net in cut}),
            Label(titles[-1], scene.width / 2, 12, bold=True),
        ]
        paint(figure.add_subplot(rows, columns, panel), everything, scene.width, scene.height)
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    figure.about = "; ".join(titles)
    return figure


def _grouped(
    problem: Problem, scene: Scene, groups: Sequence[Group], cut: set[str]
) -> Iterator[Shape]:
    together, ink = Partition(problem.netlist, problem.cells), COLOURS["ink"]
    radius = scene.dots or max(max(box.width, box.height) for box in scene.cells.values()) / 2
    for group, tint in zip(groups, cycle(TINTS)):
        members = set(group)
        inside = [net for net in problem.nets if members.issuperset(net.cells)]
        paths = [_joining_path(scene, group), *(wires(net, scene, together) for net in inside)]
        yield Outline(" ".join(paths), tint, 3.2 * radius)
    for net in problem.nets:
        colour = COLOURS["cut" if net.name in cut else "uncut"]
        yield Outline(wires(net, scene, together), colour, wire_width(net), dashed=net.name in cut)
        if (hub := scene.nets[net.name]).is_junction:
            yield Outline("M 0 0 L 0.1 0", colour, 7, at=hub.at["A"])
        if net.weight != 1:
            yield Outline("M -4 0 L 4 0", COLOURS["paper"], 16, at=hub.at["A"])
            yield Label(show(net.weight), *hub.at["A"], size=SMALL_FONT)
    for box in scene.cells.values():
        for colour, across in ((ink, 2 * radius), (COLOURS["paper"], 2 * radius - 2.4)):
            yield Outline("M 0 0 L 0.1 0", colour, across, at=box.at["A"])
        if not scene.dots:
            yield Label(box.label, *box.at["A"])


def _joining_path(scene: Scene, group: Group) -> str:
    """A spot at each cell of `group` and, unless they are dots, the shortest lines to join them."""
    places: nx.Graph[Point] = nx.Graph()
    places.add_nodes_from(scene.cells[cell].at["A"] for cell in group)
    if not scene.dots:
        places.add_weighted_edges_from((p, q, dist(p, q)) for p, q in combinations(places, 2))
    lines = [*nx.minimum_spanning_tree(places).edges, *((p, (p[0] + 0.1, p[1])) for p in places)]
    return " ".join("M {} {} L {} {}".format(*p, *q) for p, q in lines)


def _without_edge_names(problem: Problem, scene: Scene) -> Scene:
    """Remove the names of the edges, which would be too small to read here."""
    plain = [n.name for n in problem.nets if n.weight == 1 and not scene.nets[n.name].is_junction]
    unnamed = {name: replace(scene.nets[name], label="") for name in plain}
    return replace(scene, nets=scene.nets | unnamed)


def draw_valley(trace: Given, pass_number: int = 1) -> Figure:
    """A pass at its start, at its lowest G and at the prefix that it keeps, above its curve of G.

    Examples
    --------
    >>> fm.course.draw_valley(fm.run_fm(fm.example("seven-node"), start=["2"]))
    <Figure: G is 0 at the start, −1 after 1 move, 1 after 4 moves>
    """
    trace = open_trace(trace)
    problem, record = trace.problem, trace.get_pass(pass_number)
    totals = [0, *(step.cumulative for step in record.steps)]
    lowest = [m for m in range(record.keep) if totals[m] == min(totals[: record.keep])]
    if not lowest or totals[lowest[0]] == 0:
        raise InputError(f"pass {pass_number} has no valley: G is never below 0 in what it keeps.")
    moments = {"start": 0, "valley": lowest[len(lowest) // 2], "kept": record.keep}
    when = ["at the start", *(f"after {counted(m, 'move')}" for m in list(moments.values())[1:])]
    told = [f"{show(totals[m])} {words}" for m, words in zip(moments.values(), when, strict=True)]
    scene = _without_edge_names(problem, _scene(problem))
    # A wide circuit is drawn three times down the page, and any other three times across it.
    is_wide = scene.width > 1.6 * scene.height
    mosaic = [[name, "G"] for name in moments] if is_wide else [list(moments), ["G", "G", "G"]]
    shape = scene.height / scene.width
    height = 3 * (0.58 * WIDEST * shape + 30) if is_wide else 2 * (WIDEST / 3 * shape + 30)
    figure = Canvas(WIDEST, height, f"G is {', '.join(told)}", layout="constrained")
    axes = figure.subplot_mosaic(mosaic, width_ratios=(3, 2) if is_wide else None)  # type: ignore[arg-type]
    chart, shown = axes["G"], min(len(totals), 3 * record.keep // 2 + 1)
    heights = [float(total) for total in totals[:shown]]
    draw_curve(chart, heights, record.keep)
    for number, ((name, moves), words) in enumerate(zip(moments.items(), told, strict=True), 1):
        now = record.after(moves)
        drawn = shapes(problem, scene, now.side_a, Marks(locked=now.locked))
        paint(axes[name], drawn, scene.width, scene.height)
        axes[name].set_title(f"{number}. G is {words}", fontsize=11, loc="left")
        disc = {"boxstyle": "circle", "facecolor": COLOURS["paper"], "edgecolor": COLOURS["cut"]}
        chart.text(moves, heights[moves], str(number), ha="center", va="center", bbox=disc)
    chart.set(xlabel="moves made, m")
    chart.locator_params(integer=True)
    chart.margins(0.08)
    return figure
