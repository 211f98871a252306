"""A still picture as a list of outlines and labels, ready for matplotlib or SVG."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from ...basics.exact import show
from ...core.netlist import OTHER, SIDES, Cell, Net, Partition
from ...core.problem import Problem
from .scene import (
    COLOURS,
    FONT,
    HEADER,
    LINE,
    MAX_CELLS,
    PADLOCK,
    PAUSE,
    SHADE,
    SMALL_FONT,
    Hub,
    Point,
    Scene,
    headings,
    shorten,
    text_width,
    wire_width,
)

INK, PAPER, FADED = COLOURS["ink"], COLOURS["paper"], "#bdbdbd"
FAINT = "#969696"  # Among dots, so that a cluster's many wires do not hide its colour.
KEY_LINE = 16


@dataclass(frozen=True)
class Marks:
    """What is pointed out in a picture."""

    base: Collection[Cell] = ()
    locked: Collection[Cell] = ()
    blocked: Collection[Cell] = ()
    lit: Collection[str] = ()  # Nets to draw boldly, while the others fade.
    hide_cut: bool = False  # For a picture on which the cut is asked for.
    hide_areas: bool = False  # The same for the areas of the sides.


@dataclass(frozen=True)
class Outline:
    path: str  # SVG path data that uses only M, L, C and Z.
    stroke: str
    width: float = 1.2
    fill: str = "none"
    dashed: bool = False
    at: Point = (0, 0)

    @property
    def dashes(self) -> Point:
        """The length of a dash and of a gap. A line starts half way through a dash."""
        return (6, 3.5) if self.width >= 1.2 else (3, 2)


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float
    colour: str = INK
    bold: bool = False
    size: float = FONT
    anchor: str = "center"  # Or "left".


Shape = Outline | Label


def shapes(
    problem: Problem, scene: Scene, side_a: Collection[Cell], marks: Marks
) -> Iterator[Shape]:
    """Everything in the picture, from the back to the front."""
    partition = Partition(problem.netlist, side_a)
    yield from _headings(problem, scene, partition, marks)
    if scene.dots:
        yield from _dots(scene, partition, marks)
        return
    if scene.divided:
        yield from _two_groups(scene)
    elif not marks.hide_cut:
        yield from _regions(scene, partition)
    nets = sorted(problem.nets, key=lambda net: net.name in marks.lit)
    for net in nets:
        colour, dashed = _look(net, partition, marks)
        width = wire_width(net) + (1 if net.name in marks.lit else 0)
        yield Outline(wires(net, scene, partition), colour, width, dashed=dashed)
    for net in nets:
        yield from _hub(net, scene, partition, marks)
    for cell, side in partition.side.items():
        yield from _cell(cell, side, scene, marks)


def _headings(problem: Problem, scene: Scene, now: Partition, marks: Marks) -> Iterator[Shape]:
    """The words above the picture. A sample of each side's cells stands close before its name."""
    left, cut, right = headings(problem, now.area_a, now.cut)
    if marks.hide_areas:
        left, right = (f"side {shorten(side, 7)}" for side in problem.notation.sides)
    left_x, cut_x, right_x = scene.heading_x
    yield Label(left, left_x, 12, bold=True, size=scene.heading_font)
    if not marks.hide_cut:
        yield Label(cut, cut_x, 12, COLOURS["cut"], bold=True, size=scene.heading_font)
    yield Label(right, right_x, 12, bold=True, size=scene.heading_font)
    if not scene.divided:
        for side, text, x in (("A", left, left_x), ("B", right, right_x)):
            before = x - text_width(text) * scene.heading_font / FONT / 2 - 13
            fill = COLOURS[f"dot-{side}" if scene.dots else side]
            yield Outline(_body(side, 13, 13), INK, 1, fill, at=(before, 12))


def _place_of(net: Net, partition: Partition) -> str:
    """Say which of the PLACES a net is in."""
    side = partition.side[net.cells[0]]
    return f"cut-{side}{OTHER[side]}" if partition.is_cut(net) else side


def _look(net: Net, partition: Partition, marks: Marks) -> tuple[str, bool]:
    """The colour of a net, and whether it is dashed."""
    is_cut = partition.is_cut(net) and not marks.hide_cut
    is_faded = marks.lit and net.name not in marks.lit
    return FADED if is_faded else COLOURS["cut" if is_cut else "uncut"], is_cut


def _xy(*points: complex) -> str:
    return " ".join(f"{point.real:.1f} {point.imag:.1f}" for point in points)


def wires(net: Net, scene: Scene, partition: Partition) -> str:
    """The path from the hub of a net to each of its cells."""
    hub, place = scene.nets[net.name], _place_of(net, partition)
    ends = (scene.cells[cell].at[partition.side[cell]] for cell in net.cells)
    return " ".join(wire(scene, hub, place, end) for end in ends)


def wire(scene: Scene, hub: Hub, place: str, cell_at: Point) -> str:
    """The path from a hub to one cell. With names, all have one form, so that they can glide."""
    start, end = complex(*hub.at[place]), complex(*cell_at)
    if scene.dots:
        return f"M {_xy(start)} L {_xy(end)}"
    if scene.divided:
        outwards = 1 if end.real > start.real else -1
        out = start + outwards * scene.stubs[0] if hub.is_junction else start
        into = end - outwards * scene.stubs[1]
        curve = (out, into)
        if place in SIDES and not hub.is_junction:  # A quarter of an ellipse.
            curve = (out + 0.55j * (into - out).imag, into - 0.55 * (into - out).real)
    else:
        out, into, lead = start, end, complex(*hub.lead)
        curve = (start + 0.55 * lead * ((end - start) * lead.conjugate()).real, end)
    return f"M {_xy(start)} L {_xy(out)} C {_xy(*curve, into)} L {_xy(end)}"


def _two_groups(scene: Scene) -> Iterator[Outline]:
    """The tint of each side, and the cut line between them."""
    middle, top = scene.width / 2, HEADER - 4
    panel = _rounded(middle - 6, scene.height - top, 10)
    for side, x in zip(SIDES, (middle / 2 - 2, 1.5 * middle + 2), strict=True):
        yield Outline(panel, "none", 1, COLOURS[f"region-{side}"], at=(x, (top + scene.height) / 2))
    yield Outline(f"M {middle} {top} L {middle} {scene.height}", INK, 2.4)


def _regions(scene: Scene, partition: Partition) -> Iterator[Outline]:
    """Each side's tint, around its cells and along its uncut nets: only cut nets leave it."""
    for side in SIDES:
        tint = COLOURS[f"region-{side}"]
        inside = (net for net in partition.netlist.nets if _place_of(net, partition) == side)
        if scene.band and (path := " ".join(wires(net, scene, partition) for net in inside)):
            yield Outline(path, tint, scene.band)
    for cell, side in partition.side.items():
        box, tint = scene.cells[cell], COLOURS[f"region-{side}"]
        body = _body(side, box.width, box.height)
        yield Outline(body, tint, 2 * SHADE, tint, at=box.at[side])


def _hub(net: Net, scene: Scene, partition: Partition, marks: Marks) -> Iterator[Shape]:
    hub, place = scene.nets[net.name], _place_of(net, partition)
    (colour, is_cut), at = _look(net, partition, marks), hub.at[place]
    pill = _rounded(hub.width, hub.height, hub.height / 2)
    if hub.is_junction:
        width = 2 if net.name in marks.lit else 1
        yield Outline(pill, colour, width, PAPER if hub.label else colour, at=at)
    elif hub.label:
        ground = PAPER
        if scene.divided:
            ground = COLOURS["region-A" if at[0] < scene.width / 2 else "region-B"]
        elif scene.band and not is_cut and not marks.hide_cut:
            ground = COLOURS[f"region-{place}"]
        yield Outline(pill, "none", 1, ground, at=at)
    if hub.label:
        yield Label(hub.label, *at, COLOURS["cut"] if is_cut else INK, size=scene.net_font)


def _cell(cell: Cell, side: str, scene: Scene, marks: Marks) -> Iterator[Shape]:
    box = scene.cells[cell]
    x, y = at = box.at[side]
    if cell in marks.base:
        yield Outline(_body(side, box.width, box.height, 4), INK, 2.4, PAPER, at=at)
    body, is_blocked = _body(side, box.width, box.height), cell in marks.blocked
    yield Outline(body, INK, 1.1 if is_blocked else 1.2, COLOURS[side], is_blocked, at)
    lines = box.label.split("\n")
    top = y - LINE * (len(lines) if box.detail else len(lines) - 1) / 2
    yield from (Label(line, x, top + LINE * i) for i, line in enumerate(lines))
    if box.detail:
        yield Label(box.detail, x, top + LINE * len(lines), size=SMALL_FONT - 1)
    if is_blocked or cell in marks.locked:
        corner = (x + box.width / 2 - 2, y - box.height / 2 + 2)
        yield from badge("blocked" if is_blocked else "locked", *corner)


def badge(status: str, x: float, y: float) -> list[Outline]:
    """The padlock of a "locked" cell, or the pause sign of a "blocked" one."""
    if status == "locked":
        return [Outline(PADLOCK, INK, 1.2, COLOURS["locked"], at=(x, y))]
    disc = Outline(_rounded(14, 14, 7), INK, 1, PAPER, at=(x, y))
    return [disc, Outline(PAUSE, INK, 1.8, at=(x, y))]


def _dots(scene: Scene, partition: Partition, marks: Marks) -> Iterator[Shape]:
    """Hundreds of cells, as a few paths of many pieces each."""
    size = 2 * scene.dots
    layers = []
    if not marks.hide_cut:
        for side in SIDES:
            layers.append(_discs(scene, partition.cells_on(side), f"region-{side}", 3 * size))
    layers += _wires_among_dots(scene, partition, marks)
    for side, draw in (("A", _discs), ("B", _squares)):
        cells = [cell for cell, its_side in partition.side.items() if its_side == side]
        layers.append(draw(scene, cells, f"dot-{side}", size))
        layers.append(draw(scene, sorted(set(cells) & set(marks.locked)), "paper", size / 2))
    yield from (layer for layer in layers if layer.path)
    for cell in marks.base:
        (x, y), name = scene.cells[cell].at["A"], shorten(cell)
        yield Outline(_rounded(size + 9, size + 9, scene.dots + 4.5), INK, 2.2, at=(x, y))
        width = text_width(name) + 8
        tag = (max(width / 2, min(x, scene.width - width / 2)), y - scene.dots - 16)
        yield Outline(_rounded(width, 18, 4), INK, 1, PAPER, at=tag)
        yield Label(name, *tag)


def _discs(scene: Scene, cells: Iterable[Cell], colour: str, size: float) -> Outline:
    """A very short line with round ends looks like a disc, and makes a smaller file."""
    points = (complex(*scene.cells[cell].at["A"]) for cell in cells)
    path = " ".join(f"M {_xy(point)} L {_xy(point + 0.1)}" for point in points)
    return Outline(path, COLOURS[colour], size)


def _squares(scene: Scene, cells: Iterable[Cell], colour: str, size: float) -> Outline:
    corners = [0.44 * size * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j)]
    points = (complex(*scene.cells[cell].at["A"]) for cell in cells)
    squares = (" L ".join(_xy(point + corner) for corner in corners) for point in points)
    return Outline(" ".join(f"M {square} Z" for square in squares), "none", size, COLOURS[colour])


def _wires_among_dots(scene: Scene, partition: Partition, marks: Marks) -> Iterator[Outline]:
    """Join all wires of one look into one path. Cut nets and marked nets come on top."""
    paths: dict[tuple[str, bool], list[str]] = {}
    nets = partition.netlist.nets
    for net in sorted(nets, key=lambda net: (net.name in marks.lit, partition.is_cut(net))):
        paths.setdefault(_look(net, partition, marks), []).append(wires(net, scene, partition))
    thin = min(1, scene.dots / 6)
    for (colour, dashed), pieces in paths.items():
        pale = FAINT if colour == COLOURS["uncut"] and not marks.lit else colour
        yield Outline(" ".join(pieces), pale, 1.7 * thin if dashed else thin, dashed=dashed)


def _body(side: str, width: float, height: float, margin: float = 0) -> str:
    """The outline of a cell: round on side A and square on side B."""
    radius = height / 2 if side == "A" else min(3, height / 10)
    return _rounded(width + 2 * margin, height + 2 * margin, radius + margin)


@lru_cache(256)
def _rounded(width: float, height: float, radius: float) -> str:
    x, y, bend = width / 2, height / 2, 0.45 * radius
    path: list[str] = []
    for sx, sy in ((1, -1), (1, 1), (-1, 1), (-1, -1)):
        corner = [(x - radius, y), (x - bend, y), (x, y - bend), (x, y - radius)][:: -sx * sy]
        start, *curve = (f"{sx * px:.1f} {sy * py:.1f}" for px, py in corner)
        path.append(f"{'L' if path else 'M'} {start} C {' '.join(curve)}")
    return f"{' '.join(path)} Z"


def hover_spots(scene: Scene) -> list[Label]:
    """The names that a picture of dots shows under the pointer. `size` is how far each reaches."""
    reach = scene.dots + 2
    return [
        Label(cell, *box.at["A"], size=reach) for cell, box in scene.cells.items() if scene.dots
    ]


def key_lines(problem: Problem, scene: Scene, marks: Marks) -> list[str]:
    """Say what the marks of a picture mean: those of the problem, then those of the step."""
    weights = [scene.nets[net.name].label for net in problem.nets if net.weight != 1]
    always = {
        "dashed: cut net": not marks.hide_cut,
        "(number): area": not scene.dots and any(area != 1 for area in problem.areas.values()),
        "×number: weight": any("×" in label for label in weights),
        "number on a wire: weight": any(label and "×" not in label for label in weights),
    }
    marked = {
        "ring: base cell" if len(marks.base) == 1 else "rings: the pair": marks.base,
        "hollow: locked" if scene.dots else "padlock: locked": marks.locked,
        "pause sign: blocked for now": marks.blocked and not scene.dots,
    }
    first, last = (" · ".join(text for text in key if key[text]) for key in (always, marked))
    return [first, scene.note, last] if scene.note else [first, last]


def key_of(problem: Problem, scene: Scene, marks: Marks) -> list[Label]:
    """The key, in lines below the picture."""
    lines = key_lines(problem, scene, marks)
    size = min(11, 1.08 * FONT * scene.width / (max(map(text_width, lines)) or 1))
    return [
        Label(text, scene.width / 2, scene.height + 10 + KEY_LINE * i, COLOURS["uncut"], size=size)
        for i, text in enumerate(lines)
    ]


def describe(problem: Problem, side_a: Collection[Cell], hide_cut: bool = False) -> str:
    """The picture in words, for those who cannot see it."""
    partition = Partition(problem.netlist, side_a)
    words = []
    for side in SIDES:
        name, cells = problem.notation.side(side), partition.cells_on(side)
        is_long = len(problem.cells) > MAX_CELLS
        words.append(f"{len(cells):,} in {name}" if is_long else f"{name} = {{{', '.join(cells)}}}")
    return ", ".join(words if hide_cut else [*words, f"cut {show(partition.cut)}"])
