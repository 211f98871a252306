"""Multilevel FM: coarsen the circuit, partition the coarsest level, and refine each finer one."""

from dataclasses import replace

import numpy as np

from ..basics.exact import Exact
from .coarsen import Layer, coarsen
from .control import Control
from .refine import Refiner
from .result import Level, Levels, Sides
from .starts import make_start, rebalanced
from .state import Policy
from .task import Task

COARSEST_STARTS = 16
COARSEST_PATIENCE = 50
PIN_BUDGET = 3  # The candidates at one level may together have this many times the circuit's pins.
MAX_CUT_RATIO = 1.15  # A candidate is dropped if its cut is more than this times the best cut.


def multilevel(task: Task, rng: np.random.Generator, parents: tuple[Sides, ...] = ()) -> Levels:
    """Coarsen and refine once. With `parents` this is a V-cycle, which starts from the first."""
    (*layers, coarsest), inherited = coarsen(task, rng, parents)
    if parents:
        tries = [Refiner(coarsest.graph, task.control).refine(inherited, coarsest.policy)]
    else:
        tries = try_many_starts(coarsest, rng, task.control)
    candidates = ranked([(level,) for level in tries], coarsest.policy)
    for layer in reversed(layers):
        candidates = uncoarsen(task, layer, candidates)
    *coarser, finest = candidates[0]
    if task.policy.distance(finest.area_a):  # Single moves did not reach the narrow window.
        sides = task.balanced(finest.sides, rng)
        balanced = Refiner(task.graph, task.control).refine(sides, task.policy)
        finest = replace(balanced, clusters=finest.clusters)
    return (*coarser, finest)


def try_many_starts(layer: Layer, rng: np.random.Generator, control: Control) -> list[Level]:
    """Run FM from many random starts, which is cheap on the coarsest circuit."""
    policy = layer.policy._replace(patience=COARSEST_PATIENCE, boundary_only=False)
    refiner, tries = Refiner(layer.graph, control), list[Level]()
    while len(tries) < COARSEST_STARTS and not (tries and control.is_out_of_time()):
        sides = make_start("random", layer.graph, policy, rng)
        balanced = rebalanced(layer.graph.areas, sides, policy, rng)
        tries.append(refiner.refine(sides if balanced is None else balanced, policy))
    return tries


def uncoarsen(task: Task, layer: Layer, candidates: list[Levels]) -> list[Levels]:
    """Give each cell of `layer` its cluster's side, and run FM, for the best `candidates`.

    Small layers keep several, because the best coarse cut does not always give the best final cut.
    """
    refiner, refined = Refiner(layer.graph, task.control), []
    affordable = PIN_BUDGET * (len(task.graph.pins) + 1) // (len(layer.graph.pins) + 1)
    for levels in candidates[: 1 if layer.graph is task.graph else affordable]:
        if levels[-1].cut > MAX_CUT_RATIO * candidates[0][-1].cut:
            break
        level = refiner.refine(levels[-1].sides[layer.clusters], layer.policy)
        refined.append((*levels, replace(level, clusters=layer.clusters)))
    return ranked(refined, layer.policy)


def ranked(candidates: list[Levels], policy: Policy) -> list[Levels]:
    """Sort by distance from the window, then by cut. Keep one of those that tie."""
    by_rank: dict[tuple[int, Exact], Levels] = {}
    for levels in candidates:
        by_rank.setdefault((policy.distance(levels[-1].area_a), levels[-1].cut), levels)
    return [by_rank[rank] for rank in sorted(by_rank)]
