"""The player as a notebook widget."""

from collections.abc import Iterable
from typing import Any

import anywidget
import traitlets

from ...basics.errors import InputError, suggestion
from ...core.trace import Trace
from ...files import Given, open_trace
from .. import assets
from ..pictures.layouts import LAYOUTS, Style
from ..pictures.shapes import Marks
from ..pictures.svg import picture_image
from ..widget import Picture, WithStill
from .script import EXTRAS, SCRIPTS, Script, usual_panels

PANELS = ("picture", *EXTRAS, "sentence")


class Stepper(WithStill, anywidget.AnyWidget):
    """See `stepper`."""

    _esm = assets.script(*SCRIPTS)
    _css = assets.style("views/player/player.css")
    _purpose = "step through the pass"
    _script = traitlets.Unicode().tag(sync=True)
    _branch = traitlets.Int(0).tag(sync=True)
    position = traitlets.Int(0).tag(sync=True)
    phases = traitlets.Bool(False).tag(sync=True)
    lecture = traitlets.Bool(False).tag(sync=True)
    ask = traitlets.Bool(False).tag(sync=True)
    # Every widget has a `layout` already, for its size on the page.
    picture_layout = traitlets.Enum(LAYOUTS, "graph").tag(sync=True)
    show = traitlets.List(traitlets.Enum(PANELS)).tag(sync=True)
    hide = traitlets.List(traitlets.Enum(PANELS)).tag(sync=True)

    def __init__(self, trace: Trace, labels: str, **settings: Any) -> None:
        self._runs = Script(trace, labels)
        super().__init__(_script=self._runs.packed(), **settings)

    @property
    def trace(self) -> Trace:
        """The run on the screen, which is another one after a what-if."""
        return self._runs.traces[self._branch]

    @property
    def last_position(self) -> int:
        per_move = 4 if self.phases and not self.ask else 1
        return sum(per_move * len(record.steps) + 2 for record in self.trace.passes) - 1

    @traitlets.observe("_branch")
    def _follow_branch(self, _: object) -> None:
        if self._branch not in self._runs.traces:
            self._runs.add_branch(self._branch)
            self._script = self._runs.packed()

    def _still_html(self) -> str:
        problem, style = self.trace.problem, Style(self.picture_layout, self._runs.labels)
        return picture_image(problem, problem.start, Marks(), style)

    def picture(self) -> Picture:
        from ..pictures.figures import still

        return still(self.trace, Style(self.picture_layout, self._runs.labels), self.ask)


def stepper(
    trace: Given,
    *,
    show: Iterable[str] | None = None,
    position: int = 0,
    phases: bool = False,
    lecture: bool = False,
    ask: bool = False,
    hide: Iterable[str] = (),
    layout: str = "graph",
    labels: str = "auto",
) -> Stepper:
    """Step through a trace in the notebook. Each option is also a trait of the widget.

    Parameters
    ----------
    trace : Trace, Problem, path or an example's name
    show : list of str, or "all"
        Panels beside the picture and the sentence: gains, forces (the gains with FS and TE),
        gauge, chart, buckets, code, and for Kernighan-Lin pairs, which comes with the gains.
        With `[]` the sentence is a plain one. By default there are
        all, or above 40 cells the gauge and the chart.
    position : int
        The frame on show, from 0 to the widget's `last_position`.
    phases : bool
        Step by gains, choice, move and update, in place of whole moves.
    lecture : bool
        Fill the screen, with large type.
    ask : bool
        Hide the gains, the base cell and the best prefix, and reveal them one press at a time. Its
        button is "Predict", or in a lecture "Ask the room".
    hide : list of str
        Panels to switch off, which may also be the picture or the sentence.
    layout, labels
        As for `draw`. The trait for `layout` is `picture_layout`, and `labels` has none.

    Examples
    --------
    >>> fm.stepper(fm.run_fm(fm.example("five-cell"), passes=1)).last_position
    6
    """
    style, run = Style(layout, labels), open_trace(trace)
    return Stepper(
        run,
        style.labels,
        show=usual_panels(run) if show is None else _panels(show),
        hide=_panels(hide),
        picture_layout=style.layout,
        position=position,
        phases=phases,
        lecture=lecture,
        ask=ask,
    )


def _panels(given: Iterable[str]) -> list[str]:
    names = [given] if isinstance(given, str) else list(given)
    if names == ["all"]:
        return list(EXTRAS)
    for name in names:
        if name not in PANELS:
            raise InputError(f'there is no panel "{name}".{suggestion(name, PANELS)}')
    return names
