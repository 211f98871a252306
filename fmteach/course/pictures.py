"""Pictures of the machinery: the bucket arrays, and what one move does to the gains."""

from collections.abc import Iterable, Iterator, Sequence

from matplotlib.figure import Figure

from ..basics.errors import InputError, suggestion
from ..basics.exact import Exact, show
from ..basics.words import listing
from ..core.following import make_move
from ..core.netlist import SIDES, Cell
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.state import PassState
from ..core.trace import Snapshot, Step
from ..files import Given, open_problem, open_trace
from ..views.pictures.canvas import Canvas, check_fonts, paint
from ..views.pictures.layouts import Style, make_scene
from ..views.pictures.scene import (
    COLOURS,
    is_small,
    shorten,
    size_limit,
    text_width,
)
from ..views.pictures.shapes import Label, Marks, Outline, Shape, badge, shapes
from ..views.tables.grid import moment

ROW = 28
MOST_ROWS = 25
WIDEST = 940
INK, GREY = COLOURS["ink"], COLOURS["uncut"]


def box(text: str, x: float, y: float, width: float, fill: str, bold: bool = False) -> list[Shape]:
    w = width / 2
    path = f"M {-w} -10 L {w} -10 L {w} 10 L {-w} 10 Z"
    return [Outline(path, INK, 3 if bold else 1.1, fill, at=(x, y)), Label(text, x, y)]


def painted(everything: Iterable[Shape], width: float, height: float, about: str) -> Figure:
    figure = Canvas(width, height, about)
    paint(figure.add_axes((0, 0, 1, 1)), everything, width, height)
    return figure


def check_drawable(problem: Problem) -> None:
    if not is_small(problem):
        raise InputError(f"{size_limit(problem)}.")
    check_fonts(problem)


def draw_buckets(trace: Given, step: int = 1, pass_number: int = 1) -> Figure:
    """Each side's array of gain buckets before move `step`, with its max pointer.

    Examples
    --------
    >>> fm.course.draw_buckets(fm.run_fm(fm.example("five-cell")), step=2)
    <Figure: the buckets before move 2, with A's max at 2 and B's max at −1>
    """
    trace = open_trace(trace)
    problem, (now, coming) = trace.problem, moment(trace, step, pass_number)
    check_drawable(problem)
    gains = _gains_with_a_slot(problem, now)
    buckets = {side: _buckets_of(side, now) for side in SIDES}
    pitch = max(text_width(shorten(cell)) for cell in problem.cells) + 38
    longest = max((len(cells) for side in SIDES for cells in buckets[side].values()), default=0)
    middle, height = max(230, 150 + longest * pitch), ROW * len(gains) + 76
    drawn: list[Shape] = [Label("gain", middle, 16, bold=True)]
    drawn += [Label(show(gain, True), middle, 44 + ROW * row) for row, gain in enumerate(gains)]
    pointers = []
    for side, way in zip(SIDES, (-1, 1), strict=True):
        name, top = shorten(problem.notation.side(side), 7), max(buckets[side], default=None)
        pointers.append(f"{name}'s max at {'nothing' if top is None else show(top)}")
        drawn.append(Label(f"free cells of {name}", middle + 125 * way, 16, bold=True))
        for row, gain in enumerate(gains):
            slot, cells = complex(middle + 42 * way, 44 + ROW * row), buckets[side].get(gain, [])
            drawn += _bucket(cells, side, slot, way * pitch, now, coming)
            if gain == top:
                x = slot.real + way * (pitch * (len(cells) + 0.5) + 26)
                text = "max →" if side == "A" else "← max"
                drawn.append(Label(text, x, slot.imag, COLOURS["cut"], bold=True))
    key = "newest cell nearest the array · thick: moves · pause sign: blocked"
    locked = f"locked, and in no bucket: {listing(map(shorten, now.locked), 12) or 'none'}"
    drawn.append(Label(key, middle, height - 28, GREY, size=11))
    drawn.append(Label(locked, middle, height - 12, GREY, size=11))
    about = f"the buckets before move {step}, with {' and '.join(pointers)}"
    return painted(drawn, 2 * middle, height, about)


def _gains_with_a_slot(problem: Problem, now: Snapshot) -> Sequence[Exact]:
    """List every possible gain if they are few and whole, and otherwise only those in use."""
    p_max = max(sum(net.weight for net in nets) for nets in problem.netlist.nets_of.values())
    if 2 * p_max < MOST_ROWS and all(isinstance(net.weight, int) for net in problem.nets):
        return range(int(p_max), -int(p_max) - 1, -1)
    return [gain for gain, _ in now.buckets]


def _buckets_of(side: str, now: Snapshot) -> dict[Exact, list[Cell]]:
    """Return the buckets of one side that are not empty, each with its newest cell first."""
    buckets: dict[Exact, list[Cell]] = {}
    for gain, cells in now.buckets:
        for cell in reversed(cells):
            if side == ("A" if cell in now.side_a else "B"):
                buckets.setdefault(gain, []).append(cell)
    return buckets


def _bucket(
    cells: Sequence[Cell], side: str, slot: complex, step: float, now: Snapshot, coming: Step | None
) -> Iterator[Shape]:
    """Draw a slot of the array, and its list of cells, each one `step` further to the side."""
    x, y, width = slot.real, slot.imag, abs(step) - 16
    yield Outline(f"M {x} {y} L {x + step * len(cells)} {y}", INK)
    yield from box("•" if cells else "", x, y, 24, COLOURS["locked" if cells else "paper"])
    for cell in cells:
        x += step
        moves = coming is not None and cell in coming.moved
        yield from box(shorten(cell), x, y, width, COLOURS[side], moves)
        if cell in now.blocked:
            yield from badge("blocked", x + width / 2 + 2, y - 7)


def draw_move(
    problem: Given, cell: object, *, layout: str = "graph", labels: str = "auto"
) -> Figure:
    """The start of `problem` before and after `cell` moves, with the gains that this changes.

    Examples
    --------
    >>> fm.course.draw_move(fm.example("five-cell"), "a")
    <Figure: moving a changes the gains: b −1 → +2, c 0 → −1, d 0 → −2, e +1 → −1>
    """
    problem = open_problem(problem)
    if (base := str(cell)) not in problem.cells:
        raise InputError(f'there is no cell "{base}".{suggestion(base, problem.cells)}')
    check_drawable(problem)
    step = make_move(Recorder(PassState(problem, problem.start)), base)
    scene = make_scene(problem, Style(layout, labels))
    old, new = (
        {c: show(forces.gain, True) for c, forces in now.gains.items() if c != base}
        for now in (step.before, step.after)
    )

    def column() -> Iterator[Shape]:
        yield Label("gain", 60, 12, bold=True)
        pitch = min(ROW, (scene.height - 40) / max(len(old), 1))
        for row, (other, gain) in enumerate(old.items()):
            same = gain == new[other]
            y = scene.cells[other].at["A"][1] if scene.divided else 44 + pitch * row
            text = f"{gain} stays" if same else f"{gain} → {new[other]}"
            yield Label(f"{shorten(other, 4)}: {text}", 60, y, GREY if same else INK, not same)

    before = shapes(problem, scene, step.before.side_a, Marks([base], lit=step.critical))
    after = shapes(problem, scene, step.after.side_a, Marks(locked=[base], lit=step.critical))
    panels = [
        (
            [*before, Label(f"before cell {shorten(base)} moves", scene.width / 2, -14, GREY)],
            scene.width,
        ),
        (list(column()), 120),
        ([*after, Label("after", scene.width / 2, -14, GREY)], scene.width),
    ]
    changes = ", ".join(f"{c} {old[c]} → {new[c]}" for c in old if old[c] != new[c])
    about = f"moving {base} changes " + (f"the gains: {changes}" if changes else "no other gain")
    widths, height = [width for _, width in panels], scene.height + 34
    scale = min(1, WIDEST / sum(widths))
    figure = Canvas(scale * sum(widths), scale * height, about)
    axes = figure.subplots(1, 3, width_ratios=widths)
    figure.subplots_adjust(0, 0, 1, 1, wspace=0)
    for ax, (everything, width) in zip(axes, panels, strict=True):
        paint(ax, everything, width, height)
        ax.set_ylim(scene.height + 4, -30)
    return figure
