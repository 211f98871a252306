"""Reading a table from text or a workbook, and writing one that is safe for spreadsheets."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from .archive import ZIP
from .errors import InputError, warn
from .text import PathLike, decode, encoding_of, read_bytes
from .workbook import OLD_OFFICE, worksheets

MAX_TABLE_BYTES = 10_000_000
MAX_TITLE_ROWS = 50  # The header must be among this many rows.
SEPARATOR_LINE = re.compile(r'"?sep=([^\n])"?[,;\t]*\r?\n', re.IGNORECASE)  # sep=;
FORMULA = re.compile(r"[=@\t\r]|[+-](?![\d./]*$)")  # =1+1, but not -2
ACCENTED_WORD = re.compile(r"\w*[À-ÖØ-öø-ÿŠŒŽšœžŸ]\w*")  # Müller
DATE_PROPERTY = re.compile(rb"<dcterms:(\w+)\b.*?</dcterms:\1>")  # <dcterms:created>...
HEADING_PUNCTUATION = re.compile(r"[-_.:]")  # E-mail:
# Western text has no long run of accented letters, no symbol or capital at the end of a word's
# small letters, and nothing that Windows-1252 leaves undefined.
NOT_WESTERN = re.compile(r"[À-ÿ]{4}|[a-z][À-ÖØ-ÞŠŒŽŸ]|[^\W\d][¢-¬¯³¹¼-¿‡ˆ‰]|[£¥¯³¹][a-z]|\ufffd")


class Row(NamedTuple):
    """The trimmed cells of a row that is not empty, and its line in the file."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def read_table(path: PathLike, limit: int = MAX_TABLE_BYTES) -> list[Row]:
    """Read the rows of a text table, or of the first visible worksheet that has any."""
    content = read_bytes(path, limit)
    if content.startswith((ZIP, OLD_OFFICE)):
        visible = (tab for tab in worksheets(content, path, limit) if not tab.is_hidden)
        return next(filter(None, (tidy_rows(tab.rows) for tab in visible)), [])
    if content.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
        cause = "this is a PDF or a picture, not a table."
        raise InputError(f"{cause} Save the table as CSV or xlsx.", path)
    return delimited_rows(table_text(content, path), path)


def from_header(rows: list[Row], is_header: Callable[[Row], object]) -> list[Row]:
    """Drop the title rows above the header. Return no rows if there is no header."""
    return next((rows[i:] for i, row in enumerate(rows[:MAX_TITLE_ROWS]) if is_header(row)), [])


def heading_key(heading: str) -> str:
    return HEADING_PUNCTUATION.sub("", folded(heading))


def columns_named(header: Row, headings: Iterable[str]) -> list[int]:
    """Find the column of each of `headings` that `header` has, in any case and punctuation."""
    keys = list(map(heading_key, header.cells))
    return [keys.index(key) for key in map(heading_key, headings) if key in keys]


def tidy_rows(rows: Iterable[tuple[int, Iterable[str]]]) -> list[Row]:
    """Trim the cells of each numbered row, and drop the empty rows."""
    tidied = (Row(line, [tidy(cell) for cell in cells]) for line, cells in rows)
    return [row for row in tidied if any(row.cells)]


def delimited_rows(text: str, source: object) -> list[Row]:
    declared = SEPARATOR_LINE.match(text)
    body = "\n" + text[declared.end() :] if declared else text
    rows, line = [], 1
    try:
        reader = _reader(body, delimiter_of(text))
        for cells in reader:
            rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"this is not a CSV table ({error}).", source, line) from None
    return tidy_rows(rows)


def table_text(content: bytes, source: object) -> str:
    """Decode `content`. Spreadsheets on Windows save Windows-1252, with no byte-order mark."""
    try:
        return decode(content, source)
    except InputError:
        text = content.decode("cp1252", "replace").replace("\r\n", "\n").replace("\r", "\n")
        if encoding_of(content) != "utf-8" or NOT_WESTERN.search(text):
            raise
    if word := ACCENTED_WORD.search(text):
        advice = f'{source} was read as Windows-1252. If "{word[0]}" is misspelt, save it as UTF-8.'
        warn(advice)
    return text


def delimiter_of(text: str) -> str:
    """Find the declared delimiter, or the one that splits most rows into most cells."""
    if declared := SEPARATOR_LINE.match(text):
        return declared[1]

    def splits(delimiter: str) -> tuple[int, int]:
        widths = [len(row) for row in islice(_reader(text[:100_000], delimiter), 200)]
        return sum(width > 1 for width in widths), sum(widths)

    return max((d for d in "\t;," if d in text), key=splits, default=",")


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def tidy(cell: str) -> str:
    """Remove outer and invisible spaces, and the apostrophe that `as_text` adds."""
    cell = unicodedata.normalize("NFC", cell).replace("\u200b", "").replace("\ufeff", "").strip()
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell, 1) else cell


@lru_cache(1024)
def folded(text: str) -> str:
    """Remove case and spaces, to compare headings and names as a person would."""
    text = unicodedata.normalize("NFKC", text).replace("İ", "I")  # The Turkish capital of i.
    return "".join(text.casefold().split())


def as_text(value: object) -> str:
    """Write a CSV cell, with an apostrophe first if a spreadsheet would run it as a formula."""
    text = "" if value is None else str(value)
    return "'" + text if FORMULA.match(text) else text


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([as_text(v) for v in row] for row in rows)
    return text.getvalue()


def spreadsheet_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """Write a CSV file, with a byte-order mark if Excel needs it to show a name correctly."""
    text = csv_text(rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def xlsx_bytes(
    rows: Iterable[Sequence[Any]], guide: Sequence[str] = (), as_text: Collection[str] = ()
) -> bytes:
    """Write a workbook with a bold, frozen first row, in which text stays text.

    A `guide` is a title and some paragraphs, for a second tab. Under the headings in `as_text`, a
    spreadsheet keeps what is typed, and does not turn 1/3 or 1-4 into a date.
    """
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font

    book, content = Workbook(), io.BytesIO()
    tabs = [(book.worksheets[0], rows)]
    if guide:
        tabs.append((book.create_sheet(guide[0]), [[text] for text in guide]))
    for sheet, table in tabs:
        for line, row in enumerate(table, 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, str) and value:
                    sheet.cell(line, column, ILLEGAL_CHARACTERS_RE.sub("", value)).data_type = "s"
                elif value != "":
                    sheet.cell(line, column, value)
        for heading, *boxes in sheet.iter_cols():
            heading.font = Font(bold=True)
            for box in boxes if heading.value in as_text else ():
                box.number_format = "@"
        sheet.freeze_panes = "A2"
    for sheet in book.worksheets[1:]:
        sheet.column_dimensions["A"].width = 70
        for cell in sheet["A"]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
            # Not every spreadsheet makes room for wrapped text by itself.
            sheet.row_dimensions[cell.row].height = 4 + 15 * (1 + len(str(cell.value)) // 66)
    book.save(content)
    return _undated(content)


def _undated(workbook: io.BytesIO) -> bytes:
    """Remove the dates from a workbook, so that the same rows always give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(workbook) as dated, zipfile.ZipFile(content, "w") as archive:
        for name in dated.namelist():
            part = DATE_PROPERTY.sub(b"", dated.read(name))
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()
