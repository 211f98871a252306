"""The sides layout, as in the textbook: A on the left, B on the right, and the cut line between.

A cell keeps its row. A cut edge is a straight line across, and an uncut edge is an arc on the
outside of its group. The junction of a larger net is on the cut line if the net is cut, and
otherwise beyond the arcs. So no wire can run through a cell.

Side B mirrors side A, so everything is first placed in the left half.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from ...basics.exact import show
from ...core.netlist import Cell, Net
from ...core.problem import Problem
from .placing.arrange import has_junction
from .placing.rows import row_order
from .scene import (
    FEW_CELLS,
    HEADER,
    SCREEN,
    SMALL_FONT,
    Box,
    Hub,
    Point,
    Scene,
    area_shares,
    label_size,
    missing_labels_note,
    net_labels,
    shorten,
    text_width,
    to_point,
)
from .spacing import Line, Patch, least_crossed

JUNCTION_PITCH = 20
MAX_NAMED_JUNCTIONS = 60
# Where a cut edge may have its label, as a share of the way from one end to the other.
ALONG = [share for near in (0.3, 0.22, 0.38, 0.15, 0.44, 0.1) for share in (near, 1 - near)]


@dataclass
class HalfPicture:
    """The columns and rows of the left half, and the spots that labels have taken in it."""

    junction_x: float
    outer_port: float  # Where wires leave the column of cells, on the outside
    inner_port: float  # and towards the cut line.
    middle: float
    cell_y: Mapping[Cell, float]
    arc_room: float
    taken: list[Patch] = field(default_factory=list)

    def mirrored(self, at: complex) -> complex:
        return complex(2 * self.middle - at.real, at.imag)

    def cut_line(self, edge: Net) -> Line:
        """Return the line of `edge` while its first cell is in A and its second in B."""
        start, end = (complex(self.inner_port, self.cell_y[cell]) for cell in edge.cells)
        return start, self.mirrored(end)

    def is_free(self, spot: Patch) -> bool:
        twin = Patch(self.mirrored(spot.centre), spot.size)
        return not any(spot.overlaps(other) or twin.overlaps(other) for other in self.taken)

    def places(self, uncut: complex, cut: complex) -> dict[str, Point]:
        at = {"A": uncut, "B": self.mirrored(uncut), "cut-AB": cut, "cut-BA": self.mirrored(cut)}
        return {place: to_point(point) for place, point in at.items()}


def sides_scene(problem: Problem, labels: str, for_screen: bool = False) -> Scene:
    """Make the scene. One `for_screen` gets closer rows and shorter names, to fit SCREEN."""
    if not for_screen or len(problem.cells) > FEW_CELLS:
        scene = _scene(problem, labels, longest_name=10, is_compact=False)
        wider = scene.note and _scene(problem, labels, 10, is_compact=False, widen=1.8)
        return wider if wider and not wider.note else scene
    for longest_name in (10, 8, 7, 6):
        scene = _scene(problem, labels, longest_name, is_compact=True)
        if scene.width <= SCREEN.real:
            break
    return scene


def _scene(
    problem: Problem, labels: str, longest_name: int, is_compact: bool, widen: float = 1
) -> Scene:
    sizes, texts = _cell_sizes(problem, longest_name), net_labels(problem, labels)
    edges = [net for net in problem.nets if not has_junction(net.cells)]
    junctions = [net for net in problem.nets if has_junction(net.cells)]
    height = _height([box[2] for box in sizes.values()], len(junctions), is_compact)
    if len(junctions) * JUNCTION_PITCH > height:
        texts |= {net.name: "" for net in junctions}
    order = row_order(problem.netlist, problem.start)
    cell_y = {cell: HEADER + height * (row + 0.5) / len(order) for row, cell in enumerate(order)}

    junction_width = max((_junction_size(texts[net.name]).real for net in junctions), default=0)
    cell_width = max(width for _, width, _ in sizes.values()) + 2
    label_width = max((label_size(texts[net.name], SMALL_FONT).real for net in edges), default=0)
    outside, inside = max(60 + label_width, 0.16 * height), max(95 + label_width, 0.3 * height)
    if is_compact:
        room = SCREEN.real / 2 - 8 - junction_width - cell_width
        widen = max(0.4, min(1, room / (outside + inside)))
    outside, inside = widen * outside, widen * inside
    outer = 8 + junction_width + outside
    middle = int(outer + cell_width + inside)
    half = HalfPicture(8 + junction_width / 2, outer, outer + cell_width, middle, cell_y, outside)

    hubs = _junction_hubs(half, junctions, edges, texts, height) | _edge_hubs(half, edges, texts)
    boxes = {}
    for cell in problem.cells:
        at = complex(outer + cell_width / 2, cell_y[cell])
        boxes[cell] = Box(*sizes[cell], {"A": to_point(at), "B": to_point(half.mirrored(at))})
    return Scene(
        width=2 * middle,
        height=HEADER + height + 4,
        cells=boxes,
        nets={net.name: hubs[net.name] for net in problem.nets},
        heading_x=(0.4 * middle, middle, 1.6 * middle),
        note=missing_labels_note(problem, labels, hubs),
        stubs=(junction_width / 2, cell_width / 2),
        divided=True,
    )


def _height(cell_heights: Sequence[float], junctions: int, is_compact: bool) -> float:
    rows = len(cell_heights)
    height = max(rows * (max(cell_heights) + 7), min(rows * 56, 340))
    if is_compact:
        return min(height, SCREEN.imag - HEADER - 4)
    return max(height, junctions * JUNCTION_PITCH) if junctions <= MAX_NAMED_JUNCTIONS else height


def _cell_sizes(problem: Problem, longest: int) -> dict[Cell, tuple[str, float, float]]:
    """Label, width and height. The smallest cell fits any label, and the others grow with area."""
    labels = {cell: shorten(cell, longest) for cell in problem.cells}
    if any(area != 1 for area in problem.areas.values()):
        labels = {cell: f"{labels[cell]} ({show(area)})" for cell, area in problem.areas.items()}
    height, taller, wider = (28, 16, 30) if len(labels) <= 8 else (21, 0, 12)
    width = max(28, *(text_width(label) + 10 for label in labels.values()))
    return {
        cell: (labels[cell], round(width + wider * share), round(height + taller * share))
        for cell, share in area_shares(problem).items()
    }


def _junction_size(label: str) -> complex:
    return label_size(label, SMALL_FONT) + 7 + 2j if label else 7 + 7j


def _junction_hubs(
    half: HalfPicture,
    junctions: Sequence[Net],
    edges: Sequence[Net],
    labels: Mapping[str, str],
    height: float,
) -> dict[str, Hub]:
    """Put each junction level with its cells, and off the cut edges where there is room."""
    gap = min(height / max(len(junctions), 1), 36)
    wanted = [fmean(half.cell_y[cell] for cell in net.cells) for net in junctions]
    levels = _spread(wanted, gap, HEADER + gap / 2, HEADER + height - gap / 2)
    lines, hubs = [half.cut_line(edge) for edge in edges], {}
    for net, y in sorted(zip(junctions, levels, strict=True), key=lambda pair: pair[1]):
        size = _junction_size(labels[net.name])
        others = [level for level in levels if level > y]
        shifted = [y + shift for shift in sorted(range(-48, 49, 4), key=abs)]
        highest = min(others, default=HEADER + height + size.imag / 2) - size.imag - 2
        spots = (Patch(complex(half.middle, level), size) for level in shifted if level <= highest)
        free = (s for s in spots if half.is_free(s) and s.centre.imag > HEADER + size.imag / 2)
        spot = least_crossed(free, lines) or Patch(complex(half.middle, y), size)
        half.taken.append(spot.grown(1))
        at = half.places(complex(half.junction_x, y), spot.centre)
        hubs[net.name] = Hub(labels[net.name], *to_point(size), at)
    return hubs


def _edge_hubs(
    half: HalfPicture, edges: Sequence[Net], labels: Mapping[str, str]
) -> dict[str, Hub]:
    """Give each edge the crest of its arc, and the spot for its label while it is cut."""
    lines = {edge.name: half.cut_line(edge) for edge in edges}
    earlier: Counter[frozenset[Cell]] = Counter()  # Edges that join the same two cells bow apart.
    hubs = {}
    for edge in sorted(edges, key=lambda edge: abs(lines[edge.name][1] - lines[edge.name][0])):
        label, parallel = labels[edge.name], earlier[frozenset(edge.cells)]
        earlier[frozenset(edge.cells)] += 1
        size, (start, end) = label_size(label, SMALL_FONT), lines[edge.name]
        bow = 12j * ((parallel + 1) // 2) * (-1) ** parallel
        crests = _crests(half, edge, size, parallel)
        crest, crossing = crests[0], Patch((start + end) / 2 + bow, size)
        if label:
            others = [line for name, line in lines.items() if name != edge.name]
            others += [(half.mirrored(a), half.mirrored(b)) for a, b in others]
            on_line = (Patch(start + share * (end - start) + bow, size) for share in ALONG)
            fitting = (spot for spot in on_line if _is_between_ports(half, spot))
            free_crossing = least_crossed(filter(half.is_free, fitting), others)
            free_crest = next(filter(half.is_free, crests), None)
            if free_crossing and free_crest:
                crest, crossing = free_crest, free_crossing
                half.taken += [crest.grown(1), crossing.grown(1)]
            else:
                label, size = "", 0j
        at = half.places(crest.centre, crossing.centre)
        hubs[edge.name] = Hub(label, *to_point(size), at, is_junction=False)
    return hubs


def _is_between_ports(half: HalfPicture, spot: Patch) -> bool:
    """Check that some wire shows beside a label, and that the label is off the cut line."""
    from_middle = abs(spot.centre.real - half.middle)
    return 2 < from_middle - spot.size.real / 2 < half.middle - half.inner_port - spot.size.real - 8


def _crests(half: HalfPicture, edge: Net, size: complex, parallel: int) -> list[Patch]:
    """List the spots for the crest of an arc, the best first. A longer arc is deeper."""
    first, second = (half.cell_y[cell] for cell in edge.cells)
    share = abs(first - second) / (max(half.cell_y.values()) - min(half.cell_y.values()))
    least, most = 10 + size.real / 2, half.arc_room - size.real / 2 - 2
    best = min(most, least + (most - least) * share**0.8 + 7 * parallel)
    depths = sorted([best, *range(int(least), int(most), 3)], key=lambda depth: abs(depth - best))
    return [
        Patch(complex(half.outer_port - depth, first + along * (second - first)), size)
        for along in (0.5, 0.35, 0.65)
        for depth in depths
    ]


def _spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Positions from `low` to `high`, as near to `wanted` as they can be when `gap` apart."""
    order = sorted(range(len(wanted)), key=wanted.__getitem__)
    # With each position's share of the gaps taken off, the rest need only never decrease.
    blocks: list[list[float]] = []
    for rank, i in enumerate(order):
        blocks.append([wanted[i] - rank * gap])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    highest = high - (len(order) - 1) * gap
    levels = [max(low, min(highest, fmean(block))) for block in blocks for _ in block]
    placed = {i: levels[rank] + rank * gap for rank, i in enumerate(order)}
    return [placed[i] for i in range(len(wanted))]
