"""The ready-made questions by name, and fresh problems on which each is worth asking."""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ...basics.errors import InputError
from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.rules import Rules
from ...core.trace import Trace
from ...homework.generator import random_problem
from ...problems.run import run_fm, run_kl
from . import fm_topics, kl_topics
from .moment import Moment

MOST_PROBLEMS = 300
RATIOS = ["0.5", "0.4", "0.6", "0.25", "0.75"]


def _wide_cut_net(at: Moment) -> bool:
    return any(len(net.cells) > 2 and at.partition.is_cut(net) for net in at.problem.nets)


def _best_is_blocked(at: Moment) -> bool:
    return any(at.now.gains[cell].gain > at.step.gain for cell in at.now.blocked)


def _rolls_back(at: Moment) -> bool:
    gains = [step.gain for step in at.first.steps]
    return 0 < at.first.keep < len(gains) and gains.index(max(gains)) + 1 not in at.first.best


def _changes_several(at: Moment) -> bool:
    return len({c.cell for c in at.step.changes if c.cell not in at.step.after.locked}) > 2


def _best_cells_are_joined(at: Moment) -> bool:
    return any(pair.gain + 2 * pair.joint > at.step.gain for pair in at.step.pairs)


class Topic(NamedTuple):
    parts: Callable[[Moment, Sequence[Cell]], dict[str, Any]]
    skill: str
    is_worth: Callable[[Moment], bool]  # Would the usual mistake show here?
    steps: tuple[int, ...] = (1,)  # Those that a fresh question may be about.
    algorithm: str = "fm"


TOPICS = {
    "cut-nets": Topic(fm_topics.cut_nets, "cut", _wide_cut_net),
    "cut": Topic(fm_topics.cut, "cut", _wide_cut_net),
    "gains": Topic(fm_topics.gains, "gains", _wide_cut_net),
    "window": Topic(fm_topics.window, "balance", lambda at: at.problem.window.low >= 0),
    "blocked": Topic(fm_topics.blocked, "balance", lambda at: bool(at.now.blocked)),
    "base": Topic(fm_topics.base, "base", _best_is_blocked, (2, 3)),
    "tie": Topic(fm_topics.tie, "base", lambda at: len(at.step.tied) > 1),
    "keep": Topic(fm_topics.keep, "prefix", _rolls_back),
    "pass": Topic(fm_topics.whole_pass, "pass", _rolls_back),
    "counts": Topic(fm_topics.counts, "update", _changes_several, (1, 2)),
    "update": Topic(fm_topics.update, "update", _changes_several, (1, 2)),
    "d": Topic(kl_topics.d_values, "kl-d", lambda _at: True, algorithm="kl"),
    "swap": Topic(kl_topics.swap, "kl-swap", _best_cells_are_joined, algorithm="kl"),
    "d-update": Topic(kl_topics.d_update, "kl-update", _changes_several, algorithm="kl"),
}


def fresh_moment(wanted: Topic, seed: int, step: int | None) -> Moment:
    """A moment of a generated problem. The same seed gives the same one."""
    for trace in _traces(wanted, seed):
        made = range(1, len(trace.passes[0].steps) + 1)
        for number in wanted.steps if step is None else [step]:
            if number in made and wanted.is_worth(moment := Moment(trace, number)):
                return moment
    raise InputError(f"no generated problem suits this question at step {step}. Leave step out.")


def _traces(wanted: Topic, seed: int) -> Iterator[Trace]:
    for attempt in range(MOST_PROBLEMS):
        name = f"question {seed}.{attempt}"
        if wanted.algorithm == "kl":
            graph = random_problem(name, 6, nets=8, pins=16, weighted=True, features=[])
            nets = {net.name: net.cells for net in graph.nets}
            weights = {net.name: net.weight for net in graph.nets}
            yield run_kl(Problem(graph.cells, nets, graph.start, weights=weights), 1)
        elif wanted.parts is fm_topics.window:
            draw = random.Random(name).random
            areas = {cell: 1 + int(6 * draw()) for cell in "abcde"}
            yield run_fm(
                Problem(areas, [], rules=Rules(ratio=RATIOS[int(len(RATIOS) * draw())])), 1
            )
        elif wanted.parts is fm_topics.tie:
            rule = ["balance", "last", "first"][seed % 3]
            yield run_fm(random_problem(name, 6, features=[]), 1, tie=rule)
        else:
            yield run_fm(random_problem(name, 6, features=[]), 1)
