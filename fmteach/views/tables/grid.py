"""The textbook tables, before they become HTML, text, LaTeX or slides."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ...basics.errors import InputError
from ...basics.exact import Exact, show, simplest
from ...core.kl import SwapState, state_at
from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.trace import Pair, Pass, Snapshot, Step, Trace
from ..narration import braces, force_names, move_noun

MAX_GAIN_COLUMNS = 15
MAX_PAIR_SIDE = 6
NARROW_WIDTH = 37  # The letters that fit beside the picture, in a lecture or on a slide.


class Entry(NamedTuple):
    value: Exact | str | bool
    mark: str = ""  # "base", "best", "locked", "blocked", "in-blocked-row", "changed" or "undone".

    @property
    def text(self) -> str:
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        return show(self.value) if isinstance(self.value, int | Fraction) else self.value


@dataclass(frozen=True)
class Grid:
    header: list[str]
    rows: list[list[Entry]]
    rules_below: frozenset[int] = frozenset()  # Rows that end a kept prefix or a pass.
    note: str = ""

    @property
    def width(self) -> int:
        """The letters in a row, with one space for each column."""
        columns = zip(map(Entry, self.header), *self.rows, strict=True)
        return sum(1 + max(len(entry.text) for entry in column) for column in columns)

    def without(self, *names: str) -> "Grid":
        """This grid without the first column of each name."""
        dropped = {self.header.index(name) for name in names}
        return self.columns([i for i in range(len(self.header)) if i not in dropped])

    def transposed(self) -> "Grid":
        """This grid with rows for columns. Its first column becomes the header."""
        first, *others = zip(map(Entry, self.header), *self.rows, strict=True)
        return Grid([entry.text for entry in first], [list(column) for column in others])

    def columns(self, kept: Sequence[int]) -> "Grid":
        rows = [[row[i] for i in kept] for row in self.rows]
        return Grid([self.header[i] for i in kept], rows, self.rules_below, self.note)


def moment(trace: Trace, step: int | str, pass_number: int) -> tuple[Snapshot, Step | None]:
    """How things stand before move `step` or at the pass's "result", and the move to come."""
    record = trace.get_pass(pass_number)
    if step == "result":
        return record.after(record.keep), None
    moves = len(record.steps)
    if step not in range(1, moves + 2):
        raise InputError(
            f"pass {pass_number} has no step {step!r}. Choose from 1 (the start) to {moves + 1} "
            '(after its last move), or "result".'
        )
    return record.after(int(step) - 1), record.steps[int(step) - 1] if step != moves + 1 else None


def mark_of(cell: Cell, now: Snapshot, coming: Step | None) -> str:
    status = "base" if coming and cell in coming.moved else now.status(cell)
    return "" if status == "free" else status


def gain_grid(trace: Trace, step: int | str = 1, pass_number: int = 1) -> Grid:
    """A row for each cell, as things stand before move `step`."""
    now, coming = moment(trace, step, pass_number)
    problem, rows = trace.problem, []
    for cell, forces in now.gains.items():
        mark = "" if step == "result" else mark_of(cell, now, coming)
        side = problem.notation.side("A" if cell in now.side_a else "B")
        status = ("pair" if mark == "base" and trace.algorithm == "kl" else mark) or (
            "tied" if coming and cell in coming.tied else "free"
        )
        # The pause sign goes by the word "blocked". Beside a gain it would look like digits.
        values = (cell, side, problem.areas[cell], *forces)
        row = [Entry(value, "in-blocked-row" if mark == "blocked" else mark) for value in values]
        rows.append([*row, Entry(status, mark)])
    return Grid(["cell", "side", "area", *force_names(trace), "status"], rows)


def pair_grid(trace: Trace, step: int = 1, pass_number: int = 1, with_d: bool = False) -> Grid:
    """The gain of each free pair before swap `step`: a row for each cell of A, a column for B."""
    if trace.algorithm != "kl":
        raise InputError("pairs belong to Kernighan-Lin. Give a trace from fm.run_kl.")
    now, coming = moment(trace, step, pass_number)
    if coming is None:
        raise InputError(f"pass {pass_number} has no swap {step!r}: no free pair is left there.")
    by_row: dict[Cell, dict[Cell, Entry]] = {}
    for a, b, _, gain in state_at(trace.problem, now).pairs():
        by_row.setdefault(a, {})[b] = Entry(gain, "best" if gain == coming.gain else "")

    def named(cell: Cell) -> str:
        return f"{cell} ({show(now.gains[cell].gain)})" if with_d else cell

    header = [" \\ ".join(trace.problem.notation.sides), *map(named, by_row[coming.moved[0]])]
    rows = [[Entry(named(a)), *entries.values()] for a, entries in by_row.items()]
    return Grid(header, rows, note="After each cell: its D." if with_d else "")


def small_pair_grid(trace: Trace, step: int, pass_number: int, is_narrow: bool = False) -> Grid:
    """Every pair with the D of its cells or, if the sides are large, only the best few pairs.

    A narrow table leaves out D if that does not fit, and is a list if it is still too wide.
    """
    now, coming = moment(trace, step, pass_number)
    free_in_a = len(set(now.side_a) - set(now.locked))
    free_in_b = len(now.gains) - len(now.locked) - free_in_a
    if coming is None or max(free_in_a, free_in_b) <= MAX_PAIR_SIDE:
        for with_d in (True, False):
            grid = pair_grid(trace, step, pass_number, with_d)
            if not is_narrow or grid.width <= NARROW_WIDTH:
                return grid
    assert coming is not None  # `pair_grid` refuses a step with no swap.
    grid = _best_pairs_grid(trace.problem, coming)
    return grid.without("D(a)", "D(b)") if is_narrow and grid.width > NARROW_WIDTH else grid


def _best_pairs_grid(problem: Problem, swap: Step) -> Grid:
    shown, by_d = list(swap.pairs[:MAX_PAIR_SIDE]), _pair_with_highest_d(problem, swap)
    gains, rows, note = swap.before.gains, [], "These are the best pairs."
    if by_d not in shown:
        shown[-1], note = by_d, "The last pair has the highest D values."
    for a, b, joint, gain in shown:
        values = (f"{a} ↔ {b}", gains[a].gain, gains[b].gain, joint)
        rows.append([*map(Entry, values), Entry(gain, "best" if gain == swap.gain else "")])
    return Grid(["pair", "D(a)", "D(b)", "c", "gain"], rows, note=note)


def _pair_with_highest_d(problem: Problem, swap: Step) -> Pair:
    """Find the best of the pairs whose cells have the highest D of their sides."""
    now = swap.before
    d = {cell: now.gains[cell].gain for cell in now.gains.keys() - now.locked}
    top_a = max(d[cell] for cell in d.keys() & now.side_a)
    top_b = max(d[cell] for cell in d.keys() - now.side_a)

    def has_highest_d(pair: Pair) -> bool:
        return (d[pair.a], d[pair.b]) == (top_a, top_b)

    # A trace keeps only the best pairs. Rank all of them again only if this one is not there.
    kept = next(filter(has_highest_d, swap.pairs), None)
    return kept or next(filter(has_highest_d, state_at(problem, now).ranked_pairs()))


def cost_grid(problem: Problem) -> Grid:
    """The cost matrix of a graph: c(a, b) for every two cells."""
    state, rows = SwapState(problem, problem.start), []
    for cell in problem.cells:
        costs = state.edges_from(cell)
        rows.append([Entry(cell), *(Entry(simplest(costs[other])) for other in problem.cells)])
    return Grid(["c", *problem.cells], rows)


def move_grid(trace: Trace, pass_number: int | None = None, gains: bool = True) -> Grid:
    """A row for each move of one pass, or of them all."""
    problem, is_kl = trace.problem, trace.algorithm == "kl"
    cells = problem.cells if gains and len(problem.cells) <= MAX_GAIN_COLUMNS else ()
    columns = [f"{force_names(trace)[2]}({cell})" for cell in cells]
    area = [] if is_kl else [problem.notation.area]
    header = ["pass", move_noun(trace), *columns, "moved", problem.notation.gain, "G", *area]
    numbers = range(1, len(trace.passes) + 1) if pass_number is None else [pass_number]
    rows: list[list[Entry]] = []
    rules_below = set()
    for number in numbers:
        record = trace.get_pass(number)
        rules_below |= {len(rows) + record.keep - 1, len(rows) + len(record.steps) - 1}
        rows += [_move_row(record, number, m, cells) for m in range(1, len(record.steps) + 1)]
    note = "" if cells else "There are too many cells for a gain column each: see gain_table."
    if is_kl and cells:
        note = " ".join(_sides_note(trace, number) for number in numbers)
    return Grid([*header, "cut", "kept"], rows, frozenset(rules_below), note)


def _sides_note(trace: Trace, number: int) -> str:
    side_a, (name_a, name_b) = trace.get_pass(number).start, trace.problem.notation.sides
    side_b = [cell for cell in trace.problem.cells if cell not in side_a]
    return f"Pass {number} starts from {name_a} = {braces(side_a)}, {name_b} = {braces(side_b)}."


def narrow_move_grid(trace: Trace, pass_number: int) -> Grid:
    """The moves of one pass for paper, with each gain column headed by just its cell."""
    grid, cells = move_grid(trace, pass_number).without("pass"), trace.problem.cells
    if len(cells) > MAX_GAIN_COLUMNS:
        return grid
    note = f"Under each cell's name: its {force_names(trace)[2]}. {grid.note}".strip()
    return replace(grid, header=[grid.header[0], *cells, *grid.header[1 + len(cells) :]], note=note)


def _move_row(record: Pass, number: int, move: int, cells: tuple[Cell, ...]) -> list[Entry]:
    step, kept = record.steps[move - 1], move <= record.keep
    gains = [Entry(step.before.gains[c].gain, mark_of(c, step.before, step)) for c in cells]
    area = [] if step.pairs else [step.area_a]
    outcome = [" ↔ ".join(step.moved), step.gain, step.cumulative, *area, step.cut, kept]
    mark = "" if kept else "undone"
    return [Entry(number), Entry(move), *gains, *(Entry(value, mark) for value in outcome)]
