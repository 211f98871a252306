"""Read ISPD98: five header lines and `cell s|l` for each pin, with `name area` in another file."""

from ..circuit import Circuit
from .builder import Builder, Source, quoted

HEADER = ("", "pins", "nets", "cells", "")  # What each line counts. Two lines are not used.


def read_ispd98(nets: Source, areas: Source | None = None) -> Circuit:
    builder = Builder()
    if areas:
        builder.add_areas(areas)
    else:
        names = {words[0] for _, words in nets.uncommented().rows() if len(words) > 1}
        for name in sorted(names, key=lambda name: (name[0], len(name), name)):  # As in an .are.
            builder.add_cell(name, 1, nets, 0)
        nets.warn("no .are file of the same name is beside it, so every area is 1.")
    rows = nets.uncommented().rows()
    claimed = {}
    for what in HEADER:
        line, words = next(rows, (0, []))
        if not words:
            raise nets.cut_short("within its five header lines")
        if what:
            claimed[what] = nets.read_count(" ".join(words), what, line)
        elif len(words) > 1:
            raise nets.error("each of the first five lines must hold one number.", line)
    for line, words in rows:
        kind = "".join(words[1:2]).lower()
        if kind == "s":
            builder.add_net(f"n{len(builder.net_names) + 1}")
        elif kind != "l" or not builder.net_names:
            cause = 'a pin is a cell and "s" to start a net, or "l" to go on with one, not'
            raise nets.error(f"{cause} {quoted(' '.join(words))}.", line)
        if words[0] not in builder.cells:
            raise builder.undeclared(builder.net_names[-1], words[0], nets, line)
        builder.pins.append(builder.cells[words[0]])
    pins, cells = len(builder.pins), len(builder.cells)
    nets.compare(claimed, pins=pins, nets=len(builder.net_names), cells=cells)
    return builder.circuit(nets)
