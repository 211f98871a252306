"""What is on each slide, and where. The PDF, PowerPoint and the animation all show this."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...basics.errors import InputError
from ...basics.exact import Exact, show
from ...basics.words import counted, listing
from ...core.netlist import Cell
from ...core.trace import Pass, Step, Trace
from .. import narration as say
from ..net_names import names_in_sentences
from ..pictures.scene import can_draw, too_large
from ..pictures.shapes import Marks
from ..statement import cost_matrix, statement
from ..tables.grid import Entry, Grid, gain_grid, move_grid, small_pair_grid
from .typeset import LONGEST_ENTRY, Region

WIDTH, HEIGHT = 1280, 720
TITLE = Region(40, 14, 1200, 50)
FIGURE = Region(20, 66, 690, 556)
FACTS = Region(730, 80, 520, 530)
TABLE = FACTS._replace(height=462)
WINDOW = Region(730, 552, 520, 32)
GAUGE = Region(730, 586, 520, 26)
CAPTION = Region(40, 624, 1200, 92)
MAX_MOVES = 400
MAX_ROWS = 20


@dataclass(frozen=True)
class Slide:
    """A figure on the left, a table or some facts on the right, and a caption."""

    title: str
    caption: str
    notes: list[str]
    pass_number: int = 1
    side_a: tuple[Cell, ...] | None = None  # With none, the figure is the pass's chart of G.
    marks: Marks = field(default_factory=Marks)
    table: Grid | None = None
    facts: Sequence[str] = ()
    areas: Sequence[Exact] = ()  # area(A) for the gauge: now, or before and after a move.

    def window_text(self, trace: Trace) -> str:
        low, high = map(show, trace.window)
        areas = " → ".join(map(show, self.areas))
        return f"{trace.problem.notation.area} = {areas}, window {low} to {high}"


def deck(trace: Trace, labels: str = "auto") -> list[Slide]:
    """The problem, then for each pass each move and its update, its G, and what it keeps."""
    if (moves := sum(len(record.steps) for record in trace.passes)) > MAX_MOVES:
        raise InputError(
            f"{moves:,} moves are too many for slides, whose limit is {MAX_MOVES}. "
            "Export fewer passes (--passes 1), or the player as .html."
        )
    problem, facts = (
        trace.problem,
        [*statement(trace.problem, labels, algorithm=trace.algorithm), *say.rules_of(trace)],
    )
    net_names = names_in_sentences(problem.netlist, labels)
    start = say.explain_start(trace, trace.passes[0].opening)
    slides = [Slide(say.heading(trace), start, facts, 1, problem.start, facts=facts)]
    if costs := cost_matrix(problem, trace.algorithm):
        slides.append(Slide("The cost matrix", facts[0], facts[:1], 1, problem.start, table=costs))
    for number, record in enumerate(trace.passes, 1):
        for move, step in enumerate(record.steps, 1):
            slides += [
                *_choice(trace, step, move, number),
                *_update(trace, step, move, number, net_names),
            ]
        slides += _summary(trace, record, number)
    if can_draw(problem):
        return slides
    note = too_large(problem)
    return [replace(s, side_a=None, caption=f"{s.caption} {note}") for s in slides]


def _title(trace: Trace, number: int, what: str) -> str:
    return f"{trace.algorithm.upper()}, pass {number}{what}"


def _choice(trace: Trace, step: Step, move: int, number: int) -> Iterator[Slide]:
    now, choice = step.before, say.explain_choice(trace, step)
    place = _title(trace, number, f", {say.move_noun(trace)} {move}")
    title = f"{place}: the D values" if step.pairs else f"{place}: the choice"
    table = gain_grid(trace, move, number).without("area", *([] if step.pairs else ["side"]))
    if len(table.rows) > MAX_ROWS:
        best = {*step.moved, *[c for _, cells in now.buckets for c in cells][: MAX_ROWS - 2]}
        table = replace(table, rows=[row for row in table.rows if row[0].value in best])
        title += f" (the best {counted(len(table.rows), 'free cell')})"
    marks, notes = (
        Marks(step.moved, now.locked, now.blocked),
        [say.explain_gains(trace, now), choice],
    )
    slide = Slide(title, choice, notes, number, now.side_a, marks, table)
    if not step.pairs:
        yield replace(slide, areas=(now.area_a,))
        return
    # The pair is not marked before the slide that shows why it is the best.
    rows = [[Entry(v, "" if mark == "base" else mark) for v, mark in row] for row in table.rows]
    d_values = replace(table, rows=rows).without("status")
    yield replace(slide, caption=notes[0], marks=Marks(locked=now.locked), table=d_values)
    pairs = small_pair_grid(trace, move, number, is_narrow=True)
    caption = f"{pairs.note} {choice}".strip()
    yield replace(slide, title=f"{place}: the choice", caption=caption, table=pairs)


def _update(
    trace: Trace, step: Step, move: int, number: int, net_names: Mapping[str, str]
) -> Iterator[Slide]:
    """The move made, its critical nets, and every changed gain, on as many slides as that takes."""
    now, gain = step.after, say.force_names(trace)[2]
    title = _title(trace, number, f", {say.move_noun(trace)} {move}: the update")
    words = [say.explain_move(trace, step, move), say.explain_update(trace, step, net_names)]
    if step.critical and not step.pairs:
        critical = listing((net_names[name] for name in step.critical), 16)
        words.insert(1, f"Critical nets, in bold: {critical}.")
    notes = list(words)
    if not step.pairs:  # The caption may have room only for the sums.
        by_net = (say.explain_changes(changes, net_names) for changes in say.changes_by_net(step))
        notes += [sentence for sentence in by_net if sentence not in words[-1]]
    marks = Marks(step.moved, now.locked, now.blocked, step.critical)
    areas = () if step.pairs else (step.before.area_a, now.area_a)
    slide = Slide(title, " ".join(words), notes, number, now.side_a, marks, areas=areas)
    if not say.changes_by_net(step):
        total = f"{say.total_name(move)} = {show(step.cumulative)}"
        yield replace(
            slide, facts=[f"No free cell's {gain} changes.", f"Cut: {show(now.cut)}", total]
        )
        return
    rows = _update_rows(trace, step, net_names)
    header = ["cell", f"{gain}: old → new", "the sum" if step.pairs else "by net"]
    for first in range(0, len(rows), MAX_ROWS):
        table = Grid(header, rows[first : first + MAX_ROWS])
        yield replace(slide, title=f"{title}, continued" if first else title, table=table)


def _update_rows(trace: Trace, step: Step, net_names: Mapping[str, str]) -> list[list[Entry]]:
    """A row for every cell or, if they are many, for those that a critical net changes."""
    by_cell: dict[Cell, dict[str, Exact]] = {}
    for changes in say.changes_by_net(step):
        for net, cell, _, delta in changes:
            deltas = by_cell.setdefault(cell, {})
            deltas[net] = deltas.get(net, 0) + delta
    cells, rows = trace.problem.cells, []
    sums = say.d_updates(trace.problem, step) if step.pairs else {}
    for cell in cells if len(cells) <= MAX_ROWS else trace.problem.netlist.in_order(by_cell):
        old, new = step.before.gains[cell].gain, step.after.gains[cell].gain
        if cell in step.after.locked:
            texts, mark = ["", "just moved" if cell in step.moved else "locked"], "locked"
        elif cell in by_cell:
            causes = ", ".join(
                f"{net_names[net]}: {show(d, signed=True)}" for net, d in by_cell[cell].items()
            )
            if len(causes) > LONGEST_ENTRY:
                causes = f"{show(new - old, signed=True)} by {counted(len(by_cell[cell]), 'net')}"
            texts, mark = [f"{show(old)} → {show(new)}", sums.get(cell, causes)], "changed"
        else:
            texts, mark = [show(new), ""], ""
        rows.append([Entry(text, mark) for text in (cell, *texts)])
    return rows


def _summary(trace: Trace, record: Pass, number: int) -> Iterator[Slide]:
    prefix, rollback = say.explain_prefix(trace, record), say.explain_rollback(trace, record)
    table = move_grid(trace, number, gains=False).without("pass")
    title = _title(trace, number, ": the cumulative gain G")
    if len(table.rows) > MAX_ROWS:
        first = max(0, record.keep - MAX_ROWS // 2)
        rules = frozenset(row - first for row in table.rules_below)
        table = Grid(table.header, table.rows[first : first + MAX_ROWS], rules)
        title += " (the table is around the kept prefix)"
    yield Slide(title, prefix, [prefix], number, table=table)
    facts = [
        f"Kept: {counted(record.keep, say.move_noun(trace))} of {len(record.steps)}",
        f"Cut: from {show(record.start_cut)} to {show(record.cut)}",
        say.side_text(trace.problem, record.result),
    ]
    yield Slide(
        _title(trace, number, ": result"), rollback, [rollback], number, record.result, facts=facts
    )
