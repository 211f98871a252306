"""The answer sheet: its columns, how one move is written, and a trace as a filled-in sheet.

All other files ask this one about columns. Each cell has a column for its gain before the move.
These columns share their points, as the group `GAINS`.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..basics.exact import storable
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.trace import Trace


class SheetColumn(NamedTuple):
    points: int  # By default. A rubric that gives a column 0 points does not ask for it.
    spellings: tuple[str, ...]  # Its headings, without case or spaces.
    instruction: str  # For the student. A course has its own words for {gain} and {area}.


GAINS, AREA = "gains", "area(A)"
SHEET_COLUMNS = {
    GAINS: SheetColumn(
        40, (), "{gain}(cell): the gain of each free cell before the move, even if it is blocked"
    ),
    "moved": SheetColumn(
        20, ("moved", "movedcell", "basecell", "cell"), "moved: the name of the base cell"
    ),
    "gain": SheetColumn(5, ("gain", "δg"), "{gain}: its gain"),
    "G": SheetColumn(10, ("g", "gm", "g_m"), "G: the sum of the gains so far in the pass"),
    AREA: SheetColumn(5, ("area(a)", "area", "areaa", "area_a"), "{area}: after the move"),
    "cut": SheetColumn(10, ("cut", "cutsize"), "cut: after the move"),
    "keep": SheetColumn(
        10, ("keep", "kept"), "keep: an x on the last move that the pass keeps, if it keeps any"
    ),
}
POINTS = {name: column.points for name, column in SHEET_COLUMNS.items()}
HEADINGS = {"pass": "pass", "step": "step", "move": "step", "id": "id", "studentid": "id"}
HEADINGS |= {word: name for name, column in SHEET_COLUMNS.items() for word in column.spellings}
# The numbers that follow the moved cell in a row, each with its key in a step of a trace file.
OUTCOME_COLUMNS = {"gain": "gain", "G": "cumulative", AREA: "area_a", "cut": "cut"}
CELL_GAIN_SYMBOLS = {"fm": "gain", "kl": "D"}


@lru_cache(4096)
def gain_column(cell: Cell, algorithm: str = "fm") -> str:
    """Name the column for the gain of `cell`, such as "gain(a)" or "D(a)"."""
    return f"{CELL_GAIN_SYMBOLS[algorithm]}({cell})"


@lru_cache(4096)
def cell_of(column: str) -> Cell | None:
    """Return the cell whose gain `column` holds, or None for any other column."""
    symbol, _, rest = column.partition("(")
    return rest[:-1] if rest and symbol in CELL_GAIN_SYMBOLS.values() else None


def group_of(column: str) -> str:
    """Return the key of `SHEET_COLUMNS` that `column` belongs to."""
    return column if column in SHEET_COLUMNS else GAINS


def is_gain(column: str) -> bool:
    """Check whether `column` holds the gain of a cell or the gain of the move."""
    return column == "gain" or cell_of(column) is not None


def column_name(column: str, problem: Problem) -> str:
    """Write a heading in the problem's own notation."""
    if cell := cell_of(column):
        return f"{problem.notation.gain}({cell})"
    return {"gain": problem.notation.gain, AREA: problem.notation.area}.get(column, column)


def is_swap(entry: str, cells: Sequence[Cell]) -> bool:
    """Check whether an entry under `moved` names two cells, as "4 1" and "4↔1" do."""
    names = entry.replace("↔", " ").split()
    return entry not in cells and len(names) == 2 and set(names) <= set(cells)


def sheet_rows(trace: Trace) -> list[list[str]]:
    """Write the header, then a row for each move. A locked cell's gain is blank."""
    gains = [gain_column(cell, trace.algorithm) for cell in trace.problem.cells]
    rows = [["pass", "step", *gains, "moved", *OUTCOME_COLUMNS, "keep"]]
    for number, record in enumerate(trace.passes, 1):
        for move, step in enumerate(record.steps, 1):
            locked = set(step.before.locked)
            free = ["" if c in locked else f.gain for c, f in step.before.gains.items()]
            moved = " ".join(step.moved)
            after = [step.gain, step.cumulative, storable(step.area_a), step.cut]
            keep = "x" if move == record.keep else ""
            rows.append([str(entry) for entry in (number, move, *free, moved, *after, keep)])
    return rows


def trace_file_rows(trace: dict[str, Any]) -> list[list[str]]:
    """Write a parsed trace file as a sheet. Its numbers are not checked, so marking can do so."""
    steps = [step for record in trace["passes"] for step in record["steps"]]
    cells = list(steps[0]["gains"]) if steps else []
    counter = "swap" if trace.get("algorithm") == "kl" else "step"
    rows = [["pass", counter, *map(gain_column, cells), "moved", *OUTCOME_COLUMNS, "keep"]]
    for number, record in enumerate(trace["passes"], 1):
        for move, step in enumerate(record["steps"], 1):
            gains = [step["gains"].get(cell, {}).get("gain") for cell in cells]
            entries = [*gains, step.get("cell"), *map(step.get, OUTCOME_COLUMNS.values())]
            row = [number, move, *entries, "x" if move == record["keep"] else None]
            rows.append(["" if entry is None else str(entry) for entry in row])
    return rows
