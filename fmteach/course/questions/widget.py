"""The question widget. Python judges, so the browser is sent no answer before its time."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets

from ...views import assets
from ...views.pictures.picture_data import scene_data
from ...views.widget import Bundle, WithPicture
from ..self_check import Reply
from .attempt import Tries
from .posing import Posed
from .still import exhibit, still_html


class Question(WithPicture, anywidget.AnyWidget):
    """See `question`."""

    _esm = assets.script("course/questions/question.js")
    _css = assets.style("course/questions/question.css")
    _asked = traitlets.Dict().tag(sync=True)
    _reply = traitlets.Dict().tag(sync=True)

    def __init__(self, pose: Callable[[int], Posed], seed: int, endless: bool) -> None:
        self._pose, self._endless, self._turn = pose, endless, 0
        self._start(seed)
        super().__init__(_asked=self._describe(), _reply=self._respond())
        self.on_msg(lambda _widget, message, _buffers: self._act(*message))

    @property
    def answer(self) -> Any:
        """A right answer as a student would type it. For a row, one by each label."""
        posed = self._attempt.posed
        row: dict[str, Any] = {
            label: posed.boxes[label].written(value) for label, value in posed.right[0].items()
        }
        return row.get("", row)

    def check(self, answer: object) -> Reply:
        """Answer from Python. The reply is true if it is right, and prints as the widget's does.

        >>> fm.question("Which are vowels?", {"a", "e"}).check("E and A")
        ✓ Right.
        """
        entries = answer if isinstance(answer, Mapping) else {"": answer}
        right = self._attempt.check({str(label): entry for label, entry in entries.items()})
        self._reply = self._respond()
        return Reply(right, self._attempt.message)

    def _start(self, seed: int) -> None:
        posed = self._pose(seed)
        self._seed, self._attempt = seed, Tries(posed)
        self._typed: list[Any] = []
        self._shown = "".join(map(exhibit, posed.show))
        self._afterwards = "".join(map(exhibit, posed.then))

    def _act(self, action: str, typed: list[Any]) -> None:
        self._turn += 1
        self._typed = typed
        with self.hold_sync():
            if action == "check":
                self._attempt.check(dict(zip(self._attempt.posed.boxes, typed, strict=False)))
            elif action == "help":
                self._attempt.ask_for_help()
            elif action == "another" and self._endless:
                self._start(self._seed + 1)
                self._asked = self._describe()
            self._reply = self._respond()

    def _describe(self) -> dict[str, Any]:
        posed = self._attempt.posed
        boxes = [
            {"label": box.label, "kind": box.kind, "noun": box.noun, "options": list(box.options)}
            for box in posed.boxes.values()
        ]
        asked = {"text": posed.text, "boxes": boxes, "shown": self._shown}
        return asked | {"seed": self._seed, "endless": self._endless} | _picture_data(posed)

    def _respond(self) -> dict[str, Any]:
        attempt = self._attempt
        return {
            "turn": self._turn,
            "typed": self._typed,
            "message": attempt.message,
            "tone": attempt.tone,
            "wrong": list(attempt.wrong) if attempt.tone == "wrong" else [],
            "hints": [] if attempt.finished else attempt.hints[: attempt.helped],
            "offer": attempt.offer,
            "worked": attempt.posed.worked if attempt.finished else "",
            "afterwards": self._afterwards if attempt.finished else "",
        }

    def _still(self) -> Bundle:
        return {"text/html": still_html(self._attempt.posed, self._shown, self._afterwards)}, {}

    def __repr__(self) -> str:
        return f"Question. {self._attempt.posed.text}"


def _picture_data(posed: Posed) -> dict[str, Any]:
    if not (moment := posed.moment):
        return {}
    problem, (a, b) = moment.problem, moment.problem.notation.sides
    now = {
        "sides": "".join(moment.partition.side.values()),
        "locked": [problem.cells.index(cell) for cell in moment.now.locked],
        "headings": [f"{a}: round", "", f"{b}: square"]
        if posed.style.layout == "graph"
        else [a, "", b],
        "hideCut": posed.hide_cut,
    }
    return {
        "scene": scene_data(problem, posed.style),
        "now": now,
        "writing": posed.netlist_in_words(),
    }
