"""Following the student's own path: the cells that they moved, and the prefix that they kept.

Each row becomes a `Move`, and each pass ends in a `Prefix`. Both say what is true there and what
follows from the student's own numbers. Nothing is judged yet.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, count, islice
from typing import NamedTuple

from ..basics.exact import Exact
from ..core.netlist import Cell
from ..core.problem import Problem
from ..problems.sheet import AREA, GAINS, cell_of, gain_column
from .answers import Answers, Line, cell_named, marked_moves
from .carried_errors import Offsets, TrueValues, Value, gains_of, is_recurring, outcome_of, written
from .rubric import Rubric
from .student_pass import StudentPass


class OwnNumbers(NamedTuple):
    """The student's own numbers after a move. A blank is filled from their earlier numbers."""

    gain: Exact
    total: Exact
    area: Exact
    offsets: Offsets


class Move(NamedTuple):
    """A row of the sheet. For a row that the student left out, `line` is empty."""

    in_pass: int
    step: int
    line: Line
    named: Cell | None  # The cell that the row names.
    allowed: Sequence[Cell]  # The right base cells. There are none once the pass is over.
    by_rule: Cell | None
    after: TrueValues
    own: OwnNumbers
    base: Cell | None = None  # The cell that the row moves, if it moves any.
    follows: bool = False  # Whether the student's own numbers lead to this choice, or to a stop.
    is_repeat: bool = False
    gains: Sequence[Value] = ()
    outcome: Sequence[Value] = ()


class Prefix(NamedTuple):
    """The end of a pass. If the student stopped early, the rules have made the other moves."""

    in_pass: int
    start: tuple[Cell, ...]
    moves: int
    done: int  # The last move that the student made themselves.
    marked: list[int]
    allowed: list[int]  # The right numbers of moves to keep.
    by_rule: int
    follows: bool  # Whether the student's own G and area lead to their mark,
    follows_so_far: bool  # and whether they do if the pass ends where the student stopped.

    @property
    def kept(self) -> int:
        return max(self.marked, default=0)


def follow(
    problem: Problem, answers: Answers, rubric: Rubric, new_state: type[StudentPass] = StudentPass
) -> Iterator[Move | Prefix]:
    """Follow the student's moves, by correct FM or by the pass of a misconception."""
    side_a, offsets = problem.start, Offsets()
    for in_pass in range(1, rubric.passes + 1):
        state, moves = new_state(problem, side_a), []
        area = state.partition.area_a + next(filter(None, offsets.get(AREA, ())), 0)
        lines = rubric.lines(problem, answers, in_pass)
        for move in _moves(state, in_pass, lines, OwnNumbers(0, 0, area, offsets), rubric):
            moves.append(move)
            yield move
        yield (prefix := _prefix(state, in_pass, side_a, moves, rubric))
        if in_pass == rubric.passes or _ends_the_run(prefix, answers):
            return
        # Start the next pass from the prefix that its first row fits best.
        opening = next(iter(rubric.lines(problem, answers, in_pass + 1)), {})
        made = [move for move in moves if move.base]
        likely = [m for m in (prefix.kept, prefix.by_rule, *state.best_prefixes()) if m]
        keep = max(likely, key=lambda m: _count_true_entries(opening, made[m - 1].after, problem))
        side_a = made[keep - 1].after.side_a
        # The row after the prefix holds the student's gains for the partition that they kept.
        seen = made[keep].gains if keep < len(made) else []
        offsets = Offsets(made[keep - 1].own.offsets.after(seen), G={0})


def _position(state: StudentPass, is_rounded: bool) -> TrueValues:
    partition, gains = state.partition, {cell: f.gain for cell, f in state.gains.items()}
    side_a = partition.cells_on("A")
    return TrueValues(side_a, gains, state.totals[-1], partition.area_a, partition.cut, is_rounded)


def _needs_rounding(problem: Problem) -> bool:
    return any(map(is_recurring, [*problem.areas.values(), *(net.weight for net in problem.nets)]))


def _moves(
    state: StudentPass, in_pass: int, lines: list[Line], own: OwnNumbers, rubric: Rubric
) -> Iterator[Move]:
    """Follow the rows of one pass, then make the moves that finish it."""
    cells, now = state.problem.cells, _position(state, _needs_rounding(state.problem))
    names = Counter(cell_named(line.get("moved", ""), cells) for line in lines)
    for i in islice(count(), rubric.first):
        best = state.best_cells()
        if i >= len(lines) and not best:
            return
        line = lines[i] if i < len(lines) else Line()
        named = cell_named(line.get("moved", ""), cells)
        by_rule = state.break_tie(best) if best else None
        allowed = [by_rule] if by_rule and rubric.strict_ties else best
        move = Move(in_pass, len(state.moves) + 1, line, named, allowed, by_rule, now, own)
        if i == len(lines) and _stop_follows(state, own):
            yield move._replace(follows=True)
            return
        base = named
        if best and (not named or names[named] > 1):
            base = _guess_base(state, move, lines, i, names)
        if base:
            move = _make_move(state, move, base, rubric)
            now, own = move.after, move.own
        yield move


def _guess_base(
    state: StudentPass, move: Move, lines: list[Line], i: int, names: Collection[Cell | None]
) -> Cell | None:
    """Guess the cell of row `i`, which names no cell, or a cell that another row also `names`."""
    following = lines[i + 1] if i + 1 < len(lines) else Line()
    if not move.line and not following and not any(lines[move.step :]):
        return move.by_rule
    best = state.best_cells()
    likely = dict.fromkeys([state.break_tie(best), *best, *state.problem.cells])
    unnamed = [cell for cell in likely if cell not in names and cell not in state.moves]
    candidates = [move.named, *unnamed] if move.named else unnamed or best
    return max(candidates, key=lambda cell: _votes_for(state, cell, move, following))


def _votes_for(state: StudentPass, cell: Cell, move: Move, following: Line) -> int:
    """Count the entries in this row and the next that fit a move of `cell`."""
    now, offsets = move.after, move.own.offsets
    gains = offsets.own(gain_column(cell), now.gains[cell])
    cuts = {cut - gain for cut in offsets.own("cut", now.cut) for gain in gains}
    areas = offsets.own(AREA, state.partition.area_after(cell))
    fits = {"gain": gains, "cut": cuts, AREA: areas}
    votes = [written(move.line, column) in values for column, values in fits.items()]
    is_locked_next = any(map(cell_of, following)) and gain_column(cell) not in following
    return [*votes, is_locked_next].count(True)


def _make_move(state: StudentPass, move: Move, base: Cell, rubric: Rubric) -> Move:
    """Move `base` in `state`, and return `move` with the results filled in."""
    line, before, own = move.line, move.after, move.own
    free = [c for c in state.problem.cells if c not in state.locked and c not in state.moves]
    gains = gains_of(line, free, before, own.offsets)
    follows = base not in move.allowed and _choice_follows(state, move, base, rubric)
    move = move._replace(base=base, follows=follows, is_repeat=base in state.moves)
    state.make((base,))
    after, offsets = _position(state, before.is_rounded), own.offsets.after(gains)
    outcome = outcome_of(line, base, before, after, offsets)
    gain = _first_known(written(line, "gain"), written(line, gain_column(base)), before.gains[base])
    total = _first_known(written(line, "G"), own.total + gain)
    area = _first_known(written(line, AREA), own.area + after.area - before.area)
    offsets = offsets.after(outcome)
    if (column := gain_column(base)) in offsets:  # A move negates the gain, and any mistake in it.
        offsets[column] = {-offset for offset in offsets[column]}
    own = OwnNumbers(gain, total, area, offsets)
    return move._replace(after=after, own=own, gains=gains, outcome=outcome)


def _first_known(*values: Exact | None) -> Exact:
    return next(value for value in values if value is not None)


def _choice_follows(state: StudentPass, move: Move, base: Cell, rubric: Rubric) -> bool:
    """Check whether `base` is the right cell by the student's own gains and area."""
    state, gains = state.with_area(move.own.area), {}
    for cell in state.legal_cells():
        gain: Exact | None = state.gains[cell].gain
        if rubric.points[GAINS]:
            gain = written(move.line, gain_column(cell))
        elif cell == base:
            gain = _first_known(written(move.line, "gain"), gain)
        if gain is None:
            return False
        gains[cell] = rubric.compared(gain, state.problem)
    return base in state.cells_by(gains, rubric.strict_ties)


def _stop_follows(state: StudentPass, own: OwnNumbers) -> bool:
    """Check whether a stop near the end follows from the student's area, or a repeated cell."""
    cells = len(state.problem.cells)
    left = cells - len(set(state.moves))
    if left == 1 and len(state.moves) >= cells:
        return True
    if left > max(1, cells // 3):
        return False
    legal = state.with_area(own.area).legal_cells()
    return not state.cells_by({cell: state.gains[cell].gain for cell in legal}, strict=False)


def _prefix(
    state: StudentPass, in_pass: int, start: tuple[Cell, ...], moves: list[Move], rubric: Rubric
) -> Prefix:
    made, strict = [move for move in moves if move.base], rubric.strict_ties
    # A mark on a row that moves nothing belongs to the move above it.
    words = [(m.step if m.base else m.step - 1, m.line.get("keep", "")) for m in moves]
    marked = marked_moves(words, len(made))
    done = max((move.step for move in made if move.line), default=0)
    areas = [state.areas[0], *(move.own.area for move in made)]
    # Their G may be the column itself, or the sum of their gains.
    totals = [move.own.total for move in made], list(accumulate(move.own.gain for move in made))
    owns = [[0, *(rubric.compared(g, state.problem) for g in own)] for own in totals]

    def follows(last: int) -> bool:
        best = (state.keeps_by(own[: last + 1], areas[: last + 1], strict) for own in owns)
        return any(max(marked, default=0) in keeps for keeps in best)

    allowed, by_rule = state.keeps_by(state.totals, state.areas, strict), state.best_prefix()
    n = len(made)
    return Prefix(in_pass, start, n, done, marked, allowed, by_rule, follows(n), follows(done))


def _ends_the_run(prefix: Prefix, answers: Answers) -> bool:
    """Check whether the pass keeps nothing, by the true numbers or by the student's own."""
    is_answered = "keep" in answers.columns and prefix.done == prefix.moves
    keeps_nothing = is_answered and not prefix.kept and prefix.follows
    return not prefix.moves or not prefix.by_rule or keeps_nothing


def _count_true_entries(line: Line, now: TrueValues, problem: Problem) -> int:
    """Count the entries in the first `line` of a pass that are true if it starts from `now`."""
    true = {gain_column(cell): gain for cell, gain in now.gains.items()}
    if base := cell_named(line.get("moved", ""), problem.cells):
        true |= {"gain": now.gains[base], AREA: problem.netlist.area(set(now.side_a) ^ {base})}
    return sum(written(line, column) == value for column, value in true.items())
