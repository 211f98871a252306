"""From what an author writes to a question that can be checked."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...basics.errors import InputError
from ...basics.exact import Number, exact
from ...marking.misconceptions import MISCONCEPTIONS, misconception
from ...views.pictures.layouts import DEFAULT_STYLE, Style
from ...views.statement import statement
from .boxes import InputBox, Value, kind_of
from .moment import Moment

Row = dict[str, Value]  # By the label of each box. A lone box has the label "".
Hints = Callable[[Row], Sequence[str]]  # Given the wrong part of an answer.
LOOKS_LIKE_AN_ID = re.compile(r"[a-zA-Z]+([-_][a-zA-Z]+)+")  # Such as "no-rollback".


class Mistake(NamedTuple):
    row: Row  # It may leave boxes out.
    reason: str  # The id of a misconception, or a sentence.


@dataclass(frozen=True)
class Posed:
    text: str
    boxes: dict[str, InputBox]
    right: list[Row]
    mistakes: list[Mistake]
    hints: Hints
    why: str
    moment: Moment | None
    show: list[object]
    then: list[object]
    hide_cut: bool
    style: Style
    skill: str  # The skill that it counts for in `progress`, if any.

    def wrong_in(self, given: Row, wanted: Row) -> list[str]:
        """The labels of the boxes of `wanted` in which `given` differs."""
        return [key for key in wanted if not self.boxes[key].agrees(given[key], wanted[key])]

    def netlist_in_words(self) -> list[str]:
        if self.moment is None:
            return []
        return statement(self.moment.problem, self.style.labels, self.moment.now.side_a)

    def written(self, row: Row) -> str:
        parts = {label: self.boxes[label].written(value) for label, value in row.items()}
        return "; ".join(f"{label} = {text}" if label else text for label, text in parts.items())

    @property
    def worked(self) -> str:
        first, *others = dict.fromkeys(map(self.written, self.right))
        also = f" Just as right: {', or '.join(others[:5])}." if others else ""
        return f"Answer: {first.rstrip('.')}.{also} {self.why}".strip()


def pose(
    text: object = None,
    answer: Any = None,
    *,
    choices: Any = None,
    accept: Any = (),
    within: Number = 0,
    hints: str | Iterable[str] | Hints = (),
    mistakes: Any = (),
    why: str = "",
    moment: Moment | None = None,
    show: object = None,
    then: object = None,
    hide_cut: bool = False,
    style: Style = DEFAULT_STYLE,
    noun: str = "",
    names_nets: bool = False,
    skill: str = "",
) -> Posed:
    """See `question`. `noun` is "net" where the answer is nets that cells may be named like.

    With `names_nets` the words use the names of nets, so the picture must show them.
    """
    if not isinstance(text, str) or not text.strip() or answer is None or answer is ...:
        raise InputError('a question needs its text and its answer, as in ("What is 2 + 2?", 4).')
    wrong_answers = list(mistakes.items() if isinstance(mistakes, Mapping) else mistakes)
    if callable(answer):
        if moment is None:
            raise InputError("an answer that is a function of a trace needs a problem in about=.")
        wrong_answers += _by_misconceptions(answer, moment)
        answer = answer(moment.trace)
    answers = [_labelled(one) for one in [answer, *_several(accept)]]
    boxes = _boxes(answers, choices, _names(moment, noun), within)
    if names_nets or "net" in {box.noun for box in boxes.values()}:
        style = style.with_names()
    return Posed(
        text=text,
        boxes=boxes,
        right=[_row(boxes, one, "answer") for one in answers],
        mistakes=[
            Mistake(_row(boxes, _labelled(wrong), "mistake"), _reason(reason))
            for wrong, reason in wrong_answers
        ],
        hints=_as_function(hints),
        why=str(why),
        moment=moment,
        show=_several(show),
        then=_several(then),
        hide_cut=bool(hide_cut),
        style=style,
        skill=skill,
    )


def _boxes(
    answers: list[dict[str, Any]], choices: Any, names: dict[str, tuple[str, ...]], within: Number
) -> dict[str, InputBox]:
    """Make an input for each label of the right answers."""
    labels = answers[0].keys()
    if not labels or any(one.keys() != labels for one in answers):
        cause = "a row needs at least one box, and the same labels in each accepted answer."
        raise InputError(cause)
    offered = _labelled(choices) if isinstance(choices, Mapping) else dict.fromkeys(labels, choices)
    if unknown := offered.keys() - labels:
        raise InputError(f'there are choices for "{min(unknown)}", which is not in the answer.')
    return {
        label: _box(label, [one[label] for one in answers], offered.get(label), names, within)
        for label in labels
    }


def _several(things: Any) -> list[Any]:
    if things is None:
        return []
    return list(things) if isinstance(things, list | tuple) else [things]


def _as_function(hints: str | Iterable[str] | Hints) -> Hints:
    return hints if callable(hints) else lambda _wrong: list(map(str, _several(hints)))


def _labelled(answer: Any) -> dict[str, Any]:
    if not isinstance(answer, Mapping):
        return {"": answer}
    return {str(label): value for label, value in answer.items()}


def _by_misconceptions(answer: Callable[..., Any], moment: Moment) -> list[tuple[Any, str]]:
    wrong_answers = []
    if moment.trace.algorithm == "fm":
        for known in MISCONCEPTIONS.values():
            with suppress(LookupError, ValueError):  # Its run may end before the step asked for.
                wrong_answers.append(
                    (answer(known.trace(moment.problem, len(moment.trace.passes))), known.id)
                )
    return wrong_answers


def _names(moment: Moment | None, noun: str) -> dict[str, tuple[str, ...]]:
    """What can be clicked in the picture."""
    if moment is None:
        return {}
    names = {"cell": moment.problem.cells, "net": tuple(net.name for net in moment.problem.nets)}
    return {noun: names[noun]} if noun else names


def _box(
    label: str, answers: list[Any], choices: Any, names: dict[str, tuple[str, ...]], within: Number
) -> InputBox:
    kind = kind_of(answers[0])
    if choices is None and str(answers[0]) in ("True", "False"):  # numpy has its own bool.
        choices = ["yes", "no"]
    if choices is not None:
        return _choice_box(label, answers[0], choices)
    items = answers if kind in ("number", "word") else [item for one in answers for item in one]
    for noun, options in names.items():
        if set(items) <= set(options):
            return InputBox(label, kind, options, noun)
    phrases = tuple(item for item in items if isinstance(item, str) and item)
    return InputBox(label, kind, phrases=phrases, within=max(exact(within, "within"), 0))


def _choice_box(label: str, answer: Any, choices: Any) -> InputBox:
    options = tuple(dict.fromkeys(map(str, [choices] if isinstance(choices, str) else choices)))
    if len(options) < 2 or kind_of(answer) == "list" or answer == set():
        raise InputError("choices must be two or more, and the answer one or a set of them.")
    return InputBox(label, "set" if kind_of(answer) == "set" else "word", options, "choice")


def _row(boxes: dict[str, InputBox], given: dict[str, Any], what: str) -> Row:
    if unknown := given.keys() - boxes.keys():
        raise InputError(
            f"a {what} must have the labels of the answer, unlike {given[min(unknown)]}."
        )
    try:
        return {label: boxes[label].read(value) for label, value in given.items()}
    except InputError as error:
        raise InputError(f"no student could give this {what}. {error}") from None


def _reason(text: str) -> str:
    """Check a text that looks like the id of a misconception. Any other is a sentence."""
    return misconception(text).id if LOOKS_LIKE_AN_ID.fullmatch(text.strip()) else text
