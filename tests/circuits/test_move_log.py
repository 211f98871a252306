import gzip
import random
import re

import pytest
from circuit_samples import SAMPLES, damaged, edited, write
from hypothesis import given
from hypothesis import strategies as st
from logging_program import Program
from support import NETLISTS, needs_netlists, problems, random_netlist

import fmteach as fm
from fmteach.circuits.logs.state import LoggedPass

FIVE = fm.example("five-cell")
# The textbook's first pass.
LOG = "start a b\nmove a 1\nmove c -1\nmove b 1\nmove d 0\nmove e -1\nkeep 4\n"


@pytest.fixture
def check(tmp_path):
    def checked(log, problem=FIVE, **rule):
        content = "\n".join([*log, ""]) if isinstance(log, list) else log
        return fm.check(problem, *write(tmp_path, {"log": content}), moves=True, **rule)

    return checked


def fault(found):
    return found.first_fault and (found.first_fault["line"], found.first_fault["kind"])


def noted(found, words):
    """The first line of the note with these words, and the number of its lines."""
    for note in found.notes:
        if words in note:
            count = re.search(r"applies to (\d+) lines", note)
            return int(re.match(r"Line (\d+)", note)[1]), int(count[1]) if count else 1
    return None


@given(problems(), st.integers(0, 99), st.booleans())
def test_a_correct_program_has_no_fault_and_just_its_own_notes(check, problem, seed, skips):
    program = Program(problem, seed, skips)
    lines = program.run()
    found = check(lines, problem)
    assert (found.valid, found.passes, found.cut) == (True, 3, program.cut)
    assert found.moves == len(lines) - 6
    for words, at in (("moves with", program.passed_over), ("ends after", program.ended_early)):
        assert noted(found, words) == ((at[0], len(at)) if at else None)


@given(problems(), st.randoms())
def test_any_changed_line_is_judged_as_the_definitions_say(check, problem, rng):
    program = Program(problem, skips=True)
    lines = program.run(passes=2)
    for at in range(1, len(lines)):
        side_a, free, sides = program.states[at]
        cell, error = rng.choice(problem.cells), rng.choice([0, 0, 1, -1])
        if lines[at].startswith("start"):
            line, kind = " ".join(["start", *sorted(side_a ^ {cell})]), "start"
        elif lines[at].startswith("keep"):
            keep = rng.randint(-1, len(sides))
            line, kind = f"keep {keep}", None if keep in program.right_prefixes(sides) else "prefix"
        else:
            line, kind = f"move {cell} {program.gain(side_a, cell) + error}", None
            if cell not in free:
                kind = "locked"
            elif error:
                kind = "gain"
            elif cell not in program.legal_gains(side_a, free):
                kind = "balance"
        assert fault(check([*lines[:at], line], problem)) == (kind and (at + 1, kind))


@pytest.mark.parametrize("seed", range(3))
def test_a_log_that_is_cut_at_any_letter_has_no_fault(check, seed):
    netlist = random_netlist(seed, 13, 20)
    nets = {net.name: net.cells for net in netlist.nets}
    problem = fm.Problem(netlist.areas, nets, weights=dict.fromkeys(nets, 7), seed=seed)
    log = "\n".join(Program(problem, seed).run(passes=2))
    for size in range(len("start c1"), len(log)):
        found = check(log[:size], problem)
        assert found.valid, log[:size]
        if not re.search(r"keep \d+(\n|\nstart.*\n)?$", log[:size]):
            assert "cut off" in found.notes[-1], log[:size]


@pytest.mark.parametrize(
    ("log", "kind"),
    [("start a b\nmove a 5", "gain"), ("start a b\nmove z", "cell"), (LOG[:-2] + "5", "prefix")],
)
def test_a_last_line_without_its_end_can_have_a_fault(check, log, kind):
    assert check(log).first_fault["kind"] == kind


def test_a_log_that_ends_between_passes_is_noted_if_the_cut_can_still_fall(check):
    problem = fm.Problem(["a", "b", "c", "d"], [["a", "b"], ["c", "d"]])
    assert "cut off after pass 1" in check("start a c\nmove a 1\nkeep 1\n", problem).notes[-1]


@pytest.mark.parametrize(
    "saved",
    [
        lambda log: log.replace("\n", "\r\n").encode("utf-16"),
        lambda log: log.encode("utf-16")[:-1],
        lambda log: log.rstrip().encode("utf-8-sig"),
        lambda log: gzip.compress(log.encode()),
        lambda log: log.replace(" ", "\t").replace("\n", " \r\r  "),
        lambda log: log.replace("a 1", "a +1").replace("-1", "-1.000").replace("d 0", "d -0.0"),
        lambda log: re.sub("start|move|keep", lambda word: word[0].upper(), log),
        lambda log: re.sub(r"(move \w) \S+", r"\1", log),
        lambda log: log.replace("start a b", "start a\nstart b"),
        lambda log: log.replace("start a b", "start a\nstart b\nstart b a"),
        lambda log: log.replace("\n", "\nmoved: caf\xe9 3\nkeeping\n").encode("cp1252"),
    ],
)
def test_how_a_log_was_printed_changes_nothing(check, saved):
    assert repr(check(saved(LOG))) == "Valid: 1 pass, 5 moves, cut 2"


def test_other_output_with_a_capital_keyword_is_passed_over_with_a_note(check):
    found = check("Start pass 1\n" + LOG.replace("keep", "Move 5 of 5\nKeep the best\nkeep"))
    assert (found.valid, found.moves, noted(found, "other output")) == (True, 5, (1, 3))


@pytest.mark.parametrize(
    ("log", "line", "words"),
    [
        ("", None, 'Print "start"'),
        ("Cutsize = 3\n", None, '"keep N"'),
        ("hello\nmove a 1\n", 2, 'Print "start"'),
        ("start a b\nmove a gain=1\n", 2, '"move CELL GAIN"'),
        ("start a b\nmove 1 a 1\n", 2, '"move CELL GAIN"'),
        ("start a b\nmove a 1\nmove None None\n", 3, '"move CELL GAIN"'),
        ("start a b\nkeep all\n", 2, '"keep N"'),
        pytest.param(gzip.compress(LOG.encode())[:-9], None, "gzip", id="damaged gzip"),
    ],
)
def test_an_unusable_log_is_refused_with_what_to_do(check, log, line, words):
    with pytest.raises(fm.InputError, match=words) as error:
        check(log)
    assert error.value.line == line


@pytest.mark.parametrize(
    ("printed", "moves"),
    [("start a ", 0), ("start a b\nmove a 1\nmove c", 1), ("start a b\nmove a 1\nmo", 1)],
)
@pytest.mark.parametrize("ending", ["fm: fm.c:17: main: Assertion `n > 0' failed.\n", "\0" * 90])
def test_what_a_crash_adds_to_half_a_line_is_no_fault(check, printed, moves, ending):
    found = check(printed + ending)
    assert found.valid and found.moves in (moves, moves + 1) and "cut off" in found.notes[-1]


def test_a_line_that_cannot_be_read_is_refused_if_the_log_goes_on(check):
    with pytest.raises(fm.InputError, match="line 3"):
        check(LOG.replace("move c -1", "move c: error: -1"))


def test_sums_of_floats_that_differ_only_by_rounding_are_a_tie(check):
    # Cell a has the gain 1/3 + 1/3 + 1/3 − 1, which is 0, and rounded thirds add up to less.
    nets = [["a", "b"], ["a", "c"], ["a", "d"], ["a", "e"]]
    problem = fm.Problem(["a", "b", "c", "d", "e", "f"], nets, weights=[1 / 3, 1 / 3, 1 / 3, 1])
    found = check("start a e f\nmove a 0\nkeep 1\n", problem)
    assert found.valid and not noted(check("start a e f\nmove a 0\n", problem), '"f" may move')


def test_a_wrong_gain_shows_the_nets_and_the_move_that_changed_it(check):
    found = check(LOG.replace("b 1", "b 2")).first_fault
    assert list(found.items())[:4] == [("line", 4), ("pass", 1), ("move", 3), ("kind", "gain")]
    assert found["why"].splitlines()[:5] == [
        'The log gives "b" the gain 2, but FS − TE = 1 − 0 = +1.',
        'Before this move, "b" is in A. Its nets:',
        '  "N2": 1 in A, 1 in B, adds 1 to FS',
        '  "N1": 2 in A, 1 in B, adds nothing, because it stays cut',
        "Its gain was −1 at the start of this pass, and move 2 changed it last:",
    ]
    assert '−1 in move 2 ("c", line 3) on net "N1", case "T = 1 before"' in found["why"]


# After y moves, x has FS = 10 and TE = 3. The weights make each mistake give another value.
WEIGHTED = fm.Problem(
    ["x", "y", "p", "q", "r"],
    {"xy": ["x", "y"], "xp": ["x", "p"], "wide": ["x", "p", "q"], "x": ["x"]},
    weights={"xy": 10, "xp": 3, "wide": 100, "x": 1000},
    rules={"tolerance": 50},
)


@pytest.mark.parametrize(
    ("gain", "mistake"),
    [
        (-7, "sign-flipped"),
        (10, "no-retention"),
        (107, "every-cut-net"),
        (0, "ignores-weights"),
        (-13, "stale-gains"),
        (1007, "one cell in FS"),
        (-993, "one cell in TE"),
        (-3, 'misses the update in the case "F = 1 after"'),
        (55, None),
    ],
)
def test_a_mistake_is_named_only_where_it_gives_the_logged_gain(check, gain, mistake):
    why = check(f"start x y p\nmove y -10\nmove x {gain}\n", WEIGHTED).first_fault["why"]
    assert mistake in why if mistake else "mistakes" not in why
    ids = re.findall(r"\(([a-z]+(?:-[a-z]+)+)\)", why)
    assert set(ids) <= {mistake}


def test_an_update_of_the_wrong_cell_is_named(check):
    # Moving y leaves p alone in A. The program gives that +1 to x, which is in B.
    problem = fm.Problem(["x", "y", "p", "q"], [["x", "y", "p", "q"]], rules={"tolerance": 50})
    why = check("start y p\nmove y 0\nmove x 1\n", problem).first_fault["why"]
    assert 'wrong cell in the case "F = 1 after", as in move 1 ("y", line 2)' in why


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("keep 4", "keep 5", (7, "prefix"), "no-rollback"),
        ("keep 4", "keep 2", (7, "prefix"), "with G = 0"),
        ("keep 4", "keep 9", (7, "prefix"), "has made 5"),
        ("keep 4", "keep 4\nstart c d e", (8, "start"), "after 5 moves of the last pass"),
        ("keep 4", "keep 1\nstart a b", (8, "start"), "after 0 moves of the last pass"),
        ("keep 4", "keep 1\nstart b c", (8, "start"), "after 2 moves of the last pass"),
        ("keep 4", "start a b", (7, "start"), 'Print "keep N"'),
        ("start a b", "start a b\nstart a c", (2, "start"), 'Missing: "b". Must be in B: "c".'),
        ("start a b", "start a b a", (1, "start"), '"a" twice'),
        ("start a b", "start 0 1", (1, "cell"), 'Its first cell is "a"'),
        ("move b", "move a", (4, "locked"), "on line 2"),
        ("move c -1", "move b 2", (3, "balance"), "from 4 to 0"),
        ("move c", "move \x1b[2J", (3, "cell"), '"?[2J"'),
    ],
)
def test_a_fault_names_its_line_and_its_cause(check, old, new, place, words):
    found = check(LOG.replace(old, new))
    assert fault(found) == place
    assert words in found.first_fault["why"]


@pytest.mark.parametrize(
    ("word", "valid"),
    [
        *[(word, True) for word in ("1/3", "0.33", "0.333333", "0.33333334", "3.33333e-01")],
        *[(word, False) for word in ("0", "0.34", "-0.33", "0.3334")],
    ],
)
def test_a_gain_may_be_rounded_as_programs_print_it(check, word, valid):
    problem = fm.Problem(["a", "b"], {"n": ["a", "b"]}, weights={"n": "1/3"})
    assert check(f"start a\nmove a {word}\n", problem).valid == valid


def test_a_window_that_lets_no_cell_move_is_named(check):
    assert "lets no free cell move" in check(LOG, window=[6, 6]).first_fault["why"]


def test_names_may_have_spaces(check):
    problem = fm.Problem(["New York", "York", "(0, 1)", "keep"], [["New York", "(0, 1)"]])
    found = check("start York New York\nmove (0, 1) 1\nmove New York\nkeep 1\n", problem)
    assert (found.valid, found.moves, found.cut) == (True, 2, 0)


def test_a_terminal_points_to_the_option(check, tmp_path):
    files = edited("bookshelf", "Terminals : 0\n", "Terminals : 1\np terminal\n")
    files["s.nodes"] = files["s.nodes"].replace("Nodes : 6", "Nodes : 7")
    nodes, _ = write(tmp_path, files)
    assert "--terminals keep" in check("start p c1 c2\n", nodes).first_fault["why"]
    assert check("start p c1 c2\n", fm.load_circuit(nodes, terminals="keep")).valid


def test_short_passes_and_blocked_cells_do_not_cost_a_step_for_each_cell(check, monkeypatch):
    large = [f"large{i}" for i in range(500)]  # Each has the gain +1, and is always blocked.
    areas = dict.fromkeys(large, 10) | {"a": 1, "b": 1}
    problem = fm.Problem(areas, list(zip(large[::2], large[1::2], strict=True)))
    steps = []
    for name in ("is_legal", "set_gain"):
        real = getattr(LoggedPass, name)
        monkeypatch.setattr(LoggedPass, name, lambda *a, real=real: steps.append(1) or real(*a))
    lines = [" ".join(["start", "a", *large[::2]]), *["move a 0", "move b 0", "keep 0"] * 100]
    found = check(lines, problem, window=[2500, 2502])
    assert (found.valid, found.notes) == (True, ())
    assert len(steps) < len(areas) + 10 * len(lines)


@needs_netlists
@pytest.mark.parametrize("name", ["cells-nets/y2021_p2-1.cells", "bookshelf/primary1.nf.nodes"])
def test_the_first_moves_on_a_real_circuit(check, name):
    circuit = fm.load_circuit(NETLISTS / name)
    problem = circuit.to_problem()
    program, side_a = Program(problem), set(problem.start)
    lines = [" ".join(["start", *sorted(side_a)])]
    for cell in problem.cells[:40]:
        for gain in program.legal_gains(side_a, [cell]).values():
            lines.append(f"move {cell} {gain}")
            side_a ^= {cell}
    found = check(lines, circuit)
    assert found.valid and found.moves == len(lines) - 1 > 10


def test_seeded_damage_to_a_log_gives_a_verdict_or_a_clear_error(check, tmp_path):
    circuit, rng = fm.load_circuit(*write(tmp_path, SAMPLES["dat"])), random.Random(0)
    log = "\n".join(Program(circuit.with_rules(ratio=0.5).to_problem()).run()).encode()
    kinds = set()
    for _ in range(600):
        try:
            found = check(damaged(log, rng), circuit, ratio=0.5)
        except fm.InputError as error:
            assert error.source == tmp_path / "log"
            continue
        assert repr(found).replace("\n", "").isprintable()
        kinds.add(found.valid or found.first_fault["kind"])
    assert kinds >= {True, "gain", "start", "cell", "prefix"}
