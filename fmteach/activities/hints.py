"""Help in three steps: a first hint, the nets with their reason, and the answer."""

from collections.abc import Sequence
from typing import NamedTuple

from ..basics.exact import Exact, show
from ..basics.words import counted, listing
from ..core.gains import moving_nets, retaining_nets
from ..core.netlist import Cell, Net
from ..core.problem import Problem
from ..core.recorder import Recorder
from ..core.state import PassState
from ..problems.sheet import TERMS
from ..views import objections
from ..views.narration import (
    called_nets,
    d_formula,
    d_updates,
    explain_gain,
    explain_net,
    pair_arithmetic,
    rules_text,
    total_name,
    window_text,
)


class Hints(NamedTuple):
    first: str
    reason: str
    answer: str
    nets: tuple[str, ...] = ()  # Drawn boldly with the reason and the answer.


def for_gain(record: Recorder, cell: Cell, given: Exact | None) -> Hints:
    state = record.state
    if state.algorithm == "kl":
        return _for_d(record, cell, given)
    partition, gain = state.partition, state.gains[cell].gain
    nets = state.problem.netlist.nets_of[cell]
    miscounted = _miscounted_nets(state, cell, given)
    first = f"For each net of cell {cell}, ask: is it cut, and is the cell alone on its side?"
    if record.steps and given == record.steps[-1].before.gains[cell].gain:
        last = record.steps[-1]
        miscounted = [n for n in nets if any(c[:2] == (n.name, cell) for c in last.changes)]
        first = f"That was the gain of cell {cell} before cell {last.cell} moved. They share a net."
    elif given == -gain:
        first = f"Check the sign for cell {cell}: a move that lowers the cut has a positive gain."
    elif miscounted:
        names = called_nets(miscounted, partition.netlist)
        first = f"Look again at {names}: cut or uncut, and is cell {cell} alone on its side?"
    reason = " ".join(explain_net(net, cell, partition) for net in (miscounted or nets)[:5])
    answer = explain_gain(cell, partition, ("FS", "TE", state.problem.notation.gain))
    return Hints(first, reason or f"Cell {cell} is on no net.", answer, tuple(n.name for n in nets))


def _for_d(record: Recorder, cell: Cell, given: Exact | None) -> Hints:
    state, problem = record.state, record.state.problem
    nets = tuple(net.name for net in problem.netlist.nets_of[cell])
    answer = explain_gain(cell, state.partition, ("E", "I", "D"))
    if not record.steps:
        first = f"D({cell}) = E − I: the weight of its cut edges, minus that of its uncut edges."
        if given == -state.gains[cell].gain:
            first = f"Check the sign. {first}"
        e, i, _ = state.gains[cell]
        reason = f"The cut edges of cell {cell} weigh {show(e)}, and its other edges {show(i)}."
        return Hints(first, reason, answer, nets)
    last = record.steps[-1]
    first = f"Only the edges from cell {cell} to {listing(last.moved)} change. Each counts twice."
    formula = d_formula(last, cell)
    unchanged = f"{show(state.gains[cell].gain)}, as neither edge exists"
    answer = f"{formula} = {d_updates(problem, last).get(cell, unchanged)}."
    return Hints(first, f"{formula}.", answer, nets)


def for_move(record: Recorder, picked: Sequence[Cell], ended: bool = False) -> Hints:
    """`picked` is the wrong cell or pair. It is empty after a hint, or if the pass was `ended`."""
    if record.state.algorithm == "fm":
        return for_base(record, picked[0] if picked else None, ended)
    problem, now = record.state.problem, record.now
    first = (
        "A pair's gain is D(a) + D(b) − 2 c(a, b), so the two highest D may not be the best pair."
    )
    reason = objections.explain_best_swap(problem, now, name_cells=False)
    if picked:
        first = f"{objections.explain_wrong_move(problem, now, *picked)} Another pair is better."
    return Hints(first, reason, objections.explain_best_swap(problem, now))


def _for_pair_gain(record: Recorder, _given: Exact | None) -> Hints:
    step = record.steps[-1]
    a, b, joint, _ = step.pairs[0]
    first = "Add the D values from before the swap, and subtract twice the edge between the two."
    answer = f"{pair_arithmetic(step.before, step.pairs[0])}."
    return Hints(first, f"{first} Here c({a}, {b}) = {show(joint)}.", answer)


def _miscounted_nets(state: PassState, cell: Cell, given: Exact | None) -> list[Net]:
    """Find the nets that would explain the gain `given`, if they were counted wrongly."""
    if given is None:
        return []
    partition, excess = state.partition, given - state.gains[cell].gain
    moving, retaining = moving_nets(cell, partition), retaining_nets(cell, partition)
    idle = [net for net in partition.netlist.nets_of[cell] if net not in moving + retaining]
    if excess == sum(net.weight for net in idle if partition.is_cut(net)):
        return [net for net in idle if partition.is_cut(net)]
    return [
        *(net for net in idle if abs(excess) == net.weight),
        *(net for net in moving if -excess in (net.weight, 2 * net.weight, net.weight - 1)),
        *(net for net in retaining if excess in (net.weight, 2 * net.weight, net.weight - 1)),
    ]


def for_base(record: Recorder, picked: Cell | None, ended: bool = False) -> Hints:
    """`picked` is the wrong cell, or None if the student asked for a hint or `ended` the pass."""
    problem, now, best = record.state.problem, record.now, record.state.best_cells()
    rule = f"A move is legal if it keeps {window_text(problem)}"
    rule += "." if problem.window.holds(now.area_a) else ", or comes closer to that."
    if picked in now.locked:
        first = f"Cell {picked} has already moved in this pass. What does its padlock mean?"
    elif picked in now.blocked:
        first = f"What would {problem.notation.area} be if cell {picked} moved? {rule}"
    elif picked is not None:
        first = f"Cell {picked} may move, but another legal move gains more."
    elif ended:
        first = "A pass goes on while any free cell may move, even with a negative gain."
    else:
        first = f"The base cell has the highest gain among the legal moves. {rule}"
    reason = objections.explain_best_move(now, name_cells=False)
    if picked is not None:
        reason = f"{objections.explain_wrong_move(problem, now, picked)} {reason}"
    if not best:
        return Hints(first, reason, 'The pass is over: press "No cell may move".')
    answer = f"Move cell {' or '.join(best)}, with gain {show(now.gains[best[0]].gain)}."
    return Hints(first, reason, answer, tuple(net.name for net in problem.netlist.nets_of[best[0]]))


def for_prefix(record: Recorder, kept: int | None) -> Hints:
    whole = record.finish(0)
    first = "Keep the moves up to the highest G, among those that end in the window."
    if record.state.algorithm == "kl":
        first = "Keep the swaps up to the highest G."
    if kept is not None:
        objection = objections.explain_wrong_prefix(record.state.problem, whole, kept)
        first = f"{objection} Is there a better prefix?"
    *others, last = whole.best or [0]
    noun = TERMS[record.state.algorithm].move
    answer = " or ".join([*map(str, others), counted(last, noun)]) if last else "no moves"
    return Hints(first, objections.explain_best_prefix(whole, name_moves=False), f"Keep {answer}.")


def balance_rule(problem: Problem) -> str:
    """The rule as an exam states it, which leaves the window to be worked out."""
    rules = problem.rules
    if rules.ratio is not None:
        return f"The ratio is r = {show(rules.ratio)}."
    if rules.tolerance is not None:
        return f"Each side must hold (50 ± {show(rules.tolerance)})% of the area."
    return f"The window is {window_text(problem)}."


def for_window(problem: Problem) -> Hints:
    total, largest = problem.netlist.area(problem.cells), max(problem.areas.values())
    first = "The window is r times the total area, plus or minus the area of the largest cell."
    reason = f"The total area is {show(total)}, and the largest cell has area {show(largest)}."
    if problem.rules.ratio is None:
        first = "The percentages are of the total area, and the ends are not rounded."
        reason = f"The total area is {show(total)}."
    return Hints(first, reason, rules_text(problem)[0])


def for_figure(record: Recorder, figure: str, given: Exact | None) -> Hints:
    """Help with "G", "area" or "cut" as they stand now, or the window's "low" or "high" end."""
    if figure in ("low", "high"):
        return for_window(record.state.problem)
    return {"gain": _for_pair_gain, "G": _for_total, "area": _for_area, "cut": _for_cut}[figure](
        record, given
    )


def _for_total(record: Recorder, given: Exact | None) -> Hints:
    step, moves = record.steps[-1], len(record.steps)
    before, name = record.state.totals[-2], total_name(moves)
    first = "G is the sum of the gains of all the moves of this pass so far."
    if given == step.gain:
        first = f"That is the gain of this move alone. {first}"
    reason = f"G was {show(before)}, and this move has the gain {show(step.gain)}."
    return Hints(first, reason, f"{reason} So {name} = {show(step.cumulative)}.")


def _for_area(record: Recorder, given: Exact | None) -> Hints:
    problem, now = record.state.problem, record.now
    side, name = problem.notation.sides[0], problem.notation.area
    first = f"Add up the areas of the cells that are in {side} now."
    if given == len(now.side_a):
        first = f"That is the number of cells in {side}. Add up their areas."
    areas = " + ".join(show(problem.areas[cell]) for cell in now.side_a) or "0"
    reason = f"{side} holds {listing(now.side_a, 12) or 'no cell'}."
    return Hints(first, reason, f"{name} is {areas}, which makes {show(now.area_a)}.")


def _for_cut(record: Recorder, given: Exact | None) -> Hints:
    partition = record.state.partition
    nets = [net for net in partition.netlist.nets if partition.is_cut(net)]
    first = "Add up the weights of the nets that have a cell on each side. Each counts once."
    if record.steps and given != len(nets):
        first = "The gain of a move is how far the cut falls."
    names = tuple(net.name for net in nets)
    reason = "No net has a cell on each side."
    if nets:
        reason = f"These are cut: {called_nets(nets, partition.netlist, 12)}."
    return Hints(first, reason, f"{reason} The cut is {show(partition.cut)}.", names)
