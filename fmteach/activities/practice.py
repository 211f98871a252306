"""The practice widget, in which the student is the algorithm."""

from collections.abc import Iterable
from typing import Any

from ..basics.errors import one_of
from ..basics.exact import show
from ..core.netlist import Partition
from ..core.problem import Problem
from ..files import Given, algorithm_of, open_for
from ..homework.generator import random_problem
from ..problems.sheet import TERMS, gain_symbol
from ..views import assets
from ..views.narration import ALGORITHMS
from ..views.pictures.layouts import Style
from ..views.pictures.scene import shorten
from ..views.pictures.shapes import Marks
from ..views.pictures.svg import picture_image
from ..views.statement import cost_matrix, statement
from ..views.tables.grid import Entry, Grid
from ..views.tables.markup import html_text, to_html
from ..views.widget import Picture
from .board import Board, board_data, playable
from .drill import EXTRAS, Drill
from .hints import balance_rule
from .progress_file import History, ProgressFile, digest


class Practice(Board):
    """See `practice`."""

    _esm = assets.script("activities/static/board.js", "activities/static/practice.js")
    _css = assets.style("activities/static/board.css", "activities/static/practice.css")

    _purpose = "practise"

    def __init__(
        self,
        problem: Problem | None,
        seed: int | None,
        extras: list[str],
        style: Style,
        algorithm: str,
    ) -> None:
        self._progress, self._has_own_seeds = ProgressFile(), seed is not None
        self._seed = self._progress.read().next_seed if seed is None else seed
        self._is_generated = problem is None
        self._drill = Drill(
            problem or random_problem(self._seed, algorithm=algorithm), extras, algorithm=algorithm
        )
        self._extras, self._style = extras, style
        super().__init__()

    @property
    def problem(self) -> Problem:
        """The problem on the screen."""
        return self._drill.problem

    @property
    def tally(self) -> tuple[int, int]:
        """How many questions were answered at the first try, and how many were tried."""
        return sum(self._drill.first_try.values()), len(self._drill.first_try)

    def picture(self) -> Picture:
        from ..views.pictures.figures import draw_partition

        return draw_partition(self.problem, self.problem.start, self._marks(), style=self._style)

    def _marks(self) -> Marks:
        return Marks(hide_cut="cut" in self._extras, hide_areas="area" in self._extras)

    def _still_html(self) -> str:
        problem, drill = self.problem, self._drill
        html = picture_image(problem, drill.at.start, self._marks(), self._style)
        if not drill.first_try:
            return html
        columns = {"moved": "moved", "gain": problem.notation.gain, "G": "G"}
        if drill.algorithm == "fm":
            columns["area"] = problem.notation.area
        columns["cut"] = "cut"
        rows = [[Entry(row.get(name, "")) for name in columns] for row in drill.history()]
        right, tried = self.tally
        words = f"Right at the first try: {right} of {tried}. {drill.message}"
        return f"{html}{to_html(Grid(list(columns.values()), rows))}<p>{html_text(words)}</p>"

    def _actions(self) -> dict[str, Any]:
        names = ("check", "pick", "end", "next_pass", "hint", "undo", "copy_gains")
        actions = {name: getattr(self._drill, name) for name in names}
        return actions | {"keep": self._keep, "new": self._new}

    def _keep(self, moves: int) -> None:
        self._drill.keep(moves)
        if self._drill.stage == "done":
            self._progress.change(self._add_results)

    def _add_results(self, history: History) -> None:
        problem = digest(statement(self.problem, side_a=self._drill.at.start), self.problem.rules)
        for skill, is_right in self._drill.skills_shown().items():
            history.add_result(skill, problem, is_right)
        self._use_seed(history)

    def _use_seed(self, history: History) -> None:
        if self._is_generated and not self._has_own_seeds:
            history.use_seed(self._seed)

    def _new(self) -> None:
        unused = 0 if self._has_own_seeds else self._progress.read().next_seed
        self._seed, self._is_generated = max(self._seed + 1, unused), True
        self._progress.change(self._use_seed)
        cells, algorithm = min(9, max(6, len(self.problem.cells))), self._drill.algorithm
        problem = random_problem(
            self._seed, cells - cells % 2 if algorithm == "kl" else cells, algorithm=algorithm
        )
        problem = problem.replace(notation=self.problem.notation)
        self._drill = Drill(problem, self._extras, self._drill.copies_gains, algorithm)

    def _describe(self) -> dict[str, Any]:
        drill, problem = self._drill, self.problem
        at, done = drill.at, drill.stage == "done"
        noun = TERMS[drill.algorithm].move
        where = {"prefix": "best prefix", "done": "result"}.get(drill.stage)
        if drill.stage == "figures":
            where = f"{noun} {len(at.moves)}" if at.moves else "start"
        return self._picture_data() | {
            "key": f"{self._seed} {at.number} {at.moves} {bool(at.unanswered)}",
            "where": f"Pass {at.number}, {where or f'{noun} {len(at.moves) + 1}'}",
            "algorithm": drill.algorithm,
            "title": ALGORITHMS[drill.algorithm],
            "symbol": gain_symbol(problem, drill.algorithm),
            "picked": [problem.cells.index(cell) for cell in drill.picked],
            "tally": "First try: {} of {}".format(*self.tally),
            "stage": drill.stage,
            "gain": problem.notation.gain,
            "area": problem.notation.area,
            "unanswered": {figure: drill.label(figure) for figure in at.unanswered},
            "wrong": drill.wrong,
            "rows": self._free_cells(),
            "history": [{"moved": "start"} | row for row in drill.history()],
            "keep": at.keep,
            "locked": []
            if done
            else [problem.cells.index(cell) for cell in drill.record.now.locked],
            "lit": [i for i, net in enumerate(problem.nets) if net.name in drill.lit],
            "message": f"{drill.message} {self._progress.notice}".strip(),
            "copies_gains": drill.copies_gains,
            "tone": drill.tone,
            "may_undo": bool(drill.earlier),
        }

    def _picture_data(self) -> dict[str, Any]:
        """The picture and the netlist in writing, without any figure that is still to be given."""
        problem, at = self.problem, self._drill.at
        side_a = self._drill.record.now.side_a
        if at.keep is not None:
            side_a = self._drill.record.finish(at.keep).result
        data = board_data(problem, Partition(problem.netlist, side_a), self._style)
        left, cut, right = data["now"]["headings"]
        if "area" in at.unanswered:
            left, right = (f"side {side}" for side in problem.notation.sides)
        data["now"]["headings"] = [left, "" if "cut" in self._drill.hidden else cut, right]
        algorithm = self._drill.algorithm
        writing = statement(problem, self._style.labels, side_a, algorithm)
        if algorithm == "fm":
            return data | {"writing": [balance_rule(problem), *writing]}
        costs = cost_matrix(problem, algorithm)
        matrix = costs and [costs.header, *([entry.text for entry in row] for row in costs.rows)]
        return data | {"writing": writing, "matrix": matrix, "gauge": None}

    def _free_cells(self) -> list[dict[str, Any]]:
        at, record = self._drill.at, self._drill.record
        before = record.steps[-1].before.gains if record.steps else {}
        return [
            {
                "name": cell,
                "side": self.problem.notation.side(record.state.partition.side[cell]),
                "label": shorten(cell),
                "before": show(before[cell].gain) if before else "",
                "gain": show(forces.gain) if cell in at.solved else "",
            }
            for cell, forces in record.now.gains.items()
            if cell not in record.now.locked
        ]


def practice(
    problem: Given | None = None,
    *,
    seed: int | None = None,
    ask: str | Iterable[str] = (),
    layout: str = "graph",
    labels: str = "auto",
    algorithm: str | None = None,
    cliques: bool | str = False,
) -> Practice:
    """Be the algorithm: enter the gains, click the base cell, and choose the prefix to keep.

    Any valid tie is accepted. A wrong answer gets a hint, then the nets that matter, and then the
    answer. An answer that has been tried before does not count again.

    Parameters
    ----------
    problem : Problem, path or an example's name, optional
    seed : int, optional
        Random problems, for the "New problem" button or where none is given, count up from it.
        Without it, they are problems that the student has not had.
    ask : "all", or any of "window", "G", "area" and "cut"
        Figures to ask for as well, as an exam does. Each stays out of sight until it is given.
    layout, labels
        As for `draw`.
    algorithm : "fm" or "kl", optional
        By default FM, unless `problem` is a trace of Kernighan-Lin. A pass of that asks for the D
        values, each pair and its gain, G and the prefix.
    cliques : bool or "scaled"
        As for `run_kl`.

    Examples
    --------
    >>> fm.practice("five-cell", ask=["window", "cut"]).tally
    (0, 0)
    """
    style = Style(layout, labels)
    names = ask if isinstance(ask, Iterable) and not isinstance(ask, str) else [ask]
    extras = [one_of("figure", str(n).partition("(")[0], [*EXTRAS, "all"]) for n in names]
    chosen, algorithm = None, algorithm_of(problem, algorithm)
    if problem is not None:
        chosen = playable(open_for(algorithm, problem, cliques))
    return Practice(chosen, seed, list(EXTRAS) if "all" in extras else extras, style, algorithm)
