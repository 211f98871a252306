"""Scores of scoring 2.0, which 3.0 builds on, worked out from the sentences of the manual.

The five-cell example has 11 gains to work out (5, 4 and 2 in rows 1 to 3) and 5 base cells.
"""

import random
from statistics import fmean

import pytest
from homework.students import Student, generated, mark
from marking.test_scores import FIRST_PASS, MISCOUNTED_A, SECOND_PASS, down, sheet

import fmteach as fm


def grade(rows, **options):
    return fm.grade("five-cell", rows, scoring="2.0", **options)


STALE = """
1,1,1,-1,0,0,1,a,1,1,4,2,
1,2,,-1,0,0,1,e,1,2,9,1,x
1,3,,-1,0,0,,c,0,2,10,1,
1,4,,-1,,0,,b,-1,1,6,2,
1,5,,,,0,,d,0,1,10,2,
"""
# Each sheet, the points that its entries earn, and the sound share of its gains and base cells.
SHEETS = {
    "right": (sheet(), 100, 1),
    "a gain, carried into G and the cut": (sheet(*MISCOUNTED_A), 100 - 40 / 11, 15 / 16),
    "a gain that works out to 0": (sheet((1, "gain(c)", -1)), 100 - 40 / 11, 15 / 16),
    "a gain miscopied": (sheet((4, "gain(e)", -2)), 100 - 40 / 12, 16 / 17),
    "a base cell left blank": (sheet((2, "moved", "")), 100 - 20 / 5, 15 / 16),
    "G, carried on": (sheet(*down("G", 1, 2, 3, 3, 2)), 100 - 10 / 5, 1),
    "the prefix": (sheet((4, "keep", ""), (2, "keep", "x")), 90, 1),
    "no last row": (sheet()[:5], 100 - 40 / 12 - 50 / 5, 15 / 17),
    "the first row alone": (sheet()[:2], 40 * 5 / 15 + 50 / 5, 6 / 20),
    "a move too many": (sheet(text=FIRST_PASS + "1,6,,,,,,b,7,7,7,7,"), 100 - 20 / 6, 16 / 17),
}


@pytest.mark.parametrize("name", SHEETS)
def test_the_points_earned_times_the_sound_share_of_the_working(name):
    rows, points, share = SHEETS[name]
    result = grade(rows)
    assert result.score == round(points * share / 100, 4)
    assert sum(result.assessment.points.values()) == pytest.approx(points, abs=0.02)


def test_a_misconception_costs_once_and_a_slip_beside_it_costs_too():
    assert grade(sheet((1, "keep", "x"))[:2]).score == 0.5
    assert grade(sheet((1, "keep", "x"), (1, "cut", 9))[:2]).score == 0.5 * 0.9
    stale = grade(sheet(text=STALE))
    assert (stale.score, stale.misconceptions) == (0.6, ["stale-gains"])
    assert "60% of that" in stale.notes[0]
    slipped = grade(sheet((5, "cut", 9), text=STALE))
    assert slipped.score == round(0.6 * (1 - 0.10 / 5), 4)


def test_rows_after_the_first_loss_never_score_less_than_stopping_there():
    nonsense = [(row, f"gain({cell})", 9 * row) for row in (2, 3, 4, 5) for cell in "bcde"]
    rows = sheet(*nonsense, (1, "keep", "x"), (4, "keep", ""))
    assert grade(rows).score == grade(rows[:2]).score == 0.5


def test_a_wrong_gain_of_a_kept_move_is_carried_into_the_next_pass_with_its_sign_turned():
    def errors(next_pass):
        rows = sheet((4, "gain(d)", 1), (6, "gain(d)", next_pass), text=FIRST_PASS + SECOND_PASS)
        return len(grade(rows, passes=2).errors)

    assert (errors(-1), errors(0), errors(-2)) == (1, 1, 2)


def test_passes_count_equally():
    both = sheet((8, "keep", ""), text=FIRST_PASS + SECOND_PASS)
    assert grade(both, passes=2).score == (1 + 0.9) / 2
    assert grade(sheet(), passes=2).score == 0.5


@pytest.mark.parametrize(
    ("idea", "low", "high"),
    [
        ("ignores-balance", 0.7, 0.9),
        ("counts-cells", 0.7, 0.9),
        ("blocked-is-locked", 0.7, 0.9),
        ("stale-gains", 0.5, 0.7),
        ("sign-flipped", 0.5, 0.7),
        ("moves-locked", 0.5, 0.7),
    ],
)
def test_a_misconception_has_its_place_and_needs_no_person(idea, low, high):
    marks = [mark(generated(s), Student(generated(s), s, idea).sheet()) for s in range(12)]
    assert low <= fmean(result.score for result in marks) <= high
    assert not any(result.review for result in marks)


def test_a_further_slip_never_raises_the_score_of_a_misconception():
    for seed in range(12):
        lines, rng = Student(generated(seed), seed, "stale-gains").sheet(), random.Random(seed)
        scores = [mark(generated(seed), lines).score]
        for line in lines[:5]:
            line[rng.choice([c for c in line if c.startswith("gain(")])] = -50 - line["step"] ** 2
            scores.append(mark(generated(seed), lines).score)
        assert max(scores) == scores[0]


@pytest.mark.parametrize("narrower", [2, 3])
def test_a_window_worked_out_wrongly_is_told_and_is_not_counting_cells(narrower):
    for seed in range(8):
        student = Student(generated(seed), seed)
        student.low, student.high = student.low + narrower, student.high - narrower
        lines = student.sheet()
        result = mark(generated(seed), lines, feedback="where")
        assert "Work the window out again" in result.notes[-1]
        assert not result.misconceptions


def test_a_weight_that_is_a_fraction_may_be_rounded_and_is_carried():
    five = fm.example("five-cell")
    nets = {net.name: net.cells for net in five.nets}
    problem = fm.Problem(five.areas, nets, five.start, weights={"N3": "1/3", "N4": 0.5})
    right = Student(problem).sheet()
    rounded = [
        {c: v if isinstance(v, str) else f"{float(v):.2f}" for c, v in line.items()}
        for line in right
    ]
    for lines in (right, rounded):
        result = mark(problem, lines)
        assert (result.score, result.review) == (1, [])
    slipped = mark(problem, Student(problem, slips={(1, 1, "G"): 1}).sheet())
    assert [error["column"] for error in slipped.errors] == ["G"]
    assert len(slipped.carried) == 2 * len(right) - 1
    counted = mark(problem, Student(problem, 0, "ignores-weights").sheet())
    assert counted.misconceptions == ["ignores-weights"]


def test_a_misconception_counts_only_if_the_sheet_would_earn_more_than_half_by_it():
    # If the pass did end after one move, only the cut would be wrong. All else is worth 90 points.
    rows = sheet((1, "keep", "x"), (1, "cut", 9))[:2]
    over_half = grade(rows, points={"cut": 89}).score
    assert over_half == pytest.approx(0.5 * 90 / 179, abs=1e-4)
    just_half = grade(rows, points={"cut": 90}).score
    assert just_half == round((40 * 5 / 15 + 40 / 5 + 10) / 180 * 6 / 20, 4)  # G is best at 1.


def test_a_score_just_under_full_marks_is_not_shown_as_100_percent():
    result = grade(sheet((5, "cut", 9)), points={"cut": 0.1})
    assert result.score == round(1 - 0.1 / 5 / 90.1, 4) == 0.9998
    assert str(result).startswith("Score: 99.9%")
