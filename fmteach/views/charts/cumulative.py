"""The chart of the cumulative gain G."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...basics.exact import as_int_or_float, show
from ...basics.words import counted
from ...core.trace import Pass, Trace
from ...files import Given, open_trace
from ..narration import move_noun
from ..pictures.canvas import Canvas, check_fonts, literal
from ..pictures.scene import COLOURS, FONT, shorten, text_width

LINE_COLOUR = "#0072b2"


def plot_cumulative(trace: Given, pass_number: int = 1, *, ax: Axes | None = None) -> Figure | Axes:
    """G after each move of a pass, with its maximum, the prefixes that tie, and the one kept.

    >>> fm.plot_cumulative(fm.run_fm(fm.example("five-cell")))
    <Figure: G in pass 1, of which 4 moves are kept>
    """
    trace = open_trace(trace)
    if ax is None:
        return cumulative_figure(trace, pass_number)
    record, noun = trace.get_pass(pass_number), move_noun(trace)
    sums = [0, *(step.cumulative for step in record.steps)]
    totals = [as_int_or_float(total) for total in sums]
    keep = record.keep
    draw_curve(ax, totals, keep, f"keep {counted(keep, noun)}: G = {show(sums[keep])}")
    if keep:
        ax.axhline(totals[keep], color=COLOURS["cut"], linewidth=0.8, linestyle=":")
    if ties := [m for m in record.best if m != keep]:
        ring = {"markersize": 11, "markerfacecolor": "none", "color": COLOURS["cut"]}
        ax.plot(ties, [totals[keep]] * len(ties), "o", label="as high", **ring)  # type: ignore[arg-type]
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel=f"{noun}s made, m", facecolor="white")
    _name_the_moves(ax, trace, record)
    ax.margins(0.04, 0.15)
    ax.legend(
        loc="lower center",
        bbox_to_anchor=(0.5, 1),
        ncols=3,
        frameon=False,
        reverse=True,
        columnspacing=1,
    )
    return ax


def draw_curve(ax: Axes, totals: Sequence[float], keep: int, kept_label: str = "") -> None:
    """Draw G from 0 moves on: solid for the kept prefix, and dashed after it."""
    moves, dot = range(len(totals)), "o" if len(totals) <= 41 else ""
    ax.axhline(0, color="#999999", linewidth=0.8)
    ax.axvspan(0, keep, color=COLOURS["A"], alpha=0.3, linewidth=0)
    ax.plot(moves[keep:], totals[keep:], f"{dot}--", color=COLOURS["uncut"], ms=4, label="undone")
    ax.plot(moves[: keep + 1], totals[: keep + 1], f"{dot}-", color=LINE_COLOUR, ms=5)
    if kept_label:
        ax.plot(keep, totals[keep], "*", ms=16, color=COLOURS["cut"], label=kept_label, zorder=3)
    ax.set_ylabel("$G_m$")
    ax.spines[["top", "right"]].set_visible(False)


def cumulative_figure(trace: Trace, pass_number: int) -> Canvas:
    keep = trace.get_pass(pass_number).keep
    kept = f"{counted(keep, move_noun(trace))} {'is' if keep == 1 else 'are'} kept"
    figure = Canvas(600, 290, f"G in pass {pass_number}, of which {kept}", layout="constrained")
    plot_cumulative(trace, pass_number, ax=figure.add_subplot())
    return figure


def _name_the_moves(ax: Axes, trace: Trace, record: Pass) -> None:
    """Write the cell that moved under the number of each move, if there is room."""
    names = ["↔".join(map(shorten, step.moved)) for step in record.steps]
    texts = ["0", *(f"{m}\n({name})" for m, name in enumerate(names, 1))]
    size = ax.get_xticklabels()[0].get_fontsize()
    widest = max(text_width(line) for text in texts for line in text.split("\n")) / FONT
    points_per_move = 72 * ax.bbox.width / ax.figure.dpi / (len(texts) + 0.5)
    if 1.1 * widest * float(size) > points_per_move:
        return
    check_fonts(trace.problem)
    styles = list(map(literal, texts))
    ax.set_xticks(range(len(texts)), [style.pop("text") for style in styles])
    for tick, style in zip(ax.get_xticklabels(), styles, strict=True):
        tick.set(**style)
    noun = move_noun(trace)
    ax.set_xlabel(f"{noun}s made, m (and the {'cells' if noun == 'swap' else 'cell'} moved)")
