"""Assigning homework: writing the assignment folder, and adding students to it."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..basics.arguments import checked
from ..basics.checks import known_keys
from ..basics.errors import InputError, warn
from ..basics.table import spreadsheet_csv, xlsx_bytes
from ..basics.text import PathLike, write_file
from ..basics.words import listing
from ..core.problem import RULE_NAMES, Problem
from ..core.rules import BALANCE_RULES, Rules
from ..files import Given, algorithm_of, open_for, open_problem
from ..marking.feedback import check_level
from ..marking.rubric import Rubric
from ..problems.problem_toml import format_problem, problem_from_dict, problem_to_dict
from ..problems.run import run_algorithm
from ..views.pictures.layouts import Style, positions
from .assignment import RECORD, SELF_CHECKS, Assignment, load_assignment
from .class_page import CLASS_PAGE, class_page
from .exam import replaceable_files, write_exam
from .generator import USUAL_CELLS, random_problem
from .handout import (
    Facts,
    homework_notebook,
    key_rows,
    problem_page,
    sheet_facts,
    text_columns,
    workbook_guide,
)
from .progress import tracked
from .roster import Student, file_name, read_roster

MAX_CELLS = 40  # A sheet has an entry for each cell at each move.
ADVICE = "Choose another folder, or replace it with overwrite=True (--force)."
NOTHING_TO_DO = {
    "fm": "the window lets no cell move, so there is nothing to do. Widen it.",
    "kl": "one side has no cells, so there is no pair to swap. Change the start.",
}
HANDED_OUT = ("problem.toml", "sheet.csv", "sheet.xlsx", "problem.html", "homework.ipynb")


def assign(
    roster: PathLike,
    folder: PathLike,
    *,
    seed: int | str = 0,
    problem: Given | None = None,
    title: str | None = None,
    passes: int = 1,
    points: Mapping[str, float] | None = None,
    strict_ties: bool = False,
    self_check: str = "where",
    rules: Mapping[str, Any] | None = None,
    id_column: str | None = None,
    overwrite: bool = False,
    scoring: str | None = None,
    layout: str | None = None,
    labels: str | None = None,
    first: int | None = None,
    exam: bool = False,
    algorithm: str | None = None,
    cliques: bool | str = False,
    **size: Any,
) -> Assignment:
    """Give each student on `roster` a problem, a blank sheet, a page and a notebook.

    `class.html` in `folder` is one page from which every student gets their problem. Run again
    with the same settings, it adds new students and changes nobody else's files.

    Parameters
    ----------
    roster, folder : paths
    seed : int or str
        With a student's id, it decides their problem.
    problem : Problem, path or the name of an example, optional
        One problem for everyone, in place of random ones.
    title : str, optional
        The heading of every page. By default "FM homework" or "KL homework".
    passes, points, strict_ties, first
        The rubric, as for `grade`.
    self_check : {"where", "score", "none"}
        What the Check button in a student's notebook tells them.
    rules : dict, optional
        Any of `ratio`, `window`, `tolerance`, `tie` and `prefix`.
    id_column : str, optional
        The heading of the roster's ids, if it is not the usual one.
    overwrite : bool
        Replace a different assignment in `folder`.
    scoring : {"3.0", "2.0", "1.0"}, optional
        The rule for scores. Problems that `folder` already holds keep their own.
    layout, labels : optional
        How the pages, notebooks and feedback draw a problem. See `draw`.
    exam : bool
        Also write `papers.html` and `keys.html` to print, and `answers.csv` to type the answers
        into. The papers state the tie rules, and marking demands them.
    algorithm : {"fm", "kl"}, optional
        By default FM, or the algorithm of a trace. For "kl", `cliques` is as for `run_kl`.
    **size
        `cells`, `nets`, `pins`, `weighted` and `features`, as for `random_problem`.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("roster.csv").write_text("id\\n007\\n008\\n")
    >>> fm.assign("roster.csv", "hw1", seed=1)
    <Assignment 'FM homework': 2 students>
    """
    root, algorithm = Path(folder), algorithm_of(problem, algorithm)
    rubric = Rubric(passes, points or {}, algorithm=algorithm)
    rubric = rubric.changed(None, None, strict_ties or exam, scoring, first)
    check_level(self_check, SELF_CHECKS)
    rules, size = _given_rules(rules or {}, algorithm), _given_size(size)
    stored = _stored_assignment(root, overwrite)
    common = _own_problem(problem, size, rules, stored, algorithm, cliques)
    chosen = common.rules if common else Rules().replace(**rules)
    title = f"{algorithm.upper()} homework" if title is None else title
    settings = {"title": title, "seed": str(seed), **rubric.to_dict(), "self_check": self_check}
    settings["size"] = {"cells": USUAL_CELLS[algorithm]} | size
    settings["problem"] = common and problem_to_dict(common)
    settings |= {"rules": asdict(chosen), **asdict(Style(layout or "graph", labels or "auto"))}
    settings["exam"] = bool(exam)
    settings = json.loads(json.dumps(settings, default=str))
    asked = {"scoring": scoring, "layout": layout, "labels": labels}
    settings, changed = _merged_settings(settings, stored, asked) if stored else (settings, [])
    listed = _with_stored_ids(read_roster(roster, id_column), stored)
    assignment = Assignment(settings, listed, {})
    if stored and not overwrite:
        _check_same(root, stored, changed, listed)
        assignment = replace(stored, settings=settings, students=stored.students | listed)
    _add_problems(assignment, common, chosen, size)
    if overwrite:
        _remove_files(root, listed, stored)
    _write_files(root, assignment)
    return assignment


def _with_stored_ids(students: list[Student], stored: Assignment | None) -> dict[str, Student]:
    """Older releases stored an id such as 41001.0 as written. Its problem depends on that."""
    known = stored.students if stored else {}
    old_ids = {id.removesuffix(".0"): id for id in known if id.removesuffix(".0") not in known}
    students = [student._replace(id=old_ids.get(student.id, student.id)) for student in students]
    return {student.id: student for student in students}


def _given_rules(rules: Mapping[str, Any], algorithm: str) -> Mapping[str, Any]:
    known_keys(rules, RULE_NAMES, "rules")
    if algorithm == "kl" and any(rules.get(name) is not None for name in BALANCE_RULES):
        raise InputError("Kernighan-Lin keeps the sizes of the sides, so it takes no balance rule.")
    return rules


def _given_size(size: dict[str, Any]) -> dict[str, Any]:
    known_keys(size, ("cells", "nets", "pins", "weighted", "features"))
    return {name: value for name, value in size.items() if value is not None and value is not False}


def _add_problems(
    assignment: Assignment, common: Problem | None, rules: Rules, size: dict[str, Any]
) -> None:
    """Give the `common` problem, or else a random one, to each student who has none yet."""
    problems, settings = assignment.problems, assignment.settings
    size = size | {"algorithm": assignment.rubric.algorithm}
    generate = checked(random_problem)  # `size` comes from the user.
    for id in tracked([id for id in assignment.students if id not in problems], "Making problems"):
        problems[id] = common or generate(f"{settings['seed']}/{id}", rules=rules, **size)
        if not common and settings.get("layout") == "graph":
            places = positions(problems[id]).items()
            assignment.places[id] = {cell: [round(x, 3), round(y, 3)] for cell, (x, y) in places}
    if not common and len(set(problems.values())) < len(problems):
        warning = "Some students have the same problem. Ask for more cells, or use another seed."
        warn(warning)


def _write_files(root: Path, assignment: Assignment) -> None:
    write_file(root / RECORD, assignment.to_json())  # First, so that a second run can finish.
    facts = {}
    for id in tracked(list(assignment.students), "Writing files"):
        facts[id] = sheet_facts(assignment.placed(id), assignment.rubric, assignment.style)
        if not all(path.exists() for path in _paths(root, id)):
            contents = _contents(assignment, id, facts[id])
            for path, content in zip(_paths(root, id), contents, strict=True):
                if not path.exists():
                    write_file(path, content)
    write_file(root / CLASS_PAGE, class_page(assignment, facts))
    if assignment.is_exam:
        write_exam(root, assignment, facts)


def _own_problem(
    given: Given | None,
    size: dict[str, Any],
    rules: Mapping[str, Any],
    stored: Assignment | None,
    algorithm: str,
    cliques: bool | str,
) -> Problem | None:
    """Open and check the one problem for everyone, if there is one."""
    if given is None:
        if cliques:
            raise InputError("cliques are for the nets of a problem of your own (--problem).")
        return None
    if size:
        raise InputError(f"{listing(size)} cannot be set for a problem of your own.")
    problem = open_for(algorithm, open_problem(given, **rules), cliques)
    if stored and stored.version == 1 and stored.settings.get("problem"):
        # Release 1.0 chose a random start before it changed the rules, and stored no positions.
        earlier = problem_from_dict(stored.settings["problem"])
        if problem.replace(start=open_problem(given).start) == earlier:
            return earlier
    if len(problem.cells) > MAX_CELLS:
        raise InputError(f"homework has at most {MAX_CELLS} cells, not {len(problem.cells)}.")
    if not run_algorithm(algorithm, problem, 1).passes[0].steps:
        raise InputError(NOTHING_TO_DO[algorithm])
    return problem


def _stored_assignment(root: Path, overwrite: bool) -> Assignment | None:
    """Load the assignment that the folder already holds, if any."""
    if overwrite:
        with suppress(InputError):  # An absent or damaged one is simply replaced.
            return load_assignment(root)
    elif (root / RECORD).exists():
        return load_assignment(root)
    elif (root / "students").exists() or (root / "keys").exists():
        raise InputError(f"it has students/ or keys/ from elsewhere. {ADVICE}", root)
    return None


def _merged_settings(
    settings: dict[str, Any], stored: Assignment, asked: Mapping[str, str | None]
) -> tuple[dict[str, Any], list[str]]:
    """Return the settings to record, and the names of those that differ from the folder's.

    If the problems stay the same, the folder keeps each setting that is None in `asked`.
    """
    recorded = stored.settings | {"scoring": stored.rubric.scoring, **asdict(stored.style)}
    recorded["exam"] = stored.is_exam
    deciding = ("seed", "size", "problem", "rules", "algorithm")
    if all(settings.get(name) == recorded.get(name) for name in deciding):
        settings = settings | {name: recorded[name] for name in asked if asked[name] is None}
    changed = [name for name in settings if settings[name] != recorded.get(name)]
    if "algorithm" in recorded.keys() - settings.keys():  # FM is not named in the settings.
        changed.append("algorithm")
    return (settings if changed else stored.settings), changed


def _check_same(
    root: Path, old: Assignment, changed: list[str], listed: dict[str, Student]
) -> None:
    if changed:
        raise InputError(f"it holds an assignment with other {listing(changed)}. {ADVICE}", root)
    ids = old.students | listed
    if len({id.casefold() for id in ids}) < len(ids) or not old.students.keys() & listed:
        raise InputError(f"it holds an assignment for other ids than this roster's. {ADVICE}", root)
    if gone := [id for id in old.students if id not in listed]:
        warning = f"No longer on the roster, but kept: {listing(gone)}. To drop them, use --force."
        warn(warning)


def _remove_files(root: Path, listed: Iterable[str], stored: Assignment | None) -> None:
    """Remove the files that `assign` writes, and no others."""
    ids = [*listed, *(stored.students if stored else ())]
    paths = [path for id in ids for path in _paths(root, id)]
    if stored and stored.is_exam:
        paths += replaceable_files(root)
    for path in paths:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot be replaced: {error.strerror}.", path) from None
    for id in ids:
        with suppress(OSError):  # The folder stays if it holds other files.
            (root / "students" / file_name(id)).rmdir()


def _paths(root: Path, id: str) -> list[Path]:
    own = (root / "students" / file_name(id) / name for name in HANDED_OUT)
    return [*own, root / "keys" / f"{file_name(id)}.csv"]


def _contents(assignment: Assignment, id: str, facts: Facts) -> list[str | bytes]:
    problem, rubric = assignment.problems[id], assignment.rubric
    blank = rubric.blank_sheet(problem, id)
    return [
        format_problem(problem),
        spreadsheet_csv(blank),
        xlsx_bytes(blank, workbook_guide(assignment, id), text_columns(problem, rubric)),
        problem_page(assignment, id, facts),
        homework_notebook(assignment, id),
        spreadsheet_csv(key_rows(problem, rubric)),
    ]
