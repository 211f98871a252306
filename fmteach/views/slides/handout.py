"""The worksheet on A4, and its solution, which is the walkthrough."""

from collections.abc import Iterator

from ...basics.errors import InputError
from ...core.trace import Trace
from .. import narration as say
from .. import walkthrough
from ..pictures.layouts import Style
from ..pictures.scene import is_small
from ..pictures.shapes import Marks
from ..statement import cost_matrix, statement
from ..tables.grid import MAX_GAIN_COLUMNS, Entry, Grid, narrow_move_grid
from . import typeset
from .deck import Slide
from .pages import Page, pdf_of
from .typeset import Region

A4 = (794, 1123)
LEFT, WIDE = 40, 714
TOP, BOTTOM = 36, 1090
INTRODUCTION = 176  # The height of the title, the problem and the balance criterion.
GUTTER = 16


def worksheet_pdf(trace: Trace, style: Style) -> bytes:
    if len(trace.problem.cells) > MAX_GAIN_COLUMNS or not is_small(trace.problem):
        raise InputError(
            f"a worksheet has a column for each cell, so its limit is {MAX_GAIN_COLUMNS} cells, "
            f"and this problem has {len(trace.problem.cells):,}."
        )
    numbers = range(1, len(trace.passes) + 1)
    return pdf_of(trace, (_worksheet(trace, number, style) for number in numbers))


def _worksheet(trace: Trace, number: int, style: Style) -> Page:
    problem, noun, grid = trace.problem, say.move_noun(trace), _empty_table(trace, number)
    begin = "Run" if number == 1 else f"From the result of pass {number - 1}, run"
    task = [
        "Name: ______________________________",
        f"{begin} one pass of {trace.algorithm.upper()}. Fill in a row for each {noun}: the "
        f"{say.force_names(trace)[2]} of every free cell, under its name; then what moves; "
        "then how things stand after it.",
    ]
    questions = [
        f"Number of {noun}s kept: ______",
        f"{problem.notation.sides[0]} after the pass: ______________________",
        "Cut after the pass: ______",
    ]
    table = Region(LEFT, 560, WIDE, min(380, 42 * (len(grid.rows) + 1)))
    facts = [*statement(problem, style.labels, algorithm=trace.algorithm), *say.rules_of(trace)]
    beside = Region(486, 96, 268, 370)
    title, matrix = walkthrough.title_of(trace, number), []
    if costs := cost_matrix(problem, trace.algorithm):
        above, beside = beside.split(200)
        matrix = list(typeset.table(costs, above._replace(height=190), 13))
    words = [
        *matrix,
        *typeset.paragraphs([title], Region(LEFT, 44, WIDE, 34), 22, bold=True),
        *typeset.paragraphs(facts, beside, 13),
        *typeset.paragraphs(task, Region(LEFT, 486, WIDE, 66), 13),
        *typeset.table(grid, table, 16, ruled=True),
        *typeset.paragraphs(questions, Region(LEFT, table.bottom + 16, WIDE, 96), 14),
    ]
    page = Page(*A4, words)
    # The start of a later pass is an answer, so the worksheet shows only the first.
    start = Slide("", "", [], number, problem.start)
    page.add_figure_of(trace, start, Region(LEFT, 88, 430, 390), style)
    return page


def _empty_table(trace: Trace, number: int) -> Grid:
    """Make a row for every cell, since how many moves the pass has is part of the answer."""
    header = narrow_move_grid(trace, number).header
    rows = len(trace.problem.cells) if trace.algorithm == "fm" else len(trace.passes[0].steps)
    blanks = [Entry("")] * (len(header) - 1)
    return Grid(header, [[Entry(move), *blanks] for move in range(1, rows + 1)])


def solution_pdf(trace: Trace, style: Style) -> bytes:
    numbers = range(1, len(trace.passes) + 1)
    return pdf_of(trace, (page for number in numbers for page in _solution(trace, number, style)))


def _solution(trace: Trace, number: int, style: Style) -> Iterator[Page]:
    """Set the stages in rows, three to a page, and then the table and the chart of Gm.

    For FM, up to 5 cells that is one page, and up to 8 cells two.
    """
    stages, result = walkthrough.iterations(trace, number), walkthrough.result(trace, number)
    columns = 3 if len(trace.problem.cells) <= 5 else 2
    if trace.algorithm == "kl":
        columns = 1  # The table of pairs stands beside the picture.
    if costs := cost_matrix(trace.problem, trace.algorithm):
        stages.insert(
            0,
            walkthrough.Stage(
                "The cost matrix", trace.problem.start, Marks(), None, "", pairs=costs
            ),
        )
    rows = [stages[first : first + columns] for first in range(0, len(stages), columns)]
    for first in range(0, len(rows) + 1, 3):
        page, top = Page(*A4), TOP
        if first == 0:
            _add_introduction(page, trace, number, style)
            top += INTRODUCTION
        for row, region in enumerate(Region(LEFT, top, WIDE, BOTTOM - top).rows(3, GUTTER), first):
            if row < len(rows):
                for stage, box in zip(rows[row], region.columns(columns, GUTTER), strict=False):
                    _add_stage(page, trace, stage, box, style)
            elif row == len(rows):
                table, chart, box = region.columns(3, GUTTER)
                _add_best_prefix(page, trace, number, table, chart)
                _add_stage(page, trace, result, box, style)
        yield page


def _add_introduction(page: Page, trace: Trace, number: int, style: Style) -> None:
    title, rest = Region(LEFT, TOP, WIDE, INTRODUCTION - 6).split(28)
    body, key = rest.split(rest.height - 27)
    text = f"{walkthrough.title_of(trace, number)}, solution"
    page.add_words(typeset.paragraphs([text], title, 18, bold=True))
    sections = walkthrough.introduction(trace, number, style)
    for (heading, lines), column in zip(sections, body.columns(3, GUTTER), strict=True):
        page.add_words(typeset.paragraphs(lines, _add_heading(page, heading, column), 11))
    page.add_words(typeset.paragraphs([walkthrough.key_to_marks(trace, style)], key, 9))


def _add_heading(page: Page, text: str, region: Region) -> Region:
    """Write a heading at the top of `region`, and return the room below it."""
    heading, rest = region.split(19)
    page.add_words(typeset.paragraphs([text], heading, 13, bold=True))
    return rest


def _add_stage(
    page: Page, trace: Trace, stage: walkthrough.Stage, region: Region, style: Style
) -> None:
    room = _add_heading(page, stage.title, region)
    words_height = 72 if room.width < WIDE / 3 else 52
    picture, rest = room.split(room.height - words_height - 60)
    table, words = rest.split(60) if stage.table else (rest, rest)
    if stage.pairs:
        above, words = room.split(room.height - words_height)
        picture, pairs = above.columns(2, GUTTER)
        if stage.table:
            table, pairs = pairs.split(80)
        page.add_words(typeset.table(stage.pairs, pairs, 11))
    page.add_picture(trace.problem, stage.side_a, stage.marks, picture, style)
    if stage.table:
        header, sides = stage.table.header, [1] if trace.algorithm == "kl" else []
        # The picture has the areas, and the marks stand for the status.
        forces = stage.table.columns([0, *sides, *range(len(header) - 4, len(header) - 1)])
        page.add_words(
            typeset.table(forces.transposed(), table._replace(height=table.height - 4), 11)
        )
    page.add_words(typeset.paragraphs([f"{stage.sentences} {stage.outcome}"], words, 10.5))


def _add_best_prefix(page: Page, trace: Trace, number: int, left: Region, right: Region) -> None:
    title, table, sentences = walkthrough.best_prefix(trace, number)
    page.add_words(typeset.table(table, _add_heading(page, title, left), 11))
    chart, words = right.split(right.height - 80)
    page.add_chart(trace, number, chart, 6.5)
    page.add_words(typeset.paragraphs([sentences], words, 10.5))
