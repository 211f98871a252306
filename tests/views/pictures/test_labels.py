"""What is written on the nets, and the lines of the sides layout."""

import re
from itertools import combinations

import networkx as nx
import pytest
from support import EXERCISES, fmteach, random_netlist

import fmteach as fm
from fmteach.core.netlist import Partition
from fmteach.views.pictures.layouts import Style, make_scene
from fmteach.views.pictures.shapes import wires
from fmteach.views.slides.deck import deck

NETS = {"e4": "ab", "b-c": "bc", "dc": "cd", "clk": "ad"}
GRAPH = fm.Problem(
    list("abcd"), {n: list(ends) for n, ends in NETS.items()}, ["a", "b"], weights={"dc": 2}
)


def written(problem, **options):
    texts = [text.get_text() for text in fm.draw(problem, **options).axes[0].texts]
    return sorted(t for t in texts[3:] if t and t not in problem.cells and ":" not in t)


@pytest.mark.parametrize("layout", ["graph", "sides"])
@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("auto", ["2", "clk"]),
        ("names", ["b-c", "clk", "dc ×2", "e4"]),
        ("weights", ["2"]),
        ("none", []),
    ],
)
def test_each_kind_of_labels(layout, labels, expected):
    assert written(GRAPH, layout=layout, labels=labels) == expected


def test_names_stay_beside_a_larger_net():
    problem = fm.Problem(list("abc"), {"e1": list("ab"), "e2": list("abc")})
    assert written(problem) == ["e1", "e2"]


def test_numbers_that_fmteach_gave_are_left_out_and_the_same_names_from_a_person_stay(tmp_path):
    pairs = [["a", "b"], ["b", "c"]]
    unnamed = fm.Problem(list("abc"), pairs)
    named = fm.Problem(list("abc"), {"N1": pairs[0], "N2": pairs[1]})
    assert (written(unnamed.replace(tie="last")), written(named)) == ([], ["N1", "N2"])
    (tmp_path / "g.hgr").write_text("2 3\n1 2\n2 3\n")
    assert written(fm.load(tmp_path / "g.hgr")) == []
    editor = fm.editor(file=tmp_path / "typed.toml")
    editor._act("type", "nets", "a b\nb c")
    editor._act("save", False)
    assert written(fm.load(tmp_path / "typed.toml")) == []


def test_sentences_and_tables_call_a_bare_edge_by_its_ends():
    trace = fm.run_fm(fm.example("kl-eight"), passes=1)
    for labels, has_numbers in (("auto", False), ("names", True)):
        slides = deck(trace, labels)
        tables = [entry.text for s in slides if s.table for row in s.table.rows for entry in row]
        text = " ".join([*tables, *(line for slide in slides for line in slide.notes)])
        assert bool(re.search(r"\be\d", text)) == has_numbers
        assert ("3-6" in text) != has_numbers


def test_a_question_about_nets_shows_their_names():
    question = fm.question(ask="cut-nets", about=GRAPH)
    assert [net["label"][:2] for net in question._asked["scene"]["nets"]] == [
        "e4",
        "b-",
        "dc",
        "cl",
    ]


def test_whatever_takes_a_layout_takes_labels_and_refuses_a_wrong_kind(tmp_path):
    (tmp_path / "roster.csv").write_text("id\n1\n")
    calls = [fm.draw, fm.filmstrip, fm.stepper, fm.practice, fm.free_play, fm.editor]
    calls += [fm.walkthrough, fm.answer_sheet]
    for call in calls:
        with pytest.raises(fm.InputError, match='Did you mean "names"'):
            call(GRAPH, labels="name")
    given = ["--problem", "kl-eight", "--labels", "names"]
    assert fmteach("assign", "roster.csv", "-o", "hw", *given, cwd=tmp_path).returncode == 0
    assert ">e13</text>" in (tmp_path / "hw/students/1/problem.html").read_text("utf-8")
    assert "labels='names'" in (tmp_path / "hw/students/1/homework.ipynb").read_text("utf-8")


@pytest.mark.parametrize("for_screen", [False, True])
@pytest.mark.parametrize("name", EXERCISES)
def test_a_wire_shows_on_both_sides_of_its_label(name, for_screen):
    problem = EXERCISES[name]
    scene = make_scene(problem, Style(labels="names"), for_screen)
    for net in problem.nets:
        hub = scene.nets[net.name]
        assert hub.label
        for box in map(scene.cells.get, net.cells):
            across, down = (abs(a - b) for a, b in zip(hub.at["A"], box.at["A"], strict=True))
            assert (
                max(across - (hub.width + box.width) / 2, down - (hub.height + box.height) / 2) > 8
            )


def test_a_long_chain_uses_the_height():
    for cells in (8, 12, 15):
        scene = make_scene(fm.Problem.from_networkx(nx.path_graph(cells)), for_screen=True)
        assert scene.height > scene.width / 2


def cut_edges(problem):
    """Each cut edge of the sides layout as the points of its path, without the cells' centres."""
    scene, partition = (
        make_scene(problem, Style("sides")),
        Partition(problem.netlist, problem.start),
    )
    for net in filter(partition.is_cut, problem.nets):
        if len(net.cells) == 2:
            halves = wires(net, scene, partition).split("M")[1:]
            numbers = [list(map(float, re.findall(r"[\d.]+", half)))[:-2] for half in halves]
            points = {complex(*half[i : i + 2]) for half in numbers for i in range(0, len(half), 2)}
            yield sorted(points, key=lambda point: point.real)


@pytest.mark.parametrize("problem", [*EXERCISES.values(), random_netlist(4, 9, 9)])
def test_in_the_sides_layout_a_cut_edge_is_one_straight_line(problem):
    for left, middle, right in cut_edges(problem):
        assert abs(((middle - left) / (right - left)).imag) < 0.002


def test_the_rows_of_the_sides_layout_are_ordered_so_that_a_path_has_no_crossing():
    ends = [(line[0].imag, line[-1].imag) for line in cut_edges(EXERCISES["fourteen"])]
    assert len(ends) == 5
    assert not any((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(ends, 2))
