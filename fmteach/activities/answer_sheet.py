"""The answer sheet in a notebook. It saves every entry to the file that is handed in."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..basics.errors import InputError
from ..basics.table import spreadsheet_csv
from ..basics.text import PathLike, read_bytes, write_file
from ..core.problem import Problem
from ..files import Given, algorithm_of, open_for
from ..homework.handout import sheet_facts
from ..marking.feedback import LEVELS, Feedback, check_level
from ..marking.mark import mark_answers, open_sheet
from ..marking.pages import flags, mark_html
from ..marking.rubric import Rubric
from ..marking.sheet import MAX_SHEET_BYTES, parse_sheet
from ..problems.run import run_algorithm
from ..views import assets
from ..views.pictures.layouts import Style
from ..views.pictures.scene import shorten, text_width
from ..views.pictures.shapes import Label, Marks, Outline
from ..views.pictures.svg import picture_image
from ..views.tables.grid import Entry, Grid
from ..views.tables.markup import to_html
from ..views.widget import Picture, WithStill
from .sheet_file import choose_file, problem_stamp
from .sheet_so_far import SheetSoFar

OTHER_FILE = (
    "This table is saved in {own}. Hand in that file, and not {usual}, which seems to be for "
    "another problem. If {usual} is your work on this problem, rename it to {own} and run this "
    "cell again."
)


class AnswerSheet(WithStill, anywidget.AnyWidget):
    """See `answer_sheet`."""

    _esm = assets.read(
        "views/widget.js", "views/tables/sheet_table.js", "activities/static/sheet.js"
    )
    _css = assets.read("views/tables/sheet_table.css")
    _purpose = "fill in the sheet"
    _facts: Any = traitlets.Dict().tag(sync=True)
    _feedback = traitlets.Unicode().tag(sync=True)
    _status: Any = traitlets.Dict().tag(sync=True)
    _rows: Any = traitlets.List().tag(sync=True)

    def __init__(
        self, problem: Problem, path: Path, rubric: Rubric, id: str, level: str, style: Style
    ) -> None:
        self._problem, self._rubric, self._id = problem, rubric, id
        self._path = choose_file(path, problem, rubric, is_handed_out=bool(id))
        self._columns, *blank = ([str(v) for v in row] for row in rubric.blank_sheet(problem))
        self._saved, self._picture_style = self._on_disk(), style
        rows = blank if self._saved is None else self._reload(self._saved, blank)
        facts = sheet_facts(problem, rubric, style)
        self._headings, name = facts["headings"], self._path.name
        if self._path != path:
            facts["notice"] = OTHER_FILE.format(usual=path.name, own=name)
        super().__init__(_rows=rows, _facts=facts, _feedback=level)
        self._status = {"text": f"Each entry is saved in {name} as you type.", "edit": 0}
        self.on_msg(self._receive)

    def __fspath__(self) -> str:
        """The file, which is written now if a program asks for it before the first entry."""
        if not self._path.exists():
            self._save()
        return str(self._path)

    @property
    def _unsaved(self) -> list[list[str]] | None:
        """The table, while it has no file.

        Nothing is written before the first entry. A blank file would hide a missing one from an
        autograder, and nbgrader would copy the instructor's over every student's.
        """
        return None if self._path.exists() else [self._columns, *self._rows]

    def _on_disk(self) -> bytes | None:
        return read_bytes(self._path, MAX_SHEET_BYTES) if self._path.exists() else None

    def _reload(self, content: bytes, blank: list[list[str]]) -> list[list[str]]:
        """Put the file's entries in the grid. Refuse a file that the grid cannot hold whole."""
        sheet = parse_sheet(content, self._path)
        typed = sheet.as_typed(self._problem, self._columns, self._rubric.algorithm)
        places = [(row[0] or "1", row[1] or str(i)) for i, row in enumerate(typed or (), 1)]
        if typed is None or not _are_distinct_numbers(places) or self._is_another_id(sheet.id):
            cause = "it holds other work than this sheet's. Rename it, or give another path."
            raise InputError(cause, self._path)
        self._id = self._id or sheet.id
        rows = {(row[0], row[1]): row for row in blank}
        rows |= {place: [*place, *row[2:]] for place, row in zip(places, typed, strict=True)}
        return sorted(rows.values(), key=lambda row: (int(row[0]), int(row[1])))

    def _is_another_id(self, id: str) -> bool:
        return bool(self._id and id) and id.lstrip("0") != self._id.lstrip("0")

    def _save(self) -> None:
        if self._on_disk() not in (self._saved, None):
            raise InputError("it was changed elsewhere. Run this cell again.", self._path.name)
        rows = [self._columns, *self._rows]
        rows = [[*r, self._id if i else "id"] for i, r in enumerate(rows)] if self._id else rows
        stamp = problem_stamp(self._problem, self._rubric.algorithm)
        rows = [[*rows[0], stamp], *([*row, ""] for row in rows[1:])]
        write_file(self._path, content := spreadsheet_csv(rows))
        self._saved = content

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        """The browser sends all the rows each time, so that a lost message loses no entry."""
        self._rows, status = message["rows"], {"edit": message["edit"]}
        self._update_still()
        try:
            self._save()
        except InputError as error:
            self._status = status | {"text": f"NOT saved. {error}", "failed": True}
            return
        if message.get("check") and self._feedback != "none":
            status |= self._check()
        self._status = status | {"text": f"Saved in {self._path.name}. Hand in that file."}

    def _check(self) -> dict[str, Any]:
        problem, rubric = self._problem, self._rubric
        answers = open_sheet([self._columns, *self._rows]).answers(problem, rubric.algorithm)
        mark: Feedback = mark_answers(problem, answers, rubric, self._feedback)
        progress = SheetSoFar(self._rows, mark_answers(problem, answers, rubric, "where"))
        if progress.is_unfinished:
            mark = progress.for_filled_rows(mark)
            solution = run_algorithm(rubric.algorithm, problem, rubric.passes)
            told = progress.html(solution, self._feedback != "score")
            html = told + str(mark_html(mark, False, verdict=False, style=self._picture_style))
        else:
            html = mark_html(mark, False, style=self._picture_style)
        places = {f"{n} {m} {self._columns.index(c)}": k for (n, m, c), k in flags(mark).items()}
        return {"flags": places, "html": html}

    def _still_html(self) -> str:
        picture = picture_image(self._problem, self._problem.start, Marks(), self._picture_style)
        return picture + to_html(Grid(self._headings, [list(map(Entry, r)) for r in self._rows]))

    def picture(self) -> Picture:
        from ..views.pictures.canvas import Canvas, paint

        rows = [[shorten(entry) for entry in row] for row in (self._headings, *self._rows)]
        pitch = max(text_width(entry) for row in rows for entry in row) + 4
        width, height = pitch * len(self._headings), 26 * len(rows)
        shapes: list[Label | Outline] = []
        for y, row in enumerate(rows):
            shapes.append(Outline(f"M 0 {26 * y + 25} L {width} {26 * y + 25}", "#b5b5b5"))
            shapes += [Label(text, pitch * (x + 0.5), 26 * y + 13) for x, text in enumerate(row)]
        figure = Canvas(width, height, "the answer sheet")
        paint(figure.add_axes((0, 0, 1, 1)), shapes, width, height)
        return figure


def _are_distinct_numbers(places: list[tuple[str, str]]) -> bool:
    return len(set(places)) == len(places) and all("".join(p).isdecimal() for p in places)


def answer_sheet(
    problem: Given,
    path: PathLike = "sheet.csv",
    *,
    id: str = "",
    passes: int = 1,
    points: Mapping[str, float] | None = None,
    strict_ties: bool = False,
    feedback: str = "where",
    scoring: str | None = None,
    layout: str = "graph",
    labels: str = "auto",
    first: int | None = None,
    algorithm: str | None = None,
    cliques: bool | str = False,
) -> AnswerSheet:
    """A table to fill in, beside the problem. It starts from `path`, and saves there as you type.

    Parameters
    ----------
    problem : Problem, path or the name of an example
    path : path of a CSV file
        If `sheet.csv` holds work for another problem, the table uses a new file and names it.
    id : str, optional
        The student's id, which goes into the file.
    passes, points, strict_ties, first, algorithm, cliques
        As for `grade`.
    feedback : {"where", "score", "full", "none"}
        What the Check button tells. With "none" there is no button.
    scoring : {"3.0", "2.0", "1.0"}, optional
        By default "3.0". It is "1.0" if both `id` and `points` are given without it, as they are
        in the notebooks that release 1.0 handed out.
    layout, labels
        As for `draw`.

    Examples
    --------
    >>> sheet = fm.answer_sheet("five-cell", "five.csv")
    >>> fm.grade("five-cell", sheet).score
    0.0
    """
    check_level(feedback, (*LEVELS, "none"))
    if Path(path).suffix.lower() != ".csv":
        raise InputError("an answer sheet is saved under a name ending in .csv.", path)
    algorithm = algorithm_of(problem, algorithm)
    problem = open_for(algorithm, problem, cliques)
    if scoring is None and id != "" and points is not None and algorithm == "fm":
        scoring = "1.0"
    rubric = Rubric(passes, points or {}, algorithm=algorithm)
    rubric = rubric.changed(None, None, strict_ties, scoring, first)
    return AnswerSheet(
        problem, Path(path).absolute(), rubric, str(id), feedback, Style(layout, labels)
    )
