"""Find the single moves that would lower the cut of a result. A finished FM run leaves none."""

import numpy as np
from numpy.typing import NDArray

from ..basics.exact import show
from .circuit import Circuit
from .readers.builder import quoted


def improving_moves(circuit: Circuit, sides: NDArray[np.int8]) -> tuple[int, str]:
    """Count the cells whose move is legal and lowers the cut. Describe the best of them."""
    gains = _gains(circuit, sides)
    cells = np.flatnonzero(gains > 0)
    cells = cells[_are_legal(circuit, sides, cells)]
    if len(cells) == 0:
        return 0, ""
    best = int(cells[gains[cells].argmax()])
    moves = "1 legal move" if len(cells) == 1 else f"{len(cells):,} legal moves"
    return len(cells), (
        f"Note: {moves} of a single cell would lower the cut. Moving "
        f"{quoted(circuit.cell_names[best])} to the other side lowers it by "
        f"{show(circuit.weight(int(gains[best])))}. FM leaves no such move if it runs until a "
        "pass gains nothing."
    )


def _gains(circuit: Circuit, sides: NDArray[np.int8]) -> NDArray[np.int64]:
    """Compute FS − TE for every cell, in whole units. In a one-cell net, the two cancel."""
    net = np.repeat(np.arange(len(circuit.weights)), np.diff(circuit.net_start))
    own_side = 2 * net + sides[circuit.pins]  # For each pin, a number for its net and side.
    counts = np.bincount(own_side, minlength=2 * len(circuit.weights))
    is_alone, is_uncut = counts[own_side] == 1, counts[own_side ^ 1] == 0
    gains = np.zeros(len(sides), np.int64)
    np.add.at(gains, circuit.pins[is_alone], circuit.weights[net[is_alone]])
    np.subtract.at(gains, circuit.pins[is_uncut], circuit.weights[net[is_uncut]])
    return gains


def _are_legal(
    circuit: Circuit, sides: NDArray[np.int8], cells: NDArray[np.intp]
) -> NDArray[np.bool_]:
    window, area = circuit.window(), circuit.area(sides == 0)
    changes = np.where(sides[cells] == 0, -circuit.areas[cells], circuit.areas[cells])
    distinct = np.unique(changes).tolist()
    legal = [units for units in distinct if window.allows(area, area + units * circuit.area_unit)]
    return np.isin(changes, legal)
