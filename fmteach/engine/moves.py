"""Run one FM pass in compiled code. It makes the moves of `core/state.py` with `tie="lifo"`."""

from typing import Any

import numpy as np

from . import buckets
from .buckets import better_of, is_better, no_cell
from .compiled import helper, kernel, prefetch
from .graph import Graph
from .state import FIRST, INACTIVE, LAST, LOCKED, MINUS_INFINITY, Policy, State


@kernel
def count_gains(graph: Graph, state: State) -> None:
    """Compute the counts, the gains and the cut from the cells' sides."""
    status, cells = state.status[0], state.cells
    status.cut = status.area = 0
    for cell in range(len(graph.areas)):
        cells[cell].gain = 0
        status.area += graph.areas[cell] * (1 - cells[cell].side)
    for number in range(len(state.nets)):
        net = state.nets[number]
        on_b = xor_b = xor_all = 0
        for pin in range(net.first, net.end):
            cell = graph.pins[pin]
            on_b += cells[cell].side
            xor_b ^= cell * cells[cell].side
            xor_all ^= cell
        net.count[0], net.count[1] = net.end - net.first - on_b, on_b
        net.xor[0], net.xor[1] = xor_all ^ xor_b, xor_b
        for side in range(2):
            if net.count[side] == 1:
                cells[net.xor[side]].gain += net.weight
        if net.count[0] and net.count[1]:
            status.cut += net.weight
        else:  # For a one-cell net, this cancels the gain that was added above.
            for pin in range(net.first, net.end):
                cells[graph.pins[pin]].gain -= net.weight


@kernel
def advance(graph: Graph, state: State, policy: Policy, moves: int) -> bool:
    """Make up to `moves` more moves of a pass. If that ends it, roll back and return True."""
    status = state.status[0]
    if status.moves == 0:
        start_pass(graph, state, policy)
    for _ in range(moves):
        base = base_cell(graph, state, policy)
        if base == no_cell(state) or exits_early(state, policy, base):
            roll_back(graph, state)
            return True
        status.total += state.cells[base].gain
        state.moved[status.moves], state.cumulative[status.moves] = base, status.total
        status.moves += 1
        buckets.remove(state, base)
        state.cells[base].place = LOCKED
        move(graph, state, base)
        if is_best_prefix(status, policy):
            status.keep = status.moves
            status.best_total, status.best_area = status.total, status.area
    return False


@helper
def start_pass(graph: Graph, state: State, policy: Policy) -> None:
    status, cells = state.status[0], state.cells
    balanced = policy.low <= status.area <= policy.high
    status.total = status.keep = 0
    status.best_total = 0 if balanced else MINUS_INFINITY
    buckets.clear(state)
    if policy.boundary_only and balanced:
        for number in range(len(state.nets)):
            net = state.nets[number]
            if net.count[0] and net.count[1]:
                for pin in range(net.first, net.end):
                    if cells[graph.pins[pin]].place == INACTIVE:
                        buckets.insert(state, graph.pins[pin])
    else:
        for cell in range(len(graph.areas)):
            buckets.insert(state, np.uint32(cell))


@helper
def exits_early(state: State, policy: Policy, base: Any) -> bool:
    status = state.status[0]
    if status.best_total == MINUS_INFINITY:  # No prefix has reached the window yet.
        return False
    if policy.stop_at_negative and state.cells[base].gain < 0 and status.best_total <= 1:
        return True
    return bool(status.moves - status.keep >= policy.patience)


@helper
def is_best_prefix(status: Any, policy: Policy) -> Any:
    if status.total < status.best_total or not policy.low <= status.area <= policy.high:
        return False
    if status.total > status.best_total:
        return True
    if status.keep == 0 or policy.prefix == FIRST:  # Nothing is kept unless G is positive.
        return False
    closer = abs(4 * status.area - policy.target4) < abs(4 * status.best_area - policy.target4)
    return closer or policy.prefix == LAST


@helper
def roll_back(graph: Graph, state: State) -> None:
    """Undo the moves after the best prefix, latest first."""
    status = state.status[0]
    status.needs_recount = 8 * (status.moves - status.keep) > len(graph.areas)
    if status.needs_recount:  # With so many moves to undo, it is faster to compute all gains again.
        for step in range(status.keep, status.moves):
            state.cells[state.moved[step]].side ^= 1
        return
    for cell in range(len(graph.areas)):
        state.cells[cell].place = LOCKED
    for step in range(status.moves - 1, status.keep - 1, -1):
        move(graph, state, state.moved[step])


@helper
def move(graph: Graph, state: State, base: Any) -> None:
    """Put `base` on the other side, and update gains through its critical nets."""
    status, cell = state.status[0], state.cells[base]
    from_side, to_side = cell.side, cell.side ^ 1
    slots = range(cell.first, state.cells[base + 1].first)
    for slot in slots:
        prefetch(state.nets, graph.cell_nets[slot])
    for slot in slots:
        net = state.nets[graph.cell_nets[slot]]
        net.count[from_side] -= 1
        net.xor[from_side] ^= base
        prefetch(graph.pins, net.first)
        prefetch(state.cells, net.xor[from_side])
        prefetch(state.cells, net.xor[to_side])
    for slot in slots:
        net = state.nets[graph.cell_nets[slot]]
        if net.count[to_side] == 0:  # The net becomes cut.
            change_gains(graph, state, net, base, net.weight)
        elif net.count[to_side] == 1:  # That cell is no longer alone on its side.
            change_gain(graph, state, net.xor[to_side], -net.weight)
        if net.count[from_side] == 0:  # The net becomes uncut.
            change_gains(graph, state, net, base, -net.weight)
        elif net.count[from_side] == 1:  # That cell is now alone on its side.
            change_gain(graph, state, net.xor[from_side], net.weight)
        net.count[to_side] += 1
        net.xor[to_side] ^= base
    status.cut -= cell.gain
    status.area += graph.areas[base] if cell.side else -graph.areas[base]
    cell.side, cell.gain = 1 - cell.side, -cell.gain


@helper
def change_gains(graph: Graph, state: State, net: Any, base: Any, change: int) -> None:
    for pin in range(net.first, net.end):
        if graph.pins[pin] != base:
            change_gain(graph, state, graph.pins[pin], change)


@helper
def change_gain(graph: Graph, state: State, cell: Any, change: int) -> None:
    state.cells[cell].gain += change
    if state.cells[cell].place != LOCKED:
        buckets.remove(state, cell)
        buckets.insert(state, cell)
        prefetch(graph.cell_nets, state.cells[cell].first)  # It often moves next.
        prefetch(graph.areas, cell)


@helper
def base_cell(graph: Graph, state: State, policy: Policy) -> Any:
    """Choose the legal cell with the highest gain that entered last, or `no_cell` if none."""
    best = no_cell(state)
    for side in range(2):
        least, most = legal_areas(state.status[0].area, side, policy)
        if most < state.sorted_areas[0]:
            continue
        cell = buckets.first_cell(state, side)
        while is_better(state, cell, best) and not least <= graph.areas[cell] <= most:
            buckets.remove(state, cell)
            buckets.park(state, cell)
            cell = buckets.first_cell(state, side)
        best = better_of(state, best, cell)
        if is_better(state, state.trees[side, 1], best):
            best = better_of(state, best, buckets.best_parked(state, side, least, most))
    return best


@helper
def legal_areas(area: int, side: int, policy: Policy) -> tuple[int, int]:
    """Return the least and the most area that may leave `side`."""
    low, high = policy.low - policy.slack, policy.high + policy.slack
    if low <= area <= high:
        return 0, high - area if side else area - low
    # From outside, a move must end strictly closer to the target.
    excess4 = policy.target4 - 4 * area if side else 4 * area - policy.target4
    return 1, (excess4 - 1) // 2
