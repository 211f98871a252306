"""The question widget. Python judges, so the browser is sent no answer before its time."""

from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets

from ...activities.progress_file import History, ProgressFile, digest
from ...views import assets
from ...views.pictures.picture_data import scene_data
from ...views.widget import WithStill
from ..self_check import Reply
from .posing import Posed
from .still import exhibit, still_html
from .tries import Tries


class Question(WithStill, anywidget.AnyWidget):
    """See `question`."""

    _esm = assets.script("course/questions/question.js")
    _css = assets.style("course/questions/question.css")
    _purpose = "answer it here, with hints"
    _asked = traitlets.Dict().tag(sync=True)
    _reply = traitlets.Dict().tag(sync=True)

    def __init__(
        self, pose: Callable[[int], Posed], seed: int | None, endless: bool, key: str = ""
    ) -> None:
        self._pose, self._endless, self._turn = pose, endless, 0
        self._progress, self._picks_seeds = ProgressFile(), endless and seed is None
        self._typed: list[Any] = []
        self._start(seed or 0)
        self._key = key or _name_of(self._attempt.posed)
        self._resume(self._progress.read())
        super().__init__(_asked=self._describe(), _reply=self._respond())
        self.on_msg(lambda _widget, message, _buffers: self._act(*message))

    def _resume(self, history: History) -> None:
        """Go on from the saved answer, or else from a problem that the student has not had."""
        saved = history.answers.get(self._key)
        seed = saved.seed if saved else history.next_seed
        if self._picks_seeds and seed != self._seed:
            self._start(seed)
        if saved and (saved.seed == self._seed or not self._endless):
            self._attempt.restore(saved)
            latest = self._attempt.entries[-1:]
            self._typed = [entry for entries in latest for entry in entries.values()]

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
        self._save()
        return Reply(right, self._attempt.message)

    def _start(self, seed: int) -> None:
        posed = self._pose(seed)
        self._seed, self._attempt = seed, Tries(posed)
        self._typed = []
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
            elif action == "again":
                self._attempt, self._typed = Tries(self._attempt.posed), []
                self._asked = self._describe()
            elif action == "another" and self._endless:
                unused = self._progress.read().next_seed if self._picks_seeds else 0
                self._start(max(self._seed + 1, unused))
                self._asked = self._describe()
            self._save()

    def _save(self) -> None:
        self._progress.change(self._add_to)
        self._update_still()
        self._reply = self._respond()

    def _add_to(self, history: History) -> None:
        attempt = self._attempt
        history.answers[self._key] = attempt.saved(self._seed)
        if self._picks_seeds:
            history.use_seed(self._seed)
        if attempt.entries:
            posed, is_right = attempt.posed, not attempt.tried
            history.add_result(posed.skill, _name_of(posed), is_right, attempt.misconceptions)

    def _describe(self) -> dict[str, Any]:
        posed = self._attempt.posed
        boxes = [
            {"label": box.label, "kind": box.kind, "noun": box.noun, "options": list(box.options)}
            for box in posed.boxes.values()
        ]
        asked = {"text": posed.text, "boxes": boxes, "shown": self._shown}
        return asked | {"turn": self._turn, "endless": self._endless} | _picture_data(posed)

    def _respond(self) -> dict[str, Any]:
        attempt = self._attempt
        return {
            "turn": self._turn,
            "notice": self._progress.notice,
            "was_tried": bool(attempt.entries),
            "typed": self._typed,
            "message": attempt.message,
            "tone": attempt.tone,
            "wrong": list(attempt.wrong) if attempt.tone == "wrong" else [],
            "hints": attempt.hints_shown,
            "offer": attempt.offer,
            "worked": attempt.posed.worked if attempt.finished else "",
            "afterwards": self._afterwards if attempt.finished else "",
        }

    def _still_html(self) -> str:
        return still_html(self._attempt, self._shown, self._afterwards)

    def __repr__(self) -> str:
        return f"Question. {self._attempt.posed.text}"


def _name_of(posed: Posed) -> str:
    return digest(posed.text, posed.netlist_in_words(), posed.written(posed.right[0]))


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
