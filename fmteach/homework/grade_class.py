"""Marking a class, and writing what the assistant and each student get."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from ..basics.errors import InputError, one_of
from ..basics.text import PathLike, replacing, write_file
from ..marking.feedback import check_level
from ..marking.pages import render
from ..marking.sheet import Submission
from ..views.pictures.layouts import Style
from .assignment import load_assignment
from .download_names import deliveries
from .grades import GradesFile
from .matching import Owners, sort_files
from .progress import tracked
from .report import Outcome, Report
from .roster import file_name, read_groups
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
    feedback: str = "full",
    overwrite: bool = False,
    scoring: str | None = None,
    attempt: str = "latest",
    groups: PathLike | None = None,
    layout: str | None = None,
    labels: str | None = None,
) -> Report:
    """Mark a folder or zip of sheets against what `assign` wrote in `folder`.

    `output` gets `grades.csv`, `unmatched.csv`, `report.html`, a page for each student in
    `feedback/`, and a copy of their files in `handed-in/`.

    Parameters
    ----------
    folder, submissions, output : paths
    passes, points, strict_ties, scoring, layout, labels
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
    check_level(feedback)
    attempt = one_of("attempt", attempt, ("latest", "best"))
    assignment, out = load_assignment(folder), Path(output)
    rubric = assignment.rubric.changed(passes, points, strict_ties, scoring)
    style = Style(layout or assignment.layout, labels or assignment.style.labels)
    owners = Owners(assignment, read_groups(groups, assignment.students) if groups else {})
    marker = Marker(assignment, rubric, owners, feedback)
    _check_output(out, Path(submissions), Path(folder))
    grades, outcomes = GradesFile(out / "grades.csv", assignment, overwrite), []
    with open_submissions(submissions) as files:
        handed_in, strays = sort_files(deliveries(files), owners)
        for id, student in tracked(list(assignment.students.items()), "Marking"):
            team = owners.team(id)
            own = handed_in.get(team[0], [])
            work = marker.work(own, team, attempt)
            copies = [_copy(delivery.file, out, file_name(team[0])) for delivery in own]
            outcome = Outcome.of(student, work, [delivery.file.name for delivery in own], copies)
            outcome = grades.with_edits(outcome, [d.file.checksum for d in own], work.reasons)
            outcomes.append(outcome)
            about = {"title": assignment.title, "student": outcome, "work": work, "style": style}
            page = render("homework", "feedback.html", **about, message=MESSAGES[outcome.status])
            write_file(out / outcome.page, page)
        unmatched = [
            Outcome("", "unmatched", files=[d.file.name], detail=why, copies=[_copy(d.file, out)])
            for d, why in strays
        ]
    report = Report(assignment.title, outcomes, unmatched, rubric)
    grades.write(report)
    write_file(out / "report.html", render("homework", "report.html", report=report, links=True))
    write_file(out / "unmatched.csv", report.unmatched_csv())
    return report


def _check_output(out: Path, submissions: Path, folder: Path) -> None:
    if out.resolve().is_relative_to(submissions.resolve()):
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
