"""The arrays that a compiled pass works on, and its rules in whole numbers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .graph import Graph
from .result import Amounts, Indices

MAX_GAIN = 255
BUCKETS = 2 * MAX_GAIN + 1  # On each side.
INACTIVE, IN_BUCKET, PARKED, LOCKED = range(4)  # An inactive cell is free, but in no bucket.
BALANCE, FIRST, LAST = range(3)  # The prefix rules.
MINUS_INFINITY = -(2**62)  # Lower than any gain.


def _record(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# A record holds all that a move needs of one cell or net, and fits in one cache line.
CELL = _record(gain="i8", entered="i8", next="u4", previous="u4", first="u4", side="u1", place="u1")
# For each side, a net has the count and the XOR of its cells. With one cell, the XOR is that cell.
NET = _record(count="2u4", xor="2u4", weight="i8", first="u4", end="u4")
STATUS = _record(
    **dict.fromkeys(("cut", "area", "clock", "parked", "moves", "total"), "i8"),
    **dict.fromkeys(("keep", "best_total", "best_area", "needs_recount"), "i8"),
)


class State(NamedTuple):
    """Everything that a pass changes."""

    cells: NDArray[Any]  # The cells, one record that means "no cell", then the bucket heads.
    nets: NDArray[Any]
    status: NDArray[Any]  # One STATUS record.
    top: Amounts  # For each side, the highest bucket that may hold a cell.
    trees: NDArray[np.uint32]  # One for each side. Node n has the children 2n and 2n + 1.
    ranks: Indices  # Each cell's place in order of area.
    sorted_areas: Amounts
    moved: Indices
    cumulative: Amounts


class Policy(NamedTuple):
    """The rules of a pass, in whole numbers."""

    low: int
    high: int
    target4: int  # Four times the target, which keeps it whole.
    prefix: int = BALANCE
    patience: int = 2**62  # End the pass after this many moves beyond the best prefix.
    stop_at_negative: bool = False
    boundary_only: bool = False  # Cells on no cut net are inactive until their gain changes.
    slack: int = 0  # A move may end this far outside the window. A kept prefix may not.

    def distance(self, area: int) -> int:
        """Return how far `area` is outside the window."""
        return max(self.low - area, area - self.high, 0)

    def widened(self, area: int) -> "Policy":
        """Widen the window, so that it reaches at least `area` on each side of its middle."""
        more = max(area - (self.high - self.low) // 2, 0)
        return self._replace(low=self.low - more, high=self.high + more)


def new_state(graph: Graph) -> State:
    count = len(graph.areas)
    cells, nets = _aligned(count + 1 + 2 * BUCKETS, CELL), _aligned(len(graph.weights), NET)
    cells["first"][: count + 1], cells["gain"][count] = graph.cell_start, MINUS_INFINITY
    nets["first"], nets["end"] = graph.net_start[:-1], graph.net_start[1:]
    nets["weight"] = graph.weights
    by_area, ranks = np.argsort(graph.areas), np.empty(count, np.uint32)
    ranks[by_area] = np.arange(count)
    return State(
        cells=cells,
        nets=nets,
        status=np.zeros(1, STATUS),
        top=np.zeros(2, np.int64),
        trees=np.full((2, 2 * count), count, np.uint32),
        ranks=ranks,
        sorted_areas=graph.areas[by_area],
        moved=np.empty(count, np.uint32),
        cumulative=np.empty(count, np.int64),
    )


def _aligned(count: int, record: np.dtype[Any]) -> NDArray[Any]:
    memory = np.zeros((count + 1) * record.itemsize, np.uint8)
    return np.frombuffer(memory, record, count, offset=-memory.ctypes.data % record.itemsize)
