"""Run notebooks, and store them with their pictures but without widget state or views.

Saved state makes offline exports blank, and a view without state shows "model not found".

    python tools/refresh_notebooks.py [NOTEBOOK ...]
"""

import os
import sys
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from fmteach.basics.text import write_file

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def all_notebooks() -> list[Path]:
    return sorted(p for p in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts)


def refreshed(path: Path, afterwards: str = "") -> nbformat.NotebookNode:
    """The notebook as a fresh kernel in an empty folder leaves it. `afterwards` is code to run."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(afterwards))
    client = NotebookClient(
        notebook, timeout=600, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    with tempfile.TemporaryDirectory() as folder:
        client.execute(cwd=folder, env={k: v for k, v in os.environ.items() if k != "MPLBACKEND"})
        assert not list(Path(folder).glob("fmteach-progress*")), "only a student has progress"
    notebook.cells.pop()
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or all_notebooks():
        write_file(path, nbformat.writes(refreshed(path)) + "\n")
        print(f"{path.name}: {path.stat().st_size // 1000} kB")
