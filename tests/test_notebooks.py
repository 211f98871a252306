import re
import runpy

import nbformat
import pytest
from support import ROOT, questions_in

import fmteach as fm

TOOL = runpy.run_path(str(ROOT / "tools" / "refresh_notebooks.py"))
NOTEBOOKS = TOOL["all_notebooks"]()
LESSONS = [
    path for path in NOTEBOOKS if re.match(r"\d\d-", path.name) and path.parent.name == "notebooks"
]
ASKING = str(ROOT / "tests" / "asking.py")
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def outputs(notebook):
    return [(cell, output) for cell in notebook.cells for output in cell.get("outputs", ())]


def texts(notebook):
    """What the cells print, but for those whose output `varies`, such as timings."""
    return [
        (cell.source, output.get("text") or output.data.get("text/plain"))
        for cell, output in outputs(notebook)
        if "varies" not in cell.metadata.get("tags", ())
    ]


@each_notebook
def test_it_runs_from_a_fresh_kernel_and_its_stored_output_is_current(path):
    audit = f"import runpy; runpy.run_path({ASKING!r})['audit_all'](Out, {len(questions_in(path))})"
    fresh = TOOL["refreshed"](path, audit)
    assert [output.text for _, output in outputs(fresh) if output.get("name") == "stderr"] == []
    stale = "run: python tools/refresh_notebooks.py"
    assert texts(nbformat.read(path, as_version=4)) == texts(fresh), stale


@each_notebook
def test_it_reads_well_without_a_kernel(path):
    text, notebook = path.read_text("utf-8"), nbformat.read(path, as_version=4)
    assert len(text) < 520_000
    assert "vnd.jupyter.widget" not in text
    assert not re.search(r'[ "\'(]/(tmp|home|root|work|Users)/', text)
    assert not re.search(r"(from|import) fmteach\.", text), "only public names will stay"
    for _, output in outputs(notebook):
        if "run this cell" in output.get("data", {}).get("text/plain", ""):
            assert "image/png" in output.data and "still copy" in output.data["text/html"]
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
        assert (path.parent / link).exists() and (path.parent / link).suffix == ".ipynb", link


@each_notebook
def test_its_questions_keep_their_answers_out_of_sight(path):
    for cell in questions_in(path):
        assert re.fullmatch(r'fm\.course\.ask\("[\w/-]+"(, \w+=\w+)?\)', cell.source)
        (output,) = cell.outputs
        in_view, folded = output.data["text/html"].split("<details>", 1)
        assert "Answer: " in folded and "Answer: " not in in_view


def test_the_course_has_forty_questions_and_no_answer_typed_into_code():
    assert sum(len(questions_in(path)) for path in LESSONS) >= 40
    assert [
        path.name
        for path in LESSONS
        if re.search(r"fm\.(self_check|question)\(", path.read_text("utf-8"))
    ] == []


@pytest.mark.parametrize("path", LESSONS[1:8], ids=lambda path: path.stem)
def test_it_closes_with_a_question_on_fresh_problems(path):
    assert eval(questions_in(path)[-1].source, {"fm": fm})._endless


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_it_leads_to_the_students_progress(path):
    assert "fm.progress()" in [cell.source for cell in nbformat.read(path, as_version=4).cells[-3:]]


def test_the_first_notebook_maps_the_course():
    links = re.findall(r"\]\((\d\d-[^)]+)\) \|", LESSONS[0].read_text("utf-8"))
    assert links == [path.name for path in LESSONS[1:]]
