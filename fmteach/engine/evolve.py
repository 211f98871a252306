"""Search for `effort="best"`: a genetic algorithm on a population of multilevel partitions.

Work is counted in steps and never in seconds, so that a seed always gives the same result. One step
is about the work of trying to move one cell.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from .compiled import kernel
from .graph import Graph
from .moves import count_gains, move
from .multilevel import multilevel
from .refine import Refiner
from .result import Amounts, Levels, Sides
from .state import LOCKED, Policy, State
from .task import Task

POPULATION = 12
CHILDREN_PER_GENERATION = 8
MAX_GENERATIONS = 40
MAX_STEPS = 8e9  # For all the children together.
MAX_ANNEALING_STEPS = 1e8  # For one child. Many short runs are better than a few long ones.
START_TEMPERATURES = (0.3, 0.7)  # The lowest changes a parent little, and the highest very much.
END_TEMPERATURE = 0.1  # Temperatures are in units of the median net weight.
PINS_BETWEEN_CHECKS = 2_000_000
# At temperature T, a move that raises the cut by L is made with probability exp(-L / T).
# That is the same as L < T × x, where x is a random one of these numbers.
EXPONENTIAL_SAMPLES = -np.log((np.arange(4096) + 0.5) / 4096)


class Member(NamedTuple):
    cut: int
    cut_nets: Amounts
    levels: Levels


def evolve(task: Task, starts: list[Levels], rng: np.random.Generator) -> Levels:
    population, work = [make_member(task, levels) for levels in starts], 0.0
    for generation in range(MAX_GENERATIONS):
        parents = sorted(population, key=lambda one: one.cut)
        done = max(work / MAX_STEPS, generation / MAX_GENERATIONS)
        if done > 1 or parents[0].cut == 0 or task.control.is_out_of_time():
            break
        task.control.report(f"{done:.0%} of the V-cycles", parents[0].cut)
        rngs = rng.spawn(CHILDREN_PER_GENERATION)
        for child, steps in task.control.map(partial(make_child, task, parents), rngs):
            add_child(population, child)
            work += steps
    return min(population, key=lambda one: one.cut).levels


def make_child(task: Task, parents: list[Member], rng: np.random.Generator) -> tuple[Member, float]:
    """Anneal a parent, and combine that with a parent in a V-cycle. Also count the steps."""
    cells, pins = len(task.graph.areas), len(task.graph.pins)
    # Taking the lower of two random ranks makes better parents more likely.
    mother, father = (parents[rng.integers(len(parents), size=2).min()] for _ in range(2))
    mate = mother if rng.random() < 0.5 else father
    sweeps = int(min(MAX_ANNEALING_STEPS / max(cells, pins / 8), cells / 2))
    hottest = rng.uniform(*START_TEMPERATURES)
    annealed, moves = anneal(task, mother.levels[-1].sides, hottest, sweeps, rng)
    levels = multilevel(task, rng, (annealed, mate.levels[-1].sides))
    work = sweeps * cells + 10 * moves * pins / cells + 150 * sum(level.pins for level in levels)
    return make_member(task, levels), work


def add_child(population: list[Member], child: Member) -> None:
    """Replace the most similar member that is no better than `child`, to keep variety."""

    def difference(place: int) -> int:
        return len(np.setxor1d(population[place].cut_nets, child.cut_nets, assume_unique=True))

    if no_better := [place for place, one in enumerate(population) if one.cut >= child.cut]:
        population[min(no_better, key=difference)] = child


def make_member(task: Task, levels: Levels) -> Member:
    on_b = np.append(0, np.cumsum(levels[-1].sides[task.graph.pins], dtype=np.int64))
    count, size = np.diff(on_b[task.graph.net_start]), np.diff(task.graph.net_start)
    return Member(int(levels[-1].cut), np.flatnonzero((count > 0) & (count < size)), levels)


def anneal(
    task: Task, sides: Sides, hottest: float, sweeps: int, rng: np.random.Generator
) -> tuple[Sides, int]:
    """Run simulated annealing on `sides`. Return the new sides and the number of moves made."""
    graph, refiner, moves = task.graph, Refiner(task.graph, task.control), 0
    refiner.sides[:] = sides
    refiner.state.cells["place"] = LOCKED  # Locked cells stay out of the buckets, which saves time.
    count_gains(graph, refiner.state)
    policy = task.policy.widened(int(np.median(graph.areas)))
    weight = np.median(graph.weights) if len(graph.weights) else 1
    batch = max(min(sweeps // 32, PINS_BETWEEN_CHECKS // (len(graph.pins) + 1)), 1)
    for temperature in np.linspace(hottest, END_TEMPERATURE, sweeps // batch):
        task.control.stop_if_cancelled()
        if task.control.is_out_of_time():
            break
        losses = (EXPONENTIAL_SAMPLES * temperature * weight).astype(np.int64)
        moves += sweep(graph, refiner.state, policy, losses, int(rng.integers(2**62)), batch)
    return refiner.sides.copy(), moves


@kernel
def sweep(
    graph: Graph, state: State, policy: Policy, losses: Amounts, seed: int, times: int
) -> int:
    """Move each cell if its loss is at most a random one of `losses`. Count the moves made."""
    status, moves, bits = state.status[0], 0, np.uint64(seed)
    for _ in range(times):
        for number in range(len(graph.areas)):
            cell = state.cells[number]
            # This is Knuth's linear congruential generator. Its top 12 bits choose the loss.
            bits = bits * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
            if -cell.gain <= losses[bits >> np.uint64(52)]:
                area = status.area + (graph.areas[number] if cell.side else -graph.areas[number])
                if policy.low <= area <= policy.high:
                    move(graph, state, np.uint32(number))
                    moves += 1
    return moves
