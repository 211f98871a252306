"""Synthetic rosters, as other programs leave them."""

import zipfile

from homework.students import write
from openpyxl import Workbook

import fmteach as fm

CANVAS = """Student,ID,SIS Login ID,HW (81)
    Points Possible,,,20.00
"One, Synthetic",41001.0,one@example.edu,
"Two, Synthetic",41002.0,two@example.edu,
"Student, Test",41003.0,5f0c6e1d,
"""


def ids(roster):
    return list(fm.assign(roster, roster.with_name("hw"), problem="five-cell").students)


def test_float_ids_are_whole_and_canvas_test_student_is_passed_over(tmp_path, recwarn):
    roster = write(tmp_path / "roster.csv", CANVAS)
    assert ids(roster) == ["41001", "41002"]
    fm.grade_class(tmp_path / "hw", tmp_path / "hw/keys", tmp_path / "out")
    assert fm.fill_gradebook(tmp_path / "out", roster, tmp_path / "new.csv", column="HW") == 2
    assert not recwarn


def test_an_older_folder_keeps_its_float_ids_when_a_student_joins(tmp_path):
    fm.assign(write(tmp_path / "first.csv", "id\nOLD"), tmp_path / "hw", problem="five-cell")
    record = tmp_path / "hw/assignment.json"
    write(record, record.read_text().replace('"OLD"', '"41001.0"'))
    assert ids(write(tmp_path / "roster.csv", CANVAS)) == ["41001.0", "41002"]


def test_a_hidden_tab_is_passed_over(tmp_path):
    book = Workbook()
    for tab, id in ((book.active, "last-year"), (book.create_sheet(), "this-year")):
        tab.append(["id"])
        tab.append([id])
    book.active = 1
    book.worksheets[0].sheet_state = "hidden"
    book.save(tmp_path / "roster.xlsx")
    assert ids(tmp_path / "roster.xlsx") == ["this-year"]


def test_synthetic_submissions_take_weights_that_are_not_whole(tmp_path):
    nets = {"N1": ["a", "b"], "N2": ["b", "c"], "N3": ["c", "d"]}
    halves = fm.Problem(
        dict.fromkeys("abcd", 1), nets, ["a", "c"], weights=dict.fromkeys(nets, 0.5)
    )
    roster = write(tmp_path / "roster.csv", "\n".join(["id", *(f"s{n}" for n in range(30))]))
    fm.assign(roster, tmp_path / "hw", problem=halves)
    fm.synthetic_submissions(tmp_path / "hw", tmp_path / "in.zip")
    assert len(zipfile.ZipFile(tmp_path / "in.zip").namelist()) == 29
