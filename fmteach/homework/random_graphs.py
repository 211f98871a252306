"""Random graphs on which a pass of Kernighan-Lin is worth doing by hand."""

import random
from collections.abc import Callable, Iterable
from itertools import combinations
from string import ascii_lowercase
from typing import TypeVar

from ..basics.errors import InputError, one_of
from ..core.kl import SwapState, kl_pass
from ..core.problem import Problem
from ..core.rules import Rules
from ..core.trace import Pass, Step
from ..marking.misconceptions import KL_MISCONCEPTIONS
from ..problems.run import graph_for_kl

T = TypeVar("T")
WEIGHTS = (1, 1, 1, 2, 2, 3)
MAX_TRIES = 2_000


def _highest_d_loses(step: Step) -> bool:
    """Check that no pair of cells with the highest D on each side is a best pair."""
    sums = [pair.gain + 2 * pair.joint for pair in step.pairs]
    return all(
        pair.gain < step.gain for pair, d in zip(step.pairs, sums, strict=True) if d == max(sums)
    )


FEATURES: dict[str, Callable[[Pass], bool]] = {
    "rollback": lambda first: 0 < first.keep < len(first.steps),
    "highest-d-loses": lambda first: any(map(_highest_d_loses, first.steps)),
}
# This list must never change, because a seed must give the same problem in every release.
DEFAULT_FEATURES = (
    *("rollback", "highest-d-loses", "edge-counted-once", "no-edge-term", "highest-d"),
    *("sign-flipped", "ignores-weights", "stale-gains", "no-factor-2", "stops-at-negative"),
    "no-rollback",
)


def random_graph(
    seed: int | str, cells: int, edges: int | None, features: Iterable[str] | None, rules: Rules
) -> Problem:
    """Make a connected, lightly weighted graph, with the first half of its cells in A."""
    if cells not in range(4, 27, 2):
        raise InputError(f"for Kernighan-Lin, cells must be even, from 4 to 26, not {cells!r}.")
    edges = 3 * cells // 2 if edges is None else edges
    if edges not in range(cells - 1, cells * (cells - 1) // 2 + 1):
        raise InputError(f"a connected graph of {cells} cells cannot have {edges!r} edges.")
    if isinstance(features, str):
        features = [features]
    known = [*FEATURES, *KL_MISCONCEPTIONS]
    wanted = [
        one_of("feature", f, known) for f in (DEFAULT_FEATURES if features is None else features)
    ]
    rng = random.Random(f"kl {seed}")
    for _ in range(MAX_TRIES):
        problem = graph_for_kl(_connected_graph(ascii_lowercase[:cells], edges, rules, rng))
        first = kl_pass(SwapState(problem, problem.start))
        if all(_has_feature(name, problem, first) for name in wanted):
            return problem
    raise InputError(
        f"no graph of this size was found with these features: {', '.join(wanted)}. "
        "Ask for more cells, or fewer features."
    )


def _has_feature(name: str, problem: Problem, first: Pass) -> bool:
    if name == "stops-at-negative" and first.steps[0].gain < 0:
        return False  # That mistake would give a blank sheet, which shows nothing.
    return FEATURES[name](first) if name in FEATURES else KL_MISCONCEPTIONS[name].shows_in(problem)


def shuffled(items: Iterable[T], rng: random.Random) -> list[T]:
    # Only `random()` is promised to give the same numbers in every version of Python.
    return sorted(items, key=lambda _: rng.random())


def _connected_graph(names: str, edges: int, rules: Rules, rng: random.Random) -> Problem:
    order, draw = shuffled(names, rng), rng.random
    tree = {tuple(sorted((order[i], order[int(i * draw())]))) for i in range(1, len(order))}
    others = shuffled((e for e in combinations(names, 2) if e not in tree), rng)
    nets = {"-".join(ends): ends for ends in sorted([*tree, *others[: edges - len(tree)]])}
    weights = {name: WEIGHTS[int(len(WEIGHTS) * draw())] for name in nets}
    return Problem(list(names), nets, list(names[: len(names) // 2]), weights=weights, rules=rules)
