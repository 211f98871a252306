"""Files that hold several sheets, or hold one in an unusual container."""

import io
import struct
import tracemalloc
import zipfile

import pytest
from marking.test_reading import PROBLEM, SHEETS, graded, sheet, workbook, zipped

import fmteach as fm
from fmteach.marking.mark import mark_answers, open_sheet
from fmteach.marking.rubric import Rubric
from fmteach.marking.sheet import split_by_id


def test_a_table_with_several_ids_is_a_sheet_for_each():
    sheets = split_by_id(open_sheet(SHEETS / "kinds/exam-one-table.csv"))
    assert [one.id for one in sheets] == ["41001", "41002", "41003"]
    problem = fm.load(SHEETS / "kinds/p41001.toml")
    mark = mark_answers(problem, sheets[0].answers(problem), Rubric())
    assert (mark.score, mark.review) == (1, [])


@pytest.mark.parametrize("students", [2, 400])
def test_an_id_may_be_on_the_first_row_only(students):
    header, first, *rest = sheet()
    rows = [["Quiz 1"], ["id", *header]]
    for id in range(students):
        rows += [[f"s{id}", *first], *(["", *row] for row in rest)]
    sheets = split_by_id(open_sheet(rows))
    assert [one.id for one in sheets] == [f"s{id}" for id in range(students)]
    mark = mark_answers(PROBLEM, sheets[-1].answers(PROBLEM), Rubric())
    assert (mark.score, mark.review) == (1, [])


def test_an_id_that_a_spreadsheet_counted_up_does_not_split_a_sheet():
    whole = open_sheet([[*row, 41000 + i if i else "id"] for i, row in enumerate(sheet())])
    assert split_by_id(whole) == [whole]


@pytest.mark.parametrize("name", ["sheet.csv", "content.xml", "[Content_Types].xml"])
@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_DEFLATED])
def test_a_zip_that_understates_its_size_is_not_unpacked(name, method, tmp_path):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        archive.writestr(name, bytes(30_000_000))
    small = content.getvalue().replace(struct.pack("<I", 30_000_000), struct.pack("<I", 300))
    graded(tmp_path, workbook(Answer=sheet()))  # Load the libraries first.
    tracemalloc.start()
    with pytest.raises(fm.InputError, match=r"bzip2|damaged"):
        graded(tmp_path, small)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000_000


def test_a_workbook_in_strict_open_xml_is_read(tmp_path):
    strict = {
        b"schemas.openxmlformats.org/spreadsheetml/2006": b"purl.oclc.org/ooxml/spreadsheetml",
        b"schemas.openxmlformats.org/officeDocument/2006": b"purl.oclc.org/ooxml/officeDocument",
    }
    with zipfile.ZipFile(io.BytesIO(workbook(Answer=sheet()))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for old, new in strict.items():
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    mark = graded(tmp_path, zipped(parts))
    assert (mark.score, mark.review) == (1, [])
