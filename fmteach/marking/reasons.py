"""Why an entry is wrong, in terms of the netlist and the student's own path."""

from ..basics.exact import apart, show
from ..core.kl import state_at
from ..core.netlist import Partition
from ..core.problem import Problem
from ..core.state import Move
from ..core.trace import Pass, Snapshot, Step
from ..problems.sheet import AREA, cell_of, is_gain
from ..views.narration import braces, called, called_nets, d_updates, explain_gain, pair_arithmetic
from ..views.objections import (
    best_cells,
    explain_best_move,
    explain_best_prefix,
    explain_best_swap,
    explain_wrong_move,
    explain_wrong_prefix,
)
from .answers import is_pair_of_one_side, move_named
from .assessment import Assessment
from .judging import Judged

PREFACES = {
    "carried": "This follows from an earlier mistake. ",
    "blank": "Nothing is entered. ",
    "several": "More than one move is marked. ",
}
MOVE_FORMS = {"fm": "the name of a cell", "kl": "the names of two cells"}


def reason(entry: Judged, found: Assessment) -> str:
    problem, record = found.problem, found.passes[entry.in_pass - 1]
    preface = PREFACES.get(entry.verdict, "")
    if entry.verdict == "unreadable":
        what = "a number" if entry.column != "moved" else MOVE_FORMS[found.rubric.algorithm]
        preface = f'"{entry.given[:40]}" cannot be read as {what}. '
    if entry.column == "keep":
        unfinished = len(found.answers.passes.get(entry.in_pass, [])) < len(record.steps)
        if unfinished:
            preface += "Suppose that the pass is finished by the rules. "
        return preface + _explain_prefix(entry, record, problem, found.rubric.terms.move)
    if entry.column == "moved":
        return preface + _explain_choice(entry, record, found)
    step = record.steps[entry.step - 1]
    if step.pairs and is_gain(entry.column):
        return preface + _explain_d_or_pair(entry, record, problem)
    return preface + _explain_number(entry.column, step, problem)


def _explain_d_or_pair(entry: Judged, record: Pass, problem: Problem) -> str:
    step, cell = record.steps[entry.step - 1], cell_of(entry.column)
    if not cell:
        return f"The gain of the pair is {pair_arithmetic(step.before, step.pairs[0])}."
    where = f"With {problem.notation.sides[0]} = {braces(step.before.side_a)}: "
    text = where + explain_gain(
        cell, Partition(problem.netlist, step.before.side_a), ("E", "I", "D")
    )
    if entry.step == 1:
        return text
    last = record.steps[entry.step - 2]
    if update := d_updates(problem, last).get(cell):
        return f"{text} The update after swapping {called(last.moved)} gives the same: {update}."
    return f"{text} It has no edge to {called(last.moved)}, so their swap does not change it."


def _explain_number(column: str, step: Step, problem: Problem) -> str:
    notation = problem.notation
    if is_gain(column):
        cell = cell_of(column) or step.cell
        partition = Partition(problem.netlist, step.before.side_a)
        where = f"With {notation.sides[0]} = {braces(step.before.side_a)}: "
        return where + explain_gain(cell, partition, ("FS", "TE", notation.gain))
    if column == "G":
        earlier, sign = show(step.cumulative - step.gain), "−" if step.gain < 0 else "+"
        total = f"{earlier} {sign} {show(apart(step.gain, 0))} = {show(step.cumulative)}"
        return f"G adds the gain of {called(step.moved)} to the G before it: {total}."
    moved = f"{called(step.moved)} {'swap' if step.pairs else 'moves'}"
    after = f"After {moved}, {notation.sides[0]} = {braces(step.after.side_a)}"
    if column == AREA:
        return f"{after}, whose areas add up to {show(step.area_a)}."
    partition = Partition(problem.netlist, step.after.side_a)
    nets = called_nets(filter(partition.is_cut, problem.nets), problem.netlist, 12)
    return f"{after}, which cuts {nets or 'no net'}, so the cut is {show(step.cut)}."


def _explain_choice(entry: Judged, record: Pass, found: Assessment) -> str:
    problem, now = found.problem, record.after(min(entry.step - 1, len(record.steps)))
    algorithm, noun = found.rubric.algorithm, found.rubric.terms.move
    right = explain_best_swap(problem, now) if algorithm == "kl" else explain_best_move(now)
    move = move_named(entry.given, problem.cells, algorithm)
    if entry.verdict == "missing":
        verb = "starts" if entry.step == 1 else "goes on"
        return f"The pass {verb} here, and rows that are left out earn nothing. {right}"
    if entry.verdict == "miscopied":
        verb = "swapping" if algorithm == "kl" else "moving"
        meant = f"{verb} {called(record.steps[entry.step - 1].moved)}"
        text = f"The other entries are those of {meant}, so marking follows that. {right}"
        if is_pair_of_one_side(move, now.side_a):
            return f"{explain_wrong_move(problem, now, *move)} {text}"
        return text
    if not move:
        return right
    if tie := _tie_with(move, now, problem):
        wanted = called(move_named(str(entry.expected), problem.cells, algorithm))
        return f'{tie} The tie rule "{problem.rules.tie}" {noun}s {wanted}.'
    return f"{explain_wrong_move(problem, now, *move)} {right}"


def _tie_with(move: Move, now: Snapshot, problem: Problem) -> str:
    """Name the best moves, if `move` is one of them."""
    if len(move) == 1:
        best, gain = best_cells(now), show(now.gains[move[0]].gain)
        return f"{called(best, 'Cell')} tie at {gain}." if move[0] in best else ""
    state = state_at(problem, now)
    return explain_best_swap(problem, now) if state.as_move(move) in state.best_moves() else ""


def _explain_prefix(entry: Judged, record: Pass, problem: Problem, noun: str) -> str:
    right = explain_best_prefix(record)
    if not any(record.best):
        return right
    if not entry.given or entry.verdict == "several":
        return f"{right} Mark the last {noun} kept."
    if entry.step in record.best:
        return f'{right} The prefix rule "{problem.rules.prefix}" keeps {entry.expected}.'
    return f"{explain_wrong_prefix(problem, record, entry.step)} {right}"
