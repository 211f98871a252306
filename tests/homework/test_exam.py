import csv
import re

import pytest
from homework.students import write
from support import ROOT, fmteach

import fmteach as fm


def exam(folder, *ids, **options):
    roster = write(folder / "roster.csv", "\n".join(["id", *ids]))
    return fm.assign(roster, folder / "quiz", **{"exam": True} | options)


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"first": 3},
        {"passes": 2, "cells": 8},
        {"cells": 16, "weighted": True},
        {"problem": ROOT / "tests/exercises/fourteen.toml"},
    ],
)
def test_papers_and_keys_print_one_page_a_student(browser, tmp_path, options):
    exam(tmp_path, "1", "2", "3", **options)
    page = browser.new_page()
    for name in ("papers.html", "keys.html"):
        page.goto((tmp_path / "quiz" / name).as_uri())
        for size in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=size))) == 3
    page.close()


def test_a_quiz_states_its_ties_and_its_key_has_the_first_moves(tmp_path):
    roster, quiz = write(tmp_path / "roster.csv", "id\n007\n008"), tmp_path / "quiz"
    options = ["--problem", "five-cell", "--exam", "--first", 2, "--points", "gains=0"]
    assert "papers.html" in fmteach("assign", roster, "-o", quiz, *options).stdout
    papers, keys = ((quiz / name).read_text("utf-8") for name in ("papers.html", "keys.html"))
    assert "first 2 moves" in papers and "Of tied cells" in papers and "prefix" not in papers
    entries = [re.findall("<td>(.*?)</td>", page) for page in (papers, keys)]
    assert entries[0] == 2 * ["1", "1", *[""] * 5, "1", "2", *[""] * 5]
    assert entries[1] == 2 * "1,1,a,1,1,4,2,1,2,c,-1,0,5,3".split(",")  # noqa: SIM905 (The book's.)
    assert rows_of(quiz / "answers.csv") == [
        ["id", "pass", "step", "moved", "gain", "G", "area(A)", "cut"],
        *([id, "1", step, *[""] * 5] for id in ("007", "008") for step in "12"),
    ]
    assert len(rows_of(quiz / "keys/007.csv")) == 3
    assert [row.score for row in fm.grade_class(quiz, quiz / "keys", tmp_path / "m").rows] == [1, 1]


def test_an_exam_is_marked_with_strict_ties(tmp_path):
    rubric = exam(tmp_path, "1", first=3).rubric
    assert (rubric.strict_ties, rubric.first) == (True, 3)
    for other in ({"first": 2}, {}, {"first": 3, "exam": False, "strict_ties": True}):
        with pytest.raises(fm.InputError, match="--force"):
            exam(tmp_path, "1", **other)


def test_new_students_get_papers_but_typed_answers_stay(tmp_path):
    answers = tmp_path / "quiz/answers.csv"
    exam(tmp_path, "s1", first=1)
    exam(tmp_path, "s1", "s2", first=1)
    assert [row[0] for row in rows_of(answers)] == ["id", "s1", "s2"]
    write(answers, typed := answers.read_text().replace("s2,1,1,", "s2,1,1,-1"))
    with pytest.warns(match="Add rows for s3"):
        exam(tmp_path, "s1", "s2", "s3", first=1)
    for name in ("papers.html", "keys.html"):
        assert "Id: s3" in (tmp_path / "quiz" / name).read_text("utf-8")
    with pytest.warns(match="exam that was replaced"):
        exam(tmp_path, "s1", exam=False, overwrite=True)
    assert answers.read_text() == typed and not (tmp_path / "quiz/keys.html").exists()
