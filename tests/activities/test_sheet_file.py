"""Two homeworks in one folder. Work for another problem is never loaded or replaced."""

import json

import pytest
from homework.students import Student, as_csv, table, write

import fmteach as fm


@pytest.fixture(scope="module")
def problems():
    return fm.random_problem("hw1/007"), fm.random_problem("hw2/007")


def entries(sheet):
    return [entry for row in sheet._rows for entry in row[2:] if entry]


def type_in(sheet, value):
    rows = [row[:] for row in sheet._rows]
    rows[0][2] = value
    sheet._receive(None, {"rows": rows, "edit": 1}, [])


@pytest.mark.parametrize("id", ["", "007"])
def test_two_notebooks_that_both_name_sheet_csv(tmp_path, problems, id):
    path = tmp_path / "sheet.csv"
    type_in(fm.answer_sheet(problems[0], path, id=id), "1")
    before, second = path.read_bytes(), fm.answer_sheet(problems[1], path, id=id)
    assert entries(second) == [] and "not sheet.csv" in second._facts["notice"]
    type_in(second, "2")
    assert path.read_bytes() == before
    assert [entries(fm.answer_sheet(p, path, id=id)) for p in problems] == [["1"], ["2"]]
    with pytest.raises(fm.InputError, match="another problem"):
        fm.answer_sheet(problems[1], path.rename(tmp_path / "mine.csv"))
    assert entries(fm.answer_sheet(problems[1], path, id=id)) == ["2"]


@pytest.mark.parametrize(("moves", "idea"), [(1, None), (7, None), (3, "sign-flipped")])
def test_a_sheet_saved_by_release_2_0_is_known_by_its_entries(tmp_path, problems, moves, idea):
    rows = table(
        problems[0], Student(problems[0], 0, idea, slips={(1, 1, "G"): 1}).sheet(), id="007"
    )
    path = write(tmp_path / "sheet.csv", work := as_csv(rows[: 1 + moves]))
    assert entries(fm.answer_sheet(problems[0], path, id="007"))
    second = fm.answer_sheet(problems[1], path, id="007")
    assert entries(second) == []
    type_in(second, "2")
    assert path.read_bytes() == work.encode()


def test_new_notebooks_name_a_file_each_and_their_language(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for seed in "12":
        fm.assign(write(tmp_path / "r.csv", "id\n007"), f"hw{seed}", seed=seed, first=2)
        notebook = json.loads((tmp_path / f"hw{seed}/students/007/homework.ipynb").read_text())
        assert notebook["metadata"]["language_info"]["name"] == "python"
        setup, last = (cell["source"] for cell in notebook["cells"][1::2])
        exec(f"{setup}\nsheet = {last}", names := {})
        assert len(names["sheet"]._rows) == 2 and "keep" not in names["sheet"]._headings
        type_in(names["sheet"], seed)
    assert len(list(tmp_path.glob("FM-homework-*-007.csv"))) == 2
