"""The zip of feedback.

Its names follow Moodle's importziplib.php, and Canvas's infer_comment_context_from_filename.
"""

import io
import zipfile

import pytest
from homework.classes import zipped
from homework.students import write
from openpyxl import load_workbook

NAMES = {"A1": "Synthetic One", "A2": "Synthetic Two"}
CANVAS = {"A1": "onesynthetic_101_5_sheet.csv", "A2": "twosynthetic_LATE_102_6_sheet.csv"}


def returned(course):
    with zipfile.ZipFile(course.out / "return.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    ("sent", "back"),
    [
        ("{name}_{n}_assignsubmission_file/s.csv", "{name}_{n}_assignsubmission_file/{page}"),
        ("x/{name}_{n}_assignsubmission_file_/s.csv", "{name}_{n}_assignsubmission_file_/{page}"),
        ("{name}_{n}_assignsubmission_file_s.csv", "{name}_{n}_assignsubmission_file_{page}"),
        ("{n}-5 - {name} - {time}/s.csv", "{n}-5 - {name} - {time}/{page}"),
        ("{n}-5 - {name}- {time} - s.csv", "{n}-5 - {name}- {time} - {page}"),
        ("{n}-5 - {name}- {time} - my - s.csv", "{n}-5 - {name}- {time} - {page}"),
        ("x/nickname_{n}_9{n}_my sheet.CSV", "nickname_{n}_9{n}_my sheet.CSV"),
        ("HW_{id}_attempt_2026-10-02-11-04-55_s.csv", "{id}/{page}"),
        ("{id}.csv", "{id}/{page}"),
    ],
)
def test_each_entry_is_named_as_the_download_and_holds_no_other_feedback(course, sent, back):
    def named(pattern, id):
        about = {"page": "feedback.html", "time": "Sep 9, 2026 105 PM"}
        return pattern.format(id=id, name=NAMES[id], n=f"70{id[1]}", **about)

    files = {named(sent, "A1"): course.right("A1"), named(sent, "A2"): course.flawed("A2")}
    course.mark(files)
    for id in NAMES:
        course.edit(id, to_student=f"Private to {id}.")
    course.mark(files)
    entries = returned(course)
    assert set(entries) == {named(back, id) for id in NAMES}
    for id, other, score in (("A1", "A2", "100%"), ("A2", "A1", "90%")):
        text = entries[named(back, id)].decode()
        assert f"Private to {id}." in text and score in text
        assert f"Private to {other}" not in text and NAMES[other] not in text


def test_canvas_gets_the_type_that_was_handed_in_with_no_formula(course):
    files = {
        "onesynthetic_101_5_s.csv": course.flawed("A1"),
        "twosynthetic_102_6_s.xlsx": course.blank("A2", "sheet.xlsx"),
        "x_103_7_s.zip": zipped({"sheet.csv": course.right("A3")}),
    }
    course.mark(files)
    for id in NAMES:
        course.edit(id, to_student="=1+1")
    course.mark(files)
    text, workbook, archive = (returned(course)[name] for name in files)
    assert b",'=1+1" in text and b"Error,1," in text
    cells = [cell for row in load_workbook(io.BytesIO(workbook)).active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]
    assert zipfile.ZipFile(io.BytesIO(archive)).namelist() == ["feedback.html"]


def test_a_mark_goes_in_once_it_is_settled_and_a_late_one_once_it_is_marked(course):
    files = {CANVAS["A1"]: course.flawed("A1"), "onesynthetic_101_6_more.pdf": "%PDF"}
    course.mark(files)
    assert returned(course) == {}
    course.edit("A1", score="0.75")
    course.mark(files | {CANVAS["A2"]: course.right("A2")})
    entries = returned(course)
    assert set(entries) == set(CANVAS.values())
    assert b"Score,75%" in entries[CANVAS["A1"]] and b"90%" not in entries[CANVAS["A1"]]
    course.mark({CANVAS["A1"]: course.right("A1"), CANVAS["A2"]: course.right("A2")})
    assert set(returned(course)) == {CANVAS["A2"]}


def test_canvas_is_answered_at_the_latest_attempt_even_if_the_best_counts(course):
    files = {"1/onesynthetic_1_5_a.csv": course.right("A1")}
    course.mark(files | {"2/onesynthetic_1_9_b.csv": course.flawed("A1")}, attempt="best")
    assert b"Score,100%" in returned(course)["onesynthetic_1_9_b.csv"]


def test_students_whom_the_site_cannot_reach_are_named(course):
    files = {"onesynthetic_101_5_scan.pdf": "%PDF", "A2.csv": course.right("A2")}
    with pytest.warns(match="cannot take feedback to A2"):
        course.mark(files)
    course.edit("A1", score="0.5")
    with pytest.warns(match="cannot take feedback to A1, A2"):
        course.mark(files)
    assert returned(course) == {}


def test_an_unknown_account_with_two_ids_gets_the_feedback_of_neither(course):
    files = {f"Nick_7_assignsubmission_file/{id[1]}.csv": course.right(id) for id in NAMES}
    with pytest.warns(match="cannot take feedback to A1, A2"):
        course.mark(files)
    assert returned(course) == {}


@pytest.mark.parametrize("name", ["red_101_5_s.csv", "Red_4_assignsubmission_file/s.csv"])
def test_a_groups_entry_holds_only_what_all_members_share(course, name):
    groups = write(course.folder / "groups.csv", "id,group\nA1,Red\nA2,Red\n")
    course.mark({name: course.flawed("A2")}, groups=groups)
    assert (len(returned(course)), course.report.returned) == (1, 2)
    course.edit("A1", to_student="Private.")
    with pytest.warns(match="cannot take feedback to A1, A2"):
        course.mark({name: course.flawed("A2")})
    assert returned(course) == {}


def test_a_member_who_handed_in_for_the_group_gets_only_their_own_page(course):
    groups = write(course.folder / "groups.csv", "id,group\nA1,Red\nA2,Red\n")
    course.mark({"A2.csv": course.flawed("A2")}, groups=groups)
    assert set(returned(course)) == {"A1/feedback.html", "A2/feedback.html"}
    with pytest.warns(match="cannot take feedback to A1"):
        course.mark({CANVAS["A2"]: course.flawed("A2")})
    assert b"Synthetic Two (A2)" in returned(course)[CANVAS["A2"]]
