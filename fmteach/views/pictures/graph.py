"""The graph layout: each cell has one place, and the picture is as large as its labels need."""

from cmath import phase, rect
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from math import lcm, sqrt, tau
from statistics import fmean

from ...basics.exact import Exact, show
from ...core.netlist import Cell
from ...core.problem import Problem
from .edges import BARE_WIRE, EdgeRouter
from .placing.arrange import extent, has_junction
from .scene import (
    FEW_CELLS,
    FONT,
    HEADER,
    LINE,
    PLACES,
    SCREEN,
    SHADE,
    SMALL_FONT,
    Box,
    Hub,
    Point,
    Scene,
    area_shares,
    headings,
    label_size,
    missing_labels_note,
    net_labels,
    shorten,
    text_width,
    to_point,
    wrapped,
)
from .spacing import GAP, Patch, push_apart, scale_to_separate

Key = Cell | tuple[str, str]  # A cell, or ("net", name) for a junction.
Places = Mapping[Key, complex]

MAX_NAMED_NETS = 36
MAX_WEIGHTS = 150
ROOMY = 860 + 620j  # A picture grows to this size to keep wires and labels clear,
LARGEST = 1500 + 1100j  # and to this size to keep cells apart.
DOTS = 620 + 440j
GROWTH = 1.08  # From one size that is tried to the next.
MAX_STRETCH = 1.7  # How much a picture may change its proportions to fill a screen.


@dataclass(frozen=True)
class Parts:
    """What a picture holds, before it is given a size."""

    problem: Problem
    boxes: Mapping[Cell, Box]
    labels: Mapping[str, str]  # For each net.
    font: float = SMALL_FONT  # Of those labels.

    def size_of(self, key: Key) -> complex:
        if isinstance(key, str):
            return complex(self.boxes[key].width, self.boxes[key].height)
        label = self.labels[key[1]]
        return label_size(label, self.font) + 7 + 2j if label else 7 + 7j

    def wires(self) -> dict[tuple[Key, Key], complex]:
        """Map the two ends of each wire to the room that it needs between them."""
        bare = complex(BARE_WIRE, BARE_WIRE)
        rooms: dict[tuple[Key, Key], complex] = {}
        for net in self.problem.nets:
            if has_junction(net.cells):
                rooms |= {(("net", net.name), cell): bare for cell in net.cells}
            elif label := self.labels[net.name]:
                rooms[net.cells[0], net.cells[1]] = label_size(label, self.font) + 2.3 * bare
            else:
                rooms.setdefault((net.cells[0], net.cells[1]), 1.8 * bare)
        return rooms

    def hubs(self, patches: Mapping[Key, Patch]) -> tuple[dict[str, Hub], bool]:
        """Give each net its hub. Also say whether all labels fit and all edges are clear."""
        edges = [net for net in self.problem.nets if not has_junction(net.cells)]
        by_key: dict[Hashable, Patch] = dict(patches.items())
        router = EdgeRouter(edges, by_key)
        hubs = router.hubs(self.labels, self.font)
        for key, patch in patches.items():
            if isinstance(key, tuple):
                at = {"A": to_point(patch.centre)}
                hubs[key[1]] = Hub(self.labels[key[1]], *to_point(patch.size), at)
        return hubs, router.is_clear and self.are_all_labelled(hubs)

    def are_all_labelled(self, hubs: Mapping[str, Hub]) -> bool:
        return all(hub.label == self.labels[name] for name, hub in hubs.items())

    def scene(self, patches: Mapping[Key, Patch], hubs: Mapping[str, Hub]) -> Scene:
        cells = {
            cell: replace(box, at={"A": to_point(patches[cell].centre)})
            for cell, box in self.boxes.items()
        }
        nets = {net.name: hubs[net.name] for net in self.problem.nets}
        is_dense = len(self.wires()) > 2.4 * len(patches)  # Tints would only blur it.
        scene = _framed(self.problem, cells, nets, SHADE + 3)
        return replace(scene, band=0 if is_dense else 3.4 * SHADE, net_font=self.font)


def graph_scene(
    problem: Problem, places: Places, unit: float, labels: str, may_widen: bool
) -> Scene:
    """Make the scene with names. In `places` y is upwards, and a usual wire is `unit` long."""
    boxes = _boxes(problem, 34 if len(problem.cells) <= FEW_CELLS else 14)
    shape = fmean(box.width for box in boxes.values()) / fmean(b.height for b in boxes.values())
    widen = min(shape, 2.4) ** 0.7 if may_widen else 1
    flat = {key: complex(widen * at.real, -at.imag) / unit for key, at in places.items()}
    for texts in _label_choices(problem, labels):
        parts = Parts(problem, boxes, texts)
        scale, patches, hubs = _enlarged(parts, flat)
        if parts.are_all_labelled(hubs):
            break
    note = missing_labels_note(problem, labels, hubs)
    return replace(parts.scene(patches, hubs), note=note, unit=scale / unit)


def _label_choices(problem: Problem, labels: str) -> Iterator[dict[str, str]]:
    """Yield the labels that were asked for, and then fewer, in case those do not fit."""
    wanted = net_labels(problem, labels)
    if sum(map(bool, wanted.values())) <= MAX_NAMED_NETS or labels == "names":
        yield wanted
    weights = net_labels(problem, "none" if labels == "none" else "weights")
    has_room = sum(map(bool, weights.values())) <= MAX_WEIGHTS
    yield weights if has_room else net_labels(problem, "none")


def _enlarged(parts: Parts, flat: Places) -> tuple[float, dict[Key, Patch], dict[str, Hub]]:
    """Enlarge the picture until its labels fit and its wires are clear, or it is too large."""
    span = extent(list(flat.values()))[1] + 0.01 + 0.01j
    roomy, largest = _scale_to_fit(span, ROOMY), _scale_to_fit(span, LARGEST)
    least = min(120, max(56, _scale_to_fit(span, 330 + 230j)), largest)
    scale = max(least, _least_scale(parts, flat, roomy, largest))
    while True:
        patches = {key: Patch(scale * at, parts.size_of(key)) for key, at in flat.items()}
        hubs, all_fit = parts.hubs(patches)
        if all_fit or scale * GROWTH > 1.3 * roomy:
            return scale, patches, hubs
        scale *= GROWTH


def _scale_to_fit(span: complex, frame: complex) -> float:
    return min(frame.real / span.real, frame.imag / span.imag)


def _least_scale(parts: Parts, flat: Places, roomy: float, largest: float) -> float:
    """Find the least scale that parts all boxes and clears all wires, of those that any can."""
    sizes, wires = {key: parts.size_of(key) for key in flat}, parts.wires()
    to_part = [
        scale_to_separate(flat[a] - flat[b], (sizes[a] + sizes[b]) / 2 + complex(GAP, GAP))
        for a, b in combinations(flat, 2)
    ]
    to_clear = [
        scale_to_separate(flat[a] - flat[b], (sizes[a] + sizes[b]) / 2 + room)
        for (a, b), room in wires.items()
    ]
    for cell in parts.boxes:
        patch = Patch(flat[cell], sizes[cell]).grown(3.5)
        passing = (patch.clearance(flat[a], flat[b]) for a, b in wires if cell not in (a, b))
        to_clear += [1 / clearance for clearance in passing if clearance]
    possible = [s for s in to_part if s <= largest] + [s for s in to_clear if s <= roomy]
    return max(possible, default=0)


def fitted_to_screen(problem: Problem, scene: Scene) -> Scene:
    """Press a scene into the size of SCREEN, or as near to it as its labels allow.

    The cells keep their size and come closer together, so their names look larger.
    """
    frame = SCREEN - complex(0, HEADER) - 2 * complex(SHADE + 3, SHADE + 3)
    choices, most_stretch = _compact_choices(problem, scene), MAX_STRETCH
    if problem.positions:
        most_stretch = 1
    while frame.real < scene.width or frame.imag < scene.height:
        for parts, places in choices:
            patches = _stretched(parts, places, frame, most_stretch)
            if spaced := push_apart(patches, parts.wires(), frame):
                hubs, all_fit = parts.hubs(spaced)
                if all_fit:
                    return replace(parts.scene(spaced, hubs), note=scene.note)
        frame, choices = frame * GROWTH**2, choices[-2:]
    return scene


def _compact_choices(problem: Problem, scene: Scene) -> list[tuple[Parts, Places]]:
    """List ways to draw a scene in little room, from the one that changes it least."""
    labels, places = {name: hub.label for name, hub in scene.nets.items()}, centres(scene)
    usual = Parts(problem, _boxes(problem, 10), labels)
    smaller = [usual, replace(usual, font=SMALL_FONT - 2)]
    short_names = {cell: shorten(cell, 7) for cell in problem.cells}
    names = None
    if len(set(short_names.values())) == len(short_names) and max(map(len, problem.cells)) > 7:
        names = short_names
        smaller.append(replace(smaller[-1], boxes=_boxes(problem, 4, names)))
    smaller.append(replace(smaller[-1], boxes=_boxes(problem, 0, names), font=SMALL_FONT - 4))
    choices: list[tuple[Parts, Places]] = [(parts, places) for parts in smaller]
    if not problem.positions:
        choices.append((smaller[-1], _in_a_ring(problem, places)))
    return choices


def _in_a_ring(problem: Problem, places: Places) -> Places:
    """Put the cells on a circle, where even a dense netlist has no wire through a cell."""
    middle = sum(places[cell] for cell in problem.cells) / len(problem.cells)
    order = sorted(problem.cells, key=lambda cell: phase(places[cell] - middle))
    ring: dict[Key, complex] = {cell: rect(1, tau * i / len(order)) for i, cell in enumerate(order)}
    for net in problem.nets:
        if has_junction(net.cells):
            ring["net", net.name] = 0.8 * sum(ring[cell] for cell in net.cells) / len(net.cells)
    return ring


def _stretched(parts: Parts, places: Places, frame: complex, most: float) -> dict[Key, Patch]:
    """Scale `places` to fill the frame, by at `most` so many times more one way than the other."""
    corner, span = extent(list(places.values()))
    largest = max(map(parts.size_of, places), key=abs)
    across = (frame - largest).real / (span.real or 1)
    down = (frame - largest).imag / (span.imag or 1)
    across, down = min(across, most * down), min(down, most * across)
    patches = {}
    for key, at in places.items():
        offset = at - corner - span / 2
        centre = frame / 2 + complex(across * offset.real, down * offset.imag)
        patches[key] = Patch(centre, parts.size_of(key))
    return patches


def centres(scene: Scene) -> dict[Key, complex]:
    """Return where the cells and junctions of a scene are."""
    found: dict[Key, Point] = {cell: box.at["A"] for cell, box in scene.cells.items()}
    found |= {("net", name): hub.at["A"] for name, hub in scene.nets.items() if hub.is_junction}
    return {key: complex(*at) for key, at in found.items()}


def dots_scene(problem: Problem, places: Places, unit: float) -> Scene:
    """The scene of a problem whose cells are too many to name."""
    span = extent(list(places.values()))[1] / unit + 0.01 + 0.01j
    scale = min(40, DOTS.real / span.real, DOTS.imag / span.imag)
    radius = round(max(1.6, min(0.27 * scale, 7, 100 / sqrt(len(problem.cells)))), 1)
    at = {key: {"A": to_point(place.conjugate() * scale / unit)} for key, place in places.items()}
    cells = {cell: Box("", 2 * radius, 2 * radius, at[cell]) for cell in problem.cells}
    nets = {}
    for net in problem.nets:
        middle = sum(complex(*at[cell]["A"]) for cell in net.cells) / len(net.cells)
        nets[net.name] = Hub("", 0, 0, {"A": to_point(middle)}, has_junction(net.cells))
    scene = _framed(problem, cells, nets, 2 * radius + 6)
    return replace(scene, note="Each dot is a cell.", dots=radius, unit=scale / unit)


def _boxes(
    problem: Problem, growth: float, names: Mapping[Cell, str] | None = None
) -> dict[Cell, Box]:
    """The smallest cell fits its label, and the others grow with area."""
    has_areas = any(area != 1 for area in problem.areas.values())
    boxes = {}
    for cell, share in area_shares(problem).items():
        label = names[cell] if names else wrapped(cell)
        detail = f"({show(problem.areas[cell])})" if has_areas else ""
        lines = label.split("\n")
        height = (round(37 + growth * share) if has_areas else 30) + LINE * label.count("\n")
        text = max(*map(text_width, lines), text_width(detail) * SMALL_FONT / FONT)
        width = round(text + (14 + growth * share if has_areas else 10) + 10 * label.count("\n"))
        boxes[cell] = Box(label, max(width, height), height, {}, detail)
    return boxes


def _longest_sum(values: Sequence[Exact]) -> Exact:
    """Return a number that is as long to write as any sum of some of `values`."""
    step = Fraction(1, lcm(*(value.denominator for value in values)))
    sums: list[Exact] = [sum(values), sum(values) - step]
    return max(sums, key=lambda number: len(show(number).lstrip("−")))


def _framed(problem: Problem, cells: dict[Cell, Box], nets: dict[str, Hub], margin: float) -> Scene:
    """The scene, with everything moved in below the headings."""
    everything: list[Box | Hub] = [*cells.values(), *nets.values()]
    corners = [
        complex(*box.at["A"]) + way * complex(box.width / 2 + margin, box.height / 2 + margin)
        for box in everything
        for way in (1, -1)
    ]
    corner, size = extent(corners)
    area = problem.netlist.area(problem.cells)
    most_area = _longest_sum(list(problem.areas.values()))
    most_cut = _longest_sum([net.weight for net in problem.nets])
    name_a, cut, _ = map(text_width, headings(problem, most_area, most_cut))
    side = max(name_a, text_width(headings(problem, area - most_area, 0)[2]))
    grown = min(1.5, max(1, size.real / 600))  # A wide picture is shrunk, but its cut must be read.
    side, cut = grown * side, grown * cut
    width = round(max(size.real, 2 * side + cut + 112))
    shift = complex((width - size.real) / 2, HEADER) - corner

    def moved(box: Box | Hub) -> dict[str, Point]:
        return dict.fromkeys(PLACES, to_point(complex(*box.at["A"]) + shift))

    apart = round((cut + side) / 2 + 33)
    return Scene(
        width,
        round(HEADER + size.imag),
        {cell: replace(box, at=moved(box)) for cell, box in cells.items()},
        {name: replace(hub, at=moved(hub)) for name, hub in nets.items()},
        heading_x=(width / 2 - apart, width / 2, width / 2 + apart),
        heading_font=round(grown * FONT),
    )
