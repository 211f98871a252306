"""Reading `grades.csv`, and writing it again without losing what a person has entered."""

import hashlib
import re
import unicodedata
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ..basics.errors import InputError, warn
from ..basics.exact import Exact, apart, number
from ..basics.table import Row, columns_named, from_header, heading_key, read_table
from ..basics.text import read_bytes, read_text, write_file
from ..basics.words import listing
from ..marking.scoring import percent
from .assignment import Assignment
from .report import COLUMNS, Outcome, Report
from .roster import IdIndex, Student, file_name

MAX_GRADES_BYTES = 200_000_000
BY_HAND = ("by-hand", "changed")
ACCEPTING = ("ok", "okay", "accept", "accepted", "marked", "by-hand", "by hand")
SCORE_ON_PAGE = re.compile(r"<b>Score: ([\d.]+%)</b>")  # As release 1.0 wrote it: Score: 85%
PROVISIONAL = ("check", "duplicate")  # The statuses whose score waits for a person.
TYPED = "typed"
DECIMALS = re.compile(r"(?<=[.,])\d+")  # 13 in 94.13%
USUAL_DECIMALS = 2  # Of a spreadsheet's formats 94% and 0.94.
MIN_ROUNDED_ROWS = 3  # With fewer decimals, this many rows must show that the column was rounded.


class Stamp(NamedTuple):
    """The status and score that marking wrote in a row, with checksums to detect changes."""

    status: str
    score: str
    problem: str
    files: str
    review: str = ""  # A checksum of the reasons for review, or TYPED. Release 2.0 wrote none.

    def __str__(self) -> str:
        return "/".join(self)


class GradeRow(NamedTuple):
    line: int
    student: Student
    score: Exact | None
    status: str
    by_hand: bool | None  # None if that is not known.
    stamp: Stamp | None
    files: list[str]
    to_student: str
    added: dict[str, str]  # The entries of the columns that the instructor added.
    decimals: int  # How many the score is written with. 94% has two.
    detail: str

    @property
    def is_rounded(self) -> bool:
        """Check whether the score is the one that marking wrote, with fewer digits."""
        written = number(self.stamp.score) if self.stamp else None
        return written != self.score and self.could_be(written)

    def could_be(self, score: Exact | None) -> bool:
        """Check whether this row's score equals `score`, as far as it is written."""
        if score is None or self.score is None:
            return False
        return apart(score, self.score) <= Fraction(1, 2 * 10**self.decimals)

    @property
    def is_accepted(self) -> bool:
        """Check whether a score that was set by hand is the one that marking gave."""
        if not self.stamp or self.score != number(self.stamp.score):
            return False
        if self.stamp.status in BY_HAND and not self.stamp.review:  # Release 2.0 says it in words.
            return f"alone gives: {percent(float(self.score or 0))}," in self.detail
        return self.stamp.review != TYPED

    @property
    def is_edited(self) -> bool:
        stamp = self.stamp
        return not stamp or (self.status, self.score) != (stamp.status, number(stamp.score))

    @property
    def awaits_answer(self) -> bool:
        """Check whether the work or the rubric changed, and nobody has edited the row since."""
        return self.status == "changed" and not self.is_edited

    @property
    def is_provisional(self) -> bool:
        return self.status in PROVISIONAL and not self.by_hand


def read_grades(path: Path) -> list[GradeRow]:
    table = read_table(path, MAX_GRADES_BYTES) or [Row(1, [])]
    header, *rows = from_header(table, lambda row: columns_named(row, ["score"])) or table
    names = _column_names(header, rows)
    if not {"id", "score"} <= set(names):
        raise InputError('the grades need the columns "id" and "score".', path, header.line)
    is_untouched = "stamp" not in names and _matches_checksum(path)
    entries: dict[str, GradeRow] = {}
    for entry in _without_rounding([_read_row(row, names, path) for row in rows]):
        if (id := entry.student.id) in entries:
            raise InputError(f'the id "{id}" has two rows. Remove one.', path, entry.line)
        by_hand = False if is_untouched else _is_set_by_hand(entry, path.parent)
        if id or entry.score is not None:
            entries[id] = entry._replace(by_hand=by_hand)
    return list(entries.values())


def _column_names(header: Row, rows: list[Row]) -> list[str]:
    ours = {heading_key(name): name for name in COLUMNS}
    names = [ours.get(heading_key(heading), heading) for heading in header.cells]
    names += [""] * (max(len(row.cells) for row in (header, *rows)) - len(names))
    return [name or f"column {i}" for i, name in enumerate(names, 1)]


def _without_rounding(entries: list[GradeRow]) -> list[GradeRow]:
    """Restore the scores that a spreadsheet rounded. A 1 that is typed over 0.9413 is kept."""
    longest = max((entry.decimals for entry in entries), default=0)
    rounded = [entry for entry in entries if entry.is_rounded]
    is_whole_column = sum(entry.decimals == longest for entry in rounded) >= MIN_ROUNDED_ROWS
    fewest = min(longest, USUAL_DECIMALS) if is_whole_column else USUAL_DECIMALS
    rounded = [entry for entry in rounded if entry.decimals >= fewest]
    if doubtful := [e.student.id for e in rounded if e.decimals < max(longest, USUAL_DECIMALS)]:
        cause = (
            f"The scores of {listing(doubtful)} are the old ones rounded, so they do not change."
        )
        advice = "To set such a score by hand, add digits, as in 94.000%."
        warn(f"{cause} {advice}")
    exact = {entry.line: number(entry.stamp.score) for entry in rounded if entry.stamp}
    return [entry._replace(score=exact.get(entry.line, entry.score)) for entry in entries]


def _read_row(row: Row, names: list[str], path: Path) -> GradeRow:
    cells = dict.fromkeys(COLUMNS, "") | dict(zip(names, row.cells, strict=False))
    given = cells["score"]
    score = number(given.removesuffix("%"))
    decimals = len("".join(DECIMALS.findall(given)))
    if score is not None and given.endswith("%"):
        score, decimals = Fraction(score, 100), decimals + 2
    if given and (score is None or not 0 <= score <= 1):
        cause = f'a score is a number from 0 to 1, or a percentage such as 85%, not "{given}".'
        raise InputError(cause, path, row.line)
    student = Student(cells["id"], cells["name"], tuple(cells["aliases"].split(" | ")))
    parts = cells["stamp"].split("/")
    stamp = Stamp(*parts) if len(parts) in (4, 5) else None
    added = {name: text for name, text in cells.items() if text and name not in COLUMNS}
    status = unicodedata.normalize("NFKC", cells["status"]).lower().rstrip(".")
    files = cells["files"].split(" | ")
    if stamp and status not in ACCEPTING:  # A remark such as "ask her" does not accept it.
        status = stamp.status
    note, detail = cells["to_student"], cells["detail"]
    return GradeRow(
        row.line, student, score, status, None, stamp, files, note, added, decimals, detail
    )


def _matches_checksum(path: Path) -> bool:
    """Check the checksum of the whole file, which release 1.0 wrote in place of stamps."""
    with suppress(InputError):  # Without it, each score is compared with its feedback page.
        written = read_text(path.with_name(".grades.sha256"))
        return written == hashlib.sha256(read_bytes(path)).hexdigest()
    return False


def _is_set_by_hand(entry: GradeRow, folder: Path) -> bool | None:
    """Compare the score with the row's stamp, or else with the student's feedback page."""
    if entry.score is None:
        return False
    if entry.stamp:
        return entry.is_edited or entry.status in BY_HAND
    if entry.status not in ("marked", "blank", "", *PROVISIONAL):
        return True
    for id in (entry.student.id, *(entry.student.id.zfill(n) for n in range(2, 16))):
        if (page := folder / "feedback" / f"{file_name(id)}.html").is_file():
            shown = set(SCORE_ON_PAGE.findall(read_text(page)))
            if entry.decimals == USUAL_DECIMALS and len(shown) == 1:
                return not entry.could_be(Fraction(shown.pop().removesuffix("%")) / 100)
            return shown != {percent(float(entry.score))}
    return None


def check_closed(path: Path) -> None:
    """Refuse a file that is open in a spreadsheet, which could later save over our changes."""
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if (path.parent / lock).exists():
            cause = "it is locked, because it is open in Excel or another spreadsheet."
            advice = f"Save and close it, and run this again. If it is closed, delete {lock}."
            raise InputError(f"{cause} {advice}", path)


class GradesFile:
    """The `grades.csv` of an earlier run. Its scores that were set by hand are kept."""

    def __init__(self, path: Path, assignment: Assignment, overwrite: bool) -> None:
        self.path, self.problems = path, assignment.problems
        self.content = self._on_disk()
        self.earlier: dict[str, GradeRow] = {}
        if not self.content:
            return
        write_file(path, self.content)  # If the file is locked, fail before any other changes.
        if overwrite:
            self._warn_of_dropped_scores()
        else:
            self._keep_earlier_rows(read_grades(path))

    def _on_disk(self) -> bytes:
        check_closed(self.path)
        return read_bytes(self.path, MAX_GRADES_BYTES) if self.path.exists() else b""

    def _warn_of_dropped_scores(self) -> None:
        try:
            lost = [entry for entry in read_grades(self.path) if entry.by_hand]
        except InputError:  # The person asked to replace the file, so it may be damaged.
            return
        if lost:
            scores = ", ".join(f"{e.student.id} ({percent(float(e.score or 0))})" for e in lost)
            warn(f"Scores set by hand are dropped: {scores}.")

    def _keep_earlier_rows(self, entries: list[GradeRow]) -> None:
        ids = IdIndex((id, id) for id in self.problems)
        for entry in entries:
            id = ids.get(entry.student.id)
            if id in self.earlier:
                raise InputError(f'the id "{id}" has two rows. Remove one.', self.path, entry.line)
            if id and (not entry.stamp or entry.stamp.problem == self._problem_checksum(id)):
                self.earlier[id] = entry
            elif entry.by_hand is not False:
                raise InputError(
                    f'the score of "{entry.student.id}" was set by hand, but the id or its problem '
                    "is not in this assignment. Mend the id, choose another folder, or drop all "
                    "scores set by hand with overwrite=True (--force).",
                    self.path,
                    entry.line,
                )

    def _problem_checksum(self, id: str) -> str:
        problem = self.problems[id]
        nets = (f"{' '.join(net.cells)} {net.weight}" for net in problem.nets)
        return _checksum([*map(str, problem.areas.values()), *nets, *problem.start])

    def with_edits(self, row: Outcome, checksums: list[str], reasons: Iterable[str]) -> Outcome:
        """Add to `row` what a person wrote in its earlier version, and stamp it."""
        files, review = _checksum(sorted(set(checksums))), _checksum(reasons)
        if earlier := self.earlier.get(row.id):
            row = replace(row, to_student=earlier.to_student, added=earlier.added)
            score = round(float(earlier.score or 0), 6)
            if earlier.by_hand or (earlier.by_hand is None and score != row.score):
                row, review = _with_decision(row, earlier, files, review)
        given = "" if row.score is None else str(row.score)
        stamp = Stamp(row.status, given, self._problem_checksum(row.id), files, review)
        return replace(row, stamp=str(stamp))

    def write(self, report: Report) -> None:
        had_files = {id for id, earlier in self.earlier.items() if any(earlier.files)}
        if gone := [row.id for row in report.rows if row.id in had_files and not row.files]:
            warning = f"The files of {listing(gone)} were there last time, and are not now."
            advice = "Give all the submissions each time, and not only the late ones."
            warn(f"{warning} {advice}")
        if moved := [row.id for row in report.rows if _was_rescored(row, self.earlier.get(row.id))]:
            warning = f"The scores of {listing(moved)} differ from those that release 2.0 wrote."
            advice = "It did not record options such as --points. If you used any, give them again."
            warn(f"{warning} {advice}")
        if self._on_disk() != self.content:
            raise InputError("it was saved while marking ran, and is kept. Mark again.", self.path)
        write_file(self.path, report.grades_csv())


def _was_rescored(row: Outcome, earlier: GradeRow | None) -> bool:
    """Check whether the same files now get another score than release 2.0 gave them."""
    if not earlier or not earlier.stamp or earlier.stamp.review:
        return False
    has_same_files = earlier.stamp.files == Stamp(*row.stamp.split("/")).files
    return has_same_files and earlier.score is not None and row.score != float(earlier.score)


def _has_changed(earlier: GradeRow, checksum: str, names: list[str]) -> bool:
    if not earlier.stamp:  # Release 1.0 kept only the names.
        return bool(earlier.status) and not set(names) <= set(earlier.files)
    return earlier.awaits_answer or earlier.stamp.files != checksum


def _with_decision(row: Outcome, earlier: GradeRow, files: str, review: str) -> tuple[Outcome, str]:
    """Apply a person's decision to `row`. Also return the `review` part of its stamp.

    A typed score stays. An accepted one follows the rubric, unless there is more to review.
    """
    score = round(float(earlier.score or 0), 6)
    if _has_changed(earlier, files, row.files):
        why = "The student's files or the rubric have changed since it was set by hand."
        return _by_hand(row, score, "changed", why), TYPED
    if not (earlier.stamp and earlier.is_accepted):
        return _by_hand(row, score, "by-hand", "Set by hand."), TYPED
    accepted = earlier.stamp.review or review
    has_more_to_review = row.status in PROVISIONAL and review != earlier.stamp.review
    if row.score is None or (row.score != score and has_more_to_review):
        return _by_hand(row, score, "changed", "Accepted under another rubric."), TYPED
    return _by_hand(row, row.score, "by-hand", "Accepted by hand."), accepted


def _by_hand(row: Outcome, score: float, status: str, why: str) -> Outcome:
    found = row.status if row.score is None else f"{percent(row.score)}, {row.status}"
    detail = f"{why} Marking alone gives: {found}. {row.detail}".strip()
    return replace(row, score=score, status=status, detail=detail)


def _checksum(texts: Iterable[str]) -> str:
    return f"{zlib.crc32(','.join(texts).encode()):08x}"
