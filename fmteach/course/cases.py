"""Problems to try a student's function on, and how to make a failing one smaller."""

import random
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Any

from ..basics.exact import Exact
from ..core.problem import Problem
from ..engine.synthetic import random_circuit

COUNT = 300
MOST_ODD = 225  # The rest are ordinary, as are some of these.


def unusual_features(problem: Problem) -> list[str]:
    """List the unusual features of `problem`, which could hide the real mistake."""
    has = {
        "a net of one cell": any(len(net.cells) == 1 for net in problem.nets),
        "a cell of area 0": 0 in problem.areas.values(),
        "an empty side": len(problem.start) in (0, len(problem.cells)),
        "a start outside the window": not problem.window.holds(problem.netlist.area(problem.start)),
    }
    return [oddity for oddity in has if has[oddity]]


def size(problem: Problem) -> tuple[Exact, ...]:
    """Ordinary problems come first, then fewer cells, nets and pins, and then plainer numbers."""
    (low, high), total = problem.window, problem.netlist.area(problem.cells)
    return (
        len(unusual_features(problem)),
        *(len(problem.cells), len(problem.nets), problem.netlist.pins),
        problem.window.distance(problem.netlist.area(problem.start)),
        sum(net.weight for net in problem.nets),
        sum(max(a - 1, 1 - a) for a in problem.areas.values()),
        low + max(total - high, high - total),
    )


def small_problems(unit_areas: bool) -> list[Problem]:
    """The same problems every time, in order of `size`."""
    rng = random.Random(0)
    problems: list[Problem] = []
    while len(problems) < COUNT:
        cells = "abcdefg"[: rng.randint(2, 7)]
        areas = {cell: 1 if unit_areas else rng.choice([0, 1, 1, 1, 2, 2, 3, 4]) for cell in cells}
        sizes = rng.choices([1, 2, 3, 4, 5], [1, 6, 4, 2, 1], k=rng.randint(1, len(cells) + 2))
        nets = [(rng.sample(cells, min(k, len(cells))), rng.choice([1, 1, 2, 3])) for k in sizes]
        start = [cell for cell in cells if rng.random() < 0.5]
        middle = sum(areas[cell] for cell in start) + rng.choice([0, 0, 0, 0, -3, -2, 2, 3])
        window = [max(0, middle - rng.randint(0, 3)), max(0, middle + rng.randint(0, 3))]
        problem = _build(areas, nets, start, window)
        if len(problems) < MOST_ODD or not unusual_features(problem):
            problems.append(problem)
    return sorted(problems, key=size)


def _build(areas: Any, nets: Any, start: Any, window: Any) -> Problem:
    """`nets` are pairs of cells and weight. Whatever names a cell that has no area is dropped."""
    nets = [(kept, weight) for cells, weight in nets if (kept := [c for c in areas if c in cells])]
    weights = {f"N{i}": weight for i, (_, weight) in enumerate(nets, 1)}
    start, pins = [cell for cell in areas if cell in start], [cells for cells, _ in nets]
    window = [
        min(window[0], sum(areas.values())),
        window[1],
    ]  # A window that cannot be reached would only confuse.
    return Problem(areas, pins, start, weights=weights, rules={"window": window})


def shrink(problem: Problem, fails: Callable[[Problem], object]) -> Problem:
    """Simplify `problem` for as long as it still `fails`."""
    for simpler in _simpler(problem):
        if size(simpler) < size(problem) and fails(simpler):
            return shrink(simpler, fails)
    return problem


def _simpler(problem: Problem) -> Iterator[Problem]:
    areas, start, (low, high) = dict(problem.areas), problem.start, problem.window
    nets = [(net.cells, net.weight) for net in problem.nets]

    def with_areas(new: dict[str, Exact], nets: Any = nets) -> Iterator[Problem]:
        lost = sum(areas[cell] - new.get(cell, 0) for cell in start)  # The window may follow.
        for shift in {0, lost} if new else ():
            yield _build(new, nets, start, [max(0, low - shift), max(0, high - shift)])

    for gone, heir in [*((cell, cell) for cell in areas), *permutations(areas, 2)]:
        merged = [([heir if c == gone else c for c in cells], weight) for cells, weight in nets]
        yield from with_areas({c: area for c, area in areas.items() if c != gone}, merged)
    for i, (cells, weight) in enumerate(nets):
        thinner = [(set(cells) - {cell}, weight) for cell in cells]
        for net in [((), 1), *thinner, (cells, max(1, weight - 1))]:
            yield _build(areas, [*nets[:i], net, *nets[i + 1 :]], start, [low, high])
    for cell, area in areas.items():
        yield from with_areas(areas | {cell: max(1, area - 1)})
    total = sum(areas.values())
    for window in ([0, total], [0, high], [min(low, total), total]):
        yield _build(areas, nets, start, window)


class _CountedName(str):
    """A name whose lookup runs Python code, so that work inside `max` or `sorted` is counted."""

    def __hash__(self) -> int:
        return super().__hash__()

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other)

    def __str__(self) -> str:
        return self

    def strip(self, chars: str | None = None, /) -> str:  # `Problem` strips every name.
        return self


def large_problem(cells: int) -> Problem:
    """A circuit with a clock net that joins every cell, which is slow to visit at every move."""
    circuit = random_circuit(cells)
    names = [_CountedName(name) for name in circuit.cell_names]
    return Problem(names, [*([names[pin] for pin in net] for net in circuit.nets()), names])
