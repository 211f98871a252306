"""Free play: move any cell, then compare with FM and with the optimum."""

from typing import Any

from ..basics.errors import InputError
from ..basics.exact import Exact, show
from ..core.gains import forces
from ..core.netlist import Cell, Partition
from ..core.problem import Problem
from ..files import Given
from ..problems.optimum import optimum
from ..problems.run import run_fm
from ..views import assets
from ..views.narration import braces, outside
from ..views.pictures.layouts import Style
from ..views.pictures.scene import shorten
from ..views.pictures.shapes import Marks
from ..views.pictures.svg import picture_image
from ..views.tables.markup import html_text
from ..views.widget import Picture
from .board import Board, board_data, playable


class FreePlay(Board):
    """See `free_play`."""

    _esm = assets.script("activities/static/board.js", "activities/static/free_play.js")
    _css = assets.style("activities/static/board.css")
    _purpose = "move the cells"

    def __init__(self, problem: Problem, style: Style) -> None:
        self.problem, self._style = problem, style
        self._path = [problem.start]
        self._best: tuple[Cell, ...] | None = None
        self._rivals: dict[str, tuple[Cell, ...] | str] = {}  # A side A, or why there is none.
        self._visited("Click any cell to move it across.")
        super().__init__()

    @property
    def side_a(self) -> tuple[Cell, ...]:
        """The cells that are on side A now."""
        return self._path[-1]

    @property
    def best_cut(self) -> Exact | None:
        """The lowest cut that the player has reached inside the window."""
        return None if self._best is None else self._partition(self._best).cut

    def picture(self) -> Picture:
        from ..views.pictures.figures import draw

        return draw(self.problem, layout=self._style.layout, labels=self._style.labels)

    def _still_html(self) -> str:
        picture = picture_image(self.problem, self.side_a, Marks(), self._style)
        return f"{picture}<p>{html_text(self._message)}</p>" if self._path[1:] else picture

    def _partition(self, side_a: tuple[Cell, ...]) -> Partition:
        return Partition(self.problem.netlist, side_a)

    def _actions(self) -> dict[str, Any]:
        names = ("pick", "undo", "reset", "compare", "show", "switch")
        return {name: getattr(self, f"_{name}") for name in names}

    def _visited(self, message: str, counts: bool = True) -> None:
        now, best = self._partition(self.side_a), self.best_cut
        self._message, self._tone = message, ""
        if not self.problem.window.holds(now.area_a):
            self._message += f" This is out of balance: {outside(self.problem, now.area_a)}."
            self._tone = "wrong"
        elif counts and (best is None or now.cut < best):
            self._best = self.side_a
            if self._path[1:]:
                self._message, self._tone = f"{message} That is your best so far.", "right"

    def _pick(self, cell: Cell) -> None:
        now = self._partition(self.side_a)
        gain, before = forces(cell, now).gain, now.cut
        now.move(cell)
        self._path.append(now.cells_on("A"))
        cut = f"went from {show(before)} to" if gain else "stayed at"
        self._visited(f"Cell {cell} had gain {show(gain)}, so the cut {cut} {show(now.cut)}.")

    def _switch(self) -> None:
        other = "sides" if self._style.layout == "graph" else "graph"
        self._style = Style(other, self._style.labels)

    def _undo(self) -> None:
        self._path = self._path[:-1] or self._path
        self._visited("Undone.", counts=False)

    def _reset(self) -> None:
        self._path.append(self.problem.start)
        self._visited("Back at the start.")

    def _compare(self) -> None:
        trace = run_fm(self.problem)
        self._rivals = {"FM": trace.result if trace.balanced else "none in the window"}
        try:
            self._rivals["Optimum"] = optimum(self.problem).side_a
        except InputError as error:
            self._rivals["Optimum"] = str(error)
        self._visited("FM ran from the same start. The optimum is the best in the window.", False)

    def _results(self) -> dict[str, tuple[Cell, ...] | str]:
        return {
            "Your best": "none in the window" if self._best is None else self._best
        } | self._rivals

    def _show(self, name: str) -> None:
        if not isinstance(side_a := self._results()[name], str):
            self._path.append(side_a)
            self._visited(f"{name}: {self.problem.notation.sides[0]} = {braces(side_a)}.", False)

    def _describe(self) -> dict[str, Any]:
        problem, now = self.problem, self._partition(self.side_a)
        return board_data(problem, now, self._style) | {
            "where": f"Free play: cut {show(now.cut)}",
            "gain": problem.notation.gain,
            "rows": [[shorten(cell), *map(show, forces(cell, now))] for cell in problem.cells],
            "results": [
                [name, found, False]
                if isinstance(found, str)
                else [name, show(self._partition(found).cut), True]
                for name, found in self._results().items()
            ],
            "message": self._message,
            "tone": self._tone,
            "may_undo": len(self._path) > 1,
        }


def free_play(problem: Given, *, layout: str = "graph", labels: str = "auto") -> FreePlay:
    """Move any cell and watch the cut, the gains and the balance respond.

    "Compare" sets your best balanced cut beside FM's and, for up to 20 cells, the optimum.
    A button switches the `layout` between "graph" and "sides". `labels` is as for `draw`.

    >>> fm.free_play("five-cell").best_cut
    3
    """
    return FreePlay(playable(problem), Style(layout, labels))
