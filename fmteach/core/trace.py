"""The record of a run. Tables, figures, the player, slides and marks are all functions of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..basics.arguments import checked
from ..basics.errors import InputError
from ..basics.exact import Exact, show
from ..basics.nodes import as_bisection
from .gains import Change, Forces
from .netlist import Cell
from .problem import Problem
from .rules import Window


@dataclass(frozen=True)
class Snapshot:
    """How things stand between two moves."""

    side_a: tuple[Cell, ...]
    locked: tuple[Cell, ...]
    gains: Mapping[Cell, Forces]  # Of every cell, locked ones too.
    blocked: Mapping[Cell, Exact]  # The area(A) that each blocked cell's move would leave.
    buckets: tuple[tuple[Exact, tuple[Cell, ...]], ...]  # Both sides: top gain, oldest cell first.
    area_a: Exact
    cut: Exact

    def status(self, cell: Cell) -> str:
        return "locked" if cell in self.locked else "blocked" if cell in self.blocked else "free"


class Pair(NamedTuple):
    """A swap that Kernighan-Lin considers: its gain is D(a) + D(b) − 2 × `joint`."""

    a: Cell
    b: Cell
    joint: Exact
    gain: Exact


@dataclass(frozen=True)
class Step:
    """One move of FM, or one swap of Kernighan-Lin."""

    before: Snapshot
    after: Snapshot
    moved: tuple[Cell, ...]  # The base cell, or the two cells of a swap.
    tied: tuple[Cell, ...]  # The cells that had as good a claim, the winner among them.
    reason: str  # Why it won: "highest", the name of a tie rule, or "chosen" by a person.
    gain: Exact
    cumulative: Exact
    critical: tuple[str, ...]
    changes: tuple[Change, ...]
    pairs: tuple[Pair, ...] = ()  # Kernighan-Lin's best pairs, the highest gain first.

    @property
    def cell(self) -> Cell:
        """The base cell."""
        return self.moved[0]

    @property
    def area_a(self) -> Exact:
        return self.after.area_a

    @property
    def cut(self) -> Exact:
        return self.after.cut


@dataclass(frozen=True)
class Pass:
    """The moves of one pass, of which the first `keep` stand."""

    opening: Snapshot
    steps: tuple[Step, ...]
    best: tuple[int, ...]  # The prefixes that the rules allow to be kept; empty if none is.
    keep: int

    def after(self, moves: int) -> Snapshot:
        """How things stand after this many moves."""
        return self.steps[moves - 1].after if moves else self.opening

    @property
    def start(self) -> tuple[Cell, ...]:
        return self.opening.side_a

    @property
    def start_cut(self) -> Exact:
        return self.opening.cut

    @property
    def result(self) -> tuple[Cell, ...]:
        return self.after(self.keep).side_a

    @property
    def cut(self) -> Exact:
        return self.after(self.keep).cut


@dataclass(frozen=True, repr=False)
class Trace:
    """Everything that happened in a run, pass by pass and move by move.

    Examples
    --------
    >>> trace = fm.run_fm(fm.example("five-cell"))
    >>> [step.cell for step in trace.passes[0].steps], trace.passes[0].keep
    (['a', 'c', 'b', 'd', 'e'], 4)
    >>> trace.result, trace.cut
    (('e',), 1)
    """

    problem: Problem
    passes: tuple[Pass, ...]
    algorithm: str = "fm"

    @property
    def window(self) -> Window:
        return self.problem.window

    @property
    def result(self) -> tuple[Cell, ...]:
        """The names of side A at the end. For the nodes of a networkx graph, use `bisection`."""
        return self.passes[-1].result

    @property
    def bisection(self) -> tuple[set[Any], set[Any]]:
        """Both sides at the end: sets of a graph's own nodes, or else of names."""
        return as_bisection(self.problem.cells, self.result)

    @property
    def cut(self) -> Exact:
        return self.passes[-1].cut

    @property
    def balanced(self) -> bool:
        """Is the result in the window? Kernighan-Lin has none, and keeps the sizes of its start."""
        return self.algorithm == "kl" or self.window.holds(self.problem.netlist.area(self.result))

    @checked
    def get_pass(self, number: int) -> Pass:
        """The pass that a person calls `number`, counting from 1."""
        if number not in range(1, len(self.passes) + 1):
            raise InputError(f"there is no pass {number}: choose from 1 to {len(self.passes)}.")
        return self.passes[number - 1]

    def __repr__(self) -> str:
        cuts = " -> ".join(map(show, [self.passes[0].start_cut, *(p.cut for p in self.passes)]))
        passes = "1 pass" if len(self.passes) == 1 else f"{len(self.passes)} passes"
        ending = "" if self.balanced else ", reached no balanced partition"
        return f"<{self.algorithm.upper()} trace: {passes}, cut {cuts}{ending}>"
