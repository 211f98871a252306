"""Which rows count as moves, and in which pass. The sheets are the textbook's five-cell example."""

from marking.test_scores import FIRST_PASS, SECOND_PASS, sheet

import fmteach as fm


def outcome(rows, **options):
    mark = fm.grade("five-cell", rows, **options)
    return mark.score, mark.review


def test_passes_may_be_counted_from_0():
    header, *rows = sheet(text=FIRST_PASS + SECOND_PASS)
    from_zero = [header, *([int(row[0]) - 1, *row[1:]] for row in rows)]
    assert outcome(from_zero, passes=2) == outcome(from_zero) == (1, [])


def with_refused_row(gains_in_refused_row, gains_in_move):
    """Before move 2, b has the highest gain, but the balance criterion blocks it."""
    refused = f"1,2,{gains_in_refused_row},b (blocked),2,,,,"
    rows = sheet()
    rows[2:3] = [refused.split(","), f"1,2,{gains_in_move},c,-1,0,5,3,".split(",")]
    return rows


def test_the_gains_in_a_refused_row_count_unless_the_move_has_its_own():
    right, wrong, none = ",2,-1,-2,-1", ",2,-1,-7,-1", ",,,,"
    assert outcome(with_refused_row(right, none)) == (1, [])
    assert outcome(with_refused_row(wrong, right)) == (1, [])
    (error,) = fm.grade("five-cell", with_refused_row(wrong, none)).errors
    assert (error["step"], error["column"], error["given"]) == (2, "gain(d)", -7)


def test_a_step_number_that_comes_twice_needs_a_person_only_if_marks_are_lost():
    assert outcome(sheet((3, "step", 2))) == (1, [])
    assert outcome(sheet((3, "step", 2), (5, "cut", 9))) == (
        1 - 0.10 / 5,
        ["Two rows of pass 1 have the same step."],
    )
