"""Everything the player needs, as plain data: it only looks things up and paints them.

Runs that differ by a choice among tied cells share many moves, so each move is stored once.
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Iterable, Sequence
from typing import Any

from ...basics.errors import InputError
from ...basics.exact import as_int_or_float, show
from ...core.netlist import Cell
from ...core.state import Move
from ...core.trace import Pass, Trace
from ...problems.run import run_algorithm
from .. import narration as say
from ..net_names import names_in_sentences
from ..pictures.layouts import LAYOUTS, Style
from ..pictures.picture_data import gauge_data, scene_data
from ..pictures.scene import MAX_CELLS, can_draw, is_small, shorten, too_large
from ..tables.grid import small_pair_grid
from .panels import ROWS_OF_LARGE, Panels
from .simple_sentences import best_point, coming_move, going_back

SCRIPTS = [f"views/player/{name}.js" for name in ("cursor", "panels", "player")]
EXTRAS = ("gains", "forces", "pairs", "gauge", "code", "buckets", "chart")


def usual_panels(trace: Trace) -> list[str]:
    """List the default panels: all, unless a picture of hundreds of cells needs the room."""
    is_large = can_draw(trace.problem) and len(trace.problem.cells) > MAX_CELLS
    return ["gauge", "chart"] if is_large else list(EXTRAS)


class Script:
    """The moves of a trace, and of as many of its what-if branches as are added."""

    def __init__(self, trace: Trace, labels: str) -> None:
        self.trace, self.problem, self.panels = trace, trace.problem, Panels(trace)
        self.labels, self.net_names = labels, names_in_sentences(self.problem.netlist, labels)
        self.net_number = {net.name: i for i, net in enumerate(self.problem.nets)}
        self.paths: list[tuple[Move, ...]] = [()]  # The moves that lead to each branch.
        self.traces: dict[int, Trace] = {}
        self.runs: dict[int, list[dict[str, Any]]] = {}
        self.parts: dict[str, int] = {}
        self.limit = len(trace.passes) if trace.passes[-1].keep else None
        self.may_branch = self._is_right()
        self.add_branch(0)

    def _is_right(self) -> bool:
        """Check that the trace is a run of the real algorithm, and not of a misconception."""
        if len(self.problem.cells) > MAX_CELLS:
            return False
        moves = [step.moved for record in self.trace.passes for step in record.steps]
        try:
            return self._run(moves) == self.trace
        except InputError:  # One of its moves was not among the best.
            return False

    def _run(self, moves: Sequence[Move]) -> Trace:
        return run_algorithm(self.trace.algorithm, self.problem, self.limit, moves)

    def add_branch(self, branch: int) -> None:
        path = self.paths[branch]
        trace = self._run(path) if branch else self.trace
        moves: list[Move] = []
        self.traces[branch] = trace
        self.runs[branch] = [
            {"part": self._pass(trace, record), "forks": self._forks(record, moves)}
            for record in trace.passes
        ]

    def add_branches(self, budget: int) -> None:
        """Add branches in the order that they are met, until they take `budget` characters."""
        while len(self.runs) < len(self.paths):
            if sum(map(len, self.parts)) + len(_compact(self.runs)) > budget:
                return
            self.add_branch(len(self.runs))

    def packed(self) -> str:
        """The script as JSON, deflated and in base 64. One move reads much like the last."""
        problem = self.problem
        settings = self.panels.settings() | {
            "title": say.heading(self.trace),
            "noun": say.move_noun(self.trace),
            "names": problem.cells,
            "labels": [shorten(cell) for cell in problem.cells],
            "called": [say.called(shorten(cell)) for cell in problem.cells],
            "gauge": None if self.trace.algorithm == "kl" else gauge_data(problem),
            "scenes": {},
            "runs": self.runs,
        }
        if can_draw(problem):
            layouts = LAYOUTS if is_small(problem) else LAYOUTS[:1]
            settings["scenes"] = {
                layout: scene_data(problem, Style(layout, self.labels)) for layout in layouts
            }
        else:
            settings["note"] = too_large(problem)
        if len(problem.cells) > MAX_CELLS:
            settings["caption"] = f"The best {ROWS_OF_LARGE} free cells"
        text = f'{_compact(settings)[:-1]},"parts":[{",".join(self.parts)}]}}'
        return b64encode(zlib.compress(text.encode())).decode()

    def _part(self, data: object) -> int:
        return self.parts.setdefault(_compact(data), len(self.parts))

    def _numbers(self, cells: Iterable[Cell]) -> list[int]:
        return [self.panels.number[cell] for cell in cells]

    def _forks(self, record: Pass, moves: list[Move]) -> dict[int, list[tuple[list[int], int]]]:
        """List the other moves of each tie with their branches, and add the pass to `moves`."""
        forks = {}
        for made, step in enumerate(record.steps):
            tied: list[Move] = [(pair.a, pair.b) for pair in step.pairs if pair.gain == step.gain]
            others = [move for move in tied or zip(step.tied) if move != step.moved]
            if self.may_branch and others:
                forks[made] = [(self._numbers(m), self._branch((*moves, m))) for m in others]
            moves.append(step.moved)
        return forks

    def _branch(self, path: tuple[Move, ...]) -> int:
        if path not in self.paths:
            self.paths.append(path)
        return self.paths.index(path)

    def _pass(self, trace: Trace, record: Pass) -> int:
        start, totals = set(record.start), [0, *(step.cumulative for step in record.steps)]
        summary = {
            "sides": ["A" if cell in start else "B" for cell in self.problem.cells],
            "moves": [self._move(trace, record, made) for made in range(len(record.steps))],
            "end": self.panels.state(record.after(len(record.steps)), None),
            "kept": self.panels.state(record.after(record.keep), None),
            "totals": list(map(as_int_or_float, totals)),
            "total_texts": list(map(show, totals)),
            "best": record.best,
            "keep": record.keep,
            "words": {
                "start": say.explain_start(trace, record.opening),
                "prefix": say.explain_prefix(trace, record),
                "rollback": say.explain_rollback(trace, record),
            },
            "simple": {"prefix": best_point(trace, record), "rollback": going_back(trace, record)},
        }
        return self._part(summary)

    def _move(self, trace: Trace, record: Pass, made: int) -> int:
        step = record.steps[made]
        before = self.panels.state(step.before, step)
        tied, changed = set(step.tied) - set(step.moved), say.changed_gains(step)
        move: dict[str, Any] = {
            "before": before,
            "base": self._numbers(step.moved),
            "tied": [row[0] for row in before["rows"] if self.problem.cells[row[0]] in tied],
            "lit": [self.net_number[name] for name in step.critical],
            "was": {self.panels.number[cell]: show(old) for cell, (old, _) in changed.items()},
            "words": {
                "gains": say.explain_gains(trace, step.before),
                "choice": say.explain_choice(trace, step),
                "move": say.explain_move(trace, step, made + 1),
                "update": say.explain_update(trace, step, self.net_names),
            },
            "simple": {"choice": coming_move(trace, step), "move": say.explain_move(trace, step)},
        }
        if step.pairs:
            grid = small_pair_grid(trace, made + 1, trace.passes.index(record) + 1, is_narrow=True)
            rows = [[(_short_entry(entry.text), entry.mark) for entry in row] for row in grid.rows]
            header = [shorten(name, 16) for name in grid.header]
            move["pairs"] = {"header": header, "rows": rows, "note": grid.note}
        return self._part(move)


def _short_entry(text: str) -> str:
    """Shorten an entry of the table of pairs. In a pair, shorten each name."""
    names = text.split(" ↔ ")
    return " ↔ ".join(map(shorten, names)) if len(names) == 2 else shorten(text, 16)


def _compact(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))
