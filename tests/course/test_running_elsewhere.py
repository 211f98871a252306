"""The lessons where nothing can be compiled, and the notebooks of earlier releases."""

import os
import runpy
import sys

import nbformat
import pytest
from support import ROOT, questions_in, true_cut

import fmteach as fm
from fmteach.course.notebooks import FIRST_RELEASE

TOOL = runpy.run_path(str(ROOT / "tools" / "refresh_notebooks.py"))
LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
ASKING = str(ROOT / "tests" / "asking.py")
NOTICE = "This part needs the installed course, which has the compiled engine (numba).\n"


def printed(notebook, stream):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [output.text for output in outputs if output.get("name") == stream]


@pytest.mark.slow
@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_to_its_end_without_numba(path, tmp_path, monkeypatch):
    (tmp_path / "numba.py").write_text("raise ModuleNotFoundError(name='numba')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    audit = f"import runpy; runpy.run_path({ASKING!r})['audit_all'](Out, {len(questions_in(path))})"
    notebook = TOOL["refreshed"](path, f"{audit}; assert not fm.course.has_engine()")
    assert printed(notebook, "stderr") == []
    stored = nbformat.read(path, as_version=4)
    for cell, with_engine in zip(notebook.cells, stored.cells, strict=True):
        if "if fm.course.has_engine():" in cell.source:
            assert [output.get("text") for output in cell.outputs] == [NOTICE]
        else:
            assert bool(cell.get("outputs")) == bool(with_engine.get("outputs")), cell.source


@pytest.mark.slow
@pytest.mark.parametrize("name", FIRST_RELEASE)
def test_a_notebook_of_the_first_release_still_runs(name, first_release):
    complaints = printed(TOOL["refreshed"](first_release / name), "stderr")
    if name == "instructors/roster-to-gradebook.ipynb":
        # Its rehearsal has students with no score, of whom the gradebook warns.
        assert "InputWarning: Left out (3)" in complaints.pop()
    assert complaints == []


@pytest.mark.slow
@pytest.mark.parametrize("name", FIRST_RELEASE)
def test_a_notebook_of_the_second_release_still_runs(name, second_release):
    assert printed(TOOL["refreshed"](second_release / name), "stderr") == []


@pytest.mark.parametrize("unit_areas", [True, False])
def test_flat_fm_without_the_engine_gives_a_true_result(unit_areas, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "numba", None)
    circuit = fm.random_circuit(60, unit_areas=unit_areas)
    result, problem = fm.course.flat_fm(circuit, tolerance=5, seed=3), circuit.to_problem()
    assert result.cut == true_cut(problem, result.side_a) < result.start_cut
    assert result.area_a == sum(problem.areas[cell] for cell in result.side_a)
    assert 0.45 <= result.area_a / (result.area_a + result.area_b) <= 0.55
    first = result.passes[0]
    assert result.start_cut - first.cumulative[first.keep - 1] == result.cuts[1]
    fm.save(result, tmp_path / "result.part")
    assert fm.check(circuit, tmp_path / "result.part", tolerance=5).valid
    assert capsys.readouterr().out == ""
    assert not fm.course.has_engine()
    assert capsys.readouterr().out == NOTICE


def test_flat_fm_refuses_what_it_cannot_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    with pytest.raises(fm.InputError, match="a circuit is needed"):
        fm.course.flat_fm("five-cell", tolerance=5)
    with pytest.raises(fm.NoBalanceError):
        fm.course.flat_fm(fm.random_circuit(7), tolerance=0)
