"""Reading `grades.csv` back, with the scores that a person has set in it."""

import hashlib
import re
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from ..basics.errors import InputError
from ..basics.exact import Exact, number
from ..basics.table import Row, columns_named, from_header, heading_key, read_table
from ..basics.text import read_bytes, read_text
from ..marking.scoring import percent
from .roster import Student, file_name

MAX_GRADES_BYTES = 200_000_000
COLUMNS = (
    *("id", "score", "status", "name", "errors", "misconceptions", "detail", "files", "aliases"),
    *("late", "submitted", "to_student", "stamp"),
)
BY_HAND = ("by-hand", "changed")
ACCEPTING = ("ok", "okay", "accept", "accepted", "marked", "by-hand", "by hand")
SCORE_ON_PAGE = re.compile(r"<b>Score: ([\d.]+%)</b>")  # As release 1.0 wrote it: Score: 85%
PROVISIONAL = ("check", "duplicate")  # The statuses whose score waits for a person.


class Stamp(NamedTuple):
    """What marking wrote in a row, and checksums of what it saw, so that a change shows."""

    status: str
    score: str
    problem: str
    files: str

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
    added: dict[str, str]  # What stands in columns of the instructor's own.

    @property
    def is_edited(self) -> bool:
        stamp = self.stamp
        return not stamp or (self.status, self.score) != (stamp.status, number(stamp.score))

    @property
    def awaits_answer(self) -> bool:
        """Check whether the student's files changed, and no person has edited the row since."""
        return self.status == "changed" and not self.is_edited

    @property
    def is_provisional(self) -> bool:
        return self.status in PROVISIONAL and not self.by_hand


def read_grades(path: Path) -> list[GradeRow]:
    table = read_table(path, MAX_GRADES_BYTES) or [Row(1, [])]
    header, *rows = from_header(table, lambda row: columns_named(row, ["score"])) or table
    ours = {heading_key(name): name for name in COLUMNS}
    names = [ours.get(heading_key(heading), heading) for heading in header.cells]
    names += [""] * (max(len(row.cells) for row in (header, *rows)) - len(names))
    names = [name or f"column {i}" for i, name in enumerate(names, 1)]
    if not {"id", "score"} <= set(names):
        raise InputError('the grades need the columns "id" and "score".', path, header.line)
    is_untouched = "stamp" not in names and _matches_checksum(path)
    entries: dict[str, GradeRow] = {}
    for row in rows:
        entry = _read_row(row, names, path)
        if (id := entry.student.id) in entries:
            raise InputError(f'the id "{id}" has two rows. Remove one.', path, row.line)
        by_hand = False if is_untouched else _is_set_by_hand(entry, path.parent)
        if id or entry.score is not None:
            entries[id] = entry._replace(by_hand=by_hand)
    return list(entries.values())


def _read_row(row: Row, names: list[str], path: Path) -> GradeRow:
    cells = dict.fromkeys(COLUMNS, "") | dict(zip(names, row.cells, strict=False))
    given = cells["score"]
    score = number(given.removesuffix("%"))
    if score is not None and given.endswith("%"):
        score = Fraction(score, 100)
    if given and (score is None or not 0 <= score <= 1):
        cause = f'a score is a number from 0 to 1, or a percentage such as 85%, not "{given}".'
        raise InputError(cause, path, row.line)
    student = Student(cells["id"], cells["name"], tuple(cells["aliases"].split(" | ")))
    parts = cells["stamp"].split("/")
    stamp = Stamp(*parts) if len(parts) == len(Stamp._fields) else None
    added = {name: text for name, text in cells.items() if text and name not in COLUMNS}
    status, files = cells["status"].lower().rstrip("."), cells["files"].split(" | ")
    if stamp and status not in ACCEPTING:  # A remark such as "ask her" does not accept it.
        status = stamp.status
    note = cells["to_student"]
    return GradeRow(row.line, student, score, status, None, stamp, files, note, added)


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
            return shown != {percent(float(entry.score))}
    return None


def check_closed(path: Path) -> None:
    """Refuse a file that is open in a spreadsheet, which could later save over our changes."""
    for lock in (f".~lock.{path.name}#", f"~${path.name}"):
        if path.with_name(lock).exists():
            cause = "it is locked, because it is open in Excel or another spreadsheet."
            advice = f"Save and close it, and run this again. If it is closed, delete {lock}."
            raise InputError(f"{cause} {advice}", path)
