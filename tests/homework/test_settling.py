"""Scores set by hand, the work list, and what reaches the gradebook."""

import re
from pathlib import Path
from urllib.parse import unquote

import pytest
from homework.classes import Course
from homework.students import contents, grades, write
from support import fmteach

import fmteach as fm

pytestmark = pytest.mark.filterwarnings("ignore:Left out")


def gradebook(course, **options):
    export = write(course.folder / "export.csv", "id,HW\nA1,\nA2,\nA3,\n")
    filled = course.folder / "filled.csv"
    fm.fill_gradebook(course.out, export, filled, column="HW", out_of=10, overwrite=True, **options)
    return [line.split(",")[1] for line in filled.read_text().splitlines()[1:]]


@pytest.mark.parametrize("typed", ["0.85", "85%", "0,85"])
def test_a_score_set_by_hand_survives_a_late_sheet(course, typed):
    files = {"A1.pdf": "%PDF"}
    course.mark(files)
    course.edit("A1", score=typed, to_student="Read from <your> PDF.", seen="by me")
    for _ in range(2):
        rows = course.mark(files | {"A2.csv": course.right("A2")})
        assert (rows["A1"].status, rows["A1"].score, rows["A2"].score) == ("by-hand", 0.85, 1)
    page = course.page("feedback/A1.html")
    assert "85%, set by hand" in page and "Read from &lt;your&gt; PDF." in page
    assert grades(course.out)["A1"]["seen"] == "by me"
    assert gradebook(course) == ["8.50", "10.00", ""]


def test_a_file_that_changed_since_is_flagged_until_a_person_answers(course):
    course.mark({"A1.csv": course.flawed("A1")})
    course.edit("A1", score="0.5")
    files = {"A1.csv": course.right("A1")}
    for _ in range(2):
        row = course.mark(files)["A1"]
        assert (row.status, row.score) == ("changed", 0.5) and "100%" in row.detail
    assert "changed since" in course.page("feedback/A1.html")
    with pytest.warns(match="files have changed since"):
        gradebook(course)
    course.edit("A1", status="ok")
    assert course.mark(files)["A1"].status == "by-hand"
    course.edit("A1", score="")
    row = course.mark(files)["A1"]
    assert (row.status, row.score) == ("marked", 1)


def test_marking_only_the_late_sheet_is_noticed(course):
    course.mark({"A1.csv": course.right("A1")})
    with pytest.warns(match="files of A1 were there last time"):
        course.mark({"A2.csv": course.right("A2")})


def test_only_force_drops_scores_set_by_hand_and_it_names_them(course):
    course.mark({})
    course.edit("A1", score="1")
    with pytest.warns(match=r"dropped: A1 \(100%\)"):
        assert course.mark({}, overwrite=True)["A1"].score is None


def test_a_changed_rubric_is_not_taken_for_a_persons_edit(course):
    files = {"A1.csv": course.flawed("A1")}
    course.mark(files)
    row = course.mark(files, points={"keep": 0})["A1"]
    assert (row.status, row.score) == ("marked", 1)


def test_scores_set_for_another_assignment_are_neither_taken_nor_lost(course, tmp_path):
    course.mark({})
    course.edit("A1", score="1")
    other, before = Course(tmp_path, seed="other"), contents(course.out)
    with pytest.raises(fm.InputError, match="not in this assignment"):
        fm.grade_class(other.hw, other.hw / "keys", course.out)
    assert contents(course.out) == before


def test_a_score_in_review_stays_out_until_it_is_accepted(course):
    course.mark({"A1/sheet.csv": course.flawed("A1"), "A1/more.pdf": "%PDF"})
    with pytest.warns(match="A1 Synthetic One: needs review"):
        assert gradebook(course)[0] == ""
    assert gradebook(course, include_review=True)[0] == "9.00"
    course.edit("A1", status="ask him")
    assert gradebook(course)[0] == ""
    course.edit("A1", status="OK")
    assert gradebook(course)[0] == "9.00"


def test_a_locked_file_is_named_and_nothing_is_lost(course, monkeypatch):
    course.mark({})
    course.edit("A1", score="1")
    gradebook(course)
    before, replace = contents(course.out), Path.replace

    def as_on_windows(self, target):
        if Path(target).suffix == ".csv":
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(fm.InputError, match=r"grades\.csv: .*open in Excel"):
        course.mark({"A2.csv": course.right("A2")})
    with pytest.raises(fm.InputError, match=r"filled\.csv: .*open in Excel"):
        gradebook(course)
    assert contents(course.out) == before
    monkeypatch.undo()
    write(course.out / ".~lock.grades.csv#", "")
    with pytest.raises(fm.InputError, match="another spreadsheet"):
        course.mark({})


def test_the_report_is_a_work_list_whose_links_open(course):
    files = {"A2.csv": course.flawed("A2"), "A3/<b>.html": "<script>", "stray #1.pdf": "%PDF"}
    rows = course.mark(files)
    assert [row.status for row in course.report.work_list] == ["unreadable", "unmatched", "missing"]
    assert (rows["A2"].points["keep"], rows["A2"].points["gains"]) == (0, 40)
    report = course.page("report.html")
    assert report.index("de la Trois") < report.index("Synthetic One") < report.index("Everyone,")
    links = {unquote(link) for link in re.findall(r'href="([^"#]+)"', report)}
    assert len(links) == 6 and all((course.out / link).is_file() for link in links)
    assert not list((course.out / "handed-in").rglob("*.html"))


def test_grades_that_a_person_saves_while_marking_runs_are_kept(course, monkeypatch):
    files = {"A1.csv": course.flawed("A1")}
    course.mark(files)
    replace = Path.replace

    def save_beside_a_feedback_page(self, target):
        if Path(target).name == "A2.html":
            course.edit("A1", score="0.25")
        return replace(self, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", save_beside_a_feedback_page)
        with pytest.raises(fm.InputError, match="saved while marking ran"):
            course.mark(files)
    assert course.mark(files)["A1"].score == 0.25


def test_the_score_of_two_sheets_stays_out_of_the_gradebook_until_it_is_accepted(course):
    # The sheets differ, and both lose just the 10 points for the prefix.
    other = course.flawed("A1").replace(",x,", ",,")
    row = course.mark({"A1/one.csv": course.flawed("A1"), "A1/two.csv": other})["A1"]
    assert (row.status, row.score) == ("duplicate", 0.9)
    assert gradebook(course)[0] == ""
    course.edit("A1", status="ok")
    assert gradebook(course)[0] == "9.00"


def test_a_blank_sheet_makes_no_step_or_column_look_hard(course):
    rows = course.mark({"A1.csv": course.blank("A1"), "A2.csv": course.flawed("A2")})
    assert rows["A1"].status == "blank"
    assert (course.report.hardest_steps, course.report.hardest_columns) == ([], [("keep", 1)])


# With these points, a sheet that is right but for `keep` scores 90/97 = 0.9278.
ODD_POINTS = {"keep": 7}


@pytest.mark.parametrize("saved", ["93%", "92.8%", "92,78 %", "0.93", "0.928", "0.9"])
def test_a_column_that_a_spreadsheet_rounded_is_unchanged(course, saved):
    files = {f"{id}/s.csv": course.flawed(id) for id in course.problems} | {"A1/x.pdf": "%PDF"}
    course.mark(files, points=ODD_POINTS)
    for id in course.problems:
        course.edit(id, score=saved)
    assert gradebook(course) == ["", "9.28", "9.28"]
    assert [row.status for row in course.mark(files).values()] == ["check", "marked", "marked"]


@pytest.mark.parametrize(("typed", "score"), [("1", 1), ("0.9", 0.9), ("93.0%", 0.93)])
def test_a_round_score_that_is_typed_into_one_row_is_kept(course, typed, score):
    files = {f"{id}.csv": course.flawed(id) for id in course.problems}
    course.mark(files, points=ODD_POINTS)
    course.edit("A1", score=typed)
    row = course.mark(files)["A1"]
    assert (row.status, row.score) == ("by-hand", score)


def test_one_rounded_score_among_exact_ones_is_unchanged_and_named(course):
    files = {f"{id}.csv": course.flawed(id) for id in course.problems}
    course.mark(files, points=ODD_POINTS)
    course.edit("A2", score="93%")
    with pytest.warns(match="scores of A2 are the old ones rounded"):
        assert course.mark(files)["A2"].status == "marked"


def test_the_folder_remembers_its_options_and_the_command_names_them(course):
    course.mark({"A1 v1.csv": course.flawed("A1"), "A1 v2.csv": course.blank("A1")})
    command = ("grade", course.hw, course.folder / "in.zip", "-o", course.out)
    options = (
        "--points",
        "keep=30",
        "--attempt",
        "best",
        "--scoring",
        "2.0",
        "--feedback",
        "where",
    )
    fmteach(*command, *options, "--strict-ties")
    assert "--strict-ties" in fmteach(*command).stdout
    said = fmteach(*command, "--no-strict-ties").stdout
    assert all(word in said for word in options) and "--strict-ties" not in said
    assert grades(course.out)["A1"]["score"] == "0.75"


@pytest.mark.parametrize(("text", "message"), [("[", "damaged"), ('{"version": 1}', "damaged")])
def test_damaged_options_are_refused(course, text, message):
    write(course.out / "settings.json", text)
    with pytest.raises(fm.InputError, match=rf"settings\.json: .*{message}"):
        course.mark({})


def test_an_accepted_score_follows_the_rubric_and_a_typed_one_stays(course):
    files = {"A1/s.csv": course.flawed("A1"), "A1/x.pdf": "%PDF", "A2.csv": course.flawed("A2")}
    course.mark(files)
    course.edit("A1", status="ok")
    course.edit("A2", score="0.75")
    for keep, points in ((10, "9.00"), (20, "8.18"), (0, "10.00"), (10, "9.00")):
        course.mark(files, points={"keep": keep})
        assert gradebook(course) == [points, "7.50", ""]


def test_an_accepted_score_is_flagged_if_the_new_rubric_has_more_to_review(course):
    files = {"A1/s.csv": course.right("A1").replace(",cut,", ",Schnitt,"), "A1/x.pdf": "%PDF"}
    course.mark(files, points={"cut": 0})
    course.edit("A1", status="ok")
    row = course.mark(files, points={"cut": 10})["A1"]
    assert (row.status, row.score) == ("changed", 1)


def test_students_with_no_score_come_first_in_the_report(course):
    course.mark({"A1/s.csv": course.flawed("A1"), "A1/x.pdf": "%PDF", "A2.csv": course.right("A2")})
    assert [row.id for row in course.report.work_list] == ["A3", "A1"]
    everyone = course.page("report.html").partition("Everyone,")[2]
    assert everyone.index("de la Trois") < everyone.index("Synthetic One")
