"""For `debug=True`: compute the state again from the definitions, and compare after each move."""

import numpy as np

from .graph import Graph
from .state import BUCKETS, IN_BUCKET, MAX_GAIN, PARKED, State


def check_invariants(graph: Graph, state: State, pass_is_over: bool) -> None:
    cells, status = state.cells[: len(graph.areas)], state.status[0]
    net = np.repeat(np.arange(len(graph.weights)), np.diff(graph.net_start))
    own = 2 * net + cells["side"][graph.pins]  # For each pin, a number for its net and side.
    counts = np.bincount(own, minlength=2 * len(state.nets))
    xors, gains = np.zeros(len(counts), np.uint32), np.zeros(len(cells), np.int64)
    np.bitwise_xor.at(xors, own, graph.pins)
    weight = graph.weights[net]
    np.add.at(gains, graph.pins, weight * (counts[own] == 1) - weight * (counts[own ^ 1] == 0))
    holds = {
        "counts": (state.nets["count"].ravel() == counts).all(),
        "lone cells": (state.nets["xor"].ravel() == xors).all(),
        "gains": (cells["gain"] == gains).all(),
        "cut": status["cut"] == graph.weights[(counts[::2] > 0) & (counts[1::2] > 0)].sum(),
        "area": status["area"] == graph.areas[cells["side"] == 0].sum(),
        "buckets": pass_is_over or _buckets_hold(state),
        "parked cells": pass_is_over or _tournaments_hold(state),
    }
    if broken := [name for name, true in holds.items() if not true]:
        raise AssertionError(f"after move {status['moves']}, these are wrong: {', '.join(broken)}")


def _buckets_hold(state: State) -> bool:
    """Check that each cell in a bucket is linked both ways, after a newer cell or the head."""
    cells, count = state.cells, len(state.moved)
    waiting = np.flatnonzero(cells["place"] == IN_BUCKET)
    head = count + 1 + cells["side"].astype(int) * BUCKETS + MAX_GAIN + cells["gain"]
    before, after = cells["previous"][waiting], cells["next"][waiting]
    in_order = (head[before] == head[waiting]) & (
        cells["entered"][before] > cells["entered"][waiting]
    )
    return bool(
        ((cells["next"][before] == waiting) & (cells["previous"][after] == waiting)).all()
        and np.where(before < count, in_order, before == head[waiting]).all()
        and (head[waiting] <= state.top[cells["side"][waiting]]).all()
    )


def _tournaments_hold(state: State) -> bool:
    """Check that the root of each side's tree is the best parked cell of that side."""
    cells = state.cells
    for side in range(2):
        parked = np.flatnonzero((cells["place"] == PARKED) & (cells["side"] == side))
        ranked = parked[np.lexsort((cells["entered"][parked], cells["gain"][parked]))]
        if len(ranked) and state.trees[side, 1] != ranked[-1]:
            return False
    return True
