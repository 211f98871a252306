"""Marks as HTML: the student's own table with its errors, and the picture at the first one."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..basics.exact import show
from ..problems.sheet import cell_of, column_name, is_gain
from ..views.pictures.layouts import DEFAULT_STYLE, Style
from ..views.pictures.shapes import Marks
from ..views.pictures.svg import picture_svg
from ..views.tables.markup import html_text
from .feedback import REVIEW, Feedback, place_name
from .scoring import percent


@cache
def _templates(package: str) -> Environment:
    """Load the templates of `package`, with the filters that show marks and problems."""
    environment = Environment(
        loader=PackageLoader(f"fmteach.{package}"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"percent": percent, "show": show, "heading": column_name}
    environment.filters |= {"place": place_name, "mark": mark_html}
    environment.filters["picture"] = lambda *what: Markup(picture_svg(*what))
    environment.filters["text"] = lambda text: _markup(str(text))
    return environment


def render(package: str, template: str, **values: Any) -> str:
    """Fill in a template of the subpackage "marking" or "homework"."""
    return _templates(package).get_template(template).render(values)


@lru_cache(1024)
def _markup(text: str) -> Markup:
    return Markup(html_text(text))


def mark_html(
    mark: Feedback, table: bool = True, verdict: bool = True, style: Style = DEFAULT_STYLE
) -> str:
    """Write a mark as HTML with inline styles, for a page or a notebook."""
    problem = mark.assessment.problem
    columns = mark.assessment.rubric.columns(problem)
    rows = list(_rows(mark, columns)) if table and mark.level != "score" else []
    scene = _first_error(mark) if mark.errors and mark.level == "full" else None
    values = {"problem": problem, "columns": columns, "rows": rows, "scene": scene, "mark": mark}
    page = render("marking", "mark.html", **values, verdict=verdict, style=style, review=REVIEW)
    return Markup(page)


def flags(mark: Feedback) -> dict[tuple[int, int, str], int]:
    """Number the errors by their pass, move and column. A carried entry gets the number 0."""
    numbered = [*((0, entry) for entry in mark.carried), *enumerate(mark.errors, 1)]
    return {(e["pass"], max(e["step"], 1), e["column"]): number for number, e in numbered}


def _rows(mark: Feedback, columns: list[str]) -> Iterator[tuple[int, int, list[Any]]]:
    found, flagged = mark.assessment, flags(mark)
    for number in range(1, found.path[-1].in_pass + 1):
        lines = found.rubric.lines(found.problem, found.answers, number)
        last = max((step for in_pass, step, _ in flagged if in_pass == number), default=0)
        for step, line in enumerate(lines + [{}] * (last - len(lines)), 1):
            entries = [(line.get(c, "")[:20], flagged.get((number, step, c))) for c in columns]
            yield number, step, entries


def _first_error(mark: Feedback) -> tuple[str, tuple[str, ...], Marks]:
    """Return a caption, side A and the marks for a picture of the first error."""
    error, netlist = mark.errors[0], mark.assessment.problem.netlist
    in_pass, move, column = error["pass"], error["step"], error["column"]
    record = mark.assessment.passes[in_pass - 1]
    if column == "keep":
        kept = record.after(error["expected"]).side_a
        return f"After the right rollback of pass {in_pass}.", kept, Marks()
    when, done = ("before", move - 1) if is_gain(column) or column == "moved" else ("after", move)
    now = record.after(min(done, len(record.steps)))
    cells = [c for step in record.steps[move - 1 : move] if error["given"] for c in step.moved]
    if cell := cell_of(column):
        cells = [cell]
    nets = [net.name for cell in cells for net in netlist.nets_of[cell]] if is_gain(column) else []
    noun = mark.assessment.rubric.terms.move
    caption = f"Your partition {when} {noun} {move} of pass {in_pass}. Dashed: cut net."
    if now.locked:
        caption += " Padlock: locked."
    if now.blocked:
        caption += " Pause sign: blocked for now."
    return caption, now.side_a, Marks(cells, now.locked, now.blocked, nets)
