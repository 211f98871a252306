"""A student's feedback as a table, for a course site that takes back only a spreadsheet."""

from collections.abc import Iterator, Sequence
from functools import cache
from html import escape

from ..basics.archive import open_zip
from ..basics.table import xlsx_bytes
from ..marking.mark import Mark
from ..marking.scoring import percent
from ..views.pictures.scene import printable
from .report import Outcome
from .student_work import MESSAGES, Work

Cells = Sequence[object]
ENTRY_KEYS = ("pass", "step", "column", "given", "expected", "why")
WORKSHEET = (
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    '<cols><col min="1" max="6" width="12" customWidth="1"/></cols>'
    "<sheetData>{}</sheetData></worksheet>"
)
TEXT_CELL = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'


def feedback_rows(title: str, row: Outcome, work: Work) -> Iterator[Cells]:
    """Write a student's feedback as the rows of a table."""
    yield ["Feedback", f"{title}: {row.name} ({row.id})"]
    yield ["Score", percent(row.score or 0)]
    if row.to_student:
        yield ["Instructor", row.to_student]
    if row.status == "by-hand":
        yield ["Note", "Your instructor set this score. What follows does not change it."]
    if row.status == "blank":
        yield ["Note", MESSAGES["blank"]]
    yield from (["Not read", reason] for reason in work.reasons)
    for name, mark in work.marks:
        yield ["File", name]
        yield from _mark_rows(mark)


def _mark_rows(mark: Mark) -> Iterator[Cells]:
    yield from (["Note", note] for note in mark.notes)
    for named in mark._named:
        yield ["Note", f"{named.explanation} See the notebook {named.notebook}."]
    if mark.errors or mark.carried:
        yield ["", "pass", "step", "column", "you wrote", "correct", "why"]
    for kind, entries in (("Error", mark.errors), ("Carried on", mark.carried)):
        yield from ([kind, *(entry[key] for key in ENTRY_KEYS)] for entry in entries)
    yield ["Scoring", mark.assessment.rubric.rule]


def workbook_parts(rows: list[Cells]) -> dict[str, bytes]:
    """Write the files of a workbook in which every cell is text, and so never a formula.

    openpyxl makes only the empty workbook. For each student, it would take as long as marking.
    """
    lines = []
    for line, row in enumerate(rows, 1):
        texts = (escape(printable("" if cell is None else str(cell))) for cell in row)
        cells = (TEXT_CELL.format(c, line, text) for c, text in zip("ABCDEFG", texts, strict=False))
        lines.append(f'<row r="{line}">{"".join(cells)}</row>')
    worksheet = WORKSHEET.format("".join(lines)).encode()
    return _empty_workbook() | {"xl/worksheets/sheet1.xml": worksheet}


@cache
def _empty_workbook() -> dict[str, bytes]:
    archive = open_zip(xlsx_bytes([]))
    assert archive
    return {name: archive.read(name) for name in archive.namelist()}
