"""The answer sheet: its columns, how one move is written, and a trace as a filled-in sheet.

All other files ask this one about columns. Each cell has a column for its gain before the move.
These columns share their points, as the group `GAINS`. In Kernighan-Lin a move is the swap of a
pair, and a cell's gain is called D.
"""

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


class Terms(NamedTuple):
    """The words of an algorithm, for sheets and feedback."""

    name: str
    symbol: str  # Over the gain of a cell, as in gain(a).
    gain: str  # What that gain is called in a sentence.
    move: str
    choice: str  # What is chosen at each move.
    working: str  # The entries on which all others depend.


TERMS = {
    "fm": Terms("FM", "gain", "gain", "move", "base cell", "gains and base cells"),
    "kl": Terms("Kernighan-Lin", "D", "D value", "swap", "pair", "D values, pairs and their gains"),
}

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
    "cut": SheetColumn(10, ("cut", "cutsize"), "cut: after the {move}"),
    "keep": SheetColumn(
        10, ("keep", "kept"), "keep: an x on the last {move} that the pass keeps, if it keeps any"
    ),
}
KL_INSTRUCTIONS = {
    GAINS: "D(cell): external minus internal cost of each free cell, before the swap",
    "moved": "moved: the two cells that are swapped, with a space between them",
    "gain": "{gain}: the gain of that pair",
}
POINTS = {name: column.points for name, column in SHEET_COLUMNS.items()}
HEADINGS = {"pass": "pass", "step": "step", "move": "step", "id": "id", "studentid": "id"}
HEADINGS |= {word: name for name, column in SHEET_COLUMNS.items() for word in column.spellings}
# The numbers that follow the moved cell in a row, each with its key in a step of a trace file.
OUTCOME_COLUMNS = {"gain": "gain", "G": "cumulative", AREA: "area_a", "cut": "cut"}


@lru_cache(4096)
def gain_column(cell: Cell, algorithm: str = "fm") -> str:
    """Name the column for the gain of `cell`, such as "gain(a)" or "D(a)"."""
    return f"{TERMS[algorithm].symbol}({cell})"


@lru_cache(4096)
def cell_of(column: str) -> Cell | None:
    """Return the cell whose gain `column` holds, or None for any other column."""
    symbol, _, rest = column.partition("(")
    return rest[:-1] if rest and any(symbol == t.symbol for t in TERMS.values()) else None


def group_of(column: str) -> str:
    """Return the key of `SHEET_COLUMNS` that `column` belongs to."""
    return column if column in SHEET_COLUMNS else GAINS


def is_gain(column: str) -> bool:
    """Check whether `column` holds the gain of a cell or the gain of the move."""
    return column == "gain" or cell_of(column) is not None


def gain_symbol(problem: Problem, algorithm: str) -> str:
    """Say what a cell's gain is called in a table. Only FM takes a course's own word for it."""
    return problem.notation.gain if algorithm == "fm" else TERMS[algorithm].symbol


def column_name(column: str, problem: Problem) -> str:
    """Write a heading in the problem's own notation."""
    if (cell := cell_of(column)) and column == gain_column(cell):
        return f"{problem.notation.gain}({cell})"
    return {"gain": problem.notation.gain, AREA: problem.notation.area}.get(column, column)


def instruction(group: str, problem: Problem, algorithm: str) -> str:
    """Tell a student what goes into a column, or into the group `GAINS`."""
    text, notation = SHEET_COLUMNS[group].instruction, problem.notation
    if algorithm == "kl":
        text = KL_INSTRUCTIONS.get(group, text)
    return text.format(gain=notation.gain, area=notation.area, move=TERMS[algorithm].move)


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
    rows = [["pass", "step", *map(gain_column, cells), "moved", *OUTCOME_COLUMNS, "keep"]]
    for number, record in enumerate(trace["passes"], 1):
        for move, step in enumerate(record["steps"], 1):
            gains = [step["gains"].get(cell, {}).get("gain") for cell in cells]
            moved = " ".join(step["cells"]) if "cells" in step else step.get("cell")
            entries = [*gains, moved, *map(step.get, OUTCOME_COLUMNS.values())]
            row = [number, move, *entries, "x" if move == record["keep"] else None]
            rows.append(["" if entry is None else str(entry) for entry in row])
    return rows
