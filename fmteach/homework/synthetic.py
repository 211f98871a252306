"""Made-up submissions, for testing an assignment before a real class gets it."""

import random
import zipfile

from ..basics.exact import exact, storable
from ..basics.table import csv_text
from ..basics.text import PathLike, replacing
from ..marking.misconceptions import misconceptions_of
from ..problems.run import run_algorithm
from ..problems.sheet import gain_column, sheet_rows
from .assignment import load_assignment
from .roster import file_name


def synthetic_submissions(folder: PathLike, output: PathLike, *, overwrite: bool = False) -> None:
    """Write a zip of made-up sheets for the assignment in `folder`.

    About a third are right, a third have one error, and a third follow a misconception. The second
    student hands in nothing, the third a PDF, and the fourth the answers to the first's problem.

    >>> from pathlib import Path
    >>> _ = Path("roster.csv").write_text("id\\n007\\n008\\n")
    >>> _ = fm.assign("roster.csv", "hw1")
    >>> fm.synthetic_submissions("hw1", "handed-in.zip")
    >>> [row.status for row in fm.grade_class("hw1", "handed-in.zip", "marks").rows]
    ['marked', 'missing']
    """
    assignment, rng = load_assignment(folder), random.Random(0)
    problems, passes = list(assignment.problems.values()), assignment.rubric.passes
    algorithm = assignment.rubric.algorithm
    with replacing(output, overwrite) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        for i, (id, problem) in enumerate(assignment.problems.items()):
            rows = sheet_rows(run_algorithm(algorithm, problems[0] if i == 3 else problem, passes))
            visible = [m for m in misconceptions_of(assignment.rubric) if m.shows_in(problem)]
            if i % 3 == 1 and visible:
                rows = sheet_rows(visible[int(rng.random() * len(visible))].trace(problem, passes))
            elif i % 3 == 2:
                cell = problem.cells[int(rng.random() * len(problem.cells))]
                row, column = rows[1], rows[0].index(gain_column(cell, algorithm))
                row[column] = str(storable(exact(row[column], "a gain") + 1))
            if i != 1:
                name, content = ("photo.pdf", "%PDF") if i == 2 else ("sheet.csv", csv_text(rows))
                archive.writestr(zipfile.ZipInfo(f"{file_name(id)}/{name}"), content)
