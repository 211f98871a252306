"""What `fmteach trace` prints."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...basics.exact import show
from ...basics.table import csv_text
from ...core.trace import Trace
from ...problems.sheet import sheet_rows
from ...problems.trace_json import trace_lines
from .. import narration as say
from ..pictures.scene import printable
from ..statement import cost_matrix
from . import markup
from .grid import Grid, gain_grid, move_grid, narrow_move_grid, small_pair_grid
from .latex import latex_paragraph, to_latex

WRITERS: dict[str, tuple[Callable[[str], str], Callable[[Grid], str]]] = {
    "table": (printable, markup.to_text),
    "markdown": (markup.markdown_text, markup.to_markdown),
    "latex": (latex_paragraph, to_latex),
}


def report(trace: Trace, form: str, gains: bool = False) -> Iterator[str]:
    """The trace in pieces of text. With `gains`, each move's table of FS and TE comes too."""
    if form == "json":
        yield from trace_lines(trace)
    elif form == "csv":
        yield csv_text(sheet_rows(trace))
    else:
        yield "\n\n".join(filter(None, _paragraphs(trace, form, gains))) + "\n"


def _paragraphs(trace: Trace, form: str, gains: bool) -> Iterator[str]:
    words, table = WRITERS[form]

    def captioned(caption: str, grid: Grid) -> str:
        return to_latex(grid, caption) if form == "latex" else f"{words(caption)}\n\n{table(grid)}"

    yield words(say.heading(trace))
    yield "\n".join(map(words, say.rules_of(trace)))
    if gains and (costs := cost_matrix(trace.problem, trace.algorithm)):
        yield captioned("The cost matrix:", costs)
    for number, record in enumerate(trace.passes, 1):
        yield words(f"Pass {number} starts with cut {show(record.start_cut)}.")
        for move, step in enumerate(record.steps if gains else (), 1):
            noun = say.move_noun(trace)
            yield captioned(f"Before {noun} {move}:", gain_grid(trace, move, number))
            if step.pairs:
                yield captioned("The gain of each pair:", small_pair_grid(trace, move, number))
                yield words(say.explain_choice(trace, step))
                yield words(say.explain_update(trace, step, {}))
        yield table(_paper_grid(trace, number) if form == "latex" else move_grid(trace, number))
        ending = (say.explain_prefix(trace, record), say.explain_rollback(trace, record))
        yield "\n".join(map(words, ending))


def _paper_grid(trace: Trace, number: int) -> Grid:
    """Add the algorithm and the pass to the table's note, since a table is often pasted alone."""
    grid = narrow_move_grid(trace, number)
    return replace(grid, note=f"{grid.note} {say.ALGORITHMS[trace.algorithm]}, pass {number}.")
