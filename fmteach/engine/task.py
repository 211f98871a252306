"""Convert a circuit and its window to whole numbers, and check that balance is possible."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..basics.exact import show
from ..circuits.circuit import Circuit
from ..core.rules import PREFIX_RULES, Rules
from .control import Control
from .graph import Graph, checked_graph
from .result import NoBalanceError, Sides
from .starts import filled_in_order, rebalanced
from .state import Policy


@dataclass(frozen=True)
class Task:
    graph: Graph
    policy: Policy
    control: Control
    fallback: Sides  # A balanced partition, with any cut.

    def balanced(self, sides: Sides, rng: np.random.Generator) -> Sides:
        """Return `sides` if they are in the window, and otherwise a partition that is."""
        found = rebalanced(self.graph.areas, sides, self.policy, rng)
        return self.fallback if found is None else found


def make_task(
    circuit: Circuit, rules: Rules, early_exit: int | str | None, control: Control
) -> Task:
    graph = checked_graph(circuit)
    window, prefix = circuit.window(rules), PREFIX_RULES.index(rules.prefix)
    total, unit = int(graph.areas.sum()), Fraction(circuit.area_unit)
    low, high = max(math.ceil(window.low / unit), 0), min(math.floor(window.high / unit), total)
    # The target only decides which of two whole areas is nearer, so it can be rounded to a quarter.
    twice = min(max(2 * window.target / unit, Fraction(-1)), Fraction(2 * total + 1))
    policy = Policy(low, high, math.floor(twice) + math.ceil(twice), prefix)
    if early_exit == "negative":
        policy = policy._replace(stop_at_negative=True)
    elif isinstance(early_exit, int):
        policy = policy._replace(patience=min(early_exit, policy.patience))
    rule = f"{show(window.low)} ≤ area(A) ≤ {show(window.high)}"
    if cause := _why_impossible(circuit, graph, policy):
        raise NoBalanceError(f"no balanced partition has {rule}: {cause}. Widen the window.")
    sides = filled_in_order(graph.areas, np.argsort(-graph.areas, kind="stable"), policy)
    fallback = rebalanced(graph.areas, sides, policy, np.random.default_rng(0))
    if fallback is None:
        raise NoBalanceError(
            f"found no balanced partition with {rule}: no set of cells that was tried has such "
            "an area. Widen the window."
        )
    return Task(graph, policy, control, fallback)


def _why_impossible(circuit: Circuit, graph: Graph, policy: Policy) -> str:
    """Give a simple reason why no partition can be in the window, or "" if none is known."""
    total, largest = int(graph.areas.sum()), int(graph.areas.argmax())
    whole = show(total * circuit.area_unit)
    if policy.low > total or policy.high < 0:
        return f"area(A) can only lie between 0 and the total area, {whole}"
    if graph.areas[largest] > max(policy.high, total - policy.low):
        area = show(int(graph.areas[largest]) * circuit.area_unit)
        name = circuit.cell_names[largest]
        return f'cell "{name}", with area {area} of {whole}, is too large for either side'
    step = int(np.gcd.reduce(graph.areas)) or 1
    if policy.high // step * step < policy.low:
        return f"area(A) is always a multiple of {show(step * circuit.area_unit)}"
    return ""
