"""The zip runs in a copy of Gradescope's folder layout, with no installed package in reach."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from homework import kl_students as kl
from homework.classes import SCORE_IN_1_0, STORED
from homework.students import Student, right_csv, table, write
from support import fmteach

import fmteach as fm
from fmteach.basics.table import xlsx_bytes

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Gradescope runs on Linux")


@pytest.fixture(scope="module")
def autograder(tmp_path_factory):
    work = tmp_path_factory.mktemp("gradescope")
    roster = write(work / "roster.csv", "id,email\n007,seven@example.edu\n008,eight@example.edu\n")
    problems = fm.assign(roster, work / "hw").problems
    return problems, installed(work, work / "hw")


def installed(work, folder, *options):
    root = work / "autograder"
    assert fmteach("gradescope", folder, "-o", work / "autograder.zip", *options).returncode == 0
    with zipfile.ZipFile(work / "autograder.zip") as archive:
        archive.extractall(root / "source")
        mode = archive.getinfo("run_autograder").external_attr >> 16
    Path(shutil.copy(root / "source/run_autograder", root)).chmod(mode)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["bash", root / "source/setup.sh"], env={"PATH": path}, check=True)

    def submit(files, *emails):
        shutil.rmtree(root / "submission", ignore_errors=True)
        for name, content in files.items():
            write(root / "submission" / name, content)
        users = [{"email": email} for email in emails or ["seven@example.edu"]]
        about = {"assignment": {"total_points": "20.0"}, "users": users}
        write(root / "submission_metadata.json", json.dumps(about))
        subprocess.run([root / "run_autograder"], cwd=root, check=True)
        results = json.loads((root / "results/results.json").read_text())
        shown = {"visible": "", "hidden": "", "after_published": ""}
        for test in results["tests"]:
            shown[test["visibility"]] += f"{test['name']}: {test['output']}\n"
        return results["score"], shown

    return submit


def test_answers_show_only_once_grades_are_published(autograder):
    problems, submit = autograder
    rows = table(problems["007"], Student(problems["007"], 0, "no-rollback").sheet())
    score, shown = submit({"sheet.xlsx": xlsx_bytes(rows), "json.py": "raise SystemExit(1)"})
    assert score == 18
    assert "move 7, keep" in shown["visible"] and "G is highest" not in shown["visible"]
    assert "G is highest" in shown["after_published"]


def test_the_account_decides_whose_problem_it_is(autograder):
    problems, submit = autograder
    copied = {"sheet.csv": right_csv(problems["008"], "008")}
    score, shown = submit(copied)
    assert score == 0 and "another problem" in shown["visible"] and "of 008" in shown["hidden"]
    score, shown = submit(copied, "private@example.org")
    assert score == 20 and "not on the roster" in shown["hidden"]


def test_a_zero_says_why_at_once(autograder):
    problems, submit = autograder
    assert "photo.png" in submit({"photo.png": "x"})[1]["visible"]
    score, shown = submit({"sheet.csv": right_csv(problems["007"])}, "private@example.org")
    assert score == 0 and "roster" in shown["visible"]


def test_a_group_gets_the_same_mark_in_either_order(autograder):
    problems, submit = autograder
    files = {"sheet.csv": right_csv(problems["008"], "008")}
    emails = ["seven@example.edu", "eight@example.edu"]
    assert submit(files, *emails) == submit(files, *emails[::-1])
    assert submit(files, *emails)[0] == 20


def test_a_folder_of_release_1_keeps_its_scoring_and_may_have_points_of_its_own(tmp_path):
    submit = installed(tmp_path, STORED / "v1/assignment", "--out-of", "100")
    sheet = (STORED / "v1/handed-in/007.csv").read_bytes()
    assert submit({"sheet.csv": sheet}, "007@example.edu")[0] == round(100 * SCORE_IN_1_0, 2)


def test_kernighan_lin_is_marked_and_an_fm_sheet_is_not(tmp_path):
    roster = write(tmp_path / "roster.csv", "id,email\n007,seven@example.edu\n")
    problem = fm.assign(roster, tmp_path / "hw", algorithm="kl").problems["007"]
    submit = installed(tmp_path, tmp_path / "hw")
    rows = kl.table(problem, kl.Student(problem).sheet(), "{}↔{}")
    assert submit({"sheet.xlsx": xlsx_bytes(rows)})[0] == 20
    score, shown = submit({"sheet.csv": right_csv(problem)})
    assert score == 0 and "set for Kernighan-Lin" in shown["visible"]
