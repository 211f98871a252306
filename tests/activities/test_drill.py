"""The rules of practice, without a browser."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import problems, true_cut

import fmteach as fm
from fmteach.activities.drill import EXTRAS, Drill

FIRST_GAINS = {"a": "+1", "b": "−1", "c": "0", "d": " 0 ", "e": "1.0"}


def five():
    return Drill(fm.example("five-cell"))


def enter_true_gains(drill):
    side_a, problem = set(drill.record.now.side_a), drill.problem
    cut = true_cut(problem, side_a)
    drill.check({cell: str(cut - true_cut(problem, side_a ^ {cell})) for cell in drill.wanted})


def enter_true_figures(drill):
    problem = drill.problem
    side_a = set(problem.start) ^ {cell for (cell,) in drill.at.moves}
    cut, area = true_cut(problem, side_a), sum(problem.areas[cell] for cell in side_a)
    figures = {"G": true_cut(problem, problem.start) - cut, "area": area, "cut": cut}
    figures |= problem.window._asdict()
    drill.check({name: str(value + 1) for name, value in figures.items()})
    assert drill.wrong == list(drill.at.unanswered)
    drill.check({name: str(value) for name, value in figures.items()})
    assert drill.stage != "figures"


def test_hints_come_in_three_grades():
    drill, seen = five(), []
    for wrong in ("2", "3", "4"):
        drill.check({"a": wrong})
        seen.append((drill.message, drill.lit))
    (nudge, unlit), (reason, lit), (answer, _) = seen
    assert "N1" in nudge and "FS" not in nudge and not unlit
    assert "N2 is uncut, so N2 adds 1 to TE(a)" in reason
    assert lit == ("N1", "N2", "N3", "N4")
    assert "gain(a) = 2 − 1 = 1" in answer


def test_an_unchanged_answer_is_not_a_further_try():
    drill = five()
    for same in ("2", "2", "+2", "2.0"):
        drill.check({"a": same})
        assert ("Look again at N1" in drill.message, drill.lit) == (True, ())
    drill.check({"a": "2", "b": "7"})
    assert "For each net of cell b" in drill.message
    drill.check(FIRST_GAINS)
    for _ in range(4):
        drill.pick("b")
        assert drill.message.endswith("gains more.")


def test_it_can_ask_for_every_figure_and_shows_none_before_it_is_given():
    """The published pass: the window is 1 to 11, and moving a leaves area(A) = 4 and a cut of 2."""
    widget = fm.practice("five-cell", ask="all")
    assert widget._view["now"]["headings"] == ["side A", "", "side B"]
    assert widget._view["history"] == [{"G": "0", "moved": "start"}]
    widget._act("check", {"low": "1", "high": "12", "area": "2", "cut": "3"})
    assert list(widget._view["unanswered"]) == ["high", "area"]
    widget._act("check", {"high": "11", "area": "6"})
    widget._act("check", FIRST_GAINS)
    widget._act("pick", "a")
    assert widget._view["message"] == "Right. Enter G, area(A) and the cut after moving cell a."
    assert widget._view["history"][1] == {"moved": "a", "gain": "1"}
    widget._act("check", {"G": "1", "area": "1", "cut": "2"})
    assert "That is the number of cells in A" in widget._view["message"]
    widget._act("check", {"area": "4"})
    assert (widget._view["stage"], widget.tally) == ("gains", (10, 13))


def test_only_what_is_named_is_asked_and_a_window_that_is_given_is_not():
    assert fm.practice("five-cell")._view["stage"] == "gains"
    assert list(fm.practice("seven-node", ask=["Window", "area(A)"])._view["unanswered"]) == [
        "area"
    ]
    with pytest.raises(fm.InputError, match='Did you mean "window"'):
        fm.practice(ask="windows")


def test_blank_and_unreadable_entries_are_not_wrong_answers():
    drill = five()
    drill.check({"a": "high", "b": ""})
    assert ("is not a number" in drill.message, drill.first_try) == (True, {})
    drill.check(FIRST_GAINS)
    assert (drill.stage, list(drill.first_try.values())) == ("base", [True] * 5)


def test_a_stale_gain_and_a_blocked_cell_are_explained():
    drill = five()
    drill.check(FIRST_GAINS)
    drill.pick("a")
    drill.check({"b": "-1"})
    assert "before cell a moved" in drill.message
    enter_true_gains(drill)
    drill.pick("b")
    assert "What would area(A) be" in drill.message
    drill.hint({})
    drill.pick("b")
    assert "leaves area(A) = 0, below 1" in drill.message
    drill.end()
    assert (drill.at.moves, drill.stage) == ((("a",),), "base")


def test_undo_goes_back_but_does_not_mend_the_tally():
    drill = five()
    drill.check(FIRST_GAINS)
    drill.pick("b")
    drill.pick("e")
    drill.undo()
    drill.pick("a")
    assert (drill.at.moves, sorted(drill.first_try.values())) == ((("a",),), [False] + [True] * 5)


@given(problems(max_cells=7), st.randoms(use_true_random=False))
def test_any_valid_path_is_accepted_and_nothing_else(problem, rng):
    drill = Drill(problem, [extra for extra in EXTRAS if rng.random() < 0.5])
    while drill.stage in ("gains", "figures"):
        drill.hint({})
        if drill.stage == "figures":
            enter_true_figures(drill)
            continue
        enter_true_gains(drill)
        moves, best = drill.at.moves, drill.state.best_cells()
        for cell in sorted(set(problem.cells) - set(best)):
            drill.pick(cell)
        assert (drill.at.moves, drill.stage) == (moves, "base")
        drill.pick(rng.choice(best)) if best else drill.end()
    (record,) = fm.run_fm(problem, passes=1, moves=[cell for (cell,) in drill.at.moves]).passes
    for keep in sorted(set(range(len(record.steps) + 1)) - set(record.best or [0])):
        drill.keep(keep)
    assert drill.stage == "prefix"
    drill.keep(rng.choice(record.best or [0]))
    assert drill.stage == "done"
