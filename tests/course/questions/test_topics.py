"""The ready-made questions, against the definitions and the published examples."""

from itertools import product

import pytest
from asking import audit
from hypothesis import given, settings
from support import problems, true_cut

import fmteach as fm
from fmteach.course.questions.topics import TOPICS


def fall(problem, side_a, *cells):
    return true_cut(problem, side_a) - true_cut(problem, set(side_a) ^ set(cells))


@pytest.mark.parametrize("kind", [*TOPICS, "bug"])
def test_another_gives_a_new_sound_question_each_time(kind):
    question, seen = fm.question(ask=kind), set()
    for _ in range(4):
        seen.add(str(question._asked | {"seed": 0}))
        audit(question)
        question._act("another", [])
    assert len(seen) == 4


@settings(max_examples=25)
@given(problems(max_cells=6))
def test_gains_updates_and_base_cells_follow_the_definitions(problem):
    trace = fm.run_fm(problem, passes=1)
    for number, step in enumerate(trace.passes[0].steps[:2], 1):
        side_a, ask = step.before.side_a, {"about": trace, "step": number}
        free = [cell for cell in problem.cells if cell not in step.before.locked]
        gains = {cell: fall(problem, side_a, cell) for cell in free}
        assert fm.question(ask="gains", **ask).check({f"gain({c})": gains[c] for c in free})
        assert fm.question(ask="cut", **ask).check(true_cut(problem, side_a))
        legal = [cell for cell in free if cell not in step.before.blocked]
        best = [cell for cell in legal if gains[cell] == max(gains[c] for c in legal)]
        base = fm.question(ask="base", **ask)
        assert [cell for cell in problem.cells if base.check(cell)] == best
        if others := [cell for cell in free if cell != step.cell]:
            after = {f"gain({c})": fall(problem, step.after.side_a, c) for c in others}
            assert fm.question(ask="update", of=others, **ask).check(after)


@pytest.mark.parametrize("name", ["kl-six", "kl-eight", "eight-cell"])
@pytest.mark.parametrize("step", [1, 2])
def test_every_best_swap_is_right_and_d_is_updated(name, step):
    trace = fm.run_kl(fm.example(name), cliques="scaled")
    graph, made = trace.problem, trace.passes[0].steps[step - 1]
    side_a = made.before.side_a
    free = [cell for cell in graph.cells if cell not in made.before.locked]
    pairs = [(a, b) for a, b in product(free, free) if a in side_a and b not in side_a]
    gains = {pair: fall(graph, side_a, *pair) for pair in pairs}
    swap = fm.question(ask="swap", about=trace, step=step)
    accepted = [pair for pair in pairs if swap.check({"pair": pair[::-1], "gain": gains[pair]})]
    assert accepted == [pair for pair in pairs if gains[pair] == max(gains.values())]
    new = {f"D′({cell})": fall(graph, made.after.side_a, cell) for cell in free}
    assert fm.question(ask="d-update", about=trace, step=step).check(new)


def test_the_five_cell_example():
    def accepted(kind, entries, **more):
        question = fm.question(ask=kind, about="five-cell", **more)
        return [entry for entry in entries if question.check(entry)]

    assert accepted("keep", range(7)) == [1, 3, 4]
    assert accepted("blocked", ["none", "a", "b", "a b"], step=2) == ["b"]
    assert accepted("cut-nets", ["N1 N3 N4", "N1 N2 N3 N4"]) == ["N1 N3 N4"]
    assert accepted("window", [{"low": 1, "high": 11}])
    counts = {"N1": (2, 1), "N2": (2, 0), "N3": (1, 1), "N4": (1, 1)}
    assert accepted("counts", [{f"{x}({n})": counts[n][x == "T"] for n in counts for x in "FT"}])


@pytest.mark.parametrize(("rule", "cell"), [("first", "a"), ("last", "e"), ("balance", "a")])
def test_where_the_tie_rule_is_named_only_its_cell_is_right(rule, cell):
    question = fm.question(ask="tie", about=fm.run_fm(fm.example("five-cell"), tie=rule))
    assert [entry for entry in "abcde" if question.check(entry)] == [cell]


def test_nets_are_asked_for_although_cells_have_their_names():
    problem = fm.Problem(["1", "2", "3"], {"1": ["1", "2"], "2": ["2", "3"]}, ["1"])
    (box,) = fm.question(ask="cut-nets", about=problem)._asked["boxes"]
    assert (box["noun"], box["options"]) == ("net", ["1", "2"])


def test_a_pass_may_end_at_any_cut_that_ties_allow():
    question = fm.question(ask="pass", about="seven-node")
    assert [cut for cut in range(7) if question.check(cut)] == [1, 2, 3]


@pytest.mark.parametrize(
    ("kind", "more", "entry", "idea"),
    [
        ("gains", {"of": ["a"]}, {"gain(a)": -1}, "computed TE − FS"),
        ("gains", {"of": ["a", "b"]}, {"gain(a)": 2, "gain(b)": 0}, "counted every cut net"),
        ("gains", {"of": ["b"], "step": 2}, {"gain(b)": -1}, "the gains from before the move"),
        ("base", {"step": 2}, "b", "whatever the window says"),
        ("keep", {}, 5, "kept the whole pass"),
    ],
)
def test_a_misconception_is_named(kind, more, entry, idea):
    assert idea in str(fm.question(ask=kind, about="five-cell", **more).check(entry))


@pytest.mark.parametrize(
    ("gains", "said"),
    [
        ((0, -1, -1, 0), "uses T(n) before the move, but not F(n)"),
        ((1, 0, -1, 0), "uses F(n) after the move, but not T(n)"),
    ],
)
def test_half_an_update_is_told_which_half_is_missing(gains, said):
    # When a moves, T(n) gives b +1 (N2) and c, d and e −1. F(n) gives b +2, and d and e −1.
    row = {f"gain({cell})": gain for cell, gain in zip("bcde", gains, strict=True)}
    assert said in repr(fm.question(ask="update", about="five-cell").check(row))


def test_a_question_and_practice_read_a_number_alike():
    problem = fm.Problem(["a", "b"], [["a", "b"]], ["a"], weights={"N1": 1500})
    assert fm.question(ask="gains", about=problem, of=["a"]).check({"gain(a)": "1,500"})
    practice = fm.practice(problem)
    practice._act("check", {"a": "1,500"})
    assert practice.tally == (1, 1)
