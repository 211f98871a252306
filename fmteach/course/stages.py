"""The stages of "Write your own FM": what each asks about a problem, and which answers pass."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..basics.exact import Exact
from ..core.fm import fm_pass
from ..core.gains import gain_changes
from ..core.netlist import Cell, Partition
from ..core.problem import Problem
from ..core.state import PassState
from ..views.pictures.shapes import Marks
from .replay import first_wrong_step, wrong_choice, wrong_keep


class Fault(NamedTuple):
    why: str
    moment: tuple[tuple[Cell, ...], Marks] | None = None  # What to draw, if not the question.


class Probe(NamedTuple):
    arguments: dict[str, Any]
    judge: Callable[[Any], Fault | str]  # Gives "" for a right answer.
    marks: Marks = Marks()
    needs_window: bool = True


def _opening(problem: Problem) -> tuple[PassState, dict[str, Any]]:
    return PassState(problem, problem.start), {"problem": problem, "side_a": set(problem.start)}


def _differs(expected: object, answer: object) -> str:
    is_right = np.isscalar(answer) and answer == expected
    return "" if is_right else f"Expected {expected!r}, but got {answer!r}."


def _cut(problem: Problem) -> Iterator[Probe]:
    state, given = _opening(problem)
    yield Probe(given, partial(_differs, state.partition.cut), needs_window=False)


def _gain(problem: Problem) -> Iterator[Probe]:
    state, given = _opening(problem)
    for cell, forces in state.gains.items():
        judge = partial(_differs, forces.gain)
        yield Probe(given | {"cell": cell}, judge, Marks([cell]), needs_window=False)


def _is_legal(problem: Problem) -> Iterator[Probe]:
    state, given = _opening(problem)
    for cell in problem.cells:
        judge = partial(_differs, state.is_legal(cell))
        yield Probe(given | {"cell": cell}, judge, Marks([cell]))


def _base_cell(problem: Problem) -> Iterator[Probe]:
    state, given = _opening(problem)
    for next_to_lock in [*problem.cells, None]:
        gains = {cell: f.gain for cell, f in state.gains.items() if cell not in state.locked}
        marks = Marks(locked=problem.netlist.in_order(state.locked))
        yield Probe(given | {"gains": gains}, partial(wrong_choice, state), marks)
        if next_to_lock:
            state.lock(next_to_lock)


def _gain_changes(problem: Problem) -> Iterator[Probe]:
    def judge(expected: dict[Cell, Exact], answer: object) -> str:
        if isinstance(answer, Mapping) and all(map(np.isscalar, answer.values())):
            if {cell: change for cell, change in answer.items() if change != 0} == expected:
                return ""
            answer = dict(answer)
        return f"Expected {expected}, but got {answer!r}."

    for net in problem.nets:
        for base in net.cells:
            moved = Partition(problem.netlist, set(problem.start) ^ {base})
            expected: dict[Cell, Exact] = {}
            for change in gain_changes(net, base, moved):
                expected[change.cell] = expected.get(change.cell, 0) + change.delta
            given = {"net": net, "side_a": set(problem.start), "base": base}
            marks = Marks([base], lit=[net.name])
            yield Probe(given, partial(judge, expected), marks, needs_window=False)


def _best_prefix(problem: Problem) -> Iterator[Probe]:
    state, given = _opening(problem)
    moves = [step.cell for step in fm_pass(state).steps]
    yield Probe(given | {"moves": moves}, partial(wrong_keep, problem, moves))


def _one_pass(problem: Problem) -> Iterator[Probe]:
    def judge(answer: Any) -> Fault | str:
        match answer:
            case ([*moves], keep) if all(isinstance(cell, str) for cell in moves):
                if (wrong := first_wrong_step(problem, moves, keep)) is None:
                    return ""
                now, got = wrong.before, f"It returned {answer!r}."
                because = f"{wrong.expected} {wrong.why}"
                if wrong.step == "keep":
                    return f"{got} The moves are right. {because}"
                why = f"{got} Move {wrong.step} is the first wrong one. {because}"
                return Fault(why, (now.side_a, Marks(locked=now.locked, blocked=now.blocked)))
        return (
            f"Expected a list of cells and a number, such as (['b', 'a'], 1), but got {answer!r}."
        )

    yield Probe({"problem": problem, "side_a": set(problem.start)}, judge)


STAGES: dict[str, Callable[[Problem], Iterator[Probe]]] = {
    "cut": _cut,
    "gain": _gain,
    "is_legal": _is_legal,
    "base_cell": _base_cell,
    "gain_changes": _gain_changes,
    "best_prefix": _best_prefix,
    "one_pass": _one_pass,
    "fast_pass": _one_pass,
}
