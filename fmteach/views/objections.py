"""Why a move or a prefix is wrong. Marking, practice, puzzles and the code checker all say this."""

from ..basics.exact import show
from ..basics.words import counted, listing
from ..core.kl import state_at
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.trace import Pass, Snapshot
from .narration import called, outside, pair_arithmetic


def best_cells(now: Snapshot) -> list[Cell]:
    """List the cells that may be the base cell."""
    legal = [cell for cell in now.gains if now.status(cell) == "free"]
    highest = max((now.gains[cell].gain for cell in legal), default=0)
    return [cell for cell in legal if now.gains[cell].gain == highest]


def explain_best_move(now: Snapshot, name_cells: bool = True) -> str:
    if not (best := best_cells(now)):
        return "No free cell may move, so the pass is over."
    whose = f", for {called(best)}" if name_cells else ""
    return f"The highest gain of a legal move is {show(now.gains[best[0]].gain)}{whose}."


def explain_best_swap(problem: Problem, now: Snapshot, name_cells: bool = True) -> str:
    state = state_at(problem, now)
    if not (best := state.best_moves()):
        return "No free pair is left, so the pass is over."
    whose = f", for {listing(f'({a}, {b})' for a, b in best)}" if name_cells else ""
    return f"The highest gain of a free pair is {show(state.gain_of(best[0]))}{whose}."


def explain_wrong_move(problem: Problem, now: Snapshot, *move: Cell) -> str:
    """Say what is wrong with a cell, or a pair, that is not among the best."""
    if locked := [cell for cell in move if cell in now.locked]:
        return f"{called(locked[0], 'Cell')} has already moved in this pass, so it is locked."
    if len(move) == 2:
        pairs = [pair for pair in state_at(problem, now).pairs() if {pair.a, pair.b} == set(move)]
        if not pairs:
            return f"{called(move, 'Cell')} are on the same side. A swap takes one from each."
        return f"That swap gains {pair_arithmetic(now, pairs[0])}."
    (cell,) = move
    if cell in now.blocked:
        return f"Moving {called(cell)} leaves {outside(problem, now.blocked[cell])}."
    return f"{called(cell, 'Cell')} has gain {show(now.gains[cell].gain)}."


def explain_best_prefix(record: Pass, name_moves: bool = True) -> str:
    if not any(record.best):
        which = "No prefix" if _has_swaps(record) else "No prefix that ends in the window"
        why = "has a positive G" if record.best else "exists"
        return f"{which} {why}, so the pass keeps nothing."
    where, noun = ("", "swap") if _has_swaps(record) else ("Inside the window ", "move")
    moves = f", after {noun}{'s' if len(record.best) > 1 else ''} {listing(record.best)}"
    highest = show(record.steps[record.best[0] - 1].cumulative)
    return f"{where}G is highest, at {highest}{moves if name_moves else ''}."


def explain_wrong_prefix(problem: Problem, record: Pass, moves: int) -> str:
    """Say what is wrong with keeping this many moves."""
    kept, area = (
        counted(moves, "swap" if _has_swaps(record) else "move"),
        record.after(moves).area_a,
    )
    if not _has_swaps(record) and not problem.window.holds(area):
        return f"Keeping {kept} leaves {outside(problem, area)}."
    total = record.steps[moves - 1].cumulative if moves else 0
    return f"Keeping {kept} gives G = {show(total)}."


def _has_swaps(record: Pass) -> bool:
    return any(step.pairs for step in record.steps)
