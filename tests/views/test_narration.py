import re
from fractions import Fraction

from hypothesis import given
from support import problems, random_netlist, true_cut

import fmteach as fm
from fmteach.views import narration as say
from fmteach.views.net_names import names_in_sentences
from fmteach.views.player import simple_sentences

FIVE = fm.run_fm(fm.example("five-cell"))


def update_text(trace, step):
    return say.explain_update(trace, step, names_in_sentences(trace.problem.netlist))


def sentences(trace):
    for record in trace.passes:
        yield say.explain_start(trace, record.opening)
        for number, step in enumerate(record.steps, 1):
            yield say.explain_gains(trace, step.before)
            yield say.explain_choice(trace, step)
            yield say.explain_move(trace, step, number)
            yield update_text(trace, step)
        yield say.explain_prefix(trace, record)
        yield say.explain_rollback(trace, record)


def plain_sentences(trace):
    for record in trace.passes:
        yield from (simple_sentences.coming_move(trace, step) for step in record.steps)
        yield simple_sentences.best_point(trace, record)
        yield simple_sentences.going_back(trace, record)


def test_the_sentence_explains_a_block_and_a_tie():
    assert say.explain_choice(FIVE, FIVE.passes[0].steps[1]) == (
        "b has the highest gain, 2, but moving it would leave area(A) = 0, below 1. c and e tie at "
        "−1, and c is the base cell, as it leaves area(A) = 5, closest to the target 6 (e gives 9)."
    )


def test_the_books_first_update_is_told_net_by_net():
    assert update_text(FIVE, FIVE.passes[0].steps[0]) == (
        "On N1, c is no longer alone (−1) and b is now alone (+1). "
        "N2 is now cut (+1 for b) and b is now alone (+1). "
        "N3 is now uncut (−1 for d) and d is no longer alone (−1). "
        "N4 is now uncut (−1 for e) and e is no longer alone (−1)."
    )


def test_the_plain_sentences_of_the_books_first_pass():
    first, second, *_, best, back = list(plain_sentences(FIVE))[:7]
    assert first == "Next, a moves to B, which lowers the cut from 3 to 2."
    assert second.startswith("Moving b would make the sides too unequal, so c moves to A")
    assert "the best cut, 2, came after move 4" in best
    assert back.startswith("The last move is undone")


@given(problems())
def test_any_trace_can_be_told_and_the_plain_words_are_one_plain_sentence(problem):
    for trace in (fm.run_fm(problem), fm.run_kl(problem, cliques="scaled", tie="first")):
        assert all(sentence.endswith(".") for sentence in sentences(trace))
        for sentence in plain_sentences(trace):
            assert not re.search(r"\. |FS|TE|\bG|\bgain|base|prefix|window", sentence)


def test_the_sides_go_by_their_own_names():
    trace = fm.run_fm(fm.example("five-cell"), notation={"sides": ["G1", "G2"], "gain": "Δg"})
    text = " ".join([*sentences(trace), *plain_sentences(trace)])
    assert "a moved to G2" in text
    assert not re.search(r"\b[AB]\b", text)


def test_a_cell_named_by_a_number_is_always_called_a_cell():
    trace = fm.run_fm(random_netlist(3, 9, 14, "70{}"))
    text = " ".join([*sentences(trace), *plain_sentences(trace)])
    assert "Cell 70" in text
    unexplained = re.sub(r"[Cc]ells? 70\d((, | and )70\d)*|\{.*?\}", "", text)
    assert not re.search(r"70\d", unexplained)


def test_an_update_of_many_nets_tells_every_changed_gain():
    problem = random_netlist(5, 14, 60)
    trace = fm.run_fm(problem, passes=1)
    step = trace.passes[0].steps[0]

    def gain(cell, side_a):
        return true_cut(problem, side_a) - true_cut(problem, {*side_a} ^ {cell})

    free = [cell for cell in problem.cells if cell != step.cell]
    deltas = {cell: gain(cell, step.after.side_a) - gain(cell, problem.start) for cell in free}
    text = update_text(trace, step).replace("−", "-")
    groups = re.findall(r"([+-]\d+) for ([^;.]+)", text)
    told = {cell: int(delta) for delta, cells in groups for cell in re.findall(r"c\d+", cells)}
    assert "add up to" in text and "more" not in text
    assert told == {cell: delta for cell, delta in deltas.items() if delta}


def test_fractional_weights_are_written_one_way():
    weights = {"N1": Fraction(1, 2), "N2": Fraction(5, 4)}
    problem = fm.Problem(list("abcd"), [["a", "c"], ["b", "d"]], ["a", "b"], weights=weights)
    for trace in (fm.run_fm(problem), fm.run_kl(problem)):
        text = " ".join([*sentences(trace), *plain_sentences(trace)])
        assert "a cut of 1.75" in text and "/" not in text and "Fraction" not in text
