"""A whole pass as a textbook prints it. The page and the printed solution share these parts."""

from dataclasses import dataclass, replace

from ..basics.errors import InputError
from ..basics.exact import show
from ..basics.notation import Notation
from ..basics.printing import encodable
from ..core.netlist import Cell
from ..core.trace import Trace
from ..files import Given, open_trace
from . import narration as say
from .pictures.layouts import Style, make_scene
from .pictures.scene import is_small, size_limit
from .pictures.shapes import Marks, key_lines
from .pictures.svg import image_html, picture_image
from .statement import cost_matrix, sides_in_words, statement
from .tables.grid import Grid, gain_grid, move_grid, small_pair_grid
from .tables.markup import html_text, to_html

BESIDE = "display:inline-block;vertical-align:top;max-width:100%;margin-right:24px"


@dataclass(frozen=True)
class Stage:
    """One iteration, the end of the pass, or its result."""

    title: str
    side_a: tuple[Cell, ...]
    marks: Marks
    table: Grid | None
    sentences: str
    outcome: str = ""  # The figures after the move.
    pairs: Grid | None = None


@dataclass(frozen=True, repr=False)
class Walkthrough:
    """See `walkthrough`."""

    _trace: Trace
    _number: int
    _style: Style

    def _repr_html_(self) -> str:
        trace, number = self._trace, self._number
        parts = [_heading(title_of(trace, number), 3)]
        for title, lines in introduction(trace, number, self._style):
            parts += [_heading(title), f"<p>{'<br>'.join(map(html_text, lines))}</p>"]
        if costs := cost_matrix(trace.problem, trace.algorithm):
            parts += [_heading("The cost matrix"), _beside(to_html(costs))]
        parts.append(f"<p><small>{html_text(key_to_marks(trace, self._style))}</small></p>")
        parts += map(self._stage_html, iterations(trace, number))
        title, table, sentences = best_prefix(trace, number)
        parts += [_heading(title), _beside(to_html(table), _chart_html(trace, number))]
        parts += [_paragraph(sentences), self._stage_html(result(trace, number))]
        return f"<div>{''.join(parts)}</div>"

    def _stage_html(self, stage: Stage) -> str:
        picture = picture_image(self._trace.problem, stage.side_a, stage.marks, self._style)
        table = to_html(stage.table, with_key=False) if stage.table else ""
        pairs = to_html(stage.pairs) if stage.pairs else ""
        words = _paragraph(stage.sentences) + _paragraph(stage.outcome)
        content = _heading(stage.title) + _beside(picture, table, pairs) + words
        return f'<div style="break-inside:avoid">{content}</div>'

    def __repr__(self) -> str:
        return f"<Walkthrough: {title_of(self._trace, self._number)}>"

    def __str__(self) -> str:
        return encodable(repr(self))


def walkthrough(
    trace: Given, pass_number: int = 1, *, layout: str = "graph", labels: str = "auto"
) -> Walkthrough:
    """A whole pass as a textbook prints it, shown as HTML that needs no kernel and no script.

    It has the balance criterion; for each iteration the picture, the table of FS, TE and the gain,
    and the choice; then the table and the chart of G, and the result.

    Parameters
    ----------
    trace : Trace, Problem, path or an example's name
    pass_number : int
    layout, labels
        As for `draw`.

    Examples
    --------
    >>> fm.walkthrough(fm.example("five-cell").replace(title=""))
    <Walkthrough: Fiduccia-Mattheyses (FM): pass 1>
    """
    style, run = Style(layout, labels), open_trace(trace)
    run.get_pass(pass_number)  # Raises an error now if there is no such pass.
    if not is_small(run.problem):
        raise InputError(f"{size_limit(run.problem)}. Use fm.filmstrip or fm.stepper for it.")
    return Walkthrough(run, pass_number, style)


def title_of(trace: Trace, number: int) -> str:
    return f"{say.heading(trace)}: pass {number}"


def introduction(trace: Trace, number: int, style: Style) -> list[tuple[str, list[str]]]:
    """State the problem and its rules, as titles with their lines."""
    problem, record = trace.problem, trace.get_pass(number)
    given = statement(problem, style.labels, record.start, trace.algorithm)
    given[-1] += f" The cut size is {show(record.start_cut)}."
    balance, *ties = say.rules_of(trace)
    if trace.algorithm == "kl":
        return [("The problem", given), ("The rule", [balance]), ("Ties", ties)]
    criterion = say.balance_arithmetic(problem)
    if not problem.window.holds(record.opening.area_a):
        start = say.outside(problem, record.opening.area_a)
        criterion.append(f"The start has {start}, so a move must come closer to these limits.")
    return [("The problem", given), ("The balance criterion", criterion), ("Ties", ties)]


def key_to_marks(trace: Trace, style: Style) -> str:
    problem, is_fm = trace.problem, trace.algorithm == "fm"
    cells = problem.cells
    every_mark = Marks(cells[:1], cells, cells) if is_fm else Marks(cells[:2], cells)
    key = " · ".join(filter(None, key_lines(problem, make_scene(problem, style), every_mark)))
    fs, te, _ = say.force_names(trace)
    return (
        f"Each picture and table is from before the {say.move_noun(trace)}, and "
        f"{_gain_symbol(trace)} = {fs} − {te}. A locked cell is also called fixed. Marks: {key}."
    )


def _gain_symbol(trace: Trace) -> str:
    """Return the textbook's Δg, unless the problem has a name of its own for the gain."""
    name = say.force_names(trace)[2]
    return "Δg" if name == Notation().gain else name


def iterations(trace: Trace, number: int) -> list[Stage]:
    """Make a stage for each move, and one for how things stand after the last."""
    problem, record, stages = trace.problem, trace.get_pass(number), []
    for m, step in enumerate(record.steps, 1):
        now, noun = step.before, say.move_noun(trace)
        area = "" if step.pairs else f"{problem.notation.area} = {show(step.area_a)}, "
        outcome = (
            f"After the {noun}: {sides_in_words(problem, step.after.side_a)}, {area}"
            f"cut size {show(step.cut)}, {say.total_name(m)} = {show(step.cumulative)}."
        )
        marks, table = Marks(step.moved, now.locked, now.blocked), _gains(trace, m, number)
        choice = say.explain_choice(trace, step)
        pairs = small_pair_grid(trace, m, number) if step.pairs else None
        if step.pairs:
            outcome += f" {say.explain_update(trace, step, {})}"
        stages.append(Stage(f"Iteration {m}", now.side_a, marks, table, choice, outcome, pairs))
    moves = len(record.steps)
    end, table = record.after(moves), _gains(trace, moves + 1, number)
    marks, why = Marks((), end.locked, end.blocked), say.explain_end(trace, record)
    return [*stages, Stage("The end of the pass", end.side_a, marks, table, why)]


def _gains(trace: Trace, move: int, number: int) -> Grid:
    grid = gain_grid(trace, move, number)
    grid = replace(grid, header=[*grid.header[:-2], _gain_symbol(trace), "status"])
    has_areas = set(trace.problem.areas.values()) != {1}
    return grid if has_areas else grid.without("area")


def best_prefix(trace: Trace, number: int) -> tuple[str, Grid, str]:
    """Return the title, the table of Gm and the sentences that choose the moves to keep."""
    grid = move_grid(trace, number, gains=False).without("pass")
    gain = _gain_symbol(trace) if trace.algorithm == "fm" else grid.header[2]
    table = replace(grid, header=["m", "moved", gain, "Gm", *grid.header[4:]], note="")
    return "The cumulative gain Gm", table, say.explain_keep(trace, trace.get_pass(number))


def result(trace: Trace, number: int) -> Stage:
    record = trace.get_pass(number)
    sides = f"Result: {sides_in_words(trace.problem, record.result)}, cut size {show(record.cut)}."
    rollback = say.explain_rollback(trace, record)
    return Stage("The result", record.result, Marks(), None, rollback, sides)


def _chart_html(trace: Trace, number: int) -> str:
    try:
        from .charts.cumulative import cumulative_figure
    except ImportError:
        return _paragraph("The chart of Gm needs matplotlib, which is not installed here.")
    chart = cumulative_figure(trace, number)
    return image_html(chart.png(), "png", chart.about, 500)


def _heading(text: str, level: int = 4) -> str:
    return f"<h{level}>{html_text(text)}</h{level}>"


def _paragraph(text: str) -> str:
    return f"<p>{html_text(text)}</p>" if text else ""


def _beside(*parts: str) -> str:
    """Set the parts side by side, or one below the other where the page is narrow."""
    boxes = (f'<div style="{BESIDE}">{part}</div>' for part in parts if part)
    return f"<div>{''.join(boxes)}</div>"
