"""Keep the free cells in order of gain, in compiled code.

A free cell is normally in a gain bucket of its side, which is a linked list. A cell is *parked*
instead if it is blocked (so that it is not examined again at every move), or if its gain is too
large for the buckets. Parked cells are the leaves of a tournament tree, in order of area. Each node
holds the better of its two children, so the best cell in a range of areas is found quickly.
"""

from typing import Any

import numpy as np

from .compiled import helper
from .state import BUCKETS, IN_BUCKET, INACTIVE, MAX_GAIN, PARKED, State


@helper
def clear(state: State) -> None:
    status, cells = state.status[0], state.cells
    for cell in range(no_cell(state)):
        cells[cell].place = INACTIVE
    for head in range(no_cell(state) + 1, len(cells)):
        cells[head].next = cells[head].previous = head
    for side in range(2):
        state.top[side] = bucket(state, side, -MAX_GAIN)
        for node in range(state.trees.shape[1] if status.parked else 0):
            state.trees[side, node] = no_cell(state)
    status.parked = 0


@helper
def no_cell(state: State) -> Any:
    return np.uint32(len(state.moved))


@helper
def is_better(state: State, cell: Any, rival: Any) -> Any:
    one, other = state.cells[cell], state.cells[rival]
    return one.gain > other.gain or (one.gain == other.gain and one.entered > other.entered)


@helper
def better_of(state: State, cell: Any, rival: Any) -> Any:
    return cell if is_better(state, cell, rival) else rival


@helper
def bucket(state: State, side: int, gain: int) -> Any:
    """Return the head of a bucket: a circular list that runs from the newest cell to the oldest."""
    return np.uint32(len(state.moved) + 1 + side * BUCKETS + MAX_GAIN + gain)


@helper
def first_cell(state: State, side: int) -> Any:
    head, lowest = state.top[side], bucket(state, side, -MAX_GAIN)
    while head > lowest and state.cells[head].next == head:
        head -= 1
    state.top[side] = head
    return min(state.cells[head].next, no_cell(state))


@helper
def insert(state: State, number: Any) -> None:
    status, cell = state.status[0], state.cells[number]
    status.clock += 1
    cell.entered = status.clock
    if abs(cell.gain) > MAX_GAIN:
        park(state, number)
        return
    head = bucket(state, cell.side, cell.gain)
    cell.place, cell.previous, cell.next = IN_BUCKET, head, state.cells[head].next
    state.cells[cell.next].previous = state.cells[head].next = number
    state.top[cell.side] = max(state.top[cell.side], head)


@helper
def remove(state: State, number: Any) -> None:
    cell = state.cells[number]
    if cell.place == IN_BUCKET:
        state.cells[cell.previous].next = cell.next
        state.cells[cell.next].previous = cell.previous
    elif cell.place == PARKED:  # Update each node of the tree that held this cell.
        tree, node = state.trees[cell.side], len(state.moved) + state.ranks[number]
        tree[node] = no_cell(state)
        while node > 1 and tree[node // 2] == number:
            tree[node // 2] = better_of(state, tree[node], tree[node ^ 1])
            node //= 2
        state.status[0].parked -= 1


@helper
def park(state: State, number: Any) -> None:
    cell = state.cells[number]
    tree, node = state.trees[cell.side], len(state.moved) + state.ranks[number]
    while node and is_better(state, number, tree[node]):
        tree[node] = number
        node //= 2
    cell.place = PARKED
    state.status[0].parked += 1


@helper
def best_parked(state: State, side: int, least: int, most: int) -> Any:
    """Find the best parked cell of `side` whose area is from `least` to `most`."""
    best, tree = no_cell(state), state.trees[side]
    left = len(state.moved) + cells_lighter_than(state, least)
    right = len(state.moved) + cells_lighter_than(state, most + 1)
    while left < right:
        if left % 2:
            best = better_of(state, best, tree[left])
        if right % 2:
            best = better_of(state, best, tree[right - 1])
        left, right = (left + 1) // 2, right // 2
    return best


@helper
def cells_lighter_than(state: State, area: int) -> int:
    """Count the cells below `area`. This compiles much faster than `np.searchsorted`."""
    low, high = 0, len(state.sorted_areas)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if state.sorted_areas[middle] < area else (low, middle)
    return low
