"""Keeping the cells, labels and wires of a picture clear of each other.

A point is a complex number, whose real part is x and whose imaginary part is y.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import inf
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Line = tuple[complex, complex]

GAP = 9  # Between two patches that no wire joins.
ROUNDS = 160  # How often `push_apart` goes over the picture.


@dataclass(frozen=True)
class Patch:
    """The rectangle that a cell or a label takes."""

    centre: complex
    size: complex

    def grown(self, margin: float) -> "Patch":
        return Patch(self.centre, self.size + 2 * complex(margin, margin))

    def overlaps(self, other: "Patch") -> bool:
        gap, both = self.centre - other.centre, (self.size + other.size) / 2
        return abs(gap.real) < both.real and abs(gap.imag) < both.imag

    def reach(self, direction: complex) -> float:
        """Return how far it extends from its centre in a `direction` of length 1."""
        return (abs(direction.real) * self.size.real + abs(direction.imag) * self.size.imag) / 2

    def clearance(self, start: complex, end: complex) -> float:
        """Return the distance to a wire that passes by, as a multiple of the least that will do."""
        length = abs(end - start) or 1
        way = (end - start) / length
        seen = (self.centre - start) * way.conjugate()
        if not 0 < seen.real < length:
            return inf
        return abs(seen.imag) / (self.reach(way * 1j) + 2)

    def count_crossing(self, wires: Iterable[Line]) -> int:
        return sum(self.clearance(*wire) < 1 for wire in wires)


def least_crossed(spots: Iterable[Patch], wires: Sequence[Line]) -> Patch | None:
    """Choose the first of the spots that the fewest wires pass through."""
    best, fewest = None, inf
    for spot in spots:
        crossing = spot.count_crossing(wires)
        if crossing == 0:
            return spot
        if crossing < fewest:
            best, fewest = spot, crossing
    return best


def scale_to_separate(gap: complex, room: complex) -> float:
    """Return the factor by which `gap` must grow to be as wide or as high as `room`."""
    return min(room.real / (abs(gap.real) or 1e-9), room.imag / (abs(gap.imag) or 1e-9))


def push_apart(
    patches: Mapping[Key, Patch], wires: Mapping[tuple[Key, Key], complex], frame: complex
) -> dict[Key, Patch] | None:
    """Move patches a little, within a `frame` whose corner is at 0, until nothing touches.

    `wires` has the room that each wire needs between its two ends. Return None if the frame is
    too small.
    """
    at = {key: patch.centre for key, patch in patches.items()}
    sizes = {key: patch.size for key, patch in patches.items()}
    rooms = {}
    for a, b in combinations(patches, 2):
        between = wires.get((a, b)) or wires.get((b, a)) or complex(GAP, GAP)
        rooms[a, b] = (sizes[a] + sizes[b]) / 2 + between
    for _ in range(ROUNDS):
        largest_push = max(_separate_patches(at, rooms), _clear_wires(at, sizes, wires))
        at = {key: _inside(frame, at[key], sizes[key]) for key in at}
        if largest_push < 1.5:
            return {key: Patch(at[key], sizes[key]) for key in at}
    return None


def _separate_patches(at: dict[Key, complex], rooms: Mapping[tuple[Key, Key], complex]) -> float:
    """Push apart each two patches that are too close. Return the largest push."""
    largest = 0.0
    for (a, b), room in rooms.items():
        gap = at[a] - at[b] or 1
        if abs(gap.real) < room.real and abs(gap.imag) < room.imag:
            push = gap * (scale_to_separate(gap, room) - 1)
            at[a] += push / 2
            at[b] -= push / 2
            largest = max(largest, abs(push))
    return largest


def _clear_wires(
    at: dict[Key, complex], sizes: Mapping[Key, complex], wires: Iterable[tuple[Key, Key]]
) -> float:
    """Push each wire away from the patches that it runs through. Return the largest push."""
    largest = 0.0
    for a, b in wires:
        length = abs(at[b] - at[a]) or 1
        way = (at[b] - at[a]) / length
        for key, size in sizes.items():
            seen = (at[key] - at[a]) / (way or 1)
            if key in (a, b) or not 0 < seen.real < length:
                continue
            depth = (abs(way.imag) * size.real + abs(way.real) * size.imag) / 2 + 3 - abs(seen.imag)
            if depth > 0:
                push = way * (1j if seen.imag > 0 else -1j) * depth / 2
                at[key] += push
                at[a] -= push * (1 - seen.real / length)
                at[b] -= push * seen.real / length
                largest = max(largest, depth)
    return largest


def _inside(frame: complex, centre: complex, size: complex) -> complex:
    x = min(max(centre.real, size.real / 2), frame.real - size.real / 2)
    y = min(max(centre.imag, size.imag / 2), frame.imag - size.imag / 2)
    return complex(x, y)
