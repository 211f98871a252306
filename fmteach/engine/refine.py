"""Run passes of the compiled FM until one keeps nothing."""

from .control import Control
from .graph import Graph
from .invariants import check_invariants
from .moves import advance, count_gains
from .result import Level, PassRecord, Sides
from .state import Policy, new_state

MOVES_BETWEEN_CHECKS = 50_000  # Python checks for Ctrl-C after this many moves.


class Refiner:
    """Runs FM on one graph, from any number of starts."""

    def __init__(self, graph: Graph, control: Control) -> None:
        self.graph, self.control, self.state = graph, control, new_state(graph)
        self.sides = self.state.cells["side"][: len(graph.areas)]

    def refine(self, sides: Sides, policy: Policy, allow_slack: bool = True) -> Level:
        """Improve `sides`. If a cell is too large ever to move, add passes with a wider window."""
        graph, status, largest = self.graph, self.state.status[0], int(self.state.sorted_areas[-1])
        self.sides[:] = sides
        count_gains(graph, self.state)
        start_cut, passes = int(status["cut"]), []
        needs_slack = allow_slack and largest > policy.high - policy.low
        for slack in [0, largest] if needs_slack else [0]:
            while not self.control.is_out_of_time() or policy.distance(status["area"]):
                passes.append(self.one_pass(policy._replace(slack=slack)))
                if passes[-1].keep == 0:
                    break
        size = len(graph.areas), len(graph.weights), len(graph.pins)
        cut, area_a = int(status["cut"]), int(status["area"])
        return Level(*size, start_cut, tuple(passes), cut, area_a, self.sides.copy())

    def one_pass(self, policy: Policy) -> PassRecord:
        state, status, over = self.state, self.state.status[0], False
        batch = 1 if self.control.debug else MOVES_BETWEEN_CHECKS
        while not over:
            self.control.stop_if_cancelled()
            over = advance(self.graph, state, policy, batch)
            if over and status["needs_recount"]:
                count_gains(self.graph, state)
            if self.control.debug:
                check_invariants(self.graph, state, over)
        moves, status["moves"] = status["moves"], 0
        moved, cumulative = state.moved[:moves].copy(), state.cumulative[:moves].copy()
        return PassRecord(moved, cumulative, int(status["keep"]), int(status["cut"]))
