"""Slides painted by matplotlib: the pages of a PDF, or the frames of an animation."""

import io
import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages

from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.trace import Trace
from .. import narration as say
from ..charts.cumulative import plot_cumulative
from ..pictures.canvas import Canvas, check_fonts, paint
from ..pictures.layouts import Style, make_scene
from ..pictures.scene import COLOURS, is_small, printable
from ..pictures.shapes import Label, Marks, Outline, key_lines, shapes
from . import typeset
from .deck import CAPTION, FACTS, FIGURE, GAUGE, HEIGHT, TABLE, TITLE, WIDTH, WINDOW, Slide, deck
from .typeset import Region

GIF_DPI = 72
GLIDE = (0.12, 0.38, 0.62, 0.88)  # How far across the cell is in each frame between two slides.
MOST_GLIDES = 80
KEY_HEIGHT = 34
COORDINATE = re.compile(r"-?[\d.]+")  # Such as the -4.5 of "M -4.5 0".


class Page(Canvas):
    """A figure on which things are placed in pixels from the top left."""

    def __init__(self, width: float, height: float, words: Iterable[Outline | Label] = ()) -> None:
        super().__init__(width, height, "a page")
        self.pixels = (width, height)
        paint(self.add_axes((0, 0, 1, 1)), words, width, height)

    def share(self, region: Region) -> tuple[float, float, float, float]:
        width, height = self.pixels
        bottom = height - region.top - region.height
        return region.left / width, bottom / height, region.width / width, region.height / height

    def add_chart(self, trace: Trace, pass_number: int, region: Region, points: float) -> None:
        left, top, bottom = 5.5 * points, 3.5 * points, 6.5 * points
        width, height = region.width - left - points, region.height - top - bottom
        with rc_context({"font.size": points, "legend.fontsize": "small"}):
            ax = self.add_axes(
                self.share(Region(region.left + left, region.top + top, width, height))
            )
            ax.tick_params(labelsize=points)
            plot_cumulative(trace, pass_number, ax=ax)

    def add_picture(
        self,
        problem: Problem,
        side_a: Collection[Cell],
        marks: Marks,
        region: Region,
        style: Style,
        glide: float = 0,
    ) -> None:
        """With `glide`, the base cell is that share of the way across."""
        scene = make_scene(problem, style, for_screen=True)
        picture = list(shapes(problem, scene, side_a, marks))
        if glide:
            later = shapes(problem, scene, {*side_a} ^ {*marks.base}, marks)
            picture = [_between(a, b, glide) for a, b in zip(picture, later, strict=True)]
        paint(self.add_axes(self.share(region)), picture, scene.width, scene.height)

    def add_words(self, words: Iterable[Outline | Label]) -> None:
        paint(self.axes[0], words, *self.pixels)

    def add_figure_of(
        self, trace: Trace, slide: Slide, region: Region, style: Style, glide: float = 0
    ) -> None:
        """Add the slide's chart, or its picture with a key."""
        if slide.side_a is None:
            return self.add_chart(trace, slide.pass_number, region, region.width / 46)
        problem, (above, below) = trace.problem, region.split(region.height - KEY_HEIGHT)
        self.add_picture(problem, slide.side_a, slide.marks, above, style, glide)
        key = key_lines(problem, make_scene(problem, style, for_screen=True), slide.marks)
        lines = typeset.paragraphs([" · ".join(filter(None, key))], below, 15)
        return self.add_words(replace(line, colour=COLOURS["uncut"]) for line in lines)


def _between(old: Outline | Label, new: Outline | Label, share: float) -> Outline | Label:
    def mix(a: float, b: float) -> float:
        return round(a + share * (b - a), 2)

    if isinstance(old, Label) or isinstance(new, Label):
        assert isinstance(old, Label) and isinstance(new, Label)
        return replace(old, x=mix(old.x, new.x))
    ends = iter(COORDINATE.findall(new.path))
    path = COORDINATE.sub(lambda m: str(mix(float(m[0]), float(next(ends)))), old.path)
    return replace(old, path=path, at=(mix(old.at[0], new.at[0]), old.at[1]))


def _page(trace: Trace, slide: Slide, style: Style, glide: float = 0) -> Page:
    words: list[Outline | Label] = [
        *typeset.paragraphs([slide.title], TITLE, 36, bold=True),
        *typeset.paragraphs(slide.facts, FACTS, 24),
        *typeset.paragraphs([slide.caption], CAPTION, 24),
    ]
    if slide.table:
        words += typeset.table(slide.table, TABLE if slide.areas else FACTS, 30)
    if slide.areas:
        words += typeset.paragraphs([slide.window_text(trace)], WINDOW, 22)
        words += typeset.gauge(trace.problem, slide.areas, GAUGE)
    page = Page(WIDTH, HEIGHT, words)
    page.add_figure_of(trace, slide, FIGURE, style, glide)
    return page


def pdf_of(trace: Trace, pages: Iterable[Page]) -> bytes:
    check_fonts(trace.problem)
    content = io.BytesIO()
    about = {"Title": printable(say.heading(trace)), "Creator": "fmteach", "CreationDate": None}
    with PdfPages(content, metadata=about) as pdf:
        for page in pages:
            pdf.savefig(page)
    return content.getvalue()


def slides_pdf(trace: Trace, style: Style) -> bytes:
    return pdf_of(trace, (_page(trace, slide, style) for slide in deck(trace, style.labels)))


def slides_gif(trace: Trace, style: Style) -> bytes:
    check_fonts(trace.problem)
    images, delays = [], []
    for page, delay in _timed_pages(trace, style):
        images.append(page.image(GIF_DPI))
        delays.append(delay)
    content = io.BytesIO()
    images[0].save(content, "GIF", save_all=True, append_images=images[1:], duration=delays, loop=0)
    return content.getvalue()


def _timed_pages(trace: Trace, style: Style) -> Iterator[tuple[Page, int]]:
    """Yield each page with the milliseconds that it takes to read its caption."""
    slides = deck(trace, style.labels)
    glides = style.layout == "sides" and is_small(trace.problem) and len(slides) <= MOST_GLIDES
    for slide in slides:
        yield _page(trace, slide, style), 1500 + 20 * len(slide.caption)
        is_choice = any(cell not in slide.marks.locked for cell in slide.marks.base)
        if glides and is_choice:
            yield from ((_page(trace, slide, style, share), 90) for share in GLIDE)
