"""Marking a class, and writing what the assistant and each student get."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ..basics.errors import InputError
from ..basics.text import PathLike, replacing, write_file
from ..marking.pages import render
from ..marking.sheet import Submission
from ..views.pictures.layouts import Style
from .assignment import load_assignment
from .class_table import split_tables
from .download_names import deliveries
from .feedback_table import feedback_rows
from .grades import GradesFile
from .matching import Owners, sort_files
from .progress import tracked
from .report import Outcome, Report
from .return_zip import RETURN, Marked, write_return
from .roster import file_name, read_groups
from .settings import Settings, read_settings, write_settings
from .student_work import MESSAGES, Marker
from .submissions import open_submissions

# A copy of any other kind gets the ending .txt, so that following a link runs no page or program.
SAFE_TO_OPEN = re.compile(r"\.(csv|tsv|txt|md|xlsx?|od[st]|numbers|docx?|pdf|png|jpe?g|heic|zip)")
UNSAFE_IN_LINK = re.compile(r"[^\w.-]")  # The # in "sheet #1.csv"


def grade_class(
    folder: PathLike,
    submissions: PathLike,
    output: PathLike,
    *,
    passes: int | None = None,
    points: Mapping[str, float] | None = None,
    strict_ties: bool | None = None,
    feedback: str | None = None,
    overwrite: bool = False,
    scoring: str | None = None,
    attempt: str | None = None,
    groups: PathLike | None = None,
    layout: str | None = None,
    labels: str | None = None,
    first: int | None = None,
) -> Report:
    """Mark a folder or zip of sheets, or one table with ids, against what `assign` wrote.

    `output` gets `grades.csv`, `unmatched.csv`, `report.html`, a page for each student in
    `feedback/`, a copy of their files in `handed-in/`, and `return.zip` for the course site.
    It keeps the rubric, `feedback`, `attempt` and `groups`, as the defaults of the next run.

    Parameters
    ----------
    folder, submissions, output : paths
    passes, points, strict_ties, scoring, first, layout, labels
        By default, the assignment's. See `assign`.
    feedback : {"full", "where", "score"}
        What the students' pages tell, as for `grade`.
    overwrite : bool
        Drop the scores that were set by hand in `grades.csv`. Otherwise they are kept.
    attempt : {"latest", "best"}
        Which of a student's attempts counts, where the names of files tell their order.
    groups : path, optional
        A table of ids with a column "group". The members of a group share one mark.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("roster.csv").write_text("id\\n007\\n008\\n")
    >>> _ = fm.assign("roster.csv", "hw1")
    >>> fm.grade_class("hw1", "hw1/keys", "marks")
    <Report: 2 of 2 students have a score, with mean 100% and median 100%. 0 flagged.>
    """
    assignment, out = load_assignment(folder), Path(output)
    last = read_settings(out, assignment)
    settings = Settings(
        last.rubric.changed(passes, points, strict_ties, scoring, first),
        feedback or last.feedback,
        attempt or last.attempt,
        read_groups(groups, assignment.students) if groups else last.groups,
    ).checked()
    style = Style(layout or assignment.layout, labels or assignment.style.labels)
    owners = Owners(assignment, settings.groups)
    marker = Marker(assignment, settings.rubric, owners, settings.feedback)
    _check_output(out, Path(submissions), Path(folder))
    grades, marked = GradesFile(out / "grades.csv", assignment, overwrite), {}
    with open_submissions(submissions) as files:
        handed_in, strays = sort_files(split_tables(deliveries(files), owners), owners)
        for id, student in tracked(list(assignment.students.items()), "Marking"):
            team = owners.team(id)
            own = handed_in.get(team[0], [])
            work = marker.work(own, team, settings.attempt)
            copies = [_copy(delivery.file, out, file_name(team[0])) for delivery in own]
            outcome = Outcome.of(student, work, [delivery.file.name for delivery in own], copies)
            outcome = grades.with_edits(outcome, [d.file.checksum for d in own], work.reasons)
            about = {"title": assignment.title, "student": outcome, "work": work, "style": style}
            about |= {"team": team, "message": MESSAGES[outcome.status]}
            write_file(page := out / outcome.page, render("homework", "feedback.html", **about))
            is_from_canvas = any(delivery.scheme == "Canvas" for delivery in own)
            table = list(feedback_rows(assignment.title, outcome, work)) if is_from_canvas else []
            marked[id] = Marked(outcome, page, table, own)
        unmatched = [
            Outcome("", "unmatched", files=[d.file.name], detail=why, copies=[_copy(d.file, out)])
            for d, why in strays
        ]
    rows = [one.row for one in marked.values()]
    report = Report(assignment.title, rows, unmatched, settings.rubric, str(settings))
    grades.write(report)
    write_settings(out, assignment, settings)
    write_file(out / "report.html", render("homework", "report.html", report=report, links=True))
    write_file(out / "unmatched.csv", report.unmatched_csv())
    return replace(report, returned=write_return(out / RETURN, marked, owners))


def _check_output(out: Path, submissions: Path, folder: Path) -> None:
    is_overwritten = submissions.resolve() == (out / RETURN).resolve()
    if is_overwritten or out.resolve().is_relative_to(submissions.resolve()):
        raise InputError("marks cannot go among the submissions. Choose another folder.", out)
    if out.resolve().is_relative_to(folder.resolve() / "students"):
        raise InputError("marks cannot go among what students receive.", out)


def _copy(file: Submission, out: Path, folder: str = "") -> str:
    """Copy `file` to where a link can open it, and return the link. Each version has a name."""
    if not file.checksum:
        return ""
    name = PurePosixPath(UNSAFE_IN_LINK.sub("_", PurePosixPath(file.name).name)[-50:])
    ending = "" if SAFE_TO_OPEN.fullmatch(name.suffix.lower()) else ".txt"
    copy = PurePosixPath("handed-in", folder, f"{file.checksum}-{name}{ending}")
    if not (out / copy).exists():
        with replacing(out / copy) as scratch, scratch.open("wb") as target:
            target.writelines(file.blocks())
    return str(copy)
