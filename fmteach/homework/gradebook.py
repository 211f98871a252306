"""Filling one column of a gradebook from Canvas, Moodle, D2L or Blackboard."""

import re
from fractions import Fraction
from pathlib import Path

from ..basics.errors import InputError, suggestion, warn
from ..basics.exact import THOUSANDS_OR_DECIMALS, Exact, number
from ..basics.table import Row, columns_named, folded, from_header
from ..basics.text import PathLike, write_file
from .gradebook_export import Export
from .grades import GradeRow, check_closed, read_grades
from .roster import Student, id_columns, is_points_row, match_rows, student_rows

EXCUSED = ("ex", "n/a")  # How Canvas shows a student who is excused, or was not set the work.
NO_SCORE = ("", "-", "needsgrading", "needsmarking", "inprogress")
POINTS_IN_HEADING = re.compile(r"(?:MaxPoints:|Total Pts:) *(\d+(?:[.,]\d+)*)")  # MaxPoints:20
AFTER_TITLE = re.compile(r"\(\d+\)$| Points Grade\b.*|\[Total Pts:.*")  # Homework 1 (81)
DECIMAL_COMMA = re.compile(r",\d\d?$")  # 20,00
WITH_THOUSANDS = re.compile(  # 1,500.00
    r"[1-9]\d{0,2}(?P<mark>[,.'’\s])\d{3}(?:(?P=mark)\d{3})*(?P<end>[.,]\d+)?"
)
ANONYMOUS = (
    'every student has N/A under "{}". Canvas writes that until the grades of an anonymous '
    "assignment are posted, and for students who were not set it. Post its grades, or turn off "
    "anonymous grading, and export again."
)


def fill_gradebook(
    grades: PathLike,
    export: PathLike,
    output: PathLike,
    *,
    column: str,
    out_of: float | str | None = None,
    overwrite: bool = False,
    include_review: bool = False,
    id_column: str | None = None,
) -> int:
    """Copy a gradebook's CSV export with the scores filled in, and say how many were.

    A student who has no score, whose score needs review, or who is excused is left as they were.
    Warnings list those students, and each score in the export that changes.

    Parameters
    ----------
    grades : path of `grades.csv`, or of the folder that `grade_class` wrote
    export, output : paths
    column : str
        The heading of the column to fill, or a part of it that no other heading has.
    out_of : number, optional
        Full marks. By default, what the export says they are.
    include_review : bool
        Also fill in the scores that wait for a person.
    id_column : str, optional
        The heading of the export's ids. By default, the column that finds the most students.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("grades.csv").write_text("id,score\\n007,0.95\\n008,1\\n")
    >>> _ = Path("export.csv").write_text("ID number,Homework 1\\n007,-\\n008,-\\n")
    >>> fm.fill_gradebook("grades.csv", "export.csv", "filled.csv", column="work 1", out_of=20)
    2
    >>> Path("filled.csv").read_text().splitlines()
    ['ID number,Homework 1', '007,19.00', '008,20.00']
    """
    path = Path(grades, "grades.csv") if Path(grades).is_dir() else Path(grades)
    entries, book = {entry.student.id: entry for entry in read_grades(path)}, Export(export)
    try:
        header, *rows = _student_table(book.rows, id_column or column)
        target = _column(header, column)
        most, point = _full_marks(header, rows, target, out_of)
        rows = student_rows(header, rows)
        students = [entry.student for entry in entries.values()]
        ids = _match_students(header, rows, target, students, id_column)
    except InputError as error:
        raise InputError(error.cause, export, error.line) from None
    old_values = {row.line: row.at(target) for row in rows if row.line in ids}
    if set(map(folded, old_values.values())) == {"n/a"}:
        raise InputError(ANONYMOUS.format(header.cells[target]), export)
    values, left_out, changed, stale = {}, [], [], []
    for line, old in old_values.items():
        entry = entries[ids[line]]
        if why := _why_left_out(entry, old, include_review):
            left_out.append(f"{_label(entry)}: {why}")
            continue
        points = round(Fraction((entry.score or 0) * most), 2)
        values[line] = f"{float(points):.2f}".replace(".", point)
        if folded(old) not in NO_SCORE and _points(old) != points:
            changed.append(f"{_label(entry)}: {old} becomes {values[line]}")
        if entry.awaits_answer:
            stale.append(_label(entry))
    check_closed(Path(output))
    write_file(output, book.with_column(target, values), overwrite)
    _warn("Left out", [*left_out, *_unmatched(entries, rows, ids, target)])
    _warn("Scores in the export that change", changed)
    _warn("Filled in as set by hand, though the rubric or their files have changed since", stale)
    return len(values)


def _unmatched(
    entries: dict[str, GradeRow], rows: list[Row], ids: dict[int, str], target: int
) -> list[str]:
    """Describe the students who are only in the grades, or only in the export."""
    found = set(ids.values())
    absent = [f"{_label(e)}: no row in the export" for id, e in entries.items() if id not in found]
    strangers = [" ".join(row.cells[:target][:3]).strip() for row in rows if row.line not in ids]
    return absent + [f"{who}: not in the grades" for who in strangers if who]


def _why_left_out(entry: GradeRow, old: str, include_review: bool) -> str:
    if folded(old) in EXCUSED:
        return f"the export has {old}"
    if entry.score is None:
        return f"no score ({entry.status})" if entry.status else "no score"
    if entry.is_provisional and not include_review:
        return f"needs review ({entry.status}). Settle it in grades.csv, or give --include-review"
    return ""


def _label(entry: GradeRow) -> str:
    label = f"{entry.student.id} {entry.student.name}".strip()
    return "".join(filter(str.isprintable, label))


def _warn(heading: str, lines: list[str]) -> None:
    if lines:
        text = "\n  ".join([f"{heading} ({len(lines)}):", *lines])
        warn(text)


def _student_table(rows: list[Row], heading: str) -> list[Row]:
    """Return the header and the rows under it. The header names ids, or else `heading`."""
    table = (
        from_header(rows, lambda row: row.filled > 1 and id_columns(row))
        or from_header(rows, lambda row: row.filled > 1 and _columns_matching(row, heading))
        or from_header(rows, lambda row: row.filled > 1)
    )
    if not table:
        raise InputError("it has no table of students. Export the gradebook as CSV.")
    return table


def _columns_matching(header: Row, wanted: str) -> list[int]:
    headings = list(map(folded, header.cells))
    found = [i for i, heading in enumerate(headings) if heading == folded(wanted)]
    titles = [folded(AFTER_TITLE.sub("", heading)) for heading in header.cells]
    found = found or [i for i, title in enumerate(titles) if title == folded(wanted)]
    # "Homework 1" must not find "Homework 10".
    part = re.compile(re.escape(folded(wanted)) + r"(?!(?<=\d)\d)")
    return found or [i for i, heading in enumerate(headings) if part.search(heading)]


def _column(header: Row, wanted: str) -> int:
    found = _columns_matching(header, wanted)
    if len(found) == 1 and found[0] not in id_columns(header):
        return found[0]
    names = "; ".join(header.cells[i] for i in found)
    cause = f'"{wanted}" must name one column of grades, but it fits: {names}.'
    absent = f'there is no column "{wanted}".{suggestion(wanted, header.cells)}'
    raise InputError(cause if found else absent, line=header.line)


def _full_marks(header: Row, rows: list[Row], target: int, out_of: object) -> tuple[Exact, str]:
    """Find the full marks, and the decimal point that the export uses."""
    heading, headings = header.cells[target], list(map(folded, header.cells))
    stated = POINTS_IN_HEADING.findall(heading)
    stated += [row.at(target) for row in rows if is_points_row(row)]
    if "maximumgrade" in headings:
        stated += [row.at(headings.index("maximumgrade")) for row in rows[:1]]
    if out_of is not None:
        stated.insert(0, str(out_of))
    full = stated[0] if stated else ""
    if (most := _points(full)) is None or most <= 0:
        cause = f'say what "{heading}" is out of, with --out-of.'
        if THOUSANDS_OR_DECIMALS.fullmatch(full):
            readings = f"{full.replace(',', '')} or {float(full.replace(',', '.')):g}"
            cause = f'full marks of "{full}" are ambiguous: they could be {readings}. So {cause}'
        raise InputError(cause)
    return most, "," if any(map(DECIMAL_COMMA.search, stated)) else "."


def _points(text: str) -> Exact | None:
    """Read a number that may have thousands separators. Give None if a comma is ambiguous."""
    if THOUSANDS_OR_DECIMALS.fullmatch(text):
        return None
    grouped = WITH_THOUSANDS.fullmatch(text)
    if grouped and (grouped["end"] or grouped["mark"] != "."):
        text = text.replace(grouped["mark"], "")
    return number(text)


def _match_students(
    header: Row, rows: list[Row], target: int, students: list[Student], id_column: str | None
) -> dict[int, str]:
    usual = columns_named(header, [id_column]) if id_column else id_columns(header)
    if id_column and not usual:
        raise InputError(f'there is no column "{id_column}".{suggestion(id_column, header.cells)}')
    ids = match_rows(rows, usual, students)
    if not ids and not id_column:
        # The ids have a heading of the school's own. Unlike scores, they do not repeat.
        filled = {i: [row.at(i) for row in rows if row.at(i)] for i in range(target)}
        unique = [i for i, cells in filled.items() if len(set(cells)) == len(cells)]
        ids = match_rows(rows, unique, students)
    if not ids:
        advice = "Name the column of ids with --id-column."
        raise InputError(f"no student here has an id or an email that the grades have. {advice}")
    return ids
