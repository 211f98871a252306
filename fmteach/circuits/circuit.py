"""A circuit stored as arrays. The readers make it, and the compiled engine uses it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.checks import MadeUpName
from ..basics.errors import InputError
from ..basics.exact import Exact, simplest
from ..core.problem import OpenStart, Problem
from ..core.rules import Rules, Window

MAX_TOTAL = 10**17  # The limit on all areas, or all weights. Many such sums fit in 64 bits.


@dataclass(frozen=True)
class Numbered(Sequence[str]):
    """Names such as n1, n2, ..., each made only when it is asked for."""

    prefix: str
    numbers: range

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[str]:
        return (f"{self.prefix}{number}" for number in self.numbers)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Numbered(self.prefix, self.numbers[index])
        return f"{self.prefix}{self.numbers[index]}"


@dataclass(frozen=True, eq=False, repr=False)
class Circuit:
    """Cells and nets by number, from 0. Net `n` joins `pins[net_start[n]:net_start[n + 1]]`.

    No net is empty or names a cell twice. Areas are whole numbers of `area_unit`, and weights of
    `weight_unit`, so that balance and cuts are exact. A partition is an array of `sides`, with 0
    for a cell in A and 1 for a cell in B.
    """

    cell_names: Sequence[str]
    net_names: Sequence[str]
    net_start: NDArray[np.int32]
    pins: NDArray[np.int32]
    areas: NDArray[np.int64]
    weights: NDArray[np.int64]
    area_unit: Exact = 1
    rules: Rules | None = None  # The file's own balance rule, if it has one.
    format: str = ""
    start: Sequence[str] | None = None  # Side A, if the file gives a start.
    terminals: tuple[str, ...] = ()  # Those in the file, whether they are kept or dropped.
    files: tuple[str, ...] = ()
    weight_unit: Exact = 1
    rule_is_default: bool = False  # A problem has a balance rule even if nobody chose one.

    @classmethod
    def from_problem(cls, problem: Problem) -> "Circuit":
        """Make a circuit with the same cells and nets, in the same order."""
        number = {cell: i for i, cell in enumerate(problem.cells)}
        areas, unit = in_whole_units(list(problem.areas.values()), "areas")
        weights, weight_unit = in_whole_units([net.weight for net in problem.nets], "net weights")
        return cls(
            problem.cells,
            [net.name for net in problem.nets],
            np.cumsum([0, *(len(net.cells) for net in problem.nets)], dtype=np.int32),
            np.array([number[cell] for net in problem.nets for cell in net.cells], np.int32),
            areas,
            weights,
            unit,
            problem.rules,
            start=problem.start,
            weight_unit=weight_unit,
            rule_is_default=problem.rules.ratio == Rules().ratio,
        )

    def to_problem(self, title: str = "") -> Problem:
        """Make a problem that can be traced. A repeated net name gets the net's number added."""
        cells = list(self.cell_names)
        nets: dict[str, list[str]] = {}
        for name, pins in zip(self.net_names, self.nets(), strict=True):
            while name in nets:
                name += f"'{len(nets) + 1}"
            if isinstance(self.net_names, Numbered):
                name = MadeUpName(name)
            nets[name] = [cells[pin] for pin in pins]
        areas = dict(zip(cells, (a * self.area_unit for a in self.areas.tolist()), strict=True))
        weights = dict(zip(nets, map(self.weight, self.weights.tolist()), strict=True))
        start = OpenStart() if self.start is None else self.start
        return Problem(areas, nets, start, weights=weights, rules=self.rules, title=title)

    def nets(self) -> Iterator[list[int]]:
        """Yield the cells of each net, by number."""
        return (self.pins[begin:end].tolist() for begin, end in pairwise(self.net_start.tolist()))

    def with_rules(self, **balance: Any) -> "Circuit":
        """Copy this circuit with another `ratio`, `window` or `tolerance`. Ignore None."""
        if all(value is None for value in balance.values()):
            return self
        rules = (self.rules or Rules()).replace(**balance)
        return replace(self, rules=rules, rule_is_default=False)

    def window(self, rules: Rules | None = None) -> Window:
        """Compute the range for area(A) from `rules`, or the file's rule, or ratio 0.5."""
        largest = int(self.areas.max()) * self.area_unit
        return (rules or self.rules or Rules()).window_for(self.area(), largest)

    def area(self, cells: Any = slice(None)) -> Exact:
        """Add up the areas of the cells that an index or mask selects, by default all."""
        return simplest(int(self.areas[cells].sum()) * self.area_unit)

    def weight(self, units: int) -> Exact:
        """Convert a weight, a gain or a cut from whole units to its true value."""
        return simplest(units * self.weight_unit)

    def cut_nets(self, sides: NDArray[Any]) -> NDArray[np.bool_]:
        """Mark the nets that touch both sides. Ignore cells that are on neither side."""
        on, begins = sides[self.pins], self.net_start[:-1]
        in_a, in_b = (np.logical_or.reduceat(on == side, begins) for side in (0, 1))
        return np.asarray(in_a & in_b)

    def cut(self, sides: NDArray[Any]) -> Exact:
        return self.weight(int(self.weights[self.cut_nets(sides)].sum()))

    def counts(self) -> str:
        return f"{len(self.areas):,} cells, {len(self.weights):,} nets, {len(self.pins):,} pins"

    def __repr__(self) -> str:
        return f"<Circuit: {self.counts()}>"


def in_whole_units(values: Sequence[Exact], what: str) -> tuple[NDArray[np.int64], Exact]:
    """Convert areas or weights to whole numbers of a common unit. Also return the unit."""
    distinct = set(values)
    unit = Fraction(1, math.lcm(*(value.denominator for value in distinct)))
    if max(distinct, default=0) * len(values) > MAX_TOTAL * unit:
        unit *= math.gcd(*(value // unit for value in distinct))
    whole = {value: value // unit for value in distinct}
    return summable([whole[value] for value in values], what), simplest(unit)


def summable(values: Sequence[int] | NDArray[np.int64], what: str) -> NDArray[np.int64]:
    """Return `values` as an array. Refuse them if their sum could overflow."""
    if isinstance(values, np.ndarray):
        if int(values.max(initial=0)) * len(values) <= MAX_TOTAL:
            return values
        values = values.tolist()
    if sum(values) > MAX_TOTAL:
        raise InputError(f"the {what} add up to more than 17 digits. Scale or round them.")
    return np.array(values, np.int64)
