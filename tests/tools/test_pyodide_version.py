"""The kernel, the build and the manual agree on one release of Pyodide."""

import json
import re
import tomllib
from importlib.metadata import version

import pytest
from support import ROOT

KERNEL = "jupyterlite-pyodide-kernel"
kernel = pytest.importorskip("jupyterlite_pyodide_kernel.constants", reason='install ".[site]"')
runtime = pytest.importorskip("tools.website.runtime")


def empty_release(folder, number):
    """A Pyodide with no packages, whose other files are empty."""
    folder.mkdir()
    for name in runtime.CORE:
        (folder / name).touch()
    lock = {"info": {"python": f"{kernel.PYODIDE_PYTHON_VERSION}.0"}, "packages": {}}
    (folder / runtime.LOCK).write_text(json.dumps(lock))
    if number:
        (folder / "package.json").write_text(json.dumps({"version": number}))
    return folder


def test_the_kernel_is_pinned_and_the_manual_names_its_pyodide():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert f"{KERNEL}=={version(KERNEL)}" in project["optional-dependencies"]["site"]
    manual = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    assert set(re.findall(r"\b3\d\d\.\d+\.\d+", manual)) == {kernel.PYODIDE_VERSION}


@pytest.mark.parametrize("number", [kernel.PYODIDE_VERSION, None, "314.0.99"])
def test_the_build_says_which_pyodide_it_needs(number, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(runtime, "FROM_PYODIDE", ())
    runtime.copy_runtime(empty_release(tmp_path / "given", number), tmp_path / "site", set())
    warning = capsys.readouterr().err
    if number == "314.0.99":
        assert f"is Pyodide 314.0.99, and the site is made for {kernel.PYODIDE_VERSION}" in warning
    else:
        assert warning == ""
