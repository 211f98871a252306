"""Ready-made questions on Kernighan-Lin. Each gives the arguments of `pose` for one moment."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ...basics.exact import Exact, show
from ...basics.words import listing
from ...core.kl import state_at
from ...core.netlist import Cell
from ...marking.answers import is_pair_of_one_side
from ...views import narration as say
from .moment import Moment

Parts = dict[str, Any]


def _so_far(at: Moment) -> str:
    pairs = [f"({', '.join(step.moved)})" for step in at.first.steps[: at.number - 1]]
    return f"Swapped so far: {', '.join(pairs)}. " if pairs else ""


def _free(at: Moment) -> list[Cell]:
    return [cell for cell in at.problem.cells if cell not in at.now.locked]


def _values(at: Moment, cells: Sequence[Cell]) -> str:
    return listing((f"D({cell}) = {show(at.now.gains[cell].gain)}" for cell in cells), 40)


def d_values(at: Moment, of: Sequence[Cell]) -> Parts:
    costs = {f"D({cell})": at.now.gains[cell] for cell in of or _free(at)}
    worked = (say.explain_gain(cell, at.partition, ("E", "I", "D")) for cell in of or _free(at))
    return {
        "text": f"{_so_far(at)}Work out D for {listing(of, 12) or 'every free cell'}.",
        "answer": {label: cost.gain for label, cost in costs.items()},
        "hints": [
            "For each edge of the cell, ask whether it leads to the other side.",
            "D = E − I: the weight of the cell's cut edges, minus the weight of its uncut ones.",
        ],
        "mistakes": [
            ({label: -cost.gain for label, cost in costs.items()}, "That is I − E. D is E − I."),
            ({label: cost.fs for label, cost in costs.items()}, "That is E alone. Subtract I."),
        ],
        "why": " ".join(worked),
    }


def swap(at: Moment, _of: Sequence[Cell]) -> Parts:
    step, pairs = at.step, state_at(at.problem, at.now).ranked_pairs()
    best, *ties = ({"pair": {p.a, p.b}, "gain": p.gain} for p in pairs if p.gain == step.gain)
    joined = [pair for pair in pairs if pair.joint]
    alike = [set(p) for p in combinations(_free(at), 2) if is_pair_of_one_side(p, at.now.side_a)]
    left_out = (
        "That is the sum of their D. The edge between the two stays cut, so subtract it twice."
    )
    once = "The edge between the two is counted in both D values, so subtract it twice."
    return {
        "text": f"{_so_far(at)}Here {_values(at, _free(at))}. Which pair does Kernighan-Lin swap "
        "next, and with what gain? If pairs tie, any of them is right.",
        "answer": best,
        "accept": ties,
        "hints": [
            "Take free cells x and y, one from each side. Their gain is D(x) + D(y) − 2 c(x, y).",
            "Begin with the highest D on each side. If an edge joins those two, try the next best.",
        ],
        "mistakes": [
            *(
                ({"pair": pair}, "Those cells are on one side. Take one from each.")
                for pair in alike
            ),
            *(({"pair": {p.a, p.b}, "gain": p.gain + 2 * p.joint}, left_out) for p in joined),
            *(({"pair": {p.a, p.b}, "gain": p.gain + p.joint}, once) for p in joined),
        ],
        "why": say.explain_choice(at.trace, step),
    }


def d_update(at: Moment, of: Sequence[Cell]) -> Parts:
    (a, b), state = at.step.moved, state_at(at.problem, at.now)
    cells = of or [cell for cell in _free(at) if cell not in (a, b)]
    changes: dict[Cell, Exact] = {}
    worked = []
    for cell in cells:
        left, came = (a, b) if cell in at.now.side_a else (b, a)
        joint, old = state.edges_from(cell), at.now.gains[cell].gain
        changes[cell] = joint[left] - joint[came]
        worked.append(
            f"{say.d_formula(at.step, cell)} = "
            f"{show(old)} + 2 × {show(joint[left])} − 2 × {show(joint[came])}."
        )

    def row(times: int) -> dict[str, Exact]:
        """The new values, if each edge that changes is counted so many times."""
        return {f"D′({c})": at.now.gains[c].gain + times * changes[c] for c in cells}

    return {
        "text": f"{_so_far(at)}Cells {a} and {b} are about to swap. Now {_values(at, cells)}. "
        "Update these to their values D′ after the swap.",
        "answer": row(2),
        "hints": [
            f"Only a cell's edges to {a} and {b} matter. Which become cut, and which uncut?",
            "Add twice the edge to the cell that leaves its side, and subtract twice the edge to "
            "the cell that arrives.",
        ],
        "mistakes": [
            (row(0), "Those are the old values. A swap changes the D of its cells' neighbours."),
            (
                row(1),
                "An edge that changes passes between E and I, so it counts twice.",
            ),
            (row(-2), "The signs are the other way: an edge that becomes cut raises D."),
        ],
        "why": " ".join(worked),
    }
