"""Places for hundreds of cells, in time that grows with the pins and not with their square."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import inf, sqrt
from operator import mul
from statistics import fmean

from .stress import Links, Spring, distances, falling, relax, stress_layout

ALL_PAIRS = 160  # Up to this many points, every distance can be looked at.
PIVOTS = 24
MOST_PULLS = 400_000
NEAREST = 0.7
GRAVITY = 0.02  # Draws the clusters together, so that each can be larger on the page.


def large_layout(links: Links, rng: random.Random) -> list[complex]:
    """A layout of a connected graph: even if it is a mesh, and otherwise drawn into clusters."""
    wires = [(i, j) for i, others in enumerate(links) for j in others if j < i]
    rng.shuffle(wires)
    if len(links) <= ALL_PAIRS:
        places = stress_layout([distances(links, point) for point in range(len(links))], rng)
    else:
        places = _sketch(links, wires, rng)
    unit = fmean(abs(places[i] - places[j]) for i, j in wires)
    places = [place / unit for place in places]
    if _is_mesh(places, wires):
        places = [1.3 * place for place in places]  # Stretched, it settles flat and never folds.
        springs = [(i, j, 1.0, 1.0) for i, j in wires] + list(_braces(links))
        rng.shuffle(springs)
        relax(places, springs, falling(1.6, 0.2, min(60, max(8, MOST_PULLS // len(springs)))))
    else:
        _gather(places, wires, rng)
        _straighten(places, links)
        # Enlarge it until there is a square of its own for most points.
        for _ in range(60):
            if len({(p.real // 1, p.imag // 1) for p in places}) > 0.55 * len(places):
                break
            places = [1.1 * place for place in places]
    _separate(places)
    return places


def _sketch(links: Links, wires: Sequence[tuple[int, int]], rng: random.Random) -> list[complex]:
    """Rough places, from the distances to a few pivots."""
    pivots = _pivots(links)
    places = _projection(list(pivots.values()), rng)
    unit = fmean(abs(places[i] - places[j]) for i, j in wires) or 1
    places = [place / unit + rng.random() / 100 * 1j ** rng.random() for place in places]
    if max(map(len, links)) <= 8:  # It may be a mesh, which a projection bunches up in places.
        springs = [(i, j, 1.0, 1.0) for i, j in wires]
        for pivot, row in pivots.items():
            springs += [(pivot, i, far, far**-2) for i, far in enumerate(row) if far > 1]
        rng.shuffle(springs)
        relax(places, springs, falling(300, 0.1, 7))
    return places


def _pivots(links: Links) -> dict[int, list[float]]:
    """A few points, each as far as can be from those before it, with their distances to all."""
    pivots: dict[int, list[float]] = {}
    nearest = distances(links, 0)
    for _ in range(min(PIVOTS, len(links))):
        pivot = nearest.index(max(nearest))
        pivots[pivot] = distances(links, pivot)
        nearest = list(map(min, nearest, pivots[pivot])) if len(pivots) > 1 else pivots[pivot]
    return pivots


def _projection(rows: Sequence[Sequence[float]], rng: random.Random) -> list[complex]:
    """The plane that keeps the pivots' distances best: pivot MDS (Brandes and Pich, 2006)."""
    squares = [_centred([far * far for far in row]) for row in rows]
    points = [_centred(column) for column in zip(*squares, strict=True)]
    columns = list(zip(*points, strict=True))
    x_axis, y_axis = _main_axes([[_dot(a, b) for b in columns] for a in columns], rng)
    return [complex(_dot(point, x_axis), _dot(point, y_axis)) for point in points]


def _main_axes(matrix: list[list[float]], rng: random.Random) -> Iterator[list[float]]:
    """Find the two main eigenvectors of a symmetric matrix, by power iteration."""
    for _ in range(2):
        axis, size = [rng.random() for _ in matrix], 1.0
        for _ in range(60):
            axis = [_dot(row, axis) for row in matrix]
            size = sqrt(_dot(axis, axis)) or 1
            axis = [value / size for value in axis]
        yield [value / size**0.25 for value in axis]
        matrix = [
            [value - size * a * b for value, b in zip(row, axis, strict=True)]
            for row, a in zip(matrix, axis, strict=True)
        ]


def _centred(row: Sequence[float]) -> list[float]:
    mean = fmean(row)
    return [value - mean for value in row]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return float(sum(map(mul, a, b)))


def _is_mesh(places: Sequence[complex], wires: Sequence[tuple[int, int]]) -> bool:
    """Whether no wire is long, and the points are spread about as thinly as a grid's."""
    squares = {(round(place.real), round(place.imag)) for place in places}
    longest = max(abs(places[i] - places[j]) for i, j in wires)
    return longest < 2.5 and len(squares) > 0.4 * len(places)


def _braces(links: Links) -> Iterator[Spring]:
    """Springs between points that are two wires apart, which keep a mesh's faces in shape."""
    for i, near in enumerate(links):
        between = defaultdict(list)
        for middle in near:
            for j in links[middle]:
                if j < i and j not in near:
                    between[j].append(middle)
        for j, (middle, *others) in between.items():
            if others:  # Across two triangles, or across a square.
                yield i, j, sqrt(3 if others[0] in links[middle] else 2), 1
            else:  # Round the corner of a hexagon, or straight on.
                is_corner = len(links[middle]) == 3 and max(len(near), len(links[j])) <= 3
                yield i, j, sqrt(3) if is_corner and not _on_square(links, middle) else 2, 1


def _on_square(links: Links, point: int) -> bool:
    return any(len(links[a].keys() & links[b].keys()) > 1 for a, b in combinations(links[point], 2))


def _gather(places: list[complex], wires: Sequence[tuple[int, int]], rng: random.Random) -> None:
    """Wires pull, but less as they stretch, and points chosen at random push.

    So a cluster's many wires hold it together and its few to others give way, as in LargeVis.
    """
    count = len(places)
    spread = sqrt(fmean(abs(place) ** 2 for place in places))
    places[:] = [3 * place / spread for place in places]
    strangers = list(range(count))
    rounds = max(12, min(120, MOST_PULLS // (len(wires) + 4 * count)))
    for rate in falling(1, 0.04, rounds):
        for i, j in wires:
            gap = places[i] - places[j]
            pull = gap * (0.5 * rate / (1 + abs(gap) ** 2))
            places[i] -= pull
            places[j] += pull
        rng.shuffle(strangers)
        push = rate * 0.5 * len(wires) / count
        for shift in range(1, 5):
            for i, j in zip(strangers, strangers[shift:] + strangers[:shift], strict=True):
                gap = places[i] - places[j]
                square = abs(gap) ** 2
                shove = gap * (push / ((0.3 + square) * (1 + square)))
                places[i] += shove
                places[j] -= shove
        places[:] = [place * (1 - GRAVITY * rate) for place in places]


def _straighten(places: list[complex], links: Links) -> None:
    """Bring back the points of chains and the leaves, which have too few wires to hold them."""
    weak = [point for point, others in enumerate(links) if len(others) <= 2]
    for point in weak * 4:
        middle = sum(places[other] for other in links[point]) / len(links[point])
        if (gap := abs(places[point] - middle)) > 0.5:
            places[point] = middle + (places[point] - middle) * 0.5 / gap


def _separate(places: list[complex]) -> None:
    """Push apart the points that would hide each other."""
    for _ in range(20):
        squares: dict[complex, list[int]] = defaultdict(list)
        closest = inf
        for i, place in enumerate(places):
            square = complex(place.real // NEAREST, place.imag // NEAREST)
            for beside in (0, 1, -1, 1j, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j):
                for j in squares.get(square + beside, ()):
                    gap = places[i] - places[j] or 0.01
                    if (length := abs(gap)) < NEAREST:
                        closest = min(closest, length)
                        places[i] += gap * (NEAREST / length - 1) * 0.6
                        places[j] -= gap * (NEAREST / length - 1) * 0.6
            squares[square].append(i)
        if closest > 0.85 * NEAREST:
            return
