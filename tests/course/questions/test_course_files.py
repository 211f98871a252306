"""The files of the course's questions. Their answers are worked out here from the definitions."""

import re
import tomllib
from fractions import Fraction
from pathlib import Path

import pytest
from support import ROOT, questions_in, true_cut

import fmteach as fm

FILES = sorted((ROOT / "data" / "questions").glob("*.toml"))
IDS = [f"{path.stem}/{name}" for path in FILES for name in tomllib.loads(path.read_text("utf-8"))]


def test_the_lessons_ask_every_question_and_no_id_is_ever_removed():
    cells = (cell for path in ROOT.glob("notebooks/*.ipynb") for cell in questions_in(path))
    assert {re.search('"(.*?)"', cell.source)[1] for cell in cells} == set(IDS)
    assert set((Path(__file__).parent / "released-ids.txt").read_text().split()) <= set(IDS)


def test_the_tables_of_lesson_5_are_those_of_its_examples():
    tables = tomllib.loads((ROOT / "data/questions/kernighan-lin.toml").read_text("utf-8"))
    eight, six = fm.example("kl-eight"), fm.example("kl-six")
    (_, *columns), *rows = tables["pair-gains"]["then"][1]["rows"]
    for a, *gains in rows:
        assert gains == [9 - true_cut(eight, {*eight.start} ^ {a, b}) for b in columns]
    (_, *columns), *rows = tables["update"]["show"][0]["rows"]
    weights = {frozenset(net.cells): net.weight for net in six.nets}
    for a, *costs in rows:
        assert costs == [weights.get(frozenset((a, b)), 0) for b in columns]
    assert fm.course.ask("kernighan-lin/large-clique").answer["5 in A"] == str(Fraction(5 * 5, 9))


def test_a_file_beside_the_notebook_replaces_one_question(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("questions").mkdir()
    own = Path("questions/five-cell.toml")
    own.write_text('[forces]\ntext = "How many cells?"\nanswer = 5\n')
    assert fm.course.ask("five-cell/forces").answer == "5"
    assert fm.course.ask("five-cell/second-move").answer == "−1"
    own.write_text('[forces]\ntext = "How many cells?"\nanser = 5\n')
    with pytest.raises(fm.InputError, match=r'five-cell.toml.*Did you mean "answer"'):
        fm.course.ask("five-cell/forces")


def test_an_unknown_id_gets_a_suggestion():
    with pytest.raises(fm.InputError, match='Did you mean "five-cell/forces"'):
        fm.course.ask("five-cell/force")


def test_a_mistake_may_have_a_sentence_with_no_space():
    assert "再想想。" in repr(fm.question("2 + 2?", 4, mistakes={5: "再想想。"}).check(5))
