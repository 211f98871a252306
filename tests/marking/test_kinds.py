"""Kinds of sheet that must not get a wrong final mark, and must not wait for no reason."""

from fractions import Fraction

import pytest
from homework.students import Student, as_csv, generated, mark, table, write
from marking.test_reading import PROBLEM, SHEETS, SLIP, graded, sheet, workbook

import fmteach as fm

KINDS = SHEETS / "kinds"


def marked(name, problem, **options):
    path = KINDS / f"p{problem}.toml" if isinstance(problem, int) else problem
    return fm.grade(path, KINDS / name, **options)


@pytest.mark.parametrize(
    ("name", "problem", "points"),
    [
        ("table-per-move.md", "five-cell", {}),
        ("latex-heading.md", "eight-cell", {"gains": 0, "area": 0, "keep": 0}),
        ("turkish-upper.csv", 41001, {}),
        ("gbk.csv", 41001, {}),
    ],
)
def test_right_work_gets_full_marks(name, problem, points):
    result = marked(name, problem, points=points)
    assert (result.score, result.review) == (1, [])


@pytest.mark.parametrize(
    ("name", "problem", "quoted"),
    [
        ("minus-became-question-mark.csv", 41005, '"?2"'),
        ("one-underscore-negative.csv", 41001, '"_1"'),
        ("all-zero.csv", 41010, "Every gain is 0"),
    ],
)
def test_a_doubtful_sheet_goes_to_review(name, problem, quoted):
    assert quoted in marked(name, problem).review[0]


@pytest.mark.parametrize(
    ("name", "problem", "named"),
    [
        ("lowest-gain.xlsx", 41032, []),
        ("slip-plus-course-line.xlsx", 41001, []),
        ("three-right-rows.csv", 41001, []),
        ("one-row.csv", 41001, ["stops-at-negative"]),
        ("stop-plus-remark.xlsx", 41007, ["stops-at-negative"]),
        ("stops-at-zero.csv", SHEETS / "../exercises/homework-eight.toml", ["stops-at-negative"]),
    ],
)
def test_wrong_work_is_final_and_named_as_likely(name, problem, named):
    result = marked(name, problem)
    assert (result.misconceptions, result.review) == (named, [])
    assert ("probably" in str(result)) == bool(named)


@pytest.mark.parametrize("entry", [r"$\pm 1$", r"$\ominus 1$", r"$\bar{1}$"])
def test_a_latex_command_before_a_number_is_not_dropped(entry, tmp_path):
    text = "\n".join("| " + " | ".join(row) + " |" for row in sheet((2, "gain(c)", entry)))
    assert "cannot be read" in graded(tmp_path, text).review[0]


HARMLESS = "CS 6135, Fall 2026|Homework 3|ID 41001|2026-03-12|Group 4|Final cut: 2|I took 3 hours"
MAY_MATTER = (
    "d is -3|I meant c|Zeile 4: -3|第4行应为-3|the last cut is 5|3, 1, -2|HW3: row 4 has -3"
)


@pytest.mark.parametrize("remark", [*HARMLESS.split("|"), *MAY_MATTER.split("|")])
def test_a_remark_holds_a_sheet_only_if_it_could_change_the_mark(remark):
    below = [*sheet(SLIP), [remark]]
    beside = [[*row, {0: "notes", 4: remark}.get(i, "")] for i, row in enumerate(sheet(SLIP))]
    for rows in (below, beside):
        assert bool(fm.grade(PROBLEM, rows).review) == (remark in MAY_MATTER)


def small_tables(problem, lines, headings):
    rows = []
    for line in lines:
        free = [cell for cell in problem.cells if f"gain({cell})" in line]
        rows += [[f"Iteration {line['step']}"], headings]
        rows += [[cell, *[9] * (len(headings) - 2), line[f"gain({cell})"]] for cell in free]
        rows += [[f"Move {line['moved']}"], []]
    return rows


@pytest.mark.parametrize("save", [as_csv, lambda rows: workbook(Answer=rows)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("headings", ["cell,gain", "Cell,FS,TE,Δg", "node,FS(c),TE(c),Δg(c)"])
def test_a_table_for_each_move_gets_the_mark_of_one_table(save, headings, tmp_path):
    for seed, slips in enumerate([{}, {(1, 1, "gain(c)"): 1}]):
        problem = generated(seed)
        lines = Student(problem, seed, slips=slips).sheet()
        gains = small_tables(problem, lines, headings.split(","))
        moves = table(problem, lines, without=[f"gain({cell})" for cell in problem.cells])
        plain = mark(problem, lines)
        for rows in (gains + moves, moves + gains):
            result = fm.grade(problem, write(tmp_path / "sheet", save(rows)))
            assert (result.score, result.errors) == (plain.score, plain.errors)
        assert not fm.grade(problem, gains + moves).review


def test_small_tables_with_no_table_of_moves_go_to_review():
    rows = small_tables(PROBLEM, Student(PROBLEM).sheet(), ["cell", "gain"])
    assert fm.grade(PROBLEM, rows).review


@pytest.mark.parametrize("name", ["five-cell", "seven-node", "eight-cell"])
@pytest.mark.parametrize("weight", ["1/3", "2/3", "1/7"])
def test_rounded_gains_may_be_added_up(name, weight):
    plain = fm.example(name)
    nets = {net.name: net.cells for net in plain.nets}
    weights = dict.fromkeys(nets, weight)
    problem = fm.Problem(plain.areas, nets, plain.start, weights=weights, rules=plain.rules)
    lines = Student(problem).sheet()
    total, cut = 0, round(Fraction(lines[0]["cut"] + lines[0]["gain"]), 2)
    for line in lines:
        line |= {c: round(float(value), 2) for c, value in line.items() if c.startswith("gain")}
        total += line["gain"]
        line |= {"G": f"{total:.2f}", "cut": f"{cut - total:.2f}"}
    result = mark(problem, lines)
    assert (result.score, result.carried, result.review) == (1, [], [])
