import random
import re

import numpy as np
import pytest
from circuit_samples import RESULTS, SAMPLES, damaged, edited, published, write
from hypothesis import given
from hypothesis import strategies as st
from logging_program import Program
from support import NETLISTS, needs_netlists, problems, true_cut

import fmteach as fm
from fmteach.circuits.circuit import Circuit
from fmteach.circuits.one_pass_result import format_pass
from fmteach.circuits.results import RESULT_FORMATS, format_result, is_result

every_format = pytest.mark.parametrize("style", RESULTS)


def verdict(folder, style, result, files=None, **rule):
    circuit, *_, path = write(folder, (files or SAMPLES[style]) | {"r.out": result})
    return fm.check(circuit, path, **rule)


@needs_netlists
@pytest.mark.parametrize("row", published("results.tsv"), ids=lambda row: row["result"])
def test_every_published_result_passes_with_its_values(row):
    tolerance = re.search(r"\.ub(\d+)\.", row["result"])
    circuit, result = NETLISTS / row["files"].split()[0], NETLISTS / row["result"]
    found = fm.check(circuit, result, tolerance=tolerance and tolerance[1])
    expected = {key: int(row[key]) for key in ("cut", "area_a", "area_b")}
    assert found.to_dict().items() >= {"valid": True, **expected, "faults": []}.items()


@needs_netlists
@pytest.mark.parametrize(
    ("name", "count"), [("1.1", 7), ("1.2", 830), ("2.1", 0), ("2.2", 1845), ("3.1", 0)]
)
def test_published_results_have_the_known_numbers_of_improving_moves(name, count):
    folder = NETLISTS / "dat"
    found = fm.check(folder / f"input_{name[0]}.dat", folder / f"results/input_{name}.out")
    assert (found.valid, found.improving_moves) == (True, count)
    assert ("would lower the cut" in repr(found)) == (count > 0)


@given(problems())
def test_improving_moves_are_those_that_brute_force_finds(tmp_path, problem):
    side_a = set(problem.start)
    (path,) = write(
        tmp_path, {"r": "".join("0\n" if c in side_a else "1\n" for c in problem.cells)}
    )
    gains = Program(problem).legal_gains(side_a, problem.cells)
    best, found = max(gains.values(), default=0), fm.check(problem, path)
    assert found.improving_moves == sum(gain > 0 for gain in gains.values())
    if best > 0:
        cell, gain = re.search(r'Moving "(\w+)" .* by (\d+)', repr(found)).groups()
        assert gains[cell] == int(gain) == best


def test_no_moves_are_counted_while_a_cell_is_missing(tmp_path):
    assert verdict(tmp_path, "dat", RESULTS["dat"].replace(" c6", "")).improving_moves is None


@needs_netlists
@pytest.mark.parametrize("number", [0, 1, 2, 4, 6, 8, 10, 12, 14])
def test_a_one_pass_reference_is_valid_and_is_what_we_write(number):
    circuit = fm.load_circuit(NETLISTS / f"one-pass/example_{number}.txt")
    reference = NETLISTS / f"one-pass/example_{number}.reference"
    assert fm.check(circuit, reference).valid
    assert format_pass(circuit).splitlines() == reference.read_text().splitlines()


@pytest.mark.parametrize("style", RESULT_FORMATS)
def test_each_format_is_written_as_its_course_prints_it(tmp_path, style):
    circuit = fm.load_circuit(*write(tmp_path, SAMPLES[style]))
    assert format_result(circuit, np.array([0, 0, 0, 1, 1, 1]), style) == RESULTS[style]


@given(problems(), st.sampled_from(RESULT_FORMATS), st.randoms())
def test_any_written_partition_checks_as_the_definitions_say(tmp_path, problem, style, rng):
    sides = np.array([rng.randrange(2) for _ in problem.cells], np.uint8)
    side_a = [cell for cell, side in zip(problem.cells, sides, strict=True) if side == 0]
    (path,) = write(tmp_path, {"r": format_result(Circuit.from_problem(problem), sides, style)})
    found, area = fm.check(problem, path), sum(problem.areas[cell] for cell in side_a)
    assert (found.cut, found.area_a) == (true_cut(problem, side_a), area)
    assert len(found.faults) == (not problem.window.low <= area <= problem.window.high)
    assert is_result(path)


@every_format
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.rstrip().encode("utf-8-sig"),
        lambda text: "\n" + text.replace(" ", "\t").replace("\n", " \n\n"),
        lambda text: text.lower().replace(" ;", ";"),
        lambda text: text.replace(";", " \b;"),
    ],
)
def test_how_a_result_was_saved_changes_nothing(tmp_path, style, saved):
    assert repr(verdict(tmp_path, style, saved(RESULTS[style]))) == "Valid: cut 1, areas 3 : 3"


@pytest.mark.parametrize(
    ("style", "old", "new", "fault"),
    [
        ("dat", "= 1", "= 0", "The cut is given as 0, but it is 1."),
        ("dat", "= 1", "=", "The cut is not given, but it is 1."),
        ("dat", "Cutsize = 1\n", "", 'There is no "Cutsize =" line.'),
        ("dat", "G2 3", "G2 4", "The size of G2 is given as 4, but it is 3 (cells listed)."),
        ("dat", "3\nc4 c5 c6", "2\nc4 c5", 'Missing from both sides: "c6".'),
        ("dat", "3\nc4", "4\nc4 c4", 'Repeated on one side: "c4".'),
        ("dat", "3\nc4", "4\nc1 c4", 'Listed on both sides: "c1".'),
        ("dat", "3\nc4", "4\nc9 c4", 'Unknown, as the circuit has no such cell: "c9".'),
        ("cells-nets", "A 3", "A 2", "The size of A is given as 2, but it is 3 (cells listed)."),
        ("bookshelf", "1_size: 3", "1_size: 4", "The size of G1 is given as 4, but it is 3 (its"),
        ("bookshelf", "n4;", ";", 'Cut, but missing from the cut set: "n4".'),
        ("bookshelf", "n4;", "n1 n4;", 'In the cut set, but not cut: "n1".'),
        ("bookshelf", "n4;", "n4 n4;", 'Repeated in the cut set: "n4".'),
        ("bookshelf", "n4;", "n4 x;", 'In the cut set, but no net that can be cut: "x".'),
        ("hmetis", "1\n", "1\n1\n", "There are 7 lines for 6 cells."),
        ("hmetis", "0\n0\n", "1\n1\n", "A has area 1, which is 1 below the window from 2 to 4."),
        ("hmetis", "1\n1\n1", "0\n0\n0", "A has area 6, which is 2 above the window from 2 to 4."),
        ("one-pass", "\n1\n0", "\n2\n0", "The cut is given as 2, but it is 1."),
        ("one-pass", "c1 c2 c3\nc4 c5 c6", "c4 c5 c6\nc1 c2 c3", "The sides are swapped"),
        ("one-pass", "1 2 4", "3 2 4", "The cuts depart from the reference at the start: it has 1"),
        ("one-pass", " 2 1\n", "\n", "The cuts depart from the reference at move 5"),
        ("one-pass", "2 1\n", "2 1 2\n", "The cuts depart from the reference at move 7: the pass"),
    ],
)
def test_one_mistake_is_one_fault_in_words(tmp_path, style, old, new, fault):
    assert old in RESULTS[style]
    found = verdict(tmp_path, style, RESULTS[style].replace(old, new, 1))
    assert not found.valid
    assert [text[: len(fault)] for text in found.faults] == [fault]


def test_every_fault_is_listed_and_the_numbers_are_recomputed(tmp_path):
    found = verdict(tmp_path, "dat", "Cutsize = 0\nG1 3\nc1 ;\nG2 5\nc2 c3 c4 c4 c5 zz ;\n")
    assert (found.cut, found.area_a, found.area_b) == (2, 1, 4)
    assert [fault.split()[0] for fault in found.faults] == [
        *("Missing", "Repeated", "Unknown,"),
        *("The", "The", "The", "G1"),
    ]


def test_a_departure_names_its_move_and_shows_the_gains(tmp_path):
    # After c3 crosses, A is at its least. c4 would uncut nothing and cut three nets.
    (fault,) = verdict(tmp_path, "one-pass", RESULTS["one-pass"].replace("2 4 4", "2 2 0")).faults
    assert "at move 2: it moves c5, with gain −2, for a cut of 4, but the file has 2." in fault
    assert "c1 0 (blocked), c2 0 (blocked), c5 −2, c6 −2, c4 −3." in fault


def test_a_third_side_and_an_assumed_rule_are_named(tmp_path):
    faults = verdict(tmp_path, "hmetis", "0\n2\n1\n1\n1\n1\n").faults
    assert faults[0] == 'Line 2 holds "2", not 0 or 1.'
    assert faults[-1].endswith("No balance rule was given, so this is ratio = 0.5.")


def test_a_listed_terminal_points_to_the_option(tmp_path):
    files = edited("bookshelf", "Terminals : 0\n", "Terminals : 1\np terminal\n")
    files["s.nodes"] = files["s.nodes"].replace("Nodes : 6", "Nodes : 7")
    result = RESULTS["bookshelf"].replace("c1", "p c1")
    (fault,) = verdict(tmp_path, "bookshelf", result, files).faults
    assert "--terminals keep" in fault


def test_cells_named_like_the_labels_stay_cells(tmp_path):
    problem = fm.Problem(dict.fromkeys(["A", "B", "1", "2"], 1), {"n": ["A", "1"]})
    (path,) = write(tmp_path, {"r": "cut_size 0\nA 2\nB\n2\nB 2\nA\n1\n"})
    assert repr(fm.check(problem, path)) == "Valid: cut 0, areas 2 : 2"


@every_format
def test_seeded_damage_to_a_result_gives_a_verdict_or_a_clear_error(tmp_path, style):
    circuit, rng = fm.load_circuit(*write(tmp_path, SAMPLES[style])), random.Random(style)
    invalid = 0
    for _ in range(400):
        (path,) = write(tmp_path, {"r.out": damaged(RESULTS[style].encode(), rng)})
        try:
            found = fm.check(circuit, path)
        except fm.InputError as error:
            assert error.source in (path, str(path))
            continue
        invalid += not found.valid
        assert not found.valid or found.area_a + found.area_b == 6
    assert invalid > 100


@pytest.mark.parametrize(
    ("area", "given", "valid"),
    [
        ("0.3", "0.30000000000000004", True),  # What 0.1 + 0.2 comes to in floats.
        ("0.3", "0.3000001", False),
        ("0.3", "0.31", False),
        ("10000000000", "10000000001", False),  # Whole numbers have no rounding to excuse.
    ],
)
def test_an_area_may_be_off_by_the_rounding_of_floats_and_no_more(tmp_path, area, given, valid):
    problem = fm.Problem({"a": area, "b": area}, {"n": ["a", "b"]})
    text = f"Cut_size: 1\nG1_size: {given}\nG2_size: {area}\nG1:\na;\nG2:\nb;\nCut_set:\nn;\n"
    (path,) = write(tmp_path, {"r.out": text})
    assert fm.check(problem, path).valid == valid


@pytest.mark.parametrize(("in_a", "valid"), [(47, False), (48, True), (52, True), (53, False)])
def test_a_tolerance_of_2_allows_48_to_52_percent(tmp_path, in_a, valid):
    (path,) = write(tmp_path, {"r.out": "0\n" * in_a + "1\n" * (100 - in_a)})
    assert fm.check(fm.Problem(range(100), [[0, 99]]), path, tolerance=2).valid == valid


def test_sides_are_called_swapped_only_when_every_cell_is_placed(tmp_path):
    whole = "Cutsize = 2\nG1 1\nc1 ;\nG2 5\nc2 c3 c4 c5 c6 ;\n"
    assert "G2 would fit" in verdict(tmp_path, "dat", whole, window=[4, 5]).faults[-1]
    short = verdict(tmp_path, "dat", whole.replace(" c6", ""), window=[4, 5])
    assert short.faults[-1].endswith("3 below the window from 4 to 5.")


def test_a_long_list_of_names_stops_after_ten_and_counts_the_rest(tmp_path):
    (path,) = write(tmp_path, {"r": "cut_size 0\nA 1\n0\nB 1\n1\n"})
    missing = fm.check(fm.Problem(range(15), [[0, 2]]), path).faults[0]
    assert missing.endswith('"10", "11" and 3 more.')
