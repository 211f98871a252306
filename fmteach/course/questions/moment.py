"""The moment in a first pass that a question is about."""

from dataclasses import dataclass
from functools import cached_property

from ...basics.errors import InputError
from ...core.following import make_move
from ...core.netlist import Partition
from ...core.problem import Problem
from ...core.recorder import Recorder
from ...core.state import PassState
from ...core.trace import Pass, Snapshot, Step, Trace


@dataclass(frozen=True)
class Moment:
    """Just before move `number`. One more than the last move is the end of the pass."""

    trace: Trace
    number: int = 1

    def __post_init__(self) -> None:
        last = len(self.first.steps) + 1
        if not isinstance(self.number, int) or not 1 <= self.number <= last:
            raise InputError(f"there is no step {self.number!r}: choose from 1 to {last}.")

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    @property
    def first(self) -> Pass:
        return self.trace.passes[0]

    @property
    def now(self) -> Snapshot:
        return self.first.after(self.number - 1)

    @cached_property
    def partition(self) -> Partition:
        return Partition(self.problem.netlist, self.now.side_a)

    @property
    def step(self) -> Step:
        """The move that is about to be made."""
        if self.number > len(self.first.steps):
            raise InputError(
                f"the pass is over before step {self.number}. Ask about an earlier one."
            )
        return self.first.steps[self.number - 1]

    def replay(self, rules: type[PassState] = PassState, moves: int | None = None) -> Recorder:
        """The moves so far, or the first `moves`, as FM or a misconception follows them."""
        record = Recorder(rules(self.problem, self.first.start))
        for step in self.first.steps[: self.number - 1 if moves is None else moves]:
            make_move(record, *step.moved)
        return record
