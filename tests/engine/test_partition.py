"""The promises that both methods keep."""

import os
import signal
import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from support import problems, true_cut

import fmteach as fm
from fmteach.engine import cluster, coarsen, control, moves

both_methods = pytest.mark.parametrize("method", ["fm", "multilevel"])


def run(circuit, **choices):
    return fm.partition(circuit, progress=False, **choices)


@both_methods
@settings(max_examples=100)
@given(problems())
def test_the_result_is_balanced_or_there_is_none(method, problem):
    subsets = (c for k in range(len(problem.cells) + 1) for c in combinations(problem.cells, k))
    if not any(problem.window.holds(problem.netlist.area(subset)) for subset in subsets):
        with pytest.raises(fm.NoBalanceError, match="no balanced partition"):
            run(problem, method=method)
        return
    found = run(problem, method=method, starts=2)
    assert problem.window.holds(found.area_a)
    assert found.area_a == problem.netlist.area(found.side_a)
    assert found.area_a + found.area_b == problem.netlist.area(problem.cells)
    assert found.cut == true_cut(problem, found.side_a)


def awkward_circuits():
    plain = fm.random_circuit(1500, unit_areas=False)
    number, nets = np.arange(1500), len(plain.weights)
    even = replace(plain, areas=2 * plain.areas)
    yield "exact halves", even.with_rules(window=[int(plain.areas.sum()) // 2 * 2] * 2)
    yield "lopsided", plain.with_rules(ratio=0.03)
    yield "all in B", plain.with_rules(window=[0, 0])
    yield "any split", plain.with_rules(window=[-(10**30), 10**30])
    yield "no area", replace(plain, areas=0 * plain.areas)
    yield "mostly no area", replace(plain, areas=(number % 50 == 0) * 1).with_rules(tolerance=0)
    giants = np.where(number < 3, 2000, plain.areas)
    yield "giants", replace(plain, areas=giants).with_rules(tolerance=1)
    yield "huge areas", replace(plain, areas=plain.areas * 10**13 + number).with_rules(tolerance=1)
    yield "huge weights", replace(plain, weights=np.where(np.arange(nets) % 3, 1, 10**14))
    one_net = {"net_names": ["n"], "weights": np.ones(1, int), "net_start": np.array([0, 1500])}
    yield "one net", replace(plain, pins=number, **one_net)
    none = np.zeros(0, int)
    yield (
        "no nets",
        replace(plain, net_names=[], pins=none, weights=none, net_start=np.zeros(1, int)),
    )


@pytest.mark.parametrize(
    "choices",
    [
        {"method": "fm"},
        {"method": "fm", "start": "nets", "early_exit": 30},
        {"method": "fm", "start": "area", "early_exit": "negative"},
        {},
        {"effort": "best", "time_limit": 0.3},
    ],
    ids=str,
)
@pytest.mark.parametrize("circuit", [pytest.param(c, id=name) for name, c in awkward_circuits()])
def test_awkward_circuits_get_a_true_and_balanced_result(circuit, choices):
    found = run(circuit, starts=2, **choices)
    assert found.area_a == circuit.area(found.sides == 0)
    assert circuit.window().holds(found.area_a)
    cut_nets = (len(set(found.sides[net])) == 2 for net in circuit.nets())
    assert found.cut == sum(w for w, cut in zip(circuit.weights, cut_nets, strict=True) if cut)


@both_methods
def test_a_seed_has_one_result_on_any_number_of_threads(method):
    circuit = fm.random_circuit(3000, unit_areas=False)
    one, many = (run(circuit, method=method, seed=5, starts=6, threads=n) for n in (1, 4))
    assert (one.side_a, one.cuts, one.final_cuts) == (many.side_a, many.cuts, many.final_cuts)
    assert one.cuts != run(circuit, method=method, seed=6, starts=6).cuts


def test_no_balance_names_the_cell_that_is_too_large():
    problem = fm.Problem({"a": 1, "big": 9, "c": 1}, {"n": ["a", "big"]}, ["a"])
    with pytest.raises(fm.NoBalanceError, match='cell "big", with area 9 of 11'):
        run(problem, tolerance=5)


@pytest.mark.parametrize(
    ("field", "damage", "words"),
    [
        ("pins", lambda pins: pins + 1, "pins must be whole numbers from 0 to 19"),
        ("pins", lambda pins: pins - 1, "pins must be whole numbers from 0"),
        ("pins", lambda pins: pins * 0, "names a cell twice"),
        ("pins", lambda pins: pins[:-1], "net_start must rise"),
        ("net_start", lambda starts: starts[::-1], "net_start must rise"),
        ("net_start", lambda starts: starts[:0], "net_start must rise"),
        ("weights", lambda weights: weights[1:], "net_start must rise"),
        ("weights", lambda weights: weights * 0, "weights must be whole numbers from 1"),
        ("weights", lambda weights: weights * 10**16, "weights add up"),
        ("areas", lambda areas: -areas, "areas must be whole numbers from 0"),
        ("areas", lambda areas: areas / 2, "areas must be whole numbers"),
        ("areas", lambda areas: areas[1:], "an area for each cell"),
    ],
)
def test_damaged_arrays_never_reach_compiled_code(field, damage, words):
    circuit = fm.random_circuit(20)
    with pytest.raises(fm.InputError, match=words):
        run(replace(circuit, **{field: damage(getattr(circuit, field))}))


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"method": "multilevl"}, 'Did you mean "multilevel"'),
        ({"effort": "max"}, "fast, best"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"starts": 0}, "starts must be a whole number"),
        ({"threads": 1.5}, "threads must be a whole number"),
        ({"time_limit": 0}, "seconds above 0"),
        ({"time_limit": float("nan")}, "seconds above 0"),
        ({"start": "nets"}, "choices of flat FM"),
        ({"prefix": "last"}, "choices of flat FM"),
        ({"method": "fm", "start": ["z"]}, 'cell "z"'),
        ({"method": "fm", "early_exit": 0}, "early_exit must be a whole number"),
        ({"ratio": 0.4, "tolerance": 2}, "only one"),
    ],
)
def test_bad_choices_are_explained(choices, words):
    with pytest.raises(fm.InputError, match=words):
        run(fm.example("five-cell"), **choices)


@both_methods
def test_a_time_limit_ends_an_endless_run_with_a_balanced_result(method):
    circuit = fm.random_circuit(3000, unit_areas=False).with_rules(tolerance=1)
    found = run(circuit, method=method, effort="best", starts=10**9, time_limit=1e-6)
    assert len(found.final_cuts) == 1
    assert circuit.window().holds(circuit.area(found.sides == 0))


@both_methods
def test_long_runs_report_progress_unless_told_not_to(method, monkeypatch, capsys):
    monkeypatch.setattr(control, "SECONDS_BETWEEN_REPORTS", 1e-4)
    run(fm.random_circuit(2000), method=method, starts=9)
    assert capsys.readouterr() == ("", "")
    fm.partition(fm.random_circuit(2000), method=method, starts=9)
    out, err = capsys.readouterr()
    assert (out, "of 9 starts done, best cut" in err) == ("", True)


def test_no_kernel_is_compiled_twice():
    for _, circuit in awkward_circuits():
        run(circuit, starts=1)
    for kernel in (moves.advance, moves.count_gains, cluster.choose_clusters, coarsen.merge_nets):
        assert len(kernel.signatures) == 1


def test_only_the_first_run_says_that_it_compiles(tmp_path):
    code = """
import fmteach as fm
from fmteach.engine import compiled, graph
with compiled.announcing_compilation(True):
    graph.checked_graph(fm.random_circuit(9))
"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_BOUNDSCHECK": "0"}

    def message():
        command = [sys.executable, "-c", code]
        return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stderr

    assert "Compiling" in message()
    assert message() == ""
    for stored in tmp_path.rglob("*.nb?"):
        stored.write_bytes(b"damaged")
    assert "Compiling" in message()


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@both_methods
def test_ctrl_c_ends_an_endless_run_and_leaves_no_file(method, tmp_path):
    fm.save(fm.random_circuit(20_000), tmp_path / "c.hgr")
    words = f"-m fmteach partition c.hgr -o out --tolerance 2 --starts 1000000000 --method {method}"
    with subprocess.Popen(
        [sys.executable, *words.split()],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert any("starts done" in line for line in process.stderr)
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == 130
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["c.hgr"]


def test_bounds_checks_can_be_switched_on_and_stay_out_of_the_cache(tmp_path):
    code = """
import numpy as np
from fmteach.engine.graph import make_graph
make_graph(np.uint32([0, 1]), np.uint32([2]), np.int64([1]), np.int64([1]))
"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_BOUNDSCHECK": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, check=False)
    assert b"IndexError" in done.stderr
    assert not list(tmp_path.rglob("*.nb?"))


@pytest.mark.parametrize(
    "change",
    [
        "del caching.FunctionCache",
        "caching.FunctionCache = type('Renamed', (), {})",
        "caching.FunctionCache = type('Longer', (caching.Cache,), {'_index_key': lambda self: 0})",
    ],
)
def test_numbas_public_cache_serves_when_its_private_class_changes(change, tmp_path):
    (tmp_path / "double.py").write_text(f"""
import numba
from numba.core import caching, ccallback  # numba itself must still find its class.
{change}
from fmteach.engine.compiled import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), type(double._cache).__name__)
""")
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "NUMBA_BOUNDSCHECK": "0"}
    printed = subprocess.check_output([sys.executable, tmp_path / "double.py"], env=env)
    assert printed.split() == [b"42", b"FunctionCache"]
    assert list((tmp_path / "cache").rglob("*.nbc"))
