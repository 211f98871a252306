"""The tables as pandas DataFrames that display in the textbook's style."""

from fractions import Fraction

import pandas as pd

from ...core.problem import Problem
from ...files import Given, open_given, open_trace
from ...problems.run import run_kl
from .grid import Grid, gain_grid, move_grid, pair_grid
from .markup import to_html

MAX_STYLED_ROWS = 200


class StyledTable(pd.DataFrame):
    """An ordinary DataFrame, styled for as long as it is unchanged."""

    _metadata = ["_grid", "_original"]  # noqa: RUF012

    def _repr_html_(self) -> str | None:
        grid, original = getattr(self, "_grid", None), getattr(self, "_original", None)
        if grid and len(self) <= MAX_STYLED_ROWS and original is not None and original.equals(self):
            return to_html(grid)
        return pd.DataFrame(self)._repr_html_()  # type: ignore[operator,no-any-return]


def as_table(grid: Grid, index: str | None = None) -> pd.DataFrame:
    values = [[float(v) if isinstance(v, Fraction) else v for v, _ in row] for row in grid.rows]
    frame = pd.DataFrame(values, columns=grid.header)
    table = StyledTable(frame.set_index(index) if index else frame)
    vars(table).update(_grid=grid, _original=pd.DataFrame(table, copy=True))
    return table


def move_table(trace: Given, pass_number: int | None = None) -> pd.DataFrame:
    """A row for each move: the gains before it, the base cell, and G, area(A) and the cut after.

    All passes are listed, unless `pass_number` picks one.

    >>> fm.move_table(fm.run_fm(fm.example("five-cell")), 1)["G"].tolist()
    [1, 0, 1, 1, 0]
    """
    return as_table(move_grid(open_trace(trace), pass_number))


def gain_table(trace: Given, step: int | str = 1, pass_number: int = 1) -> pd.DataFrame:
    """FS, TE, gain and status of every cell before move `step`, or at the pass's "result".

    >>> fm.gain_table(fm.run_fm(fm.example("five-cell")), step=2).loc["b", "status"]
    'blocked'
    """
    return as_table(gain_grid(open_trace(trace), step, pass_number), index="cell")


def pair_table(trace: Given, step: int = 1, pass_number: int = 1) -> pd.DataFrame:
    """The gain of every free pair before Kernighan-Lin's swap `step`, with the best marked.

    The rows are the free cells of A, and the columns those of B.

    >>> int(fm.pair_table(fm.run_kl(fm.example("kl-eight"))).loc["3", "5"])
    3
    """
    given = open_given(trace)
    grid = pair_grid(run_kl(given) if isinstance(given, Problem) else given, step, pass_number)
    return as_table(grid, index=grid.header[0])
