"""Run `partition` with checked arguments: compile, run the seeded starts, and keep the best."""

import time
from dataclasses import replace

import numpy as np

from ..circuits.circuit import Circuit
from ..core.rules import Rules
from .cluster import find_clusters
from .coarsen import contract
from .compiled import announcing_compilation
from .control import Control, Options
from .evolve import POPULATION, anneal, evolve
from .graph import make_graph
from .multilevel import multilevel
from .refine import Refiner
from .result import Levels, NoBalanceError, Partitioning, Sides, in_true_weights
from .starts import make_start
from .state import Policy
from .task import Task, make_task

# For each method and effort: the pins of all starts together, and the largest number of starts.
START_BUDGETS = {
    ("fm", "fast"): (100_000, 32),
    ("fm", "best"): (10_000_000, 512),
    ("multilevel", "fast"): (1_000_000, 4),
    ("multilevel", "best"): (8_000_000, 64),
}


def run(circuit: Circuit, rules: Rules, options: Options, control: Control) -> Partitioning:
    with announcing_compilation(control.progress):
        task = make_task(circuit, rules, options.early_exit, control)
        _load_kernels(options)
    control.began = time.monotonic()  # The time limit does not include compilation.
    evolves = options.method == "multilevel" and options.effort == "best"
    kept, final_cuts = _run_starts(task, options, POPULATION if evolves else 1)
    levels = evolve(task, kept, np.random.default_rng([options.seed, 0, 1])) if evolves else kept[0]
    if task.policy.distance(levels[-1].area_a):
        raise NoBalanceError("FM reached no balanced partition from this start. Try another.")
    in_a, in_b = (circuit.area(levels[-1].sides == side) for side in (0, 1))
    levels = tuple(in_true_weights(level, circuit) for level in levels)
    cuts = tuple(map(circuit.weight, final_cuts))
    return Partitioning(circuit, circuit.window(rules), in_a, in_b, levels, cuts, control.seconds())


def run_with_no_empty_side(
    circuit: Circuit, rules: Rules, options: Options, control: Control
) -> Partitioning:
    """Do the same as `run`, but run again with a narrower window if a side is empty.

    The default window allows an empty side only if one cell has half the area or more. Then it
    allows every partition, so the result from the narrower window is valid too.
    """
    found = run(circuit, rules, options, control)
    if len(circuit.areas) < 2 or 0 < found.sides.sum() < len(circuit.areas):
        return found
    areas = circuit.areas if np.count_nonzero(circuit.areas) > 1 else np.ones_like(circuit.areas)
    narrower = rules.replace(window=(1, int(areas.sum()) - 1))
    again = run(replace(circuit, areas=areas, area_unit=1), narrower, options, control)
    in_a, in_b = (circuit.area(again.sides == side) for side in (0, 1))
    return replace(again, circuit=circuit, window=found.window, area_a=in_a, area_b=in_b)


def _run_starts(task: Task, options: Options, keep: int) -> tuple[list[Levels], list[int]]:
    """Run all the starts. Return the best `keep` of them, and the cut of each one."""

    def one_start(number: int) -> Levels:
        rng = np.random.default_rng([options.seed, number])
        if options.method == "fm":
            return flat_fm(task, options.start, rng)
        return multilevel(task, rng)

    starts = options.starts or _default_starts(len(task.graph.pins), options)
    kept: list[Levels] = []
    cuts: list[int] = []
    task.control.message = f"0 of {starts} starts done"
    for levels in task.control.map(one_start, range(starts)):
        cuts.append(int(levels[-1].cut))
        kept = sorted([*kept, levels], key=lambda levels: levels[-1].cut)[:keep]
        task.control.report(f"{len(cuts)} of {starts} starts", kept[0][-1].cut)
    return kept, cuts


def _default_starts(pins: int, options: Options) -> int:
    if not isinstance(options.start, str) or options.start == "area":
        return 1
    pins_in_all, most = START_BUDGETS[options.method, options.effort]
    affordable = pins_in_all // (pins + 1)
    return min(max(affordable - affordable % 2, 2), most)  # An even number uses two cores.


def _load_kernels(options: Options) -> None:
    """Run each kernel on two cells, so that it is compiled before the threads and clock start."""
    ones, rng = np.ones(2, np.int64), np.random.default_rng(0)
    graph = make_graph(np.array([0, 2], np.uint32), np.array([0, 1], np.uint32), ones, ones[:1])
    task = Task(graph, Policy(1, 1, 4), Control(), np.array([0, 1], np.uint8))
    flat_fm(task, options.start if isinstance(options.start, str) else "area", rng)
    if options.method == "multilevel":
        contract(graph, *find_clusters(graph, np.ones(2), graph.pins, 2, rng, task.control))
        if options.effort == "best":
            anneal(task, task.fallback, 1, 1, rng)


def flat_fm(task: Task, start: str | Sides, rng: np.random.Generator) -> Levels:
    """Run flat FM from one start. From the caller's own start, this is exactly textbook FM."""
    refiner = Refiner(task.graph, task.control)
    if not isinstance(start, str):
        return (refiner.refine(start, task.policy, allow_slack=False),)
    sides = task.balanced(make_start(start, task.graph, task.policy, rng), rng)
    return (refiner.refine(sides, task.policy),)
