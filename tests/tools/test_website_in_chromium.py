"""The built site, under a sub-path, in a browser that can reach nothing else."""

import json
import os
import shutil
import tarfile
import tomllib
import zipfile

import nbformat
import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect
from support import ROOT, fmteach
from website import SESSION, SUB_PATH, Visit, build_site, pyodide_release, serving

import fmteach as fm

pytestmark = pytest.mark.slow
OWN_CELLS = (
    'import fmteach as fm\nfm.practice("five-cell")',
    'fm.free_play("monday.toml")',
    'fm.editor("five-cell", file="mine.toml")',
    'fm.answer_sheet("monday.toml")',
)


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    if not os.environ.get("CI"):
        pytest.importorskip("jupyterlite_pyodide_kernel", reason='install ".[site]"')
    return pyodide_release(tmp_path_factory.mktemp("pyodide"))


@pytest.fixture(scope="module")
def host(release, tmp_path_factory):
    """A web host's folder, with the offline site and an instructor's own files in it."""
    root = tmp_path_factory.mktemp("host")
    cells = [nbformat.v4.new_code_cell(source) for source in OWN_CELLS]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), root / "monday.ipynb")
    fm.save(fm.example("five-cell"), root / "monday.toml")
    own = ("--add", "monday.ipynb", "monday.toml")
    done = build_site(SUB_PATH, *own, "--pyodide", release, cwd=root)
    assert done.returncode == 0, done.stderr
    return root


@pytest.fixture
def visit(browser, host):
    with serving(host) as server:
        visit = Visit(browser, server)
        yield visit
        visit.close()
    assert (visit.outside, visit.errors) == ([], [])


def press(widget, name):
    widget.get_by_role("button", name=name, exact=True).click()


def assert_nothing_is_undefined(page):
    for output in page.locator(".jp-OutputArea").all():
        assert "undefined" not in output.inner_html() and "NaN" not in output.inner_text()


def test_a_student_steps_through_a_pass_and_answers_a_question(visit):
    page = visit.open()
    expect(page.locator("#fm-footer")).to_contain_text("stays in this browser")
    visit.run_all()
    player = page.locator(".fm-player")
    for move in range(1, 9):  # Lesson 0 has eight cells, and each moves once.
        expect(player).to_contain_text(f"move {move}")
        assert_nothing_is_undefined(page)
        press(player, "Next")
    press(player, "Next")
    expect(player).to_contain_text("cut 1")

    question = page.get_by_role("group", name="Question", exact=True).first
    for answer, reply in (("d", "the third would start"), ("e", "That leaves one cut net")):
        question.get_by_label("Your answer").fill(answer)
        press(question, "Check")
        expect(question.get_by_role("status")).to_contain_text(reply)
        assert_nothing_is_undefined(page)
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)

    visit.command("docmanager:save")
    visit.open("00-start.ipynb")
    expect(page.get_by_text("Your answer: e")).to_have_count(1)
    assert "Error displaying widget" not in page.content()
    visit.run_all()
    expect(question.get_by_role("status")).to_contain_text("That leaves one cut net")
    assert json.loads(visit.download("fmteach-progress.json"))["results"]["gains"]


def test_the_activities_work_and_a_sheet_outlives_the_tab(visit, tmp_path):
    page = visit.open("monday.ipynb")
    visit.run_all()
    practice = page.get_by_role("group", name="Practice", exact=True)
    for cell, gain in zip("abcde", (1, -1, 0, 0, 1), strict=True):
        practice.get_by_label(f"gain of {cell}").fill(str(gain))
    press(practice, "Check")
    press(practice, "Move a")
    expect(practice).to_contain_text("Pass 1, move 2")

    free_play = page.get_by_role("group", name="Free play", exact=True)
    free_play.locator('g[data-cell="a"]').click()
    expect(free_play.get_by_role("status")).to_contain_text("the cut went from 3 to 2")

    editor = page.get_by_role("group", name="Editor", exact=True)
    press(editor, "Save")
    expect(editor.get_by_role("status")).to_contain_text("Saved mine.toml")

    key = fmteach("trace", "five-cell", "--passes", 1, "--format", "csv").stdout
    header, *rows = (line.split(",") for line in key.splitlines())
    rows[1][header.index("G")] = "7"
    sheet = page.locator(".fm-sheet")
    for row in rows:
        for column, value in zip(header[2:], row[2:], strict=True):
            if value:
                sheet.get_by_label(f"pass 1, move {row[1]}, {column}", exact=True).fill(value)
    press(sheet, "Check")
    expect(sheet.locator("[aria-invalid=true]")).to_have_attribute(
        "aria-label", "pass 1, move 2, G"
    )
    assert_nothing_is_undefined(page)

    visit.command("docmanager:save")
    visit.open("monday.ipynb")
    (tmp_path / "sheet.csv").write_bytes(visit.download("sheet.csv"))
    errors = fm.grade("five-cell", tmp_path / "sheet.csv").errors
    assert [(error["step"], error["column"]) for error in errors] == [(2, "G")]
    assert len(json.loads(visit.download("monday.ipynb"))["cells"]) == len(OWN_CELLS)


def test_a_homework_notebook_runs_when_it_is_uploaded(visit, tmp_path):
    (tmp_path / "roster.csv").write_text("id\n007\n")
    fm.assign(tmp_path / "roster.csv", tmp_path / "hw")
    page = visit.open()
    with page.expect_file_chooser() as chooser:
        page.get_by_title("Upload Files").first.click()
    chooser.value.set_files(tmp_path / "hw/students/007/homework.ipynb")
    page.get_by_text("homework.ipynb", exact=True).first.dblclick()
    page.wait_for_function(f"{SESSION}?.path == 'homework.ipynb'")  # No dialog asked for a kernel.
    visit.run_all()
    page.get_by_label("pass 1, move 1, G", exact=True).fill("1")
    expect(page.locator(".fm-sheet [role=status]")).to_contain_text("Saved in FM-homework")


def test_by_default_only_pyodide_comes_from_outside(browser, host, tmp_path):
    """The offline site's Pyodide plays its public source, with a stand-in for each it lacks."""
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

    from tools.website.wheels import FROM_PYODIDE

    source = shutil.copytree(host / SUB_PATH / "static" / "pyodide", tmp_path / "source")
    lock = json.loads((source / "pyodide-lock.json").read_bytes())
    for name in FROM_PYODIDE:
        lock["packages"].setdefault(name, lock["packages"]["six"] | {"name": name, "imports": []})
    (source / "pyodide-lock.json").write_text(json.dumps(lock))
    assert build_site(tmp_path / SUB_PATH).returncode == 0
    with serving(tmp_path) as server:
        visit = Visit(browser, server)
        visit.context.route(
            f"{PYODIDE_CDN_URL}/*",
            lambda route: route.fulfill(path=source / route.request.url.rpartition("/")[2]),
        )
        player = visit.open().locator(".fm-player")
        visit.run_all()
        press(player, "Next")
        expect(player).to_contain_text("move 2")
        visit.close()
    assert {url.rpartition("/")[0] for url in visit.outside} == {PYODIDE_CDN_URL}


def test_no_solution_is_published_even_inside_the_wheel(host):
    (wheel,) = host.rglob("fmteach-*.whl")
    packed = zipfile.ZipFile(wheel)
    assert packed.read("fmteach/core/fm.py") == (ROOT / "fmteach/core/fm.py").read_bytes()
    assert [name for name in packed.namelist() if name.endswith(".ipynb")] == []
    assert [path for path in host.rglob("*") if path.name in ("solutions", "instructors")] == []


def test_pyodide_has_versions_in_our_ranges(release):
    from tools.website.wheels import FROM_INDEX, FROM_PYODIDE

    if release.is_dir():
        lock = (release / "pyodide-lock.json").read_bytes()
    else:
        with tarfile.open(release) as archive:
            lock = next(archive.extractfile(m).read() for m in archive if "-lock.json" in m.name)
    locked = json.loads(lock)["packages"]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    left_out = needs.keys() - {*FROM_PYODIDE, *FROM_INDEX, "networkx"}
    assert left_out == {"jupyterlab", "numba", "pooch", "typer"}
    for name in needs.keys() - left_out - set(FROM_INDEX):
        assert locked[name]["version"] in needs[name], name
