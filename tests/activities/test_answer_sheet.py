import shutil
from pathlib import Path

import pytest
from homework.students import Student, as_csv, table, write
from playwright.sync_api import expect
from support import HOSTILE

import fmteach as fm

FIVE = fm.example("five-cell")


@pytest.mark.parametrize(
    ("level", "rows", "slips", "said"),
    [
        ("where", 1, {}, "Row 1 is right; 4 to go."),
        ("full", 3, {}, "Rows 1 to 3 are right; 2 to go."),
        ("where", 2, {(1, 2, "G"): 1}, "Rows 1 to 2 are filled in, with 1 error; 3 to go."),
        ("score", 2, {(1, 2, "G"): 1}, "Rows 1 to 2 are filled in; 3 to go."),
        ("where", 0, {}, "No row is filled in yet; 5 to go."),
        ("where", 5, {}, "Score: 100%"),
    ],
)
def test_an_unfinished_sheet_is_told_how_far_it_has_come(tmp_path, level, rows, slips, said):
    sheet = fm.answer_sheet(FIVE, tmp_path / "sheet.csv", feedback=level)
    _, *worked = table(FIVE, Student(FIVE, slips=slips).sheet())
    typed = [list(map(str, row)) for row in worked[:rows]] + sheet._rows[rows:]
    sheet._receive(None, {"rows": typed, "edit": 1, "check": True}, None)
    html = sheet._status["html"]
    assert said in html and ("%<" in html) == (rows == 5) and "stops-at-negative" not in html
    assert sum(map(bool, sheet._status["flags"].values())) == (
        len(slips) if level != "score" else 0
    )


def test_the_empty_boxes_of_the_row_in_work_are_not_errors(tmp_path):
    sheet = fm.answer_sheet(FIVE, tmp_path / "sheet.csv", feedback="where")
    gains_only = ["1", "1", "1", "-1", "0", "0", "1", *[""] * 6]
    sheet._receive(None, {"rows": [gains_only, *sheet._rows[1:]], "edit": 1, "check": True}, None)
    assert "Row 1 is right so far" in sheet._status["html"]
    assert not any(sheet._status["flags"].values())


def test_a_student_fills_in_the_notebook_across_a_restart(lab, tmp_path):
    problem = fm.assign(write(tmp_path / "r.csv", "id\n007"), tmp_path / "hw").problems["007"]
    (lab.folder / "007").mkdir()
    shutil.copy(tmp_path / "hw/students/007/homework.ipynb", lab.folder / "007")
    page = lab.open("007/homework.ipynb")
    lab.run_all()
    header, *rows = table(problem, Student(problem, slips={(1, 2, "G"): 1}).sheet())

    def entry(step, column):
        return page.get_by_label(f"pass 1, move {step}, {column}", exact=True)

    def fill(rows):
        for row in rows:
            for column, value in zip(header[2:], row[2:], strict=True):
                if value != "":
                    entry(row[1], column).fill(str(value))
        expect(page.locator(".fm-sheet [role=status]")).to_contain_text("Saved in FM-homework")

    fill(rows[:3])
    lab.restart()
    lab.run_all()
    expect(page.locator(".fm-sheet [role=status]")).to_contain_text("as you type")
    expect(entry(3, "moved")).to_have_value(rows[2][header.index("moved")])
    entry(3, "moved").press("Enter")
    expect(entry(4, "moved")).to_be_focused()
    fill(rows[3:])
    facts, grid = (page.locator(f".fm-sheet .fm-{part}") for part in ("facts", "grid"))
    expect(facts).to_contain_text("N8 = {")
    assert facts.bounding_box()["x"] + facts.bounding_box()["width"] < grid.bounding_box()["x"]
    assert grid.evaluate("grid => grid.scrollWidth <= grid.clientWidth")
    page.locator(".fm-sheet").get_by_role("button", name="Check").click()
    expect(entry(2, "G")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".fm-sheet [aria-invalid=true]")).to_have_count(1)
    row = fm.grade_class(tmp_path / "hw", lab.folder / "007", tmp_path / "out").rows[0]
    assert (row.status, row.errors, lab.errors) == ("marked", 1, [])


def type_in(sheet, value):
    rows = [row[:] for row in sheet._rows]
    rows[0][2] = value
    sheet._receive(None, {"rows": rows, "edit": 1, "check": True}, [])
    return sheet._status


@pytest.mark.parametrize("value", ["=1+1", HOSTILE, "−1", "1,5"])
def test_any_entry_comes_back_as_it_was_typed(tmp_path, value):
    assert "<b>50" not in type_in(fm.answer_sheet(FIVE, tmp_path / "s.csv"), value)["html"]
    assert fm.answer_sheet(FIVE, tmp_path / "s.csv")._rows[0][2] == value
    assert ",=" not in (tmp_path / "s.csv").read_text("utf-8")


def test_a_program_can_open_a_sheet_that_nobody_has_typed_in(tmp_path):
    sheet = fm.answer_sheet(FIVE, tmp_path / "s.csv")
    assert fm.grade(FIVE, sheet).score == 0 and list(tmp_path.iterdir()) == []
    assert Path(sheet).read_text("utf-8-sig").startswith("pass,step,gain(a)")


def test_other_work_is_never_overwritten(tmp_path):
    path = tmp_path / "s.csv"
    sheet = fm.answer_sheet(FIVE, path, id="007")
    assert not path.exists() and fm.grade(FIVE, sheet).score == 0
    type_in(sheet, "1")
    with pytest.raises(fm.InputError, match="other work"):
        fm.answer_sheet(FIVE, path, id="008")
    work = as_csv(table(FIVE, Student(FIVE).sheet())).encode()
    write(path, work)
    assert "NOT saved" in type_in(sheet, "1")["text"]
    with pytest.raises(fm.InputError, match="other work"):
        fm.answer_sheet("seven-node", path)
    assert fm.grade(FIVE, fm.answer_sheet(FIVE, path)).score == 1
    assert path.read_bytes() == work


def test_checking_can_be_switched_off(tmp_path):
    sheet = fm.answer_sheet(FIVE, tmp_path / "s.csv", feedback="none")
    assert "html" not in type_in(sheet, "1")
    assert "image/png" in sheet._repr_mimebundle_()[0]


def test_check_gives_the_reasons_for_review_at_every_level(tmp_path):
    for level in ("score", "where", "full"):
        sheet = fm.answer_sheet(FIVE, tmp_path / f"{level}.csv", feedback=level)
        told = type_in(sheet, "1 or 2")["html"]
        assert "A person must look" in told and "1 or 2" in told
