"""The first place where someone else's pass breaks the rules, however it breaks ties."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import NamedTuple

from ..basics.exact import Exact, show
from ..basics.words import counted
from ..core.following import make_move
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.state import PassState
from ..core.trace import Snapshot
from ..views.narration import explain_gain
from ..views.objections import best_cells, explain_best_move, explain_wrong_move


class WrongStep(NamedTuple):
    step: int | str  # The number of a move, or "keep".
    expected: str  # What a program should have returned there. It is empty for a wrong gain.
    why: str
    before: Snapshot


def first_wrong_step(
    problem: Problem,
    moves: Sequence[Cell],
    keep: object,
    gains: Sequence[Mapping[Cell, Exact]] = (),
) -> WrongStep | None:
    """Follow `moves` from the start. `gains`, if given, are those claimed before each move."""
    state = PassState(problem, problem.start)
    record = Recorder(state)
    for number, cell in enumerate([*moves, None], 1):
        claimed = gains[number - 1] if number <= len(gains) else {}
        if why := _why_gain_is_wrong(state, claimed):
            return WrongStep(number, "", why, record.now)
        if why := _why_move_is_wrong(problem, record.now, cell):
            return WrongStep(number, _expected_move(record.now, cell), why, record.now)
        if cell is not None:
            make_move(record, cell)
    best = state.best_prefixes() or [0]
    if isinstance(keep, Integral) and keep in best:
        return None
    expected = f"Expected to keep {' or '.join(map(str, best))} of {counted(len(moves), 'move')}"
    why = (
        f"From m = 0 on, G is {', '.join(map(show, state.totals))} "
        f"and area(A) is {', '.join(map(show, state.areas))}."
    )
    return WrongStep("keep", f"{expected}, but got {keep!r}.", why, record.opening)


def wrong_choice(state: PassState, cell: object) -> str:
    """Say why `cell` cannot be the base cell, where None ends the pass. Return "" if it can."""
    now = Recorder(state).now
    why = _why_move_is_wrong(state.problem, now, cell)
    return f"{_expected_move(now, cell)} {why}" if why else ""


def wrong_keep(problem: Problem, moves: Sequence[Cell], keep: object) -> str:
    """Say why a pass of these right moves cannot keep this many. Return "" if it can."""
    wrong = first_wrong_step(problem, moves, keep)
    return f"{wrong.expected} {wrong.why}" if wrong else ""


def _why_gain_is_wrong(state: PassState, claimed: Mapping[Cell, Exact]) -> str:
    for cell, gain in claimed.items():
        if gain != state.gains[cell].gain:
            right = explain_gain(cell, state.partition, ("FS", "TE", "gain"))
            return f"The gain of {cell} is not {show(gain)}. {right}"
    return ""


def _why_move_is_wrong(problem: Problem, now: Snapshot, cell: object) -> str:
    best = best_cells(now)
    if cell is None:
        return f"The pass is not over, as {best[0]} is free and may move." if best else ""
    if not isinstance(cell, str) or cell not in now.gains:
        return "That is not the name of a cell."
    if cell in best:
        return ""
    return f"{explain_wrong_move(problem, now, cell)} {explain_best_move(now)}"


def _expected_move(now: Snapshot, cell: object) -> str:
    expected = " or ".join(map(repr, best_cells(now))) or "None"
    return f"Expected {expected}, but got {cell!r}."
