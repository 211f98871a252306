"""A question as HTML that needs no script, and the tables and figures that go with it."""

from io import BytesIO
from typing import Any

from ...views.pictures.shapes import Marks
from ...views.pictures.svg import image_html, picture_image
from ...views.tables.grid import Grid
from ...views.tables.markup import html_text, to_html
from .posing import Posed
from .tries import Tries

FRAME = "border-left:4px solid #0072b2;padding:4px 12px"


def exhibit(thing: Any) -> str:
    """Text, a table or a figure as HTML. Anything else is shown as Python prints it."""
    if isinstance(thing, str):
        return f"<p>{html_text(thing)}</p>"
    if isinstance(thing, Grid):
        return to_html(thing)
    if hasattr(thing, "_repr_html_") and (html := thing._repr_html_()):
        return str(html)
    figure = getattr(thing, "figure", thing)  # Of an Axes.
    if not hasattr(figure, "savefig"):
        return f"<pre>{html_text(repr(thing))}</pre>"
    if hasattr(figure, "about"):
        data, metadata = figure._repr_mimebundle_()
        return image_html(data["image/png"], "png", figure.about, metadata["image/png"]["width"])
    figure.savefig(png := BytesIO(), format="png", dpi=100)
    return image_html(png.getvalue(), "png", "A figure", round(100 * figure.get_figwidth()))


def _picture(posed: Posed) -> str:
    if not (moment := posed.moment):
        return ""
    marks = Marks(locked=moment.now.locked, hide_cut=posed.hide_cut, hide_areas=True)
    about = " ".join(posed.netlist_in_words())
    return picture_image(moment.problem, moment.now.side_a, marks, posed.style, about)


def still_html(attempt: Tries, shown: str, afterwards: str) -> str:
    """Show the question and the student's answer. The right one is folded until they finish."""
    posed = attempt.posed
    offers = [
        f"{label or 'Choose from'}: {' · '.join(box.options)}"
        for label, box in posed.boxes.items()
        if box.noun == "choice"
    ]
    worked = exhibit(posed.worked) + afterwards
    if not attempt.finished:
        worked = f"<details><summary>Answer</summary>{worked}</details>"
    return (
        f'<div style="{FRAME}"><p><b>Question.</b> {html_text(posed.text)}</p>'
        f"{_picture(posed)}{shown}{''.join(map(exhibit, offers))}{_tried(attempt)}{worked}</div>"
    )


def _tried(attempt: Tries) -> str:
    if not attempt.entries:
        return ""
    boxes = attempt.posed.boxes
    row = {label: boxes[label].read(entry) for label, entry in attempt.entries[-1].items()}
    lines = [attempt.message, *(f"Hint: {hint}" for hint in attempt.hints_shown)]
    answer = f"<p><b>Your answer:</b> {html_text(attempt.posed.written(row))}</p>"
    return answer + "".join(map(exhibit, filter(None, lines)))
