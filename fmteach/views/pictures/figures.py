"""Figures of a partition: one step, a whole pass, or two runs side by side."""

from collections.abc import Collection, Iterable, Sequence
from math import ceil

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...basics.errors import InputError, suggestion
from ...basics.exact import show
from ...basics.nodes import with_names
from ...basics.words import counted
from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.trace import Pass, Trace
from ...files import Given, open_given, open_trace
from ..charts.cumulative import plot_cumulative
from ..narration import move_noun, total_name, window_text
from ..tables.grid import moment
from .canvas import Canvas, check_fonts, literal, paint
from .layouts import DEFAULT_STYLE, Style, make_scene
from .scene import can_draw, is_small, shorten, text_width, too_large
from .shapes import KEY_LINE, Label, Marks, Outline, Shape, describe, hover_spots, key_of, shapes

LINE = 20
FRAMES_OF_LARGE = 7


def draw(
    trace: Given,
    step: int | str = 1,
    pass_number: int = 1,
    *,
    nets: Iterable[object] = (),
    ax: Axes | None = None,
    layout: str = "graph",
    labels: str = "auto",
) -> Figure | Axes:
    """The partition before move `step`, with the cell that is about to move ringed.

    Above 40 cells they are dots, and a notebook shows a name under the pointer. pyplot does not
    know the figure: in a script, call `savefig` on the returned figure, or give `ax`.

    Parameters
    ----------
    trace : Trace, Problem, networkx graph, path or an example's name
        A problem's first picture gives nothing away. For a later one, FM is run.
    step : int or "result"
        From 1 to one more than the number of moves; "result" is after the rollback.
    pass_number : int
    nets : list of net names or of edges such as (2, 3), optional
        Nets to draw boldly, while the others fade.
    ax : matplotlib Axes, optional
        Draw there and return it, in place of a new figure.
    layout : "graph" or "sides"
        The circuit's own shape, or side A on the left and side B on the right.
    labels : "auto", "names", "weights" or "none"
        What is written on the nets. "auto" leaves out the names that were made up for the edges
        of a plain graph.

    Examples
    --------
    >>> fm.draw(fm.run_fm(fm.example("five-cell")), "result")
    <Figure: A = {c, d}, B = {a, b, e}, cut 2>
    """
    style = Style(layout, labels)
    trace = open_given(trace) if (step, pass_number) == (1, 1) else open_trace(trace)
    problem = trace if isinstance(trace, Problem) else trace.problem
    wanted = [nets] if isinstance(nets, str) else nets
    lit = [name for net in wanted for name in _net_names(problem, net)]
    if isinstance(trace, Problem):
        return draw_partition(problem, problem.start, Marks(lit=lit), ax, style)
    now, coming = moment(trace, step, pass_number)
    if not can_draw(problem):
        return _chart_instead(trace, pass_number, ax)
    marks = Marks(coming.moved if coming else (), now.locked, now.blocked, lit)
    if step == "result":
        marks = Marks(lit=lit)
    return draw_partition(problem, now.side_a, marks, ax, style)


def _net_names(problem: Problem, given: object) -> list[str]:
    """Find the net with this name, or the nets that join just these cells."""
    names = [net.name for net in problem.nets]
    if str(given) in names:
        return [str(given)]
    ends = with_names(given, problem.cells) if isinstance(given, tuple | list) else []
    if found := [net.name for net in problem.nets if set(net.cells) == set(map(str, ends))]:
        return found
    raise InputError(f'there is no net "{given}".{suggestion(str(given), names)}')


def draw_partition(
    problem: Problem,
    side_a: Collection[Cell],
    marks: Marks,
    ax: Axes | None = None,
    style: Style = DEFAULT_STYLE,
) -> Figure | Axes:
    """Any partition of a problem, with a key to what is marked in it."""
    if can_draw(problem):
        scene = make_scene(problem, style)
        key = key_of(problem, scene, marks)
        width, height = scene.width, scene.height + KEY_LINE * len(key) + 4
        everything: list[Shape] = [*shapes(problem, scene, side_a, marks), *key]
        about, spots = describe(problem, side_a, marks.hide_cut), hover_spots(scene)
    else:
        about, spots = too_large(problem), []
        width, height = 0.85 * text_width(about), 2 * LINE
        everything = [Label(about, width / 2, LINE, size=12)]
    check_fonts(problem)
    if ax:
        paint(ax, everything, width, height)
        return ax
    figure = Canvas(width, height, about)
    figure.spots = spots
    paint(figure.add_axes((0, 0, 1, 1)), everything, width, height)
    return figure


def _figure_of(ax: Axes) -> Figure:
    assert isinstance(ax.figure, Figure)
    return ax.figure


def _chart_instead(trace: Trace, pass_number: int, ax: Axes | None = None) -> Figure | Axes:
    about = too_large(trace.problem)
    target = ax or Canvas(720, 320, about, layout="constrained").add_subplot()
    plot_cumulative(trace, pass_number, ax=target)
    target.set_title(about.replace(" (", "\n("), fontsize=10)
    return ax or _figure_of(target)


def filmstrip(
    trace: Given,
    pass_number: int = 1,
    *,
    columns: int | None = None,
    layout: str = "graph",
    labels: str = "auto",
) -> Figure | Axes:
    """The start of a pass, the partition after each of its moves, and what is kept.

    Of a pass on more than 40 cells it shows a few moves, among them the lowest and highest G.

    >>> fm.filmstrip(fm.run_fm(fm.example("five-cell")))
    <Figure: the 5 moves of pass 1>
    """
    trace = open_trace(trace)
    record, problem, noun = trace.get_pass(pass_number), trace.problem, move_noun(trace)
    if not can_draw(problem):
        return _chart_instead(trace, pass_number)
    frames = [("Start", record.start, Marks(blocked=record.opening.blocked))]
    for m in range(1, len(record.steps) + 1) if is_small(problem) else _landmarks(record):
        step = record.steps[m - 1]
        moved = " and ".join(map(shorten, step.moved))
        what = f"cell {moved}" if len(step.moved) == 1 else f"cells {moved}"
        title = f"{noun.title()} {m}: {what}. {total_name(m)} = {show(step.cumulative)}"
        if m > record.keep:
            title += " (undone)"
        marks = Marks(step.moved, step.after.locked, step.after.blocked)
        frames.append((title, step.after.side_a, marks))
    frames.append((f"Result: {counted(record.keep, noun)} kept", record.result, Marks()))
    scene = make_scene(problem, Style(layout, labels))
    size = min(max(16, scene.width / 26), 13 * scene.width / max(text_width(f[0]) for f in frames))
    columns = max(1, columns or (3 if scene.width < 480 or scene.dots else 2))
    rows = ceil(len(frames) / columns)
    width, height = scene.width + 24, scene.height + 44
    about = f"the {counted(len(record.steps), noun)} of pass {pass_number}"
    scale = min(1, 1000 / (columns * width))
    figure = Canvas(scale * columns * width, scale * rows * height, about)
    check_fonts(problem)
    for i, (title, side_a, marks) in enumerate(frames):
        row, column = divmod(i, columns)
        ax = figure.add_axes((column / columns, 1 - (row + 1) / rows, 1 / columns, 1 / rows))
        banner = Outline(
            f"M 0 -30 L {scene.width} -30 L {scene.width} -4 L 0 -4 Z", "none", 1, "#eee"
        )
        heading = Label(title, scene.width / 2, -17, bold=True, size=size)
        paint(ax, [banner, heading, *shapes(problem, scene, side_a, marks)], width, height)
        ax.set(xlim=(-12, scene.width + 12), ylim=(scene.height + 10, -34))
    return figure


def _landmarks(record: Pass) -> list[int]:
    """Choose a few moves of a long pass: most from the kept prefix, and one at the lowest G."""
    last = record.keep or len(record.steps)
    moves = {round(last * i / (FRAMES_OF_LARGE - 2)) for i in range(FRAMES_OF_LARGE - 1)}
    valley = min(range(1, last + 1), key=lambda m: record.steps[m - 1].cumulative, default=0)
    return sorted({*moves, valley, len(record.steps)} - {0})


def compare(
    first: Given,
    second: Given,
    pass_number: int = 1,
    *,
    titles: Sequence[str] | None = None,
    layout: str = "graph",
    labels: str = "auto",
) -> Figure:
    """Two runs side by side: what each keeps of a pass, above its curve of G.

    The `titles` default to whatever differs between the two.

    >>> problem = fm.example("seven-node")
    >>> fm.compare(fm.run_fm(problem), fm.run_fm(problem, tie="last"))
    <Figure: tie = first gives cut 3; tie = last gives cut 2>
    """
    runs, style = (open_trace(first), open_trace(second)), Style(layout, labels)
    if titles is None:
        ours, theirs = (_settings(trace, pass_number) for trace in runs)
        differ = [i for i, setting in enumerate(ours) if setting != theirs[i]]
        differ = differ[:-1] or differ or [len(ours) - 1]
        titles = [", ".join(settings[i] for i in differ[:2]) for settings in (ours, theirs)]
    if len(titles) != 2:
        raise InputError('titles must be two texts, such as ["FM", "KL"].')
    cuts = [trace.get_pass(pass_number).cut for trace in runs]
    about = "; ".join(
        f"{title} gives cut {show(cut)}" for title, cut in zip(titles, cuts, strict=True)
    )
    figure = Canvas(940, 700, about, layout="constrained")
    pictures, charts = figure.subplots(2, 2, height_ratios=(2, 1))
    charts[1].sharey(charts[0])
    for trace, title, picture, chart in zip(runs, titles, pictures, charts, strict=True):
        draw_partition(trace.problem, trace.get_pass(pass_number).result, Marks(), picture, style)
        picture.set_title("", weight="bold").set(**literal(shorten(title, 44)))
        plot_cumulative(trace, pass_number, ax=chart)
    return figure


def _settings(trace: Trace, pass_number: int) -> list[str]:
    problem, steps = trace.problem, trace.get_pass(pass_number).steps
    return [
        trace.algorithm.upper(),
        window_text(problem) if trace.algorithm == "fm" else "no window",
        f"tie = {problem.rules.tie}",
        f"prefix = {problem.rules.prefix}",
        f"start = {' '.join(problem.start)}",
        f"moves {' '.join(cell for step in steps for cell in step.moved)}",
    ]


def still(trace: Trace, style: Style, hide_answers: bool) -> Figure | Axes:
    """The first partition and the first pass's G, which stand in for a stepper that cannot run."""
    if hide_answers:
        return draw_partition(trace.problem, trace.problem.start, Marks(), style=style)
    if not can_draw(trace.problem):
        return _chart_instead(trace, 1)
    figure = Canvas(900, 420, "the start, and G in pass 1")
    draw(trace, ax=figure.add_axes((0, 0, 0.5, 1)), layout=style.layout, labels=style.labels)
    plot_cumulative(trace, ax=figure.add_axes((0.57, 0.28, 0.4, 0.5)))
    return figure
