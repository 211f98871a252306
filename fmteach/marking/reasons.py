"""Why an entry is wrong, in terms of the netlist and the student's own path."""

from ..basics.exact import apart, show
from ..core.netlist import Partition
from ..core.problem import Problem
from ..core.trace import Pass, Step
from ..problems.sheet import AREA, cell_of, is_gain
from ..views.narration import braces, called, called_nets, explain_gain
from ..views.objections import (
    best_cells,
    explain_best_move,
    explain_best_prefix,
    explain_wrong_move,
    explain_wrong_prefix,
)
from .answers import cell_named
from .assessment import Assessment
from .judging import Judged

PREFACES = {
    "carried": "This follows from an earlier mistake. ",
    "blank": "Nothing is entered. ",
    "several": "More than one move is marked. ",
}


def reason(entry: Judged, found: Assessment) -> str:
    problem, record = found.problem, found.passes[entry.in_pass - 1]
    preface = PREFACES.get(entry.verdict, "")
    if entry.verdict == "unreadable":
        what = "the name of a cell" if entry.column == "moved" else "a number"
        preface = f'"{entry.given[:40]}" cannot be read as {what}. '
    if entry.column == "keep":
        unfinished = len(found.answers.passes.get(entry.in_pass, [])) < len(record.steps)
        if unfinished:
            preface += "Suppose that the pass is finished by the rules. "
        return preface + _explain_prefix(entry, record, problem)
    if entry.column == "moved":
        return preface + _explain_choice(entry, record, found)
    return preface + _explain_number(entry.column, record.steps[entry.step - 1], problem)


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
        return f"G adds the gain of {called(step.cell)} to the G before it: {total}."
    after = f"After {called(step.cell)} moves, {notation.sides[0]} = {braces(step.after.side_a)}"
    if column == AREA:
        return f"{after}, whose areas add up to {show(step.area_a)}."
    partition = Partition(problem.netlist, step.after.side_a)
    nets = called_nets(filter(partition.is_cut, problem.nets), problem.netlist, 12)
    return f"{after}, which cuts {nets or 'no net'}, so the cut is {show(step.cut)}."


def _explain_choice(entry: Judged, record: Pass, found: Assessment) -> str:
    problem, now = found.problem, record.after(min(entry.step - 1, len(record.steps)))
    best, right = best_cells(now), explain_best_move(now)
    cell = cell_named(entry.given, problem.cells)
    if entry.verdict == "missing":
        verb = "starts" if entry.step == 1 else "goes on"
        return f"The pass {verb} here, and rows that are left out earn nothing. {right}"
    if entry.verdict == "miscopied":
        meant = called(record.steps[entry.step - 1].cell)
        return f"The other entries are those of moving {meant}, so marking follows that. {right}"
    if cell is None:
        return right
    if cell in best:
        rule = f'The tie rule "{problem.rules.tie}" moves {called(str(entry.expected))}.'
        return f"{called(best, 'Cell')} tie at {show(now.gains[cell].gain)}. {rule}"
    return f"{explain_wrong_move(problem, now, cell)} {right}"


def _explain_prefix(entry: Judged, record: Pass, problem: Problem) -> str:
    right = explain_best_prefix(record)
    if not any(record.best):
        return right
    if not entry.given or entry.verdict == "several":
        return f"{right} Mark the last move kept."
    if entry.step in record.best:
        return f'{right} The prefix rule "{problem.rules.prefix}" keeps {entry.expected}.'
    return f"{explain_wrong_prefix(problem, record, entry.step)} {right}"
