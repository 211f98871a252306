"""Where the editor puts the cells: where a person placed them, or else by the full layout."""

from dataclasses import dataclass, field

from ..core.netlist import Cell
from ..core.problem import Problem
from ..files import example, examples
from ..views.pictures.layouts import Style, make_scene, positions
from ..views.pictures.scene import Point


@dataclass
class Sketch:
    """With no `places`, the picture is the netlist's own layout."""

    places: dict[Cell, Point] = field(default_factory=dict)
    is_from_example: bool = False  # Such places suit only the example's own nets.

    @classmethod
    def of(cls, problem: Problem) -> "Sketch":
        is_from_example = any(problem.positions == example(name).positions for name in examples())
        return cls(dict(problem.positions), is_from_example)

    def placed(self, problem: Problem) -> Problem:
        known = {cell: at for cell, at in self.places.items() if cell in problem.areas}
        return problem.replace(positions=known)

    def follow(self, old: Problem, new: Problem) -> None:
        """Forget an example's places once other nets are typed."""
        before, after = ({frozenset(net.cells) for net in p.nets} for p in (old, new))
        if self.is_from_example and before != after:
            self.places = {}

    def drag(self, problem: Problem, style: Style, cell: Cell, right: float, down: float) -> None:
        """Move `cell` by so many units of its picture. From now on the others stay as well."""
        places, unit = positions(problem), make_scene(problem, style).unit
        x, y = places[cell]
        places[cell] = (x + right / unit, y - down / unit)
        unmoved = {other: at for other, at in self.places.items() if other != cell}
        self.places, self.is_from_example = _rounded(places) | unmoved, False


def _rounded(places: dict[Cell, Point]) -> dict[Cell, Point]:
    """Round to as few decimals as leave the picture unchanged, since people read the file."""
    size = max(max(axis) - min(axis) for axis in zip(*places.values(), strict=True)) or 1
    decimals = next(d for d in range(120) if size * 10**d > 500)
    return {cell: (round(x, decimals), round(y, decimals)) for cell, (x, y) in places.items()}
