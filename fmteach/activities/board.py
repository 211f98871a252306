"""What the activities share. The browser sends an action, and Python answers with a whole view."""

from typing import Any

import anywidget
import traitlets

from ..basics.errors import InputError
from ..core.netlist import Partition
from ..core.problem import Problem
from ..files import Given, open_problem
from ..problems.run import traceable
from ..views.pictures.layouts import Style
from ..views.pictures.picture_data import gauge_data, needle_data, partition_data, scene_data
from ..views.pictures.scene import MAX_CELLS, MAX_NETS, is_small
from ..views.widget import WithStill


class Board(WithStill, anywidget.AnyWidget):
    """A subclass defines `_actions`, `_describe`, `_still_html` and `picture`."""

    _view = traitlets.Dict().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(_view=self._describe())
        self.on_msg(lambda _widget, message, _buffers: self._act(*message))

    def _act(self, action: str, *arguments: Any) -> None:
        self._actions()[action](*arguments)
        self._view = self._describe() | {"turn": self._view.get("turn", 0) + 1}
        self._update_still()

    def _actions(self) -> dict[str, Any]:
        raise NotImplementedError

    def _describe(self) -> dict[str, Any]:
        raise NotImplementedError


def board_data(
    problem: Problem, partition: Partition, style: Style, for_screen: bool = True
) -> dict[str, Any]:
    """The picture and the gauge of a partition."""
    now = partition_data(problem, partition) | needle_data(problem, partition.area_a)
    return {
        "scene": scene_data(problem, style, for_screen),
        "gauge": gauge_data(problem),
        "now": now,
    }


def playable(given: Given) -> Problem:
    problem = traceable(open_problem(given), None, {})
    if not is_small(problem):
        raise InputError(
            f"{len(problem.cells):,} cells and {len(problem.nets):,} nets are too many to move by "
            f"hand. The limit is {MAX_CELLS} cells and {MAX_NETS} nets."
        )
    return problem
