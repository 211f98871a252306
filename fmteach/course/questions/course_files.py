"""`fm.course.ask`: the course's own questions, which are in the files of data/questions."""

import re
import tomllib
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import fmteach

from ...activities.progress_file import digest
from ...basics import checks
from ...basics.errors import InputError, one_of, suggestion
from ...basics.shipped import shipped
from ...basics.text import read_text
from ...core.problem import Problem
from ...core.trace import Trace
from ...files import example, open_problem
from ...problems.run import run_fm, run_kl
from ...views.statement import statement
from ...views.tables.grid import Entry, Grid
from ..progress import SKILLS
from ..puzzles import bug_puzzle
from .question import ARGUMENTS, make_question
from .widget import Question

KEYS = [*ARGUMENTS, "skill", "in_order"]
FRACTION = re.compile(r"-?\d+/[1-9]\d*")  # Such as "25/9". TOML has no such numbers.
VIEWS = ("draw", "compare", "gain_table", "move_table", "plot_cumulative", "grade", "draw_move")
RUNS: dict[str, Callable[[Problem], Trace]] = {"fm": run_fm, "kl": run_kl}


def ask(id: str, *, seed: int | None = None, **changes: Any) -> Question:
    """One of the course's own questions. Its text, answer and hints are not in the notebook.

    The question "five-cell/forces" is the table [forces] in `data/questions/five-cell.toml`. A file
    of that name in a folder `questions` beside the notebook is looked at first.

    Parameters
    ----------
    id : str
    seed : int, optional
        As for `question`.
    **changes
        Any arguments of `question`, such as the student's own problem as `about=`.

    Examples
    --------
    >>> fm.course.ask("five-cell/forces")
    Question. What are FS(a) and TE(a) at the start?
    """
    checks.known_keys(changes, ARGUMENTS)
    path, table = _find(str(id))
    key = str(id)
    if "about" in changes:
        key += f" {digest(statement(open_problem(changes['about'])))}"
    try:
        return make_question(_arguments(table) | changes, seed, key)
    except (InputError, TypeError, KeyError) as error:
        raise InputError(f'question "{id}" cannot be asked: {error}', path) from None


def _find(id: str) -> tuple[Path, dict[str, Any]]:
    lesson, _, name = id.partition("/")
    files = [*Path("questions").glob("*.toml"), *(shipped("data") / "questions").glob("*.toml")]
    for path in files:
        if path.stem == lesson and name in (tables := _read(path)):
            return path, tables[name]
    ids = (f"{path.stem}/{name}" for path in files for name in _read(path))
    raise InputError(f'the course has no question "{id}".{suggestion(id, ids)}')


def _read(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"this is not valid TOML: {error}", path) from None


def _arguments(table: dict[str, Any]) -> dict[str, Any]:
    """Turn a question's table into the arguments of `question`."""
    given = dict(checks.known_keys(table, KEYS))
    several = list if given.pop("in_order", False) else set

    def answer(value: Any) -> Any:
        if isinstance(value, dict):
            return {label: answer(part) for label, part in value.items()}
        if isinstance(value, str) and FRACTION.fullmatch(value):
            return Fraction(value)
        return several(value) if isinstance(value, list) else value

    if "answer" in given:
        given["answer"] = answer(given["answer"])
    if "accept" in given:
        given["accept"] = list(map(answer, given["accept"]))
    if "mistakes" in given:
        given["mistakes"] = [(answer(m["answer"]), m["reply"]) for m in given["mistakes"]]
    if "skill" in given:
        one_of("skill", given["skill"], SKILLS)
    if "about" in given:
        given["about"] = _subject(given["about"])
    for name in given.keys() & {"show", "then"}:
        given[name] = [_exhibit(part, table) for part in given[name]]
    return given


def _subject(about: str | dict[str, Any]) -> Any:
    """Make the problem, the trace or the puzzle that a question or a view is about."""
    if isinstance(about, str):
        return example(about)
    if "puzzle" in about:
        return bug_puzzle(about["puzzle"])
    if "example" not in about:
        return Problem(**about)
    options = dict(about)
    return example(options.pop("example")).replace(**options)


def _exhibit(part: str | dict[str, Any], question: dict[str, Any]) -> object:
    """Make a sentence, a table from its rows, or the result of one of the VIEWS."""
    if isinstance(part, str):
        return part
    if "rows" in part:
        header, *rows = part["rows"]
        return Grid(list(map(str, header)), [list(map(Entry, row)) for row in rows])
    options = dict(part)
    name = one_of("view", options.pop("view"), VIEWS)
    subjects = list(map(_subject, options.pop("of", None) or [question["about"]]))
    if "algorithms" in options:
        subjects = [RUNS[algorithm](subjects[0]) for algorithm in options.pop("algorithms")]
    if name == "grade":  # The sheet is the table that the question shows.
        subjects.append(question["show"][0]["rows"])
    return getattr(fmteach.course if name == "draw_move" else fmteach, name)(*subjects, **options)
