"""Every public function refuses a wrong argument with an InputError, and takes numpy's numbers."""

import inspect
import pickle
import random
import shutil
import warnings
from contextlib import suppress

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fmteach as fm
from fmteach.basics.arguments import checked

PROBLEM = fm.Problem(list("abcd"), [["a", "b"], ["b", "c"], ["c", "d"]], ["a", "c"])
PUBLIC = {name: getattr(fm, name) for name in fm.__all__ if name != "course"}
PUBLIC |= {name: getattr(fm.course, name) for name in fm.course.__all__}
PUBLIC |= {"from_networkx": fm.Problem.from_networkx, "replace": PROBLEM.replace}
del PUBLIC["InputError"], PUBLIC["NoBalanceError"]

WRONG = [None, True, -1, 0, 2.5, float("nan"), "", "no such thing", b"a", lambda: 0, object()]
WRONG += [[], [0], ["x"], [None], [[1, 2], [3]], (1, 2), {1}, {"a": 1}, {"a": "b"}, {"a": {}}]
WRONG += [np.float64(1.5), np.array([1, 2]), np.eye(3), pd.Series([1, 2]), pd.NA]
WRONG += [pd.DataFrame({"u": [1], "v": [2]}), nx.Graph(), nx.path_graph(3), PROBLEM]
REFUSALS = (fm.InputError, fm.NoBalanceError)
RULES = ["ratio", "window", "tolerance", "tie", "prefix"]
# What **changes and the like may hold.
MORE = dict.fromkeys(["run_fm", "run_kl", "optimum"], (*RULES, "start", "seed"))
MORE |= {"replace": ("start", "seed", "rules", "notation", "positions")}
MORE |= {"from_networkx": ("seed", "tolerance"), "ask": ("about", "hints", "step")}
MORE |= {"assign": ("cells", "nets", "pins", "features")}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    (folder / "roster.csv").write_text("id\n007\n")
    (folder / "book.csv").write_text("id,FM\n007,\n")
    fm.assign(folder / "roster.csv", folder / "hw", problem=PROBLEM)
    fm.grade_class(folder / "hw", folder / "hw" / "keys", folder / "marks")
    fm.save(fm.run_fm(PROBLEM), folder / "t.json")
    fm.save(PROBLEM, folder / "p.toml")
    (folder / "r.out").write_text("0\n0\n1\n1\n")
    return folder


def right_arguments(name):
    """Arguments with which the function works, by their names."""
    usual = {"trace": PROBLEM, "problem": PROBLEM, "circuit": PROBLEM, "output": "out.csv"}
    usual |= {"folder": "hw", "submissions": "hw/keys", "sheet": "hw/keys/007.csv"}
    times = {"mine": {10: 1, 100: 2}}
    own = {
        "Problem": lambda: {"cells": ["a", "b"], "nets": [["a", "b"]]},
        "Trace": lambda: {"passes": ()},
        "ask": lambda: {"id": "five-cell/forces"},
        "assign": lambda: {
            "roster": "roster.csv",
            "folder": "new",
            "problem": None,
            "cells": 4,
            "features": [],
        },
        "bug_puzzle": lambda: {"number": 1},
        "check": lambda: {"result": "r.out"},
        "check_stage": lambda: {"function": lambda *_: 0, "stage": "cut"},
        "compare": lambda: {"first": PROBLEM, "second": PROBLEM},
        "draw_groups": lambda: {"groupings": {"Pairs": [["a", "b"], ["c", "d"]]}},
        "draw_move": lambda: {"cell": "a"},
        "draw_valley": lambda: {"trace": fm.run_fm("seven-node", start=["2"])},
        "example": lambda: {"name": "five-cell"},
        "fill_gradebook": lambda: {
            "grades": "marks",
            "export": "book.csv",
            "column": "FM",
            "out_of": 1,
        },
        "flat_fm": lambda: {"circuit": fm.random_circuit(8), "tolerance": 10},
        "from_networkx": lambda: {"graph": nx.path_graph(4)},
        "load": lambda: {"path": "p.toml"},
        "load_trace": lambda: {"path": "t.json"},
        "plot_history": lambda: {"result": fm.partition(PROBLEM, method="fm", progress=False)},
        "plot_levels": lambda: {"result": fm.partition(PROBLEM, progress=False)},
        "plot_scaling": lambda: {"seconds": times},
        "plot_spread": lambda: {"samples": {"mine": [1, 2]}, "label": "cut"},
        "plot_work": lambda: {"counts": times},
        "partition": lambda: {"method": "fm", "progress": False},
        "question": lambda: {"text": "How many?", "answer": 3},
        "random_circuit": lambda: {"cells": 8},
        "random_problem": lambda: {"cells": 5, "features": []},
        "save": lambda: {"item": PROBLEM, "path": "new.toml"},
        "self_check": lambda: {"answer": 1, "expected": 1},
        "slides": lambda: {"path": "new.html"},
    }
    parameters = inspect.signature(PUBLIC[name]).parameters
    return {key: usual[key] for key in parameters if key in usual} | own.get(name, dict)()


@pytest.mark.parametrize("tries", [3, pytest.param(len(WRONG), marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", PUBLIC)
def test_a_wrong_argument_ends_in_an_input_error(name, tries, files, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(files, tmp_path / "files"))
    function, right, rng = PUBLIC[name], right_arguments(name), random.Random(name)
    keys = [*inspect.signature(function).parameters, *MORE.get(name, ()), "unknown"]
    calls = [((), right | {key: value}) for key in keys for value in rng.sample(WRONG, tries)]
    calls += [((value,), {}) for value in rng.sample(WRONG, tries)]
    calls += [(tuple(right.values())[::-1], {}), ((), {})]
    tracebacks = []
    if name != "load_circuit":  # Its files cannot be given by name.
        function(**right)
    for args, options in calls:
        try:
            with warnings.catch_warnings(action="ignore"), suppress(*REFUSALS):
                function(*args, **options)
        except Exception as error:
            changed = {key: v for key, v in options.items() if v is not right.get(key, ...)}
            if not (name in ("Trace", "Notation") and "argument" in str(error)):
                tracebacks.append(f"{args or changed}: {error!r}")
    assert not tracebacks, "\n".join(tracebacks)


def test_an_error_that_no_argument_explains_is_not_hidden():
    @checked
    def divide(count: int) -> float:
        return 1 / count

    with pytest.raises(ZeroDivisionError):
        divide(0)
    with pytest.raises(fm.InputError, match="count must be a whole number, not 'x'"):
        divide("x")


def test_a_wrong_signature_is_still_a_type_error():
    with pytest.raises(TypeError, match='Did you mean "layout"'):
        fm.draw(PROBLEM, layuot="sides")


@pytest.mark.parametrize("function", [fm.save, fm.slides])
def test_swapped_arguments_are_told_the_order(function, tmp_path):
    with pytest.raises(fm.InputError, match=r"The order is \w+\((item|trace), path\)"):
        function(str(tmp_path / "p.html"), PROBLEM)


def test_numpy_values_are_taken_as_python_values():
    two = np.int64(2)
    assert fm.run_fm(PROBLEM, two, seed=two) == fm.run_fm(PROBLEM, 2, seed=2)
    assert fm.random_problem(two, np.int32(6)) == fm.random_problem(2, 6)
    assert fm.Rules(window=np.array([1, 3])).window == (1, 3)


def test_public_functions_can_be_sent_to_another_process():
    for function in (fm.run_fm, fm.partition, fm.course.find_clusters):
        assert pickle.loads(pickle.dumps(function)) is function
