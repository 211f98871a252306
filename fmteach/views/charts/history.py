"""Charts for real circuits: how a run went, and how time grows with size."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter, StrMethodFormatter

from ...basics.errors import InputError
from ...basics.exact import Exact, show
from ..pictures.canvas import Canvas
from ..pictures.scene import COLOURS
from .cumulative import LINE_COLOUR, draw_curve


def plot_history(result: Any, pass_number: int = 1) -> Figure:
    """The cut after each pass of what `partition` returned, and G after each move of one pass.

    >>> fm.plot_history(fm.partition(fm.random_circuit(500), method="fm", progress=False))
    <Figure: the cut after each pass, and G in pass 1>
    """
    if not hasattr(result, "cuts"):
        raise InputError(
            "this chart is for what fm.partition returns. A trace has plot_cumulative."
        )
    if pass_number not in range(1, len(result.passes) + 1):
        raise InputError(f"there is no pass {pass_number}: the run has {len(result.passes)}.")
    about = f"the cut after each pass, and G in pass {pass_number}"
    figure = Canvas(860, 310, about, layout="constrained")
    left, right = figure.subplots(1, 2)
    _plot_cuts(left, result.cuts, pass_number)
    _plot_pass(right, result.passes[pass_number - 1], pass_number)
    for ax in (left, right):
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5], integer=True, min_n_ticks=1))
            axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        _finish(ax)
    return figure


def plot_scaling(seconds: Mapping[str, Mapping[int, float]]) -> Figure:
    """Times against pins on logarithmic axes, beside a line of time in proportion to pins.

    >>> fm.plot_scaling({"reading": {1000: 0.002, 10_000: 0.021}})
    <Figure: time against pins>
    """
    points = sorted(point for series in seconds.values() for point in series.items())
    if not points or min(map(min, points)) <= 0:
        raise InputError('give times above 0, such as {"reading": {1000: 0.002}}.')
    figure = Canvas(600, 340, "time against pins", layout="constrained")
    ax = figure.add_subplot()
    styles = cycle([(LINE_COLOUR, "o-"), (COLOURS["cut"], "s-"), (COLOURS["fs"], "^-")])
    for (label, series), (colour, marks) in zip(seconds.items(), styles, strict=False):
        pins = sorted(series)
        shown = " " + str(label).replace("$", r"\$")  # A legend skips a label that starts with _.
        ax.loglog(pins, [series[n] for n in pins], marks, color=colour, label=shown)
    ends = np.array([points[0][0], points[-1][0]])
    ax.loglog(ends, ends / ends[0] * points[0][1] / 2, ":", color=COLOURS["uncut"], label="linear")
    ax.set(xlabel="pins", ylabel="seconds")
    ax.xaxis.set_minor_formatter(NullFormatter())
    _finish(ax)
    return figure


def amount(value: Exact) -> str:
    """Write a cut or a gain: a fraction exactly, and a whole number with commas, as 1,500."""
    return f"{value:,}" if value == int(value) else show(value)


def _plot_cuts(ax: Axes, cuts: tuple[Any, ...], marked: int) -> None:
    label = f"cut {amount(cuts[0])} → {amount(cuts[-1])}"
    ax.plot(cuts, "o-", color=LINE_COLOUR, markersize=4, label=label, clip_on=False)
    ax.plot(marked, cuts[marked], "*", markersize=14, color=COLOURS["cut"], label=f"pass {marked}")
    ax.set(xlabel="passes made", ylabel="cut", ylim=(0, 1.08 * max(*cuts, 1)))


def _plot_pass(ax: Axes, record: Any, number: int) -> None:
    totals, keep = np.append(0, record.cumulative).tolist(), record.keep
    moves = "1 move" if keep == 1 else f"{keep:,} moves"
    draw_curve(ax, totals, keep, f"keep {moves}: G = {amount(totals[keep])}")
    ax.set_xlabel(f"moves made in pass {number}, m")
    ax.margins(0.04, 0.08)


def _finish(ax: Axes) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
