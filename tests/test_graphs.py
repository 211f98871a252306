"""A networkx graph, and numpy and pandas values, go in. The graph's own nodes come back."""

import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fmteach as fm
from fmteach.homework.assignment import load_assignment

graph = fm.Problem.from_networkx
G = nx.barbell_graph(3, 0)
P = graph(G, start=[0, 1, 3])
SIDES = {0: 0, 1: 0, 2: 0, 3: 1, 4: 1, 5: 1}
ALIKE = nx.relabel_nodes(G, {0: "1", 4: " 2", 5: (0, 1)})
GRAPHS = {
    "numbers": G,
    "tuples": nx.grid_2d_graph(2, 3),
    "nodes that print alike": ALIKE,
    "numpy nodes": nx.relabel_nodes(G, np.int64),
    "directed": nx.DiGraph(G),
    "parallel edges and a loop": nx.MultiGraph([*G.edges, (2, 3), (4, 4)]),
    "Boolean matrix": nx.from_numpy_array(nx.to_numpy_array(G) > 0),
}


def partition(given, **options):
    return fm.partition(given, method="fm", progress=False, **options)


def weights_of(problem):
    return [float(net.weight) for net in problem.nets]


@pytest.mark.parametrize("run", [fm.run_fm, fm.run_kl, partition])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_bisection_has_the_graphs_own_nodes(name, run):
    found = run(GRAPHS[name])
    assert nx.community.is_partition(GRAPHS[name], found.bisection)
    assert nx.cut_size(GRAPHS[name], *found.bisection, weight="weight") == found.cut


def test_the_bisection_of_any_other_problem_has_names():
    assert fm.run_fm("five-cell").bisection == ({"e"}, set("abcd"))


def test_the_nodes_are_kept_by_copies():
    copy = pickle.loads(pickle.dumps(fm.run_fm(P.replace(tie="last"), tolerance=20)))
    assert set.union(*copy.bisection) == set(G)


@pytest.mark.parametrize("start", [["1"], [1], [1, "1", (0, 1)], [" 2", 3]])
def test_a_start_is_given_as_nodes(start):
    cut, others = nx.cut_size(ALIKE, start), set(ALIKE) - set(start)
    first = fm.run_fm(ALIKE, start=start).passes[0]
    assert first.start_cut == cut
    assert fm.run_fm(ALIKE, start=first.start).passes[0].start == first.start
    assert fm.run_kl(ALIKE, start=(set(start), others)).passes[0].start == first.start
    assert partition(ALIKE, start=start, window=[0, 6]).start_cut == cut


def test_a_graph_goes_wherever_a_problem_does(tmp_path):
    for view in (fm.draw, fm.stepper, fm.practice, fm.free_play, fm.walkthrough, fm.pair_table):
        view(G)
    assert fm.optimum(G).cut == 1
    assert set(fm.positions(ALIKE)) == set(ALIKE)
    fm.save(partition(G), tmp_path / "g.out")
    assert fm.check(G, tmp_path / "g.out").valid
    fm.save(G, tmp_path / "g.toml")
    assert fm.run_fm(tmp_path / "g.toml") == fm.run_fm(G)


def test_an_edge_is_drawn_boldly_by_its_ends():
    def pixels(nets):
        fm.draw(P, nets=nets).savefig(picture := io.BytesIO(), format="raw")
        return picture.getvalue()

    assert pixels([(3, 2)]) == pixels(["e4"]) != pixels([])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: graph(G, start=SIDES), "cells of side A"),
        (lambda: graph(G, start=pd.Series(SIDES)), "cells of side A"),
        (lambda: partition(P, start=SIDES), "cells of side A"),
        (lambda: partition(P, start=np.array([0, 0, 0, 1, 1, 1])), "cells of side A"),
        (lambda: fm.run_kl(P, start=({0, 1}, {2, 3})), "every cell exactly once"),
        (lambda: graph(G, nx.circular_layout(G)), "pos="),
        (lambda: fm.Problem(range(6), nx.to_numpy_array(G, dtype=int)), "nx.from_numpy_array"),
        (lambda: fm.Problem(range(3), [[0, 1, 2], [1, 0, 2], [2, 2, 0]]), "nx.from_numpy_array"),
        (lambda: fm.Problem(G, nx.to_pandas_adjacency(G)), "nx.from_pandas_adjacency"),
        (lambda: graph(nx.to_pandas_edgelist(G)), "nx.from_pandas_edgelist"),
        (lambda: fm.run_fm(nx.to_numpy_array(G)), "nx.from_numpy_array"),
        (lambda: fm.run_fm(nx.Graph), "a networkx graph is needed"),
        (lambda: graph(G, area={0: 2}), "node 1"),
        (lambda: graph(G, weight=lambda data: 1), "a function of 3 arguments"),
        (lambda: graph(nx.Graph([(2, 3, {"weight": 0})])), r"edge \(2, 3\) has weight 0"),
        (lambda: graph(nx.Graph([(2, 3, {"weight": np.nan})])), r"edge \(2, 3\)"),
        (lambda: fm.run_kl(P, partition=({0, 1, 2}, {3, 4, 5})), 'Did you mean "start"'),
        (lambda: fm.run_fm(G, weight="cost"), "from_networkx"),
        (lambda: fm.draw(P, nets=[0]), 'no net "0"'),
    ],
)
def test_a_refusal_says_what_to_write(call, words):
    with pytest.raises(fm.InputError, match=words):
        call()


def test_weights_areas_and_rules_of_a_graph():
    costly = nx.Graph([(0, 1, {"cost": 2}), (1, 2, {"cost": 5})])
    assert weights_of(graph(costly, weight=lambda u, v, data: data["cost"] + u)) == [2, 6]
    with pytest.warns(UserWarning, match='no attribute "cots".*"cost"'):
        graph(costly, weight="cots")
    problem = graph(costly, weight=None, area=pd.Series({2: 6, 1: 3, 0: 1}), tolerance=10)
    assert (list(problem.areas.values()), problem.window) == ([1, 3, 6], (4, 6))


@pytest.mark.parametrize(
    ("cells", "areas"),
    [
        (pd.Series({1: 2, 2: 1, 3: 3}), [2, 1, 3]),
        (pd.Series({1: 2, 2: 2, 3: 3}, dtype="Int64"), [2, 2, 3]),
        (pd.Series([1, 2, 3]), [1, 1, 1]),
        (pd.Series([1, 1, 2, 2, 3]).drop_duplicates(), [1, 1, 1]),
        (pd.Series(["1", "2", "3"], index=[1, 2, 3]), [1, 1, 1]),
    ],
)
def test_a_series_holds_areas_or_names(cells, areas):
    problem = fm.Problem(cells, np.array([[1, 2], [2, 3]]))
    assert problem.areas == dict(zip("123", areas, strict=True))


@pytest.mark.parametrize(
    "weights", [np.array([2, 0.1], "f4"), pd.Series([2, 0.1]), pd.Series({"N2": 0.1, "N1": 2})]
)
def test_weights_are_listed_in_order_or_by_name(weights):
    assert weights_of(fm.Problem(range(3), [[0, 1], [1, 2]], weights=weights)) == [2, 0.1]


def test_only_computed_floats_are_rounded():
    def kept(*weights):
        problem = fm.Problem(range(2), [[0, 1]] * len(weights), weights=weights)
        return [str(net.weight) for net in problem.nets]

    assert kept(0.1 + 0.2, "1/3", 10**12 + 1) == ["3/10", "1/3", str(10**12 + 1)]
    assert kept(1e-30, 0.1234567890123) == [f"1/{10**30}", f"1234567890123/{10**13}"]
    assert kept("0.30000000000000004") == ["7500000000000001/25000000000000000"]


def test_a_saved_trace_keeps_weights_of_many_digits(tmp_path):
    problem = fm.Problem(range(2), [[0, 1]], weights=["0.30000000000000004"])
    fm.save(fm.run_fm(problem), tmp_path / "t.json")
    assert fm.load_trace(tmp_path / "t.json") == fm.run_fm(problem)


@pytest.mark.parametrize(("nodes", "power"), [(12, 1), (12, 40), (3000, 1)])
def test_random_weights_give_a_decimal_cut(nodes, power):
    weighted, rng = nx.random_regular_graph(4, nodes, seed=1), np.random.default_rng(1)
    for _, _, data in weighted.edges(data=True):
        data["weight"] = rng.random() ** power
    found = partition(weighted)
    true_cut = nx.cut_size(weighted, *found.bisection, weight="weight")
    assert found.cut == pytest.approx(true_cut, rel=1e-9, abs=1e-12)
    assert "/" not in repr(found)


@pytest.mark.parametrize(
    "nets", [[[0, 1, 2], [2, 3, 4], [4, 5, 0]], [[0, 1, 2], [1, 2, 3], [2, 3, 4]]]
)
def test_three_nets_of_three_numbered_cells_are_no_matrix(nets):
    assert [list(map(int, net.cells)) for net in fm.Problem(range(6), nets).nets] == nets


@pytest.mark.parametrize("graph", [nx.complete_graph(3), nx.path_graph(5, nx.DiGraph)])
def test_a_weighted_matrix_is_no_list_of_nets(graph):
    nx.set_edge_attributes(graph, 2, "weight")
    with pytest.raises(fm.InputError, match="from_numpy_array"):
        fm.Problem(graph.nodes, nx.to_numpy_array(graph, dtype=int))


@pytest.mark.filterwarnings("error")
def test_a_sorted_or_filtered_column_of_nodes_gives_names():
    nodes = pd.DataFrame({"id": list(G), "degree": [degree for _, degree in G.degree]})
    assert fm.Problem(nodes.sort_values("degree").id, list(G.edges)).areas == {
        str(node): 1 for node in G
    }
    assert fm.Problem(nodes[nodes.id > 3].id, [[4, 5]]).areas == {"4": 1, "5": 1}


def test_a_column_that_is_also_the_index_gives_names():
    column = pd.DataFrame({"cell": [1, 2, 3]}).set_index("cell", drop=False).cell
    assert set(fm.Problem(column, [[1, 2], [2, 3]]).areas.values()) == {1}
    with pytest.warns(UserWarning, match="read as the names"):
        problem = fm.Problem(column.index.rename(None).to_series(), [[1, 2], [2, 3]])
    assert set(problem.areas.values()) == {1}


def test_a_series_that_could_be_names_or_areas_gets_a_warning():
    with pytest.warns(UserWarning, match="list.series"):
        fm.Problem(pd.Series([1, 2, 3, 4]).iloc[1:], [[2, 3]])


@pytest.mark.parametrize(
    ("cells", "nets"),
    [(G.nodes, list(G.edges)), (list(G), G.edges), (list(G), G.edges(data="weight", default=1))],
)
def test_views_of_a_graph_are_refused_with_the_call_to_use(cells, nets):
    with pytest.raises(fm.InputError, match="from_networkx"):
        fm.Problem(cells, nets)


def test_an_array_of_floats_names_whole_cells():
    nets = fm.Problem(range(3), np.array([[0, 1], [1, 2]], float)).nets
    assert [net.cells for net in nets] == [("0", "1"), ("1", "2")]


def test_the_float_weight_of_an_edge_is_not_taken_for_a_cell():
    with pytest.raises(fm.InputError, match=r'"2\.0"'):
        fm.Problem(range(4), [(0, 1, 2.0), (1, 2, 3.0)])


def test_area_may_be_a_function_of_the_node():
    assert list(fm.Problem.from_networkx(G, area=G.degree).areas.values()) == [2, 2, 3, 3, 2, 2]


def test_weights_under_another_usual_name_get_a_warning():
    with pytest.warns(UserWarning, match='To use "cost"'):
        fm.run_fm(nx.Graph([(0, 1, {"cost": 5}), (1, 2, {"cost": 1})]))


def test_a_float_near_a_fraction_in_a_balance_rule_gets_a_warning():
    with pytest.warns(UserWarning, match='write "1/3"'):
        fm.Rules(ratio=1 / 3)


@pytest.mark.filterwarnings("error")
def test_a_stored_assignment_keeps_its_long_decimals(tmp_path):
    weights, rules = ["0.30000000000000004", 1], {"ratio": "0.3333333333333333"}
    problem = fm.Problem(range(3), [[0, 1], [1, 2]], [0], weights=weights, rules=rules)
    (tmp_path / "r.csv").write_text("id\n007\n")
    fm.assign(tmp_path / "r.csv", tmp_path / "hw", problem=problem)
    stored = load_assignment(tmp_path / "hw").problems["007"]
    assert (stored.nets, stored.rules) == (problem.nets, problem.rules)


@pytest.mark.parametrize("features", [2, [1, 2]])
def test_a_wrong_argument_for_the_problems_of_an_assignment_is_refused(features, tmp_path):
    (tmp_path / "r.csv").write_text("id\n007\n")
    with pytest.raises(fm.InputError, match="features must be"):
        fm.assign(tmp_path / "r.csv", tmp_path / "hw", features=features)
