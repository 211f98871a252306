"""Writing a question, and the help that a student gets."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest
from support import HOSTILE, hostile_problem

import fmteach as fm

FIVE = {"about": "five-cell"}
SIZES = {"choices": ["smaller", "the same", "larger"]}
TWINS = {"about": fm.Problem(["a", "A", "new york", "and", "1", "12"], [["a", "A"]])}
SPELLINGS = [
    (-3, {}, ["-3", "−3", " – 3", "-3.0", "-6/2", "gain = -3", "minus three"], ["3", "-3.1"]),
    (4, {}, ["+4", "four", "4 moves", "4.", "'4'", 4.0], ["40", "4 5", "for", "four two"]),
    (12, {}, ["twelve", "about 12 seconds", "12s", "12 percent"], ["12 thousand", "12 thirds"]),
    (1200, {}, ["1,200", "1200", "1.2e3"], ["1.2"]),
    (Fraction(2, 3), {}, ["2/3", "⅔", "0.67", "0,667"], ["0.7", "0.6"]),
    (0.5, {}, ["1/2", ".5", "0,5"], ["0.503"]),
    (200, {"within": 50}, ["150", "250"], ["149"]),
    ("the same", {}, ["same", "The Same.", '"the  same"'], ["not the same", "the"]),
    ("the same", SIZES, ["same", ["the same"]], ["larger"]),
    (True, {}, ["yes", "Yes.", True], ["no", False]),
    ("a", FIVE, ["a", "A", "cell a", "'a'", "{a}"], ["e", "a e"]),
    ({"a", "e"}, FIVE, ["e a", "A = {a, e}", "e and a", "ae", "a;e."], ["e", "a", "a e b", "none"]),
    ({"N1", "N3"}, FIVE, ["n3, n1", "nets N1 & N3"], ["N1"]),
    (set(), FIVE, ["none", "{}", "∅", "No cells"], ["a"]),
    ({"A", "new york"}, TWINS, ["New York A", "new york, A"], ["a, new york"]),
    ({"and", "12"}, TWINS, ["12 and"], ["12", "1 and"]),
    ({1, 2, 3}, {}, ["3 2 1", "1,2,3", "1, 2 and 3.0"], ["1 2"]),
    (["c", "a"], FIVE, ["c, a", "c then a", "c → a", "c -> a"], ["a, c"]),
    ([-1, 0.5], {}, ["−1 1/2", "[-1, 0.5]"], ["0.5 -1"]),
    ({"smaller", "larger"}, SIZES, [["larger", "smaller"]], [["larger"]]),
    ("a", FIVE | {"accept": ["e"]}, ["a", "e"], ["b"]),
]


@pytest.mark.parametrize(("answer", "options", "right", "wrong"), SPELLINGS)
def test_every_sensible_spelling_is_right_and_no_other(answer, options, right, wrong):
    question = fm.question("?", answer, **options)
    assert [entry for entry in right if not question.check(entry)] == []
    assert [entry for entry in wrong if question.check(entry)] == []


def sent(question):
    return json.dumps([question._asked, question._reply])


def test_help_comes_in_steps_and_the_browser_is_told_nothing_early():
    question = fm.question("?", 731, hints=["NUDGE", "MATTERS"], why="WORKED", then="LATER")

    def told():
        return [w for w in ("NUDGE", "MATTERS", "WORKED", "731", "LATER") if w in sent(question)]

    for action, typed in [("help", ""), ("check", ""), ("check", "many"), ("help", "")]:
        question._act(action, [typed])
    assert told() == []
    for typed in ["1", "1", "1.0", " one"]:
        question._act("check", [typed])
    assert (told(), question._reply["offer"]) == (["NUDGE"], "hint")
    for typed in "2345":
        question._act("check", [typed])
    assert (told(), question._reply["offer"]) == (["NUDGE", "MATTERS"], "answer")
    question._act("help", ["5"])
    assert told() == ["WORKED", "731", "LATER"]


def test_two_wrong_estimates_are_two_tries_however_close():
    question = fm.question("?", 1024, within=400)
    assert ["already" in str(question.check(entry)) for entry in (2, 0, 2)] == [False, False, True]


def test_a_row_says_which_boxes_are_wrong_and_waits_for_blanks():
    question = fm.question("?", {"FS": 2, "TE": 1}, mistakes=[({"FS": 3}, "every-cut-net")])
    assert (str(question.check({"FS": 9})), question._reply["offer"]) == ("Fill in TE.", "")
    reply = str(question.check({"FS": 3, "TE": 1}))
    assert "Not yet for FS." in reply and "counted every cut net in FS" in reply


def test_an_answer_that_is_a_function_of_the_trace_meets_the_misconceptions():
    question = fm.question("?", lambda trace: trace.passes[0].keep, about="five-cell")
    assert question.answer == "4"
    assert "kept the whole pass" in str(question.check(5))


def test_another_counts_up_from_the_seed_and_starts_afresh():
    question = fm.question(lambda n: {"text": f"Twice {n}?", "answer": 2 * n}, seed=3, hints="Add.")
    assert not question.check(5)
    question._act("another", ["5"])
    assert (question._asked["text"], question._reply["hints"]) == ("Twice 4?", [])
    assert question.check(8)


def test_without_a_kernel_it_is_text_with_the_answer_folded_away():
    question = fm.question(HOSTILE, HOSTILE, about=hostile_problem(), why=HOSTILE, then="LATER")
    html = question._repr_mimebundle_()[0]["text/html"]
    in_view, folded = html.split("<details>")
    assert "50% of" in in_view and "LATER" not in in_view and "LATER" in folded
    assert "</script>" not in html and "$a_$" not in folded
    assert question.check(HOSTILE)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"text": "?"}, "needs its text and its answer"),
        ({"text": "?", "answer": "x", "choices": ["y", "z"]}, "no student could give this answer"),
        ({"text": "?", "answer": 1, "mistakes": {2: "no-rolback"}}, 'Did you mean "no-rollback"'),
        ({"text": "?", "answer": {"a": 1}, "accept": [{"b": 1}]}, "the same labels"),
        ({"text": "?", "answer": len}, "needs a problem"),
        ({"text": lambda seed: {"txt": "?"}}, 'Did you mean "text"'),
        ({"ask": "bug", **FIVE}, "about a puzzle"),
        ({"ask": "cut", "layout": "graf"}, 'Did you mean "graph"'),
        ({"ask": "gain"}, 'Did you mean "gains"'),
        ({"ask": "base", "step": 6, **FIVE}, "the pass is over"),
        ({"ask": "gains", "of": ["z"], **FIVE}, 'cell "z"'),
        ({"ask": "window", "about": "seven-node"}, "states its window"),
        ({"ask": "swap", "about": fm.run_fm(fm.example("kl-six"))}, "run_kl"),
    ],
)
def test_a_badly_written_question_says_what_is_wrong(arguments, cause):
    with pytest.raises(fm.InputError, match=cause):
        fm.question(**arguments)


def test_it_needs_no_heavy_library():
    code = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "pandas", "matplotlib", "numba", "networkx"]))
import fmteach as fm
from fmteach.course.questions.topics import TOPICS
for kind in [*TOPICS, "bug"]:
    question = fm.question(ask=kind)
    assert question.check(question.answer) and question._repr_mimebundle_()[0]["text/html"]
"""
    subprocess.run([sys.executable, "-c", code], check=True)
