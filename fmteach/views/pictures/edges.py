"""The edges of the graph layout: how each bows, and where its label goes."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from ...core.netlist import Cell, Net
from .scene import Hub, label_size, to_point
from .spacing import Line, Patch, least_crossed

ALONG = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)  # Where on its edge a label may be.
BARE_WIRE = 11  # The length of wire that shows on each side of a label.
DETOURS = [side * step for step in range(10, 130, 10) for side in (1, -1)]


class EdgeRouter:
    """Gives each edge a hub. A label that finds no free spot is left out."""

    def __init__(self, edges: Sequence[Net], patches: Mapping[Hashable, Patch]) -> None:
        self.patches = patches
        self.parallel: dict[tuple[Cell, ...], list[Net]] = defaultdict(list)
        for net in edges:
            self.parallel[tuple(sorted(net.cells))].append(net)
        self.lines: dict[tuple[Cell, ...], Line] = {
            ends: (patches[ends[0]].centre, patches[ends[1]].centre) for ends in self.parallel
        }
        self.taken = [patch.grown(4) for patch in patches.values()]
        self.crests: list[Patch] = []  # Of the edges that go round cells.
        self.is_clear = True  # Whether every edge misses the cells that it does not join.

    def hubs(self, labels: Mapping[str, str], font: float) -> dict[str, Hub]:
        """Route the shortest edges first, since their labels have the least choice."""
        hubs = {}
        for ends, (start, end) in sorted(self.lines.items(), key=lambda e: abs(e[1][0] - e[1][1])):
            nets = self.parallel[ends]
            way = (end - start) / abs(end - start) if end != start else 1 + 0j
            sizes = [label_size(labels[net.name], font) for net in nets]
            bows = self._bows(ends, [Patch(0, size).reach(way * 1j) for size in sizes])
            for net, size, bow in zip(nets, sizes, bows, strict=True):
                aside = bow * way * 1j
                spot = self._label_spot(ends, aside, size) if size else None
                label = labels[net.name] if spot else ""
                spot = spot or Patch((start + end) / 2 + aside, 0j)
                lead = (round(way.real, 3), round(way.imag, 3)) if bow else (0, 0)
                at = {"A": to_point(spot.centre)}
                hubs[net.name] = Hub(label, *to_point(spot.size), at, False, lead)
        return hubs

    def _bows(self, ends: tuple[Cell, ...], label_reaches: Sequence[float]) -> list[float]:
        """Find how far each edge between two cells bows, to miss other cells and each other."""
        (start, end), count = self.lines[ends], len(label_reaches)
        others = [patch for key, patch in self.patches.items() if key not in ends]
        for pitch in (max(12, 2 * max(label_reaches) + 5), 14, 8):  # Closer if there is no room.
            bows = [pitch * (i - (count - 1) / 2) for i in range(count)]
            detour = _detour(start, end, bows, others)
            if detour == 0:
                return bows
            if detour is not None:
                detour = _detour(start, end, bows, others + self.crests) or detour
                aside = detour * 1j * (end - start) / abs(end - start)
                self.crests.append(Patch((start + end) / 2 + aside, 14 + 14j))
                return [bow + detour for bow in bows]
        self.is_clear = False
        return bows

    def _label_spot(self, ends: tuple[Cell, ...], aside: complex, size: complex) -> Patch | None:
        start, end = self.lines[ends]
        along = ALONG[:5] if aside else ALONG
        spots = (Patch(start + share * (end - start) + aside, size) for share in along)
        keep_off = [self.patches[cell].grown(BARE_WIRE) for cell in ends] + self.taken
        free = (spot for spot in spots if not any(map(spot.overlaps, keep_off)))
        spot = least_crossed(free, [line for key, line in self.lines.items() if key != ends])
        if spot:
            self.taken.append(spot.grown(1.5))
        return spot


def _detour(
    start: complex, end: complex, bows: Sequence[float], others: Sequence[Patch]
) -> float | None:
    """Find how far the edges between two cells must bow to one side, to miss the cells between."""
    length = abs(end - start) or 1
    way = (end - start) / length
    seen = [((p.centre - start) * way.conjugate(), p.reach(way * 1j)) for p in others]
    between = [(at.real / length, at.imag, reach) for at, reach in seen if 0 < at.real < length]

    def is_clear(bow: float, margin: float) -> bool:
        return all(
            abs(4 * t * (1 - t) * bow - across) >= reach + margin for t, across, reach in between
        )

    if all(is_clear(bow, 4 if bow else 1) for bow in bows):
        return 0
    for detour in DETOURS:
        if all(is_clear(bow + detour, 8) for bow in bows):
            return detour
    return None
