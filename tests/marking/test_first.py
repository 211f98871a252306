"""A quiz asks for only the first moves of a pass."""

import pytest

import fmteach as fm
from fmteach.basics.errors import InputError
from fmteach.marking.rubric import SCORINGS, Rubric

# The sheet of the five-cell example, as the textbook has it.
FIVE = [
    line.split(",")
    for line in """\
step,gain(a),gain(b),gain(c),gain(d),gain(e),moved,gain,G,area(A),cut
1,1,-1,0,0,1,a,1,1,4,2
2,,2,-1,-2,-1,c,-1,0,5,3
3,,1,,0,-1,b,1,1,1,2
4,,,,0,-1,d,0,1,5,2
5,,,,,-1,e,-1,0,10,3""".splitlines()
]


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize("first", [1, 2, 3, 5, 9])
def test_the_first_moves_earn_full_marks(first, scoring):
    mark = fm.grade("five-cell", FIVE[: first + 1], first=first, scoring=scoring)
    assert (mark.score, mark.errors, mark.review) == (1, [], [])


@pytest.mark.parametrize("scoring", SCORINGS)
def test_later_rows_cost_nothing(scoring):
    rows = [*FIVE[:3], ["3", "", "7", "", "?", "7", "e", "7", "7", "7", "7"]]
    mark = fm.grade("five-cell", rows, first=2, scoring=scoring)
    assert (mark.score, mark.errors, mark.review) == (1, [], [])


@pytest.mark.parametrize("scoring", SCORINGS)
def test_a_missing_move_is_an_error(scoring):
    mark = fm.grade("five-cell", FIVE[:3], first=3, scoring=scoring)
    assert [(error["step"], error["column"]) for error in mark.errors] == [(3, "moved")]
    assert 0 < mark.score < 1


def test_the_blank_sheet_has_the_first_rows_and_no_keep():
    rubric = Rubric().changed(None, {"keep": 20}, None, first=2)
    header, *rows = rubric.blank_sheet(fm.example("five-cell"))
    assert (header, [row[1] for row in rows]) == (["pass", *FIVE[0]], [1, 2])
    assert "keep" not in rubric.shares()


@pytest.mark.parametrize("options", [{"first": 0}, {"first": 1.5}, {"first": 2, "passes": 2}])
def test_a_wrong_first_is_refused(options):
    with pytest.raises(InputError, match="first"):
        Rubric(**options)
