"""The Fiduccia-Mattheyses algorithm: passes of single moves, until a pass gains nothing."""

from collections.abc import Callable
from typing import TypeVar

from .netlist import Cell
from .problem import Problem
from .recorder import Recorder
from .state import PassState
from .trace import Pass

State = TypeVar("State", bound=PassState)


def fm_pass(state: PassState) -> Pass:
    """Move the best legal cell until none may move, then keep the best prefix."""
    record = Recorder(state)  # It only watches, for the tables and pictures.
    while tied := state.best_cells():
        base = state.break_tie(tied)
        gain = state.gains[base].gain
        state.move(base)
        state.lock(base)
        changes = state.update_gains(base)
        state.add_to_g(gain)
        record.add_move(base, tied, changes)
    keep = state.best_prefix()
    state.undo_after(keep)
    return record.finish(keep)


def run_passes(
    one_pass: Callable[[State], Pass],
    new_state: Callable[[Problem, tuple[Cell, ...]], State],
    problem: Problem,
    limit: int | None = None,
) -> tuple[Pass, ...]:
    """Free every cell and go again from where the last pass ended, until one keeps nothing."""
    passes: list[Pass] = []
    side_a = problem.start
    while True:
        state = new_state(problem, side_a)
        passes.append(one_pass(state))
        if passes[-1].keep == 0 or len(passes) == limit:
            return tuple(passes)
        side_a = state.partition.cells_on("A")
