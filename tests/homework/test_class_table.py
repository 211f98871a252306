"""One table with the answers of a whole class, as it is typed in after an exam."""

import csv

import pytest
from homework.classes import ROSTER
from homework.students import Student, as_csv, grades, table, write
from support import fmteach

import fmteach as fm
from fmteach.basics.table import xlsx_bytes


def scripts(course, **ideas):
    """Make a table in which each named student follows a misconception, or none."""
    rows = []
    for id, idea in ideas.items():
        problem = course.problems.get(id, course.problems["A1"])
        header, *own = table(problem, Student(problem, 0, idea).sheet(), id=id)
        rows += own
    return [header, *rows]


def verdicts(rows):
    return [(row.status, row.score) for row in rows]


@pytest.mark.parametrize("name", ["answers.csv", "typed.xlsx"])
@pytest.mark.parametrize("in_folder", [False, True])
def test_each_id_is_marked_and_an_untouched_one_is_missing(course, tmp_path, name, in_folder):
    rows = scripts(course, A2="no-rollback", A1=None, B9=None)
    rows += [[1, step, *[""] * (len(rows[0]) - 3), "A3"] for step in range(1, 8)]
    path = write(tmp_path / name, as_csv(rows) if name.endswith("csv") else xlsx_bytes(rows))
    report = fm.grade_class(course.hw, tmp_path if in_folder else path, course.out)
    assert verdicts(report.rows) == [("marked", 1), ("marked", 0.9), ("missing", None)]
    assert len(report.unmatched) == 1 and "B9" in report.unmatched[0].detail
    assert "A2" not in course.page(report.rows[0].copies[0])


def test_a_name_beside_untouched_rows_is_no_answer(course):
    header, *rows = scripts(course, A1=None)
    rows += [[1, step, *[""] * (len(header) - 3), "A2"] for step in range(1, 8)]
    named = [[*header, "name"], *([*row, "Synthetic"] for row in rows)]
    assert course.mark({"answers.csv": as_csv(named)})["A2"].status == "missing"


def test_typing_in_another_script_leaves_a_decision_alone(course):
    course.mark({"answers.csv": as_csv(scripts(course, A1=None, A2=None))})
    course.edit("A1", score="0.5")
    rows = course.mark({"answers.csv": as_csv(scripts(course, A3=None, A2=None, A1=None))})
    assert verdicts(rows.values()) == [("by-hand", 0.5), ("marked", 1), ("marked", 1)]


@pytest.mark.parametrize(
    "name",
    [
        "onesynthetic_101_5_answers.csv",
        "Synthetic One_7_assignsubmission_file/answers.csv",
        "A1/answers.csv",
        "answers A1.csv",
    ],
)
def test_other_ids_in_a_students_upload_give_and_spoil_no_mark(course, name):
    upload = as_csv(scripts(course, A1=None, A2="sign-flipped", A3=None))
    rows = course.mark({name: upload, "A2.csv": course.right("A2")})
    assert verdicts([rows["A2"], rows["A3"]]) == [("marked", 1), ("missing", None)]
    assert rows["A1"].status == "check"


def test_a_table_does_not_replace_a_students_own_file(course):
    typed = as_csv(scripts(course, A1=None, A2="sign-flipped"))
    rows = course.mark({"answers.csv": typed, "A2.csv": course.right("A2")})
    assert verdicts([rows["A1"], rows["A2"]]) == [("marked", 1)] * 2
    assert "own file is marked" in course.report.unmatched[0].detail


def test_a_table_that_holds_no_answers_is_refused(course):
    with pytest.raises(fm.InputError, match="not an answer sheet"):
        fm.grade_class(course.hw, course.folder / "r.csv", course.out)


def test_a_quiz_is_typed_into_the_table_that_assign_wrote(tmp_path):
    quiz, roster = tmp_path / "quiz", write(tmp_path / "r.csv", ROSTER)
    problems = fm.assign(roster, quiz, exam=True, first=2, points={"gains": 0}).problems
    with (quiz / "answers.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    lines = Student(problems["A2"]).sheet()
    for row in (row for row in rows if row["id"] == "A2"):
        row |= {column: v for column, v in lines[int(row["step"]) - 1].items() if column in row}
    write(quiz / "answers.csv", as_csv([list(rows[0]), *(row.values() for row in rows)]))
    run = fmteach("grade", quiz, quiz / "answers.csv", "-o", tmp_path / "out")
    assert "--first 2" in run.stdout
    found = [(row["status"], row["score"]) for row in grades(tmp_path / "out").values()]
    assert found == [("missing", ""), ("marked", "1.0"), ("missing", "")]


def test_a_short_sheet_that_is_half_right_is_not_taken_for_another_problem(tmp_path):
    roster = write(tmp_path / "r.csv", "\n".join(["id", *(f"s{n}" for n in range(40))]))
    points = {"gains": 0, "gain": 0, "G": 0, "cut": 0, "area": 0}
    problems = fm.assign(roster, tmp_path / "quiz", exam=True, first=3, points=points).problems
    rows = [["id", "step", "moved"]]
    for id, problem in problems.items():
        first, second, _, fourth = (step.cell for step in fm.run_fm(problem).passes[0].steps[:4])
        rows += [[id, 1, first], [id, 2, second], [id, 3, fourth]]
    typed = write(tmp_path / "answers.csv", as_csv(rows))
    report = fm.grade_class(tmp_path / "quiz", typed, tmp_path / "out")
    assert {row.status for row in report.rows} == {"marked"}
