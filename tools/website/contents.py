"""The files that a student finds on the site: the lessons, and an instructor's own."""

import json
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fmteach import InputError
from fmteach.basics.text import read_text, write_file

from . import ROOT

FIRST_LESSON = "00-start.ipynb"
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
LEFT_OUT_LINK = re.compile(r"\[([^\]]*)\]\((?:solutions|instructors)/[^)]*\)")
IMPORT = re.compile(r"(?m)^\s*(?:import|from)\s+(\w+)")
YOUR_WORK = """\
## Your work stays in this browser

Python runs in this tab, and nothing that you write is sent anywhere. Your notebooks and files are
saved in this browser on this computer. They are lost if you clear its site data or close a private
window.

- **To keep a copy or hand one in,** right-click the notebook or your sheet in the list on the
  left, and choose **Download**. The upload arrow above the list brings a copy back.
- **When you come back,** you see still copies of the questions, with your answers. Choose
  **Run ▸ Run All Cells** to go on. Your progress is in `fmteach-progress.json`.
- **To start a lesson afresh,** or to get its newest version, download your copy and then delete it.
"""


def gather(files: Path, added: list[Path], site: Path) -> set[str]:
    """Fill the folder `files`, and return the modules that its notebooks import."""
    lessons = {path.name: path for path in sorted((ROOT / "notebooks").glob("*.ipynb"))}
    own = _own_files(added, site)
    for name in sorted(own.keys() & lessons.keys()):
        print(f"{own[name]} takes the place of the lesson of that name.", file=sys.stderr)
    imports: set[str] = set()
    for name, path in (lessons | own).items():
        if path.suffix != ".ipynb":
            write_file(files / name, path.read_bytes())
            continue
        notebook = _read_notebook(path)
        notebook["metadata"]["kernelspec"] = KERNEL
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                imports.update(IMPORT.findall(cell["source"]))
            elif name not in own:
                cell["source"] = LEFT_OUT_LINK.sub(r"\1 (not on this site)", cell["source"])
        if name == FIRST_LESSON:
            _add_note(notebook)
        write_file(files / name, json.dumps(notebook, indent=1))
    return imports


def _own_files(added: list[Path], site: Path) -> dict[str, Path]:
    """Each file by its name on the site. A folder keeps its name and its shape."""
    own: dict[str, Path] = {}
    for given in added:
        if not given.exists():
            raise InputError("there is no such file or folder.", given)
        if given.resolve().is_relative_to(site.resolve()):
            raise InputError("this is inside the site. Keep your own files outside it.", given)
        top = Path(os.path.abspath(given))  # noqa: PTH100 (a link keeps its own name)
        if top.name.startswith("."):
            raise InputError("the site cannot show a name that starts with a dot.", given)
        for path in _walk(top, site):
            name = path.relative_to(top.parent).as_posix()
            if not own.setdefault(name, path).samefile(path):
                raise InputError(f"{own[name]} has the same name. Rename one of them.", path)
    return own


def _walk(path: Path, site: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
    elif (path / "assignment.json").exists():
        cause = "this assignment holds the keys, and the site is public. Add single problems."
        raise InputError(cause, path)
    elif path.resolve() != site.resolve():
        for child in sorted(path.iterdir()):
            if not child.name.startswith((".", "__pycache__", "__MACOSX", "~$")):
                yield from _walk(child, site)


def _read_notebook(path: Path) -> dict[str, Any]:
    """The notebook, with each cell's source in one string."""
    text = read_text(path)
    try:
        notebook = json.loads(text)
        cells = [
            cell | {"cell_type": cell["cell_type"], "source": "".join(cell["source"])}
            for cell in notebook["cells"]
        ]
        return {**notebook, "cells": cells, "metadata": dict(notebook["metadata"])}
    except (ValueError, LookupError, TypeError):
        raise InputError("this is no notebook. Save it again from JupyterLab.", path) from None


def _add_note(notebook: dict[str, Any]) -> None:
    """The note comes before the last cell, which leads on to the other lessons."""
    note = {"cell_type": "markdown", "metadata": {}, "source": YOUR_WORK}
    if notebook.get("nbformat_minor", 0) >= 5:
        note["id"] = "your-work"
    notebook["cells"].insert(-1, note)
