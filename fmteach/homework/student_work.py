"""Marking what one student or group handed in. Anything unusual is flagged for a person."""

import json
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..basics.errors import InputError
from ..basics.words import listing
from ..marking.mark import Mark, mark_answers
from ..marking.rubric import Rubric
from ..marking.scoring import percent
from ..marking.sheet import Sheet, Submission, read_sheet
from .assignment import Assignment
from .download_names import Delivery, attempts
from .matching import Owners
from .other_problem import OtherProblemFinder

MAX_MARKED = 10  # The limit on one student's attempts, and on the sheets in one attempt.
# Each status, the most urgent first, with its message. No message names or accuses another student.
MESSAGES = {
    "changed": "Your files or the points have changed since this score was set. It may change too.",
    "other-problem": "This sheet seems to answer another problem. Please see your instructor.",
    "other-id": "The id in this sheet is not yours. Please see your instructor.",
    "duplicate": "You handed in more than one sheet. Your instructor decides which counts.",
    "check": "A part of what you handed in could not be read, so this score may change.",
    "unreadable": "Your file could not be read, so it has no score yet.",
    "unmatched": "Neither your email nor an id in your sheet is on the roster.",
    "blank": "The sheet that you handed in has no answers in it.",
    "missing": "No sheet of yours was found. If you handed one in, tell your instructor.",
    "by-hand": "",
    "marked": "",
}


@dataclass(frozen=True)
class Work:
    """An attempt. It has a score only if it is clear which sheet counts, and whose that is."""

    status: str
    files: list[Delivery] = field(default_factory=list)
    marks: list[tuple[str, Mark]] = field(default_factory=list)
    score: float | None = None
    reasons: tuple[str, ...] = ()  # What could not be read, for the student too.
    remarks: tuple[str, ...] = ()  # For the instructor alone.

    @property
    def detail(self) -> str:
        return " ".join(self.reasons + self.remarks)

    @property
    def summary(self) -> str:
        names = listing((delivery.file.name for delivery in self.files), 3)
        return f"{names} ({self.status if self.score is None else percent(self.score)})"

    def remark(self, *remarks: str) -> "Work":
        return replace(self, remarks=self.remarks + remarks)


class Marker:
    def __init__(self, assignment: Assignment, rubric: Rubric, owners: Owners, level: str) -> None:
        self.assignment, self.rubric, self.owners = assignment, rubric, owners
        self.other_problems, self.level = OtherProblemFinder(assignment, rubric), level

    def work(self, files: list[Delivery], team: list[str], attempt: str = "latest") -> Work:
        """Mark the attempts, and return the one that counts."""
        if not files:
            return Work(
                "missing", remarks=("No file with answers has this id in it or in its path.",)
            )
        made = attempts(files)
        tries = [self._attempt(files, team) for files in made[-MAX_MARKED:]]
        return tries[0] if len(tries) == 1 else _chosen_attempt(tries, attempt, len(made))

    def _attempt(self, files: list[Delivery], team: list[str]) -> Work:
        distinct = list({d.file.checksum or d.file.name: d.file for d in files}.values())
        try:
            sheet = read_sheet(distinct)
            mark = self._mark(sheet, team)
        except InputError as error:
            return Work("unreadable", files, reasons=(str(error),))
        answers = mark.assessment.answers
        if answers.is_for_other_algorithm:
            return Work("other-problem", files, reasons=tuple(mark.review))
        name = str(answers.source or sheet.source)
        work = Work("marked", files, [(name, mark)], reasons=tuple(mark.review))
        work = self._flag_other_student(work, sheet, team)
        if work.status != "marked":
            return work.remark(f"It would score {percent(mark.score)}.")
        if mark.review and len(distinct) > 1 and len(marks := self._mark_each(distinct, team)) > 1:
            return _with_several_sheets(replace(work, marks=marks), len(distinct))
        if mark.assessment.is_blank:
            return _with_blank_sheet(work, sheet)
        return replace(work, status="check" if mark.review else "marked", score=mark.score)

    def _flag_other_student(self, work: Work, sheet: Sheet, team: list[str]) -> Work:
        """Flag a sheet that answers the problem of another student, or has their id."""
        ((name, mark),) = work.marks
        if other := self.other_problems.better_fit(mark, team):
            work = replace(work, status="other-problem", reasons=())  # That explains the misfits.
            work = work.remark(f"{name} fits the problem of {self._label(other)}.")
        if (claimed := self.owners.named(sheet.id)) and claimed not in team:
            work = work if other else replace(work, status="other-id")
            work = work.remark(f"{sheet.source} has the id of {self._label(claimed)} in it.")
        return work

    def _label(self, id: str) -> str:
        return f"{id} {self.assignment.students[id].name}".strip()

    def _mark(self, sheet: Sheet, team: list[str]) -> Mark:
        """Mark the sheet. A group may work the problem of any of its members."""
        problems = [self.assignment.placed(id) for id in sorted(team)]
        read = ((problem, sheet.answers(problem, self.rubric.algorithm)) for problem in problems)
        marks = (mark_answers(*one, self.rubric, self.level) for one in read)
        return max(marks, key=lambda mark: mark.score)

    def _mark_each(self, files: list[Submission], team: list[str]) -> list[tuple[str, Mark]]:
        """Mark each file that has answers on its own."""
        marks = []
        for file in files[:MAX_MARKED]:
            with suppress(InputError):  # The mark of all the files together reports it.
                marks.append((file.name, self._mark(read_sheet([file]), team)))
        return [(name, mark) for name, mark in marks if not mark.assessment.is_blank]


def _chosen_attempt(tries: list[Work], attempt: str, made: int) -> Work:
    """Choose the "latest" or the "best" of `tries`, which are the last of `made` attempts."""
    chosen = tries[-1]
    if attempt == "best":
        chosen = max(reversed(tries), key=lambda work: (work.score or 0, _is_final(work)))
    others = [work for work in tries if work is not chosen]
    rest = "; ".join(work.summary for work in others)
    chosen = chosen.remark(f"This is the {attempt} of {made} attempts. Others: {rest}.")
    if chosen.status == "blank" and any(work.status != "blank" for work in others):
        return replace(chosen, status="duplicate", score=None)
    unsure = made > len(tries) or not all(map(_is_final, others))
    if attempt == "best" and unsure and chosen.status == "marked" and chosen.score != 1:
        return replace(chosen, status="check").remark("One of them may be better.")
    return chosen


def _with_blank_sheet(work: Work, sheet: Sheet) -> Work:
    used = (file.name for file in sheet.notebooks if _is_used(file))
    notebooks = (f"{name}: this notebook may hold answers, and is not read." for name in used)
    if reasons := (*work.reasons, *notebooks):  # The answers may be in what was not read.
        work = replace(work, status="unreadable", marks=[], reasons=reasons)
        return work.remark("The sheet is blank.")
    return replace(work, status="blank", score=0.0).remark("The sheet has no answers.")


def _is_used(notebook: Submission) -> bool:
    """Check whether a notebook was run or added to. Our own cells have ids such as "cell-0"."""
    try:
        cells = json.loads(notebook.read())["cells"]
        return any(cell.get("outputs") or not cell["id"].startswith("cell-") for cell in cells)
    except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return True


def _with_several_sheets(work: Work, files: int) -> Work:
    """Flag several sheets of which none is called final, unless all have full marks."""
    scores = {mark.score for _, mark in work.marks}
    all_read = len(work.marks) == files and not any(m.review for _, m in work.marks)
    if scores == {1} and all_read:
        return Work("marked", work.files, work.marks[:1], 1.0)
    each = [f"{name} would score {percent(mark.score)}." for name, mark in work.marks]
    agreed = scores.pop() if len(scores) == 1 else None
    return replace(work, status="duplicate", score=agreed).remark(*each)


def _is_final(work: Work) -> bool:
    return work.status in ("marked", "blank")
