"""Homework for Kernighan-Lin, from the roster to the gradebook, also beside one for FM."""

import csv
import json
import shutil
from itertools import combinations
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from homework import kl_students as kl
from homework.classes import STORED
from homework.students import Student, as_csv, grades, right_csv, table, write
from support import fmteach

import fmteach as fm

HOMEWORK = Path(__file__).parents[1] / "exercises/homework-eight.toml"
IDS = [f"s{n}" for n in range(1, 7)]
ROSTER = "Student,ID,KL (7)\nPoints Possible,,10\n" + "".join(f"Synthetic {i},{i},\n" for i in IDS)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    roster = write(folder / "roster.csv", ROSTER)
    return folder, *(fm.assign(roster, folder / a, seed=1, algorithm=a) for a in ("fm", "kl"))


def right_kl(problem, **options):
    return as_csv(kl.table(problem, kl.Student(problem).sheet(), **options))


@pytest.mark.parametrize("cells", [6, 8])
def test_each_graph_is_connected_and_has_a_rollback_and_a_trap(cells):
    for seed in range(15):
        problem = kl.generated(seed, cells)
        graph = nx.Graph(net.cells for net in problem.nets)
        assert len(graph) == cells and nx.is_connected(graph)
        assert {net.weight for net in problem.nets} <= {1, 2, 3}
        first, costs = fm.run_kl(problem, 1).passes[0], kl.costs_of(problem)
        assert 0 < first.keep < cells // 2

        def is_trap(step, costs=costs):
            d = {c: f.gain for c, f in step.before.gains.items() if c not in step.before.locked}
            sums = {(a, b): d[a] + d[b] for a in d for b in d}
            sums = {(a, b): s for (a, b), s in sums.items() if a in step.before.side_a}
            sums = {(a, b): s for (a, b), s in sums.items() if b not in step.before.side_a}
            top = max(sums.values())
            return all(top - 2 * costs[pair] < step.gain for pair in sums if sums[pair] == top)

        assert any(map(is_trap, first.steps))


def test_a_class_is_marked_and_its_scores_reach_the_gradebook(course, tmp_path):
    folder, of_fm, of_kl = course
    problems = of_kl.problems
    stale = kl.Student(problems["s2"], idea="stale-gains").sheet()
    sheets = {
        "s1": right_kl(problems["s1"], pair="({}, {})"),
        "s2": as_csv(kl.table(problems["s2"], stale)),
        "s3": right_csv(of_fm.problems["s3"]),
        "s4": right_kl(problems["s1"]),
    }
    for id, content in sheets.items():
        write(tmp_path / "in" / id / "sheet.csv", content)
    assert fmteach("grade", folder / "kl", tmp_path / "in", "-o", tmp_path / "out").returncode == 0
    rows = grades(tmp_path / "out")
    statuses = ["marked", "marked", "other-problem", "other-problem", "missing", "missing"]
    assert [rows[id]["status"] for id in IDS] == statuses
    assert rows["s2"]["misconceptions"] == "stale-gains" and rows["s3"]["score"] == ""
    assert "as FM does" in rows["s3"]["detail"] and "problem of s1" in rows["s4"]["detail"]
    for page in ("report.html", "feedback/s2.html"):
        assert "never updates D after a swap" in (tmp_path / "out" / page).read_text("utf-8")
    with pytest.warns(UserWarning):
        fm.fill_gradebook(tmp_path / "out", folder / "roster.csv", tmp_path / "g.csv", column="KL")
    with (tmp_path / "g.csv").open(encoding="utf-8-sig") as file:
        filled = [row[2] for row in csv.reader(file)][2:5]
    assert filled == ["10.00", f"{10 * float(rows['s2']['score']):.2f}", ""]
    refused = fmteach("grade", folder / "kl", tmp_path / "in", "-o", tmp_path, "--algorithm", "fm")
    assert refused.returncode == 2 and "--algorithm kl" in refused.stderr


def test_a_kl_sheet_with_other_cells_for_an_fm_assignment_goes_to_a_person(course, tmp_path):
    write(tmp_path / "in/s1/sheet.csv", right_kl(fm.example("kl-eight")))
    row = fm.grade_class(course[0] / "fm", tmp_path / "in", tmp_path / "out").rows[0]
    assert (row.status, row.score) == ("other-problem", None)
    assert "as Kernighan-Lin does" in row.detail


def sheet_in(notebook):
    """Run the notebook's code in the current folder, and return its answer sheet."""
    cells, names = json.loads(notebook.read_text("utf-8"))["cells"], {}
    first, last = (cell["source"] for cell in cells if cell["cell_type"] == "code")
    exec(first, names)
    return eval(last, names)


def test_both_homeworks_are_done_in_one_folder_and_handed_in_together(
    course, tmp_path, monkeypatch
):
    folder, of_fm, of_kl = course
    monkeypatch.chdir(write(tmp_path / "in/s1/.DS_Store", "").parent)
    netlist, graph = of_fm.problems["s1"], of_kl.problems["s1"]
    answers = {
        "fm": table(netlist, Student(netlist, idea="no-rollback").sheet()),
        "kl": kl.table(graph, kl.Student(graph, idea="no-rollback").sheet(), "{}↔{}"),
    }
    answers = {name: [list(map(str, row)) for row in rows[1:]] for name, rows in answers.items()}
    for name, rows in answers.items():
        sheet = sheet_in(folder / name / "students/s1/homework.ipynb")
        sheet._receive(None, {"rows": rows, "edit": 1, "check": True}, [])
        assert "no-rollback" in sheet._status["html"]
    for name, score in (("fm", 0.9), ("kl", round(85 / 95, 4))):
        assert sheet_in(folder / name / "students/s1/homework.ipynb")._rows == answers[name]
        row = fm.grade_class(folder / name, tmp_path / "in", tmp_path / name).rows[0]
        assert (row.status, row.score) == ("marked", score)
        page = (tmp_path / name / row.page).read_text("utf-8")
        assert f"<h2>s1/{name.upper()}-homework" in page


def test_one_problem_by_both_algorithms_gets_two_files(tmp_path):
    sheets = []
    for algorithm in ("fm", "kl"):
        sheets.append(
            sheet := fm.answer_sheet("kl-six", tmp_path / "sheet.csv", algorithm=algorithm)
        )
        sheet._receive(
            None, {"rows": [[*row[:2], "1", *row[3:]] for row in sheet._rows], "edit": 1}, []
        )
    assert len({Path(sheet) for sheet in sheets}) == 2 and len(sheets[1]._rows) == 3


def test_an_own_netlist_is_set_as_scaled_cliques_and_done_in_the_workbook(tmp_path):
    roster, folder = write(tmp_path / "r.csv", "id\n007"), tmp_path / "hw"
    options = ["assign", roster, "-o", folder, "--problem", HOMEWORK, "--algorithm", "kl"]
    assert "--scaled-cliques" in fmteach(*options).stderr
    assert fmteach(*options, "--scaled-cliques").returncode == 0
    book = openpyxl.load_workbook(folder / "students/007/sheet.xlsx")
    assert "c(d, e) = 5/6" in str(list(book.worksheets[1].values))  # 1/3 of n2, and 1/2 of n5.
    netlist = fm.load(HOMEWORK)
    lines = kl.Student(netlist, scaled=True, slips={(2, "cut"): 1}).sheet()
    for y, row in enumerate(kl.table(netlist, lines)[1:], 2):
        for x, entry in enumerate(row[2:], 3):
            assert book.active.cell(y, x, entry).number_format == "@"  # 1/3 stays a fraction.
    (tmp_path / "in").mkdir()
    book.save(tmp_path / "in/sheet.xlsx")
    row = fm.grade_class(folder, tmp_path / "in", tmp_path / "out").rows[0]
    assert (row.status, row.errors) == ("marked", 1)
    alone = fmteach(
        "grade",
        HOMEWORK,
        tmp_path / "in/sheet.xlsx",
        "--algorithm",
        "kl",
        "--scaled-cliques",
        "--json",
    )
    assert json.loads(alone.stdout)["score"] == row.score


def test_an_exam_states_its_tie_rule_and_is_marked_from_one_table(tmp_path):
    roster, folder = write(tmp_path / "r.csv", "id\n007\n008"), tmp_path / "quiz"
    problem = HOMEWORK.with_name("kl-letters.toml")
    fm.assign(roster, folder, problem=fm.run_kl(fm.load(problem)), exam=True, first=2)
    assert "whose cell in A is listed first" in (folder / "papers.html").read_text("utf-8")
    assert "<td>c e</td>" in (folder / "keys.html").read_text("utf-8")
    rows = []
    for id, pair in (("007", ("c", "e")), ("008", ("d", "f"))):
        lines = kl.Student(fm.load(problem), slips={(1, "moved"): pair}).sheet()[:2]
        rows += [[id, *row[:-1]] for row in kl.table(fm.load(problem), lines)[1:]]
    header = (folder / "answers.csv").read_text("utf-8-sig").splitlines()[0]
    write(folder / "answers.csv", f"{header}\n{as_csv(rows)}")
    report = fm.grade_class(folder, folder / "answers.csv", tmp_path / "out")
    assert [(row.status, row.errors) for row in report.rows] == [("marked", 0), ("marked", 1)]


def test_no_number_of_a_cost_matrix_is_printed_on_two_lines(browser, tmp_path):
    edges = list(combinations("abcdefgh", 2))
    problem = fm.Problem(list("abcdefgh"), edges, list("abcd"), weights=["17/12", 1.25] * 14)
    roster = write(tmp_path / "r.csv", "id\n007")
    fm.assign(roster, tmp_path / "quiz", problem=problem, algorithm="kl", exam=True)
    page = browser.new_page()
    page.goto((tmp_path / "quiz/papers.html").as_uri())
    heights = [row.bounding_box()["height"] for row in page.locator(".costs tr").all()]
    page.close()
    assert len(heights) == 9 and max(heights) < 1.5 * heights[0]


def test_a_stored_folder_keeps_its_algorithm_and_its_problems(tmp_path):
    stored, roster = STORED / "v4/assignment", write(tmp_path / "r.csv", "id\n007")
    assert fm.grade_class(stored, stored / "keys", tmp_path / "out").rows[0].score == 1
    copy = shutil.copytree(stored, tmp_path / "copy")
    with pytest.raises(fm.InputError, match="algorithm"):
        fm.assign(roster, copy, seed=1)
    again, new = (fm.assign(roster, f, seed=1, algorithm="kl") for f in (copy, tmp_path / "new"))
    assert again.problems == new.problems and again.version == 4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rules": {"tolerance": 10}}, "no balance rule"),
        ({"cliques": True}, "problem of your own"),
        ({"cells": 7}, "even"),
        ({"features": ["blocked"]}, "blocked"),
        ({"problem": fm.example("kl-six").replace(start=[])}, "no pair to swap"),
    ],
)
def test_what_kernighan_lin_cannot_take_is_refused(tmp_path, options, cause):
    with pytest.raises(fm.InputError, match=cause):
        fm.assign(write(tmp_path / "r.csv", "id\n007"), tmp_path / "hw", algorithm="kl", **options)
    assert not (tmp_path / "hw").exists()
