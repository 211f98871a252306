"""What every painter is given: sizes, places, colours and labels, whatever the layout.

Units are pixels when text is `FONT` pixels high, and y grows downwards.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt

from ...basics.exact import Exact, show
from ...core.netlist import Cell, Net
from ...core.problem import Problem
from ..net_names import unnamed_edges

Point = tuple[float, float]

MAX_CELLS = 40  # With more cells or nets, cells are dots.
MAX_NETS = 400
MAX_DOTS = 2_000
MAX_PINS = 20_000
FONT = 14
HEADER = 30
SMALL_FONT = 12
LINE = 15  # From one line of a cell's label to the next.
# Up to this many cells, a scene for a screen is no larger than SCREEN. Its names are then at least
# 18 px high on a projector of 1024 × 768, 28 px at 1920 × 1080, and 14 pt on a slide.
FEW_CELLS = 15
SCREEN = 500 + 384j
# Where a net lies: within a side, or cut with its first cell in A, or cut with that cell in B.
PLACES = ("A", "B", "cut-AB", "cut-BA")
SHADE = 9  # How far a side's tint reaches beyond its cells.
# Tints and shades of the Okabe-Ito colours, which colour-blind readers can tell apart.
COLOURS = {
    "A": "#a8d5f2",
    "B": "#f9d28c",
    "region-A": "#e1f0fb",
    "region-B": "#fdf0d7",
    "dot-A": "#0072b2",
    "dot-B": "#e69f00",
    "locked": "#e2e2e2",
    "cut": "#b34700",
    "uncut": "#5c5c5c",
    "fs": "#007a58",
    "te": "#9c3f78",
    "ink": "#1a1a1a",
    "paper": "#ffffff",
    "base": "#fff3a3",
}
BEFORE_A_WORD = re.compile(r"[\s_./-](?=.)|[a-z](?=[A-Z])")  # The _ of "alu_1", the y of "carryIn".
PADLOCK = "M -4 -1 L 4 -1 L 4 5 L -4 5 Z M -2.5 -1 L -2.5 -3 C -2.5 -6 2.5 -6 2.5 -3 L 2.5 -1"
PAUSE = "M -2 -3.2 L -2 3.2 M 2 -3.2 L 2 3.2"


@dataclass(frozen=True)
class Box:
    """A cell."""

    label: str
    width: float
    height: float
    at: dict[str, Point]  # Its centre on side "A" and on side "B".
    detail: str = ""  # A smaller line below the label, which may have two lines itself.


@dataclass(frozen=True)
class Hub:
    """Where the wires of a net meet: a junction, or the spot on an edge that bears its label."""

    label: str
    width: float
    height: float
    at: dict[str, Point]  # Its centre in each of the PLACES.
    is_junction: bool = True
    lead: Point = (0, 0)  # The direction in which the wires of a bowed edge leave it.


@dataclass(frozen=True)
class Scene:
    width: float
    height: float
    cells: dict[Cell, Box]
    nets: dict[str, Hub]
    heading_x: tuple[float, float, float]
    note: str = ""
    heading_font: float = FONT
    net_font: float = SMALL_FONT
    stubs: Point = (
        0,
        0,
    )  # In the sides layout, how far a wire runs level at a junction and a cell.
    divided: bool = False  # The cut line runs between the sides.
    band: float = 0  # The width of a side's tint along its uncut nets.
    dots: float = 0  # The radius of every cell, if they are too many to name.
    unit: float = 1  # How far a step of 1 in `positions` goes.


def is_small(problem: Problem) -> bool:
    """Whether its picture can name every cell."""
    return len(problem.cells) <= MAX_CELLS and len(problem.nets) <= MAX_NETS


def can_draw(problem: Problem) -> bool:
    return is_small(problem) or (
        len(problem.cells) <= MAX_DOTS and problem.netlist.pins <= MAX_PINS
    )


def too_large(problem: Problem) -> str:
    return f"{size_limit(problem)}, so only tables and charts are shown."


def size_limit(problem: Problem) -> str:
    """Say why a problem has no picture, or none with names."""
    if can_draw(problem):
        size = f"{len(problem.cells):,} cells and {len(problem.nets):,} nets"
        limit = f"to draw by name (the limit is {MAX_CELLS} cells and {MAX_NETS} nets)"
    else:
        size = f"{len(problem.cells):,} cells and {problem.netlist.pins:,} pins"
        limit = f"to draw (the limit is {MAX_DOTS:,} cells and {MAX_PINS:,} pins)"
    return f"{size} are too many {limit}"


def text_width(text: str) -> float:
    """Estimate the width of `text`. The estimate is a little too high, so that text fits."""

    def ems(char: str) -> float:
        if unicodedata.east_asian_width(char) in "WF" or char in "WMmw%@…":
            return 1.05
        return 0.4 if char in "iljI.,:;'|()/ " else 0.8 if char.isupper() or char in "<>&" else 0.66

    return FONT * sum(map(ems, text))


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def shorten(name: str, most: int = 10) -> str:
    """`name` on one line, with its middle left out if it is long."""
    name = printable(name)
    return name if len(name) <= most else f"{name[: most // 2]}…{name[most // 2 + 1 - most :]}"


def wrapped(name: str) -> str:
    """`name` on one line or two, broken between words where it has any."""
    name = printable(name)
    breaks = [found.end() for found in BEFORE_A_WORD.finditer(name)]
    fitting = [at for at in breaks if len(name) - 12 <= at <= 12]
    if len(name) <= (10 if fitting else 13):
        return name
    at = min(fitting, key=lambda at: abs(2 * at - len(name)), default=min(12, len(name) // 2))
    return f"{name[:at].rstrip()}\n{shorten(name[at:], 12)}"


def net_labels(problem: Problem, labels: str) -> dict[str, str]:
    """Write what goes on each net: "N1 ×2" with a name, or "2" on an edge without one."""
    unnamed = unnamed_edges(problem.netlist, labels)
    texts = {}
    for net in problem.nets:
        has_name = labels in ("auto", "names") and net.name not in unnamed
        name = shorten(net.name, 8) if has_name else ""
        if net.weight == 1 or labels == "none":
            texts[net.name] = name
        elif has_name or len(net.cells) != 2:
            texts[net.name] = f"{name} ×{show(net.weight)}".lstrip()
        else:
            texts[net.name] = show(net.weight)
    return texts


def label_size(label: str, font: float) -> complex:
    """Return the width and the height of the label of a net, or 0 if it has none."""
    if not label:
        return 0j
    return complex(max(11, round(text_width(label) * font / FONT + 3)), font + 4)


def missing_labels_note(problem: Problem, labels: str, hubs: Mapping[str, Hub]) -> str:
    """Say what a picture had no room to write on its nets."""
    wanted = net_labels(problem, labels)
    lacking = [net for net in problem.nets if hubs[net.name].label != wanted[net.name]]
    if any(net.weight != 1 and not hubs[net.name].label for net in lacking):
        return "There is no room for every weight: thicker is heavier."
    return "There is no room for every net's name." if lacking else ""


def to_point(at: complex) -> Point:
    return round(at.real, 1), round(at.imag, 1)


def headings(problem: Problem, area_a: Exact, cut: Exact) -> list[str]:
    """The words above the picture: side A, the cut and side B."""
    name_a, name_b = (shorten(name, 7) for name in problem.notation.sides)
    area_b = problem.netlist.area(problem.cells) - area_a
    return [f"{name_a}: area {show(area_a)}", f"cut {show(cut)}", f"{name_b}: area {show(area_b)}"]


def wire_width(net: Net) -> float:
    return round(1.3 * sqrt(max(0.5, min(net.weight, 6))), 1)


def area_shares(problem: Problem) -> dict[Cell, float]:
    """How much each cell is drawn larger than the smallest, from 0 to 0.55."""
    roots = {cell: sqrt(area) for cell, area in problem.areas.items()}
    least, most = min(roots.values()), max(roots.values())
    growth = min(0.55, most / least - 1) if least else 0.55
    return {cell: growth * (root - least) / (most - least or 1) for cell, root in roots.items()}
