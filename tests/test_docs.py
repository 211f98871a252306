"""The examples in the manual and in docstrings run, and the manual names everything public."""

import doctest
import importlib
import io
import pkgutil
import re
import shlex
import tomllib

import pytest
from support import ROOT, fmteach

import fmteach as fm

MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *MANUAL]
MODULES = [
    m.name for m in pkgutil.walk_packages(fm.__path__, "fmteach.") if "__main__" not in m.name
]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"(?ms)^```(python|sh)\n(.*?)^```", page.read_text("utf-8"))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))  # As on Windows.
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    names = {}
    for language, code in blocks(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
            print(*(value for name, value in names.items() if name != "__builtins__"))
            continue
        for line in re.findall(r"(?m)^fmteach (.*)", code.replace("\\\n", "")):
            done = fmteach(*shlex.split(line, comments=True))
            assert done.returncode == 0, (line, done.stderr)


@each_page
def test_links_lead_somewhere(page):
    for link, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in MANUAL if f"](docs/{page.name}) |" not in readme] == []


def test_the_citation_names_this_release():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert f"\nversion: {project['version']}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_docstring_examples(tmp_path, monkeypatch):
    attempted = 0
    for name in MODULES:
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        result = doctest.testmod(importlib.import_module(name), extraglobs={"fm": fm})
        assert result.failed == 0, name
        attempted += result.attempted
    assert attempted > 20


def test_the_reference_lists_every_public_name():
    reference = (ROOT / "docs" / "reference.md").read_text("utf-8")
    assert [name for name in fm.__all__ if not re.search(f"`{name}[`(.]", reference)] == []


def test_every_public_function_and_class_shows_an_example():
    public = {name: getattr(fm, name) for name in fm.__all__ if name != "course"}
    public |= {name: getattr(fm.course, name) for name in fm.course.__all__}
    assert [name for name, item in public.items() if ">>>" not in item.__doc__] == []
