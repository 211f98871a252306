"""`fm.question`: one's own question, a ready-made one, or an endless supply of either."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from ...activities.board import playable
from ...basics import checks
from ...basics.errors import InputError, one_of
from ...basics.exact import Number
from ...core.trace import Trace
from ...files import Given, open_given
from ...problems.run import run_fm, run_kl
from ...views.pictures.layouts import Style
from ..puzzles import Puzzle
from .bugs import find_the_bug
from .moment import Moment
from .posing import Posed, pose
from .topics import TOPICS, fresh_moment
from .widget import Question

ARGUMENTS = ["text", "answer", "choices", "accept", "within", "hints", "mistakes", "why"]
ARGUMENTS += ["about", "step", "show", "then", "ask", "of", "layout", "labels", "hide_cut"]


def question(
    text: str | Callable[[int], Mapping[str, Any]] | None = None,
    answer: object = None,
    *,
    choices: Iterable[object] | Mapping[str, Iterable[object]] | None = None,
    accept: Sequence[object] | None = None,
    within: Number | None = None,
    hints: str | Sequence[str] | None = None,
    mistakes: Mapping[Any, str] | Iterable[tuple[object, str]] | None = None,
    why: str | None = None,
    about: Given | Puzzle | None = None,
    step: int | None = None,
    show: object = None,
    then: object = None,
    ask: str | Sequence[str] | None = None,
    of: Iterable[object] | None = None,
    seed: int | None = None,
    layout: str = "graph",
    labels: str = "auto",
    hide_cut: bool | None = None,
) -> Question:
    """A question with its own input and a Check button. Help comes in steps, and only after a try.

    Parameters
    ----------
    text : str
        Plain text. Or a function from a seed to a dict of these arguments, for a question with
        an "Another" button.
    answer
        Its type picks the input: a number, a name, True or False, a set, a list in order, or a
        dict of labels to these, for a row. Cells and nets of `about` can be clicked. If it is a
        function of a trace, each misconception's trace is given to it too, to recognise its answer.
    choices : list, or dict of label to list, optional
    accept : list, optional
        Other right answers.
    within : number, optional
        How far off a number may be.
    hints : list of str, optional
        One is shown for each wrong try.
    mistakes : dict or list of pairs, optional
        Wrong answers, each with the id of a misconception or a sentence of your own.
    why : str, optional
        The working, shown with the answer.
    about, step, layout, labels : optional
        A problem or trace to draw, as it stands before move `step` of its first pass.
    hide_cut : bool, optional
        Draw cut and uncut nets alike until the question is answered.
    show, then : optional
        A table or figure, or a list of them, to show with the question or after the answer.
    ask, of, seed : optional
        A ready-made question: "cut-nets", "cut", "gains", "window", "blocked", "base", "tie",
        "keep", "pass", "counts" or "update"; for Kernighan-Lin "d", "swap" or "d-update"; or
        "bug", about a `bug_puzzle`. `of` limits a row to some cells. Without `about` it is on
        generated problems, and a list of kinds is asked in turn. Those problems count up from
        `seed`. Without a seed, they are ones that the student has not had.

    Examples
    --------
    >>> fm.question("How many pins has a net of three cells?", 3).check("three")
    ✓ Right.
    >>> fm.question(ask="gains", about="five-cell", of=["a"]).answer
    {'gain(a)': '1'}
    """
    given = {"text": text, "answer": answer, "choices": choices, "accept": accept}
    given |= {"within": within, "hints": hints, "mistakes": mistakes, "why": why}
    given |= {"about": about, "step": step, "show": show, "then": then, "ask": ask, "of": of}
    given |= {"layout": layout, "labels": labels, "hide_cut": hide_cut}
    arguments = {name: value for name, value in given.items() if value is not None}
    return make_question(arguments, seed)


def make_question(arguments: dict[str, Any], seed: int | None, key: str = "") -> Question:
    """Make the widget. The progress file knows it by `key`, or else by what it says."""
    if not isinstance(seed, int | None):
        raise InputError(f"seed must be a whole number, not {seed!r}.")
    is_generated = "ask" in arguments and "about" not in arguments
    endless = is_generated or callable(arguments.get("text"))
    return Question(partial(pose_with_seed, arguments), seed, endless, key)


def pose_with_seed(arguments: dict[str, Any], seed: int) -> Posed:
    own = dict(arguments)
    if callable(own.get("text")):
        made = own.pop("text")(seed)
        if not isinstance(made, Mapping):
            raise InputError('the function must return a dict, such as {"text": …, "answer": …}.')
        own |= checks.known_keys(made, ARGUMENTS, "question")
    own["style"] = Style(own.pop("layout", "graph"), own.pop("labels", "auto"))
    about, step, ask, of = (own.pop(name, None) for name in ("about", "step", "ask", "of"))
    if ask is not None:
        return pose(**_ready_made(ask, about, step, of, seed) | own)
    if of is not None or (step is not None and about is None):
        raise InputError("of= goes with ask=, and step= with about= or ask=.")
    return pose(**own, moment=None if about is None else _moment(about, step, None))


def _ready_made(ask: Any, about: Any, step: int | None, of: Any, seed: int) -> dict[str, Any]:
    """Return the arguments of `pose` for the kind of question whose turn it is."""
    names = ask if isinstance(ask, list | tuple) and ask else [ask]
    kinds = [one_of("kind of question", name, [*TOPICS, "bug"]) for name in names]
    if about is not None and len(kinds) > 1:
        raise InputError("ask one kind of question about a given problem, or leave about= out.")
    if (name := kinds[seed % len(kinds)]) == "bug":
        return find_the_bug(about, seed)
    kind = TOPICS[name]
    at = fresh_moment(kind, seed, step) if about is None else _moment(about, step, kind.algorithm)
    named = [of] if isinstance(of, str | int) else of or []
    cells = checks.known_cells(named, at.problem.areas, "of", ())
    return {"moment": at, "skill": kind.skill} | kind.parts(at, cells)


def _moment(about: Given, step: int | None, algorithm: str | None) -> Moment:
    found = open_given(about)
    problem = playable(found)
    if not isinstance(found, Trace):
        found = run_kl(problem) if algorithm == "kl" else run_fm(problem)
    if algorithm not in (None, found.algorithm):
        raise InputError(f"this kind of question is about a trace from run_{algorithm}.")
    return Moment(found, 1 if step is None else step)
