import os
import shutil
import subprocess
import warnings

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from support import random_netlist

import fmteach as fm
from fmteach.views.pictures import fonts
from fmteach.views.pictures.layouts import Style, make_scene


def painted(figure, kind):
    FigureCanvasAgg(figure).draw()
    return [
        artist for ax in figure.axes for artist in ax.get_children() if isinstance(artist, kind)
    ]


def labels(figure):
    return [text for text in painted(figure, Text) if text.get_text()]


def test_a_cell_keeps_its_place_in_the_graph_and_its_row_between_the_sides():
    trace = fm.run_fm(fm.example("five-cell"))

    def place(step, **layout):
        texts = labels(fm.draw(trace, step, **layout))
        return next(t.get_position() for t in texts if t.get_text() in ("a", "a (2)"))

    assert place(1) == place(2)
    before, after = place(1, layout="sides"), place(2, layout="sides")
    assert before[0] < make_scene(trace.problem, Style("sides")).width / 2 < after[0]
    assert before[1] == after[1]


@pytest.mark.parametrize("figure", [fm.draw, fm.filmstrip, lambda p, **o: fm.compare(p, p, **o)])
def test_an_unknown_layout_is_refused(figure):
    with pytest.raises(fm.InputError, match="graph"):
        figure("five-cell", layout="grpah")


def test_captions_tell_a_numbered_cell_from_a_count():
    texts = [text.get_text() for text in labels(fm.filmstrip("seven-node"))]
    assert "Move 2: cell 4. G₂ = 2" in texts


def test_the_chart_shows_the_maximum_its_ties_and_the_kept_prefix():
    ax = fm.plot_cumulative(fm.run_fm(fm.example("five-cell")), ax=Figure().add_subplot())
    lines = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert lines["keep 4 moves: G = 1"] == [[4, 1]]
    assert lines["as high"] == [[1, 1], [3, 1]]
    assert lines["undone"] == [[4, 1], [5, 0]]


def test_the_filmstrip_has_the_start_every_move_and_the_result():
    texts = [text.get_text() for text in labels(fm.filmstrip(fm.run_fm(fm.example("five-cell"))))]
    assert [text[4:] for text in texts if text.startswith("cut ")] == list("3232232")


def test_two_runs_side_by_side_are_titled_by_their_difference():
    problem = fm.example("seven-node")
    figure = fm.compare(fm.run_fm(problem), fm.run_fm(problem, tie="last"))
    assert {"tie = first", "tie = last", "cut 3", "cut 2"} <= {t.get_text() for t in labels(figure)}


def test_a_large_problem_is_dots_with_the_base_cell_named():
    trace = fm.run_fm(random_netlist(0, 60, 70), passes=1)
    texts = {text.get_text() for text in labels(fm.draw(trace, 5))}
    assert texts & set(trace.problem.cells) == {trace.passes[0].steps[4].cell}
    assert len(fm.filmstrip(trace).axes) <= 9


def test_a_problem_beyond_the_dots_says_so():
    problem = fm.Problem(range(2001), [], [0])
    assert any("too many to draw" in text.get_text() for text in labels(fm.draw(problem)))


@pytest.mark.parametrize("name", ["Iğdır İş", "晶体管"])
def test_names_use_a_font_that_has_them(name):
    query = ":charset=" + " ".join(f"{ord(char):x}" for char in name)
    installed = shutil.which("fc-list") and subprocess.check_output(["fc-list", query])
    if not installed and not os.environ.get("CI"):
        pytest.skip("fontconfig knows of no font with these characters")
    with warnings.catch_warnings(action="error"):
        figure = fm.draw(fm.Problem([name, "b"], [[name, "b"]]))
        assert name in [text.get_text() for text in labels(figure)]


def test_a_name_that_no_font_has_gets_one_warning(monkeypatch):
    monkeypatch.setattr(fonts, "family_with", lambda c: None if c in "晶体" else fonts.DEFAULT)
    with warnings.catch_warnings(record=True, action="default") as caught:
        fm.filmstrip(trace := fm.run_fm(fm.Problem(["晶", "体"], [["晶", "体"]]))).png()
        fm.plot_cumulative(trace).png()
    assert [str(w.message)[:26] for w in caught] == ['No installed font has "晶体"']
