"""Downloads as course sites name them.

Canvas's names follow its lib/content_zipper.rb. Blackboard's and D2L's follow open-source
programs that unpack real downloads.
"""

import json

import pytest
from homework.classes import zipped
from homework.students import as_csv, grades, right_csv, table, with_slip, write

import fmteach as fm

RECEIPT = """Name: Synthetic One ({})
Assignment: FM HW
Date Submitted: Friday, October 2, 2026 11:04:55 AM EDT
Current Grade: Needs Grading

Submission Field:
{}

Comments:
There are no student comments for this assignment.

Files:
\tOriginal filename: sheet.csv
"""
NO_TEXT = "There is no student submission text data for this assignment."


def verdict(row):
    return row.status, row.score


@pytest.mark.parametrize(
    ("author", "copier"),
    [
        ("onesynthetic_101_5551_sheet.csv", "twosynthetic_102_5552_sheet.csv"),
        ("onesynthetic_101_5551_sheet.csv", "twosynthetic_LATE_102_5550_A1.csv"),
        (
            "1234-567 - Synthetic One - Apr 21, 2026 512 PM/sheet.csv",
            "1235-567 - Synthetic Two - Apr 21, 2026 634 PM/sheet.csv",
        ),
        (
            "Synthetic One_7_assignsubmission_file/sheet.csv",
            "Two Synthetic_8_assignsubmission_file/sheet.csv",
        ),
        ("HW_A1_attempt_2026-10-02-11-04-55_s.csv", "HW_A2_attempt_2026-10-03-11-04-55_s.csv"),
    ],
)
def test_the_author_is_marked_and_the_copier_flagged(course, author, copier):
    rows = course.mark({author: course.right("A1"), copier: course.flawed("A1")})
    assert (verdict(rows["A1"]), verdict(rows["A2"])) == (("marked", 1), ("other-problem", None))


def test_a_copy_from_an_unknown_account_is_no_later_attempt(course):
    files = {"onesynthetic_101_1_sheet.csv": course.right("A1")}
    rows = course.mark(files | {"nickname_102_2_sheet.csv": course.flawed("A1")})
    assert verdict(rows["A1"]) == ("marked", 1)
    assert "may be a copy" in course.report.unmatched[0].detail


def test_a_long_surname_is_found_without_its_accents(course):
    rows = course.mark({"delatroissynthetique_103_9_sheet.csv": course.right("A3", False)})
    assert verdict(rows["A3"]) == ("marked", 1)


@pytest.mark.parametrize(
    ("first", "second", "late", "submitted"),
    [
        ("b/onesynthetic_101_999_sheet.csv", "a/onesynthetic_101_1000_sheet-1.csv", "", ""),
        ("onesynthetic_LATE_101_5_sheet.csv", "onesynthetic_101_9_sheet.csv", "", ""),
        (
            "12-5 - Synthetic One- Sep 9, 2026 1159 AM - sheet.csv",
            "12-5 - Synthetic One- Sep 9, 2026 105 PM - sheet.csv",
            "",
            "2026-09-09 13:05",
        ),
        ("onesynthetic_101_5_a.csv", "onesynthetic_LATE_101_6_b.csv", "late", ""),
        (
            "FM HW_A1_attempt_2026-09-30-23-59-00_z.csv",
            "FM HW_A1_attempt_2026-10-02-11-04-55_a.csv",
            "",
            "2026-10-02 11:04:55",
        ),
        (
            "12-5 - Synthetic One - Sep 9, 2026 1159 AM/sheet.csv",
            "12-5 - Synthetic One - Sep 9, 2026 105 PM/sheet.csv",
            "",
            "2026-09-09 13:05",
        ),
        ("A1/attempt 9/sheet.csv", "A1/attempt 10/sheet.csv", "", ""),
    ],
)
def test_the_latest_attempt_counts_or_else_the_best(course, first, second, late, submitted):
    files = {first: course.right("A1"), second: course.flawed("A1")}
    assert verdict(course.mark(files)["A1"]) == ("marked", 0.9)
    row = grades(course.out)["A1"]
    assert (row["late"], row["submitted"]) == (late, submitted)
    assert verdict(course.mark(files, attempt="best")["A1"]) == ("marked", 1)
    assert grades(course.out)["A1"]["late"] == ("late" if "LATE" in first else "")


@pytest.mark.parametrize(
    "names",
    [
        ("A1/a.csv", "A1/b.csv"),
        ("onesynthetic_1_5_part-1.csv", "onesynthetic_1_6_part-2.csv"),
        ("onesynthetic_101_5_sheet.csv", "onesynthetic_101_6_sheet (1).csv"),
    ],
)
def test_sheets_in_no_order_go_to_a_person(course, names):
    files = dict(zip(names, (course.right("A1"), course.flawed("A1")), strict=True))
    assert verdict(course.mark(files)["A1"]) == ("duplicate", None)


def test_a_blank_last_attempt_does_not_wipe_out_the_work(course):
    files = {"A1 v1.csv": course.right("A1"), "A1 v2.csv": course.blank("A1")}
    assert course.mark(files)["A1"].score is None


@pytest.mark.parametrize("user", ["A1", "s_one"])
def test_blackboards_receipt_is_work_only_if_typed_into(course, user):
    stem = f"FM_HW_{user}_attempt_2026-10-02-11-04-55"
    files = {f"{stem}_sheet.csv": course.right("A1", False)}
    for nothing in (NO_TEXT, "<br><p> </p>", "<div>&nbsp;<br /></div>"):
        rows = course.mark(files | {f"{stem}.txt": RECEIPT.format(user, nothing)})
        assert verdict(rows["A1"]) == ("marked", 1) and not course.report.unmatched
    rows = course.mark(files | {f"{stem}.txt": RECEIPT.format(user, '<p><img src="a.png"></p>')})
    assert rows["A1"].status == "check"
    rows = course.mark(files | {f"{stem}.txt": RECEIPT.format(user, "Row 3 should be -1.")})
    assert rows["A1"].status == "check" and f"{stem}.txt" in rows["A1"].detail


@pytest.mark.parametrize("name", ["answers.pdf", "answers.docx", "IMG_0042.JPG"])
def test_an_unread_attachment_is_named_and_waits_for_a_person(course, name):
    rows = course.mark(
        {
            "onesynthetic_101_1_sheet.xlsx": course.blank("A1", "sheet.xlsx"),
            f"onesynthetic_101_2_{name}": b"%PDF\x00\xff",
            "Folder/sheet.csv": course.flawed("A2"),
            f"Folder/{name}": b"%PDF\x00\xff",
        }
    )
    assert (verdict(rows["A1"]), verdict(rows["A2"])) == (("unreadable", None), ("check", 0.9))
    for id in ("A1", "A2"):
        assert name in rows[id].detail and name in course.page(f"feedback/{id}.html")


def test_a_blank_sheet_beside_a_notebook_that_was_used_waits_for_a_person(course):
    def handed_in(id, change):
        notebook = json.loads(course.blank(id, "homework.ipynb"))
        change(notebook["cells"])
        return {f"{id}/sheet.csv": course.blank(id), f"{id}/work.ipynb": json.dumps(notebook)}

    table = {"id": "9f3c", "cell_type": "markdown", "source": "| step | moved |"}
    added = handed_in("A1", lambda cells: cells.append(table))
    rows = course.mark(added | handed_in("A2", lambda cells: None))
    assert (verdict(rows["A1"]), verdict(rows["A2"])) == (("unreadable", None), ("blank", 0))
    assert "work.ipynb" in rows["A1"].detail
    run = handed_in("A1", lambda cells: cells[-1].update(outputs=[{"output_type": "stream"}]))
    assert verdict(course.mark(run)["A1"]) == ("unreadable", None)


@pytest.mark.parametrize("name", ["teamred_101_7_sheet.csv", "onesynthetic_101_7_sheet.csv"])
def test_a_group_shares_the_mark_of_any_members_problem(course, name):
    exported = "name,canvas_user_id,user_id,login_id,sections,group_name,canvas_group_id\n"
    exported += "One,101,A1,one,S,Team Red,5\nTwo,102,A2,two,S,Team Red,5\nThree,103,A3,x,S,,\n"
    groups = write(course.folder / "groups.csv", exported)
    rows = course.mark({name: course.flawed("A2")}, groups=groups)
    assert list(map(verdict, rows.values())) == [("marked", 0.9)] * 2 + [("missing", None)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\nA1,x\n", 'needs a column "group"'),
        ("id,group\nA1,\n", "nobody is in a group"),
        ("id,group\nA1,x\nB7,x\n", "line 3: no id on this line"),
        ("id,group\nA1,x\nA1,y\n", "line 3: .* in two groups"),
    ],
)
def test_a_faulty_table_of_groups_is_refused(course, text, message):
    with pytest.raises(fm.InputError, match=message):
        course.mark({}, groups=write(course.folder / "groups.csv", text))


def test_one_level_of_a_students_own_zip_is_opened(course):
    handed_out = {f"A1/{p.name}": p.read_bytes() for p in (course.hw / "students/A1").iterdir()}
    rows = course.mark(
        {
            "work.zip": zipped(handed_out | {"A1/sheet.csv": course.right("A1")}),
            "A2.zip": zipped({"inner.zip": zipped({"sheet.csv": course.right("A2")})}),
            "A3.zip": zipped({"sheet.csv": course.blank("A3"), "scan.pdf": "%PDF"}),
        }
    )
    assert verdict(rows["A1"]) == ("marked", 1)
    assert rows["A2"].score is None and "inner.zip" in rows["A2"].detail
    assert rows["A3"].score is None and "scan.pdf" in rows["A3"].detail


@pytest.mark.parametrize("solved", ["A1", "A2"])
@pytest.mark.parametrize("kind", ["gains", "G", "cut"])
def test_a_groups_imperfect_sheet_is_marked_for_either_problem(course, solved, kind):
    groups = write(course.folder / "groups.csv", "id,group\nA1,Red\nA2,Red\n")
    problem = course.problems[solved]
    lines = with_slip(problem, 0, kind)[0]
    sheet = as_csv(table(problem, lines, without=("keep", "area(A)", "gain"), id=solved))
    rows = course.mark({"A1.csv": sheet}, groups=groups)
    assert rows["A1"].score == rows["A2"].score
    assert 0.5 < rows["A1"].score < 0.8


def test_an_extension_removes_late_from_the_same_file(course):
    names = ("1/onesynthetic_LATE_101_5_sheet.csv", "2/onesynthetic_101_5_sheet.csv")
    row = course.mark(dict.fromkeys(names, course.flawed("A1")))["A1"]
    assert (row.status, row.late, row.detail) == ("marked", "", "")


@pytest.mark.parametrize(
    ("name", "owner"),
    [("Red", None), ("Synthetic One", "13"), ("Red-One Synthetic", "13"), ("Participant", "13")],
)
def test_moodles_number_is_trusted_only_if_the_name_agrees(tmp_path, name, owner):
    roster = "Identifier,Full name,ID number\nParticipant 13,Synthetic One,13\n"
    fm.assign(write(tmp_path / "r.csv", roster), tmp_path / "hw", problem="five-cell")
    sheet = right_csv(fm.example("five-cell"))
    write(tmp_path / f"in/{name}_13_assignsubmission_file/sheet.csv", sheet)
    report = fm.grade_class(tmp_path / "hw", tmp_path / "in", tmp_path / "out")
    assert (report.scores, len(report.unmatched)) == (([1], 0) if owner else ([], 1))


@pytest.mark.parametrize(
    ("own", "other"),
    [
        ("onesynthetic_1_5_s.csv", "twosynthetic_2_6_A1_attempt_2030-01-01-00-00-00_s.csv"),
        ("A1/sheet.csv", "A2/A1.csv"),
        (
            "HW_A1_attempt_2026-10-02-11-04-55_s.csv",
            "HW_A2_attempt_2026-10-02-11-04-55_A1_attempt_2030-01-01-00-00-00_s.csv",
        ),
        (
            "Synthetic One_7_assignsubmission_file/s.csv",
            "Synthetic Two_8_assignsubmission_file/HW_A1_attempt_2030-01-01-00-00-00_s.csv",
        ),
    ],
)
def test_a_files_own_name_cannot_make_it_another_students_attempt(course, own, other):
    rows = course.mark({own: course.right("A1"), other: course.flawed("A1")})
    assert (verdict(rows["A1"]), rows["A1"].files) == (("marked", 1), [own])
    assert rows["A2"].score is None
