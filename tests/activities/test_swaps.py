"""Kernighan-Lin by hand: the pair gains, tied pairs, random graphs and practice."""

from fractions import Fraction
from itertools import product
from pathlib import Path

import networkx as nx
import pytest
from support import true_cut

import fmteach as fm
from fmteach.activities.drill import Drill
from fmteach.views.pictures.shapes import Marks
from fmteach.views.slides.deck import deck
from fmteach.views.tables.grid import small_pair_grid

EXERCISES = Path(__file__).parents[1] / "exercises"


def gains_by_recounting(problem, side_a, locked=()):
    """Each free pair's gain is the fall in the cut, counted afresh."""
    free = [cell for cell in problem.cells if cell not in locked]
    pairs = product([c for c in free if c in side_a], [c for c in free if c not in side_a])
    cut = true_cut(problem, side_a)
    return {pair: cut - true_cut(problem, set(side_a) ^ set(pair)) for pair in pairs}


def d_by_recounting(problem, side_a, cell):
    return true_cut(problem, side_a) - true_cut(problem, set(side_a) ^ {cell})


def test_the_pair_table_is_the_one_that_iit_madras_prints():
    table = fm.pair_table(fm.run_kl(fm.load(EXERCISES / "kl-letters.toml")))
    assert (list(table.index), list(table.columns)) == (list("abcd"), list("efgh"))
    assert table.to_numpy().tolist() == [[0, 1, 2, 2], [0, 1, 2, 2], [3, 2, 1, 1], [2, 3, 0, 0]]


def test_a_later_pair_table_has_only_the_free_cells():
    trace = fm.run_kl(fm.load(EXERCISES / "weighted-six.toml"))
    swapped = trace.passes[0].steps[0].moved
    expected = gains_by_recounting(trace.problem, set("012") ^ set(swapped), swapped)
    assert fm.pair_table(trace, 2).stack().to_dict() == expected


def test_an_fm_trace_has_no_pair_table():
    with pytest.raises(ValueError, match="Kernighan-Lin"):
        fm.pair_table(fm.run_fm(fm.example("five-cell")))


def test_another_tied_pair_can_be_followed_but_not_a_worse_one():
    problem = fm.load(EXERCISES / "kl-letters.toml")
    for pair in [("d", "f"), ("f", "d")]:
        steps = fm.run_kl(problem, moves=[pair]).passes[0].steps
        assert steps[0].moved == ("d", "f")
        assert [step.gain for step in steps] == [3, 5, -6, -2]
    for pair in [("a", "e"), ("a", "b"), ("a", "z")]:
        with pytest.raises(ValueError, match=pair[1]):
            fm.run_kl(problem, moves=[pair])


@pytest.mark.parametrize("seed, cells", list(product(range(8), (6, 8))))
def test_a_random_graph_has_a_rollback_and_a_step_where_the_highest_d_loses(seed, cells):
    problem = fm.random_problem(seed, cells, algorithm="kl")
    graph = nx.Graph(net.cells for net in problem.nets)
    assert nx.is_connected(graph) and len(graph) == cells == 2 * len(problem.start)
    first, side_a, locked, loses = fm.run_kl(problem).passes[0], set(problem.start), set(), False
    for step in first.steps:
        gains = gains_by_recounting(problem, side_a, locked)
        sums = {pair: sum(d_by_recounting(problem, side_a, c) for c in pair) for pair in gains}
        tempting = [pair for pair in gains if sums[pair] == max(sums.values())]
        loses |= max(gains[pair] for pair in tempting) < max(gains.values())
        side_a, locked = side_a ^ set(step.moved), locked | set(step.moved)
    assert loses and 0 < first.keep < cells // 2


@pytest.mark.parametrize(
    "name, cliques", [("kl-letters", False), ("weighted-six", False), ("homework-eight", "scaled")]
)
def test_practice_takes_a_whole_pass_with_the_last_of_the_tied_pairs(name, cliques):
    problem = fm.run_kl(fm.load(EXERCISES / f"{name}.toml"), cliques=cliques).problem
    drill, side_a, locked, totals = Drill(problem, algorithm="kl"), set(problem.start), set(), [0]
    while gains := gains_by_recounting(problem, side_a, locked):
        drill.check({c: str(Fraction(d_by_recounting(problem, side_a, c))) for c in drill.wanted})
        pair = max(reversed(gains), key=gains.get)
        for cell in reversed(pair):
            drill.pick(cell)
        assert drill.history()[-1].keys().isdisjoint({"gain", "G", "cut"})
        assert f"Before the swap, D({pair[0]}) = " in drill.message
        totals.append(totals[-1] + gains[pair])
        drill.check({"gain": str(gains[pair]), "G": str(totals[-1])})
        side_a, locked = side_a ^ set(pair), locked | set(pair)
    drill.keep(totals.index(max(totals)))
    assert drill.stage == "done"
    assert drill.skills_shown() == dict.fromkeys(["kl-d", "kl-swap", "kl-update", "prefix"], True)


def test_a_worse_pair_gets_a_hint_and_is_not_swapped():
    problem = fm.load(EXERCISES / "kl-letters.toml")
    drill = Drill(problem, algorithm="kl")
    drill.check({c: str(d_by_recounting(problem, problem.start, c)) for c in drill.wanted})
    for pair in ("cg", "ab"):
        for cell in pair:
            drill.pick(cell)
        assert (drill.tone, drill.at.moves) == ("wrong", ())
    assert drill.skills_shown()["kl-swap"] is False


def test_a_trace_of_kernighan_lin_starts_practice_of_kernighan_lin():
    assert "Kernighan-Lin" in fm.practice(fm.run_kl(fm.example("kl-eight")))._describe()["title"]
    assert "Fiduccia" in fm.practice("kl-eight")._describe()["title"]


@pytest.mark.parametrize(("typed", "is_right"), [("0.99", True), ("1", True), ("0.67", False)])
def test_practice_takes_a_sum_of_rounded_thirds(typed, is_right):
    edges = [["a", "b"], ["a", "c"], ["a", "d"]]
    drill = Drill(fm.Problem(list("abcd"), edges, ["a"], weights=["1/3"] * 3), algorithm="kl")
    drill.check({"a": typed})
    assert ("a" in drill.at.solved) == is_right


def test_a_short_list_of_pairs_shows_why_the_highest_d_values_lose():
    # Each cell of A is joined to one of B. The first two have the highest D, and gain nothing.
    edges = [[f"a{i}", f"b{i}"] for i in range(7)]
    side_a, side_b = zip(*edges, strict=True)
    problem = fm.Problem([*side_a, *side_b], edges, side_a, weights=[9, 1, 1, 1, 1, 1, 1])
    rows = small_pair_grid(fm.run_kl(problem), 1, 1).rows
    assert [entry.value for entry in rows[-1]] == ["a0 ↔ b0", 9, 9, 9, 0]
    assert [row[-1].value for row in rows[:-1]] == [10] * 5


def test_a_short_list_of_pairs_starts_with_the_tied_pair_that_was_chosen():
    edges = [[f"a{i}", f"b{i}"] for i in range(7)]
    side_a, side_b = zip(*edges, strict=True)
    trace = fm.run_kl(fm.Problem([*side_a, *side_b], edges, side_a), moves=[("a6", "b5")])
    assert small_pair_grid(trace, 1, 1).rows[0][0].value == "a6 ↔ b5"


def test_the_editor_offers_the_algorithm_of_its_trace_first():
    assert fm.editor(fm.run_kl("kl-six"))._describe()["ways"][0] == "KL"
    assert fm.editor("kl-six")._describe()["ways"][0] == "FM"


@pytest.mark.parametrize(
    ("nets", "start", "words"),
    [("a b\nc d", "", "a cell on each side"), ("a b c\nc d", "a b", "Choose KL with plain")],
)
def test_the_editor_says_what_kernighan_lin_needs(nets, start, words):
    editor = fm.editor()
    editor._act("type", "nets", nets)
    editor._act("type", "start", start)
    editor._act("practise", "KL")
    assert words in editor._message


@pytest.mark.parametrize("name", ["v{}", "Cache{}", "multiplier_number_{}"])
def test_the_pair_table_fits_a_small_projector(browser, tmp_path, name):
    graph = nx.relabel_nodes(nx.complete_graph(12), name.format)
    nx.set_edge_attributes(
        graph, {edge: 1 + i % 13 for i, edge in enumerate(graph.edges)}, "weight"
    )
    fm.slides(fm.run_kl(graph, 1), tmp_path / "kl.html")
    page = browser.new_page(viewport={"width": 1024, "height": 768})
    page.goto((tmp_path / "kl.html").as_uri())
    page.get_by_role("button", name="Lecture").click()
    box = page.locator(".fm-pairs-panel table").bounding_box()
    page.close()
    assert box["height"] > 100 and box["x"] + box["width"] <= 1024


def test_the_slide_of_d_values_does_not_show_the_pair_yet():
    d_values, choice = deck(fm.run_kl("kl-eight"))[1:3]
    marks = {entry.mark for row in d_values.table.rows for entry in row}
    assert marks == {""} and d_values.marks == Marks() != choice.marks


def test_a_question_reads_a_pair_with_an_arrow_and_knows_two_cells_of_one_side():
    attempt = fm.question(ask="swap", about="kl-six")._attempt
    attempt.check({"pair": "a↔b", "gain": "4"})
    assert "on one side" in attempt.message
    attempt.check({"pair": "b <-> f", "gain": "4"})
    assert attempt.finished
