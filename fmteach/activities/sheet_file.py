"""Choosing the file of an answer sheet, so that work for another problem is left alone."""

from pathlib import Path

from ..basics.errors import InputError
from ..basics.text import read_bytes
from ..core.problem import Problem
from ..homework.assignment import letter_code
from ..marking.mark import mark_answers
from ..marking.rubric import Rubric
from ..marking.sheet import MAX_SHEET_BYTES, Sheet, parse_sheet

USUAL_NAME = "sheet.csv"
STAMP_START = "problem-"
MAX_SHARE_OF_ERRORS = 0.2  # Among the entries of a sheet that is taken to be for this problem.


def problem_stamp(problem: Problem) -> str:
    """Name the problem. A saved sheet has this as the heading of an empty last column."""
    nets = sorted((sorted(net.cells), str(net.weight)) for net in problem.nets)
    areas = sorted((cell, str(area)) for cell, area in problem.areas.items())
    return STAMP_START + letter_code([areas, nets, sorted(problem.start)])


def choose_file(path: Path, problem: Problem, rubric: Rubric, is_handed_out: bool) -> Path:
    """Return `path`, or a file of this problem's own if `sheet.csv` holds other work."""
    stamp = problem_stamp(problem)
    own = path.with_name(f"sheet-{stamp.removeprefix(STAMP_START)}.csv")
    if path.name == USUAL_NAME and own.exists():
        return own
    if not path.exists():
        return path
    sheet = parse_sheet(read_bytes(path, MAX_SHEET_BYTES), path)
    cells = (cell for tab in sheet.tabs for row in tab.rows for cell in row.cells)
    stamps = {cell for cell in cells if cell.startswith(STAMP_START)}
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


def _fits(sheet: Sheet, problem: Problem, rubric: Rubric) -> bool:
    """Check that few entries are wrong. Releases 1.0 and 2.0 did not name the problem."""
    rows = sheet.as_typed(problem, rubric.columns(problem))
    if rows is None:
        return False
    entries = sum(bool(entry) for row in rows for entry in row)
    errors = mark_answers(problem, sheet.answers(problem), rubric, "full").errors
    wrong = [error for error in errors if error["given"] not in ("", None)]
    return len(wrong) <= MAX_SHARE_OF_ERRORS * entries
