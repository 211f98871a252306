import gzip
import random
import re
import tracemalloc
import warnings
from fractions import Fraction

import pytest
from circuit_samples import EDGE_CASES, NETS, SAMPLES, damaged, edited, published, write
from support import NETLISTS, needs_netlists

import fmteach as fm
from fmteach.basics.errors import InputWarning
from fmteach.circuits import opening as circuits
from fmteach.circuits.readers import builder

pytestmark = pytest.mark.filterwarnings(
    "error::fmteach.basics.errors.InputWarning",
    "ignore:.*(gives no balance rule|FM can move no cell|testdata.netD. the header says 4 nets)",
)
every_format = pytest.mark.parametrize("style", SAMPLES)


def load(folder, files, **options):
    return fm.load_circuit(*write(folder, files), **options)


def nets_of(circuit):
    return [sorted(pin + 1 for pin in net) for net in circuit.nets()]


@needs_netlists
@pytest.mark.parametrize("row", published("inputs.tsv"), ids=lambda row: row["files"].split()[0])
def test_every_published_input_gives_its_counts(row):
    files = [NETLISTS / name for name in row["files"].split()]
    if "two sizes" in row["quirks"]:
        with pytest.raises(fm.InputError, match=r"line 1: .* two areas.* another problem"):
            fm.load_circuit(*files)
        return
    circuit = fm.load_circuit(files[-1], terminals="keep")
    counts = len(circuit.areas), len(circuit.weights), len(circuit.pins)
    assert counts == (int(row["cells"]), int(row["nets"]), int(row["pins"]))
    assert circuit.format == files[0].parent.name
    terminals = re.search(r"(\d+) terminal", row["quirks"])
    assert len(circuit.terminals) == (int(terminals[1]) if terminals else 0)


@needs_netlists
def test_two_formats_of_ibm01_agree():
    one, other = (
        fm.load_circuit(NETLISTS / name) for name in ("ispd98/ibm01.are", "hmetis/ibm01.weight.hgr")
    )
    assert one.areas.tolist() == other.areas.tolist()
    assert sorted(map(sorted, one.nets())) == sorted(map(sorted, other.nets()))


@needs_netlists
@pytest.mark.parametrize("path", sorted(NETLISTS.glob("one-pass/*.txt")), ids=lambda p: p.stem)
def test_the_readable_fm_matches_each_one_pass_reference_move_for_move(path):
    cuts, side_a, side_b, best = map(
        str.split, path.with_suffix(".reference").read_text().split("\n")[:4]
    )
    problem = fm.load(path)
    (done,) = fm.run_fm(problem, passes=1).passes
    assert [done.start_cut, *(step.cut for step in done.steps)] == list(map(int, cuts))
    assert list(done.result) == side_a
    assert [cell for cell in problem.cells if cell not in side_a] == side_b
    assert [str(done.cut)] == best


SAVED_AS = {
    "plain": str.encode,
    "gzipped": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
    "lower case": str.lower,
    "upper case": lambda text: re.sub(r"\b(?![cn]\d)\w+", lambda word: word[0].upper(), text),
    "stuck marks": lambda text: re.sub(r" ([;}])|(?<=[a-z]) (:) |(\{) ", r"\1\2\3", text),
}


@every_format
@pytest.mark.parametrize("way", SAVED_AS)
def test_how_a_file_was_saved_changes_nothing(tmp_path, style, way):
    circuit = load(tmp_path, {name: SAVED_AS[way](text) for name, text in SAMPLES[style].items()})
    assert (circuit.format, nets_of(circuit), circuit.area()) == (style, NETS, 6)


@every_format
@pytest.mark.parametrize("names", [("x", "y"), ("x.dat", "y.in")])
def test_content_tells_the_format_whatever_the_name(tmp_path, style, names):
    circuit = load(tmp_path, dict(zip(names, reversed(SAMPLES[style].values()), strict=False)))
    assert (circuit.format, nets_of(circuit)) == (style, NETS)


@pytest.mark.parametrize("style", ["cells-nets", "bookshelf", "ispd98"])
@pytest.mark.parametrize("zipped", [False, True])
def test_either_file_of_a_pair_finds_the_other(tmp_path, style, zipped):
    files = {f"v1.[2] {name}": text.encode() for name, text in SAMPLES[style].items()}
    files = {f"{name}.gz": gzip.compress(data) for name, data in files.items()} if zipped else files
    first, second = write(tmp_path, files)
    assert nets_of(fm.load_circuit(first)) == nets_of(fm.load_circuit(second)) == NETS
    second.unlink()
    if style == "ispd98":
        with pytest.warns(UserWarning, match="every area is 1"):
            assert nets_of(fm.load_circuit(first)) == NETS
        return
    with pytest.raises(fm.InputError, match="half of a circuit"):
        fm.load_circuit(first)


def test_an_aux_finds_its_files_and_warns_of_fixed_cells(tmp_path):
    aux = {"all.aux": "PartProb : s.nodes s.nets s.wts s.pl s.fix\n"}
    path, *_ = write(tmp_path, aux | SAMPLES["bookshelf"] | {"s.wts": "UCLA wts 1.0\nc1 1\nn4 9\n"})
    with pytest.warns(InputWarning, match="s.fix is ignored: fixed cells"):
        assert fm.load_circuit(path).weights.tolist() == [1, 1, 1, 9, 1, 1, 1]


def test_a_comment_in_a_windows_code_page_is_no_obstacle(tmp_path):
    text = "% by Université X\n" + SAMPLES["hmetis"]["s.hgr"]
    with pytest.warns(InputWarning, match="Windows-1252"):
        assert nets_of(load(tmp_path, {"s.hgr": text.encode("cp1252")})) == NETS


def test_terminals_and_their_pins_are_dropped_unless_kept(tmp_path):
    files = {
        "t.nodes": "UCLA nodes 1.0\na#1 0.1 3\np 2 2 terminal_NI\nb 2 2 : X Y\nq terminal\n",
        "t.nets": "NetDegree : 2\np\nq\nNetDegree : 4\nb\np\n# why\na#1\nb\n",
    }
    dropped, kept = load(tmp_path, files), load(tmp_path, files, terminals="keep")
    assert (dropped.cell_names, dropped.net_names) == (["a#1", "b"], ["n1"])
    assert (list(dropped.nets()), dropped.area()) == ([[1, 0]], Fraction("4.3"))
    assert (list(kept.nets()), kept.area()) == ([[1, 3], [2, 1, 0]], Fraction("9.3"))


@pytest.mark.parametrize(
    ("text", "weights", "areas"),
    [
        ("2 3 1\n5 1 2\n7 2 3\n", [5, 7], [1, 1, 1]),
        ("2 3 10\n1 2\n2 3\n4\n0\n6\n", [1, 1], [4, 0, 6]),
        ("2 3 11\n5 1 2 1\n% mid\n7 2 3\n4\n0\n6\n% end", [5, 7], [4, 0, 6]),
    ],
)
def test_hmetis_weights_and_areas_are_read_and_written(tmp_path, text, weights, areas):
    fm.save(first := load(tmp_path, {"w.hgr": text}), tmp_path / "again.hgr")
    for circuit in (first, fm.load_circuit(tmp_path / "again.hgr")):
        assert list(circuit.nets()) == [[0, 1], [1, 2]]
        assert (circuit.weights.tolist(), circuit.areas.tolist()) == (weights, areas)


def test_a_circuit_longer_than_a_block_survives_bookshelf(tmp_path, monkeypatch):
    monkeypatch.setattr(builder, "BLOCK_SIZE", 500)
    circuit = fm.random_circuit(300, unit_areas=False)
    fm.save(circuit, tmp_path / "r.nodes")
    again = fm.load_circuit(tmp_path / "r.nets")
    assert list(again.nets()) == list(circuit.nets())
    assert again.net_names == list(circuit.net_names)
    assert again.areas.tolist() == circuit.areas.tolist()
    with (tmp_path / "r.nets").open("a") as file:
        file.write("NetDegree : 1\nstranger\n")
    last_line = 3 + len(circuit.weights) + len(circuit.pins) + 2
    with pytest.raises(fm.InputError, match=f"line {last_line}: .*stranger"):
        fm.load_circuit(tmp_path / "r.nets")


def test_saving_a_pair_writes_neither_half_if_one_is_in_the_way(tmp_path):
    write(tmp_path, {"r.nets": "mine"})
    with pytest.raises(fm.InputError, match="exists"):
        fm.save(fm.random_circuit(10), tmp_path / "r.nodes")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight\na,b,2\nb,c,3\n",
        "a,b,2\nb,c,3\n",
        "Weight;To;From\n2;b;a\n3,0;c;b\n",
        "left,right,load\na,b,2\nb,c,3\n",
        'My graph\n,source,target,weight\n0,"a", b ,2.0\n1,b,c,3\n',
    ],
)
def test_an_edge_list_may_have_headings_in_any_order_or_none(tmp_path, text):
    circuit = load(tmp_path, {"e.csv": text})
    assert (circuit.cell_names, circuit.weights.tolist()) == (["a", "b", "c"], [2, 3])
    assert list(circuit.nets()) == [[0, 1], [1, 2]]


def test_an_edge_list_warns_of_names_that_look_like_one(tmp_path):
    with pytest.warns(InputWarning, match='"alu" and "ALU" are read as two'):
        assert len(load(tmp_path, {"e.csv": "alu,b\nb,ALU\n"}).cell_names) == 3


@pytest.mark.parametrize("total", [4, 20, 21, 100, 573])
def test_cells_nets_areas_differ_by_strictly_less_than_a_tenth(tmp_path, total):
    window = load(tmp_path, {"a.cells": f"a 1\nb {total - 1}", "a.nets": "NET n { a b }"}).window()
    allowed = [area for area in range(total + 1) if 10 * abs(total - 2 * area) < total]
    assert [area for area in range(total + 1) if window.holds(area)] == allowed


def test_a_dat_factor_of_1_allows_any_split(tmp_path):
    assert load(tmp_path, edited("dat", "0.1", "1")).window() == (0, 6)


def test_a_dat_window_is_exact():
    assert fm.load_circuit(EDGE_CASES / "float-bound.dat").window() == (3, 17)


@pytest.mark.parametrize(
    ("style", "old", "new", "warning"),
    [
        ("bookshelf", "NumNodes : 6", "NumNodes : 9", "9 cells, but there are 6"),
        ("bookshelf", "NumTerminals : 0", "NumTerminals : 1", "1 terminals, but there are 0"),
        ("bookshelf", "NumNets : 7", "NumNets : 8", "8 nets, but there are 7"),
        ("bookshelf", "NumPins : 14", "NumPins : 3", "3 pins, but there are 14"),
        ("ispd98", "\n7\n", "\n4\n", "4 nets, but there are 7"),
        ("one-pass", "6\n", "5\n", "5 cells, but there are 6"),
        ("one-pass", "7\n", "9\n", "9 nets, but there are 7"),
        ("hmetis", "7 6", "5 6", "5 nets, but there are 7"),
    ],
)
def test_a_wrong_header_count_is_a_warning(tmp_path, style, old, new, warning):
    with pytest.warns(InputWarning, match=f"the header says {warning}"):
        assert nets_of(load(tmp_path, edited(style, old, new))) == NETS


@pytest.mark.parametrize(
    ("style", "old", "new", "message"),
    [
        ("hmetis", "5 6\n", "", "s.hgr, line 8: the file ends"),
        ("dat", "c5 c6 ;\n", "c5", "s.dat, line 8: the file ends"),
        ("one-pass", "0.3\n", "", "s.txt, line 9: the file ends"),
        ("cells-nets", "c5 c6 }\n", "c5", "s.nets, line 7: the file ends"),
        ("bookshelf", "c5 O : 0 0\n c6 I\n", "c5", "s.nets, line 23: the file ends"),
        ("bookshelf", "NetDegree : 2 n7\n c5 O : 0 0\n c6 I\n", "", "line 21: the file ends"),
        ("ispd98", "c5 s O\nc6 l I\n", "", "s.netD, line 17: the file ends"),
        ("edge-list", "c5,c6\n", "c5", "s.csv, line 8: an edge is two cells"),
        ("hmetis", "3 4", "3 7", "line 6: there is no cell 7 of 6"),
        ("cells-nets", "c3 c4", "c3\nzz", 's.nets, line 5: net n4 names cell "zz"'),
        ("bookshelf", "c4 I", "zz I", 's.nets, line 15: net n4 names cell "zz"'),
        ("ispd98", "c4 l", "zz l", 's.netD, line 13: net n4 names cell "zz"'),
        ("cells-nets", "c2 1", "c1 1", 's.cells, line 2: cell "c1" is listed twice'),
        ("cells-nets", "c2 1", "c2 -1", "line 2: an area must be a number, 0 or more"),
        ("cells-nets", "c2 1", "c2 1 4", 'line 2: cell "c2" has two areas'),
        ("bookshelf", "c2 1 1", "c2 nan 1", "line 5: a width must be a number"),
        ("bookshelf", ": 2 n2", ": 3 n2", "line 10: net n2, above this line, has 1 fewer pins"),
        ("bookshelf", ": 2 n2", ": 1 n2", "line 9: .* more pins than it says"),
        ("dat", "c3 ;", "c3", 'line 3: net n2 does not end with ";"'),
        ("dat", "0.1", "1.5", "line 1: the balance factor is 1.5"),
        ("one-pass", "0.3", "0.6", "line 10: both sides cannot have 0.6"),
        ("hmetis", "3 4", "3 x", 'line 6: "x" is not a whole number'),
        ("hmetis", "7 6", "7 6 2", "line 2: the first line must be"),
    ],
)
def test_a_fault_is_an_error_with_its_line(tmp_path, style, old, new, message):
    with pytest.raises(fm.InputError, match=message):
        load(tmp_path, edited(style, old, new))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"x.hgr": ""}, "x.hgr, line 1"),
        (SAMPLES["bookshelf"] | {"s.nets": "\n"}, "s.nets, line 1: the file is empty"),
        ({"x.v": "module top;\nendmodule\n"}, "no format that fmteach reads"),
        ({"x.gz": gzip.compress(b"1 2\n1 2\n" * 99)[:-9]}, "damaged"),
        (SAMPLES["dat"] | SAMPLES["hmetis"], "do not make one circuit"),
        ({"x.hgr": "1 2\n1 2\n", "y.hgr": "1 2\n1 2\n"}, "one circuit at a time"),
    ],
)
def test_files_that_are_no_circuit_are_refused(tmp_path, files, message):
    with pytest.raises(fm.InputError, match=message):
        load(tmp_path, files)


def peak_of_refusal(paths, message):
    tracemalloc.start()
    try:
        with pytest.raises(fm.InputError, match=message):
            fm.load_circuit(*paths)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("style", "old", "new"),
    [
        ("hmetis", "7 6", "7 4000000000"),
        ("hmetis", "7 6", "99999999999999999999999 6"),
        ("one-pass", "6\n", "4000000000\n"),
        ("bookshelf", "NumNodes : 6", "NumNodes : 4000000000"),
        ("bookshelf", "NumPins : 14", "NumPins : 4000000000"),
        ("bookshelf", "NetDegree : 2", "NetDegree : 4000000000"),
        ("ispd98", "14", "4000000000"),
    ],
)
def test_an_absurd_count_is_refused_without_allocating(tmp_path, style, old, new):
    paths = write(tmp_path, edited(style, old, new))
    assert peak_of_refusal(paths, r"line \d+: .* more than the limit") < 1_000_000


@pytest.mark.parametrize("tail", [b"", gzip.compress(b"\n")], ids=["stated size", "hidden size"])
def test_a_file_that_expands_past_the_limit_is_refused_without_keeping_it(
    tmp_path, monkeypatch, tail
):
    monkeypatch.setattr(circuits, "MAX_BYTES", 20_000_000)
    paths = write(tmp_path, {"big.hgr.gz": gzip.compress(b"1 2\n" * 6_000_000, 1) + tail})
    assert peak_of_refusal(paths, "expands past the limit") < 6_000_000


def test_huge_areas_and_weights_are_exact_or_refused(tmp_path):
    big = 10**16 + 1
    text = f"3 4 11\n{big} 1 2\n{big - 1} 2 3\n{big} 3 4\n" + f"{big}\n" * 4
    found = fm.partition(load(tmp_path, {"h.hgr": text}), tolerance=0, progress=False)
    assert (found.cut, found.area_a) == (big - 1, 2 * big)
    with pytest.raises(fm.InputError, match=r"h\.hgr: the net weights add up to more than 17"):
        load(tmp_path, {"h.hgr": "20 2 1\n" + f"{9 * big} 1 2\n" * 20})
    with pytest.raises(fm.InputError, match="line 2: a number has more than 17 digits"):
        load(tmp_path, {"h.hgr": f"1 2 1\n{2**64 + 1} 1 2\n"})
    assert load(tmp_path, edited("cells-nets", "c1 1", "c1 1e16")).area() == 10**16 + 5


@every_format
def test_seeded_damage_gives_a_sound_circuit_or_a_clear_error(tmp_path, style):
    rng, refused = random.Random(style), 0
    for _ in range(500):
        files = {name: text.encode() for name, text in SAMPLES[style].items()}
        name = rng.choice(list(files))
        try:
            with warnings.catch_warnings(action="ignore", category=InputWarning):
                circuit = load(tmp_path, files | {name: damaged(files[name], rng)})
        except fm.InputError as error:
            assert str(error).startswith(str(tmp_path))
            refused += 1
            continue
        nets, cells = list(circuit.nets()), len(circuit.cell_names)
        assert len(nets) == len(circuit.net_names) == len(circuit.weights)
        assert all(net and len(set(net)) == len(net) for net in nets)
        assert all(0 <= pin < cells for net in nets for pin in net)
        assert len(circuit.areas) == cells and circuit.areas.min() >= 0
        assert circuit.weights.min(initial=1) >= 1
    assert 50 < refused < 490


@every_format
def test_a_small_circuit_in_any_format_opens_in_the_stepper(tmp_path, style):
    problem = fm.load(write(tmp_path, SAMPLES[style])[0])
    assert [sorted(problem.cells.index(c) + 1 for c in net.cells) for net in problem.nets] == NETS
    assert problem.window.holds(len(problem.start))
    assert fm.stepper(fm.run_fm(problem)).trace.problem == problem


def test_tracing_says_when_it_assumes_a_rule_and_when_a_circuit_is_too_large(tmp_path):
    with pytest.warns(InputWarning, match="ratio = 0.5"):
        assert fm.load(write(tmp_path, SAMPLES["hmetis"])[0]).window == (2, 4)
    fm.save(fm.random_circuit(2001), tmp_path / "big.hgr")
    with pytest.raises(fm.InputError, match=r"big\.hgr: 2,001 cells .*fmteach partition"):
        fm.load(tmp_path / "big.hgr")


def test_bookshelf_names_of_any_length_are_told_apart(tmp_path):
    names = ["abcdefghij"[:n] for n in range(1, 11)] + ["é", "éééé", "ééééé", "top/u1/x[3]", "A"]
    order = random.Random(0).sample(range(len(names)), len(names))
    files = {
        "n.nodes": "UCLA nodes 1.0\n" + "\n".join(names),
        "n.nets": f"NetDegree : {len(names)}\n" + "\n\n".join(names[cell] for cell in order),
    }
    assert list(load(tmp_path, files).nets()) == [order]
    with pytest.raises(fm.InputError, match='line 3: net n0 names cell "abcdefghX"'):
        load(tmp_path, files | {"n.nets": "NetDegree : 2\na\nabcdefghX"})


def test_one_pass_starts_with_the_smaller_half_in_order_of_names(tmp_path):
    circuit = load(tmp_path, {"odd.txt": "5\n2\nn1 a4 a10 a2\nn2 a3 a1\n0.3\n"})
    assert circuit.start == ("a1", "a10")


@pytest.mark.parametrize("weight", ["0.5", "2"])
def test_a_node_weight_that_is_not_its_size_is_a_warning(tmp_path, weight):
    with pytest.warns(InputWarning, match="s.wts, line 2: the weights of nodes are not used"):
        circuit = load(tmp_path, SAMPLES["bookshelf"] | {"s.wts": f"UCLA wts 1.0\nc1 {weight}\n"})
    assert circuit.area() == 6
