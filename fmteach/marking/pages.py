"""Marks as HTML: the student's own table with its errors, and the picture at the first one."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..basics.exact import show
from ..views.pictures.layouts import DEFAULT_STYLE, Style
from ..views.pictures.shapes import Marks
from ..views.pictures.svg import picture_svg
from ..views.tables.markup import html_text
from .feedback import REVIEW, Feedback
from .misconceptions import MISCONCEPTIONS
from .rubric import group_of
from .wording import column_name, percent, place_name


@cache
def templates(package: str) -> Environment:
    """The templates of `package`, with the filters that show marks and problems."""
    environment = Environment(
        loader=PackageLoader(package),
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
    environment.globals["ideas"] = MISCONCEPTIONS
    return environment


@lru_cache(1024)
def _markup(text: str) -> Markup:
    return Markup(html_text(text))


def mark_html(
    mark: Feedback, table: bool = True, verdict: bool = True, style: Style = DEFAULT_STYLE
) -> str:
    """A fragment with inline styles, which suits a page and a notebook alike."""
    problem = mark.assessment.problem
    columns = mark.assessment.rubric.columns(problem)
    rows = list(_rows(mark, columns)) if table and mark.level != "score" else []
    scene = _first_error(mark) if mark.errors and mark.level == "full" else None
    values = {"problem": problem, "columns": columns, "rows": rows, "scene": scene}
    page = templates("fmteach.marking").get_template("mark.html")
    return Markup(page.render(values, mark=mark, verdict=verdict, style=style, review=REVIEW))


def flags(mark: Feedback) -> dict[tuple[int, int, str], int]:
    """By pass, move and column: the number of each error, and 0 for each carried entry."""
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
    """A caption, side A and the marks of the partition that the first error is about."""
    error, problem = mark.errors[0], mark.assessment.problem
    record, column, move = (
        mark.assessment.passes[error["pass"] - 1],
        error["column"],
        error["step"],
    )
    if column == "keep":
        kept = record.after(error["expected"]).side_a
        return f"After the right rollback of pass {error['pass']}.", kept, Marks()
    after = group_of(column) not in ("gains", "gain", "moved")
    now = record.after(min(move - (not after), len(record.steps)))
    cells = [column[len("gain(") : -1]] if group_of(column) == "gains" else []
    cells = cells or [step.cell for step in record.steps[move - 1 : move] if error["given"]]
    lit = [net.name for c in cells for net in problem.netlist.nets_of[c] if column[:4] == "gain"]
    caption = (
        f"Your partition {'after' if after else 'before'} move {move} of pass {error['pass']}."
    )
    key = " Dashed: cut net."
    if now.locked:
        key += " Padlock: locked."
    if now.blocked:
        key += " Pause sign: blocked for now."
    return caption + key, now.side_a, Marks(cells, now.locked, now.blocked, lit)
