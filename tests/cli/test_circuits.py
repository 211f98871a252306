import csv
import json
import os
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path

import pytest
from circuit_samples import EDGE_CASES, RESULTS, SAMPLES, edited, write
from support import fmteach

import fmteach as fm
from fmteach.cli import main

READ = "{}: read as {}: 6 cells, 7 nets, 14 pins.\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command in this process, in an empty folder: its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(warnings, "formatwarning", warnings.formatwarning)  # The command sets it.

    def command(*words):
        monkeypatch.setattr(sys, "argv", ["fmteach", *map(str, words)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    return command


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize("style", SAMPLES)
def test_each_format_is_described_traced_partitioned_and_checked(run, style):
    files = write(Path(), SAMPLES[style])
    facts = {"format": style, "cells": 6, "terminals": 0, "nets": 7, "pins": 14}
    assert json.loads(run("info", files[0], "--json")[1]) == facts
    assert "pins          14\n" in run("info", *files)[1]
    status, trace, _ = run("trace", files[0], "--format", "json", "--ratio", "0.5")
    assert (status, json.loads(trace)["window"]) == (0, [2, 4])
    assert run("partition", *files, "r.out")[0] == 0
    named = dict.fromkeys(["edge-list", "cost-matrix"], "cells-nets")
    own = named.get(style, style if style in RESULTS else "hmetis")
    first_word = Path("r.out").read_text().split()[0]
    assert first_word in (("0", "1") if own == "hmetis" else RESULTS[own].split()[:1])
    status, verdict, _ = run("check", *files, "r.out", "--json")
    expected = {"valid": True, "cut": 1, "area_a": 3, "area_b": 3, "faults": []}
    expected["improving_moves"] = 0
    assert (status, json.loads(verdict)) == (0, expected)


@pytest.mark.parametrize(
    "words",
    [
        "info g.txt",
        "partition g.txt -o r",
        "check g.txt sides",
        "trace g.txt",
        "slides g.txt -o page.html",
        "grade g.txt sheet.csv",
        "assign roster.csv -o hw --problem g.txt",
    ],
)
def test_every_command_can_be_told_the_format_and_says_what_it_read(run, words):
    # Four nets of three cells, or four edges with weights.
    files = {"g.txt": "4 4\n1 2 3\n2 3 4\n3 4 1\n4 1 2\n", "sides": "0\n0\n1\n1\n"}
    write(Path(), files | {"roster.csv": "id\ns1\n", "sheet.csv": "step,moved,gain\n1,1,0\n"})
    status, _, error = run(*words.split())
    assert status == 2 and "hmetis or as edge-list" in error and "--input-format" in error
    status, _, error = run(*words.split(), "--input-format", "edge-list")
    assert status == 0 and error.startswith("g.txt: read as edge-list: 4 cells, 4 nets, 8 pins.\n")


def test_dropped_terminals_are_mentioned_and_a_problem_is_no_netlist(run):
    error = run("trace", EDGE_CASES / "terminal-first.nodes")[2]
    assert "read as bookshelf: 4 cells, 2 nets, 4 pins, without its 1 terminal." in error
    assert run("trace", "five-cell")[2] == ""


def test_a_one_pass_input_gets_the_prescribed_pass_unless_a_search_is_asked_for(run):
    write(Path(), SAMPLES["one-pass"])
    assert "ignores --seed" in run("partition", "s.txt", "-o", "r", "--seed", 1)[2]
    assert Path("r").read_text() == RESULTS["one-pass"]
    assert run("partition", "s.txt", "-o", "r", "--result-format", "dat")[0] == 0
    assert Path("r").read_text().startswith("Cutsize = 1\n")


def test_the_default_rule_is_announced_only_when_it_is_used(run):
    write(Path(), SAMPLES["hmetis"])
    assert "ratio = 0.5: 2 ≤ area(A) ≤ 4" in run("partition", "s.hgr", "r")[2]
    assert run("partition", "s.hgr", "r", "--window", 1, 1)[1:] == (
        "r: cut 2, areas 1 : 5\n",
        READ.format("s.hgr", "hmetis"),
    )


def test_slow_reading_is_announced(run, monkeypatch):
    write(Path(), SAMPLES["dat"] | {"r": RESULTS["dat"]})
    circuit = fm.load_circuit("s.dat")
    monkeypatch.setattr("fmteach.cli.circuits.QUIET_SECONDS", 0)
    monkeypatch.setattr(
        "fmteach.circuits.opening.load_circuit", lambda *_, **__: time.sleep(0.5) or circuit
    )
    assert run("check", "s.dat", "r")[2] == "Reading s.dat...\n" + READ.format("s.dat", "dat")


def test_the_choices_of_flat_fm_reach_the_engine(run):
    fm.save(circuit := fm.random_circuit(600), "c.hgr")
    choices = {"seed": 3, "start": "nets", "starts": 1, "prefix": "last", "early_exit": 5}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in choices.items()]
    assert run("partition", "c.hgr", "r", "--method=fm", "--threads=1", *flags)[0] == 0
    sides = fm.partition(circuit, method="fm", **choices).sides
    assert Path("r").read_text().split() == list(map(str, sides))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("s.nodes s.nets", "Name an output"),
        ("s.nodes", "Name an output"),
        ("s.nodes -o s.nets --force", "never overwritten"),
        ("s.nodes -o ./x/../s.nodes --force", "never overwritten"),
        ("s.dat s.dat --force", "never overwritten"),
        ("s.nodes s.nets s.dat", "no earlier result"),
        ("s.dat notes.txt", "no earlier result"),
        ("s.dat .", "a folder"),
        ("s.dat r --result-format hmetic", 'Did you mean "hmetis"'),
        ("s.dat r --ratio 0.5 --tolerance 2", "only one"),
        ("s.dat r --method kl", 'no method "kl"'),
        ("t.dat r", "no such file"),
    ],
)
def test_a_refusal_leaves_every_file_as_it_was(run, words, message):
    write(Path(), SAMPLES["bookshelf"] | SAMPLES["dat"] | {"notes.txt": "mine"})
    before = contents()
    status, output, error = run("partition", *words.split())
    assert (status, output, contents()) == (2, "", before)
    assert message in error


def test_a_link_to_an_input_is_the_input(run):
    write(Path(), SAMPLES["dat"])
    os.link("s.dat", "link")
    assert "never overwritten" in run("partition", "s.dat", "link", "--force")[2]


def test_force_replaces_what_is_no_result(run):
    write(Path(), SAMPLES["dat"] | {"notes.txt": "mine"})
    assert run("partition", "s.dat", "notes.txt", "--force")[0] == 0
    assert fm.check("s.dat", "notes.txt").valid


def test_an_invalid_result_exits_with_1_and_an_unusable_one_with_2(run):
    write(Path(), SAMPLES["dat"] | {"r": RESULTS["dat"].replace("= 1", "= 0"), "x": "hello"})
    text = "Not valid: cut 1, areas 3 : 3\n- The cut is given as 0, but it is 1.\n"
    assert run("check", "s.dat", "r") == (1, text, READ.format("s.dat", "dat"))
    status, _, error = run("check", "s.dat", "x")
    assert status == 2 and "\nx, line 1: a result starts with" in error
    assert run("check", "s.dat")[0] == 2


def test_a_folder_makes_one_table_for_the_class(run):
    good = RESULTS["dat"]
    results = {
        "=1+1.out": good,
        "b/r.out": good.replace("= 1", "= 0"),
        "c.out": "",
        "d.pdf": b"\xff",
    }
    write(Path("class"), results | SAMPLES["dat"] | {".DS_Store": "x", "__MACOSX/r.out": "x"})
    status, text, _ = run("check", "class/s.dat", "class")
    assert (status, text.splitlines()[-1]) == (1, "Valid: 1 of 4. The best valid cut is 1.")
    rows = list(csv.reader(run("check", "class/s.dat", "class", "--csv")[1].splitlines()))
    assert [row[:3] for row in rows] == [
        ["file", "valid", "cut"],
        ["'=1+1.out", "yes", "1"],
        ["b/r.out", "no", "1"],
        ["c.out", "no", ""],
        ["d.pdf", "no", ""],
    ]
    rows = json.loads(run("check", "class/s.dat", "class", "--json")[1])
    assert [row["file"] for row in rows] == list(results)
    assert rows[2]["faults"] == ["The file is empty."]


def test_the_table_for_a_class_counts_improving_moves(run):
    poor = "Cutsize = 5\nG1 3\nc1 c2 c4 ;\nG2 3\nc3 c5 c6 ;\n"  # Only c3 and c4 gain.
    write(Path(), SAMPLES["dat"] | {"class/a": RESULTS["dat"], "class/b": poor, "class/c": ""})
    words = ("check", "s.dat", "class", "--ratio", "0.5")
    rows = list(csv.reader(run(*words, "--csv")[1].splitlines()))
    assert rows[0] == ["file", "valid", "cut", "area_a", "area_b", "faults", "improving_moves"]
    assert [row[-1] for row in rows[1:]] == ["0", "2", ""]
    assert run(*words)[1].splitlines()[2].split() == ["b", "yes", "5", "3", "3", "2"]


@pytest.mark.parametrize("style", SAMPLES)
def test_a_move_log_is_checked_on_each_format(run, style):
    files = write(Path(), SAMPLES[style])
    one, two, three, four, *_ = sorted(fm.load_circuit(*files).cell_names)
    log = f"start {one} {two} {four}\nmove {three} 3\nmove {four} 1\nkeep 2\n"
    write(Path(), {"good": log, "bad": log.replace("keep 2", "keep 1")})
    status, text, _ = run("check", *files, "good", "--moves", "--json", "--window", 2, 4)
    found = json.loads(text)
    assert list(found) == ["valid", "passes", "moves", "cut", "first_fault", "notes"]
    assert (status, *list(found.values())[:5]) == (0, True, 1, 2, 1, None)
    status, text, _ = run("check", *files, "bad", "--moves", "--tolerance", 20)
    assert (status, text.splitlines()[0]) == (1, "Not valid. Line 4, pass 1:")


@pytest.mark.parametrize("words", ["r --moves", ". --moves", "log --moves --csv", "none --moves"])
def test_what_is_no_move_log_exits_with_2(run, words):
    write(Path(), SAMPLES["dat"] | {"r": RESULTS["dat"], "log": "start c1 c2 c3\n"})
    assert run("check", "s.dat", *words.split())[:2] == (2, "")


@pytest.mark.parametrize("method", ["fm", "multilevel"])
@pytest.mark.parametrize(
    ("name", "rule", "cut", "areas"),
    [
        ("repeated-pin.hgr", "--tolerance=0", 1, [2, 2]),
        ("tail-comment.hgr", "--tolerance=0", 1, [1, 1]),
        ("zero-area.hgr", "--tolerance=0", 1, [1, 1]),
        ("no-nets.hgr", "--tolerance=0", 0, [2, 2]),
        ("no-move.cells", "", 0, [2, 2]),
        ("ring.dat", "", 2, None),
        ("two-cells.hgr", "", 1, [1, 2]),
        ("tolerance.dat", "", 1, None),
        ("float-bound.dat", "", 0, [3, 17]),
        ("terminal-first.nodes", "--tolerance=0", 0, [2, 2]),
    ],
)
def test_edge_cases_give_their_cuts(run, method, name, rule, cut, areas):
    assert run("partition", EDGE_CASES / name, "r", "--method", method, *rule.split())[0] == 0
    verdict = json.loads(run("check", EDGE_CASES / name, "r", "--json", *rule.split())[1])
    assert (verdict["valid"], verdict["cut"]) == (True, cut)
    assert areas in (None, sorted([verdict["area_a"], verdict["area_b"]]))
    if name == "terminal-first.nodes":
        assert {"o1 o2;", "o3 o4;"} < set(Path("r").read_text().splitlines())


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("heavy-cell.hgr", 1, ["no balanced partition", 'cell "1"', "too large"]),
        ("zero-id.hgr", 2, ["line 2", "cells count from 1"]),
        ("empty-net.hgr", 2, ["line 3", "is empty"]),
        ("metis-graph.hgr", 2, ["cell 4 of 3", "METIS graph file"]),
    ],
)
def test_edge_cases_that_fail_say_why(run, name, status, words):
    code, output, error = run("partition", EDGE_CASES / name, "r", "--tolerance", 5)
    assert (code, output, contents()) == (status, "", {})
    assert all(word in error for word in [name, *words])


def test_the_other_edge_cases(run):
    assert json.loads(run("info", EDGE_CASES / "repeated-pin.hgr", "--json")[1])["pins"] == 6
    assert not fm.run_fm(fm.load(EDGE_CASES / "no-move.nets")).passes[0].steps
    words = EDGE_CASES / "long-prefix.dat", "--start", "c1,c2,c3,c4", "--format", "csv"
    rows = list(csv.DictReader(run("trace", *words)[1].splitlines()))
    assert [(row["gain"], row["cut"], row["keep"]) for row in rows[:2]] == [
        ("-2", "4", ""),
        ("4", "0", "x"),
    ]


def test_the_result_does_not_depend_on_the_hash_seed(tmp_path):
    for seed in "12":
        env = os.environ | {"PYTHONHASHSEED": seed}
        fmteach("partition", EDGE_CASES / "ring.dat", tmp_path / seed, env=env).check_returncode()
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_warnings_go_to_standard_error_and_checking_loads_no_compiler(tmp_path):
    files = edited("bookshelf", "NumPins : 14", "NumPins : 15") | {"r": RESULTS["bookshelf"]}
    write(tmp_path, files)
    env = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = fmteach("check", "s.nodes", "r", cwd=tmp_path, env=env)
    assert done.stdout == "Valid: cut 1, areas 3 : 3\n"
    assert "\nwarning: s.nets: the header says 15 pins, but there are 14.\n" in done.stderr
    assert "numpy" in done.stderr and "numba" not in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize("sign", ["Compiling", " s: "], ids=["compiling", "running"])
def test_a_long_run_says_what_it_does_and_ctrl_c_leaves_the_files_alone(
    run, tmp_path_factory, sign
):
    fm.save(fm.random_circuit(20_000), "c.hgr")
    write(Path(), {"r": RESULTS["hmetis"]})
    before = contents()
    cold = {"NUMBA_CACHE_DIR": str(tmp_path_factory.mktemp("cold"))} if sign == "Compiling" else {}
    with subprocess.Popen(
        [sys.executable, "-m", "fmteach", "partition", "c.hgr", "r", "--starts", "10000"],
        stderr=subprocess.PIPE,
        encoding="utf-8",
        env=os.environ | cold,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A shell's & ignores it.
    ) as process:
        try:
            assert any(sign in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert (process.returncode, contents()) == (130, before)


def test_ctrl_c_in_the_middle_of_writing_leaves_the_earlier_result(run, monkeypatch):
    def interrupted(path, data):
        path.write_text("Cutsi")
        raise KeyboardInterrupt

    write(Path(), SAMPLES["dat"] | {"r": RESULTS["dat"]})
    before = contents()
    monkeypatch.setattr(Path, "write_bytes", interrupted)
    assert (run("partition", "s.dat", "r")[0], contents()) == (130, before)
