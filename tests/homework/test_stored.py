"""A class in progress does not shift. Release 1.0 itself wrote what is in stored/v1."""

import json
import re
import shutil
from pathlib import Path

import pytest
from homework.classes import SCORE_IN_1_0, STORED
from homework.students import contents, write
from support import fmteach

import fmteach as fm

SHEET = STORED / "v1/handed-in/007.csv"


@pytest.fixture
def old(tmp_path):
    return shutil.copytree(STORED / "v1", tmp_path / "v1")


def marked(folder, out, **options):
    return fm.grade_class(folder, SHEET.parent, out, **options).rows[0]


def test_each_folder_keeps_its_scoring(tmp_path):
    assert marked(STORED / "v1/assignment", tmp_path).score == SCORE_IN_1_0
    assert 0.45 <= marked(STORED / "v2/assignment", tmp_path).score <= 0.7
    assert marked(STORED / "v2/assignment", tmp_path, scoring="1.0").score == SCORE_IN_1_0


def test_a_new_folder_is_of_version_3_with_the_same_problems(tmp_path):
    fm.assign(write(tmp_path / "roster.csv", "id\n007"), tmp_path / "hw", seed=1)
    new, old = (
        json.loads((folder / "assignment.json").read_text())
        for folder in (tmp_path / "hw", STORED / "v1/assignment")
    )
    assert (new["version"], new["settings"]["scoring"]) == (3, "3.0")
    assert old["students"][0]["problem"].items() <= new["students"][0]["problem"].items()
    problem = tmp_path / "hw/students/007/problem.toml"
    run = fmteach("grade", problem, SHEET, "--scoring", "1.0", "--json")
    assert json.loads(run.stdout)["score"] == SCORE_IN_1_0


def test_a_folder_of_version_3_keeps_its_first_moves_and_strict_ties(tmp_path):
    folder = STORED / "v3/assignment"
    assert fm.grade_class(folder, folder / "keys", tmp_path).rows[0].score == 1
    copy, roster = shutil.copytree(folder, tmp_path / "v3"), write(tmp_path / "r.csv", "id\n007")
    rubric = fm.assign(roster, copy, seed=1, first=3, exam=True).rubric
    assert (rubric.first, rubric.strict_ties, rubric.scoring) == (3, True, "3.0")


@pytest.mark.parametrize(("options", "version"), [({}, 2), ({"first": 2}, 3)])
def test_release_2_0_opens_only_what_it_marks_alike(tmp_path, options, version):
    fm.assign(write(tmp_path / "r.csv", "id\n007"), tmp_path / "hw", scoring="2.0", **options)
    assert json.loads((tmp_path / "hw/assignment.json").read_text())["version"] == version


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_an_old_folder_gains_a_class_page_and_keeps_the_rest(tmp_path, version):
    folder = shutil.copytree(STORED / version / "assignment", tmp_path / "hw")
    before = json.loads((folder / "assignment.json").read_text())
    fm.assign(write(tmp_path / "r.csv", "id\n007"), folder, seed=1)
    after = json.loads((folder / "assignment.json").read_text())
    assert (after["version"], after["settings"]) == (before["version"], before["settings"])
    assert before["students"][0]["problem"].items() <= after["students"][0]["problem"].items()
    assert (folder / "class.html").exists()


def check_in(notebook):
    """What the Check button of a student's notebook says of SHEET, with its other rows added."""
    rest = [f"1,{step},{',' * 7}{cell},0,1,5,4," for step, cell in enumerate("abcdeg", 2)]
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    setup, last = (cell["source"] for cell in cells if cell["cell_type"] == "code")
    named = re.search(r"[-\w]+\.csv", last)
    write(Path(named[0] if named else "sheet.csv"), SHEET.read_text() + "\n".join(rest))
    exec(f"{setup}\nsheet = {last}", names := {})
    names["sheet"]._receive(None, {"rows": names["sheet"]._rows, "edit": 1, "check": True}, [])
    return names["sheet"]._status["html"]


@pytest.mark.parametrize("overwrite", [False, True])
def test_a_late_joiner_leaves_an_old_folder_and_its_notebooks_as_of_1_0(
    old, monkeypatch, overwrite
):
    monkeypatch.chdir(old)
    fm.assign(write(old / "roster.csv", "id\n007\n008"), "assignment", seed=1, overwrite=overwrite)
    assert json.loads((old / "assignment/assignment.json").read_text())["version"] == 1
    for notebook in ("homework.ipynb", "assignment/students/007/homework.ipynb"):
        said = check_in(old / notebook)
        score = fm.grade("assignment/students/007/problem.toml", "sheet.csv", scoring="1.0").score
        assert f"Score: {score:.1%}" in said
    fm.assign("roster.csv", "new", seed=1)
    said = check_in(old / "new/students/007/homework.ipynb")
    assert "Score: " in said and f"{score:.1%}" not in said


def test_the_grades_of_1_0_open_with_their_edits(old):
    path, before = old / "marks/grades.csv", contents(old / "marks")
    export = write(old / "export.csv", "id,HW\n007,\n")
    assert fm.fill_gradebook(path, export, old / "filled.csv", column="HW", out_of=1) == 1
    assert marked(old / "assignment", old / "marks", points={"cut": 0}).status == "marked"
    for name, content in before.items():
        write(old / "marks" / name, content.replace(str(SCORE_IN_1_0).encode(), b"0.6"))
    row = marked(old / "assignment", old / "marks")
    assert (row.status, row.score) == ("by-hand", 0.6)


@pytest.mark.parametrize(("change", "message"), [({"version": 5}, "Upgrade"), (None, "damaged")])
def test_a_record_that_cannot_be_read_is_refused(old, change, message):
    path = old / "assignment/assignment.json"
    write(path, json.dumps(json.loads(path.read_text()) | change if change else [1]))
    with pytest.raises(fm.InputError, match=message):
        marked(path.parent, old / "out")
