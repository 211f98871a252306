"""Following the student's own path: the cells that they moved, and the prefix that they kept.

Each row becomes a `MoveRow`, and each pass ends in a `Prefix`. Both say what is true there and what
follows from the student's own numbers. Nothing is judged yet.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, count, islice
from typing import NamedTuple

from ..basics.exact import Exact, simplest
from ..core.netlist import Cell, Partition
from ..core.problem import Problem
from ..core.state import Move
from ..problems.sheet import AREA, GAINS, cell_of
from .answers import Answers, Line, marked_moves, move_named
from .carried_errors import Offsets, TrueValues, Value, gains_of, is_recurring, outcome_of, written
from .rubric import Rubric
from .student_pass import RIGHT_PASSES, StudentPass


class OwnNumbers(NamedTuple):
    """The student's own numbers after a move. A blank is filled from their earlier numbers."""

    gain: Exact
    total: Exact
    area: Exact
    offsets: Offsets


class MoveRow(NamedTuple):
    """A row of the sheet. For a row that the student left out, `line` is empty.

    A `Move` is a base cell or a pair. Where there is no move, it has no cells.
    """

    in_pass: int
    step: int
    line: Line
    named: Move  # The cells that the row names.
    allowed: Sequence[Move]  # The right moves. There are none once the pass is over.
    by_rule: Move
    after: TrueValues
    own: OwnNumbers
    made: Move = ()  # The move that marking follows.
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
    problem: Problem, answers: Answers, rubric: Rubric, new_state: type[StudentPass] | None = None
) -> Iterator[MoveRow | Prefix]:
    """Follow the student's moves, by the correct algorithm or by the pass of a misconception."""
    side_a, offsets = problem.start, Offsets()
    for in_pass in range(1, rubric.passes + 1):
        state, rows = (new_state or RIGHT_PASSES[rubric.algorithm])(problem, side_a), []
        area = state.partition.area_a + next(filter(None, offsets.get(AREA, ())), 0)
        lines = rubric.lines(problem, answers, in_pass)
        for row in _rows(state, in_pass, lines, OwnNumbers(0, 0, area, offsets), rubric):
            rows.append(row)
            yield row
        yield (prefix := _prefix(state, in_pass, side_a, rows, rubric))
        if in_pass == rubric.passes or _ends_the_run(prefix, answers):
            return
        # Start the next pass from the prefix that its rows fit best.
        next_lines = rubric.lines(problem, answers, in_pass + 1) or [Line()]
        made = [row for row in rows if row.made]
        likely = [m for m in (prefix.kept, prefix.by_rule, *state.best_prefixes()) if m]
        count_fitting = _count_fitting_swaps if rubric.algorithm == "kl" else _count_true_entries
        keep = max(likely, key=lambda m: count_fitting(next_lines, made[m - 1].after, state))
        side_a = made[keep - 1].after.side_a
        # The row after the prefix holds the student's gains for the partition that they kept.
        seen = made[keep].gains if keep < len(made) else []
        offsets = Offsets(made[keep - 1].own.offsets.after(seen), G={0})
        if rubric.algorithm == "kl":  # The student may count the cut again for the new pass.
            offsets["cut"] = {0, *offsets.get("cut", ())}


def _position(state: StudentPass, is_rounded: bool) -> TrueValues:
    partition, gains = state.partition, {cell: f.gain for cell, f in state.gains.items()}
    numbers = state.totals[-1], partition.area_a, partition.cut
    return TrueValues(partition.cells_on("A"), gains, *numbers, is_rounded, state.algorithm)


def needs_rounding(problem: Problem) -> bool:
    return any(map(is_recurring, [*problem.areas.values(), *(net.weight for net in problem.nets)]))


def _rows(
    state: StudentPass, in_pass: int, lines: list[Line], own: OwnNumbers, rubric: Rubric
) -> Iterator[MoveRow]:
    """Follow the rows of one pass, then make the moves that finish it."""
    now = _position(state, needs_rounding(state.problem))
    written_moves = [_named_in(line, now, state.problem) for line in lines]
    for i in islice(count(), rubric.first):
        best = state.best_moves()
        if i >= len(lines) and not best:
            return
        line, cells = (lines[i], written_moves[i]) if i < len(lines) else (Line(), ())
        made, right = state.as_move(cells), _right_moves(state, best, rubric)
        row = MoveRow(in_pass, len(state.totals), line, made or cells, *right, now, own)
        if i == len(lines) and _stop_follows(state, row):
            yield row._replace(follows=True)
            return
        elsewhere = set(chain(*written_moves[:i], *written_moves[i + 1 :]))
        if best and (not made or elsewhere.intersection(made)):
            made = _guess_move(state, row, lines[i + 1 :], elsewhere)
        if made:
            row = _make_move(state, row, made, rubric)
            now, own = row.after, row.own
        yield row


def _right_moves(state: StudentPass, best: list[Move], rubric: Rubric) -> tuple[list[Move], Move]:
    """Return those of the `best` moves that are right, and the one that the tie rule makes."""
    if not best:
        return [], ()
    by_rule = state.move_by_rule(best)
    return [by_rule] if rubric.strict_ties else best, by_rule


def _named_in(line: Line, now: TrueValues, problem: Problem) -> Move:
    return move_named(line.get("moved", ""), problem.cells, now.algorithm)


def _guess_move(state: StudentPass, row: MoveRow, below: list[Line], elsewhere: set[Cell]) -> Move:
    """Guess the move of a row that names none, or names a cell that is also named `elsewhere`."""
    if not row.line and not any(below):
        return row.by_rule
    best, every = state.best_moves(), state.ranks(state.gains_of(state.problem.cells))
    likely, taken = dict.fromkeys([row.by_rule, *best, *every]), elsewhere.union(state.moves)
    unnamed = [move for move in likely if taken.isdisjoint(move)]
    candidates = [row.named, *unnamed] if state.as_move(row.named) else unnamed or best
    following = below[0] if below else Line()
    return max(candidates, key=lambda move: _votes_for(state, move, row, following))


def _votes_for(state: StudentPass, move: Move, row: MoveRow, following: Line) -> int:
    """Count the entries in this row and the next that fit `move`."""
    now, offsets = row.after, row.own.offsets
    gains = offsets.own_gain(move, state.gain_of(move), now)
    cuts = {cut - gain for cut in offsets.own("cut", now.cut) for gain in gains}
    areas = offsets.own(AREA, state.partition.area_after(move[0]))  # Only FM asks for it.
    fits = {"gain": gains, "cut": cuts, AREA: areas}
    votes = [written(row.line, column) in values for column, values in fits.items()]
    if any(map(cell_of, following)):  # A cell that has moved has no gain in the next row.
        votes += [now.column(cell) not in following for cell in move]
    return votes.count(True)


def _make_move(state: StudentPass, row: MoveRow, move: Move, rubric: Rubric) -> MoveRow:
    """Make `move` in `state`, and return `row` with the results filled in."""
    line, before, own = row.line, row.after, row.own
    free = [c for c in state.problem.cells if c not in state.locked and c not in state.moves]
    gains = gains_of(line, free, before, own.offsets)
    follows = move not in row.allowed and _choice_follows(state, row, move, rubric)
    row = row._replace(made=move, follows=follows, is_repeat=not set(move).isdisjoint(state.moves))
    gain = _first_known(written(line, "gain"), _gain_by_cells(state, row))
    state.make(move)
    after, offsets = _position(state, before.is_rounded), own.offsets.after(gains)
    outcome = outcome_of(line, move, before, after, offsets)
    total = _first_known(written(line, "G"), own.total + gain)
    area = _first_known(written(line, AREA), own.area + after.area - before.area)
    offsets = offsets.after(outcome)
    for column in offsets.keys() & map(before.column, move):
        # A move negates the cell's gain, and any mistake in it.
        offsets[column] = {-offset for offset in offsets[column]}
    own = OwnNumbers(gain, total, area, offsets)
    return row._replace(after=after, own=own, gains=gains, outcome=outcome)


def _gain_by_cells(state: StudentPass, row: MoveRow) -> Exact:
    """Compute the gain of the row's move from the gains that the row has for its cells."""
    now, gain = row.after, state.gain_of(row.made)
    for cell in row.made:
        if (given := written(row.line, now.column(cell))) is not None:
            gain += given - now.gains[cell]
    return simplest(gain)


def _first_known(*values: Exact | None) -> Exact:
    return next(value for value in values if value is not None)


def _choice_follows(state: StudentPass, row: MoveRow, move: Move, rubric: Rubric) -> bool:
    """Check whether `move` is the right one by the student's own gains and area."""
    state = state.with_area(row.own.area)
    gains = state.gains_of(state.legal_cells())
    for cell in gains if rubric.points[GAINS] else ():
        if (given := written(row.line, row.after.column(cell))) is None:
            return False
        gains[cell] = given
    ranks, stated = state.ranks(gains), written(row.line, "gain")
    if move in ranks and stated is not None:
        if not rubric.points[GAINS]:
            ranks[move] = stated
        elif len(move) > 1:  # A pair's gain is computed, so a mistake in it can lead to the choice.
            ranks[move] = max(ranks[move], stated)
    ranks = {move: rubric.compared(rank, state.problem) for move, rank in ranks.items()}
    return move in state.moves_by(ranks, rubric.strict_ties)


def _stop_follows(state: StudentPass, row: MoveRow) -> bool:
    """Check whether a stop near the end follows from the student's area, or a repeated cell."""
    cells = len(state.problem.cells)
    left = cells - len(set(state.moves))
    if left == len(row.by_rule) and len(state.moves) >= cells:
        return True
    if left > max(1, cells // 3):
        return False
    legal = state.with_area(row.own.area).legal_cells()
    return not state.moves_by(state.ranks(state.gains_of(legal)), strict=False)


def _prefix(
    state: StudentPass, in_pass: int, start: tuple[Cell, ...], moves: list[MoveRow], rubric: Rubric
) -> Prefix:
    made, strict = [move for move in moves if move.made], rubric.strict_ties
    # A mark on a row that moves nothing belongs to the move above it.
    words = [(m.step if m.made else m.step - 1, m.line.get("keep", "")) for m in moves]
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


def _count_true_entries(lines: list[Line], now: TrueValues, last_pass: StudentPass) -> int:
    """Count the entries in the first line of a pass of FM that are true if it starts from `now`."""
    problem, true = last_pass.problem, {now.column(cell): gain for cell, gain in now.gains.items()}
    if move := _named_in(lines[0], now, problem):
        after = Partition(problem.netlist, set(now.side_a) ^ set(move))
        true |= {"gain": now.gains[move[0]], AREA: after.area_a}
    return sum(written(lines[0], column) == value for column, value in true.items())


def _count_fitting_swaps(lines: list[Line], now: TrueValues, last_pass: StudentPass) -> int:
    """Count the pairs, first D values and first gain that fit if the pass starts from `now`."""
    state = type(last_pass)(last_pass.problem, now.side_a)
    pairs = [state.as_move(_named_in(line, now, state.problem)) for line in lines]
    start = _position(state, now.is_rounded)
    values = gains_of(lines[0], state.problem.cells, start, Offsets())
    fitting = sum(value.given == value.true for value in values)
    if 2 * fitting <= len(values):  # So few fit by chance, also on a sheet with a wrong formula.
        fitting = 0
    if pairs[0] and written(lines[0], "gain") == state.gain_of(pairs[0]):
        fitting += 1
    return fitting + sum(pair is not None for pair in pairs)
