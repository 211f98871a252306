"""The still picture that goes with each widget."""

import base64
import io
import re
import sys
from copy import deepcopy
from types import SimpleNamespace

import nbformat
from nbconvert import HTMLExporter
from nbconvert.preprocessors import ExecutePreprocessor
from PIL import Image
from playwright.sync_api import expect
from support import ROOT

import fmteach as fm
from fmteach.views.widget import keep_stills

VIEW = "application/vnd.jupyter.widget-view+json"
IMPORT = "import sys\nimport fmteach as fm\n"
STEPPER = 'fm.stepper(fm.run_fm(fm.example("five-cell")))'
OUTPUTS = "jupyterapp.shell.currentWidget.model.toJSON().cells[0].outputs"


def test_colab_is_told_which_widget_manager_to_use(monkeypatch):
    url = "https://example.org/manager.js"
    colab = SimpleNamespace(
        enable_custom_widget_manager=lambda: None, _widgets=SimpleNamespace(_installed_url=url)
    )
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    data, metadata = fm.practice("five-cell")._repr_mimebundle_()
    assert {VIEW, "image/png"} <= set(data)
    assert metadata[VIEW] == {"colab": {"custom_widget_manager": {"url": url}}}
    assert metadata["image/png"]["width"] > 100


def test_an_export_to_html_shows_pictures(tmp_path):
    sources = (IMPORT + STEPPER, 'display(fm.answer_sheet("five-cell"))')
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    ExecutePreprocessor().preprocess(notebook, {"metadata": {"path": tmp_path}})
    html, _ = HTMLExporter().from_notebook_node(notebook)
    pictures = re.findall(r'<img [^>]*src="data:image/png;base64,([^"]+)', html)
    assert [Image.open(io.BytesIO(base64.b64decode(p))).width > 200 for p in pictures] == [True] * 2


def test_the_first_widget_does_not_wait_for_matplotlib(lab):
    page = lab.run(f"{IMPORT}display({STEPPER})\nhad_matplotlib = 'matplotlib' in sys.modules")
    player = page.locator(".fm-player")
    player.get_by_role("button", name="Next").click()
    expect(player).to_contain_text("move 2")
    assert lab.value("had_matplotlib") == "False"
    assert "<img" in page.evaluate(OUTPUTS)[0]["data"]["text/html"]
    assert lab.errors == []


def test_saving_leaves_the_widgets_of_others_alone():
    slider = {"output_type": "display_data", "data": {VIEW: {"model_id": "1"}}, "metadata": {}}
    text = {"output_type": "stream", "name": "stdout", "text": "hello"}
    cells = [{"cell_type": "markdown"}, {"cell_type": "code", "outputs": [text, slider]}]
    saved = {"type": "notebook", "content": {"cells": deepcopy(cells)}}
    keep_stills(saved)
    keep_stills({"type": "file", "content": "text"})
    assert saved["content"]["cells"] == cells


def test_no_script_tells_null_from_undefined():
    """Pyodide sends Python's None as undefined, where a kernel sends null. `== null` takes both."""
    scripts = {path.name: path.read_text("utf-8") for path in (ROOT / "fmteach").rglob("*.js")}
    assert "player.js" in scripts
    assert [name for name, text in scripts.items() if re.search(r"[=!]== *null\b", text)] == []
