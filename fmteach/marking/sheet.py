"""Finding the answer sheet among the files that a student handed in."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from ..basics.archive import ZIP, member_blocks, open_zip, unpacked_size
from ..basics.errors import InputError, InputWarning
from ..basics.table import Row, folded, from_header, table_text, tidy_rows
from ..basics.workbook import MAX_UNPACKED, OLD_OFFICE, worksheets
from ..core.problem import Problem
from ..problems.sheet import HEADINGS
from .answers import Answers, ReviewReason
from .reading.attempts import read_answers
from .reading.headings import columns_of, count_headings, with_symbol
from .reading.tables import Tab, tables_of
from .reading.text import MAX_SHEET_ROWS, has_header, text_rows

MAX_SHEET_BYTES = 1_000_000
MAX_ZIPPED_FILES = 100
COUNTERS = ("pass", "step")
SYSTEM_FILE = re.compile(  # .DS_Store
    r"(^|/)(__MACOSX/|\.ipynb_checkpoints/|\.git/|\._|~\$|\.~lock|\.DS_Store|Thumbs\.db|desktop\.ini)"
)
HANDED_OUT = re.compile(r"(?i)(\.toml|\.ipynb|problem( ?\(\d+\)|-\d+)?\.html)$")  # problem (1).html
PICTURE_PART = re.compile(r"xl/media/|Pictures/.")  # xl/media/image1.png
TEXT_STYLE = re.compile(r"\*\*|\\textbf|\\hline|──|<table|--\+")  # **2**
ID_IN_TITLE = re.compile(r"(?i)\bid *[:=\t][: \t]*(\S+)")  # ID: 007
KIND_BY_START = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8|RIFF....WEBP|II\*\0|MM\0\*|....ftyp(hei|mif|avif)": "a picture",
    rb"\{\\rtf": "a Word or RTF document",
    rb"Rar!|7z\xbc\xaf|\x1f\x8b": "an archive other than zip",
}
KIND_BY_ZIP_PART = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
    "Index/Document.iwa": "a Numbers or Pages document",
}
NO_HEADER = (
    "this is not an answer sheet: no row has headings such as step, moved, G and cut. "
    "Start from the blank sheet."
)


@dataclass
class Submission:
    """A file that a student handed in."""

    name: str  # Its path inside the folder or zip.
    blocks: Callable[[], Iterator[bytes]]

    def read(self) -> bytes:
        content = b""
        for block in self.blocks():
            content += block
            if len(content) > MAX_SHEET_BYTES:
                raise InputError(f"the file is larger than the limit of {MAX_SHEET_BYTES:,} bytes.")
        return content

    @cached_property
    def checksum(self) -> str:
        """Compute a checksum of the content, whatever its size."""
        crc = 0
        try:
            for block in self.blocks():
                crc = zlib.crc32(block, crc)
        except InputError:  # Marking reports it when it reads the file.
            return ""
        return f"{crc:08x}"


@dataclass(frozen=True)
class Sheet:
    """What a student handed in, before it is read against a problem."""

    source: object
    id: str
    tabs: tuple[Tab, ...]
    unread: tuple[str, ...] = ()  # Each file that holds no sheet, and why.
    notebooks: tuple[Submission, ...] = ()  # These are not read, because they were handed out.

    def answers(self, problem: Problem, algorithm: str = "fm") -> Answers:
        _check_length((tab.rows for tab in self.tabs), self.source)
        answers = read_answers(self.tabs, problem, algorithm)
        if not answers.columns and not answers.is_for_other_algorithm:
            raise InputError(" ".join([NO_HEADER, *self.unread]), self.source)
        files = (ReviewReason("file", why, always=True) for why in self.unread)
        return replace(answers, review=(*files, *answers.review))

    def as_typed(
        self, problem: Problem, columns: Sequence[str], algorithm: str
    ) -> list[list[str]] | None:
        """Return the rows under `columns` unchanged, or None if the sheet holds more than that."""
        tables = [t for tab in self.tabs for t in tables_of(tab, problem, algorithm) if t.columns]
        if len(tables) != 1 or self.unread:
            return None
        found, rows = with_symbol(tables[0].columns, algorithm), tables[0].rows
        shown = {i for name, i in found.items() if name in (*columns, "id")}
        if any(cell for row in rows for i, cell in enumerate(row.cells) if i not in shown):
            return None
        return [[row.at(found.get(column)) for column in columns] for row in rows]


def is_system_file(name: str) -> bool:
    """Check whether an operating system or an editor made this file."""
    return bool(SYSTEM_FILE.search(name))


def read_sheet(files: Iterable[Submission], is_zipped: bool = False) -> Sheet:
    """Join the sheets among the files of one attempt. Every other file is a reason for review."""
    sheets, unread, notebooks = [], [], []
    for file in (file for file in files if not is_system_file(file.name)):
        if file.name.casefold().endswith(".ipynb"):
            notebooks.append(file)
        elif not HANDED_OUT.search(file.name):
            try:
                sheets.append(parse_sheet(file.read(), file.name, is_zipped))
            except InputError as error:
                unread.append(f"{file.name}: {error.cause}")
    if not sheets:
        raise InputError(" ".join(unread) or "no file holds an answer sheet.")
    sheets.sort(key=lambda sheet: -_filled_cells(sheet.tabs))
    tabs: list[Tab] = []
    for sheet in sheets:
        tabs += sheet.tabs
        unread += sheet.unread
        notebooks += sheet.notebooks
    id = next((sheet.id for sheet in sheets if sheet.id), "")
    return Sheet(sheets[0].source, id, tuple(tabs), tuple(unread), tuple(notebooks))


def parse_sheet(content: bytes, source: object, is_zipped: bool = False) -> Sheet:
    """Read the sheet in one file, which may be a zip. Go by its content, and not by its name."""
    archive = open_zip(content) if content.startswith(ZIP) else None  # Office files are zips too.
    parts = set(archive.namelist() if archive else ())
    if kind := _unread_kind(content, parts):
        cause = f"this is {kind}, which marking does not read."
        raise InputError(f"{cause} Save the table as CSV or xlsx.", source)
    if archive and parts and parts.isdisjoint(("[Content_Types].xml", "content.xml")):
        if is_zipped:
            raise InputError("this is a zip inside a zip, which is not opened.", source)
        try:
            return read_sheet(_unzipped(archive), is_zipped=True)
        except InputError as error:
            raise InputError(error.cause, source) from None
    if content.startswith((ZIP, OLD_OFFICE)):
        found = worksheets(content, source, MAX_SHEET_BYTES)
        tabs = [Tab(source, w.name, tidy_rows(w.rows), w.is_hidden, True) for w in found]
        pictures = any(map(PICTURE_PART.match, parts))
        unread = (f"{source}: a picture in the workbook was not read.",) if pictures else ()
        return replace(find_sheet(tabs), unread=unread)
    text = _text(content, source)
    has_styles = bool(TEXT_STYLE.search(text))
    return find_sheet([Tab(source, "", text_rows(text, source), has_styles=has_styles)])


def _text(content: bytes, source: object) -> str:
    """Decode a sheet. Take text that is neither Unicode nor Western for GBK, if it has a header.

    Numbers are the same in all such encodings, and a sign that is decoded wrongly goes to review.
    """
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # It is about names.
            return table_text(content, source)
    except InputError:
        text = "\n".join(content.decode("gbk", "replace").splitlines())
        if "\0" in text or not has_header(text_rows(text, source)[:200]):
            raise
        return text


def find_sheet(tabs: Sequence[Tab]) -> Sheet:
    """Check that `tabs`, which all come from one file, hold a sheet, and find its id."""
    source = tabs[0].source if tabs else None
    for rows in (tab.rows for tab in tabs if len(tab.rows) > MAX_SHEET_ROWS):
        _check_length(_rows_by_id(rows).values() or [rows], source)  # A class may share one table.
    sizes = (len(tab.rows) * max((len(row.cells) for row in tab.rows), default=0) for tab in tabs)
    if sum(sizes) > MAX_SHEET_BYTES:
        raise InputError("the sheet has too many cells. Delete unused ones.", source)
    if not any(has_header(tab.rows[:200]) for tab in tabs):
        raise InputError(NO_HEADER, source)
    fullest_first = sorted(tabs, key=lambda tab: -_filled_cells([tab]))
    ids = (id for tab in fullest_first for id in _ids(tab.rows))
    return Sheet(source, next(filter(None, ids), ""), tuple(tabs))


def _check_length(tables: Iterable[list[Row]], source: object) -> None:
    if any(len(rows) > MAX_SHEET_ROWS for rows in tables):
        raise InputError(f"the sheet has more than the limit of {MAX_SHEET_ROWS:,} rows.", source)


def split_by_id(sheet: Sheet) -> list[Sheet]:
    """Split a table with several ids into a sheet for each. Return any other sheet as it is.

    A row with no id belongs to the id above it. Every sheet gets the tabs that were not split.
    """
    parts = [(tab, _rows_by_id(tab.rows)) for tab in sheet.tabs]
    ids = dict.fromkeys(id for _, rows in parts for id in rows)
    if all(len(rows) < 2 for _, rows in parts):
        return [sheet]

    def tabs_of(id: str) -> tuple[Tab, ...]:
        own = [tab._replace(rows=rows[id]) for tab, rows in parts if id in rows]
        return (*own, *(tab for tab, rows in parts if not rows))

    return [replace(sheet, id=id, tabs=tabs_of(id)) for id in ids]


def _rows_by_id(rows: list[Row]) -> dict[str, list[Row]]:
    """Group the rows by their id, and put the header above each group."""
    table = _from_headings(rows)
    names = columns_of(table[0].cells) if table else []
    if "id" not in names:
        return {}
    header, at = table[0], names.index("id")
    body = [row for row in table if row.cells != header.cells]
    places = [[row.at(i) for i, name in enumerate(names) if name in COUNTERS] for row in body]
    if "step" in names and len(set(map(tuple, places))) == len(places):
        return {}  # No step comes twice, so this is one sheet. A spreadsheet counted its id up.
    groups: dict[str, list[Row]] = {}
    id = ""
    for row in body:
        id = row.at(at) or id
        groups.setdefault(id, [header]).append(row)
    return groups


def _from_headings(rows: list[Row]) -> list[Row]:
    return from_header(rows, lambda row: count_headings(row.cells) > 1)


def _filled_cells(tabs: Sequence[Tab]) -> int:
    return sum(row.filled for tab in tabs for row in tab.rows)


def _ids(rows: list[Row]) -> Iterator[str]:
    """Find the entries under the heading id, then any "id:" above the table."""
    table = _from_headings(rows) or rows
    for column, heading in enumerate(table[0].cells if table else ()):
        if HEADINGS.get(folded(heading)) == "id":
            yield from (row.at(column) for row in table[1:] if row.at(column) != heading)
    titles = rows[: len(rows) - len(table)]
    yield from ID_IN_TITLE.findall("\n".join("\t".join(row.cells) for row in titles))


def _unread_kind(content: bytes, parts: set[str]) -> str | None:
    if content.startswith(OLD_OFFICE) and "WordDocument".encode("utf-16-le") in content:
        return "a Word document"
    if parts and b"opendocument.text" in content[:100]:
        return "a Writer document"
    kinds = [kind for start, kind in KIND_BY_START.items() if re.match(start, content, re.DOTALL)]
    kinds += [kind for part, kind in KIND_BY_ZIP_PART.items() if part in parts]
    return kinds[0] if kinds else None


def _unzipped(archive: zipfile.ZipFile) -> list[Submission]:
    members = [m for m in archive.infolist() if not m.is_dir() and not is_system_file(m.filename)]
    if len(members) > MAX_ZIPPED_FILES:
        raise InputError(f"the zip holds more than the limit of {MAX_ZIPPED_FILES} files.")
    if unpacked_size(members) > (most := MAX_UNPACKED * MAX_SHEET_BYTES):
        raise InputError(f"the zip unpacks to over the limit of {most:,} bytes.")
    return [Submission(member.filename, partial(_member, archive, member)) for member in members]


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.file_size > MAX_SHEET_BYTES:
        raise InputError(f"the file is over the limit of {MAX_SHEET_BYTES:,} bytes.")
    return member_blocks(archive, member, "the file")
