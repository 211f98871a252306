"""Find the true minimum cut by trying every partition."""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from operator import add
from typing import Any

from ..basics.errors import InputError
from ..basics.exact import Exact, show, simplest
from ..core.netlist import Cell, Netlist
from ..core.problem import Problem
from .run import traceable

MAX_CELLS = 20


@dataclass(frozen=True)
class Optimum:
    """The lowest cut in the window, and a partition that has it."""

    cut: Exact
    side_a: tuple[Cell, ...]
    area_a: Exact


def optimum(problem: Problem, **changes: Any) -> Optimum:
    """Find the lowest cut of any partition in the window, for up to 20 cells.

    Of the partitions with that cut, it gives one whose area(A) is closest to the target.
    `ratio`, `window` or `tolerance` replaces the problem's rule.

    >>> fm.optimum(fm.example("five-cell")).cut
    1
    """
    if len(problem.cells) > MAX_CELLS:
        raise InputError(
            f"{len(problem.cells):,} cells are too many for an exact optimum, as each cell doubles "
            f"the work. The limit is {MAX_CELLS}. Use `partition` for a good cut."
        )
    problem = traceable(problem, None, changes)
    # Whole numbers keep the arithmetic exact, and are much faster than fractions.
    numbers = [*problem.areas.values(), *problem.window]
    scale = lcm(*(number.denominator for number in numbers))
    *sizes, low, high = (int(number * scale) for number in numbers)
    areas = [0]
    for size in sizes:
        areas += [area + size for area in areas]
    weight_scale = lcm(*(net.weight.denominator for net in problem.nets))
    cuts = all_cuts(problem.netlist, weight_scale)
    target2 = low + high  # Twice the target.
    ranked = ((cuts[s], abs(2 * a - target2), s) for s, a in enumerate(areas) if low <= a <= high)
    if (best := min(ranked, default=None)) is None:
        ends = " to ".join(map(show, problem.window))
        raise InputError(f"no set of cells has an area from {ends}. Widen the window.")
    cut, _, subset = best
    side_a = tuple(cell for i, cell in enumerate(problem.cells) if subset >> i & 1)
    return Optimum(simplest(Fraction(cut, weight_scale)), side_a, problem.netlist.area(side_a))


def all_cuts(netlist: Netlist, weight_scale: int) -> list[int]:
    """List cut × `weight_scale` for each side A. Bit i of the index says whether cell i is in A."""
    bit = {cell: 1 << i for i, cell in enumerate(netlist.cells)}
    inside = [0] * 2 ** len(bit)  # For each set, the weight of the nets that are inside it.
    for net in netlist.nets:
        inside[sum(bit[cell] for cell in net.cells)] += int(net.weight * weight_scale)
    for _ in bit:
        # A net inside a set is also inside that set plus this cell. The new order of the list
        # moves the next cell to bit 0.
        without, with_it = inside[0::2], inside[1::2]
        inside = [*without, *map(add, without, with_it)]
    return [inside[-1] - in_a - in_b for in_a, in_b in zip(inside, reversed(inside), strict=True)]
