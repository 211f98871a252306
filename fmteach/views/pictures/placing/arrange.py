"""The places of a whole netlist: each connected part laid out, turned, and set by the others."""

import random
from cmath import phase, rect
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from math import inf, pi, sqrt, tau
from statistics import fmean, median

from .large import large_layout
from .stress import Links, distances, relax, stress_layout
from .untangle import APART, Drawing

Pins = tuple[tuple[int, ...], ...]  # The cells of each net, by number.
TO_JUNCTION = 0.72
BRIDGE = 0.35  # What a wire between two groups gains in length, the more the tighter they are.
TO_MIDDLE = 1.0  # What it costs a junction to be one wire away from the middle of its cells.
LONGEST_ROW = 5.5
MOST_POINTS = 130  # More would take too long to untangle.
WORK = 3_600  # The steps that each point may take. Counted, so that no clock changes a layout.
LARGEST_NET = 30  # Among dots, a larger net (a clock, say) tells nothing about who is near whom.


def has_junction(pins: Sequence[object]) -> bool:
    return len(pins) != 2


@lru_cache(64)
def arrange(cells: int, nets: Pins) -> list[complex]:
    """The place of each cell, and then of each junction."""
    links = _links(cells, nets)
    if len(links) > MOST_POINTS:
        return arrange_around(cells, nets, dict(enumerate(arrange_dots(cells, nets))))[0]
    return _arrange_parts(links)


@lru_cache(8)
def arrange_dots(cells: int, nets: Pins) -> list[complex]:
    """The place of each cell. A junction is left to lie in the middle of its cells."""
    return _arrange_parts(_dot_links(cells, nets), tidy=False)


def _dot_links(cells: int, nets: Pins) -> Links:
    links: list[dict[int, float]] = [{} for _ in range(cells)]
    for pins in nets:
        if len(pins) <= LARGEST_NET:
            for a, b in combinations(pins, 2) if len(pins) <= 4 else pairwise((*pins, pins[0])):
                links[a][b] = links[b][a] = 1
    return links


def arrange_around(
    cells: int, nets: Pins, given: Mapping[int, complex]
) -> tuple[list[complex], float]:
    """Places for the cells and junctions that are not `given`, and the length of a usual wire."""
    links, rng = _links(cells, nets), random.Random(0)
    unit = _usual_length(given, nets)
    places = _fill_in(links, {point: place / unit for point, place in given.items()})
    missing = [point for point in range(len(links)) if point not in given]
    if missing:
        middles = (p for p in missing if p >= cells and links[p].keys() <= given.keys())
        homes = {point: (places[point], TO_MIDDLE) for point in middles}
        drawing = Drawing(places, links, [distances(links, p) for p in range(len(links))], homes)
        drawing.untangle(missing, min(16, 50 * WORK // _effort(links, len(missing))), rng)
        places = drawing.places
    return [place * unit for place in places], unit


def dots_around(
    cells: int, nets: Pins, given: Mapping[int, complex]
) -> tuple[list[complex], float]:
    """Place the dots that are not `given`: lay the netlist out, and fit it to the given ones."""
    unit = _usual_length(given, nets)
    if len(given) == cells:
        return [given[cell] for cell in range(cells)], unit
    own, links = arrange_dots(cells, nets), _dot_links(cells, nets)
    places = min(
        (_laid_over(layout, given, unit) for layout in (own, [at.conjugate() for at in own])),
        key=lambda places: sum(abs(places[cell] - at) for cell, at in given.items()),
    )
    shifts = {cell: at - places[cell] for cell, at in given.items()}
    reached = list(given)
    for cell in reached:
        for other in links[cell]:
            if other not in shifts:
                known = [shifts[near] for near in links[other] if near in shifts]
                shifts[other] = sum(known) / len(known)
                reached.append(other)
    return [at + shifts.get(cell, 0) for cell, at in enumerate(places)], unit


def _laid_over(
    layout: Sequence[complex], given: Mapping[int, complex], unit: float
) -> list[complex]:
    """`layout` moved, turned and scaled to lie as near to the `given` places as it can."""
    ours, theirs = sum(layout[i] for i in given) / len(given), sum(given.values()) / len(given)
    turn = sum((at - theirs) * (layout[i] - ours).conjugate() for i, at in given.items())
    spread = sum(abs(layout[i] - ours) ** 2 for i in given)
    return [theirs + (at - ours) * (turn / spread if turn else unit) for at in layout]


def _usual_length(given: Mapping[int, complex], nets: Pins) -> float:
    """How far apart neighbours are among the `given` cells, in whatever unit they come in."""
    joined = [
        abs(given[a] - given[b])
        for pins in nets
        for a, b in pairwise(pin for pin in pins if pin in given)
    ]
    some = list(given.values())[:50]
    nearest = [min((abs(a - b) for b in given.values() if b != a), default=1) for a in some]
    usual = median([length for length in joined if length] or nearest or [1])
    return min(usual, 1.3 * median(nearest or [1]))


def _fill_in(links: Links, given: Mapping[int, complex]) -> list[complex]:
    """Each missing point goes among its neighbours. A part that has none goes below the rest."""
    places, rng = dict(given), random.Random(0)
    left = min((place.real for place in given.values()), default=0)
    below = complex(left, min((place.imag for place in given.values()), default=1) - 1)
    while missing := [point for point in range(len(links)) if point not in places]:
        count = len(places)
        for point in missing:
            if ends := [places[end] for end in links[point] if end in places]:
                aside = rect(0.7 if len(ends) == 1 else 0.001, tau * rng.random())
                places[point] = sum(ends) / len(ends) + aside
        if len(places) == count:
            places[missing[0]], below = below, below + 1
    return [places[point] for point in range(len(links))]


def _links(cells: int, nets: Pins) -> Links:
    joined: list[list[int]] = [[] for _ in range(cells)]
    for pins in nets:
        if has_junction(pins):
            joined.append(list(pins))
            for pin in pins:
                joined[pin].append(len(joined) - 1)
        elif pins[1] not in joined[pins[0]]:
            joined[pins[0]].append(pins[1])
            joined[pins[1]].append(pins[0])

    near = [set(others) for others in joined]
    triangles = [{b: len(near[a] & near[b]) for b in others} for a, others in enumerate(joined)]
    tightness = [max(on_wires.values(), default=0) for on_wires in triangles]

    def length(a: int, b: int) -> float:
        ring = max(len(joined[a]), len(joined[b])) * APART / tau  # Room for all the neighbours.
        # A wire with few triangles on it, from one tight group to another, holds the two apart.
        bridge = min(tightness[a], tightness[b]) - 2 * triangles[a][b] - 1
        return max(ring, 1 if max(a, b) < cells else TO_JUNCTION) + BRIDGE * max(0, bridge)

    return [{b: length(a, b) for b in others} for a, others in enumerate(joined)]


def _effort(links: Links, movable: int) -> int:
    """About how many steps one trial of every movable point takes."""
    return movable * (len(links) + 2 * sum(map(len, links))) or 1


def _parts(links: Links) -> Iterator[list[int]]:
    seen: set[int] = set()
    for first in range(len(links)):
        if first not in seen:
            seen.add(first)
            part = [first]
            for point in part:
                part += [other for other in links[point] if other not in seen]
                seen.update(links[point])
            yield sorted(part)


def _arrange_parts(links: Links, tidy: bool = True) -> list[complex]:
    parts = sorted(_parts(links), key=len, reverse=True)
    layouts = []
    for part in parts:
        number = {point: i for i, point in enumerate(part)}
        own = [{number[b]: length for b, length in links[a].items()} for a in part]
        layout = _upright(_layout(own, tidy), own)
        layouts.append(_wound(layout, own) if tidy else layout)
    places = [0j] * len(links)
    for part, layout in zip(parts, _packed(layouts), strict=True):
        for point, place in zip(part, layout, strict=True):
            places[point] = complex(round(place.real, 3), round(place.imag, 3))
    return places


def _layout(links: Links, tidy: bool) -> list[complex]:
    """For a connected graph: the best of several stress layouts, each untangled a little."""
    rng, points = random.Random(0), range(len(links))
    if len(links) == 1:
        return [0j]
    if not tidy and len(links) > 40:
        return large_layout(links, rng)
    far = [distances(links, point) for point in points]
    if not tidy:
        return stress_layout(far, rng)
    rounds = max(9, min(36, WORK * len(links) // _effort(links, len(links))))
    drawings = [Drawing(stress_layout(far, rng), links, far) for _ in range(min(8, rounds // 2))]
    drawings.sort(key=Drawing.cost)
    if drawings[0].cost()[1] < 0.5:
        return drawings[0].places
    for kept in (4, 2, 1):
        for drawing in drawings[:kept]:
            drawing.untangle(points, max(1, rounds // 3 // kept), rng)
        drawings = sorted(drawings[:kept], key=Drawing.cost)
    return drawings[0].places


def _upright(places: Sequence[complex], links: Links) -> list[complex]:
    """Turned to be wide, with a grid's wires level, and the first point towards the top left."""
    middle = sum(places) / len(places)
    places = [place - middle for place in places]
    wires = [places[a] - places[b] or 1 for a, others in enumerate(links) for b in others]
    squareness = sum((wire / abs(wire)) ** 4 for wire in wires) / max(len(wires), 1)
    if abs(squareness) > 0.6:
        angles = [phase(squareness) / 4, phase(squareness) / 4 + pi / 2]
    else:
        angles = [pi * step / 36 for step in range(36)]

    def bulk(turned: Sequence[complex]) -> float:
        size = extent(turned)[1]
        return round(max(size.real / 1.6, size.imag) + 0.1 * size.imag, 6)

    places = min(([place * rect(1, -angle) for place in places] for angle in angles), key=bulk)
    across, up = (-1 if places[0].real > 1e-6 else 1), (-1 if places[0].imag < -1e-6 else 1)
    return [complex(across * place.real, up * place.imag) for place in places]


def _wound(places: list[complex], links: Links) -> list[complex]:
    """Fold a long, thin layout into rows, so that it fits a page at a readable size."""
    corner, size = extent(places)
    if size.real < LONGEST_ROW or size.real < 4 * size.imag:
        return places
    offsets = [
        place.imag - fmean(near.imag for near in places if abs(near.real - place.real) < 1.2)
        for place in places
    ]
    radius = 0.7 + 1.6 * max(map(abs, offsets))
    rows = max(2, round(sqrt(size.real / radius / 3.5)))
    straight = (size.real - (rows - 1) * pi * radius) / rows
    wound = []
    for place, offset in zip(places, offsets, strict=True):
        row, along = divmod(place.real - corner.real, straight + pi * radius)
        way = -1 if row % 2 else 1
        turned = max(0, along - straight) / radius
        at = min(along, straight) - straight / 2 + rect(radius + way * offset, pi / 2 - turned)
        wound.append(complex(way * at.real, at.imag - 2 * radius * row))
    # Bending has stretched the outer wires and pressed the inner ones, so even them out.
    wires = [(a, b, length, 1.0) for a, ends in enumerate(links) for b, length in ends.items()]
    relax(wound, wires, [0.15, 0.1])
    return wound


def extent(places: Sequence[complex]) -> tuple[complex, complex]:
    """The lower left corner of the box around `places`, and its size."""
    xs, ys = [place.real for place in places], [place.imag for place in places]
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))


def _packed(layouts: Sequence[Sequence[complex]]) -> list[list[complex]]:
    """The layouts side by side in rows, which are as long as makes the whole most compact."""
    boxes = [extent(layout) for layout in layouts]
    area = sum((size.real + 0.9) * (size.imag + 0.9) for _, size in boxes)
    least, best = inf, []
    for stretch in range(8, 24):
        x = top = tallest = widest = 0.0
        shifts = []
        for corner, size in boxes:
            if x and x + size.real > sqrt(area) * stretch / 10:
                x, top, tallest = 0, top - tallest - 0.9, 0
            shifts.append(complex(x, top - size.imag) - corner)
            widest, tallest = max(widest, x + size.real), max(tallest, size.imag)
            x += size.real + 0.9
        if (bulk := max(widest / 1.6, tallest - top)) < least:
            least, best = bulk, shifts
    return [[place + shift for place in part] for part, shift in zip(layouts, best, strict=True)]
