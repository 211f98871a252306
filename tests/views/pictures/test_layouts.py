"""The geometry of the graph layout, measured on what is painted, and the user's own places."""

import json
import os
import random
import re
import subprocess
import sys
from fractions import Fraction
from html import unescape
from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import Bbox
from support import HOSTILE, hostile_problem, random_netlist

import fmteach as fm
from fmteach.core.netlist import Partition
from fmteach.views.pictures.canvas import _path
from fmteach.views.pictures.layouts import Style, make_scene
from fmteach.views.pictures.picture_data import scene_data
from fmteach.views.pictures.shapes import Marks, Outline, wires
from fmteach.views.pictures.svg import picture_svg

from_graph = fm.Problem.from_networkx
ROW = {cell: (x, 0) for x, cell in enumerate("abcde")}
PROBLEMS = {name: fm.example(name) for name in fm.examples()} | {
    "15 cells": random_netlist(0, 15, 22),
    "long names": random_netlist(3, 10, 12, "carry_lookahead_{}"),
    "markup": hostile_problem(),
    "parts": fm.Problem(range(9), [[0, 1], [1, 2], [3, 4, 5], [6], [6]]),
    "one net": fm.Problem(range(14), [range(14)]),
    "twins": fm.Problem(range(4), [[0, 1]] * 4 + [[1, 2, 3]] * 3, weights={"N1": "1/3"}),
    "areas": fm.Problem({"a": 10**6, "b": 0, "c": "1/3"}, [["a", "b"], ["a", "b", "c"]]),
    "chain": from_graph(nx.path_graph(24)),
    "in a row": fm.Problem(list(ROW), [["a", "e"], ["a", "c"], ["b", "d"]], positions=ROW),
}
MANY = {f"seed {seed}": random_netlist(seed, 6 + seed % 9, 8 + seed % 13) for seed in range(40)}


def cases(layouts):
    quick = [
        pytest.param(p, layout, id=f"{n}-{layout}")
        for n, p in PROBLEMS.items()
        for layout in layouts
    ]
    return quick + [pytest.param(p, "graph", id=n, marks=pytest.mark.slow) for n, p in MANY.items()]


def frame(box, side):
    x, y = box.at[side]
    return Bbox.from_bounds(x - box.width / 2, y - box.height / 2, box.width, box.height)


@pytest.mark.parametrize(("problem", "layout"), cases(["graph", "sides"]))
def test_no_label_overlaps_another_or_a_cell_and_no_wire_enters_a_stranger(problem, layout):
    figure, scene = fm.draw(problem, layout=layout), make_scene(problem, Style(layout))
    FigureCanvasAgg(figure).draw()
    ax, partition = figure.axes[0], Partition(problem.netlist, problem.start)
    texts = [(text, text.get_window_extent()) for text in ax.texts]
    assert not [(a, b) for (a, one), (b, other) in combinations(texts, 2) if one.overlaps(other)]
    assert all(figure.bbox.contains(*corner) for _, box in texts for corner in box.corners())
    assert not scene.note  # Which would say that labels are left out.

    frames = {cell: frame(box, partition.side[cell]) for cell, box in scene.cells.items()}
    assert not any(a.overlaps(b) for a, b in combinations(frames.values(), 2))
    for cell, box in frames.items():
        on_page, own = box.transformed(ax.transData), scene.cells[cell]
        touching = [text.get_text() for text, extent in texts if extent.overlaps(on_page)]
        assert "".join(touching) == own.label.replace("\n", "") + own.detail
        for net in problem.nets:
            wire = _path(Outline(wires(net, scene, partition), "black"))
            pieces = map(type(wire), wire.to_polygons(closed_only=False))
            assert any(p.intersects_bbox(box, filled=False) for p in pieces) == (cell in net.cells)


def crossings(problem):
    at = fm.positions(problem, nets=True)
    lines = [net.cells for net in problem.nets if len(net.cells) == 2]
    lines += [(("net", n.name), c) for n in problem.nets if len(n.cells) != 2 for c in n.cells]

    def turn(*points):
        (ax, ay), (bx, by), (cx, cy) = map(at.get, points)
        return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)

    return sum(
        turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
        for (a, b), (c, d) in combinations(lines, 2)
        if len({a, b, c, d}) == 4
    )


@pytest.mark.parametrize("name", fm.examples())
def test_an_example_has_no_crossing_that_it_could_do_without(name):
    assert set(fm.example(name).positions) == set(fm.example(name).cells)
    assert crossings(fm.example(name)) == (3 if name == "kl-six" else 0)  # K6 needs three.


def test_the_layout_depends_on_the_netlist_alone_and_needs_no_numpy():
    code = """if True:
        import json, sys
        sys.modules["numpy"] = None
        import fmteach as fm
        ring = lambda n: [[i, (i + 1) % n, (i * i) % n] for i in range(n)]
        print(json.dumps([fm.positions(fm.Problem(range(n), ring(n), seed=n)) for n in (8, 50)]))"""
    printed = subprocess.check_output(
        [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": "7"}
    )
    for n, theirs in zip((8, 50), json.loads(printed), strict=True):
        nets = [[i, (i + 1) % n, (i * i) % n] for i in range(n)]
        ours = fm.positions(fm.Problem(range(n), nets, [0], rules={"tie": "last"}))
        assert {cell: list(at) for cell, at in ours.items()} == theirs


@pytest.mark.parametrize("size", [(4, 5), (20, 20), (6, 60)])
def test_a_grid_looks_like_a_grid(size):
    graph = nx.grid_2d_graph(*size)
    shuffled = nx.Graph()
    shuffled.add_nodes_from(random.Random(0).sample(list(graph), len(graph)))
    shuffled.add_edges_from(graph.edges)
    at = {cell: complex(*xy) for cell, xy in fm.positions(from_graph(shuffled)).items()}
    for i, j in nx.grid_2d_graph(size[0] - 1, size[1] - 1):
        corner = at[str((i, j))]
        ratio = (at[str((i + 1, j))] - corner) / (at[str((i, j + 1))] - corner)
        assert abs(ratio.real) < 0.35 * abs(ratio) and 0.5 < abs(ratio) < 2


@pytest.mark.parametrize(("groups", "size"), [(2, 5), (2, 6), (2, 7), (2, 8), (3, 6), (6, 40)])
def test_a_cell_lies_nearest_to_its_own_cluster(groups, size):
    graph = nx.planted_partition_graph(groups, size, min(1, 8 / size), 0.1 / size, seed=1)
    graph.add_edges_from(pairwise(range(0, groups * size, size)))
    at = [complex(*xy) for xy in fm.positions(from_graph(graph)).values()]
    middles = [sum(at[g * size : (g + 1) * size]) / size for g in range(groups)]
    nearest = [min(range(groups), key=lambda g: abs(place - middles[g])) for place in at]
    assert sum(group == cell // size for cell, group in enumerate(nearest)) >= 0.97 * len(at)


def test_junctions_are_listed_on_request():
    places = fm.positions("five-cell", nets=True)
    assert places.keys() - set("abcde") == {("net", "N1")}
    again = fm.example("five-cell").replace(positions=places)
    assert fm.positions(again) == {cell: places[cell] for cell in "abcde"}


def test_own_places_keep_their_proportions_with_y_upwards():
    graph = nx.Graph([("left", "right"), ("right", "top")])
    pos = {"left": (-300, 0), "right": (300, 0), "top": (300, 200), "elsewhere": (0, 0)}
    drawn = {
        t.get_text(): t.get_position() for t in fm.draw(from_graph(graph, pos=pos)).axes[0].texts
    }
    left, right, top = (complex(*drawn[cell]) for cell in graph)
    assert (top - right) / (right - left) == pytest.approx(-1j / 3, abs=0.002)  # Pixels run down.


@pytest.mark.parametrize("cells", [8, 60])
def test_cells_without_a_place_of_their_own_are_placed_apart(cells):
    given = {"0": (0, 0), "1": (10, 0), "2": (10, 0)}
    places = fm.positions(from_graph(nx.cycle_graph(cells), positions=given))
    assert (places["0"], places["1"]) == (given["0"], given["1"])
    assert min(abs(complex(*a) - complex(*b)) for a, b in combinations(places.values(), 2)) > 2


def test_places_survive_files_traces_copies_and_cliques(tmp_path):
    given = {"a": (0, 1.5), "b": (-2, 1e-7), "c": (1 / 3, 4)}
    problem = fm.Problem(list("abcd"), [list("abc"), list("cd")], positions=given)
    fm.save(problem, tmp_path / "p.toml")
    assert "a = [0, 1.5]" in (tmp_path / "p.toml").read_text()
    fm.save(fm.run_fm(problem), tmp_path / "t.json")
    copies = [
        fm.load(tmp_path / "p.toml"),
        fm.load_trace(tmp_path / "t.json").problem,
        problem.replace(seed=3, tie="last"),
        fm.run_kl(problem, cliques="scaled").problem,
    ]
    assert [dict(copy.positions) for copy in copies] == [given] * 4
    assert not problem.replace(positions={}).positions


def test_places_reach_each_student(tmp_path):
    problem = fm.example("five-cell").replace(positions=ROW)
    (tmp_path / "roster.csv").write_text("id,name\ns1,Synthetic Student\n")
    fm.assign(tmp_path / "roster.csv", tmp_path / "hw", problem=problem)
    assert dict(fm.load(tmp_path / "hw/students/s1/problem.toml").positions) == ROW


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("bb = [0, 1]", 'names cell "bb", which is not in .cells.. Did you mean "b"'),
        ("a = [1]", "must be two numbers"),
        ("a = 3", "must be two numbers"),
        ("a = [1, nan]", "must be a number"),
        ('a = [1, "up"]', 'must be a number.*"up"'),
    ],
)
def test_a_bad_place_is_named_with_its_line(tmp_path, line, cause):
    (tmp_path / "p.toml").write_text(f"[cells]\na = 1\nb = 1\n[nets]\n[positions]\n{line}\n")
    with pytest.raises(fm.InputError, match=f"line 6: .*{cause}"):
        fm.load(tmp_path / "p.toml")


def test_weights_are_shown_exactly():
    problem = fm.Problem([1, 2], {"N1": [1, 2]}, [1], weights={"N1": Fraction(1, 3)})
    assert all(f">{text}<" in picture_svg(problem, ["1"]) for text in ("N1 ×1/3", "cut 1/3"))
    karate = from_graph(nx.karate_club_graph())
    labels = [hub.label for hub in make_scene(karate).nets.values()]
    assert labels == ["" if net.weight == 1 else str(net.weight) for net in karate.nets]


@pytest.mark.parametrize("cells", [6, 60])
def test_a_picture_that_hides_the_cut_draws_all_nets_alike(cells):
    problem = from_graph(nx.cycle_graph(cells))
    shown, hidden = (picture_svg(problem, problem.start, Marks(hide_cut=b)) for b in (False, True))
    for sign in ("dasharray", "cut ", "#b34700", "#e1f0fb"):
        assert sign in shown and sign not in hidden


def test_still_dots_have_their_names_on_hover():
    problem = fm.Problem([HOSTILE, *range(50)], [[i, i + 1] for i in range(49)])
    titles = ElementTree.fromstring(picture_svg(problem, problem.start)).iter("title")
    assert tuple(title.text for title in titles) == problem.cells
    html = fm.draw(problem)._repr_mimebundle_()[0]["text/html"]
    assert tuple(map(unescape, re.findall('title="([^"<]*)"', html))) == problem.cells


def test_dots_are_compact():
    assert len(json.dumps(scene_data(from_graph(nx.grid_2d_graph(20, 20))))) < 50_000
