"""The stored values of an xlsx, ods or xls workbook. No formula is run."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from .archive import member_blocks, open_zip, unpacked_size
from .errors import InputError

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
STRICT = b"purl.oclc.org/ooxml"  # Strict Open XML, in which openpyxl finds no worksheets.
MAX_UNPACKED = 20  # A workbook may unpack to this many times the limit on its file.
TOO_MANY = "the worksheet has too many cells. Delete unused ones."
DAMAGED = "this is not a workbook, or it is encrypted or damaged. Save it again as CSV or xlsx."
# As in number-rows-repeated="1000".
REPEATED = re.compile(rb"""(number-(?:rows|columns)-repeated\s*=\s*["'])\d{3,}""")
ROW_END = re.compile(rb"</(?:\w+:)?table-row>")  # </table:table-row>
MOST_REPEATED = b"99"  # An ods file ends in a run of a million empty rows, which is not needed.
# A cell of an ods file that has text but no type: <table:table-cell><text:p>
UNTYPED = re.compile(rb"<table:table-cell(?![^>]*value-type)(?=[^>]*(?<!/)>\s*<text:p[ >])")


class Worksheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[tuple[int, list[str]]]  # Each with its line.


def worksheets(content: bytes, source: object, limit: int) -> list[Worksheet]:
    """Read every worksheet. Each may have one cell for every two bytes of `limit`."""
    try:
        if content.startswith(OLD_OFFICE):
            return _read_with_calamine(content, source, limit // 2)
        if not (archive := open_zip(content)):
            raise InputError(DAMAGED, source)
        if unpacked_size(archive.infolist()) > (most := MAX_UNPACKED * limit):
            raise InputError(f"the workbook unpacks to over the limit of {most:,} bytes.", source)
        parts = _parts(archive, source)
        if "content.xml" in parts:
            parts["content.xml"] = _ods_for_calamine(parts["content.xml"], source, limit)
        needs_calamine = "content.xml" in parts or STRICT in parts.get("_rels/.rels", b"")
        read = _read_with_calamine if needs_calamine else _read_with_openpyxl
        return read(_zipped(parts), source, limit // 2)
    except InputError:
        raise
    except ImportError as error:
        cause = f"this kind of workbook needs {error.name}, which is not installed here."
        raise InputError(f"{cause} Save it as CSV.", source) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # Damage can show in any layer, and calamine's panic is no Exception.
        raise InputError(DAMAGED, source) from None


def _parts(archive: zipfile.ZipFile, source: object) -> dict[str, bytes]:
    """Unpack the workbook in blocks, because a part may be larger than its header says."""
    try:
        return {m.filename: b"".join(member_blocks(archive, m, "it")) for m in archive.infolist()}
    except InputError:
        raise InputError(DAMAGED, source) from None


def _read_with_openpyxl(content: bytes, source: object, most_cells: int) -> list[Worksheet]:
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # They concern styles, which we skip.
        values, formulas = (
            load_workbook(io.BytesIO(content), read_only=True, data_only=stored).worksheets
            for stored in (True, False)
        )
        return [
            Worksheet(v.title, v.sheet_state != "visible", list(_rows(v, f, source, most_cells)))
            for v, f in zip(values, formulas, strict=True)
        ]


def _rows(
    values: Any, formulas: Any, source: object, most_cells: int
) -> Iterator[tuple[int, list[str]]]:
    values.reset_dimensions()  # Some programs record a wrong size.
    formulas.reset_dimensions()
    for line, (stored, typed) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if (most_cells := most_cells - len(stored)) < 0 or line > 2**20:
            raise InputError(TOO_MANY, source, line)
        for cell, formula in zip(stored, typed, strict=True):
            if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                cause = f"the formula in {formula.coordinate} has no stored value."
                advice = "Open the workbook in a spreadsheet program and save it again."
                raise InputError(f"{cause} {advice}", source, line)
        if stored:
            yield line, [_cell_text(cell.value, cell.number_format or "") for cell in stored]


def _cell_text(value: object, number_format: str = "") -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    text = str(value) if isinstance(value, int) else f"{value:.15g}"
    is_padded = set(number_format) == {"0"}  # An id such as 007, kept as a number.
    return text.zfill(len(number_format)) if is_padded else text


def _read_with_calamine(content: bytes, source: object, most_cells: int) -> list[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book, found = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        sheet = book.get_sheet_by_name(about.name)
        if sheet.height * sheet.width > most_cells:
            raise InputError(TOO_MANY, source)
        rows = enumerate(sheet.to_python(), 1 + (sheet.start or (0, 0))[0])
        shown = [(line, [_cell_text(value) for value in row]) for line, row in rows]
        found.append(Worksheet(about.name, about.visible != SheetVisibleEnum.Visible, shown))
    return found


def _ods_for_calamine(xml: bytes, source: object, limit: int) -> bytes:
    """Rewrite the file for calamine, which skips text with no type and builds every repeat."""
    xml = REPEATED.sub(rb"\g<1>" + MOST_REPEATED, xml)
    rows = ROW_END.split(xml)
    widest = max(row.count(b"table-cell") + _repeats(row, b"columns") for row in rows)
    if (len(rows) + _repeats(xml, b"rows")) * widest > 10 * limit:
        raise InputError(TOO_MANY, source)
    return UNTYPED.sub(rb'\g<0> office:value-type="string"', xml)


def _zipped(parts: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name, part in parts.items():
            copy.writestr(name, part)
    return content.getvalue()


def _repeats(xml: bytes, what: bytes) -> int:
    return sum(map(int, re.findall(what + rb"""-repeated\s*=\s*["'](\d+)""", xml)))
