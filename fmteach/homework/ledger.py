"""Writing `grades.csv` again without losing what a person has entered in it."""

import warnings
import zlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..basics.errors import InputError, InputWarning
from ..basics.text import read_bytes, write_file
from ..basics.words import listing
from ..marking.scoring import percent
from .assignment import Assignment
from .grades import MAX_GRADES_BYTES, GradeRow, Stamp, check_closed, read_grades
from .report import Outcome, Report
from .roster import IdIndex


class GradesFile:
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
            warnings.warn(f"Scores set by hand are dropped: {scores}.", InputWarning, stacklevel=4)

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

    def with_edits(self, row: Outcome, checksums: list[str]) -> Outcome:
        """Add to `row` what a person wrote in its earlier version, and stamp it."""
        files = _checksum(sorted(set(checksums)))
        if earlier := self.earlier.get(row.id):
            row = replace(row, to_student=earlier.to_student, added=earlier.added)
            score = round(float(earlier.score or 0), 6)
            if earlier.by_hand or (earlier.by_hand is None and score != row.score):
                row = _by_hand(row, score, _has_changed(earlier, files, row.files))
        given = "" if row.score is None else str(row.score)
        stamp = Stamp(row.status, given, self._problem_checksum(row.id), files)
        return replace(row, stamp=str(stamp))

    def write(self, report: Report) -> None:
        had_files = {id for id, earlier in self.earlier.items() if any(earlier.files)}
        if gone := [row.id for row in report.rows if row.id in had_files and not row.files]:
            warning = f"The files of {listing(gone)} were there last time, and are not now."
            advice = "Give all the submissions each time, and not only the late ones."
            warnings.warn(f"{warning} {advice}", InputWarning, stacklevel=3)
        if self._on_disk() != self.content:
            raise InputError("it was saved while marking ran, and is kept. Mark again.", self.path)
        write_file(self.path, report.grades_csv())


def _has_changed(earlier: GradeRow, checksum: str, names: list[str]) -> bool:
    if not earlier.stamp:  # Release 1.0 kept only the names.
        return bool(earlier.status) and not set(names) <= set(earlier.files)
    return earlier.awaits_answer or earlier.stamp.files != checksum


def _by_hand(row: Outcome, score: float, has_changed: bool) -> Outcome:
    found = row.status if row.score is None else f"{percent(row.score)}, {row.status}"
    since = " The student's files have changed since." if has_changed else ""
    detail = f"Set by hand.{since} Marking alone gives: {found}. {row.detail}".strip()
    return replace(row, score=score, status="changed" if has_changed else "by-hand", detail=detail)


def _checksum(texts: Iterable[str]) -> str:
    return f"{zlib.crc32(','.join(texts).encode()):08x}"
