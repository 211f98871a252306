"""Files as pandas, networkx, numpy and books write them."""

from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from circuit_samples import EDGE_CASES

import fmteach as fm

pytestmark = pytest.mark.filterwarnings("error::fmteach.basics.errors.InputWarning")
GRAPH = nx.relabel_nodes(nx.barbell_graph(3, 0), lambda node: node + 1)
nx.set_edge_attributes(GRAPH, {(u, v): np.sqrt(u + v) for u, v in GRAPH.edges}, "weight")
EDGES, MATRIX = nx.to_pandas_edgelist(GRAPH), nx.to_pandas_adjacency(GRAPH)
OWN_HEADINGS = EDGES.set_axis(["left", "right", "length"], axis=1)
WRITERS = {
    "edges.csv": OWN_HEADINGS.to_csv,
    "edges.txt": OWN_HEADINGS.to_csv,
    "edges.xlsx": OWN_HEADINGS.to_excel,
    "edges.tsv": lambda path: OWN_HEADINGS.to_csv(path, sep="\t"),
    "floats.csv": pd.DataFrame(EDGES.to_numpy()).to_csv,
    "savetxt-edges.txt": lambda path: np.savetxt(path, EDGES),
    "attributes.txt": lambda path: nx.write_edgelist(GRAPH, path),
    "attributes.csv": lambda path: nx.write_edgelist(GRAPH, path),
    "commas.csv": lambda path: nx.write_edgelist(GRAPH, path, delimiter=","),
    "weighted.txt": lambda path: nx.write_weighted_edgelist(GRAPH, path),
    "matrix.csv": MATRIX.to_csv,
    "matrix.txt": lambda path: path.write_text(MATRIX.to_string()),
    "blanks.xlsx": MATRIX.replace(0, np.nan).to_excel,
    "no-index.csv": lambda path: MATRIX.to_csv(path, index=False),
    "no-header.csv": lambda path: MATRIX.to_csv(path, header=False),
    "savetxt.txt": lambda path: np.savetxt(path, MATRIX),
    "printed.txt": lambda path: path.write_text(str(MATRIX.to_numpy())),
    "counts-above.txt": lambda path: np.savetxt(path, MATRIX, header="6 7", comments=""),
    "latex.txt": lambda path: np.savetxt(path, MATRIX, delimiter=" & ", newline=" \\\\\n"),
    "matlab.txt": lambda path: path.write_text(
        "C = [" + MATRIX.to_csv(sep=" ", index=False, header=False, lineterminator=";\n") + "]"
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_written_graph_is_read_as_itself(name, tmp_path):
    WRITERS[name](tmp_path / name)
    problem = fm.load_circuit(tmp_path / name).to_problem()
    found = {tuple(map(int, net.cells)): float(net.weight) for net in problem.nets}
    assert found == pytest.approx(nx.get_edge_attributes(GRAPH, "weight"), rel=1e-6)


@pytest.mark.parametrize("separator", [" ", ",", "\t"])
@pytest.mark.parametrize(("index", "header"), list(product([True, False], repeat=2)))
def test_no_costs_are_taken_for_names(separator, index, header, tmp_path):
    for costs in product([0, 1, 2, 3], repeat=3):
        edges = dict(zip([(0, 1), (0, 2), (1, 2)], costs, strict=True))
        matrix = np.zeros((3, 3), int)
        for (i, j), cost in edges.items():
            matrix[i, j] = matrix[j, i] = cost
        pd.DataFrame(matrix).to_csv(tmp_path / "x", sep=separator, index=index, header=header)
        circuit = fm.load_circuit(tmp_path / "x")
        found = dict(zip(map(tuple, circuit.nets()), circuit.weights, strict=True))
        assert (len(circuit.areas), found) == (3, {e: c for e, c in edges.items() if c})


@pytest.mark.parametrize(
    ("name", "counts", "weight"),
    [
        ("pandas-index.csv", (6, 7, 14), 7),
        ("float-ids.csv", (6, 7, 14), 7),
        ("float-weights.edges", (4, 4, 8), 4.3),
        ("spaces.csv", (6, 7, 14), 12),
        ("two-attributes.edges", (3, 3, 6), 6),
        ("cost-matrix.txt", (6, 15, 30), 29),
        ("matrix.txt", (3, 3, 6), 3),
        ("version-as-text.toml", (7, 8, 18), 8),
    ],
)
def test_edge_cases_that_are_read(name, counts, weight):
    problem = fm.load_circuit(EDGE_CASES / name).to_problem()
    assert (len(problem.cells), len(problem.nets), problem.netlist.pins) == counts
    assert float(sum(net.weight for net in problem.nets)) == weight


@pytest.mark.parametrize(
    ("name", "words"), [("missing-weight.csv", "line 3"), ("no-areas.net", "every area is 1")]
)
def test_edge_cases_with_a_warning(name, words):
    with pytest.warns(UserWarning, match=words):
        assert len(fm.load_circuit(EDGE_CASES / name).areas) == 4


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("pin-table.csv", 'column "net"'),
        ("one-way.graph", "METIS graph: cell 4 has an edge to cell 1"),
        ("loop.graph", "METIS graph: cell 1 is listed as its own"),
        ("hyphens.edges", "format is not known"),
        ("braces.in", "format is not known"),
    ],
)
def test_edge_cases_that_are_refused(name, words):
    with pytest.raises(fm.InputError, match=words):
        fm.load_circuit(EDGE_CASES / name)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0 1 2|1 0 3|2 4 0", r"line 3: .*c\(3, 2\) differs from c\(2, 3\)"),
        ("0 1 0 1|1 2 1 0|0 1 0 1|1 0 1 0", r"line 2: .*c\(2, 2\) is 2"),
        ("0 -1 2|-1 0 3|2 3 0", "line 1: .*negative"),
        ("a b c|b 0 1 2|a 1 0 3|c 2 3 0", "line 2: .*same order"),
        (",a,b,c|a,0,1,2|b,1,0,inf|c,2,inf,0", "line 3: .*Write 0 for no edge"),
        (" u v|0 1 2|1 1 3|2 2 3", "count the rows"),
        ("0|1 0|2 3 0|0 0 4 0|0 0 0 5 0", "looks like a matrix, but .* whole square"),
        ("0 1 0 2|1 0 3 0|0 3 0 4|2 0 4 0|A = 1 2", "looks like a matrix, but .* nothing below"),
        ("inf 1 0 2|1 inf 3 0|0 3 inf 4|2 0 4 inf", "looks like a matrix, but .* 0 on its"),
    ],
)
def test_a_wrong_table_gets_its_reason(text, words, tmp_path):
    (tmp_path / "x.txt").write_text(text.replace("|", "\n"))
    with pytest.raises(fm.InputError, match=words):
        fm.load_circuit(tmp_path / "x.txt")


@pytest.mark.parametrize(
    ("options", "words"), [({"index": False}, "headings"), ({"header": False}, "counts the rows")]
)
def test_a_table_that_can_be_read_in_two_ways_gets_a_warning(options, words, tmp_path):
    pd.DataFrame(list(GRAPH.edges)[::-1]).to_csv(tmp_path / "x.csv", **options)
    with pytest.warns(UserWarning, match=words):
        fm.load_circuit(tmp_path / "x.csv")


@pytest.mark.parametrize(
    ("write", "graph", "words"),
    [
        (nx.write_adjlist, nx.cycle_graph(6, nx.DiGraph), "an adjacency list"),
        (nx.write_multiline_adjlist, GRAPH, "an adjacency list"),
        (nx.write_edgelist, nx.grid_2d_graph(3, 3), "a list of tuples"),
    ],
)
def test_other_files_of_networkx_are_refused_with_advice_that_works(write, graph, words, tmp_path):
    write(graph, tmp_path / "x.txt")
    with pytest.raises(fm.InputError, match=words):
        fm.load_circuit(tmp_path / "x.txt")
    nx.write_edgelist(graph, tmp_path / "graph.tsv", delimiter="\t")
    problem = fm.load_circuit(tmp_path / "graph.tsv").to_problem()
    assert [net.cells for net in problem.nets] == [(str(u), str(v)) for u, v in graph.edges]


@pytest.mark.parametrize("text", ["pin1,pin2,pin3|1,2,3|3,4,2", "cell1,cell2,cell3,weight|a,b,c,2"])
def test_a_table_with_three_cells_in_a_row_is_refused(text, tmp_path):
    (tmp_path / "x.csv").write_text(text.replace("|", "\n"))
    with pytest.raises(fm.InputError, match=r"line 1: .*3. holds a third cell"):
        fm.load_circuit(tmp_path / "x.csv")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.csv", "cell1,pin1,cell2,pin2,weight|U1,Y,U2,A,2|U2,Y,U3,A,1"),
        ("x.hgr", "# A circuit|# GMT 2024-03-01 12:00|2 3|1 2|2 3"),
        ("x.edges", "3 2|1 2|2 3"),
    ],
)
def test_a_file_that_only_resembles_a_doubtful_one_is_read(name, text, tmp_path):
    (tmp_path / name).write_text(text.replace("|", "\n"))
    assert [list(net) for net in fm.load_circuit(tmp_path / name).nets()] == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("x.txt", "2 3|2 1|3 1", "line 1: this line is read as two counts"),
        ("x.edges", "4 3|4 1|3 2|1 2", "line 1: this line is read as two counts"),
        ("x.txt", "0 1 2 3|1 0 5 0|2 5 0 1|3 0 1 0", "the first row is read as costs"),
        ("x.csv", "length,source,target|2,a,b|3,b,c", '"length" is not used'),
    ],
)
def test_a_doubtful_reading_gets_a_warning(name, text, words, tmp_path):
    (tmp_path / name).write_text(text.replace("|", "\n"))
    with pytest.warns(UserWarning, match=words):
        fm.load_circuit(tmp_path / name)


@pytest.mark.parametrize("rows", ["id,id|a,b|b,c", "(first),(second)|1,2|2,3"])
def test_a_row_of_units_below_the_headings_gets_a_warning(rows, tmp_path):
    (tmp_path / "x.csv").write_text(f"source,target|{rows}".replace("|", "\n"))
    with pytest.warns(UserWarning, match=r"line 2: .*units"):
        fm.load_circuit(tmp_path / "x.csv")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rows", ["x,y|a,b|b,c", "a,a|a,b|b,c", "in,1|1,2|2,3"])
def test_an_ordinary_first_edge_gets_no_warning(rows, tmp_path):
    (tmp_path / "x.csv").write_text(f"source,target|{rows}".replace("|", "\n"))
    assert len(fm.load_circuit(tmp_path / "x.csv").weights) == 3


@pytest.mark.parametrize(
    "text",
    [
        (EDGE_CASES / "four-way.out").read_text(),
        "0\n0\n1\n1\n2\n3\n",
        "Cutsize = 6\nG1 2\nc1 c2 ;\nG2 2\nc3 c4 ;\nG3 1\nc5 ;\nG4 1\nc6 ;\n",
    ],
)
def test_a_result_with_four_parts_is_refused(text, tmp_path):
    (tmp_path / "x.out").write_text(text)
    with pytest.raises(fm.InputError, match="four parts, and fmteach checks two"):
        fm.check(EDGE_CASES / "four-way.txt", tmp_path / "x.out")
