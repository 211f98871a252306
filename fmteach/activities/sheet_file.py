"""Choosing the file of an answer sheet, so that work for another problem is left alone."""

from pathlib import Path

from ..basics.errors import InputError
from ..basics.exact import number
from ..basics.text import read_bytes
from ..core.problem import Problem
from ..core.trace import Trace
from ..homework.assignment import letter_code
from ..marking.answers import Answers
from ..marking.mark import mark_answers
from ..marking.misconceptions import misconceptions_of
from ..marking.rubric import Rubric
from ..marking.sheet import MAX_SHEET_BYTES, Sheet, parse_sheet
from ..problems.sheet import gain_column

USUAL_NAME = "sheet.csv"
STAMP_START = "problem-"
MAX_SHARE_OF_ERRORS = 0.17  # Among the entries of a sheet that is taken to be for this problem.


def problem_stamp(problem: Problem, algorithm: str) -> str:
    """Name the problem. A saved sheet has this as the heading of an empty last column."""
    nets = sorted((sorted(net.cells), str(net.weight)) for net in problem.nets)
    areas = sorted((cell, str(area)) for cell, area in problem.areas.items())
    facts = [areas, nets, sorted(problem.start)]
    return STAMP_START + letter_code(facts if algorithm == "fm" else [*facts, algorithm])


def choose_file(path: Path, problem: Problem, rubric: Rubric, is_handed_out: bool) -> Path:
    """Return `path`, or a file of this problem's own if `sheet.csv` holds other work."""
    stamp = problem_stamp(problem, rubric.algorithm)
    own = path.with_name(f"sheet-{stamp.removeprefix(STAMP_START)}.csv")
    if path.name == USUAL_NAME and own.exists():
        return own
    if not path.exists():
        return path
    sheet = parse_sheet(read_bytes(path, MAX_SHEET_BYTES), path)
    stamps = _stamps(sheet)
    if stamp in stamps:
        return path
    if path.name != USUAL_NAME:
        if stamps:
            cause = "it holds other work, for another problem. Rename it, or give another path."
            raise InputError(cause, path)
        return path
    if stamps or (is_handed_out and not _fits(sheet, problem, rubric)):
        return own
    return path


def _stamps(sheet: Sheet) -> set[str]:
    headings = (cell for tab in sheet.tabs for row in tab.rows[:1] for cell in row.cells)
    return {heading for heading in headings if heading.startswith(STAMP_START)}


def _fits(sheet: Sheet, problem: Problem, rubric: Rubric) -> bool:
    """Judge by the entries whose sheet it is. Releases 1.0 and 2.0 did not name the problem."""
    rows = sheet.as_typed(problem, ["pass", "step", *rubric.columns(problem)], rubric.algorithm)
    if rows is None:
        return False
    answers = sheet.answers(problem, rubric.algorithm)
    if any(_starts_like(idea.trace(problem), answers) for idea in misconceptions_of(rubric)):
        return True
    entries = sum(bool(entry) for row in rows for entry in row[2:])
    errors = mark_answers(problem, answers, rubric, "full").errors
    wrong = [error for error in errors if error["given"] not in ("", None)]
    return len(wrong) <= MAX_SHARE_OF_ERRORS * entries


def _starts_like(trace: Trace, answers: Answers) -> bool:
    """Check whether the first row has every gain that `trace` has."""
    opening = trace.passes[0].opening
    gains = {gain_column(c, trace.algorithm): forces.gain for c, forces in opening.gains.items()}
    return any(
        all(number(line.get(column, "")) == gain for column, gain in gains.items())
        for line in answers.passes.get(1, [])[:1]
    )
