"""The result of `partition`: the sides, and the history of how they were found."""

from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.exact import Exact, show
from ..basics.nodes import as_bisection
from ..circuits.circuit import Circuit
from ..core.rules import Window

Sides = NDArray[np.uint8]  # For each cell, 0 (A) or 1 (B).
Indices = NDArray[np.uint32]  # Unsigned, so that compiled code need not test for negative ones.
Amounts = NDArray[np.int64]


class NoBalanceError(Exception):
    """No partition inside the window was found. The message says why.

    >>> fm.partition(fm.example("five-cell"), window=[20, 30], progress=False)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    fmteach.engine.result.NoBalanceError: no balanced partition has 20 ≤ area(A) ≤ 30: ...
    """

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through our own code."""
        return [f"NoBalanceError: {self}"]


@dataclass(frozen=True, eq=False)
class PassRecord:
    """The moves of one pass. The first `keep` of them are kept, and give `cut`."""

    moved: Indices
    cumulative: NDArray[Any]  # G after each move.
    keep: int
    cut: Exact


@dataclass(frozen=True, eq=False)
class Level:
    """One size of the circuit, and what FM did there. Flat FM has just one level."""

    cells: int
    nets: int
    pins: int
    start_cut: Exact
    passes: tuple[PassRecord, ...]
    cut: Exact
    area_a: int  # In whole units of the circuit's `area_unit`.
    sides: Sides
    clusters: Indices | None = None  # For each cell, the cell of the coarser level that holds it.


Levels = tuple[Level, ...]  # The history of one start, from the coarsest level to the circuit.


def in_true_weights(level: Level, circuit: Circuit) -> Level:
    """Convert the cuts and gains of `level` from whole units to the circuit's own weights."""
    if circuit.weight_unit == 1:
        return level
    weigh: Any = np.frompyfunc(circuit.weight, 1, 1)
    passes = [replace(p, cumulative=weigh(p.cumulative), cut=weigh(p.cut)) for p in level.passes]
    start_cut, cut = (circuit.weight(int(units)) for units in (level.start_cut, level.cut))
    return replace(level, start_cut=start_cut, passes=tuple(passes), cut=cut)


@dataclass(frozen=True, eq=False, repr=False)
class Partitioning:
    """A balanced partition of a circuit, with its history.

    Attributes
    ----------
    sides : array
        0 (A) or 1 (B) for each cell, in listed order. `side_a` names the cells of A.
    bisection : two sets
        Both sides, as a graph's own nodes, or else as names.
    cut, area_a, area_b, window
    passes, cuts, start_cut
        The passes that led to the result, and the cut at the start and after each. A pass has
        `moved`, `cumulative` (G after each move), `keep` and `cut`.
    levels : tuple
        The same history by level, coarsest first. A level has `cells`, `nets`, `pins`,
        `start_cut`, `passes`, `cut`, `sides` and `clusters`.
    final_cuts : tuple
        The cut at which each start ended.
    seconds : float
        How long the search took, without reading or compiling.
    """

    circuit: Circuit
    window: Window
    area_a: Exact
    area_b: Exact
    levels: Levels
    final_cuts: tuple[Exact, ...]
    seconds: float = 0

    def __post_init__(self) -> None:
        self.sides.flags.writeable = False

    @property
    def sides(self) -> Sides:
        return self.levels[-1].sides

    @property
    def side_a(self) -> tuple[str, ...]:
        return tuple(compress(self.circuit.cell_names, self.sides == 0))

    @property
    def bisection(self) -> tuple[set[Any], set[Any]]:
        return as_bisection(self.circuit.cell_names, self.side_a)

    @property
    def cut(self) -> Exact:
        return self.levels[-1].cut

    @property
    def start_cut(self) -> Exact:
        return self.levels[0].start_cut

    @property
    def passes(self) -> tuple[PassRecord, ...]:
        return tuple(record for level in self.levels for record in level.passes)

    @property
    def cuts(self) -> tuple[Exact, ...]:
        return (self.start_cut, *(record.cut for record in self.passes))

    def __repr__(self) -> str:
        areas = f"{show(self.area_a)} : {show(self.area_b)}"
        return f"<Partitioning: cut {show(self.cut)}, areas {areas}>"
