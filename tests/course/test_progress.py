"""The progress file, and what questions, practice and `fm.progress` make of it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import fmteach as fm
from fmteach.activities import progress_file

FILE = Path("fmteach-progress.json")
RIGHT, WRONG = {"FS(a)": 2, "TE(a)": 1}, {"FS(a)": 3, "TE(a)": 1}


@pytest.fixture(autouse=True)
def student(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(progress_file, "has_person", lambda: True)


def forces():
    return fm.course.ask("five-cell/forces")


def level_of(skill):
    line = next(line for line in repr(fm.progress()).splitlines() if skill in line)
    return next(level for level in ("not tried", "learning", "mastered") if level in line)


def test_an_answer_is_there_when_the_question_is_run_again_and_can_be_cleared():
    forces().check(WRONG)
    again = forces()
    assert again._reply["typed"] == ["3", "1"] and len(again._reply["hints"]) == 1
    again.check(RIGHT)
    assert forces()._reply["message"] == "✓ Right."
    forces()._act("again", [])
    assert (forces()._reply["typed"], forces()._reply["worked"]) == ([], "")


def test_ones_own_questions_are_remembered_apart():
    fm.question("What is 2 + 2?", 4).check(4)
    assert fm.question("What is 2 + 2?", 4)._reply["tone"] == "right"
    assert fm.question("What is 2 + 3?", 5)._reply["tone"] == ""


def test_three_fresh_problems_at_the_first_try_master_a_skill_and_a_repeat_does_not_count():
    question = fm.question(ask="keep")
    assert level_of("best prefix") == "not tried"
    for _ in range(3):
        question.check(question.answer)
        question._act("again", [])
    for expected in ("learning", "learning", "mastered"):
        question.check(question.answer)
        assert level_of("best prefix") == expected
        question._act("another", [])
    question.check(99)
    question.check(question.answer)
    assert level_of("best prefix") == "learning"


def test_a_misconception_is_shown_when_it_comes_back_and_the_button_asks_the_weakest_skill():
    forces().check(WRONG)
    assert "every-cut-net" not in repr(fm.progress())
    fm.question(ask="gains", about="five-cell", of=["a"]).check({"gain(a)": 2})
    progress = fm.progress()
    assert "every-cut-net, on 2 problems" in repr(progress)
    progress._act("another", [])
    assert "Work out the gain of every cell" in progress._asked["text"]


def test_another_and_new_problem_never_repeat_across_days_but_a_given_seed_does():
    questions, problems = [], []
    for _day in range(3):
        question, practice = fm.question(ask="gains"), fm.practice("six-cell")
        for _ in range(2):
            question._act("another", [])
            practice._act("new")
            questions.append(question._asked["writing"][0])
            problems.append(practice.problem)
    assert len(set(questions)) == len(set(problems)) == 6
    seeded = fm.practice(seed=1)
    assert seeded.problem == fm.random_problem(1)
    seeded._act("new")
    assert seeded.problem == fm.random_problem(2)


def test_a_practised_pass_counts():
    practice, first = fm.practice("five-cell"), fm.run_fm(fm.example("five-cell")).passes[0]
    practice._act("check", {"a": "7"})
    for step in first.steps:
        practice._act("check", {cell: str(f.gain) for cell, f in step.before.gains.items()})
        practice._act("pick", step.cell)
    practice._act("keep", 4)
    results = json.loads(FILE.read_text())["results"]
    first_tries = {skill: result["first_try"] for skill, (result,) in results.items()}
    assert first_tries == {"gains": False, "base": True, "prefix": True, "pass": False}


def test_lessons_that_write_at_the_same_time_lose_nothing():
    code = """if True:
        import sys, fmteach as fm, fmteach.activities.progress_file as file
        file.has_person = lambda: True
        for i in range(25):
            fm.question(f"{sys.argv[1]} {i}?", i).check(i)"""
    lessons = [subprocess.Popen([sys.executable, "-c", code, name]) for name in "abc"]
    assert [lesson.wait() for lesson in lessons] == [0, 0, 0]
    assert len(json.loads(FILE.read_text())["answers"]) == 75
    assert [path.name for path in Path().iterdir()] == [FILE.name]


@pytest.mark.parametrize(
    "damage", [b"", b'{"format": "fmteach-prog', b"[1]", b"\xff\xfe\x00", b'{"format": "other"}']
)
def test_a_damaged_file_is_set_aside_with_a_message(damage):
    for number in (1, 2):
        FILE.write_bytes(damage)
        question, aside = forces(), Path(f"fmteach-progress-damaged-{number}.json")
        assert aside.name in question._reply["notice"] and aside.read_bytes() == damage
    question.check(RIGHT)
    assert forces()._reply["tone"] == "right"


def test_the_file_of_a_newer_release_is_left_as_it_is():
    FILE.write_text(newer := '{"format": "fmteach-progress", "version": 2}')
    question = forces()
    assert question.check(RIGHT) and "newer fmteach" in question._reply["notice"]
    assert FILE.read_text() == newer


def test_in_a_read_only_folder_progress_lasts_while_the_kernel_runs(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "touch", refuse)
    question = forces()
    assert question.check(RIGHT) and "not saved" in question._reply["notice"]
    assert level_of("Gains") == "learning" and not FILE.exists()


def test_a_script_writes_no_file(monkeypatch):
    monkeypatch.setattr(progress_file, "has_person", fm.views.widget.has_person)
    forces().check(RIGHT)
    fm.practice()._act("new")
    assert list(Path().iterdir()) == []


def test_a_stored_file_of_version_1_opens_whole():
    shutil.copy(ROOT / "tests/stored/progress-v1" / FILE, FILE)
    assert forces()._reply["typed"] == ["3", "1"] and level_of("Gains") == "learning"
    assert fm.practice().problem == fm.random_problem(2)
