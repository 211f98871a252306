"""Random problems that show the main features of FM, and are about equally hard."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from string import ascii_lowercase

from ..basics.errors import InputError, one_of, suggestion
from ..core.fm import fm_pass
from ..core.netlist import Cell
from ..core.problem import Problem
from ..core.rules import Rules
from ..core.state import PassState
from ..core.trace import Pass, Step
from ..marking.misconceptions import MISCONCEPTIONS
from .random_graphs import random_graph, shuffled
from .trial_pass import TrialPasses

USUAL_CELLS = {"fm": 7, "kl": 8}
MAX_PINS = 4  # Of one net.
STARTS_PER_NETLIST = 8
MAX_TRIED_CELLS = 3_000  # Netlists × cells, which bounds the time taken to refuse a request.


def _passes_over_blocked(step: Step) -> bool:
    return any(step.before.gains[cell].gain > step.gain for cell in step.before.blocked)


FEATURES: dict[str, Callable[[Pass], bool]] = {
    "blocked": lambda first: any(map(_passes_over_blocked, first.steps)),
    "negative": lambda first: any(step.gain < 0 for step in first.steps[: min(first.best)]),
    "rollback": lambda first: 0 < max(first.best) < len(first.steps),
}
# This list must never change, because a seed must give the same problem in every release.
DEFAULT_FEATURES = (
    *("blocked", "negative", "rollback", "sign-flipped", "no-retention", "every-cut-net"),
    *("stale-gains", "ignores-balance", "blocked-is-locked", "moves-locked"),
    *("stops-at-negative", "no-rollback", "best-single-gain"),
)


def random_problem(
    seed: int | str = 0,
    cells: int | None = None,
    *,
    nets: int | None = None,
    pins: int | None = None,
    weighted: bool = False,
    features: Iterable[str] | None = None,
    rules: Rules | None = None,
    algorithm: str = "fm",
) -> Problem:
    """A connected problem whose first pass moves every cell. The same arguments give the same one.

    Parameters
    ----------
    seed : int or str
    cells : int, optional
        From 4 to 26, and by default 7. Under six are too few for the default features.
    nets, pins : int, optional
        By default one net more than there are cells, and two pins a net with a few to spare.
    weighted : bool
        Give a third of the nets a weight of 2 or 3.
    features : list of str, optional
        What the first pass must have: "blocked" (a best cell that balance blocks), "negative" (a
        negative gain in the kept prefix), "rollback", and the id of any misconception that must
        lead to a wrong sheet. By default, all three and the common misconceptions.
    rules : Rules, optional
    algorithm : "fm" or "kl"
        For Kernighan-Lin it is a lightly weighted graph, by default of 8 cells and 12 nets. Its
        features are "rollback", "highest-d-loses" (a step at which the two highest D values are
        not the best pair) and the ids of its misconceptions. By default it has them all.

    Examples
    --------
    >>> fm.random_problem(seed=1)
    <Problem: 7 cells, 8 nets, 4 ≤ area(A) ≤ 12>
    """
    one_of("algorithm", algorithm, USUAL_CELLS)
    cells = USUAL_CELLS[algorithm] if cells is None else cells
    if algorithm == "kl":
        if pins is not None:
            raise InputError("every net of a graph has two pins, so give nets and not pins.")
        return random_graph(seed, cells, nets, features, rules or Rules())
    if features is None:
        features = [*DEFAULT_FEATURES, *(["ignores-weights"] if weighted else [])]
    wanted = [features] if isinstance(features, str) else list(features)
    return _random_netlist(seed, cells, nets, pins, weighted, wanted, rules)


def _random_netlist(
    seed: int | str,
    cells: int,
    nets: int | None,
    pins: int | None,
    weighted: bool,
    wanted: list[str],
    rules: Rules | None,
) -> Problem:
    sizes = _net_sizes(cells, nets, pins)
    _check_features(wanted, sizes, weighted)
    rng = random.Random(str(seed))
    names = ascii_lowercase[:cells]
    areas = [1 + (i // 2) % 4 for i in range(cells)]  # 1, 1, 2, 2, 3, 3, 4, 4, ...
    net_weights = [2 + i % 2 if weighted and i < len(sizes) / 3 else 1 for i in range(len(sizes))]
    for _ in range(MAX_TRIED_CELLS // max(cells, 8)):
        if not (netlist := _random_nets(names, sizes, rng)):
            continue
        weights = {f"N{i}": weight for i, weight in enumerate(shuffled(net_weights, rng), 1)}
        sized = dict(zip(names, shuffled(areas, rng), strict=True))
        problem = Problem(sized, netlist, (), weights=weights, rules=rules)
        if found := _with_random_start(problem, wanted, rng):
            return found
    raise InputError(
        f"no problem of {cells} cells, {len(sizes)} nets and {sum(sizes)} pins was found with "
        f"these features: {', '.join(wanted) or 'none'}. Ask for more cells, fewer nets or pins, "
        "a wider window, or fewer features."
    )


def _with_random_start(problem: Problem, wanted: list[str], rng: random.Random) -> Problem | None:
    trials = TrialPasses(problem)
    # The order changes nothing, but the last ones fail most often.
    mistakes = [MISCONCEPTIONS[name] for name in reversed(wanted) if name not in FEATURES]
    for _ in range(STARTS_PER_NETLIST):
        cells = shuffled(problem.cells, rng)
        half = (len(cells) + 1) // 2 if rng.random() < 0.5 else len(cells) // 2
        if _has_features(trials, cells[:half], wanted):
            found = problem.replace(start=cells[:half])
            if all(mistake.shows_in(found) for mistake in mistakes):
                return found
    return None


def _net_sizes(cells: int, nets: int | None, pins: int | None) -> list[int]:
    if not isinstance(cells, int) or not 4 <= cells <= len(ascii_lowercase):
        raise InputError(f"a random problem has from 4 to 26 cells, not {cells!r}.")
    nets = (cells + 1 if cells > 5 else cells) if nets is None else nets
    if not isinstance(nets, int) or not 1 <= nets <= 2 * cells:
        raise InputError(f"{cells} cells take from 1 to {2 * cells} nets, not {nets!r}.")
    pins = 2 * nets + cells // 3 if pins is None else pins
    fewest = max(2 * nets, cells + nets - 1)
    if not isinstance(pins, int) or not fewest <= pins <= MAX_PINS * nets:
        raise InputError(
            f"{nets} nets of 2 to {MAX_PINS} pins cannot connect {cells} cells with {pins!r} pins. "
            f"They need at least {fewest} pins and hold at most {MAX_PINS * nets}."
        )
    return [pins // nets + (1 if i < pins % nets else 0) for i in range(nets)]


def _check_features(wanted: list[str], sizes: list[int], weighted: bool) -> None:
    known = [*FEATURES, *MISCONCEPTIONS]
    for feature in wanted:
        if feature not in known:
            raise InputError(f'there is no feature "{feature}".{suggestion(feature, known)}')
    if "ignores-weights" in wanted and not weighted:
        raise InputError("ignores-weights shows only where nets have weights. Ask for weighted.")
    if "every-cut-net" in wanted and max(sizes) < 3:
        raise InputError("every-cut-net shows only on a net of three pins. Ask for more pins.")


def _random_nets(cells: Sequence[Cell], sizes: list[int], rng: random.Random) -> list[list[Cell]]:
    """Make connected nets of these sizes, or none if this try fails.

    No two nets share two cells, and pins are spread over the cells, so that drawings are clean.
    """
    degree = dict.fromkeys(cells, 0)
    joined: set[tuple[Cell, Cell]] = set()
    nets = []
    for size in sizes:
        net: list[Cell] = []
        for cell in sorted(cells, key=lambda cell: degree[cell] + 3 * rng.random()):
            if len(net) < size and not any((min(cell, c), max(cell, c)) in joined for c in net):
                net.append(cell)
                degree[cell] += 1
        if len(net) < size:
            return []
        joined.update(combinations(sorted(net), 2))
        nets.append(sorted(net))
    reached = {cells[0]}
    for _ in cells:
        reached.update(*(pair for pair in joined if reached.intersection(pair)))
    return sorted(nets) if len(reached) == len(cells) else []


def _has_features(trials: TrialPasses, start: list[Cell], wanted: list[str]) -> bool:
    problem = trials.problem
    if not problem.window.holds(problem.netlist.area(start)):
        return False
    if "negative" in wanted and not trials.keeps_a_loss(start):
        return False
    first = fm_pass(PassState(problem, start))
    if "stops-at-negative" in wanted and first.steps and first.steps[0].gain < 0:
        return False  # That mistake would give a blank sheet, which shows nothing.
    complete = len(first.steps) == len(problem.cells)
    return complete and all(FEATURES[name](first) for name in wanted if name in FEATURES)
