"""Graphs, UBC's and NTHU's files, and the files that are none of those."""

from fractions import Fraction

import pytest
from circuit_samples import EDGE_CASES, SAMPLES, edited, published, write
from support import NETLISTS, needs_netlists

import fmteach as fm
from fmteach.basics.errors import InputWarning
from fmteach.circuits.readers import builder

pytestmark = pytest.mark.filterwarnings(
    "error::fmteach.basics.errors.InputWarning", "ignore:.*gives no balance rule"
)
MTX = "%%MatrixMarket matrix coordinate "
STAR = "2|1 3 4|2|2 5 6|4 6|5 4"  # The neighbours of six cells that have six edges.


def load(folder, text, name="x.txt", **options):
    return fm.load_circuit(*write(folder, {name: text.replace("|", "\n") + "\n"}), **options)


def described(circuit):
    """As in "metis: 1 2*5 3; 1-2 2-3*0.5", where an area or a weight follows the star."""

    def item(name, size):
        return name if size == 1 else f"{name}*{float(size):g}"

    names, weights = circuit.cell_names, map(circuit.weight, circuit.weights.tolist())
    cells = [item(name, circuit.area(cell)) for cell, name in enumerate(names)]
    nets = ["-".join(names[pin] for pin in net) for net in circuit.nets()]
    return f"{circuit.format}: {' '.join(cells)}; {' '.join(map(item, nets, weights))}"


@needs_netlists
@pytest.mark.parametrize("row", published("more-inputs.tsv"), ids=lambda row: row["files"])
def test_the_files_of_more_courses_are_read_or_refused_as_published(row):
    files = [NETLISTS / name for name in row["files"].split()]
    if row["wanted"] != "read":
        reason = "two areas" if row["wanted"] == "refuse" else "format is not known"
        with pytest.raises(fm.InputError, match=reason):
            fm.load_circuit(*files)
        return
    circuit = fm.load_circuit(*files)
    counts = len(circuit.areas), len(circuit.weights), len(circuit.pins)
    assert counts == (int(row["cells"]), int(row["nets"]), int(row["pins"]))
    if row["quirks"].startswith("Optimum"):
        for method in ("fm", "multilevel"):
            found = fm.partition(circuit, method=method, progress=False)
            assert found.cut == int(row["quirks"].split()[1])
            assert abs(found.area_a - found.area_b) <= 1


@needs_netlists
def test_published_runs_and_results_of_those_courses():
    trace = fm.run_kl(fm.load(NETLISTS / "graphs/test3.txt"))
    assert [done.cut for done in trace.passes][:2] == [22, 9]
    verdict = fm.check(NETLISTS / "nthu/small.txt", NETLISTS / "nthu/small.out")
    assert (verdict.valid, verdict.cut) == (True, 1)


@pytest.mark.parametrize(
    ("text", "circuit"),
    [
        ("5 2||% no cell|3|2 4|3", "metis: 1 2 3 4 5; 2-3 3-4"),
        ("3 2||2||1 3||2||", "metis: 1 2 3; 1-2 2-3"),
        ("3 2 001|2 7|1 7 3 4|2 4", "metis: 1 2 3; 1-2*7 2-3*4"),
        ("3 2 10 1|5 2|0 1 3|6 2", "metis: 1*5 2*0 3*6; 1-2 2-3"),
        ("3 2 110|9 5 2|9 1 1 3|9 6 2", "metis: 1*5 2 3*6; 1-2 2-3"),
        ("3 2 111|1 2 2 0.5|2 1 1 0.5|2 3 1.5|3 4 2 1.5", "metis: 1*2 2 3*4; 1-2*0.5 2-3*1.5"),
        ("3 2|2|1 3 3|2 2", "metis: 1 2 3; 1-2 2-3"),
        ("3 3|2|1 3 3|2 2", "metis: 1 2 3; 1-2 2-3 2-3"),
        ("4 2|1 2|3 2", "edge-list: 1 2 3 4; 1-2 3-2"),
        ("3 2|0 2 5|1 1 0.5", "edge-list: 0 1 2; 0-2*5 1*0.5"),
        ("3|2|0 1|1 2", "edge-list: 0 1 2; 0-1 1-2"),
        ("3 2|a b|b c", "edge-list: a b c; a-b b-c"),
        ("numNodes 3|numEdges 2|1 2|2 3 0.5", "edge-list: 1 2 3; 1-2 2-3*0.5"),
        ("# note|7 2|2 30|30 7", "edge-list: 2 7 30; 7-2 2-30 30-7"),
        ("From To Weight|b a 2|a c 0,5", "edge-list: b a c; b-a*2 a-c*0.5"),
        ("u v|v w#1", "edge-list: u v w#1; u-v v-w#1"),
        ("0 1 {'weight': 4}|1 2 {'weight': 0.5}", "edge-list: 0 1 2; 0-1*4 1-2*0.5"),
        ("3,4|1,2|2,3|1,3|1,2", "edge-list: 1 2 3; 1-2 2-3 1-3 1-2"),
        (MTX + "integer general|3 3 3|1 2 2|2 1 2|2 3 5", "matrix-market: 1 2 3; 2-1*2 2-3*5"),
        (MTX + "real symmetric|3 3 3|2 1 0.0|3 1 2.5|3 2 0", "matrix-market: 1 2 3; 3-1*2.5"),
        ("3|0 2 5|2 0 1|5 1 0", "cost-matrix: 1 2 3; 1-2*2 1-3*5 2-3"),
        (",a,b,c|a,0,1,1|b,1,0,0|c,1,0,0", "cost-matrix: a b c; a-b a-c"),
        ("4 2 9 9|3 0 3 1|2 2 2", "ubc: 0 1 2 3; 0-3-1 2"),
        ("5 3|2 0 1|2 0 4|2 3 4", "ubc: 0 1 2 3 4; 0-1 0-4 3-4"),
        ("2 3 10|1 2|2|4|5|6", "hmetis: 1*4 2*5 3*6; 1-2 2"),
        ("3 3|1 2|1 3|2 3", "hmetis: 1 2 3; 1-2 1-3 2-3"),
        ("NumCells 2|Cell a 3|Cell b 1//x|NumNets 1|Net n 2 4|Cell b|Cell a", "nthu: a*3 b; b-a*4"),
    ],
)
def test_a_file_whose_name_tells_nothing_is_read_as_what_it_is(tmp_path, text, circuit):
    assert described(load(tmp_path, text)) == circuit


@pytest.mark.parametrize(
    ("name", "text", "style", "warning"),
    [
        ("x.txt", "6 8|" + STAR, "metis", "the header says 8 nets, but there are 6"),
        ("x.hgr", "6 6|" + STAR, "hmetis", "looks like a METIS graph file"),
        ("x.txt", "2 4|1 2 3|2 3 4|1 4", "hmetis", "the header says 2 nets, but there are 3"),
        ("x.txt", "3 5|1 2|1 3|2 3|1 2|1 3|2 3", "edge-list", "says 5 nets, but there are 6"),
        ("x.txt", "2 30|30 7|7 2", None, "as hmetis or as edge-list"),
        ("x.txt", "4 3|2 0 1|2 0 2|2 3 9", None, "line 4: .* ubc, but there is no cell 9"),
        ("x.graph", "3 2|1 2|2 3", "edge-list", "not valid metis"),
        ("x.txt", "1 2|2 1|2 3|3 2", "edge-list", "both directions"),
        ("x.txt", "9 4|1 2|3 4|8 3", None, "ambiguous"),
        ("x.txt", "4 9|1 2|8 3", "edge-list", "the first line is read as an edge"),
        ("x.csv", "4,3|1,2|2,3|3,4", "edge-list", "If it holds counts"),
        ("x.txt", MTX + "real symmetric|2 2 2|1 1 2.0|2 1 -1.0", "matrix-market", "weight 1"),
        ("x.txt", MTX + "integer general|2 2 2|1 2 2|2 1 3", "matrix-market", "differ"),
    ],
)
def test_a_doubtful_reading_comes_with_a_warning_or_not_at_all(
    tmp_path, name, text, style, warning
):
    if style is None:
        with pytest.raises(fm.InputError, match=warning):
            load(tmp_path, text, name)
        return
    with pytest.warns(InputWarning, match=warning):
        assert load(tmp_path, text, name).format == style


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "1 (0.5,0.2) 1 2|2 (0.1,0.7) 1 1",
            r'line 1: .* "1 \(0.5,0.2\) 1 2".* hmetis, metis, edge',
        ),
        ("a b|b c|c d e f", 'line 3: .* "c d e f"'),
        ("1 0.5 0.3|2 0.1 0.7", '"0.5" is no cell'),
        ("0.5 0.3|0.3 0.2", '"0.5" is no cell'),
        ("1 37 52|2 49 49|3 52 64|4 20 26|5 40 30", "coordinates"),
        ("1,37,52|2,49,49|3,52,64|4,20,26|5,40,30", "coordinates"),
        ("1: 2, 3|2: 1, 3", '"1: 2" is no cell'),
        ("1 2 3|2 4|3 4 5|1 5", "a weight and others none"),
        ("c1 10|c2 12", "a list of cells"),
        ("first second|1 2|2 3|1 3", "these have names"),
        ("Dear all|Best wishes", "no word comes twice"),
        ("2 9|1 9 3|4 5|6 7 8|1 2|3 4 5", "the header says 2 nets, but there are 5"),
    ],
)
def test_what_is_no_edge_list_is_refused_as_unknown(tmp_path, text, message):
    with pytest.raises(fm.InputError, match=message) as refusal:
        load(tmp_path, text)
    assert "the format is not known" in refusal.value.cause


def test_the_extension_or_the_user_decides_between_two_formats(tmp_path):
    text = "3 3|1 2 3|2 3 1|3 1 2"
    with pytest.raises(fm.InputError, match=r"as hmetis or as edge-list.* --input-format"):
        load(tmp_path, text)
    assert len(load(tmp_path, text, "x.hgr").pins) == 9
    assert len(load(tmp_path, text, "x.edges").pins) == 6
    assert len(load(tmp_path, "2 4|1 3|4 1", "x.edges").pins) == 6  # Though hMETIS's counts fit.
    assert len(load(tmp_path, text, "x.hgr", format="edge-list").pins) == 6
    assert len(fm.load(tmp_path / "x.txt", format="HGR").nets[0].cells) == 3
    with pytest.raises(fm.InputError, match=r'no input format "metiss"\. Did you mean "metis"'):
        load(tmp_path, text, format="metiss")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.txt", "4 5|2 3 4|1 3|1 2 4|1 2", "ambiguous: it fits hmetis.* metis, cell 4 has an"),
        ("x.txt", "4 5|1 2 3|2 1 3 4|3 1 2 4|4 2 3", "ambiguous: it fits hmetis"),
        ("x.hgr", "4 5|1 2|2 3|3 4|1 4|1 3", "ambiguous: it can be read as hmetis or as edge-list"),
        ("x.graph", "3 2|2|1 3|1", "line 4: cell 3 has an edge to cell 1"),
        ("x.graph", "2 1 1|2 5|1 6", "line 2: cell 1 has an edge to cell 2"),
        ("x.graph", "2 1|2|1|1", "line 4: there is a line too many"),
        ("x.graph", "2 1 1|2 5|1", "line 3: each neighbour must have its edge's weight"),
        ("x.graph", "2 1 10 2|1 1 2|1 1 1", "2 weights to balance. That is another problem"),
        ("x.mtx", "2 3 1|1 3", "a graph's matrix is square"),
        ("x.txt", "%%MatrixMarket matrix array real general|2 2|0|1|1|0", "dense"),
        ("x.txt", MTX + "pattern general|3 3 2|1 2", "line 3: the file ends after 1 of its 2"),
        ("x.txt", "numNodes 3|numEdges 2|1 2|2 4", "line 4: there is no cell 4 of 3"),
        ("x.txt", "numNodes 3|numEdges 2|1 2 1|2 3 0", "line 4: a weight must be a number above 0"),
        ("x.txt", "NumTechs 2|Tech TA 3", "two areas, one for each side"),
    ],
)
def test_a_broken_rule_is_named(tmp_path, name, text, message):
    with pytest.raises(fm.InputError, match=message):
        load(tmp_path, text, name)


@pytest.mark.parametrize(
    ("style", "old", "new", "message"),
    [
        ("ubc", "2 4 5", "2 4 6", "line 8: there is no cell 6 of 6: cells count from 0 to 5"),
        ("ubc", "2 2 3", "3 2 3", "line 5: a net is the number of its cells"),
        ("ubc", "2 4 5\n", "", "the file ends after 6 of its 7 nets"),
        ("nthu", "n2 2", "n2 3", "line 15: net n2, above this line, lacks 1"),
        ("nthu", "n2 2", "n2 1", "line 14: .* more pins than it says"),
        ("nthu", "Cell c4\n", "Cell zz\n", 'line 20: net n4 names cell "zz"'),
        ("nthu", "Net n7 2\nCell c5\nCell c6\n", "", "the file ends after 6 of its 7 nets"),
        ("nthu", "NumCells 6", "NumCells 4000000000", "more than the limit"),
        ("ubc", "6 7", "4000000000 7", "more than the limit"),
        ("metis", "6 7", "4000000000 7", "more than the limit"),
        ("matrix-market", "6 6", "4000000000 4000000000", "more than the limit"),
    ],
)
def test_a_fault_in_a_named_format_is_an_error_with_its_line(tmp_path, style, old, new, message):
    with pytest.raises(fm.InputError, match=message):
        fm.load_circuit(*write(tmp_path, edited(style, old, new)), format=style)


@pytest.mark.parametrize("style", SAMPLES)
@pytest.mark.parametrize(("what", "most"), [("cells", 5), ("nets", 6), ("pins", 13)])
def test_the_limits_hold_for_every_format(tmp_path, monkeypatch, style, what, most):
    monkeypatch.setitem(builder.LIMITS, what, most)
    with pytest.raises(fm.InputError, match=f"{what} are more than the limit"):
        fm.load_circuit(*write(tmp_path, SAMPLES[style]))


@pytest.mark.parametrize(("cells", "window"), [(6, (3, 3)), (7, (3, 4))])
def test_ubc_sides_differ_by_at_most_one_cell(tmp_path, cells, window):
    assert load(tmp_path, f"{cells} 1|3 0 1 2").window() == window


def test_a_trace_says_why_no_ubc_cell_may_move(tmp_path):
    with pytest.warns(InputWarning, match="FM can move no cell"):
        fm.load(*write(tmp_path, SAMPLES["ubc"]))


def test_nthu_sides_have_45_to_55_percent(tmp_path):
    (path,) = write(tmp_path, edited("nthu", "c1 1", "c1 95"))
    assert fm.load_circuit(path).window() == (45, 55)


@pytest.mark.parametrize(
    ("text", "result"), [("1 2|3 2|3 4", {"0", "1"}), ("1 2|5 2|5 6", {"cut_size", "A", "B"})]
)
def test_cells_numbered_without_gaps_need_no_names_in_a_result(tmp_path, text, result):
    fm.save(fm.partition(load(tmp_path, text), progress=False), tmp_path / "r")
    assert result <= set((tmp_path / "r").read_text().split())
    assert fm.check(tmp_path / "x.txt", tmp_path / "r").cut == 1


def test_the_edge_cases_that_are_read():
    spaced, halves, typed, weighed = (
        fm.load_circuit(EDGE_CASES / name)
        for name in ("spaced-edges.txt", "half-weights.csv", "cell-type.nodes", "areas-in-wts.aux")
    )
    assert described(spaced) == "edge-list: p q r s; p-q*2 q-r r-s*3"
    assert (len(halves.areas), len(halves.weights)) == (8, 13)
    nets = fm.load(EDGE_CASES / "half-weights.csv").nets
    assert (nets[0].weight, sum(net.weight for net in nets)) == (Fraction(1, 2), 8)
    assert (typed.areas.tolist(), weighed.areas.tolist()) == ([8, 8, 16], [300, 100, 100, 100])
    with pytest.warns(InputWarning, match="every area is 1. To take them from areas-in-wts.wts"):
        fm.load_circuit(EDGE_CASES / "areas-in-wts.nodes")


def test_bookshelf_needs_no_header_lines_nor_telling_names(tmp_path):
    files = {"x": "NetDegree : 2\nb\na\n", "y": "a\nb 2 3 AND\nc\n", "z": "a 0.5\nn0 4\n"}
    assert described(fm.load_circuit(*write(tmp_path, files))) == "bookshelf: a*0.5 b*6 c; b-a*4"


def test_a_header_may_be_wrong_by_a_quarter_unless_the_format_is_named(tmp_path):
    def nets(count):
        return "8 5" + "|1 2 3 4 5" * count

    with pytest.warns(InputWarning, match="says 8 nets, but there are 10"):
        assert len(load(tmp_path, nets(10)).weights) == 10
    with pytest.raises(fm.InputError, match="format is not known"):
        load(tmp_path, nets(11))
    with pytest.warns(InputWarning, match="says 8 nets, but there are 11"):
        assert len(load(tmp_path, nets(11), "x.hgr").weights) == 11


def test_a_graph_starts_with_the_smaller_first_half(tmp_path):
    load(tmp_path, "5 2|2|1|4|3|")
    assert fm.load(tmp_path / "x.txt").start == ("1", "2")
