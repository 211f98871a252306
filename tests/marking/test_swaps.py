"""Marking Kernighan-Lin, against simulated students who share no code with it."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from homework.kl_students import IDEAS, SLIPS, Student, generated, mark, table, with_slip
from homework.students import as_csv

import fmteach as fm

EXERCISES = Path(__file__).parents[1] / "exercises"
LETTERS, DIGITS = fm.load(EXERCISES / "kl-letters.toml"), fm.example("kl-eight")
HOMEWORK = fm.load(EXERCISES / "homework-eight.toml")
SEEDS = range(12)


def problem_of(seed):
    return generated(seed, 6 if seed % 2 else 8)


def grade(problem, rows, **options):
    return fm.grade(problem, rows, algorithm="kl", **options)


def is_full(found):
    return (found.score, found.errors, found.review, found.misconceptions) == (1, [], [], [])


def places(found):
    return [(error["step"], error["column"]) for error in found.errors]


def test_the_published_pass_is_right_with_either_tied_first_pair():
    # IIT Madras prints the gains 3, 5, -6 and -2. Both (c, e) and (d, f) gain 3 at first.
    header = ["moved", "gain", "G", "keep"]
    rows = [["c e", 3, 3], ["d f", 5, 8, "x"], ["a g", -6, 2], ["b h", -2, 0]]
    other = [["d f", 3, 3], ["e c", 5, 8, "x"], ["b h", -6, 2], ["a g", -2, 0]]
    points = {"gains": 0, "cut": 0}
    assert is_full(grade(LETTERS, [header, *rows], points=points, strict_ties=True))
    assert is_full(grade(LETTERS, [header, *other], points=points))
    strict = grade(LETTERS, [header, *other], points=points, strict_ties=True)
    assert places(strict) == [(1, "moved"), (3, "moved")]
    assert 'The tie rule "first" swaps c and e.' in strict.errors[0]["why"]


@pytest.mark.parametrize("seed", SEEDS)
def test_any_tie_is_right_in_every_pass(seed):
    problem = problem_of(seed)
    assert is_full(mark(problem, Student(problem, seed).sheet(4), passes=4))


@pytest.mark.parametrize("kind", SLIPS)
def test_a_slip_is_one_error_in_its_place(kind):
    for seed in SEEDS:
        sheet, place = with_slip(problem_of(seed), seed, kind)
        found = mark(problem_of(seed), sheet)
        assert places(found) == [place] and found.score > 0.85 and not found.review


def test_the_score_follows_the_same_rule_as_for_fm():
    lines = Student(LETTERS, slips={(1, "moved"): ("c", "e")}).sheet()
    lines[0]["D(a)"] -= 1
    # The first row has 8 D values. Of the later ones, count those that change.
    changed = [c for a, b in pairwise(lines) for c in b if c[0] == "D"
               and b[c] != a[c] + (c == "D(a)" and a is lines[0])]  # fmt: skip
    d_values, pairs = 8 + len(changed), 4
    points = (40 * (d_values - 1) / d_values + 55) / 95
    share = (d_values - 1 + 2 * pairs) / (d_values + 2 * pairs)
    assert mark(LETTERS, lines).score == round(points * share, 4)


def test_a_wrong_pair_gain_that_leads_to_the_choice_costs_once():
    slips = {(1, "moved"): ("a", "g"), (1, "gain"): 2}  # It gains 2, and the best pairs gain 3.
    found = mark(LETTERS, Student(LETTERS, slips=slips).sheet())
    assert places(found) == [(1, "gain")]
    assert "D(a) + D(g) − 2 c(a, g) = 1 + 1 − 2 × 0 = 2" in found.errors[0]["why"]
    assert found.carried[0]["column"] == "moved"


@pytest.mark.parametrize("idea", IDEAS)
def test_each_misconception_is_named_alone(idea):
    marks = [
        mark(problem_of(seed), Student(problem_of(seed), seed, idea).sheet()) for seed in SEEDS
    ]
    wrong = [found for found in marks if found.errors]
    assert len(wrong) > len(marks) / 2
    for found in wrong:
        assert (found.misconceptions, found.review) == ([idea], [])
        assert "05-kernighan-lin" in str(found) and "FS" not in str(found)
        assert "base cell" not in str(found) + found._repr_html_()


@pytest.mark.parametrize("idea", IDEAS)
@pytest.mark.parametrize("points", [None, {"gains": 0}])
def test_each_misconception_is_named_alone_in_two_passes_also_without_d(idea, points):
    for seed in SEEDS:
        lines = Student(generated(seed), seed, idea).sheet(passes=2)
        found = mark(generated(seed), lines, passes=2, points=points)
        assert (found.misconceptions, found.review) == ([idea], [])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mark_on_the_wrong_swap_costs_once_if_pass_2_starts_from_the_best_prefix(seed):
    lines = Student(generated(seed), seed).sheet(passes=2)
    worst = min(lines[:4], key=lambda line: line["G"])
    for line in lines[:4]:
        line["keep"] = "x" if line is worst else ""
    assert [error["column"] for error in mark(generated(seed), lines, passes=2).errors] == ["keep"]


def test_the_heading_of_the_gain_may_name_the_pair():
    header, *rows = table(LETTERS, Student(LETTERS).sheet())
    header[header.index("gain")] = "g(a,b)"
    assert is_full(grade(LETTERS, [header, *rows]))


def test_flipped_first_values_with_correct_updates_are_named_too():
    first = Student(LETTERS).sheet()[0]
    slips = {(1, column): -2 * d for column, d in first.items() if column.startswith("D(")}
    assert mark(LETTERS, Student(LETTERS, slips=slips).sheet()).misconceptions == ["sign-flipped"]


def test_a_stop_is_named_also_if_the_loss_is_written_down():
    found = mark(LETTERS, Student(LETTERS).sheet()[:3])
    assert found.misconceptions == ["stops-at-negative"] and 0.6 <= found.score < 0.9


FORMS = ["{} {}", "({}, {})", "{}↔{}", "{1} ↔ {0}", "{} <-> {}", "({}<->{})", "{}-{}", "{},{}"]
FORMS += ["[{}; {}]", "{{{}, {}}}", "{} and {}", "swap {} with {}", "{}{}", "{} & {}", "{}.{}"]
FORMS += ["{}→B, {}→A", "a1 = {}, b1 = {}"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("problem", [LETTERS, DIGITS], ids=["letters", "digits"])
def test_a_pair_may_be_written_in_many_ways(problem, form):
    lines = Student(problem).sheet()
    assert is_full(grade(problem, table(problem, lines, form)))
    slipped = Student(problem, slips={(2, "cut"): 1}).sheet()
    found = grade(problem, table(problem, slipped, form))
    assert (places(found), found.review) == ([(2, "cut")], [])


@pytest.mark.parametrize("form", ["({}, {})", "{},{}"])
@pytest.mark.parametrize("problem", [LETTERS, DIGITS], ids=["letters", "digits"])
def test_a_pair_needs_no_quotes_in_a_csv_file(problem, form, tmp_path):
    rows = table(problem, Student(problem).sheet(), form)
    (tmp_path / "typed.csv").write_text("\n".join(map(",".join, rows)))
    assert is_full(grade(problem, tmp_path / "typed.csv"))


HEADINGS = [("moved", ""), ("moved", "moved"), ("from A", "from B"), ("a", "b"), ("A", "B")]
HEADINGS += [("cell A", "cell B"), ("moved A", "moved B"), ("swap a", "swap b"), ("a_i", "b_i")]
HEADINGS += [("moved", "with"), ("node 1", "node 2"), ("moved1", "moved2")]


@pytest.mark.parametrize("headings", HEADINGS, ids="/".join)
@pytest.mark.parametrize("problem", [LETTERS, DIGITS], ids=["letters", "digits"])
def test_a_pair_may_take_two_columns(problem, headings):
    header, *rows = table(problem, Student(problem, slips={(2, "cut"): 1}).sheet())
    at = header.index("moved")
    split = [[*row[:at], *row[at].split(), *row[at + 1 :]] for row in rows]
    sheet = [[*header[:at], *headings, *header[at + 1 :]], *split]
    found = grade(problem, sheet)
    assert (places(found), found.review) == ([(2, "cut")], [])
    assert "as Kernighan-Lin does" in fm.grade(problem, sheet).review[0]


@pytest.mark.parametrize(
    "words",
    [
        {"step": "swap", "moved": "pair", "gain": "g", "cut": "cut cost"},
        {"step": "i", "moved": "swap", "gain": "g_i", "G": "G_i", "cut": "cost"},
        {"step": "Iteration", "moved": "best pair (a, b)", "gain": "pair gain", "G": "Σg"},
        {"step": "round", "moved": "exchanged", "G": "partial sum", "D(a)": "D_a", "D(b)": "D′(b)"},
    ],
)
def test_the_headings_of_textbooks_are_read_also_when_the_table_is_turned(words):
    header, *rows = table(LETTERS, Student(LETTERS).sheet())
    sheet = [[words.get(heading, heading) for heading in header], *rows]
    assert is_full(grade(LETTERS, sheet))
    assert is_full(grade(LETTERS, [list(column) for column in zip(*sheet, strict=True)]))


@pytest.mark.parametrize("sentence", ["Keep the first 2 swaps", "k = 2", "undo swaps 3 and 4"])
def test_the_prefix_may_be_a_sentence(sentence):
    rows = [row[:-1] for row in table(LETTERS, Student(LETTERS).sheet())]
    assert is_full(grade(LETTERS, [*rows, [sentence]]))


def test_the_d_values_may_stand_after_each_swap():
    header, *rows = table(LETTERS, Student(LETTERS).sheet())
    d_values = [row[2:10] for row in rows] + [[""] * 8]
    after = [[*row[:2], *d, *row[10:]] for row, d in zip(rows, d_values[1:], strict=True)]
    assert is_full(grade(LETTERS, [header, ["1", "0", *d_values[0]], *after]))


def test_the_d_values_may_stand_in_a_small_table_for_each_swap():
    lines, sheet = Student(LETTERS).sheet(), []
    for line in lines:
        sheet += [[f"Swap {line['step']}"], ["node", "E", "I", "D"]]
        sheet += [[c[2:-1], "", "", d] for c, d in line.items() if c.startswith("D(")]
    sheet += [[row[1], *row[10:]] for row in table(LETTERS, lines)]
    assert is_full(grade(LETTERS, sheet))


@pytest.mark.parametrize("entry", ["c or e", "c e f", "c", "c e?", "c c", "c z"])
def test_an_entry_that_is_not_one_pair_goes_to_a_person(entry):
    rows = table(LETTERS, Student(LETTERS, slips={(1, "moved"): ("c", "e")}).sheet())
    rows[1][rows[0].index("moved")] = entry
    found = grade(LETTERS, rows)
    assert places(found) == [(1, "moved")] and entry in found.review[0]


@pytest.mark.parametrize(("step", "entry"), [(1, "c d"), (2, "c f"), (2, "d e"), (4, "a b")])
def test_a_miscopied_cell_of_a_pair_costs_once(step, entry):
    slips = {(1, "moved"): ("c", "e"), (3, "moved"): ("a", "g")}
    rows = table(LETTERS, Student(LETTERS, slips=slips).sheet())
    rows[step][rows[0].index("moved")] = entry
    found = grade(LETTERS, rows)
    assert (places(found), found.review) == ([(step, "moved")], [])
    assert "marking follows that" in found.errors[0]["why"]


def test_a_pair_of_one_side_with_other_errors_goes_to_a_person():
    rows = table(LETTERS, Student(LETTERS, slips={(2, "cut"): 1}).sheet())
    rows[1][rows[0].index("moved")] = "a b"
    found = grade(LETTERS, rows)
    assert "on the same side" in found.errors[0]["why"] and "on one side" in found.review[0]


def test_rows_after_the_last_swap_are_judged_and_do_not_fail():
    header, *rows = table(LETTERS, Student(LETTERS).sheet())
    for entry in ("a e", "a b"):
        extra = ["1", "5", *[""] * 8, entry, "0", "0", "9", ""]
        assert places(grade(LETTERS, [header, *rows, extra])) == [(5, "moved")]


@pytest.mark.parametrize("number", [str, "{:.2f}".format, "{:.3f}".format])
def test_scaled_cliques_take_fractions_or_rounded_decimals(number):
    lines = Student(HOMEWORK, scaled=True).sheet(2)
    rows = table(
        HOMEWORK, lines, number=lambda value: number(value if number is str else float(value))
    )
    assert is_full(grade(HOMEWORK, rows, cliques="scaled", passes=2))
    assert grade(HOMEWORK, rows, cliques=True).score < 0.5
    with pytest.raises(fm.InputError, match="cliques"):
        grade(HOMEWORK, rows)


def test_unequal_sides_and_names_with_spaces(tmp_path):
    cells = ["alu 1", "alu 2", "reg", "1", "a-b"]
    edges = [[cells[i], cells[j]] for i, j in [(0, 2), (0, 3), (1, 2), (1, 4), (3, 4), (0, 4)]]
    problem = fm.Problem(cells, edges, cells[:2])
    for form in ("{} {}", "({}, {})", "{}↔{}"):
        rows = table(problem, Student(problem).sheet(), form)
        (tmp_path / "sheet.csv").write_text(as_csv(rows), "utf-8")
        assert len(rows) == 3 and is_full(grade(problem, tmp_path / "sheet.csv"))


def test_only_the_first_swaps_may_be_asked_for():
    lines = Student(LETTERS).sheet()
    assert is_full(mark(LETTERS, lines[:2], first=2))
    assert mark(LETTERS, lines[:1]).score <= 0.3


def test_a_kl_trace_implies_the_algorithm():
    assert is_full(fm.grade(fm.run_kl(LETTERS), table(LETTERS, Student(LETTERS).sheet())))


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"points": {"area": 5}}, "no column for the area"), ({"scoring": "2.0"}, "scoring 3.0")],
)
def test_settings_that_only_fm_has_are_refused(options, cause):
    with pytest.raises(fm.InputError, match=cause):
        mark(LETTERS, [], **options)


@pytest.mark.parametrize("seed", range(20))
def test_a_student_may_round_the_weights_first_but_not_be_a_sixth_off(seed):
    problem = HOMEWORK.replace(start=random.Random(seed).sample(HOMEWORK.cells, 4))
    for slips, errors in (({}, []), ({(2, "cut"): Fraction(17, 100)}, [(2, "cut")])):
        student = Student(problem, seed, slips=slips, scaled=True)
        student.c = Counter({ends: round(Fraction(c), 2) for ends, c in student.c.items()})
        rows = table(problem, student.sheet(), number=lambda value: f"{float(value):.2f}")
        assert places(grade(problem, rows, cliques="scaled")) == errors


@pytest.mark.parametrize("seed", range(4))
def test_the_steps_may_be_counted_on_through_the_passes(seed):
    lines = Student(problem_of(seed), seed).sheet(3)
    lines = [line | {"step": step} for step, line in enumerate(lines, 1)]
    assert is_full(mark(problem_of(seed), lines, passes=3))


@pytest.mark.parametrize("entry", ["2 + 1 - 2(0) = 3", "g(c, e) = 3", "g_ce=3", "2+1−2·0=3"])
def test_working_and_labels_around_a_gain_are_passed_over(entry):
    lines = Student(LETTERS, slips={(1, "moved"): ("c", "e")}).sheet()
    lines[0] |= {"gain": entry, "D(a)": "Da = 1"}
    assert is_full(mark(LETTERS, lines))


def test_pairs_that_became_dates_are_not_taken_for_moves_of_fm():
    found = grade(DIGITS, table(DIGITS, Student(DIGITS).sheet(), "{}-Feb"))
    assert "cannot be read" in found.review[0] and "FM" not in str(found)


def test_single_moves_in_the_blank_sheet_of_kernighan_lin_go_to_a_person():
    lines = [{"step": step, "moved": cell, "gain": 0} for step, cell in enumerate("cedfagbh", 1)]
    assert "as FM does" in mark(LETTERS, lines).review[0]
