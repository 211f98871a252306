"""An exam on paper: the papers and keys to print, and one table for typing in the answers."""

from pathlib import Path
from typing import Any

from ..basics.errors import warn
from ..basics.table import read_table, spreadsheet_csv
from ..basics.text import write_file
from ..basics.words import listing
from ..marking.pages import render
from .assignment import Assignment
from .handout import Facts, column_notes, key_rows
from .roster import IdIndex

PAPERS, KEYS, ANSWERS = "papers.html", "keys.html", "answers.csv"
GIVEN_COLUMNS = ("id", "pass", "step")
MAX_ROWS, MAX_CELLS, MAX_CELLS_WITH_MATRIX = 16, 16, 12  # More may not fit on one page.


def write_exam(root: Path, assignment: Assignment, facts: dict[str, Facts]) -> None:
    """Write the papers and the keys again, and the table of answers unless it is in use."""
    papers = [facts[id] | _paper(assignment, id) for id in assignment.students]
    for name, is_key in ((PAPERS, False), (KEYS, True)):
        about = {"title": assignment.title, "terms": assignment.rubric.terms, "is_key": is_key}
        page = render("homework", "exam.html", papers=papers, **about)
        write_file(root / name, page)
    problem = papers[0]["problem"]  # All problems have the same size and rules.
    most_cells = MAX_CELLS_WITH_MATRIX if papers[0]["costs"] else MAX_CELLS
    if len(papers[0]["blank"]) > MAX_ROWS or len(problem.cells) > most_cells:
        warn("A paper this large may not fit on one page. Check the print preview.")
    if problem.rules.tie in ("lifo", "fifo"):
        warn(
            f"With the tie rule {problem.rules.tie}, the key depends on the order in which gains "
            "are updated, which the paper does not state. Tell the class, or choose another rule."
        )
    _write_answers(root / ANSWERS, assignment)


def replaceable_files(root: Path) -> list[Path]:
    """List the files of an exam that may go when another assignment replaces it."""
    if not _has_answers(root / ANSWERS):
        return [root / PAPERS, root / KEYS, root / ANSWERS]
    warn(f"{root / ANSWERS} holds answers to the exam that was replaced. Move it away.")
    return [root / PAPERS, root / KEYS]


def _paper(assignment: Assignment, id: str) -> dict[str, Any]:
    problem, rubric = assignment.problems[id], assignment.rubric
    columns, *blank = rubric.blank_sheet(problem)
    header, *moves = key_rows(problem, rubric)
    return {
        "student": assignment.students[id],
        "problem": problem,
        "notes": column_notes(problem, rubric),
        "blank": blank,
        "key": [[move[header.index(str(column))] for column in columns] for move in moves],
    }


def _write_answers(path: Path, assignment: Assignment) -> None:
    if _has_answers(path):
        found = IdIndex((cell, cell) for row in read_table(path) for cell in row.cells[:1])
        if missing := [id for id in assignment.students if not found.get(id)]:
            warn(f"{path} has answers, so it was not changed. Add rows for {listing(missing)}.")
        return
    rows: list[list[str | int]] = []
    for id in assignment.students:
        header, *blank = assignment.rubric.blank_sheet(assignment.problems[id])
        rows += [[id, *row] for row in blank]
    write_file(path, spreadsheet_csv([["id", *header], *rows]))


def _has_answers(path: Path) -> bool:
    """Check whether any row below the header has more than its id, pass and step."""
    rows = read_table(path) if path.exists() else []
    if rows and tuple(rows[0].cells[: len(GIVEN_COLUMNS)]) != GIVEN_COLUMNS:
        return True  # Someone has changed the columns.
    return any(any(row.cells[len(GIVEN_COLUMNS) :]) for row in rows[1:])
