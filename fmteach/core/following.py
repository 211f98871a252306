"""Following moves that a person chose, in either algorithm."""

from .fm import fm_pass
from .kl import SwapState, kl_pass
from .netlist import Cell
from .recorder import Recorder
from .state import PassState
from .trace import Pair, Pass, Step

STATES: dict[str, type[PassState]] = {"fm": PassState, "kl": SwapState}


def whole_pass(state: PassState) -> Pass:
    return kl_pass(state) if isinstance(state, SwapState) else fm_pass(state)


def make_move(record: Recorder, *move: Cell) -> Step:
    """Make and record one move or swap, whether it is the right one or not."""
    state = record.state
    tied = state.best_moves()
    by_rule = bool(tied) and move == state.move_by_rule(tied)
    if isinstance(state, SwapState):
        (a, b), ranked = move, state.ranked_pairs()
        made = Pair(a, b, state.edges_from(a)[b], state.gain_of(move))
        return record.add_swap(made, ranked, state.make(move), by_rule)
    return record.add_move(move[0], [cell for (cell,) in tied], state.make(move), by_rule)
