import re

import pytest
from asking import is_question
from support import true_cut

import fmteach as fm
from fmteach.marking.misconceptions import MISCONCEPTIONS


def solutions(puzzle):
    step = next(s for s in [*range(1, 8), "keep"] if "first wrong" in repr(puzzle.check(s, ...)))
    return step, [fault for fault in MISCONCEPTIONS if puzzle.check(step, fault)]


def first_wrong_step(problem, record):
    """From the definitions alone. Every puzzle starts inside its window."""
    side_a, free, (low, high) = set(problem.start), set(problem.cells), problem.window
    cuts = [true_cut(problem, side_a)]
    for number, step in enumerate([*record.steps, None], 1):
        gains = {c: cuts[-1] - true_cut(problem, side_a ^ {c}) for c in free}
        legal = {
            c: g for c, g in gains.items() if low <= problem.netlist.area(side_a ^ {c}) <= high
        }
        if step is None:
            return number if legal else "keep" if cuts[record.keep] > min(cuts) else None
        claimed = {c: step.before.gains[c].gain for c in free}
        if claimed != gains or step.cell not in legal or legal[step.cell] < max(legal.values()):
            return number
        side_a, free = side_a ^ {step.cell}, free - {step.cell}
        cuts.append(true_cut(problem, side_a))
    return None


def test_the_lesson_has_each_fault_once_and_each_puzzle_one_answer(lesson):
    it, faults = lesson("07-find-the-bug"), ["sign-flipped"]
    questions = [shown for shown in it.shown if is_question(shown)]
    for number, question in enumerate(questions[:-1], 2):
        step, (fault,) = solutions(fm.course.bug_puzzle(number))
        assert list(question.answer.values()) == [str(step), fault]
        faults.append(fault)
    assert sorted(faults) == sorted(MISCONCEPTIONS)
    assert re.findall(r"\| `([a-z-]+)` \|", it.prose) == list(MISCONCEPTIONS)


@pytest.mark.parametrize("number", range(1, 61))
def test_every_puzzle_has_an_answer_that_the_definitions_confirm(number):
    puzzle = fm.course.bug_puzzle(number)
    step, faults = solutions(puzzle)
    assert faults
    assert step == (first_wrong_step(puzzle.problem, puzzle._pass) or "keep")


def test_the_numbers_in_the_worked_answers():
    def column(number, name):
        return [getattr(step, name) for step in fm.course.bug_puzzle(number)._pass.steps]

    def claimed(number, move, cell):
        return fm.course.bug_puzzle(number)._pass.steps[move - 1].before.gains[cell].gain

    def true_gain(number, cell):
        problem = fm.course.bug_puzzle(number).problem
        return true_cut(problem, problem.start) - true_cut(problem, set(problem.start) ^ {cell})

    assert (column(1, "gain")[0], column(1, "cut")[0], true_gain(1, "B")) == (-1, 3, 1)
    assert column(2, "cumulative") == [2, 1, 2, 0]
    assert (column(3, "cumulative"), column(3, "cut")) == ([2, 3, 5, 5], [2, 3, 2, 4])
    assert [(claimed(3, 1, cell), true_gain(3, cell)) for cell in "BC"] == [(2, 1), (2, 1)]
    assert (column(4, "cell")[0], column(4, "area_a")[:2], column(4, "cut")[1]) == ("1", [1, 0], 0)
    assert (column(5, "gain")[1], column(5, "cut")[:2]) == (2, [7, 13])
    assert [(claimed(6, 1, cell), true_gain(6, cell)) for cell in "02"] == [(1, 0), (1, 1)]
    assert len(column(7, "cell")) == 2
    assert (claimed(8, 1, "b"), true_gain(8, "b")) == (2, 1)
    assert "FS(b) = 1 (N4)" in repr(fm.course.bug_puzzle(8).check(1, "every-cut-net"))
    right = fm.run_fm(fm.course.bug_puzzle(9).problem, moves=column(9, "cell")[:3]).passes[0].steps
    assert ["e" in step.before.blocked for step in right[1:4]] == [True, True, False]
    assert right[3].tied == ("e",)
    assert column(10, "cumulative") == [2, 2, 2, 3, 1, 0]
    right = (
        fm.run_fm(fm.course.bug_puzzle(11).problem, moves=column(11, "cell")[:3]).passes[0].steps
    )
    assert (right[3].tied, right[3].area_a, len(right[3].after.side_a)) == (("d",), 3, 1)
    assert column(12, "cell")[1:] == ["d"] * 5


def test_a_wrong_answer_gets_a_hint_and_not_the_answer():
    puzzle = fm.course.bug_puzzle(5)
    hints = {
        (..., ...): "Replace the ...",
        (1, "stale-gains"): "All is right up to",
        ("keep", "stale-gains"): "wrong earlier",
        (0, ...): 'from 1 to 6, or "keep"',
        (2, ...): "Now name the fault",
        (2, "no-retention"): "would differ at move 1",
        (2, "no-rolback"): 'Did you mean "no-rollback"',
    }
    for answer, hint in hints.items():
        verdict = puzzle.check(*answer)
        assert not verdict
        assert hint in repr(verdict)
        assert "stale" not in repr(verdict) + repr(puzzle)
    assert puzzle.check("2", " Stale gains ")


@pytest.mark.parametrize("number", [0, "1", 1.5])
def test_a_bad_number_is_refused(number):
    with pytest.raises(fm.InputError, match="whole number"):
        fm.course.bug_puzzle(number)
