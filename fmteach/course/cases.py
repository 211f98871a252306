"""Problems to try a student's function on, and how to make a failing one smaller.

The start is the cells of side A before the pass. The window is the range that area(A) must stay in.
"""

import random
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import Any

from ..basics.exact import Exact
from ..core.problem import Problem
from ..engine.synthetic import random_circuit

COUNT = 300
MAX_UNUSUAL = 225  # At most this many of the problems have any of the `unusual_features`.


def unusual_features(problem: Problem) -> list[str]:
    """List the unusual features of `problem`, which could hide the real mistake."""
    has = {
        "a net of one cell": any(len(net.cells) == 1 for net in problem.nets),
        "a cell of area 0": 0 in problem.areas.values(),
        "an empty side": len(problem.start) in (0, len(problem.cells)),
        "a start outside the window": not problem.window.holds(problem.netlist.area(problem.start)),
    }
    return [feature for feature in has if has[feature]]


def complexity(problem: Problem) -> tuple[Exact, ...]:
    """Return a key that sorts the simplest problem first. An earlier entry matters more."""
    (low, high), total = problem.window, problem.netlist.area(problem.cells)
    return (
        len(unusual_features(problem)),
        len(problem.cells),
        len(problem.nets),
        problem.netlist.pins,
        problem.window.distance(problem.netlist.area(problem.start)),
        sum(net.weight for net in problem.nets),
        sum(max(a, 1) - min(a, 1) for a in problem.areas.values()),  # How far areas are from 1.
        low + max(total, high) - min(total, high),  # How far the window is from 0 to total.
    )


def small_problems(unit_areas: bool) -> list[Problem]:
    """The same problems every time, simplest first."""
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
        if len(problems) < MAX_UNUSUAL or not unusual_features(problem):
            problems.append(problem)
    return sorted(problems, key=complexity)


def _build(areas: Any, nets: Any, start: Any, window: Any) -> Problem:
    """Make a problem of the cells in `areas`. Each of `nets` is its cells and its weight.

    Any other cell is left out of the nets and the start, and a net with no cell is left out too.
    """
    nets = [(kept, weight) for cells, weight in nets if (kept := [c for c in areas if c in cells])]
    weights = {f"N{i}": weight for i, (_, weight) in enumerate(nets, 1)}
    start, pins = [cell for cell in areas if cell in start], [cells for cells, _ in nets]
    window = [min(window[0], sum(areas.values())), window[1]]  # Never ask for more than all cells.
    return Problem(areas, pins, start, weights=weights, rules={"window": window})


def shrink(problem: Problem, fails: Callable[[Problem], object]) -> Problem:
    """Simplify `problem` for as long as it still `fails`."""
    for simpler in _simpler(problem):
        if complexity(simpler) < complexity(problem) and fails(simpler):
            return shrink(simpler, fails)
    return problem


def _simpler(problem: Problem) -> Iterator[Problem]:
    """Yield problems that differ from `problem` by one cell, pin, net, number or window end."""
    areas, start, (low, high) = dict(problem.areas), problem.start, problem.window
    nets = [(net.cells, net.weight) for net in problem.nets]

    def with_areas(new: dict[str, Exact], nets: Any = nets) -> Iterator[Problem]:
        """Try the same window, and one that is lower by the area that A has lost."""
        if new:
            for shift in {0, sum(areas[cell] - new.get(cell, 0) for cell in start)}:
                yield _build(new, nets, start, [max(0, low - shift), max(0, high - shift)])

    # Remove a cell. Its pins are removed with it, or else they go to another cell.
    for removed, taker in [*((cell, cell) for cell in areas), *permutations(areas, 2)]:
        merged = [([taker if c == removed else c for c in cells], weight) for cells, weight in nets]
        yield from with_areas({c: area for c, area in areas.items() if c != removed}, merged)
    for i, (cells, weight) in enumerate(nets):
        no_net, lighter = ((), 1), (cells, max(1, weight - 1))
        with_a_pin_less = [(set(cells) - {cell}, weight) for cell in cells]
        for net in [no_net, *with_a_pin_less, lighter]:
            yield _build(areas, [*nets[:i], net, *nets[i + 1 :]], start, [low, high])
    for cell, area in areas.items():
        yield from with_areas(areas | {cell: max(1, area - 1)})
    total = sum(areas.values())
    for window in ([0, total], [0, high], [min(low, total), total]):
        yield _build(areas, nets, start, window)


class _CountedName(str):
    """A cell name that lets the checker count the work done inside `max` or `sorted`.

    The checker counts lines of Python, and those functions run none. Looking this name up does.
    """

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
