"""The slides for PowerPoint: text and tables stay editable, and the notes hold the explanation."""

import io
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Emu, Length, Pt

from ...core.trace import Trace
from ..narration import heading
from ..pictures.canvas import check_fonts
from ..pictures.layouts import Style
from ..pictures.scene import COLOURS, printable
from ..pictures.shapes import describe
from ..tables.grid import Grid
from .deck import CAPTION, FACTS, FIGURE, GAUGE, HEIGHT, TABLE, TITLE, WIDTH, WINDOW, deck
from .pages import Page
from .typeset import BOLD, TEXT_COLOURS, Region, fit_table, fit_text, gauge, table_texts

TITLE_ONLY = 5  # Among the layouts of python-pptx's template.
EMU_PER_PIXEL = 9525
POINTS_PER_PIXEL = 0.75


def slides_pptx(trace: Trace, style: Style) -> bytes:
    check_fonts(trace.problem)
    show = Presentation()
    show.slide_width, show.slide_height = _emus((WIDTH, HEIGHT))
    about = show.core_properties
    about.title = printable(heading(trace))[:255]
    about.author = about.last_modified_by = about.comments = ""
    for slide in deck(trace, style.labels):
        page = show.slides.add_slide(show.slide_layouts[TITLE_ONLY])
        title = page.shapes.title
        title.left, title.top, title.width, title.height = _emus(TITLE)
        _write(title, [slide.title], TITLE, 36, bold=True)
        figure = Page(FIGURE.width, FIGURE.height)
        figure.add_figure_of(trace, slide, FIGURE._replace(left=0, top=0), style)
        alt = "G after each move" if slide.side_a is None else describe(trace.problem, slide.side_a)
        _add_picture(page.shapes, figure, FIGURE, alt)
        if slide.table:
            _add_table(page.shapes, slide.table, TABLE if slide.areas else FACTS)
        else:
            room = TABLE if slide.areas else FACTS
            _write(page.shapes.add_textbox(*_emus(room)), slide.facts, room, 24)
        if slide.areas:
            window = slide.window_text(trace)
            _write(page.shapes.add_textbox(*_emus(WINDOW)), [window], WINDOW, 22)
            bar = gauge(trace.problem, slide.areas, Region(4, 1, GAUGE.width - 8, GAUGE.height - 2))
            _add_picture(page.shapes, Page(GAUGE.width, GAUGE.height, bar), GAUGE, window)
        _write(page.shapes.add_textbox(*_emus(CAPTION)), [slide.caption], CAPTION, 24)
        page.notes_slide.notes_text_frame.text = "\n".join(map(printable, slide.notes))
    content = io.BytesIO()
    show.save(content)
    return content.getvalue()


def _add_picture(shapes: Any, figure: Page, region: Region, alt: str) -> None:
    picture = shapes.add_picture(io.BytesIO(figure.png(dpi=200)), *_emus(region))
    picture.element.xpath(".//p:cNvPr")[0].set("descr", printable(alt))


def _emus(pixels: Sequence[float]) -> list[Length]:
    return [Emu(round(length * EMU_PER_PIXEL)) for length in pixels]


def _style(paragraph: Any, size: float, bold: bool, colour: str = COLOURS["ink"]) -> None:
    for font in (paragraph.font, *(run.font for run in paragraph.runs)):
        font.size, font.bold = Pt(max(1, round(size * POINTS_PER_PIXEL))), bold
        font.color.rgb = _rgb(colour)


def _rgb(colour: str) -> Any:
    return RGBColor.from_string(colour[1:])  # type: ignore[no-untyped-call]


def _write(
    shape: Any, texts: Sequence[str], region: Region, size: float, bold: bool = False
) -> None:
    size, _ = fit_text(texts, region, size)
    shape.text_frame.text = "\n".join(map(printable, texts))
    shape.text_frame.word_wrap = True
    for paragraph in shape.text_frame.paragraphs:
        paragraph.alignment, paragraph.space_after = PP_ALIGN.LEFT, Pt(size / 3)
        _style(paragraph, size, bold)


def _add_table(shapes: Any, grid: Grid, room: Region) -> None:
    size, widths, pitch = fit_table(grid, room, 30)
    texts = table_texts(grid)
    region = room._replace(height=pitch * len(texts))
    table = shapes.add_table(len(texts), len(widths), *_emus(region)).table
    for column, width in zip(table.columns, _emus(widths), strict=True):
        column.width = width
    for i, row in enumerate(texts):
        for j, text in enumerate(row):
            cell, mark = table.cell(i, j), grid.rows[i - 1][j].mark if i else "head"
            cell.text, cell.vertical_anchor = text, MSO_ANCHOR.MIDDLE
            cell.margin_left = cell.margin_right = cell.margin_top = cell.margin_bottom = 0
            fills = {"base": COLOURS["base"], "best": COLOURS["base"], "head": COLOURS["A"]}
            cell.fill.solid()
            cell.fill.fore_color.rgb = _rgb(fills.get(mark, "#f3f3f3"))
            paragraph = cell.text_frame.paragraphs[0]
            paragraph.alignment = PP_ALIGN.CENTER
            _style(paragraph, size, mark in BOLD, TEXT_COLOURS.get(mark, COLOURS["ink"]))
