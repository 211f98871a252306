"""Reading the class list: a simple table, or a gradebook as a course site exports it."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..basics.errors import InputError, suggestion
from ..basics.table import Row, columns_named, folded, from_header, heading_key, read_table
from ..basics.text import PathLike

MAX_STUDENTS = 50_000
MAX_ID_BYTES = 80  # Escaped for a file's name, it may grow to three times this.
# The first of these headings that a roster fills gives the ids. The others give aliases.
ID_HEADINGS = (
    *("id", "studentid", "studentnumber", "sid", "idnumber", "sisuserid", "sisloginid"),
    *("username", "netid", "login", "email", "emailaddress", "identifier"),
    # Add a new heading at the end. Otherwise it could change ids, and with them the problems.
    *("orgdefinedid", "canvasuserid", "userid", "loginid", "studentno", "studentidnumber"),
    *("matriculationnumber", "registrationnumber", "rollno", "rollnumber", "studentemail"),
)
GROUP_HEADINGS = ("group", "groupname", "groups", "team", "teamname")
NAME_HEADINGS = ("name", "fullname", "student", "studentname")
NAME_PART_HEADINGS = ("firstname", "givenname", "lastname", "surname", "familyname")
LOOKS_LIKE_ID = re.compile(r"\S*[\d@]\S*")  # s123, or ann@example.edu
ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d+")  # 1.23E+10
FLOAT_ID = re.compile(r"^(\d+)\.0$")  # 41001.0, as pandas saves a column that has an empty cell
CANVAS_TEST_STUDENT = ("student,test", "teststudent")  # Its "Student View" adds this account.
UNSAFE_IN_FILE_NAME = re.compile(  # The / in "a/b", or the c in "con"
    r"(?i)[^\w@+. -]|^[. ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))."
)


class Student(NamedTuple):
    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()  # What else other systems call them: an email, a login.


class IdIndex:
    """Finds an id by a name for it. A name that two students share finds neither."""

    def __init__(self, names: Iterable[tuple[str, str]]) -> None:
        self.exact: dict[str, set[str]] = {}
        self.bare: dict[str, set[str]] = {}
        for name, id in names:
            self.exact.setdefault(_key(name), set()).add(id)
            self.bare.setdefault(_without_zeros(_key(name)), set()).add(id)

    def get(self, name: str, exactly: bool = False) -> str | None:
        key = _key(name)
        ids = self.exact.get(key) or (not exactly and self.bare.get(_without_zeros(key)))
        return next(iter(ids)) if key and ids and len(ids) == 1 else None


def _key(name: str) -> str:
    return folded(name).removeprefix("#")  # D2L puts a # before every id.


def _without_zeros(key: str) -> str:
    """Ignore leading zeros, which a spreadsheet drops, and the ".0" that pandas adds."""
    return key.lstrip("0").removesuffix(".0")


def id_columns(header: Row) -> list[int]:
    return columns_named(header, ID_HEADINGS)


def is_points_row(row: Row) -> bool:
    return "pointspossible" in map(folded, row.cells)


def read_roster(path: PathLike, id_column: str | None = None) -> list[Student]:
    header, *rows = _roster_table(read_table(path), id_column, path)
    columns = columns_named(header, [id_column] if id_column else [])
    columns += [i for i in id_columns(header) if i not in columns]
    names = columns_named(header, NAME_HEADINGS)[:1] or columns_named(header, NAME_PART_HEADINGS)
    # Below its header, Canvas has rows about the assignments. They have no name and no id.
    rows = [row for row in student_rows(header, rows) if any(map(row.at, columns + names))]
    if not 0 < len(rows) <= MAX_STUDENTS:
        cause = f"a roster has from 1 to {MAX_STUDENTS:,} students, and this has {len(rows):,}."
        raise InputError(cause, path)
    if not id_column:
        columns.sort(key=lambda i: not any(row.at(i) for row in rows))
    heading, students, lines = header.cells[columns[0]], [], dict[str, int]()
    for row in rows:
        id, *aliases = (FLOAT_ID.sub(r"\1", row.at(column)) for column in columns)
        if not id_column and heading_key(heading) == "orgdefinedid":
            id = id.removeprefix("#")
        if why := _why_unusable(id, heading, lines.get(folded(id))):
            raise InputError(why, path, row.line)
        lines[folded(id)] = row.line
        name = " ".join(" ".join(map(row.at, names)).split())
        students.append(Student(id, name, tuple(filter(None, aliases))))
    return students


def student_rows(header: Row, rows: list[Row]) -> list[Row]:
    """Drop repeated headers, and the two rows of Canvas that are not students."""
    for column in columns_named(header, ["student"]):
        rows = [row for row in rows if folded(row.at(column)) not in CANVAS_TEST_STUDENT]
    return [row for row in rows if row.cells != header.cells and not is_points_row(row)]


def _roster_table(rows: list[Row], id_column: str | None, path: PathLike) -> list[Row]:
    """Return the header and the rows under it. A simple list of ids gets the header "id"."""
    wanted = [id_column] if id_column else ID_HEADINGS
    if table := from_header(rows, lambda row: columns_named(row, wanted)):
        return table
    is_list = rows and not any(any(row.cells[1:]) for row in rows)
    if is_list and not id_column and LOOKS_LIKE_ID.fullmatch(rows[0].at(0)):
        return [Row(0, ["id"]), *rows]
    widest: list[str] = max((row.cells for row in rows[:50]), key=len, default=[])
    advice = ' Head the column of ids "id", or name it with --id-column.'
    advice = suggestion(id_column, filter(None, widest)) if id_column else advice
    raise InputError(f'there is no column "{id_column or "id"}".{advice}', path)


def _why_unusable(id: str, heading: str, earlier: int | None) -> str | None:
    if not id:
        return f'this student has no "{heading}". Fill it in, or name another with --id-column.'
    if earlier:
        return f'the id "{id}" is on line {earlier} too. Every student needs their own.'
    if len(id.encode()) > MAX_ID_BYTES or not id.isprintable():
        return f"an id is one line of at most {MAX_ID_BYTES} bytes, and {id[:30]!r} is not."
    if ROUNDED_ID.fullmatch(id):
        return f'a spreadsheet has rounded an id to "{id}". Format the column as text.'
    return None


def match_rows(
    rows: list[Row], columns: Iterable[int], students: Iterable[Student]
) -> dict[int, str]:
    """Find the student on each line, by the one of `columns` that finds most students."""
    students = list(students)
    ids = IdIndex((student.id, student.id) for student in students)
    aliases = IdIndex((alias, student.id) for student in students for alias in student.aliases)
    ways = [
        {row.line: id for row in rows if (id := index.get(row.at(column)))}
        for column in columns
        for index in (ids, aliases)
    ]
    best = max(ways, key=len, default={})
    if any(len(way) == len(best) and way != best for way in ways):
        raise InputError("its columns of ids disagree on who is who. Keep only the roster's.")
    return best


def read_groups(path: PathLike, students: Mapping[str, Student]) -> dict[str, list[str]]:
    """Read the members of each group, by the group's name."""
    if not (table := from_header(read_table(path), lambda row: columns_named(row, GROUP_HEADINGS))):
        raise InputError('the table of groups needs a column "group", and one of ids.', path)
    header, column = table[0], min(columns_named(table[0], GROUP_HEADINGS))
    rows = [row for row in table if row.at(column) and row.cells != header.cells]
    if not rows:
        raise InputError("nobody is in a group. Fill in the column, or give no groups.", path)
    others = id_columns(header) or [i for i in range(len(header.cells)) if i != column]
    try:
        members = match_rows(rows, others, students.values())
    except InputError as error:
        raise InputError(error.cause, path, header.line) from None
    names: dict[str, str] = {}  # Each name as it is first written.
    group_by_id: dict[str, str] = {}
    for row in rows:
        if row.line not in members:
            cause = "no id on this line is in the assignment. Mend the line, or remove it."
            raise InputError(cause, path, row.line)
        name = names.setdefault(folded(row.at(column)), row.at(column))
        if group_by_id.setdefault(id := members[row.line], name) != name:
            raise InputError(f'"{id}" is in two groups. Remove one line.', path, row.line)
    groups: dict[str, list[str]] = {}
    for id, name in sorted(group_by_id.items()):
        groups.setdefault(name, []).append(id)
    return groups


def file_name(id: str) -> str:
    """Escape `id`, so that every file system accepts it and it cannot lead out of its folder."""
    return UNSAFE_IN_FILE_NAME.sub(lambda c: "%" + c[0].encode().hex("%").upper(), id)
