"""Setting up, packaging, and the direction of imports."""

import ast
import os
import re
import runpy
import subprocess
import sys
import tomllib
import zipfile
from collections import Counter
from importlib.util import resolve_name

import networkx as nx
import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.specifiers import SpecifierSet
from support import ROOT

# Each imports only from those before it.
ORDER = ["basics", "core", "problems", "circuits", "files", "public", "engine", "views"]
ORDER += ["marking", "homework", "activities", "course", "cli"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "fmteach").rglob("*.py")
}


def imports(module):
    """Every module that `module` imports, in functions and for type checking too."""
    path = MODULES[module]
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in MODULES else source
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def imported_by(folder):
    inside = [module for module in MODULES if module.split(".")[1:2] == [folder]]
    return [name.split(".") for module in inside for name in imports(module)]


def test_every_folder_has_its_place_in_the_order():
    assert {module.split(".")[1] for module in MODULES if "." in module} == {*ORDER, "__main__"}


@pytest.mark.parametrize("folder", ORDER)
def test_imports_run_one_way(folder):
    ours = {name[1] for name in imported_by(folder) if name[0] == "fmteach" and name[1:]}
    assert ours <= set(ORDER[: ORDER.index(folder) + 1])


def test_no_files_import_each_other_in_a_circle():
    graph = nx.DiGraph((module, other) for module in MODULES for other in imports(module))
    assert graph.has_edge("fmteach.core.fm", "fmteach.core.state")
    assert [files for files in nx.strongly_connected_components(graph) if len(files) > 1] == []


def test_no_two_classes_share_a_name():
    sources = (path.read_text("utf-8") for path in MODULES.values())
    names = Counter(name for text in sources for name in re.findall(r"(?m)^class (\w+)", text))
    assert names["Problem"] == 1
    assert [name for name, count in names.items() if count > 1] == []


def test_the_core_is_plain_python():
    assert {name[0] for name in imported_by("core")} - sys.stdlib_module_names == {"fmteach"}


def test_environment_yml_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    text = (ROOT / "environment.yml").read_text("utf-8")
    # conda has no markers, and its own builds for Intel Macs.
    wanted = dict.fromkeys(re.split("[,;]", line)[0] for line in project["dependencies"])
    assert re.findall(r"(?m)^  - (\S+>=\S+)$", text) == list(wanted)
    (binder_python,) = re.findall(r"(?m)^  - python\s*=+\s*([\d.]*)", text)  # As Binder reads it.
    assert binder_python in SpecifierSet(project["requires-python"])


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")

    def run(*arguments):
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=env, encoding="utf-8")

    assert run("-c", "import fmteach; print(fmteach.__file__)").startswith(str(tmp_path))
    assert "Keep 4 moves" in run("-m", "fmteach", "trace", "five-cell")
    run("-m", "fmteach", "slides", "four-node", "-o", "page.html")
    run("-m", "fmteach", "lab", "course", "--no-launch")
    assert "makePlayer" in (tmp_path / "page.html").read_text("utf-8")
    assert (tmp_path / "course" / "instructors" / "lecture-kit.ipynb").exists()


def test_start_installs_once_and_finishes_a_broken_install(tmp_path):
    for name in ("start.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    install = runpy.run_path(str(tmp_path / "start.py"))["install"]
    python, installs, outcomes = install.__globals__["PYTHON"], [], [False, True, True]

    def pretend(*command, quiet=False):
        python.parent.mkdir(parents=True, exist_ok=True)
        python.touch()
        if "install" not in command:
            return True
        installs.append(command)
        return outcomes.pop(0)

    install.__globals__["succeeds"] = pretend
    with pytest.raises(SystemExit, match="Run this again"):
        install("")
    install("")
    install("")
    assert ["--ignore-installed" in command for command in installs] == [False, True]
    assert all("--prefer-binary" in command for command in installs)
    (tmp_path / "pyproject.toml").write_text("changed")
    install("")
    assert len(installs) == 3
