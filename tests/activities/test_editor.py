"""Where the editor keeps the cells. Actions are sent as the browser sends them."""

from contextlib import closing
from math import dist

import pytest
from pypdf import PdfReader
from support import EXERCISES, random_netlist

import fmteach as fm
from fmteach.views.slides.deck import deck


def on_screen(editor):
    return {cell["name"]: cell["at"]["A"] for cell in editor._view["scene"]["cells"]}


def add_line(editor, line):
    typed = editor._view["form"]["nets"]
    for end in range(len(line) + 1):
        editor._act("type", "nets", f"{typed}\n{line[:end]}")


@pytest.mark.parametrize("seed", range(3))
def test_a_netlist_typed_letter_by_letter_gets_the_full_layout(seed):
    editor = fm.editor()
    for net in random_netlist(seed, 7, 8, "{}").nets:
        add_line(editor, " ".join(net.cells))
    typed = editor.problem
    assert len(typed.nets) == 8 and not typed.positions
    assert on_screen(editor) == on_screen(fm.editor(typed))


def test_the_places_of_an_example_are_not_kept_for_other_nets():
    editor = fm.editor("five-cell")
    editor._act("type", "start", "a c")
    assert editor.problem.positions == fm.example("five-cell").positions
    editor._act("type", "nets", "a c\nc e\ne b\nb d")
    assert not editor.problem.positions


def test_after_a_drag_cells_stay_and_a_new_cell_goes_by_its_neighbour():
    editor = fm.editor("five-cell")
    editor._act("drag", "e", -20, 0)
    own = dict(editor.problem.positions)
    add_line(editor, "N6: f c")
    places = fm.positions(editor.problem)
    assert {cell: places[cell] for cell in own} == own
    assert min(own, key=lambda cell: dist(own[cell], places["f"])) == "c"


def test_a_drag_is_saved_outlives_a_second_run_and_is_forgotten_by_tidy(tmp_path):
    square = fm.Problem(list("abcd"), [list(net) for net in ("ab", "bc", "cd", "da")])
    editor = fm.editor(square, file=tmp_path / "book.toml")
    before = {cell: complex(*at) for cell, at in on_screen(editor).items()}
    editor._act("drag", "a", -40, -25)
    before["a"] += -40 - 25j
    assert on_screen(fm.editor(square, file=tmp_path / "book.toml")) == on_screen(editor)
    editor._act("save", False)
    saved = {c: complex(x, -y) for c, (x, y) in fm.load(tmp_path / "book.toml").positions.items()}
    shapes = [(at["a"] - at["b"]) / (at["c"] - at["b"]) for at in (before, saved)]
    assert shapes[0] == pytest.approx(shapes[1], abs=0.01)
    editor._act("tidy")
    assert not editor.problem.positions


def test_a_pasted_netlist_gets_its_own_layout():
    editor = fm.editor()
    editor._act("type", "nets", "a b\nb c\nc d")
    editor._act("type", "nets", "a c\nb d\na d\nd e\ne f\nf a")
    assert not editor.problem.positions


ODD = fm.Problem(
    {"reg file": 2, "(0, 1)": "1/3", "z": 0.5, "a": 1, "alone": 1},
    {"bus 1": ["reg file", "(0, 1)", "z"], "n": ["z", "a"]},
    ["z", "a"],
    weights={"n": "1.5"},
    rules={"tolerance": 30, "tie": "lifo", "prefix": "last"},
    notation={"sides": ["G1", "G2"]},
)


def essentials(problem):
    nets = [(net.cells, net.weight) for net in problem.nets]
    return dict(problem.areas), problem.cells, nets, problem.start, problem.window


def pasted(text):
    editor = fm.editor()
    editor._act("type", "nets", text)
    assert editor._view["errors"] == {}
    return editor.problem


@pytest.mark.parametrize("problem", [ODD, *EXERCISES.values(), *map(fm.example, fm.examples())])
def test_whatever_is_printed_as_a_problem_can_be_pasted(problem, tmp_path):
    slide = " ".join(deck(fm.run_fm(problem, passes=1))[0].facts)
    assert pasted(slide).rules == problem.rules
    assert pasted(slide).notation.sides == problem.notation.sides
    fm.save(problem, tmp_path / "p.toml")
    in_practice = "\n".join(fm.practice(problem)._view["writing"])
    for text in (slide, in_practice, (tmp_path / "p.toml").read_text("utf-8")):
        assert essentials(pasted(text)) == essentials(problem)


def test_a_worksheet_and_a_homework_page_can_be_pasted(tmp_path, browser):
    problem = EXERCISES["midterm-six"]
    worksheet = fm.slides(problem, tmp_path / "w.pdf", handout=True)[0]
    (tmp_path / "roster.csv").write_text("id\n1\n")
    fm.assign(tmp_path / "roster.csv", tmp_path / "hw", problem=problem)
    with closing(browser.new_page()) as page:
        page.goto((tmp_path / "hw/students/1/problem.html").as_uri())
        homework = page.inner_text("body")
    for text in (PdfReader(worksheet).pages[0].extract_text(), homework):
        assert essentials(pasted(text)) == essentials(problem)


def test_the_cost_matrix_on_a_worksheet_can_be_pasted(tmp_path):
    problem = EXERCISES["weighted-six"]
    worksheet = fm.slides(fm.run_kl(problem), tmp_path / "w.pdf", handout=True)[0]
    read = pasted(PdfReader(worksheet).pages[0].extract_text())
    assert {n.cells: n.weight for n in read.nets} == {n.cells: n.weight for n in problem.nets}
    assert read.start == problem.start


def test_the_notation_of_a_course_can_be_typed_into_the_fields():
    editor = fm.editor()
    add_line(editor, "N1 = {a, b, c}, N2 = {b, d} of weight 2")
    editor._act("type", "cells", "area(a) = 2, area(b) = 3")
    assert [(n.name, n.cells, n.weight) for n in editor.problem.nets] == [
        ("N1", ("a", "b", "c"), 1),
        ("N2", ("b", "d"), 2),
    ]
    assert dict(editor.problem.areas) == {"a": 2, "b": 3, "c": 1, "d": 1}
