import re
from itertools import pairwise

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from pptx import Presentation
from pypdf import PdfReader
from support import EXERCISES, HOSTILE, fmteach, hostile_problem, random_netlist

import fmteach as fm
from fmteach.views.pictures.layouts import Style
from fmteach.views.slides import handout, pages
from fmteach.views.slides.deck import deck
from fmteach.views.slides.typeset import Region, fit_text

FIVE = fm.run_fm(fm.example("five-cell"), passes=1)


def export(trace, path, **options):
    return fm.slides(trace, path, **options)[0]


def words(page):
    return " ".join(page.extract_text().split())


def test_pdf_is_16_by_9_vectors_with_a_page_for_each_move(tmp_path):
    sheets = PdfReader(export(FIVE, tmp_path / "s.pdf")).pages
    titles = [
        "Five cells",
        *(f"move {m}: the {what}" for m in range(1, 6) for what in ("choice", "update")),
        "cumulative gain",
        "result",
    ]
    for page, title in zip(sheets, titles, strict=True):
        assert title in words(page) and "FM" in words(page)
        assert page.mediabox.width * 9 == page.mediabox.height * 16
        assert not page.images


def test_pptx_has_native_tables_and_notes(tmp_path):
    move_2 = Presentation(export(FIVE, tmp_path / "s.pptx")).slides[3]
    (table,) = (shape.table for shape in move_2.shapes if shape.has_table)
    assert [cell.text for cell in table.rows[3].cells] == ["c", "0", "1", "−1", "base"]
    assert "would leave area(A) = 0, below 1" in move_2.notes_slide.notes_text_frame.text


def test_the_update_shows_critical_nets_changed_gains_and_the_window(tmp_path):
    # The book's first move: a leaves b alone on N1 and N2, joins c on N1, and uncuts N3 and N4.
    slide = Presentation(export(FIVE, tmp_path / "s.pptx")).slides[2]
    (table,) = (shape.table for shape in slide.shapes if shape.has_table)
    gains = [[cell.text for cell in row.cells][:2] for row in table.rows][2:]
    assert gains == [["b", "−1 → 2"], ["c", "0 → −1"], ["d", "0 → −2"], ["e", "1 → −1"]]
    page = words(PdfReader(export(FIVE, tmp_path / "s.pdf")).pages[2])
    native = " ".join(shape.text for shape in slide.shapes if shape.has_text_frame)
    for text in (page, native):
        assert "N1, N2, N3 and N4" in text and "area(A) = 6 → 4, window 1 to 11" in text
    assert "−1 → 2" in page


def test_an_update_of_many_gains_goes_on_to_more_slides():
    cells = [f"c{i}" for i in range(30)]
    star = fm.Problem(
        ["hub", *cells], [["hub", cell] for cell in cells], ["hub"], rules={"window": [0, 31]}
    )
    slides = [s for s in deck(fm.run_fm(star, passes=1)) if "move 1: the update" in s.title]
    rows = [[entry.text for entry in row[:2]] for slide in slides for row in slide.table.rows]
    assert rows == [[cell, "1 → −1"] for cell in cells]


def test_an_fm_run_of_a_kernighan_lin_example_says_so(tmp_path):
    assert (
        fmteach("slides", "kl-eight", "--layout", "sides", "-o", tmp_path / "s.html").returncode
        == 0
    )
    page = (tmp_path / "s.html").read_text("utf-8")
    assert "<title>Fiduccia-Mattheyses (FM) run on" in page and '"picture_layout": "sides"' in page
    assert deck(fm.run_fm(fm.example("kl-eight")))[0].title.startswith("Fiduccia")
    assert deck(fm.run_kl(fm.example("four-node"), cliques=True))[0].title.startswith("Kernighan")


def test_gif_has_frames_between_the_moves(tmp_path):
    trace = fm.run_fm(fm.Problem(["a", "b"], [["a", "b"]], ["a"]), passes=1)
    with Image.open(export(trace, tmp_path / "s.gif", layout="sides")) as gif:
        assert gif.n_frames > 3 + 3 * len(trace.passes[0].steps)


def test_the_worksheet_gives_nothing_away(tmp_path):
    files = fm.slides(fm.example("five-cell"), tmp_path / "w.pdf", handout=True)
    (blank,), (solved,) = (map(words, PdfReader(file).pages) for file in files)
    assert "−1" in solved and "Keep 4 moves" in solved
    assert "−1" not in blank and "Keep 4" not in blank and "N5 = {c, d}" in blank


@pytest.mark.parametrize("name", fm.examples())
def test_the_page_of_each_example_is_small(tmp_path, name):
    assert export(fm.example(name), tmp_path / "s.html").stat().st_size < 300_000


def test_names_stay_text(tmp_path):
    trace = fm.run_fm(hostile_problem(), passes=1)
    assert HOSTILE in words(PdfReader(export(trace, tmp_path / "s.pdf")).pages[0])
    assert HOSTILE in words(PdfReader(export(trace, tmp_path / "w.pdf", handout=True)).pages[0])
    assert HOSTILE in Presentation(export(trace, tmp_path / "s.pptx")).slides[0].shapes.title.text


def test_kernighan_lin_has_slides(tmp_path):
    trace = fm.run_kl(fm.example("kl-six"), passes=1)
    pages = PdfReader(export(trace, tmp_path / "s.pdf")).pages
    assert "cost matrix" in words(pages[1]) and "best pair is (b, f)" in words(pages[3])
    solution = fm.slides(trace, tmp_path / "w.pdf", handout=True)[1]
    assert "b ↔ f" in words(PdfReader(solution).pages[-1])


def test_too_many_moves_are_refused(tmp_path):
    with pytest.raises(fm.InputError, match="too many for slides"):
        fm.slides(fm.run_fm(random_netlist(0, 450, 10), passes=1), tmp_path / "s.pdf")


def test_a_failed_export_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    (tmp_path / "s.pdf").write_text("mine")
    monkeypatch.setattr(pages.Page, "add_chart", lambda *_: 1 / 0)  # Near the last page.
    with pytest.raises(ZeroDivisionError):
        fm.slides(FIVE, tmp_path / "s.pdf", overwrite=True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_handout_is_written_whole_or_not_at_all(tmp_path, monkeypatch):
    (tmp_path / "w-solution.pdf").write_text("mine")
    monkeypatch.setattr(handout, "pdf_of", lambda *_: b"new")
    with pytest.raises(fm.InputError, match="the file exists"):
        fm.slides(FIVE, tmp_path / "w.pdf", handout=True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_a_net_is_never_split_across_lines():
    nets = [f"net{i} = {{Işık, İzmir}} of weight 3," for i in range(6)]
    _, (lines,) = fit_text([" ".join(nets)], Region(0, 0, 330, 900), 13)
    assert [line.strip() for line in lines] == nets


@pytest.mark.parametrize("name", ["weighted-six", "homework-eight"])
def test_the_solution_of_up_to_eight_cells_has_at_most_two_pages(tmp_path, name):
    pages = PdfReader(fm.slides(EXERCISES[name], tmp_path / "w.pdf", handout=True)[1]).pages
    text = " ".join(map(words, pages))
    assert len(pages) <= 2 and "The balance criterion" in text and "The result" in text
    moves = len(fm.run_fm(EXERCISES[name]).passes[0].steps)
    assert re.findall(r"Iteration (\d+)", text) == [str(m) for m in range(1, moves + 1)]


def drawn_texts(trace, slide):
    page = pages._page(trace, slide, Style())
    FigureCanvasAgg(page).draw()
    return page.axes[1]


@pytest.mark.parametrize("name", EXERCISES)
def test_names_on_a_slide_have_14_points_and_the_axis_labels_stay_apart(name):
    trace = fm.run_fm(EXERCISES[name], passes=1)
    slides = deck(trace)
    names = [t for t in drawn_texts(trace, slides[1]).texts if t.get_text() in trace.problem.cells]
    assert max(text.get_fontsize() for text in names) >= 14
    ticks = [tick.get_window_extent() for tick in drawn_texts(trace, slides[-2]).get_xticklabels()]
    assert len(ticks) > 3 and not any(a.overlaps(b) for a, b in pairwise(ticks))


def test_an_update_that_changes_no_gain_says_so_and_has_no_table():
    last = deck(FIVE)[-3]
    assert "move 5: the update" in last.title
    assert last.table is None and last.facts[0] == "No free cell's gain changes."
